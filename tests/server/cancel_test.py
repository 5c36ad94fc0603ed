"""A query stops when its client no longer waits. CI also runs this under ThreadSanitizer."""
import random
import socket
import ssl
import unittest

from daemon import wait_until
from rpc import outcome
from serving import QUICK, DaemonTest, compress, metrics, read_reply, route

# Each step round this ring decodes a long stretch of an archive, so the whole takes many minutes.
ENDLESS = {"graph": "g", "nodes": ["0"], "depth": 10**6, "max_nodes": 10**6, "counts_only": True}
TARGET = route("g", "neighborhood", node=0, depth=10**6, max_nodes=10**6, counts_only="true")


class Cancel(DaemonTest):
    @classmethod
    def setUpClass(cls):
        ring = random.Random(1).sample(range(100000), 100000)
        cls.file = compress(zip(ring, ring[1:] + ring[:1]), *QUICK, "--archive")

    def serve(self, **settings):
        self.put("g", self.file)
        super().serve(workers=1, max_time_ms=10**7, max_arcs=10**15, queue_timeout_ms=10**7,
                      **settings)

    def await_jobs(self, count):
        def settled():
            now = metrics(self.daemon)
            return (now['jobs{lane="medium"}'], now['jobs{lane="long"}']) == (0, count)
        wait_until(settled, f"{count} jobs")

    def assert_counted(self, code, count):
        name = f'requests_total{{method="Neighborhood",code="{code}"}}'
        self.assertEqual(metrics(self.daemon)[name], count)

    def test_by_a_reset_whether_it_runs_or_waits(self):
        self.serve()
        channel, calls = self.channel(), []
        for count in 1, 2:
            calls.append(channel.start("Neighborhood", **ENDLESS))
            self.await_jobs(count)
        self.assertEqual(channel.call("GetGraph", graph="g").nodes, 100000)
        for count in 1, 0:
            calls.pop().cancel()
            self.await_jobs(count)
        self.assert_counted("canceled", 2)

    def test_by_a_close_in_either_protocol(self):
        self.serve()
        links = [self.dial_get(TARGET), self.dial_http2()]
        links[1].call("Neighborhood", **ENDLESS)
        self.await_jobs(2)
        for link in links:
            link.close()
        self.await_jobs(0)
        self.assert_counted("canceled", 2)

    def test_by_a_close_under_tls(self):
        settings = self.make_certificate()
        self.serve(**settings)
        trust = ssl.create_default_context(cafile=settings["tls_certificate_file"])
        with trust.wrap_socket(self.dial(), server_hostname="127.0.0.1") as link:
            link.sendall(f"GET {TARGET} HTTP/1.1\r\n\r\n".encode())
            self.await_jobs(1)
        self.await_jobs(0)

    def test_but_not_by_a_client_that_has_only_finished_sending(self):
        self.serve()
        link = self.dial_get(TARGET + "&max_time_ms=500")
        link.shutdown(socket.SHUT_WR)
        self.assertEqual(read_reply(link).json()["truncatedBy"], "time")

    def test_by_a_deadline_whether_it_runs_or_waits(self):
        self.serve()
        channel, link = self.channel(), self.dial_http2()
        self.assertEqual(outcome(lambda: channel.call("Neighborhood", timeout=0.5, **ENDLESS))[0],
                         "DEADLINE_EXCEEDED")
        self.await_jobs(0)
        for jobs in 0, 1:  # this client keeps no time of its own
            for timeout in "600m", "1n":
                reply = link.result(link.call("Neighborhood", {"grpc-timeout": timeout}, **ENDLESS))
                self.assertEqual(reply.headers["grpc-status"], "4")
            self.await_jobs(jobs)
            link.call("Neighborhood", {"grpc-timeout": "99999999H"}, **ENDLESS)
            self.await_jobs(jobs + 1)
        for timeout in "5", "S", "123456789m", "1s":
            reply = link.result(link.call("GetGraph", {"grpc-timeout": timeout}, graph="g"))
            self.assertEqual(reply.headers["grpc-status"], "3")


if __name__ == "__main__":
    unittest.main()
