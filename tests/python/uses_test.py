"""What is built on the package: its manual, the example and the benchmark."""
import contextlib
import doctest
import runpy
import sys
import unittest

import networkx
import numpy as np

from ctl import run
from hftest import BUILD, SOURCE
from package import PackageTest, random_ends

PAGERANK = SOURCE / "examples" / "pagerank.py"


class Uses(PackageTest):
    def test_the_manual_shows_real_output(self):
        page = (SOURCE / "docs" / "python.md").read_text("utf-8").replace("```", "")
        examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
        with contextlib.chdir(self.folder):
            failed, tried = doctest.DocTestRunner().run(examples)
        self.assertEqual((failed, tried > 10), (0, True))

    def test_pagerank_is_that_of_networkx(self):
        pagerank = runpy.run_path(PAGERANK)["pagerank"]
        self.assertEqual(len(pagerank(self.graph([], []))), 0)
        ends = random_ends(1, 200, 400)
        graph = self.graph(*ends, nodes=[0])
        network = networkx.DiGraph(ends.T.tolist())
        network.add_node(0)
        exact = networkx.pagerank(network, tol=1e-13, max_iter=999)
        np.testing.assert_allclose(pagerank(graph, tolerance=1e-11),
                                   [exact[id] for id in graph.ids], atol=1e-9)
        lines = run([sys.executable, PAGERANK, self.path, "--top", 3]).stdout.splitlines()
        self.assertEqual([int(line.split()[0]) for line in lines],
                         sorted(exact, key=exact.get, reverse=True)[:3])

    def test_both_sides_of_the_benchmark_find_the_same_arcs(self):
        sources, targets = random_ends(1, 50, 200)
        self.graph(sources, targets, count="n")
        self.path = self.folder / "names.hfg"
        self.graph([f"n{id}" for id in sources], targets)
        table = run([sys.executable, SOURCE / "bench" / "batches.py", "--build", BUILD, "--rounds",
                     1, self.folder / "g.hfg", self.path]).stdout
        self.assertEqual([row.split()[3] for row in table.splitlines()[2:]],
                         "lists valued_lists degree sample lists degree sample".split())


if __name__ == "__main__":
    unittest.main()
