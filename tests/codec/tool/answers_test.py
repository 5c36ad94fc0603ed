"""The tool's answers on seeded random graphs, in every kind of file, against plain Python."""
import collections
import json
import lzma
import os
import random
import re
import unittest

from hftest import ToolTest, shared_file
from plain_graph import PlainGraph

ROUNDS = int(os.environ.get("HF_ROUNDS", 8))
FILES = ["--model tuned", "--model fast", "--model paper", "--archive", "--model fast --archive",
         "--stride 7"]
DIRECTIONS = ["out", "in", "both"]
CONDITIONS = ["w>=3", "w<7.5", "w!=2", "w!=", "d<=1.25", "d>-2", "d=", "kind=b", "kind!=a",
              "kind>=ab", "kind!=none", "f>1e-3"]


def random_values(chance):
    values = {"w": chance.randrange(10), "d": chance.randrange(-12, 12) / 4,
              "f": chance.random() ** 9, "kind": chance.choice(["a", "b", "b", "c"])}
    return {name: None if chance.random() < 0.1 else value for name, value in values.items()}


def random_pairs(chance, sources, targets, count):
    """The first few nodes are hubs."""
    def pick(nodes):
        return nodes[int(len(nodes) * chance.random() ** 2.5)]
    return sorted({(pick(sources), pick(targets)) for _ in range(count)})


def options(**given):
    """A list repeats its option, and None leaves it out."""
    return [word for name, values in given.items()
            for value in (values if isinstance(values, list) else [values]) if value is not None
            for word in ("--" + name, value)]


class AnswersTest(ToolTest):
    def store(self, graph, words):
        rows = [[*arc, *("" if value is None else value for value in values.values())]
                for arc, values in graph.arcs.items()]
        rows += [[node, '""'] for node in graph.nodes if not graph.neighbors(node, "both")]
        text = "".join(",".join(map(str, row)) + "\n" for row in rows)
        self.hyperfast("compress", "-", "-o", "g.hfg", "--values", "w,d,f,kind", "--predecessors",
                       "--threads", 1, *words.split(), input="source,target,w,d,f,kind\n" + text)
        self.id_of = type(graph.nodes[0])

    def ask(self, command, *words):
        self.asked = (command, *words)
        done = self.hyperfast(command, "g.hfg", *words)
        self.said = done.stderr
        return [line.split("\t") for line in done.stdout.splitlines()]

    def expect(self, found, expected):
        self.assertEqual(found, expected, self.asked)

    def parse(self, names, cells):
        return [None if not cell else cell if name == "kind" else float(cell)
                for name, cell in zip(names, cells, strict=True)]

    def conditions(self, chance):
        return chance.sample(CONDITIONS, chance.choice([0, 0, 1, 1, 2]))

    def check_list(self, graph, chance):
        node, direction = chance.choice(graph.nodes[:20] + self.hubs), chance.choice(DIRECTIONS)
        where, names = self.conditions(chance), chance.sample(["w", "d", "f", "kind"], 2)
        order = chance.choice([None, "w", "-w", "d", "-f", "kind", "-kind"])
        offset, limit = chance.choice([0, 0, 3]), chance.choice([5, 1000])
        arcs = sorted(graph.where(where).neighbors(node, direction).items())
        if order:
            name = order.lstrip("-")
            arcs = sorted((arc for arc in arcs if arc[1][name] is not None),
                          key=lambda arc: arc[1][name], reverse=order != name
                          ) + [arc for arc in arcs if arc[1][name] is None]
        rows = self.ask("query", node, *options(direction=direction, where=where, value=names,
                                                order=order, offset=offset, limit=limit))
        self.expect([(self.id_of(row[0]), self.parse(names, row[1:])) for row in rows],
                    [(other, [values[name] for name in names])
                     for other, values in arcs[offset:offset + limit]])

    def check_neighborhood(self, graph, chance):
        seeds, direction = chance.sample(graph.nodes, 2), chance.choice(DIRECTIONS)
        where, depth = self.conditions(chance), chance.randrange(1, 4)
        passing = graph.where(where)
        near = {node: distance for node, distance in passing.distances(seeds, direction).items()
                if distance <= depth}
        words = [*seeds, *options(direction=direction, where=where, depth=depth)]
        self.expect([(int(row[1]), self.id_of(row[0])) for row in self.ask("query", *words)],
                    sorted((distance, node) for node, distance in near.items()))
        walked = {"out": [0], "in": [1], "both": [0, 1]}[direction]
        for flag, is_given in (
                ("--arcs", lambda arc: any(near.get(arc[end], depth) < depth for end in walked)),
                ("--induced", lambda arc: arc[0] in near and arc[1] in near)):
            rows = self.ask("query", *words, flag, "--value", "d")
            self.expect([(tuple(map(self.id_of, row[:2])), self.parse("d", row[2:]))
                         for row in rows],
                        sorted((arc, [values["d"]]) for arc, values in passing.arcs.items()
                               if is_given(arc)))

    def check_samples(self, graph, chance):
        node, where = chance.choice(self.hubs), self.conditions(chance)
        drawable = graph.where(where).shares(node, "out", "w")
        rows = self.ask("query", node, "--arcs", *options(
            depth=1, samples=4, weight="w", where=where, seed=chance.randrange(99)))
        drawn = {self.id_of(row[1]) for row in rows}
        self.expect((len(drawn), drawn - set(drawable)), (min(4, len(drawable)), set()))

    def check_path_between(self, graph, ends, cost, direction, weight, where=None):
        words = [*ends, *options(direction=direction, weight=weight, where=where)]
        path = [self.id_of(row[0]) for row in self.ask("path", *words)]
        if cost is None:
            self.expect((path, "no such path" in self.said), ([], True))
            return
        self.expect(path[:1] + path[-1:], ends)
        walked = sum(graph.costs(node, direction, weight)[after]
                     for node, after in zip(path, path[1:]))
        for found in walked, float(self.ask("path", *words, "--cost")[0][0]):
            self.assertAlmostEqual(found, cost, delta=1e-12 * cost, msg=self.asked)

    def check_path(self, graph, chance):
        ends, direction = chance.choices(graph.nodes, k=2), chance.choice(DIRECTIONS)
        weight = chance.choice([None, "w", "f", "d"])
        where = self.conditions(chance) + ["d>=0"] * (weight == "d")
        passing = graph.where(where)
        cost = passing.distances(ends[:1], direction, weight).get(ends[1])
        self.check_path_between(passing, ends, cost, direction, weight, where)

    def check_common(self, graph, chance):
        nodes, where = chance.sample(self.hubs, chance.randrange(1, 4)), self.conditions(chance)
        directions = chance.choices(DIRECTIONS, k=len(nodes))
        passing = graph.where(where)
        shared = set.intersection(*(set(passing.neighbors(node, direction))
                                    for node, direction in zip(nodes, directions)))
        rows = self.ask("common", "absent", *nodes, "--skip-unknown",
                        *options(direction=",".join(["in", *directions]), where=where))
        self.expect([self.id_of(row[0]) for row in rows], sorted(shared))

    def check_ranking(self, graph, seeds, walked, wanted=lambda node: True, **given):
        """`walked` is the direction that the walk must take, and `wanted` tells the side."""
        passing, pagerank = graph.where(given["where"]), given["method"] == "pagerank"
        scores = (passing.pagerank if pagerank else passing.two_steps)(seeds, walked,
                                                                       given["weight"])
        known = set(seeds).union(*(graph.neighbors(seed, walked) for seed in seeds))
        scores = {node: score for node, score in scores.items()
                  if node not in known and wanted(node)}
        rows = self.ask("related", *seeds, *options(**given))
        found = [(self.id_of(row[0]), float(row[1])) for row in rows]
        best = sorted(scores.items(), key=lambda item: (-item[1], item[0]))[:given["limit"]]
        if not pagerank:
            self.expect(found, best)
            return
        bound = float(re.search(r"error bound (\S+):", self.said)[1])
        self.assertLessEqual(bound, given["tolerance"] or 1e-6, self.asked)
        self.expect(found, sorted(found, key=lambda item: (-item[1], item[0])))
        self.expect([node for node, score in found if score > scores.get(node, -1) + 1e-11], [])
        self.assertLessEqual(sum(scores[node] - score for node, score in found), bound + 1e-11)
        last = found[-1][1] if len(found) == given["limit"] else 0
        self.expect([node for node, score in best
                     if score > last + bound + 1e-11 and node not in dict(found)], [])

    def ranking_options(self, chance, method):
        return {"method": method, "where": self.conditions(chance),
                "weight": chance.choice([None, "w"]), "limit": chance.choice([5, 1000]),
                "tolerance": chance.choice([None, 0.01, 1e-9]) if method == "pagerank" else None}

    def check_related(self, graph, chance):
        for method in "common", "pagerank":
            direction = chance.choice(DIRECTIONS)
            self.check_ranking(graph, chance.sample(graph.nodes, chance.randrange(1, 3)), direction,
                               direction=direction, **self.ranking_options(chance, method))

    def check_degrees(self, graph):
        for direction in DIRECTIONS:
            degrees = {node: len(graph.neighbors(node, direction)) for node in graph.nodes}
            rows = self.ask("degrees", "--direction", direction)
            self.expect([tuple(map(int, row)) for row in rows],
                        sorted(collections.Counter(degrees.values()).items()))
            ranked = sorted(degrees.items(), key=lambda item: (-item[1], item[0]))
            for limit in None, 10000:
                rows = self.ask("top", *options(direction=direction, limit=limit))
                self.expect([(self.id_of(row[0]), int(row[1])) for row in rows],
                            ranked[:limit or 10])

    def test_random_graphs_in_every_kind_of_file(self):
        for seed, words in enumerate(FILES):
            chance = random.Random(seed)
            nodes = [f"n{node}" if seed % 2 else node for node in chance.sample(range(999), 150)]
            arcs = {pair: random_values(chance) for pair in random_pairs(chance, nodes, nodes, 700)}
            # The arcs come both ways in two of the graphs, and in one with the same values too.
            for (source, target), values in list(arcs.items()) if seed % 3 == 2 else ():
                arcs[target, source] = arcs[source, target] if seed == 2 else random_values(chance)
            graph, self.hubs = PlainGraph(arcs, nodes), nodes[:6]
            self.store(graph, words)
            with self.subTest(words):
                self.check_degrees(graph)
            for check in (self.check_list, self.check_neighborhood, self.check_samples,
                          self.check_path, self.check_common, self.check_related):
                with self.subTest(words, check=check.__name__):
                    for turn in range(ROUNDS):
                        check(graph, random.Random(f"{seed} {turn}"))

    def test_users_and_items(self):
        chance = random.Random(7)
        users, items = [f"u{i}" for i in range(40)], [f"m{i}" for i in range(70)]
        pairs = random_pairs(chance, users, items, 400)
        graph = PlainGraph({pair: random_values(chance) for pair in pairs})
        self.store(graph, "")
        for _ in range(ROUNDS):
            seed = chance.choice(graph.nodes)
            for side, wanted in (
                    (None, lambda node: True),
                    ("same", lambda node: node[0] == seed[0]),
                    ("other", lambda node: node[0] != seed[0])):
                self.check_ranking(graph, [seed], "both", wanted, side=side,
                                   **self.ranking_options(chance, "pagerank"))
                self.assertIn("both ways", self.said)
            for direction in "out", "both":
                self.check_ranking(graph, [seed], direction, direction=direction,
                                   **self.ranking_options(chance, "common"))

    def test_samples_follow_their_weights(self):
        self.hyperfast("compress", "-", "-o", "g.hfg", "--values", "w=3", input="".join(
            f"s{i} {target} {weight}\n" for i in range(2000)
            for target, weight in (("a", 1), ("b", 3), ("c", 6), ("d", 0))))
        rows = self.ask("query", *(f"s{i}" for i in range(2000)), "--arcs",
                        *options(depth=1, samples=1, weight="w"))
        drawn = collections.Counter(row[1] for row in rows)
        self.assertEqual(sorted(drawn), ["a", "b", "c"])
        for target, expected in ("a", 200), ("b", 600), ("c", 1200):
            self.assertAlmostEqual(drawn[target], expected, delta=90)

    def test_shortest_routes_in_moscow(self):
        path = shared_file("tables/road-moscow.tsv.xz")
        self.hyperfast("compress", path, "-o", "g.hfg", "--values", "length", "--repeats", "min",
                       "--predecessors", "--model", "fast", "--embedder", "input")
        arcs = {}
        with lzma.open(path, "rt") as table:
            next(table)
            rows = [tuple(map(int, line.split())) for line in table]
        for source, target, length in sorted(rows, reverse=True):
            arcs[source, target] = {"length": length}
        graph, self.id_of, chance = PlainGraph(arcs), int, random.Random(1)
        self.assertEqual(json.loads(self.hyperfast("info", "g.hfg", "--json").stdout)["arcs"],
                         len(arcs))
        for direction in "out", "both":
            start = chance.choice(graph.nodes)
            distances = graph.distances([start], direction, "length")
            for end in chance.sample(sorted(distances), min(len(distances), 3)):
                self.check_path_between(graph, [start, end], distances[end], direction, "length")


if __name__ == "__main__":
    unittest.main()
