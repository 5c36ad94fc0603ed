"""HTTP and Connect, as clients of any kind may speak them."""
import base64
import json
import re
import socket
import unittest
from urllib.parse import urlencode

from serving import SERVICE, DaemonTest, compress, messages, read_all, read_reply, route

JSON = {"Content-Type": "application/json"}
PROTO = {"Content-Type": "application/proto"}
DEGREE = b'{"graph": "g", "node": "1"}'


class Protocol(DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.file = compress([(1, 2), (1, 3), (2, 3)])

    def setUp(self):
        super().setUp()
        self.put("g", self.file)
        self.serve(cors_origins=["https://app.example"])

    def post(self, body, headers=JSON, method="Degree"):
        return self.daemon.request("POST", SERVICE + method, body, headers)

    def test_accept_chooses_the_encoding(self):
        target = route("g", "successors", node=1)
        reply = self.daemon.get(target, headers={"Accept": "application/proto"})
        self.assertEqual(messages().NodeList.FromString(reply.body).integer_nodes, [2, 3])
        for accept in "*/*", "application/proto;q=0.1, application/json", "application/proto;q=0":
            reply = self.daemon.get(target, headers={"Accept": accept})
            self.assertEqual(reply.json()["degree"], 2)

    def test_connect_by_get(self):
        binary = messages().DegreeRequest(graph="g", node="1").SerializeToString()
        query = {"connect": "v1", "encoding": "proto", "base64": 1, "extra": "ignored",
                 "message": base64.urlsafe_b64encode(binary)}
        reply = self.daemon.get(f"{SERVICE}Degree?{urlencode(query)}")
        self.assertEqual(messages().DegreeReply.FromString(reply.body).degree, 2)
        query = {"encoding": "json", "message": DEGREE}
        self.assertEqual(self.daemon.get(f"{SERVICE}Degree?{urlencode(query)}").json()["degree"], 2)
        self.assert_error(self.daemon.get(SERVICE + "Degree"), 415, "unimplemented", "encoding")

    def test_connect_errors(self):
        self.assert_error(self.post(DEGREE, method="Nothing"), 501, "unimplemented", "Nothing")
        self.assert_error(self.post(DEGREE, {"Content-Type": "text/plain"}),
                          415, "unimplemented", "application/json")
        self.assert_error(self.post(DEGREE, {**JSON, "Content-Encoding": "gzip"}),
                          501, "unimplemented", "identity")
        self.assert_error(self.post(DEGREE, {**JSON, "Connect-Timeout-Ms": "soon"}),
                          400, "invalid_argument", "Connect-Timeout-Ms")
        self.assert_error(self.post(DEGREE, {**JSON, "Connect-Timeout-Ms": "0"}),
                          504, "deadline_exceeded")
        self.assert_error(self.post(b"{"), 400, "invalid_argument", "JSON")
        self.assert_error(self.post(b"\xff\xff", PROTO), 400, "invalid_argument", "DegreeRequest")
        self.assert_error(self.post(b"", PROTO), 400, "invalid_argument", '"graph"')
        self.assert_error(self.post(b"\n\x01g\x12\x019", PROTO), 404, "not_found", '"9"')
        both = json.dumps({"graph": "g", "nodes": ["1"], "integerNodes": [1]})
        self.assert_error(self.post(both, method="Lists"), 400, "invalid_argument", "not both")

    def test_a_call_under_a_wrong_prefix_is_no_missing_node(self):
        for path, headers in (("/api" + SERVICE, JSON), ("/v1/graphs" + SERVICE, JSON),
                              ("/other.Service/", {**JSON, "Connect-Protocol-Version": "1"})):
            self.assert_error(self.daemon.request("POST", path + "Degree", DEGREE, headers),
                              501, "unimplemented", "prefix")

    def test_connect_headers_as_clients_send_them(self):
        headers = {"Content-Type": "Application/JSON; charset=utf-8",
                   "Connect-Protocol-Version": "1", "Connect-Timeout-Ms": "9999999999",
                   "Connection": "Upgrade", "Upgrade": "h2c"}
        self.assertEqual(self.post(DEGREE, headers).json(), {"degree": 2})
        self.assertEqual(self.post(iter([DEGREE[:5], DEGREE[5:]])).json(), {"degree": 2})

    def test_wrong_routes_verbs_and_parameters(self):
        self.assert_error(self.daemon.get("/v1/graphs/g/friends"), 404, "not_found", "/successors")
        reply = self.daemon.request("POST", route("g", "degree", node=1), b"x")
        self.assert_error(reply, 405, "unimplemented")
        self.assertEqual(reply.headers["Allow"], "GET, HEAD")
        for query, named in (("node=1&limt=2", "limt"), ("node=1&limit=-1", "limit"),
                             ("node=1&node=2", "once"), ("node=1%00", "NUL"), ("node=%zz", "%25")):
            self.assert_error(self.daemon.get("/v1/graphs/g/successors?" + query),
                              400, "invalid_argument", named)

    def test_etags(self):
        target = route("g", "successors", node=1)
        etag = self.daemon.get(target).headers["ETag"]
        cached = self.daemon.get(target, headers={"If-None-Match": f'"old", W/{etag}'})
        self.assertEqual((cached.status, cached.body, cached.headers["ETag"]), (304, b"", etag))
        as_proto = {"If-None-Match": etag, "Accept": "application/proto"}
        self.assertEqual(self.daemon.get(target, headers=as_proto).status, 200)
        self.put("g", compress([(1, 2)]))
        self.daemon.wait_for("loaded", 2)
        self.assertEqual(self.daemon.get(target, headers={"If-None-Match": etag}).status, 200)

    def test_cors_is_for_the_set_origins(self):
        for origin, allowed in ("https://app.example",) * 2, ("https://other.example", None):
            for verb, path in ("GET", "/v1/graphs"), ("GET", "/v1/graphs/no"), ("OPTIONS", SERVICE):
                reply = self.daemon.request(verb, path, headers={"Origin": origin})
                self.assertEqual(reply.headers["Access-Control-Allow-Origin"], allowed)
            self.assertEqual(reply.status, 204)
            self.assertEqual("Authorization" in str(reply.headers), bool(allowed))

    def test_pipelined_requests_are_answered_in_order(self):
        requests = b"".join(b"GET /v1/graphs/g/degree?node=%d HTTP/1.1\r\n\r\n" % (1 + i % 4)
                            for i in range(1000))
        link = self.dial(requests)
        link.shutdown(socket.SHUT_WR)
        self.assertEqual(re.findall(rb'"(?:degree|code)":"?(\w+)', read_all(link)),
                         [b"2", b"1", b"0", b"not_found"] * 250)

    def test_head_has_no_body(self):
        text = read_all(self.dial(b"HEAD /v1/graphs/g/snapshot HTTP/1.1\r\n\r\n"
                                  b"HEAD /nothing HTTP/1.1\r\n\r\nGET /healthz HTTP/1.0\r\n\r\n"))
        pull, missing, health, body = text.split(b"\r\n\r\n")
        self.assertIn(b"Content-Length: %d\r\n" % len(self.file), pull)
        self.assertEqual((missing[:12], health[:12]), (b"HTTP/1.1 404", b"HTTP/1.1 200"))
        self.assertEqual(json.loads(body), {"status": "ok"})

    def test_expect_continue(self):
        link = self.dial(f"POST {SERVICE}Degree HTTP/1.1\r\nContent-Type: application/json\r\n"
                         f"Expect: 100-continue\r\nContent-Length: {len(DEGREE)}\r\n\r\n".encode())
        self.assertEqual(link.recv(100), b"HTTP/1.1 100 Continue\r\n\r\n")
        link.sendall(DEGREE)
        self.assertEqual(read_reply(link).json(), {"degree": 2})

    def test_malformed_http_gets_json_and_a_close(self):
        post = b"POST /hyperfast.v1.GraphService/Degree HTTP/1.1\r\n"
        for sent in (b"\x16\x03\x01\x02\x00", b"GET / HTTP/2.0\r\n\r\n", b"GET /\r\n\r\n",
                     post + b"Content-Length: 1\r\nContent-Length: 2\r\n\r\n",
                     post + b"Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n",
                     post + b"Transfer-Encoding: chunked\r\n\r\nzz\r\n",
                     post + b"Content-Length : 0\r\n\r\n",
                     post + b"Transfer-Encoding: chunked\r\n\r\n1\r\naxx0\r\n\r\n",
                     post + b"Transfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n",
                     b"POST /healthz HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n",
                     post + b"Host: a\r\nHost: b\r\n\r\n"):
            link = self.dial(sent + b"GET /healthz HTTP/1.1\r\n\r\n")
            self.assert_error(read_reply(link), 400, "invalid_argument", "HTTP/1.1")
            self.assertEqual(read_all(link), b"")

    def test_the_dashboard_has_a_strict_policy(self):
        reply = self.daemon.get("/?graph=g")
        self.assertIn("text/html", reply.headers["Content-Type"])
        self.assertIn("default-src 'none'", reply.headers["Content-Security-Policy"])
        self.assertEqual(reply.headers["X-Content-Type-Options"], "nosniff")


if __name__ == "__main__":
    unittest.main()
