"""deploy/haproxy/haproxy.cfg, unchanged, over two daemons."""
import http.client
import json
import queue
import re
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import grpc

from ctl import FolderTest, compress, ctl, random_arcs, successors
from daemon import Daemon, wait_until
from frames import Link
from proxy import haproxy, name_server
from rpc import HEALTH, REFLECTIONS, Channel, outcome, types

ARCS = random_arcs(seed=4, nodes=50, arcs=400)
LISTS = {node: successors(ARCS, node) for node, _ in ARCS}
READERS, READS_EACH_SIDE, MOST_READS = 6, 600, 100000


class ProxyTest(FolderTest):
    def setUp(self):
        super().setUp()
        self.graph = compress(self.folder / "web.hfg", ARCS)

    def start_proxy(self, first, second, **variables):
        self.address = self.enterContext(haproxy(self.folder / "log", HYPERFAST_REPLICA_1=first,
                                                 HYPERFAST_REPLICA_2=second, **variables))


class Names(ProxyTest):
    def test_a_replica_is_followed_to_its_new_address(self):
        names = self.enterContext(name_server("127.0.0.1"))
        with Daemon([self.graph]) as first:
            self.start_proxy(*[f"localhost:{first.port}"] * 2, HYPERFAST_DNS=names.address)
            ctl(self.address, "ready")
        with Daemon([self.graph], {"listen": f"127.0.0.2:{first.port}"}):
            names.addresses = ["127.0.0.2"]
            self.assertEqual(ctl(self.address, "successors", "web", 0, "--retries", 20)
                             .stdout.split(), LISTS[0])


class Streams(ProxyTest):
    def test_a_stream_that_is_not_read_holds_up_no_call(self):
        names = [f"{node:0200}" for node in range(100)]
        graph = compress(self.folder / "large.hfg", {(u, v) for u in names for v in names})
        replica = self.enterContext(Daemon([graph]))
        self.start_proxy(*[f"127.0.0.1:{replica.port}"] * 2)
        slow, other = (self.enterContext(closing(Link(int(self.address.split(":")[1]))))
                       for _ in range(2))
        for _ in range(4):
            slow.stalled.add(number := slow.call("StreamArcs", graph="large", limit=100))
            slow.wait(lambda: len(slow.responses[number].body) == 65535)
        for link in [slow, other] * 200:
            self.assertEqual(link.result(link.call("ListGraphs")).headers["grpc-status"], "0")
        self.assertEqual(other.result(other.call("StreamArcs", graph="large"))
                         .headers["grpc-status"], "0")


class Replicas(ProxyTest):
    def setUp(self):
        super().setUp()
        self.replicas = [self.enterContext(Daemon([self.graph])) for _ in range(2)]
        self.start_proxy(*(f"127.0.0.1:{replica.port}" for replica in self.replicas))
        self.reads, self.failures, self.enough = [], [], threading.Event()
        self.channel = self.enterContext(closing(Channel(self.address)))

    def read_until_enough(self):
        """http.client never retries, so whatever the proxy lets through is seen here."""
        nodes = list(LISTS)
        with closing(http.client.HTTPConnection(self.address, timeout=120)) as connection:
            for turn in range(MOST_READS):
                node = nodes[turn % len(nodes)]
                if turn % 3:
                    connection.request("GET", f"/v1/graphs/web/successors?node={node}")
                else:
                    connection.request("POST", "/hyperfast.v1.GraphService/Successors",
                                       json.dumps({"graph": "web", "node": str(node)}),
                                       {"Content-Type": "application/json"})
                response = connection.getresponse()
                body = response.read()
                self.assertEqual(response.status, 200, body)
                self.assertEqual(json.loads(body)["nodes"], LISTS[node])
                self.reads.append(node)
                if self.enough.is_set():
                    return

    def call_until_enough(self):
        """The same by gRPC, with all readers on one connection."""
        while not self.enough.is_set():
            for node, expected in LISTS.items():
                try:
                    reply = self.channel.call("Successors", graph="web", node=str(node))
                except grpc.RpcError as error:
                    self.failures.append(error)
                    continue
                self.assertEqual(list(map(str, reply.integer_nodes)), expected)
                self.reads.append(node)

    def await_reads(self, readers):
        goal = len(self.reads) + READS_EACH_SIDE
        wait_until(lambda: len(self.reads) >= goal or any(reader.done() for reader in readers))

    def reads_served_by(self, replica):
        counts = re.findall(r"(?im)^\w+_count{[^}]*successors[^}]*} (\d+)",
                            ctl(replica.url, "metrics").stdout)
        return sum(map(int, counts))

    def test_no_read_fails_when_a_replica_is_killed(self):
        self.read_through(self.read_until_enough, self.replicas[0].kill)

    def test_only_grpc_replies_on_their_way_are_lost_when_a_replica_is_killed(self):
        self.read_through(self.call_until_enough, self.replicas[0].kill)
        self.assertLessEqual(len(self.failures), READERS)

    def test_no_grpc_call_fails_when_a_replica_stops(self):
        self.read_through(self.call_until_enough, self.replicas[0].stop)
        self.assertEqual(self.failures, [])

    def test_grpc_streams_errors_health_and_reflection(self):
        pages = self.channel.call("StreamArcs", graph="web", limit=30)
        self.assertEqual([arc for page in pages for arc
                          in zip(page.integer_sources, page.integer_targets)], sorted(ARCS))
        self.assertEqual(outcome(lambda: self.channel.call("GetGraph", graph="x"))[0], "NOT_FOUND")
        self.assertEqual(self.channel.call("Check", HEALTH).status, 1)
        requests = queue.Queue()
        reflect = self.channel.method("ServerReflectionInfo", REFLECTIONS[0])
        replies = reflect(iter(requests.get, None))
        for _ in range(2):
            requests.put(types("ServerReflectionInfo", REFLECTIONS[0])[0](list_services=""))
            self.assertEqual(len(next(replies).list_services_response.service), 3)
        requests.put(None)
        self.assertEqual(list(replies), [])

    def test_a_cancelled_call_is_cancelled_on_its_replica(self):
        watch = self.channel.call("Watch", HEALTH)
        next(watch)
        watch.cancel()
        wait_until(lambda: any(b'"Watch",code="canceled"' in replica.get("/metrics").body
                               for replica in self.replicas), "the cancellation")

    def read_through(self, read, mishap):
        with ThreadPoolExecutor(READERS) as pool:
            readers = [pool.submit(read) for _ in range(READERS)]
            try:
                self.await_reads(readers)
                served = [self.reads_served_by(replica) for replica in self.replicas]
                mishap()
                self.await_reads(readers)
            finally:
                self.enough.set()
        for reader in readers:
            reader.result()
        self.assertGreater(min(served), 0)
        self.assertGreaterEqual(len(self.reads), 2 * READS_EACH_SIDE)

    def test_pages_and_pulls_work_across_replicas_and_changes_are_refused(self):
        done = ctl(self.address, "successors", "web", 0, "--page-size", 5)
        self.assertEqual(done.stdout.split(), LISTS[0])
        self.assertEqual(ctl(self.address, "pull", "web", "-o", "-", text=False).stdout,
                         self.graph.read_bytes())
        for words in [["unload", "web"], ["load", "web", self.graph]]:
            self.assertIn("on each replica", ctl(self.address, *words, status=1).stderr)

    def test_a_rollback_is_refused_however_it_is_spelled(self):
        for path in ["/v1/graphs/web/rollback?version=1", "/v1/graphs/web/%72ollback"]:
            with closing(http.client.HTTPConnection(self.address, timeout=120)) as connection:
                connection.request("POST", path)
                self.assertIn(b"this proxy only reads", connection.getresponse().read(), path)

    def test_with_no_replica_the_error_is_in_the_clients_form(self):
        for replica in self.replicas:
            replica.kill()
        self.assertIn("unavailable: no replica",
                      ctl(self.address, "graphs", "--retries", 0, status=1).stderr)
        self.assertEqual(outcome(lambda: self.channel.call("ListGraphs")),
                         ("UNAVAILABLE", "no replica is ready; try again"))


if __name__ == "__main__":
    unittest.main()
