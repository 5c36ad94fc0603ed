"""Every query and export, on seeded graphs, against plain Python."""
import itertools
import math
import random
import sys
import tempfile
import unittest
from collections import Counter
from fractions import Fraction
from unittest import mock

import networkx
import numpy as np

import hyperfast
from package import plain
from valued import FILTERS, TYPES, random_table

WAYS = ["out", "in", "both"]


def comparable(value):
    """One of the model's, as the package gives it."""
    return value.decode() if isinstance(value, bytes) else (
        float(value) if isinstance(value, Fraction) else value)


def rows_of(values):
    columns = [plain(items) for items in values.values()]
    return [{name: int(cell.astype(int)) if isinstance(cell, np.datetime64) else cell
             for name, cell in zip(values, row)} for row in zip(*columns, strict=True)]


def texts(ids):
    return [str(id) for id in ids]


class IntegerIds(unittest.TestCase):
    name = staticmethod(lambda node: str(5 * node + 1))

    @classmethod
    def setUpClass(cls):
        folder = cls.enterClassContext(tempfile.TemporaryDirectory())
        cls.table = random_table(1, 300, 700, hub=280, name=cls.name)
        cls.path = cls.table.compress(f"{folder}/g.hfg", "--predecessors")
        cls.rows = {arc: {name: comparable(value) for name, value in row.items()}
                    for arc, row in cls.table.arcs.items()}

    def setUp(self):
        self.graph = self.enterContext(hyperfast.open(self.path))
        self.draw = random.Random(2)

    def some(self, count):
        """The hub and others."""
        return [self.name(0), *self.draw.choices(self.table.nodes, k=count - 1)]

    def ids(self, nodes):
        return np.array([int(node) if node.isdigit() else node for node in nodes])

    def check_arcs(self, sources, targets, values, expected):
        arcs = list(zip(texts(sources), texts(targets)))
        self.assertCountEqual(arcs, expected)
        self.assertEqual(rows_of(values), [self.rows[arc] for arc in arcs])

    def test_ids(self):
        graph, nodes = self.graph, self.table.nodes
        self.assertEqual(texts(graph.ids), nodes)
        self.assertEqual((len(graph), graph.info.arcs, graph.columns),
                         (len(nodes), len(self.rows), TYPES))
        self.assertEqual(graph.index(graph.ids[::-1]).tolist(), list(range(len(nodes)))[::-1])
        self.assertEqual(graph.index([nodes[3], 2, -5], skip_unknown=True).tolist(), [3, -1, -1])
        self.assertEqual([id in graph for id in (graph.ids[1], 2, "", 0.5, None, [1], 2**70)],
                         [True] + 6 * [False])
        self.assertRaises(ValueError, graph.ids.fill, graph.ids[0])
        prefix = nodes[-1][:2]
        self.assertEqual(texts(graph.search(prefix, offset=1, limit=7)),
                         [node for node in nodes if node.startswith(prefix)][1:8])
        graph.verify()

    def test_lists_and_degrees(self):
        for way, where in itertools.product(WAYS, FILTERS):
            lists, nodes = self.table.lists(way, where), self.some(20)
            order = self.draw.choice([None, *TYPES, *("-" + name for name in TYPES)])
            limit = self.draw.choice([None, 0, 3])
            expected = [self.table.ordered(lists[node], order)[:limit] for node in nodes]
            offsets, ids, values = self.graph.lists(self.ids(nodes), direction=way, values=TYPES,
                                                    where=where, order=order, limit=limit)
            self.assertEqual([texts(part) for part in np.split(ids, offsets[1:-1])], expected)
            self.assertEqual(rows_of(values), [
                {name: comparable(value) for name, value in lists[node][other].items()}
                for node, others in zip(nodes, expected) for other in others])
            self.assertEqual(self.graph.degree(direction=way, where=where).tolist(),
                             [len(lists[node]) for node in self.table.nodes])

    def test_single_lists_and_arcs(self):
        for way, ask in ("out", self.graph.successors), ("in", self.graph.predecessors):
            lists = self.table.lists(way)
            for node, id in zip(nodes := self.some(20), self.ids(nodes)):
                self.assertEqual(texts(ask(id)), self.table.ordered(lists[node]))
                self.assertEqual(self.graph.degree(id, direction=way), len(lists[node]))
                ids, values = ask(id, values="n", order="-n", offset=1, limit=2)
                self.assertEqual(texts(ids), self.table.ordered(lists[node], "-n")[1:3])
                self.assertEqual(plain(values["n"]), [lists[node][to]["n"] for to in texts(ids)])
        pairs = [*zip(self.some(50), self.some(50)), *list(self.rows)[::20]]
        expected = [pair in self.rows for pair in pairs]
        self.assertEqual(self.graph.has_arc(*map(self.ids, zip(*pairs))).tolist(), expected)
        self.assertEqual([self.graph.has_arc(*pair) for pair in pairs], expected)
        self.assertEqual(self.graph.has_arc(self.name(0), self.graph.ids).sum(),
                         self.graph.degree(self.name(0)))

    def test_common(self):
        for where, way in itertools.product(FILTERS[:3], WAYS):
            first, second = self.table.lists("out", where), self.table.lists(way, where)
            for hub, node in (self.some(2) for _ in range(5)):
                self.assertEqual(
                    texts(self.graph.common([hub, node], direction=["out", way], where=where)),
                    self.table.ordered(first[hub].keys() & second[node].keys()))

    def test_neighborhoods(self):
        for way, where, depth in itertools.product(WAYS, FILTERS[:2], [0, 2, None]):
            seeds, lists = self.some(4)[1:], self.table.lists(way, where)
            levels, seen = [set(seeds)], set(seeds)
            while len(levels) - 1 != depth and (
                    new := {other for node in levels[-1] for other in lists[node]} - seen):
                levels.append(new)
                seen |= new
            found = self.graph.neighborhood([*seeds, 2], depth, direction=way, where=where,
                                            induced=True, values=TYPES, skip_unknown=True)
            self.assertEqual(list(map(texts, found.levels)), list(map(self.table.ordered, levels)))
            self.check_arcs(*found.arcs,
                            [arc for arc in self.table.passing(where) if seen.issuperset(arc)])
            self.assertFalse(found.truncated)

    def test_budgets_cut_traversals(self):
        hub, leaf = self.name(0), self.name(5)
        found = self.graph.neighborhood(hub, max_nodes=10)
        self.assertEqual((list(map(len, found.levels)), found.truncated), ([1, 9], True))
        self.assertTrue(self.graph.neighborhood(hub, None, timeout=1e-9).truncated)
        self.assertTrue(self.graph.related(hub, max_arcs=5).truncated)
        self.assertEqual(self.graph.path(hub, leaf, max_nodes=1)[1:], (math.inf, True))
        self.assertFalse(self.graph.neighborhood(hub, timeout=math.inf).truncated)

    def test_paths(self):
        for way, weight in itertools.product(WAYS, [None, "w"]):
            source = self.some(2)[1]
            costs, _ = self.table.costs(source, way, ["n!=2"], weight)
            lists = self.table.lists(way, ["n!=2"])
            for target in self.some(15):
                ids, cost, _ = self.graph.path(source, target, direction=way, weight=weight,
                                               where="n!=2")
                self.assertEqual(cost, float(costs.get(target, math.inf)))
                self.assertEqual(texts([*ids[:1], *ids[-1:]]), [source, target] * (target in costs))
                self.assertTrue(all(b in lists[a] for a, b in itertools.pairwise(texts(ids))))
                if not weight and 1 < cost < math.inf:
                    self.assertEqual(self.graph.path(source, target, direction=way, where="n!=2",
                                                     max_length=int(cost) - 1).cost, math.inf)

    def best(self, scores, limit):
        return sorted(scores.items(), key=lambda item: (-item[1], self.table.key(item[0])))[:limit]

    def test_rankings(self):
        for way in WAYS:
            lists, seed = self.table.lists(way), self.some(2)[1]
            paths = Counter(end for stop in lists[seed] for end in lists[stop]
                            if end != seed and end not in lists[seed])
            found = self.graph.related(seed, 5, direction=way)
            self.assertEqual(list(zip(texts(found.ids), found.scores)), self.best(paths, 5))
            degrees = {node: len(lists[node]) for node in self.table.nodes}
            ids, highest = self.graph.top(7, direction=way)
            self.assertEqual(list(zip(texts(ids), highest)), self.best(degrees, 7))
            self.assertEqual(list(zip(*self.graph.degrees(direction=way))),
                             sorted(Counter(degrees.values()).items()))

    def test_personalised_pagerank(self):
        seed = self.name(0)
        exact = networkx.pagerank(networkx.DiGraph(list(self.rows)), personalization={seed: 1},
                                  tol=1e-13, max_iter=999)
        found = self.graph.related(seed, None, method="pagerank", tolerance=1e-8)
        self.assertTrue(len(found.ids) > 5 and found.error_bound <= 1e-8)
        np.testing.assert_allclose(found.scores, [exact[id] for id in texts(found.ids)], atol=1e-8)

    def test_a_sample_follows_its_fanouts(self):
        for way, fanouts in itertools.product(WAYS[:2], [[3, 2], [-1, 1], [2, 0, 2], []]):
            seeds = list(dict.fromkeys(self.some(8)))[::-1]
            nodes, edges, values = self.graph.sample(self.ids(seeds), fanouts, direction=way,
                                                     values=TYPES, seed=self.draw.randrange(99))
            self.assertEqual(texts(nodes[:len(seeds)]), seeds)
            self.assertEqual((edges.dtype, len(edges), edges.flags.c_contiguous),
                             (np.int64, 2, True))
            self.check_arcs(*nodes[edges], values, set(zip(*map(texts, nodes[edges]))))
            lists, (near, far) = self.table.lists(way), edges if way == "out" else edges[::-1]
            level = seen = set(range(len(seeds)))
            for fanout in [*fanouts, 0]:
                for row in level:
                    degree = len(lists[str(nodes[row])])
                    self.assertEqual((near == row).sum(),
                                     degree if fanout < 0 else min(degree, fanout))
                level = set(far[np.isin(near, list(level))].tolist()) - seen
                seen = seen | level
            self.assertEqual((len(seen), len(set(nodes))), (len(nodes), len(nodes)))

    def test_a_sample_is_new_unless_it_is_seeded(self):
        def draws(seed, **options):
            return [tuple(self.graph.sample([self.name(0)], [20], seed=seed, **options)[0])
                    for _ in range(4)]

        self.assertEqual([len(set(draws(seed))) for seed in (None, 0, np.random.default_rng(1))],
                         [4, 1, 4])
        self.assertEqual(draws(np.random.default_rng(1)), draws(np.random.default_rng(1)))
        self.assertTrue(all(self.rows[self.name(0), str(id)]["w"]
                            for id in draws(1, weight="w")[0][1:]))
        found = self.graph.neighborhood(self.name(0), samples=[20], seed=0)
        self.assertEqual(tuple(np.concatenate(found.levels)), draws(0)[0])

    def test_a_sample_of_repeated_seeds_or_none(self):
        seeds = self.some(5)
        seeds += [seeds[2], seeds[0], seeds[2]]
        for way, near in ("out", 0), ("in", 1), ("both", 0), ("both", 1):
            nodes, edges, values = self.graph.sample(seeds, [3], direction=way, values=TYPES,
                                                     seed=1)
            self.assertEqual(texts(nodes[:8]), seeds)
            self.assertEqual(rows_of(values),
                             [self.rows[arc] for arc in zip(*map(texts, nodes[edges]))])
            others = [set(nodes[edges[1 - near, edges[near] == row]]) for row in range(8)]
            self.assertEqual(others[5:], [others[2], others[0], others[2]])
        nodes, edges = self.graph.sample([], [3])
        self.assertEqual((nodes.shape, nodes.dtype, edges.shape),
                         ((0,), self.graph.ids.dtype, (2, 0)))

    def test_a_scan_gives_each_arc_once_in_bounded_chunks(self):
        for size, way, where in itertools.product([1, 40, 10**12], WAYS[:2], FILTERS[:2]):
            chunks = list(self.graph.scan(size, direction=way, where=where, values="n"))
            owners = [set(chunk[way == "in"].tolist()) for chunk in chunks]
            self.assertEqual(sum(map(len, owners)), len(set().union(*owners)))
            self.assertTrue(all(len(chunk.sources) <= size or len(own) == 1
                                for chunk, own in zip(chunks, owners)))
            self.assertCountEqual(
                [arc for sources, targets, values in chunks for arc in zip(
                    texts(self.graph.ids[sources]), texts(self.graph.ids[targets]),
                    plain(values["n"]))],
                [(*arc, row["n"]) for arc, row in self.table.passing(where).items()])

    def test_exports(self):
        nodes = self.table.nodes
        for weight in None, "n", "w":
            matrix = self.graph.to_scipy(weight, where="kind!=uses")
            self.assertEqual((matrix.shape, matrix.has_canonical_format), ((len(nodes),) * 2, True))
            cells = matrix.tocoo()
            self.assertEqual(
                {(nodes[i], nodes[j]): cell
                 for i, j, cell in zip(cells.row, cells.col, cells.data)},
                {arc: float(row.get(weight, 1)) for arc, row in
                 self.table.passing(["kind!=uses"]).items() if row.get(weight, 1) is not None})
        network = self.graph.to_networkx(["n", "f", "kind"])
        self.assertEqual(texts(network), nodes)
        self.assertEqual({(str(u), str(v)): data for u, v, data in network.edges(data=True)},
                         {arc: {name: row[name] for name in ("n", "f", "kind")
                                if row[name] is not None} for arc, row in self.rows.items()})
        frame = self.graph.to_pandas("w", where="w>1", columns=("u", "v"))
        self.assertCountEqual(zip(texts(frame.u), texts(frame.v), frame.w),
                              [(*arc, self.rows[arc]["w"]) for arc in self.table.passing(["w>1"])])

    def test_unknown_ids(self):
        graph, known = self.graph, self.name(0)
        for ask in (graph.successors, graph.degree, graph.index, graph.related, graph.neighborhood,
                    lambda id: graph.lists([known, id]), lambda id: graph.common([known, id]),
                    lambda id: graph.sample([id], [1]), lambda id: graph.has_arc(known, id),
                    lambda id: graph.path(id, known)):
            for id in 2, -1, 2**64, "nobody":
                with self.assertRaises(KeyError) as caught:
                    ask(id)
                self.assertEqual(caught.exception.args, (id,))
        self.assertEqual(graph.lists([2, known], limit=1, skip_unknown=True).offsets.tolist(),
                         [0, 0, 1])

    def test_bad_arguments(self):
        graph, id = self.graph, self.name(0)
        for exception, words, ask in [
                (ValueError, "direction is one of", lambda: graph.degree(id, direction="up")),
                (ValueError, "direction is one of", lambda: graph.scan(direction="both")),
                (ValueError, "nope", lambda: graph.successors(id, values="nope")),
                (ValueError, "nope", lambda: graph.scan(where="nope>1")),
                (ValueError, "nope", lambda: graph.to_scipy("nope")),
                (ValueError, "holds labels", lambda: graph.to_scipy("kind")),
                (ValueError, "has a column n", lambda: graph.to_pandas(columns=("m", "n"))),
                (ValueError, "negative", lambda: graph.path(id, id, weight="n")),
                (ValueError, "at most 32", lambda: graph.degree(id, where=["n>0"] * 33)),
                (ValueError, "at most 9", lambda: graph.lists([id], values=["n"] * 10)),
                (ValueError, "limit must be at least 0", lambda: graph.successors(id, limit=-1)),
                (ValueError, "at most 10000", lambda: graph.top(10001)),
                (ValueError, "at least -1", lambda: graph.sample([id], [-2])),
                (ValueError, "timeout", lambda: graph.related(id, timeout=0)),
                (ValueError, "at least one", lambda: graph.common([])),
                (ValueError, "1 ids but 2", lambda: graph.common([id], direction=["in", "in"])),
                (ValueError, "1 sources but 2", lambda: graph.has_arc([id], [id, id])),
                (TypeError, "prefix is a str", lambda: graph.search(1)),
                (TypeError, "for each hop", lambda: graph.sample([id], 10)),
                (TypeError, "one id is needed", lambda: graph.successors([id])),
                (TypeError, "limit must be an integer", lambda: graph.successors(id, limit=1.5)),
                (TypeError, "where takes a str", lambda: graph.degree(id, where=1))]:
            with self.subTest(words):
                self.assertRaisesRegex(exception, words, ask)
        with mock.patch.dict(sys.modules, {"pandas": None}):
            self.assertRaisesRegex(ImportError, "pip install pandas", graph.to_pandas)


class NamedIds(IntegerIds):
    name = staticmethod(lambda node: f"é{node}")


if __name__ == "__main__":
    unittest.main()
