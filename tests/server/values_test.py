"""Values, orders, filters and weights in every encoding, against plain code."""
import lzma
import random
import tempfile
import unittest
from collections import Counter, defaultdict
from pathlib import Path

from hftest import shared_file
from serving import QUICK, SERVICE, DaemonTest, compress, metrics, route
from valued import FILTERS, TYPES, least_sums, random_table, read, rows

ORDERS = ["", *TYPES, *(f"-{name}" for name in TYPES)]
WAYS = ["out", "in", "both"]


class Values(DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.served = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.tables = {"numbers": random_table(1, 60, 400),
                      "names": random_table(2, 40, 300, name="n{}".format)}
        cls.hub = random_table(3, 20, 40, hub=9000)
        cls.tables["numbers"].compress(cls.served / "numbers.hfg", "--predecessors")
        cls.tables["names"].compress(cls.served / "names.hfg", "--predecessors", "--model", "fast")
        cls.hub.compress(cls.served / "hub.hfg", *QUICK)
        (cls.served / "bare.hfg").write_bytes(compress([(1, 2), (2, 3)]))

    def setUp(self):
        super().setUp()
        self.serve([self.served])

    def cases(self, rounds=2):
        """A graph, its table, a filter, and a source of chance."""
        draw = random.Random(4)
        for name, table in self.tables.items():
            for where in FILTERS * rounds:
                yield name, table, where, draw

    def refused(self, naming, *where, **parameters):
        self.assert_error(self.daemon.get(route(*where, **parameters)), 400, "invalid_argument",
                          naming)

    def test_columns_are_described(self):
        graph, table = self.ask_all("GetGraph", "numbers"), self.tables["numbers"]
        self.assertEqual({each["name"]: each["type"] for each in graph["columns"]}, TYPES)
        self.assertEqual(sum(graph["sizes"].values()), graph["bytes"])
        for column in graph["columns"]:
            name = column["name"]
            values = [row[name] for row in table.arcs.values() if row[name] is not None]
            self.assertEqual(column["missing"], len(table.arcs) - len(values))
            self.assertEqual((read(name, column["least"]), read(name, column["most"])),
                             (min(values), max(values)))
        bare = self.ask("bare")
        self.assertFalse("columns" in bare or "values" in bare["sizes"])

    def test_an_uploaded_archive_keeps_its_values(self):
        archive = self.tables["names"].compress(self.folder / "a", "--archive", "--predecessors")
        asked = {"node": "n1", "direction": "both", "depth": 9, "value": list(TYPES)}
        expected = self.ask("names", "neighborhood", **asked)
        self.serve(admin_token="t")
        reply = self.daemon.request("PUT", route("g", "snapshot"), archive.read_bytes(), token="t")
        self.assertFalse(reply.json()["archive"])
        self.assertEqual(self.ask("g", "neighborhood", **asked), expected)

    def test_lists_in_any_order_and_in_pages(self):
        for name, table, where, draw in self.cases(4):
            method, way = draw.choice([("Successors", "out"), ("Predecessors", "in")])
            node, order = draw.choice(table.nodes), draw.choice(ORDERS)
            neighbors = table.lists(way, where)[node]
            found, token = [], None
            while token != "":
                page = self.ask_all(method, name, node=node, values=list(TYPES), order=order,
                                    where=where, limit=4, page_token=token or "")
                self.assertEqual(page["degree"], len(neighbors))
                found += zip(page["nodes"], rows(page), strict=True)
                token = page["nextPageToken"]
            self.assertEqual(found, [(n, neighbors[n]) for n in table.ordered(neighbors, order)],
                             (name, method, node, order, where))

    def test_batches_and_degrees(self):
        for name, table, where, draw in self.cases():
            nodes, order, way = draw.sample(table.nodes, 3), draw.choice(ORDERS), draw.choice(WAYS)
            reply = self.ask_all("Degree", name, node=nodes[0], direction=way, where=where)
            self.assertEqual(reply, {"degree": len(table.lists(way, where)[nodes[0]])})
            lists = table.lists("in", where)
            unknown, *found = self.ask_all("Lists", name, nodes=["nobody", *nodes], direction="in",
                                           values=list(TYPES), order=order, where=where)["lists"]
            self.assertEqual((unknown["error"]["code"], rows(unknown)), ("not_found", []))
            for node, entry in zip(nodes, found, strict=True):
                self.assertEqual(entry["nodes"], table.ordered(lists[node], order))
                self.assertEqual(rows(entry), [lists[node][other] for other in entry["nodes"]])

    def test_a_column_has_only_the_arrays_of_its_type(self):
        for where, exact in ([], {"integers"}), (["kind=absent"], set()):
            arrays = [{"integers"}, {"numbers"}, {"numbers"}, {"integers"}, {"labels"},
                      {"numbers"} | exact]
            reply = self.ask("hub", "successors", node=0, limit=50, value=list(TYPES), where=where)
            self.assertEqual([set(column) for column in reply["columns"]],
                             [{"name", "type", "scale", "missing"} | each for each in arrays])
        self.assertNotIn("columns", self.ask("hub", "successors", node=0, order="n", limit=1))
        text = self.daemon.get(route("hub", "successors", node=0, value="w", where="w=0.1")).body
        self.assertIn(b'"numbers":[0.1,0.1,', text)

    def test_a_token_belongs_to_its_order_and_filter(self):
        asked = {"node": 0, "limit": 2, "order": "w", "where": ["n>0", "w<2"]}
        token = self.ask("hub", "lists", **asked)["lists"][0]["nextPageToken"]
        second = self.ask("hub", "successors", **asked | {"limit": 4})["nodes"][2:]
        for same in {}, {"where": ["w<2.0", "n>=1"]}, {"value": "kind"}:
            page = self.ask("hub", "successors", page_token=token, **asked | same)
            self.assertEqual(page["nodes"], second)
        for other in {"order": "-w"}, {"order": "n"}, {"order": ""}, {"where": "n>0"}:
            self.refused("page_token", "hub", "successors", page_token=token, **asked | other)

    def test_conditions_may_be_typed_without_escapes(self):
        for typed, meant in [("w>=2.5", None), ("n!=2", None), ("f<1e+0", None), ("n=", None),
                             ("at<1970-01-03T00:00:00+02:00", None),
                             ("at<1970-01-03+09:00:00+02:00", "at<1970-01-03T09:00:00+02:00"),
                             ("at<1970-01-03+09:00:00", "at<1970-01-03T09:00:00"),
                             ("kind=a+b", "kind=a b"), ("kind=a%2Bb", "kind=a+b")]:
            reply = self.daemon.get(route("hub", "degree", node=0) + "&where=" + typed).json()
            self.assertEqual(reply, {"degree": len(self.hub.lists("out", [meant or typed])["0"])},
                             typed)

    def test_a_cached_hubs_best_arcs_are_not_decoded_again(self):
        neighbors = self.hub.lists()["0"]
        for order in "-w", "at":
            asked = {"node": 0, "limit": 10, "order": order, "value": list(TYPES)}
            self.ask("hub", "successors", **asked)
            misses = metrics(self.daemon)["cache_misses_total"]
            reply = self.ask("hub", "successors", **asked)
            self.assertEqual(metrics(self.daemon)["cache_misses_total"], misses)
            self.assertEqual(reply["nodes"], self.hub.ordered(neighbors, order)[:10])
            self.assertEqual(rows(reply), [neighbors[node] for node in reply["nodes"]])

    def test_values_count_against_the_size_of_a_reply(self):
        self.serve([self.served], max_reply_bytes=200000)
        for query in "successors", "lists", "neighborhood":
            self.assertEqual(self.daemon.get(route("hub", query, node=0)).status, 200)
            self.assert_error(self.daemon.get(route("hub", query, node=0, value=list(TYPES))),
                              429, "resource_exhausted", "max_reply_bytes")

    def test_a_neighborhoods_values_count_against_the_servers_arcs(self):
        self.serve([self.served], max_arcs=20000)
        for values, by in (["w"], ""), (["w", "n"], "arcs"):
            reply = self.ask("hub", "neighborhood", node=0, value=values)
            self.assertEqual(reply["truncatedBy"], by)

    def test_common_with_a_direction_for_each_node(self):
        for name, table, where, draw in self.cases():
            nodes, ways = draw.sample(table.nodes, 2), draw.choices(WAYS, k=2)
            shared = set.intersection(*(set(table.lists(way, where)[node])
                                        for node, way in zip(nodes, ways)))
            reply = self.ask_all("Common", name, nodes=["x", *nodes], directions=["in", *ways],
                                 where=where, skip_unknown=True)
            self.assertEqual((reply["nodes"], reply["unknown"]), (table.ordered(shared), ["x"]))
            del reply["unknown"]
            self.assertEqual(self.ask(name, "common", node=nodes, directions=ways, where=where),
                             reply)

    def test_a_token_belongs_to_its_directions(self):
        asked = {"node": [1, 1], "limit": 1}
        token = self.ask("numbers", "common", **asked)["nextPageToken"]
        self.ask("numbers", "common", direction=["out", "out"], page_token=token, **asked)
        for other in {"direction": ["out", "both"]}, {"where": "n!="}:
            self.refused("page_token", "numbers", "common", page_token=token, **asked | other)

    def test_only_unknown_nodes_give_nothing(self):
        for method, field in ("Common", "nodes"), ("Neighborhood", "levels"), ("Related", "scores"):
            reply = self.ask_all(method, "names", nodes=["x", "y"], skip_unknown=True)
            self.assertEqual((reply[field], reply["unknown"]), ([], ["x", "y"]))
            self.assertEqual(self.ask_all(method, "names", nodes=["n1"], skip_unknown=True),
                             self.ask_all(method, "names", nodes=["n1"]) | {"unknown": []})
            self.refused("at least one", "names", method.lower(), skip_unknown="true")
            self.assert_error(self.daemon.get(route("names", method.lower(), node=["n1", "x"])),
                              404, "not_found", '"x"')

    def test_neighborhoods_give_the_values_of_the_arcs_that_pass(self):
        for name, table, where, draw in self.cases():
            seed, way, induced = draw.choice(table.nodes), draw.choice(WAYS), draw.random() < 0.5
            reply = self.ask_all("Neighborhood", name, nodes=[seed], depth=2, direction=way,
                                 where=where, values=list(TYPES), induced=induced, details=True)
            hops = {n: hop for n, hop in table.costs(seed, way, where, "")[0].items() if hop <= 2}
            self.assertEqual({node: hop for hop, level in enumerate(reply["levels"])
                              for node in level["nodes"]}, hops)
            self.assertEqual(reply["levels"][0]["degrees"], [len(table.lists(way, where)[seed])])
            near = {node for node in hops if hops[node] < 2}
            expected = {(u, v): row for (u, v), row in table.passing(where).items()
                        if (u in hops and v in hops if induced else
                            way != "in" and u in near or way != "out" and v in near)}
            arcs = zip(reply["arcs"]["sources"], reply["arcs"]["targets"])
            self.assertEqual(dict(zip(arcs, rows(reply), strict=True)), expected)

    def test_samples_are_in_proportion_to_the_weight(self):
        table, draws = self.tables["numbers"], 1500
        lists = table.lists()
        node = max(lists, key=lambda node: len(lists[node]))
        weights = {other: row["w"] or 0 for other, row in lists[node].items()}
        asked = {"graph": "numbers", "query": "neighborhood", "node": node, "weight": "w"}
        counts = Counter(self.ask(**asked, sample=1, seed=seed, arcs="true")["arcs"]["targets"][0]
                         for seed in range(draws))
        for other, weight in weights.items():
            expected = draws * weight / sum(weights.values())
            self.assertLessEqual(abs(counts[other] - expected), 4 * expected**0.5, other)
        several = self.ask_all("Neighborhood", "numbers", nodes=[node], weight="w", samples=[3],
                               values=["w"])
        self.assertEqual([row["w"] > 0 for row in rows(several)], [True] * 3)

    def test_paths_over_a_filter_and_of_the_least_weight(self):
        for name, table, where, draw in self.cases(4):
            source, target = draw.choices(table.nodes, k=2)
            way, weight = draw.choice(WAYS), draw.choice(["", "w", "w"])
            sums, steps = table.costs(source, way, where, weight)
            reply = self.ask_all("Path", name, direction=way, where=where, weight=weight,
                                 **{"from": source, "to": target})
            path, context = reply["nodes"], (name, source, target, way, where, weight)
            self.assertEqual(path[:1] + path[-1:], [source, target] * (target in sums), context)
            self.assertEqual("cost" in reply, bool(weight and path))
            if path:
                walked = sum(min(cost for end, cost in steps[u] if end == v)
                             for u, v in zip(path, path[1:]))
                self.assertEqual(walked, sums[target], context)
                self.assertAlmostEqual(reply.get("cost", walked), float(walked), 9)

    def test_a_weighted_path_keeps_to_its_budget(self):
        table = self.tables["numbers"]
        sums = table.costs("1", "out", [], "w")[0]
        for key, by in ("max_nodes", "nodes"), ("max_arcs", "arcs"):
            reply = self.ask("numbers", "path", source=1, target=max(sums, key=sums.get),
                             weight="w", **{key: 3})
            self.assertEqual(reply, {"nodes": [], "truncated": True, "truncatedBy": by})

    def test_mistakes_are_named(self):
        ends = {"source": 1, "target": 2}
        for key in "value", "order":
            self.refused("kind", "numbers", "successors", node=1, **{key: "knid"})
            self.refused("--values", "bare", "successors", node=1, **{key: "w"})
        for where in "w", "w>>1", "w>one", "at>soon", "knid=1", "", ["n>0"] * 33:
            self.refused("", "numbers", "degree", node=1, where=where)
        self.refused("once", "numbers", "successors", node=1, value=["n"] * 10)
        self.refused("negative", "numbers", "path", weight="n", **ends)
        self.refused("negative", "numbers", "neighborhood", node=1, weight="n", sample=2)
        self.refused("negative", "numbers", "related", node=1, weight="n")
        self.ask("numbers", "path", weight="n", where="n>=0", **ends)
        self.refused("kind", "numbers", "path", weight="kind", **ends)
        self.refused("length", "numbers", "path", weight="w", max_length=3, **ends)
        self.refused("counts_only", "numbers", "neighborhood", node=1, value="w", counts_only=1)
        self.refused("2 directions for 3", "numbers", "common", node=[1, 2, 3], direction=WAYS[:2])
        self.refused("only once", "numbers", "degree", node=1, direction=WAYS[:2])
        unknown_way = b"\x0a\x07numbers\x12\x011\x3a\x01\x07"
        self.assert_error(self.daemon.request("POST", SERVICE + "Common", unknown_way,
                                              {"Content-Type": "application/proto"}),
                          400, "invalid_argument", "directions")
        self.assert_error(self.daemon.get(route("hub", "common", node=[0, 1], direction=WAYS[:2])),
                          400, "failed_precondition", "--predecessors")


class Roads(DaemonTest):
    def test_the_default_budget_lets_a_path_cross_a_city(self):
        table = shared_file("tables/road-moscow.tsv.xz")
        steps = defaultdict(list)
        for line in lzma.decompress(table.read_bytes()).decode().splitlines()[1:]:
            source, target, length = line.split("\t")
            steps[source].append((target, int(length)))
        self.hyperfast("compress", table, "-o", self.data / "roads.hfg", "--values", "length",
                       "--model", "fast", "--embedder", "input")
        self.serve(max_time_ms=600000)  # no test depends on speed
        source = next(iter(steps))
        for _ in range(2):
            sums = least_sums(steps, source)
            target = max(sums, key=sums.get)
            reply = self.ask("roads", "path", source=source, target=target, weight="length")
            path = reply["nodes"]
            self.assertEqual(reply["cost"], sums[target])
            self.assertEqual(sum(dict(steps[u])[v] for u, v in zip(path, path[1:])), sums[target])
            source = path[-2]


if __name__ == "__main__":
    unittest.main()
