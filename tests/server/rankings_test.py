"""Related nodes, top nodes and degrees, against plain code."""
import random
import tempfile
import unittest
from collections import Counter
from pathlib import Path

from daemon import wait_until
from hftest import SOURCE, arcs_of
from serving import QUICK, DaemonTest, Plain, compress, metrics, random_arcs, read_reply, route
from valued import random_table, users_and_items

GOLDEN = SOURCE / "tests" / "golden"
WAYS = ["out", "in", "both"]


def weighted(table, way, where, weight):
    """Each node's neighbors, with their weights. Those of an arc and its reverse add up."""
    lists = {node: Counter() for node in table.nodes}
    for (u, v), row in table.passing([*where, f"{weight}!="] if weight else where).items():
        for node, other in {*[(u, v)] * (way != "in"), *[(v, u)] * (way != "out")}:
            lists[node][other] = lists[node][other] + float(row[weight]) if weight else 1
    return lists


def paths_of_two(lists, seeds):
    scores = Counter()
    for seed in seeds:
        for middle, first in lists[seed].items():
            for end, second in lists[middle].items():
                scores[end] += first * second
    return scores


def pagerank(lists, seeds):
    scores = Counter({seed: 1 / len(seeds) for seed in seeds})
    for _ in range(160):  # what is left is below 1e-11
        moved = Counter()
        for node, score in scores.items():
            total = sum(lists[node].values())
            for other, weight in lists[node].items() if total else ():
                moved[other] += 0.85 * score * weight / total
        returning = 1 - sum(moved.values())
        scores = moved
        for seed in seeds:
            scores[seed] += returning / len(seeds)
    return scores


def check_degrees(test, name, plain, ways=WAYS):
    for way in ways:
        degrees = {node: len(plain.lists[way][node]) for node in plain.nodes}
        best = sorted(plain.nodes, key=lambda node: -degrees[node])
        for limit in 0, 3, 99999:
            nodes = best[:min(limit or 10, 10000)]
            test.assertEqual(test.ask_all("Top", name, direction=way, limit=limit),
                             {"nodes": nodes, "degrees": [degrees[node] for node in nodes]})
        counts = sorted(Counter(degrees.values()).items())
        test.assertEqual(test.ask_all("Degrees", name, direction=way),
                         {"degrees": [d for d, _ in counts], "counts": [n for _, n in counts]})


class Rankings(DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.served = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.tables = {"numbers": random_table(5, 70, 220), "films": users_and_items(6, 25, 30, 130),
                      "names": random_table(7, 40, 160, name="n{}".format)}
        for name, table in cls.tables.items():
            table.compress(cls.served / f"{name}.hfg", "--predecessors")
        cls.tables["films"].compress(cls.served / "one-way.hfg")

    def setUp(self):
        super().setUp()
        self.serve([self.served])

    def cases(self, method, count):
        """A request, its graph's table, the weights that it walks, and the nodes it may rank."""
        draw = random.Random(8)
        for name, table in self.tables.items():
            for _ in range(count):
                seeds = draw.sample(table.nodes, draw.choice([1, 1, 3]))
                asked = {"graph": name, "nodes": seeds, "direction": draw.choice(WAYS),
                         "where": draw.choice([[], [], ["n>=0"], ["kind!=uses"]]),
                         "weight": draw.choice(["", "w"]), "method": method}
                way = "both" if (name, method) == ("films", "pagerank") else asked["direction"]
                known = set(seeds).union(*(table.lists(way)[seed] for seed in seeds))
                lists = weighted(table, way, asked["where"], asked["weight"])
                yield asked, table, lists, set(table.nodes) - known

    def check_order(self, table, reply):
        pairs = list(zip(reply["nodes"], reply["scores"], strict=True))
        self.assertEqual(pairs, sorted(pairs, key=lambda pair: (-pair[1], table.key(pair[0]))))
        return dict(pairs)

    def check_pagerank(self, reply, true, candidates):
        scores = dict(zip(reply["nodes"], reply["scores"]))
        self.assertLessEqual(set(scores), candidates)
        shortfalls = [true[node] - scores.get(node, 0) for node in candidates]
        self.assertGreaterEqual(min(shortfalls), -1e-10)
        self.assertLessEqual(sum(shortfalls), reply["errorBound"] + 1e-10)

    def test_common_counts_the_paths_of_two_arcs(self):
        for asked, table, lists, candidates in self.cases("common", 40):
            with self.subTest(asked):
                reply = self.ask_all("Related", limit=999, **asked)
                scores = self.check_order(table, reply)
                true = paths_of_two(lists, asked["nodes"])
                self.assertEqual({node for node in scores if scores[node]},
                                 {node for node in candidates if true[node]})
                for node, score in scores.items():
                    self.assertAlmostEqual(score, true[node], 9)
                self.assertEqual(self.ask_all("Related", **asked)["nodes"], reply["nodes"][:10])

    def test_pagerank_is_within_its_bound(self):
        for asked, table, lists, candidates in self.cases("pagerank", 12):
            true = pagerank(lists, asked["nodes"])
            for tolerance in 0, 0.01, 1e-9:
                with self.subTest(asked, tolerance=tolerance):
                    reply = self.ask_all("Related", limit=999, tolerance=tolerance, **asked)
                    self.assertLessEqual(reply["errorBound"], tolerance or 1e-6)
                    self.check_order(table, reply)
                    self.check_pagerank(reply, true, candidates)

    def test_users_get_items_or_other_users(self):
        table = self.tables["films"]
        lists = weighted(table, "both", [], "")
        for seed, same, other in ("u1", "u", "m"), ("m1", "m", "u"):
            true = pagerank(lists, [seed])
            for side, kind in ("same", same), ("other", other):
                reply = self.ask_all("Related", "films", nodes=[seed], method="pagerank", side=side,
                                     limit=999)
                self.assertEqual(reply["direction"], "DIRECTION_BOTH")
                self.assertGreater(len(reply["nodes"]), 10)
                self.check_pagerank(reply, true, {node for node in table.nodes if node[0] == kind}
                                    - {seed, *lists[seed]})
        target = route("one-way", "related", node="u1", method="pagerank")
        self.assert_error(self.daemon.get(target), 400, "failed_precondition", "--predecessors")

    def test_the_bound_holds_after_a_cut(self):
        table = self.tables["names"]
        lists = weighted(table, "out", [], "")
        for key, by in ("max_arcs", "arcs"), ("max_nodes", "nodes"):
            target = route("names", "related", node="n1", method="pagerank", limit=99, **{key: 20})
            reply = self.daemon.get(target)
            self.assertEqual((reply.json()["truncatedBy"], reply.headers["ETag"]), (by, None))
            self.check_pagerank(reply.json(), pagerank(lists, ["n1"]),
                                set(table.nodes) - {"n1", *lists["n1"]})

    def test_mistakes_are_named(self):
        for key, value in [("method", "best"), ("side", "left"), ("tolerance", "small"),
                           ("tolerance", "nan"), ("tolerance", -1)]:
            asked = {"node": "n1", "method": "pagerank", key: value}
            self.assert_error(self.daemon.get(route("names", "related", **asked)),
                              400, "invalid_argument", key)
        self.assert_error(self.daemon.get(route("one-way", "top", direction="both")),
                          400, "failed_precondition", "--predecessors")
        self.assert_error(self.daemon.get(route("names", "best")), 404, "not_found",
                          "/search, /related, /top and /degrees")

    def test_top_nodes_and_degrees(self):
        for name, table in self.tables.items():
            check_degrees(self, name, Plain(table.arcs))
        check_degrees(self, "one-way", Plain(self.tables["films"].arcs), ["out", "in"])

    def test_files_of_version_1(self):
        names = ["social.tuned", "web.tuned", "web.paper-archive", "names.tuned", "empty.tuned"]
        self.serve([GOLDEN / "valid" / f"{name}.hfg" for name in names])
        for name in names:
            graph = self.ask(name)
            plain = Plain(arcs_of((GOLDEN / f"{name.split('.')[0]}.txt").read_text("utf-8")))
            self.assertEqual((graph["formatVersion"], graph["nodes"]), (1, len(plain.nodes)))
            check_degrees(self, name, plain, WAYS[:2 + graph["predecessors"]])


class Surveys(DaemonTest):
    """This graph is too large for the medium lane, and its file holds too few top nodes."""

    TOP = route("g", "top", limit=5000)  # few enough for the event loop, once they are known

    @classmethod
    def setUpClass(cls):
        arcs = random_arcs(9, 20000, 250000)
        cls.plain, cls.file = Plain(arcs), compress(arcs, *QUICK, "--archive")

    def setUp(self):
        super().setUp()
        self.put("g", self.file)

    def test_a_crowd_outlasts_every_budget_and_holds_up_nothing(self):
        self.serve(threads=1, workers=1, queue_timeout_ms=1, max_arcs=1000, max_time_ms=1)
        links = [self.dial_get(self.TOP) for _ in range(10)]
        jobs = metrics(self.daemon)
        self.assertEqual([jobs[f'jobs{{lane="{lane}"}}'] for lane in ("medium", "long")], [0, 0])
        replies = [read_reply(link) for link in links]
        self.assertEqual({reply.body for reply in replies}, {replies[0].body})
        self.assertEqual(replies[0].json()["degrees"],
                         sorted(map(len, self.plain.lists["out"].values()), reverse=True)[:5000])

    def test_large_graphs_have_the_same_answers(self):
        self.serve()
        check_degrees(self, "g", self.plain, ["out", "in"])

    def test_a_stop_ends_the_reading(self):
        for copy in range(30):
            self.put(f"g{copy}", self.file)
        self.serve(workers=1)
        links = [self.dial_get(route(f"g{copy}", "top", limit=5000)) for copy in range(30)]
        wait_until(lambda: metrics(self.daemon)['jobs{lane="survey"}'] > 10, "a queue of surveys")
        self.daemon.process.terminate()
        refused = [reply for reply in map(read_reply, links) if reply.status != 200]
        self.assertTrue(refused)
        for reply in refused:
            self.assert_error(reply, 503, "unavailable", "stopping")
        self.assertEqual(self.daemon.wait_for("stopped")["connections_cut"], 0)


if __name__ == "__main__":
    unittest.main()
