"""Keep-alive, deadlines, retries and TLS, against servers that misbehave."""
import time
import unittest

from ctl import FolderTest, address_of, ctl, make_certificate, reserve_port
from mock_server import MockServer, error, field, hang_up, reply, then_silence

DEGREE = reply(field(1, 5))
BUSY = error(503, "unavailable", "too busy")


def page(name, token=b""):
    return reply(field(2, 3) + field(3, name) + field(5, token))


class MockTest(FolderTest):
    def ask(self, script, *words, **options):
        """Runs a command, by default a degree, and keeps the requests that it made."""
        if not words or words[0].startswith("-"):
            words = ("degree", "g", "1", *words)
        with MockServer(*script) as server:
            self.requests = server.requests
            return ctl(server.url, *words, **options)


class Connections(MockTest):
    def test_pages_share_one_connection(self):
        done = self.ask([page(b"a", b"t1"), page(b"b", b"t2"), page(b"c")], "successors", "g", "1")
        self.assertEqual(done.stdout, "a\nb\nc\n")
        self.assertEqual(len({request.connection for request in self.requests}), 1)
        self.assertEqual(self.requests[2].body, field(1, b"g") + field(2, b"1") + field(4, b"t2"))

    def test_a_kept_connection_that_closes_is_replaced(self):
        done = self.ask([page(b"a", b"t1"), hang_up, page(b"b")], "successors", "g", "1")
        self.assertEqual(done.stdout, "a\nb\n")

    def test_a_refused_connection_names_the_server(self):
        with reserve_port() as holder:
            message = ctl(address_of(holder), "graphs", "--retries", "1", status=1).stderr
            self.assertIn(f"cannot connect to http://{address_of(holder)}: Connection refused",
                          message)

    def test_loopback_never_goes_through_a_proxy(self):
        with MockServer(BUSY) as proxy:
            self.assertEqual(self.ask([DEGREE], env={"http_proxy": proxy.url}).stdout, "5\n")
            self.assertEqual(proxy.requests, [])

    def test_a_redirect_is_not_followed(self):
        with MockServer(DEGREE) as elsewhere:
            done = self.ask([reply(status=307, headers={"Location": elsewhere.url})], status=1)
            self.assertIn("status 307", done.stderr)
            self.assertEqual(elsewhere.requests, [])


class Deadlines(MockTest):
    def test_a_silent_server_meets_the_deadline(self):
        self.assertIn("deadline_exceeded",
                      self.ask([then_silence()], "--timeout", "0.2", status=1).stderr)

    def test_the_server_is_told_the_time_that_is_left(self):
        self.ask([BUSY, DEGREE], "--timeout", "100")
        first, second = (int(request.headers["Connect-Timeout-Ms"]) for request in self.requests)
        self.assertEqual(first, 100000)
        self.assertLessEqual(second, first - 50)

    def test_zero_is_no_deadline(self):
        self.ask([DEGREE], "--timeout", "0")
        self.assertIsNone(self.requests[0].headers["Connect-Timeout-Ms"])

    def test_no_retry_starts_that_would_end_after_the_deadline(self):
        step = error(503, "unavailable", "too busy", headers={"Retry-After": 60})
        self.assertIn("too busy", self.ask([step], "--timeout", "4.9", status=1).stderr)
        self.assertEqual(len(self.requests), 1)

    def test_a_long_retry_after_is_not_cut_short(self):
        for seconds, timeout in (60, "59"), (7200, "0"):
            step = error(503, "unavailable", headers={"Retry-After": seconds})
            self.ask([step, DEGREE], "--timeout", timeout, status=1)
            self.assertEqual(len(self.requests), 1)


class Retries(MockTest):
    def test_passing_faults_are_retried(self):
        for fault in [BUSY, hang_up, reply(b"<html>", 502, "text/html"),
                      reply(field(1, 9), only=1)]:
            self.assertEqual(self.ask([fault, DEGREE]).stdout, "5\n")
            self.assertEqual(len(self.requests), 2)

    def test_a_gateways_own_json_is_retried_and_quoted(self):
        for status, code in ((503, "ServiceUnavailable"), (503, 14), (503, "internal"),
                             (502, "BAD_GATEWAY"), (504, "timeout"), (429, "Throttled")):
            self.assertEqual(self.ask([error(status, code), DEGREE]).stdout, "5\n")
        done = self.ask([error(503, "Draining", "back soon")], "--retries", "0", status=1)
        self.assertRegex(done.stderr, "unavailable: .*503.*back soon")

    def test_retries_are_counted(self):
        for retries in [0, 2]:
            done = self.ask([BUSY], "--retries", str(retries), status=1)
            self.assertEqual(done.stderr, "hyperfastctl: unavailable: too busy\n")
            self.assertEqual(len(self.requests), retries + 1)

    def test_lasting_errors_are_not_retried(self):
        for status, code in [(404, "not_found"), (429, "resource_exhausted"), (500, "internal"),
                             (504, "deadline_exceeded"), (401, "unauthenticated")]:
            self.assertIn(f": {code}: ", self.ask([error(status, code), DEGREE], status=1).stderr)
            self.assertEqual(len(self.requests), 1)

    def test_retry_after_is_respected(self):
        start = time.monotonic()
        self.ask([error(503, "unavailable", headers={"Retry-After": 1}), DEGREE])
        self.assertGreaterEqual(time.monotonic() - start, 1)

    def test_an_unload_that_may_have_happened_is_not_repeated(self):
        done = reply(b"{}", kind="application/json")
        self.ask([hang_up, done], "unload", "g", status=1)
        self.assertEqual(len(self.requests), 1)
        self.ask([BUSY, done], "unload", "g")
        self.assertEqual(len(self.requests), 2)


class BadReplies(MockTest):
    def assert_refused(self, step, *words):
        done = self.ask([step], *words, status=1)
        self.assertIn("bad_reply", done.stderr)
        return done

    def test_another_kind_of_server(self):
        self.assertEqual(self.assert_refused(reply(b"", kind="text/html")).stdout, "")
        self.assert_refused(reply(b"<html>" * 100000, 404, "text/html"))
        self.assert_refused(reply(b"ok", kind="text/plain"), "health")

    def test_a_malformed_message(self):
        self.assert_refused(reply(b"\x0a\x7f"))

    def test_counts_that_disagree(self):
        two_nodes_one_degree = field(1, b"a") + field(1, b"b") + field(4, b"\1")
        self.assert_refused(reply(field(1, two_nodes_one_degree)), "neighborhood", "g", "1")
        self.assert_refused(reply(field(7, field(1, b"a"))), "neighborhood", "g", "1", "--arcs")
        self.assert_refused(reply(field(1, b"")), "lists", "g", "1", "2")

    def test_columns_and_rankings_that_disagree(self):
        labels = field(2, b"label") + field(5, b"x")
        for column in [b"", field(2, b"time") + field(5, b"x"), labels + field(5, b"y"),
                       labels + field(6, b"\1"), labels + field(7, 19)]:
            self.assert_refused(reply(field(3, b"a") + field(7, column)), "successors", "g", "1")
        self.assert_refused(reply(field(8, labels)), "neighborhood", "g", "1")
        self.assert_refused(reply(field(1, b"a")), "related", "g", "1")
        self.assert_refused(reply(field(5, 3)), "related", "g", "1")
        self.assert_refused(reply(field(1, b"a")), "top", "g")
        self.assert_refused(reply(field(1, b"\1")), "degrees", "g")

    def test_pages_that_never_end(self):
        self.assert_refused(page(b"a", b"same"), "successors", "g", "1")

    def test_fields_of_a_later_release_are_ignored(self):
        self.assertEqual(self.ask([reply(field(1, 5) + field(15, b"new"))]).stdout, "5\n")

    def test_an_error_is_never_taken_for_success(self):
        self.assertIn("unknown", self.ask([error(500, "ok")], status=1).stderr)

    def test_control_characters_do_not_reach_the_terminal(self):
        done = self.ask([error(404, "not_found", "a\x1b[2J\nb")], status=1)
        self.assertEqual(done.stderr, "hyperfastctl: not_found: a?[2J?b\n")
        named = page(b'a\x1b\n"\\')
        self.assertEqual(self.ask([named], "successors", "g", "1").stdout, 'a\\x1b\\x0a"\\\n')
        self.assertIn(r'["a\u001b\u000a\"\\"]',
                      self.ask([named], "successors", "g", "1", "--json").stdout)

    def test_a_long_message_is_cut_between_characters(self):
        self.assertRegex(self.ask([error(404, "not_found", "é" * 1000)], status=1).stderr, "é\n$")


class Tls(FolderTest):
    def serve_as(self, address):
        certificate, key = make_certificate(self.folder, address)
        return self.enterContext(MockServer(DEGREE, certificate=certificate, key=key)), certificate

    def test_a_server_is_trusted_only_with_its_ca_file(self):
        server, certificate = self.serve_as("127.0.0.1")
        self.assertIn("tls: cannot trust", ctl(server.url, "degree", "g", "1", status=1).stderr)
        self.assertEqual(server.requests, [])
        self.assertEqual(ctl(server.url, "--ca-file", certificate, "degree", "g", "1").stdout,
                         "5\n")

    def test_the_certificate_must_name_the_server(self):
        server, certificate = self.serve_as("127.0.0.2")
        done = ctl(server.url, "--ca-file", certificate, "degree", "g", "1", status=1)
        self.assertIn("tls: cannot trust", done.stderr)

    def test_bad_ca_files(self):
        server, _ = self.serve_as("127.0.0.1")
        path = self.folder / "ca"
        self.assertIn("cannot read", ctl(server.url, "--ca-file", path, "graphs", status=1).stderr)
        path.write_text("no certificate")
        self.assertIn("no PEM", ctl(server.url, "--ca-file", path, "graphs", status=1).stderr)

    def test_the_wrong_scheme_gets_a_hint(self):
        server, _ = self.serve_as("127.0.0.1")
        done = ctl(server.url.replace("https", "http"), "graphs", "--retries", "0", status=1)
        self.assertIn("https://", done.stderr)


if __name__ == "__main__":
    unittest.main()
