"""Changing a graph's file under load. CI also runs this under ThreadSanitizer."""
import contextlib
import os
import signal
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

import grpc

from daemon import wait_until
from serving import QUICK, DaemonTest, Plain, compress, ids, random_arcs, route

# One of each: inline, a hub from the cache, and a traversal that needs a worker.
TARGETS = [route("g", "successors", node=7), route("g", "successors", node=0),
           route("g", "neighborhood", node=1, depth=99)]


def answer_of(reply):
    return reply.get("nodes") or [level["nodes"] for level in reply["levels"]]


class Swap(DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.files, cls.answers = [], []
        for nodes, extra, options in (2000, 8000, QUICK), (300, 200, ()):
            arcs = random_arcs(1, nodes, extra) + [(0, leaf) for leaf in range(nodes)]
            plain = Plain(arcs)
            cls.files.append(compress(arcs, *options))
            cls.answers.append([plain.list("7"), plain.list("0"), plain.levels(["1"], 99)])

    def setUp(self):
        super().setUp()
        self.file = self.put("g", self.files[0])
        self.serve(admin_token="t", workers=2, queue_timeout_ms=60000, max_time_ms=60000,
                   max_resets=10**6)
        self.answered = [0] * len(TARGETS)

    def answers_to(self, kind):
        """One after another, with None while the graph is unavailable."""
        with contextlib.closing(self.daemon.connect()) as link:
            while True:
                reply = self.daemon.get(TARGETS[kind], connection=link)
                self.assertIn(reply.status, [200, 503], reply.body)
                yield answer_of(reply.json()) if reply.status == 200 else None

    def query(self, kind, done, may_pause):
        right = [each[kind] for each in self.answers] + [None] * may_pause
        with contextlib.closing(self.answers_to(kind)) as answers:
            while not done.is_set():
                self.assertIn(answer := next(answers), right)
                self.answered[kind] += answer is not None

    @contextlib.contextmanager
    def load(self, may_pause=False):
        done = threading.Event()
        with ThreadPoolExecutor(len(TARGETS)) as pool:
            self.clients = [pool.submit(self.query, kind, done, may_pause)
                            for kind in range(len(TARGETS))]
            try:
                yield
            finally:
                done.set()
            for client in self.clients:
                client.result()

    def await_version(self, version):
        """Waits until it is served, and until every client has had another answer."""
        wait_until(lambda: self.daemon.get(TARGETS[0]).json().get("nodes") ==
                   self.answers[version][0], "the swap")
        before = list(self.answered)
        wait_until(lambda: all(now > then or client.done() for now, then, client
                               in zip(self.answered, before, self.clients)), "the clients")

    def test_swaps_fail_no_request(self):
        with self.load():
            for turn in range(1, 19):
                content = self.files[turn % 2]
                if turn % 3 == 0:
                    reply = self.daemon.request("PUT", route("g", "snapshot"), content, token="t")
                    self.assertEqual(reply.status, 200, reply.body)
                else:
                    self.put("g", content[:-1])
                    self.put("g", content)
                if turn % 3 == 1:
                    self.daemon.process.send_signal(signal.SIGHUP)
                self.await_version(turn % 2)
                self.assertEqual(self.daemon.get("/metrics").status, 200)
                self.assertEqual(self.daemon.get(route("g", "snapshot")).body, content)

    def test_overwrites_give_no_wrong_list(self):
        with self.load(may_pause=True):
            for turn in range(1, 13):
                content = self.files[turn % 2]
                with self.file.open("r+b", buffering=0) as file:
                    if turn % 3:
                        file.truncate(turn % 3 * 4096 - 4096)
                    for start in range(0, len(content), 3000):
                        file.write(content[start:start + 3000])
                        time.sleep(0.002)
                os.truncate(self.file, len(content))
                self.await_version(turn % 2)


class SwapOverGrpc(Swap):
    """All clients share one connection. The hub comes as a stream, and some calls are cancelled."""

    def setUp(self):
        super().setUp()
        self.shared = self.channel()

    def answer_to(self, kind):
        call, traversal = self.shared.call, {"graph": "g", "nodes": ["1"], "depth": 99}
        if kind == 0:
            return ids(call("Successors", graph="g", node="7"))
        if kind == 1:
            abandoned = call("StreamArcs", graph="g", limit=50)
            next(abandoned)
            abandoned.cancel()
            return [node for page in call("StreamSuccessors", graph="g", node="0", limit=200)
                    for node in ids(page)]
        abandoned = self.shared.start("Neighborhood", **traversal)
        call("GetGraph", graph="g")
        abandoned.cancel()
        return list(map(ids, call("Neighborhood", **traversal).levels))

    def answers_to(self, kind):
        while True:
            try:
                yield self.answer_to(kind)
            except grpc.RpcError as error:
                self.assertEqual(error.code(), grpc.StatusCode.UNAVAILABLE, error)
                yield None


if __name__ == "__main__":
    unittest.main()
