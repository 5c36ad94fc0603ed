"""deploy/haproxy/haproxy.cfg, unchanged, over two daemons."""
import http.client
import json
import re
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from ctl import FolderTest, compress, ctl, random_arcs, successors
from daemon import Daemon, wait_until
from proxy import haproxy, name_server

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


class Replicas(ProxyTest):
    def setUp(self):
        super().setUp()
        self.replicas = [self.enterContext(Daemon([self.graph])) for _ in range(2)]
        self.start_proxy(*(f"127.0.0.1:{replica.port}" for replica in self.replicas))
        self.reads, self.enough = [], threading.Event()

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

    def await_reads(self, readers):
        goal = len(self.reads) + READS_EACH_SIDE
        wait_until(lambda: len(self.reads) >= goal or any(reader.done() for reader in readers))

    def reads_served_by(self, replica):
        counts = re.findall(r"(?im)^\w+_count{[^}]*successors[^}]*} (\d+)",
                            ctl(replica.url, "metrics").stdout)
        return sum(map(int, counts))

    def test_no_read_fails_when_a_replica_is_killed(self):
        with ThreadPoolExecutor(READERS) as pool:
            readers = [pool.submit(self.read_until_enough) for _ in range(READERS)]
            try:
                self.await_reads(readers)
                served = [self.reads_served_by(replica) for replica in self.replicas]
                self.replicas[0].kill()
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

    def test_with_no_replica_the_error_is_connects(self):
        for replica in self.replicas:
            replica.kill()
        self.assertIn("unavailable: no replica",
                      ctl(self.address, "graphs", "--retries", 0, status=1).stderr)


if __name__ == "__main__":
    unittest.main()
