"""Helpers for tests of the Python package."""
import numpy as np

import hyperfast
from hftest import ToolTest


def plain(array):
    """Its items as Python's, with None for what is missing."""
    if array.dtype.kind == "M":
        return [None if np.isnat(time) else time for time in array]
    return [None if item != item else item for item in array.tolist()]


def arcs_in(graph):
    return [(source, target) for source in graph.ids.tolist()
            for target in graph.successors(source).tolist()]


def random_ends(seed, nodes, arcs):
    """Sources and targets, with sparse ids."""
    return 7 * np.random.default_rng(seed).integers(nodes, size=(2, arcs)) + 3


class PackageTest(ToolTest):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "g.hfg"

    def graph(self, *inputs, **options):
        hyperfast.compress(*inputs, self.path, **options)
        return self.enterContext(hyperfast.open(self.path))

    def refused(self, exception, words, *inputs, **options):
        with self.subTest(words), self.assertRaisesRegex(exception, words):
            hyperfast.compress(*inputs, self.folder / "refused.hfg", **options)
        self.assertFalse((self.folder / "refused.hfg").exists())
