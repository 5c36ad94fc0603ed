"""Every query, against a plain search of the same arcs."""
import math
import random
import unittest

from hftest import SOURCE, shared_file
from serving import QUICK, DaemonTest, Plain, call, compress, ids, metrics, random_arcs, route

ARCS = random_arcs(1, 300, 700) + [(2**64 - 1, 0), (5, 2**53 + 1)]
NAMES = ["<b>x</b>", "a&b=c", "a+b", "100%", "back\\slash", "Zürich", "東京", "😀", "a'q", "007"]


class Queries(DaemonTest):
    @classmethod
    def setUpClass(cls):
        named = [(NAMES[s % 10] + str(s // 10), NAMES[t % 10] + str(t // 10))
                 for s, t in random_arcs(2, 100, 300)]
        cls.graphs = {"numbers": Plain(ARCS), "names": Plain(named)}
        cls.files = {name: compress(sorted(plain.arcs), "--predecessors")
                     for name, plain in cls.graphs.items()}

    def setUp(self):
        super().setUp()
        for name, content in self.files.items():
            self.put(name, content)
        self.serve()

    def cases(self, count=12):
        """A graph, its answers, a direction and two of its nodes."""
        draw = random.Random(3)
        for name, plain in self.graphs.items():
            for _ in range(count):
                yield name, plain, draw.choice(["out", "in", "both"]), draw.sample(plain.nodes, 2)

    def pages(self, *where, **parameters):
        found, token = [], ""
        while True:
            page = self.ask(*where, limit=2, page_token=token, **parameters)
            found, token = found + page["nodes"], page["nextPageToken"]
            if not token:
                return found
            self.assertEqual(len(page["nodes"]), 2)

    def test_graphs_are_described(self):
        graph = self.ask("numbers")
        self.assertEqual((graph["nodes"], graph["arcs"]), (302, len(set(ARCS))))
        self.assertEqual(sum(graph["sizes"].values()), len(self.files["numbers"]))
        self.assertEqual((graph["integerIds"], graph["predecessors"], graph["symmetric"]),
                         (True, True, False))
        self.assertEqual(self.daemon.get("/v1/graphs").json(),
                         {"graphs": [self.ask("names"), graph], "refused": []})
        for encoding in "proto", "json":
            self.assertEqual(call(self.daemon, "GetGraph", encoding, graph="numbers").arcs,
                             graph["arcs"])
            self.assertEqual(len(call(self.daemon, "ListGraphs", encoding).graphs), 2)

    def test_lists_in_every_form(self):
        for name, plain, _, (node, _) in self.cases():
            for method, way in ("Successors", "out"), ("Predecessors", "in"):
                expected = plain.list(node, way)
                self.assertEqual(self.ask(name, method.lower(), node=node), {
                    "node": node, "degree": len(expected), "nodes": expected, "nextPageToken": ""})
                self.assertEqual(self.pages(name, method.lower(), node=node), expected)
                for encoding in "proto", "json":
                    reply = call(self.daemon, method, encoding, graph=name, node=node)
                    self.assertEqual(ids(reply), expected)

    def test_replies_keep_the_bytes_and_etags_of_release_1_1(self):
        self.serve([SOURCE / "tests" / "golden" / "valid" / "web.tuned.hfg"])
        version = "21a0b60e96212681"
        for query, etag, body in [
            ("successors?node=3&limit=1", "bd79a84c06449fdf",
             f'"node":"3","degree":2,"nodes":["3"],"nextPageToken":"{version}0000000152223a82"'),
            ("common?node=3&node=3&limit=1", "153997fac4497d82",
             f'"nodes":["3"],"total":2,"nextPageToken":"{version}00000001f1ed5b91"'),
            ("neighborhood?node=3&depth=0&details=true", "2a45d40720d013a1",
             '"levels":[{"nodes":["3"],"count":1,"degrees":[2],"radii":[9.6328125],'
             '"angles":[2.7646015351590179]}],"truncated":false,"truncatedBy":"","sampled":false,'
             '"nodeCount":1,"arcCount":0'),
            ("path?from=3&to=78310985284", "50643412520284f9",
             '"nodes":["3","78310985284"],"truncated":false,"truncatedBy":""'),
        ]:
            reply = self.daemon.get("/v1/graphs/web.tuned/" + query)
            self.assertEqual((reply.headers["ETag"], reply.body.decode()),
                             (f'"{version}-{etag}"', "{" + body + "}\n"))

    def test_integer_ids_are_packed_and_exact(self):
        reply = call(self.daemon, "Lists", graph="numbers", integer_nodes=[2**64 - 1, 5])
        self.assertEqual(reply.lists[0].node, str(2**64 - 1))
        self.assertEqual((reply.lists[1].integer_nodes[-1], reply.lists[1].nodes), (2**53 + 1, []))
        self.assertEqual(self.ask("numbers", "successors", node=5)["nodes"][-1], str(2**53 + 1))

    def test_an_unknown_node_fails_only_its_entry(self):
        for name, plain, _, (a, b) in self.cases(2):
            lists = self.ask(name, "lists", node=[a, "nobody", b, a], direction="in")["lists"]
            self.assertEqual([entry["node"] for entry in lists], [a, "nobody", b, a])
            self.assertEqual([entry["nodes"] for entry in lists],
                             [plain.list(a, "in"), [], plain.list(b, "in"), plain.list(a, "in")])
            self.assertEqual([entry.get("error", {}).get("code") for entry in lists],
                             [None, "not_found", None, None])
        self.assertEqual(self.ask("names", "lists"), {"lists": []})

    def test_a_batch_continues_as_single_lists(self):
        plain = self.graphs["numbers"]
        first = self.ask("numbers", "lists", node=5, limit=1)["lists"][0]
        rest = self.ask("numbers", "successors", node=5, page_token=first["nextPageToken"])
        self.assertEqual(first["nodes"] + rest["nodes"], plain.list("5"))
        for token, node in (first["nextPageToken"], 6), ("nonsense", 5):
            reply = self.daemon.get(route("numbers", "successors", node=node, page_token=token))
            self.assert_error(reply, 400, "invalid_argument", "page_token")

    def test_degree_arc_and_common(self):
        for name, plain, way, (a, b) in self.cases():
            self.assertEqual(self.ask(name, "degree", node=a, direction=way),
                             {"degree": len(plain.list(a, way))})
            for target in [b] + plain.list(a)[:1]:
                self.assertEqual(self.ask(name, "has-arc", source=a, target=target),
                                 {"exists": (a, target) in plain.arcs})
            for other in plain.levels([a], 2, way)[-1][0], a:
                self.assertEqual(self.pages(name, "common", node=[a, other], direction=way),
                                 plain.sorted(plain.lists[way][a] & plain.lists[way][other]))

    def test_prefix_search(self):
        for name, prefix in ("numbers", "12"), ("names", "a"), ("names", "東"), ("names", "zz"):
            expected = [node for node in self.graphs[name].nodes if node.startswith(prefix)]
            self.assertEqual(self.pages(name, "search", prefix=prefix), expected)
        self.assertEqual(self.ask("names", "search", limit=1)["total"], 100)

    def test_neighborhoods(self):
        for name, plain, way, seeds in self.cases():
            expected = plain.levels(seeds, 3, way)
            reply = self.ask(name, "neighborhood", node=seeds, depth=3, direction=way)
            self.assertEqual([level["nodes"] for level in reply["levels"]], expected)
            self.assertIs(reply["truncated"], False)
            counted = self.ask(name, "neighborhood", node=seeds, depth=3, direction=way,
                               counts_only="true")
            self.assertEqual([(level["count"], level["nodes"]) for level in counted["levels"]],
                             [(len(level), []) for level in expected])
        self.assertEqual(len(self.ask("numbers", "neighborhood", node=1, depth=0)["levels"]), 1)
        self.assertEqual(len(self.ask("numbers", "neighborhood", node=1)["levels"]), 2)

    def test_a_neighborhoods_arcs_and_details(self):
        for name, plain, _, (seed, _) in self.cases(4):
            levels = plain.levels([seed], 2)
            inner, everyone = set(sum(levels[:2], [])), set(sum(levels, []))
            for encoding, field, sources in ("proto", "arcs", inner), ("json", "induced", everyone):
                reply = call(self.daemon, "Neighborhood", encoding, graph=name, nodes=[seed],
                             depth=2, details=True, **{field: True})
                self.assertCountEqual(zip(ids(reply.arcs, "sources"), ids(reply.arcs, "targets")),
                                      [(s, t) for s, t in plain.arcs
                                       if s in sources and t in everyone])
                for level in reply.levels:
                    self.assertEqual(level.degrees, [len(plain.list(n)) for n in ids(level)])
                    self.assertEqual(len(set(level.angles)), level.count)
                    self.assertTrue(all(math.isfinite(r) and r >= 0 for r in level.radii))

    def test_samples_follow_the_seed(self):
        def draw(seed):
            return self.ask("numbers", "neighborhood", node=5, depth=2, sample=[2, 1], seed=seed,
                            direction="both")
        self.assertEqual(draw(1), draw(1))
        self.assertGreater(len({str(draw(seed)) for seed in range(8)}), 1)
        self.assertTrue(draw(1)["sampled"])
        self.assertLessEqual(draw(1)["nodeCount"], 5)

    def test_paths_are_shortest(self):
        for name, plain, way, (a, b) in self.cases():
            distance = [i for i, level in enumerate(plain.levels([a], 999, way)) if b in level]
            path = self.ask(name, "path", source=a, target=b, direction=way)["nodes"]
            self.assertEqual([len(path) - 1] if path else [], distance)
            self.assertEqual(path[:1] + path[-1:], [a, b] if path else [])
            self.assertTrue(all(t in plain.lists[way][s] for s, t in zip(path, path[1:])))
        none = self.ask("numbers", "path", source=0, target=2**64 - 1)
        self.assertEqual((none["nodes"], none["truncated"]), ([], False))

    def test_budgets_cut_and_say_so(self):
        for budget in "nodes", "arcs":
            reply = self.daemon.get(route("numbers", "neighborhood", node=1, depth=9,
                                          **{f"max_{budget}": 20}))
            self.assertEqual((reply.json()["truncated"], reply.json()["truncatedBy"]),
                             (True, budget))
            self.assertLess(reply.json()["nodeCount"], 100)
            self.assertIsNone(reply.headers["ETag"])
        self.assertTrue(self.ask("numbers", "path", source=1, target=150, max_nodes=2)["truncated"])

    def test_unknown_graphs_and_nodes(self):
        self.assert_error(self.daemon.get(route("other")), 404, "not_found", '"other"')
        for query in "successors", "degree", "common", "neighborhood":
            self.assert_error(self.daemon.get(route("numbers", query, node="05")),
                              404, "not_found", '"05"')
            self.assert_error(self.daemon.get(route("numbers", query)),
                              400, "invalid_argument", '"node"')


class Shapes(DaemonTest):
    def test_predecessors_that_were_not_stored(self):
        self.put("g", compress([(1, 2)]))
        self.assert_error(self.serve().get(route("g", "predecessors", node=2)),
                          400, "failed_precondition", "--predecessors")

    def test_a_hub_is_decoded_once_for_all_its_pages(self):
        self.put("star", compress([(0, leaf) for leaf in range(1, 25001)], *QUICK))
        self.serve()
        pages = [self.ask("star", "successors", node=0)]
        misses = metrics(self.daemon)["cache_misses_total"]
        while token := pages[-1]["nextPageToken"]:
            pages.append(self.ask("star", "successors", node=0, page_token=token))
        self.assertEqual([len(page["nodes"]) for page in pages], [10000, 10000, 5000])
        self.assertEqual([int(n) for page in pages for n in page["nodes"]], list(range(1, 25001)))
        self.assertEqual(metrics(self.daemon)["cache_misses_total"], misses)
        whole = self.ask("star", "neighborhood", node=0)
        self.assertEqual((whole["nodeCount"], whole["truncated"]), (25001, False))

    def test_a_real_graph_with_either_index(self):
        source = shared_file("inputs/CA-GrQc.txt")
        plain = Plain(line.split() for line in source.read_text().splitlines() if line[0] != "#")
        for index in "restart", "interval":
            self.hyperfast("compress", source, "-o", self.data / f"{index}.hfg", "--index", index)
        link = self.serve().connect()
        self.addCleanup(link.close)
        for graph in "restart", "interval":
            for encoding in "proto", "json":
                batch = call(self.daemon, "Lists", encoding, graph=graph, nodes=plain.nodes)
                self.assertEqual([ids(entry) for entry in batch.lists],
                                 [plain.list(node) for node in plain.nodes])
                for node in plain.nodes[::40]:
                    reply = call(self.daemon, "Successors", encoding, link, graph=graph, node=node)
                    self.assertEqual(ids(reply), plain.list(node))
                    reply = call(self.daemon, "Neighborhood", encoding, link, graph=graph,
                                 nodes=[node], depth=2)
                    self.assertEqual([ids(level) for level in reply.levels],
                                     plain.levels([node], 2))


if __name__ == "__main__":
    unittest.main()
