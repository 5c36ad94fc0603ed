"""Slow, silent, greedy and too many clients."""
import contextlib
import json
import os
import resource
import select
import socket
import time
import unittest

from daemon import PATIENCE, wait_until
from serving import (QUICK, SERVICE, DaemonTest, compress, metrics, random_arcs, read_all,
                     read_reply, route)

POST = f"POST {SERVICE}Lists HTTP/1.1\r\nContent-Type: application/json\r\n".encode()
LARGE_REPLY = route("star", "lists", node=["hub"] * 4)  # about 3 MB


def has_input(links, seconds=0):
    return select.select(links, [], [], seconds)[0]


class Connections(DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.star = compress([("hub", f"{leaf:04}" + "x" * 250) for leaf in range(3000)], *QUICK)

    def setUp(self):
        super().setUp()
        self.put("star", self.star)

    def await_metric(self, name, value):
        wait_until(lambda: metrics(self.daemon)[name] == value, f"{name} to be {value}")

    def slow_reader(self):
        link = socket.socket()
        self.addCleanup(link.close)
        link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        link.settimeout(PATIENCE)
        link.connect(("127.0.0.1", self.daemon.port))
        link.sendall(f"GET {LARGE_REPLY} HTTP/1.1\r\n\r\n".encode())
        self.assertTrue(has_input([link], PATIENCE))
        return link

    def test_oversized_requests(self):
        self.serve(max_header_bytes=2000, max_body_bytes=2000, max_batch=3, max_reply_bytes=100000)
        for sent in b"GET /" + b"x" * 3000, b"GET / HTTP/1.1\r\n" + b"A: b\r\n" * 400, b"\n" * 3000:
            self.assert_error(read_reply(self.dial(sent)), 431, "resource_exhausted",
                              "max_header_bytes")
        for sent in (b"Content-Length: 2001\r\n\r\n", b"Content-Length: 3000000\r\n\r\n" +
                     bytes(3000000), b"Transfer-Encoding: chunked\r\n\r\n" + b"1\r\nx\r\n" * 2001):
            self.assert_error(read_reply(self.dial(POST + sent)), 413, "resource_exhausted",
                              "max_body_bytes")
        self.assert_error(self.daemon.get(LARGE_REPLY), 429, "resource_exhausted", "max_batch")
        self.assert_error(self.daemon.get(route("star", "successors", node="hub")),
                          429, "resource_exhausted", "max_reply_bytes")

    def test_the_servers_budget_caps_the_requests(self):
        self.serve(max_nodes=50)
        self.assertEqual(len(self.ask("star", "successors", node="hub", limit=999)["nodes"]), 50)
        reply = self.ask("star", "neighborhood", node="hub", max_nodes=999)
        self.assertEqual((reply["nodeCount"], reply["truncatedBy"]), (50, "nodes"))
        self.serve(max_arcs=100)
        self.assert_error(self.daemon.get(route("star", "successors", node="hub")),
                          429, "resource_exhausted", "max_arcs")

    def test_silent_and_idle_clients_are_closed(self):
        self.serve(request_timeout_ms=300, idle_timeout_ms=300)
        silent, idle = self.dial(), self.dial_get("/healthz")
        self.assertEqual(read_all(silent), b"")
        self.assertIn(b"200 OK", read_all(idle))

    def test_a_trickle_does_not_keep_a_request_alive(self):
        self.serve(request_timeout_ms=300)
        for start in b"GET / HTTP/1.1\r\nA: ", POST + b"Content-Length: 9999\r\n\r\n":
            link = self.dial(start)
            while not has_input([link], 0.02):
                link.sendall(b"x")
            self.assert_error(read_reply(link), 408, "deadline_exceeded", "request_timeout_ms")

    def test_a_client_that_does_not_read_is_closed(self):
        self.serve(request_timeout_ms=300)
        link = self.slow_reader()
        self.await_metric('connections_dropped_total{reason="timeout"}', 1)
        self.await_metric("buffered_bytes", 0)
        self.assertLess(len(read_all(link)), 2000000)

    def test_large_replies_share_one_bound(self):
        self.serve(max_reply_bytes=4 << 20, max_buffered_bytes=9 << 20, request_timeout_ms=60000)
        readers = [self.slow_reader(), self.slow_reader()]
        self.assert_error(self.daemon.get(LARGE_REPLY), 503, "unavailable", "max_buffered_bytes")
        self.assertEqual(self.ask("star", "degree", node="hub"), {"degree": 3000})
        for link in readers:
            link.close()
        self.await_metric("buffered_bytes", 0)
        self.assertEqual(len(self.daemon.get(LARGE_REPLY).json()["lists"]), 4)

    def test_surplus_connections_are_told_so(self):
        self.serve(max_connections=2, admin_token="t", request_timeout_ms=60000)
        for _ in range(2):  # an upload is never closed to make room
            link = self.dial(b"PUT /v1/graphs/g/snapshot HTTP/1.1\r\nAuthorization: Bearer t\r\n"
                             b"Expect: 100-continue\r\nContent-Length: 9\r\n\r\n")
            self.assertIn(b"100 Continue", link.recv(100))
        self.assert_error(self.daemon.get("/v1/graphs"), 503, "unavailable", "max_connections")
        self.assertEqual(self.daemon.get("/healthz").status, 200)

    def test_silent_clients_make_room_for_others(self):
        self.serve(max_connections=4, request_timeout_ms=600000)
        silent = [self.dial() for _ in range(4)]
        wait_until(lambda: self.daemon.get("/v1/graphs").status == 200, "room")
        self.assertEqual(read_all(has_input(silent, PATIENCE)[0]), b"")

    def test_connections_leave_descriptors_for_snapshots(self):
        self.serve(popen={"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_NOFILE,
                                                                   (100, 100))})
        self.assertLess(self.daemon.wait_for("limited")["max_connections"], 50)
        crowd = [self.dial() for _ in range(120)]
        self.put("added", self.star)
        self.daemon.wait_for("loaded", 2)
        for link in crowd:
            link.close()
        wait_until(lambda: self.daemon.get(route("added")).status == 200, "room")
        self.assertEqual(self.daemon.events("accept_failed"), [])

    def test_exhausted_descriptors_pass(self):
        self.serve()
        pid = self.daemon.process.pid
        with contextlib.closing(self.daemon.connect()) as link:
            self.daemon.get(route("star"), connection=link)
            limit = resource.prlimit(pid, resource.RLIMIT_NOFILE)
            room = len(os.listdir(f"/proc/{pid}/fd")) + 3
            resource.prlimit(pid, resource.RLIMIT_NOFILE, (room, limit[1]))
            started = time.monotonic()
            crowd = [self.dial() for _ in range(10)]
            self.assertIn("open files", self.daemon.wait_for("accept_failed")["reason"])
        self.put("added", self.star)
        for link in crowd:
            link.close()
        self.assertEqual(self.ask("star", "degree", node="hub"), {"degree": 3000})
        self.daemon.wait_for("loaded", 2)
        pauses = (time.monotonic() - started) / 0.05  # it paused, and did not spin
        self.assertLess(metrics(self.daemon)["accept_errors_total"], pauses + 10)
        resource.prlimit(pid, resource.RLIMIT_NOFILE, limit)


class LongQueries(DaemonTest):
    """In this graph, the whole neighborhood of a node outgrows every lane but the last."""

    WHOLE = route("g", "neighborhood", node=0, depth=99, induced="true", counts_only="true")

    @classmethod
    def setUpClass(cls):
        cls.file = compress(random_arcs(1, 3000, 150000), *QUICK)

    def setUp(self):
        super().setUp()
        self.put("g", self.file)

    def test_overload_is_refused_and_holds_up_nothing(self):
        self.serve(threads=1, workers=1, max_queue=2, max_time_ms=600000, queue_timeout_ms=600000)
        links = [self.dial_get(self.WHOLE) for _ in range(12)]
        self.assertEqual(self.daemon.get("/healthz").status, 200)
        self.assertGreater(self.ask("g", "degree", node=0)["degree"], 0)
        self.assertLess(len(has_input(links)), len(links))
        replies = [read_reply(link) for link in links]
        self.assertEqual({reply.json().get("nodeCount") for reply in replies}, {3000, None})
        for reply in replies:
            if reply.status != 200:
                self.assert_error(reply, 503, "unavailable", "max_queue")

    def test_a_long_wait_for_a_worker_is_refused(self):
        self.serve(workers=1, queue_timeout_ms=1)
        replies = [read_reply(link) for link in [self.dial_get(self.WHOLE) for _ in range(20)]]
        self.assertTrue(any(b"queue_timeout_ms" in reply.body for reply in replies))
        self.assertEqual(metrics(self.daemon)['jobs{lane="medium"}'], 0)

    def test_time_stops_the_work(self):
        self.serve()
        reply = self.daemon.get(self.WHOLE + "&max_time_ms=1").json()
        self.assertEqual((reply["truncated"], reply["truncatedBy"]), (True, "time"))
        self.assert_error(self.daemon.get(self.WHOLE, headers={"Connect-Timeout-Ms": "2"}),
                          504, "deadline_exceeded")

    def test_clients_may_vanish_while_a_worker_runs(self):
        self.serve(max_time_ms=100)
        body = json.dumps({"graph": "g", "integerNodes": list(range(3000)) * 3}).encode()
        self.dial(POST + b"Content-Length: %d\r\n\r\n" % len(body) + body).close()
        self.dial_get(self.WHOLE).close()
        wait_until(lambda: metrics(self.daemon)["connections"] == 1, "both to be closed")


if __name__ == "__main__":
    unittest.main()
