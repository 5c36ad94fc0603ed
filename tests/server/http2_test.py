"""HTTP/2 itself: how it is chosen, the plain routes over it, and its limits."""
import ssl
import time
import unittest
from functools import partial

from daemon import wait_until
from frames import Link
from serving import QUICK, SERVICE, DaemonTest, compress, metrics, read_all, read_reply, route

SNAPSHOT, LARGE_REPLY = route("g", "snapshot"), route("g", "successors", node="hub")  # 760 kB
JSON = {"content-type": "application/json"}
ADMIN = {"authorization": "Bearer t"}
CALM = 11


class Http2Test(DaemonTest):
    @classmethod
    def setUpClass(cls):
        names = [f"{leaf:04}" + f"{pow(3, leaf + 600, 10**250):0250}" for leaf in range(3000)]
        cls.file = compress([("hub", name) for name in names], *QUICK)

    def setUp(self):
        super().setUp()
        self.put("g", self.file)

    def assert_refusal(self, response, status, naming):
        self.assertEqual(response.status, status, response.body[:300])
        self.assertIn(naming, response.json()["message"])


class Routes(Http2Test):
    def test_every_reply_is_that_of_http1(self):
        self.serve(cors_origins=["*"])
        link, degree = self.dial_http2(), route("g", "degree", node="hub")
        tag = self.daemon.get(degree).headers["ETag"]
        requests = [("GET", degree, {}, None), ("GET", degree, {"if-none-match": tag}, None),
                    ("GET", degree, {"accept": "application/proto", "origin": "http://a"}, None),
                    ("HEAD", degree, {}, None), ("OPTIONS", degree, {"origin": "http://a"}, None),
                    ("GET", LARGE_REPLY, {}, None), ("GET", "/", {}, None),
                    ("GET", "/absent", {}, None), ("PATCH", degree, {}, b"body"),
                    ("GET", SNAPSHOT, {}, None), ("HEAD", SNAPSHOT, {}, None),
                    ("GET", SNAPSHOT, {"range": "bytes=40000-99999"}, None),
                    ("PUT", SNAPSHOT, {}, b"refused"),
                    ("POST", SERVICE + "Degree", JSON, b'{"graph": "g", "node": "hub"}')]
        numbers = [link.open(*request, flush=False) for request in requests]
        for (verb, path, headers, body), response in zip(requests, map(link.result, numbers)):
            expected = self.daemon.request(verb, path, body, headers)
            self.assertEqual((response.status, response.body), (expected.status, expected.body))
            wanted = {name.lower(): value for name, value in expected.headers.items()}
            self.assertEqual({**response.headers, "date": ""},
                             {**wanted, "date": "", ":status": str(expected.status)})
        self.assert_refusal(link.request("BREW", "/"), 400, "method is unknown")

    def test_uploads(self):
        self.serve(admin_token="t", max_upload_bytes=len(self.file))
        link, path = self.dial_http2(), route("new", "snapshot")
        number = link.open("PUT", path, {**ADMIN, "expect": "100-continue"}, end=False)
        link.wait(lambda: link.responses[number].interim == ["100"])
        link.send(number, self.file)
        self.assertEqual(link.result(number).json()["arcs"], 3000)
        self.assert_refusal(link.request("PUT", path, ADMIN, self.file + b"x"), 413, "max_upload")
        number = link.open("PUT", route("cut", "snapshot"), ADMIN, self.file[:999], end=False)
        link.frames.reset_stream(number)
        self.assertEqual(link.request("GET", path).body, self.file)
        self.assertCountEqual([each.name for each in self.data.iterdir()], ["g.hfg", "new.hfg"])

    def test_a_pull_is_reset_at_bytes_that_were_overwritten(self):
        self.serve()
        link = self.dial_http2()
        link.stalled.add(number := link.open("GET", SNAPSHOT))
        link.wait(lambda: link.responses[number].body)
        (self.data / "g.hfg").write_bytes(bytes(len(self.file)))
        link.frames.increment_flow_control_window(1 << 30, number)
        response = link.result(number)
        self.assertEqual(response.reset, "CANCEL")
        self.assertEqual(response.body, self.file[:len(response.body)])


class Choice(Http2Test):
    def test_the_preface_may_come_in_pieces(self):
        self.serve(threads=1)
        link, other = self.dial_http2(), self.dial(b"P")
        for byte in link.frames.data_to_send():
            link.socket.sendall(bytes([byte]))
            time.sleep(0.001)
        self.assertEqual(link.request("GET", "/healthz").status, 200)
        other.sendall(b"UT /healthz HTTP/1.1\r\n\r\n")
        self.assertEqual(read_reply(other).status, 405)

    def test_alpn_prefers_it_unless_it_is_off(self):
        settings = self.make_certificate()
        trust = ssl.create_default_context(cafile=settings["tls_certificate_file"])
        for streams, offered, chosen in [(9, ["http/1.1", "h2"], "h2"), (9, ["other"], None),
                                         (9, ["http/1.1"], "http/1.1"),
                                         (0, ["h2", "http/1.1"], "http/1.1")]:
            self.serve(max_streams=streams, **settings)
            trust.set_alpn_protocols(offered)
            link = Link(self.daemon.port, partial(trust.wrap_socket, server_hostname="127.0.0.1"))
            self.assertEqual(link.socket.selected_alpn_protocol(), chosen)
            if chosen == "h2":
                self.assertEqual(link.request("GET", SNAPSHOT).body, self.file)
            elif not streams:
                link.flush()
                self.assertEqual(read_reply(link.socket).status, 400)
            link.close()


class Limits(Http2Test):
    def test_streams(self):
        self.serve(max_streams=2)
        link = self.dial_http2()
        numbers = [link.open("POST", SERVICE + "ListGraphs", JSON, end=False, flush=False)
                   for _ in range(3)]
        self.assertEqual(link.result(numbers.pop()).reset, "REFUSED_STREAM")
        self.assertEqual(link.settings[3], 2)
        for number in numbers:
            link.send(number, b"{}")
            self.assertEqual(link.result(number).status, 200)

    def test_resets_cost_no_query_and_end_the_connection_gently(self):
        self.serve(max_resets=20, max_streams=1000)
        link = self.dial_http2()
        kept = link.open("POST", SERVICE + "ListGraphs", JSON, end=False, flush=False)
        for _ in range(50):
            link.frames.reset_stream(link.open("GET", LARGE_REPLY, flush=False))
        link.wait(lambda: link.goaways)
        (last, code, reason), = link.goaways
        self.assertEqual((last, code), (kept + 2 * 21, CALM))
        self.assertIn("max_resets", reason)
        link.send(kept, b"{}")
        self.assertEqual(link.result(kept).status, 200)
        link.wait(lambda: link.closed)
        counts = metrics(self.daemon)
        self.assertEqual([counts['connections_dropped_total{reason="resets"}'],
                          counts['requests_total{method="Successors",code="canceled"}'],
                          counts["cache_misses_total"]], [1, 21, 0])

    def test_resets_after_an_answer_do_not_count(self):
        self.serve(max_resets=1)
        link = self.dial_http2()
        for _ in range(1100):  # nghttp2 by itself allows 1,000
            link.result(number := link.open("GET", "/healthz"))
            link.socket.sendall(b"\0\0\4\3\0" + number.to_bytes(4, "big") + b"\0\0\0\x08")
        self.assertEqual(link.goaways, [])

    def test_heads_and_bodies(self):
        self.serve(max_header_bytes=2000, max_body_bytes=2000)
        link = self.dial_http2()
        self.assert_refusal(link.request("GET", "/" + "x" * 3000), 431, "max_header_bytes")
        self.assertEqual(link.settings[6], 2000)
        padding = {f"x-{number}": "y" for number in range(100)}
        self.assertEqual(link.result(link.call("ListGraphs", padding)).headers["grpc-status"], "8")
        self.assertTrue(link.request("GET", "/", {"x": "y" * 9000}).reset)
        for headers, body in ({"content-length": "2001"}, None), ({}, bytes(2001)):
            response = link.request("POST", SERVICE + "Lists", {**JSON, **headers}, body, end=False)
            self.assert_refusal(response, 413, "max_body_bytes")
        link.wait(lambda: response.reset == "NO_ERROR")
        self.assertEqual(link.request("GET", "/healthz").status, 200)

    def test_buffered_bytes_leave_room_for_small_requests(self):
        self.serve(max_reply_bytes=1 << 20, max_buffered_bytes=(2 << 20) + 9999,
                   request_timeout_ms=600000)
        link = self.dial_http2()
        for _ in range(2):
            link.stalled.add(number := link.open("GET", LARGE_REPLY))
            link.wait(lambda: link.responses[number].body)
        self.assert_refusal(link.request("GET", LARGE_REPLY), 503, "max_buffered_bytes")
        self.assertEqual(link.request("GET", route("g", "degree", node="hub")).status, 200)
        for number in link.stalled:
            link.frames.reset_stream(number)
        self.assertEqual(link.request("GET", LARGE_REPLY).status, 200)
        self.assertEqual(metrics(self.daemon)["buffered_bytes"], 0)

    def test_long_bodies_take_turns(self):
        self.serve()
        link = self.dial_http2()
        link.frames.update_settings({4: 0})  # so that both are ready before either can start
        numbers = [link.open("GET", LARGE_REPLY) for _ in range(2)]
        link.wait(lambda: all(link.responses[number].status for number in numbers))
        link.frames.update_settings({4: 1 << 30})
        link.wait(lambda: all(link.responses[number].body for number in numbers))
        self.assertFalse(any(link.responses[number].ended for number in numbers))

    def test_time(self):
        self.serve(request_timeout_ms=300, idle_timeout_ms=300)
        idle, slow, in_head = self.dial_http2(), self.dial_http2(), self.dial_http2()
        idle.flush()
        number = slow.open("POST", SERVICE + "Lists", JSON, b"{", end=False)
        in_head.socket.sendall(in_head.frames.data_to_send() + b"\0\0\1\1\0\0\0\0\1\x82")
        self.assert_refusal(slow.result(number), 408, "request_timeout_ms")
        for link in idle, slow, in_head:
            link.wait(lambda: link.closed)
        self.assertEqual(idle.goaways, [(0, 0, "")])

    def test_a_client_that_does_not_read_is_closed(self):
        self.serve(request_timeout_ms=300, idle_timeout_ms=300)
        link = self.dial_http2()
        link.frames.update_settings({4: 1 << 30})
        for _ in range(20):
            link.open("GET", LARGE_REPLY)
        wait_until(lambda: metrics(self.daemon)['connections_dropped_total{reason="timeout"}'])
        wait_until(lambda: metrics(self.daemon)["connections"] == 1, "the close")
        self.assertEqual(metrics(self.daemon)["buffered_bytes"], 0)

    def test_broken_frames_end_the_connection(self):
        self.serve()
        link = self.dial_http2()
        link.socket.sendall(link.frames.data_to_send() + b"\0\0\1\0\0\0\0\0\0x")
        link.wait(lambda: link.closed)
        self.assertEqual([code for _, code, _ in link.goaways], [1])
        self.assertNotIn(b"HTTP", read_all(self.dial(b"PRI * HTTP/2.0\r\n\r\nXX\r\n\r\n")))

    def test_surplus_connections_are_told_so(self):
        self.serve(max_connections=1, admin_token="t", request_timeout_ms=600000)
        first = self.dial_http2()  # an upload is never closed to make room
        number = first.open("PUT", SNAPSHOT, {**ADMIN, "expect": "100-continue"}, end=False)
        first.wait(lambda: first.responses[number].interim)
        link = self.dial_http2()
        response = link.result(link.call("ListGraphs"))
        self.assertIn("max_connections", response.headers["grpc-message"])
        link.wait(lambda: link.closed)


if __name__ == "__main__":
    unittest.main()
