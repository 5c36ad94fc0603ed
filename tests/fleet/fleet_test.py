"""Three followers of nginx behind HAProxy, which finds them by one name as it does under Compose.

Under load they go through ten updates, a killed replica, an outage of the store and a rollback.
"""
import itertools
import json
import random
import unittest

from ctl import FolderTest, compress, ctl, random_arcs, run, successors
from daemon import Daemon
from following import Follower
from hftest import HYPERFAST, SOURCE
from proxy import haproxy, name_server
from readers import Readers, read_pages
from stores import Nginx, keep_port

HOSTS = ["127.0.0.11", "127.0.0.12", "127.0.0.13", "127.0.0.14"]
PACKAGED = json.loads((SOURCE / "deploy" / "systemd" / "hyperfastd.json").read_text())
UPDATES, TOKEN = 10, "admin-token"
BATCHES = 'requests_total{method="Lists",code="ok"'


def change(arcs, number):
    """Arcs to add and to remove. Each change has a new node, and alters the pages of node 0."""
    chance, nodes = random.Random(number), sorted({source for source, _ in arcs})
    newcomer = 7 * chance.randrange(len(nodes)) + 4
    added = {(0, newcomer), *((chance.choice(nodes), chance.choice(nodes)) for _ in range(60))}
    removed = {(0, int(chance.choice(successors(arcs, 0)))), *chance.sample(sorted(arcs), 60)}
    return added, removed


class Fleet(FolderTest):
    def setUp(self):
        super().setUp()
        self.store = self.enterContext(Nginx(self.folder / "store"))
        self.graphs = self.make_versions()
        self.store.publish(self.files_of[0].read_bytes())
        self.port = 0
        for host in HOSTS:
            self.port = self.enterContext(keep_port(host, self.port)).getsockname()[1]
        self.replicas, self.folders = {}, (self.folder / f"replica{n}" for n in itertools.count())
        for host in HOSTS[:3]:
            self.start(host).await_content(self.files_of[0].read_bytes())
        self.names = self.enterContext(name_server(*HOSTS[:3]))
        self.address = self.enterContext(haproxy(
            self.folder / "proxy.log", HYPERFAST_REPLICAS=f"replica:{self.port}",
            HYPERFAST_DNS=self.names.address))
        ctl(self.address, "ready", "--retries", 20)

    def make_versions(self):
        """Returns each version's arcs, which are worked out here and not read from its file."""
        arcs = [random_arcs(seed=13, nodes=120, arcs=1200)]
        self.files_of = [self.folder / f"{number}.hfg" for number in range(UPDATES + 1)]
        compress(self.files_of[0], arcs[0])
        for number, (old, new) in enumerate(itertools.pairwise(self.files_of)):
            added, removed = change(arcs[-1], number)
            for name, part in ("added.tsv", added), ("removed.tsv", removed):
                (self.folder / name).write_text("".join("%d\t%d\n" % arc for arc in sorted(part)))
            run([HYPERFAST, "update", old, "--add", "added.tsv", "--remove", "removed.tsv",
                 "-o", new], cwd=self.folder)
            arcs.append(arcs[-1] - removed | added)
        with Daemon(self.files_of) as daemon:
            self.versions = [daemon.get(f"/v1/graphs/{path.stem}").json()["version"]
                             for path in self.files_of]
        return dict(zip(self.versions, arcs))

    def start(self, host, folder=None):
        settings = {**PACKAGED, "listen": f"{host}:{self.port}", "threads": 1}
        self.replicas[host] = self.enterContext(Follower(
            folder or next(self.folders), f"{self.store.url}/web.hfg", settings, admin_token=TOKEN))
        return self.replicas[host]

    def kill(self, host):
        replica = self.replicas.pop(host)
        replica.kill()
        return replica.folder

    def await_traffic(self):
        """Only the readers ask for batches, so these came through the proxy."""
        for replica in self.replicas.values():
            self.readers.wait_until(lambda: replica.metric(BATCHES), f"reads at {replica.host}")

    def settle(self, number):
        """Waits until every replica serves a version, and then takes a page from each in turn."""
        for replica in self.replicas.values():
            replica.await_content(self.files_of[number].read_bytes())
        turns = itertools.cycle(self.replicas.values())
        pages = read_pages(lambda path: next(turns).get(path), 0)
        self.assertGreater(len(pages), len(self.replicas))
        self.readers.check(pages, 0, {self.versions[number]})
        self.readers.expect(self.versions[number])

    def publish(self, *numbers):
        for number in numbers:
            self.readers.allow(self.versions[number])
            self.store.publish(self.files_of[number].read_bytes())
            self.settle(number)

    def lose_a_replica_during_an_update(self, number):
        self.readers.allow(self.versions[number])
        self.store.publish(self.files_of[number].read_bytes())
        self.kill(HOSTS[0])
        self.settle(number)

    def replace_the_lost_replica(self):
        """As a container does: with an empty folder and another address."""
        self.start(HOSTS[3])
        self.names.addresses = HOSTS[1:]
        self.await_traffic()

    def lose_the_store(self, number):
        """Meanwhile one replica restarts from its own copy, and a new one can get none."""
        self.store.kill()
        for replica in self.replicas.values():
            replica.await_failure()
        self.start(HOSTS[1], self.kill(HOSTS[1]))
        self.await_traffic()
        newcomer = self.start(HOSTS[0])
        self.names.addresses = HOSTS
        self.readers.wait_until(lambda: newcomer.metric('requests_total{method="Ready"'), "a probe")
        self.assertFalse(newcomer.is_ready())
        self.readers.expect(self.versions[number])
        self.store.start()
        self.await_traffic()
        self.kill(HOSTS[0])
        self.names.addresses = HOSTS[1:]

    def roll_back_each_replica(self, number):
        """It must hold, through a restart too, though the store still has the later file."""
        self.readers.allow(self.versions[number])
        for replica in self.replicas.values():
            ctl(replica.url, "--token-file", replica.settings["admin_token_file"],
                "rollback", "web")
        self.settle(number)
        self.start(HOSTS[2], self.kill(HOSTS[2]))
        self.await_traffic()
        for replica in self.replicas.values():
            replica.await_check()
        self.settle(number)

    def test_no_answer_fails_or_is_wrong(self):
        with Readers(self.address, self.graphs, self.versions[0]) as self.readers:
            self.await_traffic()
            self.settle(0)
            self.publish(1, 2, 3)
            self.lose_a_replica_during_an_update(4)
            self.publish(5)
            self.replace_the_lost_replica()
            self.publish(6, 7)
            self.lose_the_store(7)
            self.publish(8, 9, 10)
            self.roll_back_each_replica(9)
            # The rollback of a fleet, which needs no history: an earlier file is published again.
            self.publish(2)
        self.assertEqual(self.readers.versions_seen, set(self.versions))
        self.assertEqual(len(set(self.versions)), UPDATES + 1)


if __name__ == "__main__":
    unittest.main()
