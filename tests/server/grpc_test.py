"""gRPC's unary calls, health checks and reflection, through python3-grpcio."""
import queue
import unittest

import grpc
from google.protobuf.descriptor_pb2 import FileDescriptorProto

import valued
from daemon import PATIENCE, wait_until
from rpc import GRAPHS, HEALTH, REFLECTIONS, envelope, outcome, types
from serving import DaemonTest, call, compress, messages, methods, metrics, random_arcs

SERVING, NOT_SERVING, SERVICE_UNKNOWN = 1, 2, 3
NODE, NODES, ENDS = {"node": "0"}, {"nodes": ["0", "1"]}, {"from": "0", "to": "3"}
CALLS = {"GetGraph": {}, "Successors": {**NODE, "values": ["w", "kind"], "order": "-n"},
         "Predecessors": NODE, "Lists": {"nodes": ["0", "none"]}, "Degree": NODE, "HasArc": ENDS,
         "Common": NODES, "Neighborhood": {**NODES, "depth": 3, "arcs": True}, "Path": ENDS,
         "Search": {"prefix": "1"}, "Related": {"nodes": ["3"]}, "Top": {}, "Degrees": {},
         "Versions": {}}


class GrpcTest(DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.file = compress(random_arcs(1, 20, 40))

    def setUp(self):
        super().setUp()
        self.put("g", self.file)

    def assert_fails(self, action, code, naming):
        found, message = outcome(action)
        self.assertEqual(found, code, message)
        self.assertIn(naming, message)


class Calls(GrpcTest):
    def test_every_method_answers_as_by_connect(self):
        valued.random_table(1, 30, 90, hub=30).compress(self.data / "v.hfg", "--predecessors")
        self.serve()
        channel = self.channel()
        requests = {"ListGraphs": {}, **{rpc: {"graph": "v", **CALLS[rpc]} for rpc in CALLS}}
        self.assertCountEqual(requests, methods(streaming=False))
        for rpc, fields in requests.items():
            self.assertEqual(channel.call(rpc, **fields).SerializeToString(),
                             call(self.daemon, rpc, **fields).SerializeToString(), rpc)
        counts = metrics(self.daemon)
        for rpc in requests:
            self.assertEqual(counts[f'requests_total{{method="{rpc}",code="ok"}}'], 2)

    def test_errors_have_their_codes_and_messages(self):
        self.serve(max_body_bytes=2000, max_batch=2)
        channel = self.channel()
        for code, naming, rpc, fields in [
                ("NOT_FOUND", 'no node "zoë 100% "', "Degree", {"node": "zoë 100% "}),
                ("INVALID_ARGUMENT", '"node"', "Degree", {}),
                ("FAILED_PRECONDITION", "--predecessors", "Predecessors", NODE),
                ("RESOURCE_EXHAUSTED", "max_batch", "Lists", {"nodes": ["1"] * 3}),
                ("RESOURCE_EXHAUSTED", "max_body_bytes", "Lists", {"nodes": ["1"] * 300000})]:
            self.assert_fails(lambda: channel.call(rpc, graph="g", **fields), code, naming)
        for path in f"/{GRAPHS}/Absent", "/other.Service/Call", "/v1/graphs/g/rollback":
            self.assert_fails(lambda: channel.raw.unary_unary(path)(b""), "UNIMPLEMENTED", "method")
        degree = channel.raw.unary_unary(f"/{GRAPHS}/Degree")
        self.assert_fails(lambda: degree(b"\xff"), "INVALID_ARGUMENT", "not a protobuf")
        self.assert_fails(lambda: degree(bytes(1500), compression=grpc.Compression.Gzip),
                          "UNIMPLEMENTED", "identity")
        several = channel.raw.stream_unary(f"/{GRAPHS}/ListGraphs")
        for count in 0, 2:
            self.assert_fails(lambda: several(iter([b""] * count)), "UNIMPLEMENTED", "exactly one")
        self.assertTrue(channel.call("HasArc", graph="g", **{"from": "0", "to": "1"}).exists)

    def test_tokens_and_tls(self):
        settings = self.make_certificate()
        self.serve(read_token="reader", admin_token="admin", **settings)
        channel = self.channel(settings["tls_certificate_file"])
        for rpc in "GetGraph", "StreamArcs":
            self.assert_fails(lambda: channel.call(rpc, graph="g"), "UNAUTHENTICATED", "a token")
            self.assert_fails(lambda: channel.call(rpc, graph="g", token="guess"),
                              "UNAUTHENTICATED", "wrong")
            for token in "reader", "admin":
                self.assert_fails(lambda: channel.call(rpc, graph="g", token=token), "OK", "")
        self.assertEqual(channel.call("Check", HEALTH).status, SERVING)

    def test_http1_is_told_that_grpc_needs_http2(self):
        reply = self.serve().request("POST", f"/{GRAPHS}/ListGraphs", envelope(b""),
                                     {"Content-Type": "application/grpc"})
        self.assert_error(reply, 415, "unimplemented", "needs HTTP/2")


class Health(GrpcTest):
    def test_checks_and_watches_follow_readiness(self):
        self.serve(stop_delay_ms=0)
        channel = self.channel()
        self.assert_fails(lambda: channel.call("Check", HEALTH, service="x"), "NOT_FOUND", GRAPHS)
        self.assertEqual(next(channel.call("Watch", HEALTH, service="x")).status, SERVICE_UNKNOWN)
        watch = channel.call("Watch", HEALTH, service=GRAPHS)
        for content, status in (None, SERVING), (b"", NOT_SERVING), (self.file, SERVING):
            if content is not None:
                (self.data / "g.hfg").write_bytes(content)
            self.assertEqual(next(watch).status, status)
            self.assertEqual(channel.call("Check", HEALTH).status, status)
        self.daemon.process.terminate()
        self.assertEqual(next(watch).status, NOT_SERVING)
        self.assert_fails(lambda: watch, "UNAVAILABLE", "stopping")
        self.assertEqual(self.daemon.wait_for("stopped")["connections_cut"], 0)

    def test_a_watch_outlasts_the_limits_on_time(self):
        self.serve(request_timeout_ms=1000, idle_timeout_ms=1000)
        watch = self.channel().call("Watch", HEALTH)
        self.assertEqual(next(watch).status, SERVING)
        for _ in range(2):
            self.assertEqual(self.dial().recv(1), b"")
        self.assertTrue(watch.cancel())
        wait_until(lambda: metrics(self.daemon)['requests_total{method="Watch",code="canceled"}'])


class Reflection(GrpcTest):
    def converse(self, service):
        """Each request is sent only once the one before has its reply."""
        requests = queue.Queue()
        self.addCleanup(requests.put, None)
        replies = self.channel().method("ServerReflectionInfo", service)(iter(requests.get, None),
                                                                         PATIENCE)

        def ask(**fields):
            request = types("ServerReflectionInfo", service)[0](host="h", **fields)
            requests.put(request)
            reply = next(replies)
            self.assertEqual((reply.original_request, reply.valid_host), (request, "h"))
            return reply
        return ask, requests, replies

    def test_it_describes_every_service_and_symbol(self):
        self.serve(read_token="not needed")
        compiled = FileDescriptorProto.FromString(messages().DESCRIPTOR.serialized_pb)
        symbols = [each.name for each in [*compiled.message_type, *compiled.enum_type]]
        symbols += ["GraphService.Top", "Level.radii"]
        for service in REFLECTIONS:
            ask, requests, replies = self.converse(service)
            names = [each.name for each in ask(list_services="").list_services_response.service]
            self.assertCountEqual(names, [GRAPHS, HEALTH, REFLECTIONS[0]])
            for name in names:
                given = ask(file_containing_symbol=name).file_descriptor_response
                file = FileDescriptorProto.FromString(*given.file_descriptor_proto)
                self.assertEqual(f"{file.package}.{file.service[0].name}", name)
                self.assertEqual(ask(file_by_filename=file.name).file_descriptor_response, given)
                if name == GRAPHS:
                    self.assertEqual(file.service, compiled.service)
                    for symbol in symbols:
                        self.assertEqual(ask(file_containing_symbol=f"hyperfast.v1.{symbol}")
                                         .file_descriptor_response, given, symbol)
            self.assertEqual(ask(all_extension_numbers_of_type="hyperfast.v1.Graph")
                             .all_extension_numbers_response.base_type_name, "hyperfast.v1.Graph")
            for absent in ({"file_by_filename": "a"}, {"file_containing_symbol": GRAPHS + "s"},
                           {"file_containing_extension": {"containing_type": "a"}}):
                self.assertEqual(ask(**absent).error_response.error_code, 5)
            self.assertEqual(ask().error_response.error_code, 3)
            requests.put(None)
            self.assertEqual(list(replies), [])

    def test_requests_may_run_ahead_and_add_up_to_any_size(self):
        self.serve(max_body_bytes=20000)
        ask, requests, replies = self.converse(REFLECTIONS[0])
        request = types("ServerReflectionInfo", REFLECTIONS[0])[0]
        for _ in range(10):
            names = [f"{number:099}" for number in range(100)]
            for name in names:
                requests.put(request(file_by_filename=name))
            self.assertEqual([next(replies).original_request.file_by_filename for _ in names],
                             names)
        requests.put(request(file_by_filename="x" * 30000))
        self.assert_fails(lambda: replies, "RESOURCE_EXHAUSTED", "max_body_bytes")

    def test_a_stop_does_not_wait_for_it(self):
        self.serve(stop_timeout_ms=600000, idle_timeout_ms=600000)
        ask, _, replies = self.converse(REFLECTIONS[0])
        ask(list_services="")
        self.daemon.process.terminate()
        self.assert_fails(lambda: replies, "UNAVAILABLE", "stopping")


if __name__ == "__main__":
    unittest.main()
