"""Load through a proxy, in which every answer is checked against the version that it names."""
import http.client
import json
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from ctl import successors
from daemon import PATIENCE, Reply, wait_until

THREADS, ROUNDS_A_PHASE, READS_A_ROUND, PAGE = 4, 12, 5, 12


def version_of(reply):
    return reply.headers["ETag"].strip('"').partition("-")[0]


def read_pages(get, node):
    """The replies to a paged read, up to the last page or the first error."""
    replies, token = [], ""
    while True:
        replies.append(get(f"/v1/graphs/web/successors?node={node}&limit={PAGE}"
                           f"&page_token={token}"))
        if not (token := replies[-1].json().get("nextPageToken")):
            return replies


class Readers:
    """Time is cut into phases, each with the versions that the fleet may serve during it.

    `graphs` maps each version to its arcs. The threads use http.client, which never retries.
    """

    def __init__(self, address, graphs, version):
        self._address, self._phases = address, [{version}]
        self._nodes = sorted(set.intersection(*({source for source, _ in arcs}
                                                for arcs in graphs.values())))
        self._lists = {name: {node: successors(arcs, node) for node in self._nodes}
                       for name, arcs in graphs.items()}
        self._rounds, self._enough = [], threading.Event()
        self.versions_seen = set()

    def __enter__(self):
        self._pool = ThreadPoolExecutor(THREADS)
        self._threads = [self._pool.submit(self._read, seed) for seed in range(THREADS)]
        return self

    def __exit__(self, *exception):
        self._enough.set()
        self._pool.shutdown()
        for thread in self._threads:
            thread.result()

    def allow(self, version):
        """Call it before a change, from which on either version may answer."""
        self._phases.append(self._phases[-1] | {version})

    def expect(self, version):
        """From now on only this version may answer. Returns when it has, many times."""
        self._phases.append({version})
        phase = len(self._phases) - 1
        self.wait_until(lambda: self._rounds.count(phase) >= ROUNDS_A_PHASE, "reads")

    def wait_until(self, condition, what):
        def holds():
            for thread in self._threads:
                if thread.done():
                    thread.result()
            return condition()
        wait_until(holds, what)

    def check(self, replies, node, allowed):
        """Checks the pages of one list."""
        *pages, last = replies
        if last.status == 200:
            pages.append(last)
        else:
            # A token is refused by a replica of another version, so only while two are served.
            assert pages and len(allowed) > 1, (last.status, last.body)
            assert last.json()["code"] == "failed_precondition", last.body
        versions = {version_of(page) for page in pages}
        assert len(versions) == 1 and versions <= allowed, (versions, allowed)
        whole = self._lists[version_of(pages[0])][node]
        nodes = [found for page in pages for found in page.json()["nodes"]]
        assert nodes == (whole if last.status == 200 else whole[:PAGE * len(pages)]), nodes
        self.versions_seen |= versions

    def _allowed_since(self, phase):
        return set().union(*self._phases[phase:])

    def _read(self, seed):
        chance = random.Random(seed)
        with closing(http.client.HTTPConnection(self._address, timeout=PATIENCE)) as connection:
            def ask(path, body=None):
                connection.request("POST" if body else "GET", path, body,
                                   {"Content-Type": "application/json"} if body else {})
                return Reply(connection.getresponse())
            while not self._enough.is_set():
                self._round(ask, chance.sample(self._nodes, READS_A_ROUND))

    def _round(self, ask, nodes):
        phase = len(self._phases) - 1
        # Node 0 has many pages.
        for node in 0, *nodes:
            self.check(read_pages(ask, node), node, self._allowed_since(phase))
        # A batch names no version, but all its lists must be of one.
        batch = ask("/hyperfast.v1.GraphService/Lists",
                    json.dumps({"graph": "web", "nodes": [str(node) for node in nodes]}))
        assert batch.status == 200, batch.body
        assert ([entry["nodes"] for entry in batch.json()["lists"]]
                in [[self._lists[version][node] for node in nodes]
                    for version in self._allowed_since(phase)]), batch.body
        self._rounds.append(phase)
