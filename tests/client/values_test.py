"""hyperfastctl's values, filters and rankings: its lines against plain code, and its JSON against
the daemon's."""
import json
import unittest
from collections import Counter
from urllib.parse import urlencode

from ctl import FolderTest, ctl
from daemon import Daemon
from valued import FILTERS, TYPES, random_table, read, users_and_items

TABLE = random_table(1, 30, 200, hub=30)
VALUES = [("value", name) for name in TYPES]


def options(pairs):
    return [f"--{key.replace('_', '-')}" + ("" if value == "true" else f"={value}")
            for key, value in pairs]


def values_of(fields):
    return {name: read(name, text) for name, text in zip(TYPES, fields, strict=True)}


class Values(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.daemon = cls.enterClassContext(Daemon([
            TABLE.compress(cls.fixtures / "g.hfg", "--predecessors"),
            users_and_items(2, 10, 20, 60).compress(cls.fixtures / "films.hfg", "--predecessors")]))

    def ctl(self, *words, **more):
        return ctl(self.daemon.url, *words, **more)

    def lines(self, *words):
        return [line.split("\t") for line in self.ctl(*words).stdout.splitlines()]

    def test_lists_keep_their_values_order_and_filter_from_page_to_page(self):
        for where, order in zip(FILTERS, ["-w", "at", "kind", "-n", "f"] * 3):
            words = options(VALUES + [("where", each) for each in where] + [("page_size", 4)])
            for command, way in ("successors", "out"), ("predecessors", "in"):
                neighbors = TABLE.lists(way, where)["0"]
                found = self.lines(command, "g", 0, "--order", order, *words)
                self.assertEqual([(line[0], values_of(line[1:])) for line in found],
                                 [(n, neighbors[n]) for n in TABLE.ordered(neighbors, order)])
            batch = self.lines("lists", "g", 0, "--direction=in", "--order", order, *words)
            self.assertEqual(batch, [["0", *line] for line in found])

    def test_the_arcs_of_a_neighborhood_have_their_values(self):
        found = self.lines("neighborhood", "g", 0, "--induced", *options(VALUES))
        self.assertEqual({tuple(line[:2]): values_of(line[2:]) for line in found}, TABLE.arcs)

    def test_a_path_ends_with_its_cost(self):
        sums = TABLE.costs("1", "out", [], "w")[0]
        target = max(sums, key=sums.get)
        found = self.lines("path", "g", 1, target, "--weight", "w")
        self.assertEqual((found[0], found[-2], found[-1][0]), (["1"], [target], "cost"))
        self.assertAlmostEqual(float(found[-1][1]), float(sums[target]), 9)
        done = self.ctl("path", "g", 1, target, "--weight", "n", status=1)
        self.assertRegex(done.stderr, "invalid_argument: .*negative")

    def test_the_stops_between_two_nodes(self):
        done = self.ctl("common", "g", 0, "x", 1, "--directions", "out,out,in", "--skip-unknown",
                        "--page-size=2")
        self.assertEqual(done.stdout.split(), TABLE.ordered(TABLE.lists("in")["1"]))
        self.assertEqual(done.stderr, "hyperfastctl: skipped the unknown node x\n")
        done = self.ctl("common", "g", 0, 1, "--direction=out", "--direction=in")
        self.assertIn("--directions", done.stderr)

    def test_rankings(self):
        lists = TABLE.lists()
        best = sorted(TABLE.nodes, key=lambda node: -len(lists[node]))[:3]
        self.assertEqual(self.lines("top", "g", "--limit=3"),
                         [[n, str(len(lists[n]))] for n in best])
        self.assertEqual({int(degree): int(count) for degree, count in self.lines("degrees", "g")},
                         Counter(len(lists[node]) for node in TABLE.nodes))
        paths = Counter(end for middle in lists["1"] for end in lists[middle]
                        if end != "1" and end not in lists["1"])
        self.assertEqual({node: int(score) for node, score in
                          self.lines("related", "g", 1, "--limit=99")}, paths)
        done = self.ctl("related", "g", 1, "--method=pagerank", "--max-arcs=20")
        self.assertRegex(done.stderr, "at most 0.*\n.*truncated: raise --max-arcs")

    def test_info_lists_the_columns(self):
        text = self.ctl("info", "g").stdout
        for name, kind in TYPES.items():
            self.assertRegex(text, rf"\ncolumn +{name}: {kind}, from ")

    def test_json_is_the_servers_with_pages_joined(self):
        listed = VALUES + [("order", "-at"), ("where", "n!=2")]
        skip = ("skip_unknown", "true")
        for command, graph, nodes, pairs in [
                ("info", "g", [], []), ("successors", "g", [0], listed),
                ("predecessors", "g", [0], listed + [("where", "kind=absent")]),
                ("lists", "g", [0, "x", 1], listed), ("degree", "g", [0], [("where", "w>1")]),
                ("common", "g", [0, "x", 1], [skip, ("where", "w>0")]),
                ("neighborhood", "g", [0, "x"], VALUES + [skip, ("sample", 5), ("weight", "w")]),
                ("neighborhood", "g", ["x"], VALUES + [skip]),
                ("path", "g", [1, 2], [("weight", "w"), ("where", "n!=2")]),
                ("path", "g", [1, 2], [("weight", "w"), ("where", "kind=absent")]),
                ("related", "g", [1, "x"], [skip, ("weight", "w"), ("direction", "in")]),
                ("related", "films", ["u1"], [("method", "pagerank"), ("side", "other"),
                                              ("tolerance", 0.001), ("limit", 4)]),
                ("top", "films", [], [("direction", "in"), ("limit", 4)]),
                ("degrees", "films", [], [("direction", "both")])]:
            with self.subTest(command, pairs=pairs):
                keys = ["from", "to"] if command == "path" else ["node"] * len(nodes)
                path = f"/v1/graphs/{graph}/{command}".removesuffix("/info")
                reply = self.daemon.get(f"{path}?{urlencode([*zip(keys, nodes), *pairs])}")
                self.assertEqual(reply.status, 200)
                paged = ["--page-size=3"] * ("nextPageToken" in reply.body.decode())
                done = self.ctl(command, graph, *nodes, *options(pairs), *paged, "--json",
                                status=int(command == "lists"))
                self.assertEqual(json.loads(done.stdout), reply.json())


if __name__ == "__main__":
    unittest.main()
