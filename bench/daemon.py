#!/usr/bin/python3
"""Measures hyperfastd beside nginx and Redis on one graph, and prints a Markdown table.

Each server has one core and its client another. Nodes are drawn uniformly. The servers take turns,
and each one's best round counts. A client can hold a fast server back, so rates are also given per
second of the server's own CPU time. The graph needs integer ids. Needs nginx, redis-server,
redis-benchmark, wrk and h2load.
"""
import argparse
import http.client
import json
import os
import random
import re
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

HERE = Path(__file__).resolve().parent
BATCH = 100
CONNECTIONS = 32
CHANNELS = 4  # of HTTP/2, each with as many streams as HTTP/1.1 has connections
PAIRS = 200
SAMPLE = 200_000  # nodes drawn for each kind of request
MOST = 2**32 - 1  # a limit that the daemon lowers to its own
PROTO = "application/proto"
JSON = "application/json"
FORMATS = {"protobuf": PROTO, "JSON": JSON}

NGINX_SETTINGS = """daemon off; master_process off; pid nginx.pid; error_log stderr; events {{}}
http {{
    access_log off; server_tokens off; keepalive_requests 1000000000; keepalive_time 1d;
    default_type {media};
    client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t;
    uwsgi_temp_path t; scgi_temp_path t;
    server {{ listen 127.0.0.1:{port}; return 200 "{reply}"; }}
}}"""


@dataclass
class Server:
    pid: int
    port: int

    def cpu_seconds(self) -> float:
        """Of all its threads, in the kernel too."""
        threads = Path(f"/proc/{self.pid}/task").glob("*/schedstat")
        return sum(int(path.read_text().split()[0]) for path in threads) / 1e9

    def lists_served(self) -> int:
        """By the daemon's own count, as a gRPC call that fails also has status 200."""
        with closing(http.client.HTTPConnection("127.0.0.1", self.port)) as link:
            found = re.search(rb'"Successors",code="ok"} (\d+)', fetch(link, "/metrics"))
        return int(found[1]) if found else 0

    def resident_mb(self) -> float:
        pages = int(Path(f"/proc/{self.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


@dataclass
class Result:
    rate: float  # lists a second
    busy: float  # the share of its core that the server used
    p99_ms: float = 0

    @property
    def cpu_rate(self) -> float:
        return self.rate / self.busy


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def varint(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def single_request(node: int, media: str) -> bytes:
    return (f"GET /v1/graphs/g/successors?node={node} HTTP/1.1\r\n"
            f"Host: localhost\r\nAccept: {media}\r\n\r\n").encode()


def batch_request(nodes: Iterable[int], media: str) -> bytes:
    if media == JSON:
        body = json.dumps({"graph": "g", "nodes": list(map(str, nodes))}).encode()
    else:
        packed = b"".join(map(varint, nodes))
        body = b"\x0a\x01g\x1a" + varint(len(packed)) + packed  # graph and integer_nodes
    return (f"POST /hyperfast.v1.GraphService/Lists HTTP/1.1\r\nHost: localhost\r\n"
            f"Content-Type: {media}\r\nContent-Length: {len(body)}\r\n\r\n").encode() + body


def redis_commands(lists: dict[int, list[bytes]]) -> Iterator[bytes]:
    """A set for each node, under the key that redis-benchmark draws for the node's rank."""
    for rank, successors in enumerate(lists.values()):
        if successors:
            words = [b"SADD", b"%012d" % rank, *successors]
            yield b"*%d\r\n" % len(words) + b"".join(b"$%d\r\n%s\r\n" % (len(w), w) for w in words)


class Bench:
    def __init__(self, folder: Path, build: Path, seconds: int) -> None:
        self.folder, self.build, self.seconds = folder, build, seconds
        cores = sorted(os.sched_getaffinity(0))
        if len(cores) < 2:
            sys.exit("the benchmark needs two cores")
        self.server_core, self.client_core = cores[0], cores[-1]

    def prepare(self, graph: Path, model: str | None) -> dict[int, list[bytes]]:
        """Writes g.hfg, and returns its lists."""
        tool, file = self.build / "codec/tool/hyperfast", self.folder / "g.hfg"
        if graph.suffix == ".hfg" and not model:
            shutil.copy(graph, file)
        else:
            subprocess.run([tool, "convert" if graph.suffix == ".hfg" else "compress", graph,
                            "-o", file, *(["--model", model] if model else [])], check=True)
        lists: dict[int, list[bytes]] = defaultdict(list)
        for line in subprocess.check_output([tool, "decompress", file]).splitlines():
            ends = line.split()
            if len(ends) == 2 and not line.startswith(b"#"):
                if not (ends[0] + ends[1]).isdigit():
                    sys.exit("the benchmark needs a graph with integer ids")
                lists[int(ends[0])].append(ends[1])
                lists.setdefault(int(ends[1]), [])
        return lists

    @contextmanager
    def serve(self, port: int, *words: object) -> Iterator[Server]:
        command = ["taskset", "-c", str(self.server_core), *map(str, words)]
        log = self.folder / f"{port}.log"
        with log.open("wb") as out, subprocess.Popen(command, cwd=self.folder, stdout=out,
                                                     stderr=out) as child:
            try:
                while child.poll() is None:
                    with socket.socket() as probe:
                        if probe.connect_ex(("127.0.0.1", port)) == 0:
                            break
                    time.sleep(0.02)
                else:
                    sys.exit(f"{words[0]} did not start:\n{log.read_text()}")
                yield Server(child.pid, port)
            finally:
                child.terminate()

    def hyperfastd(self, stack: ExitStack, build: Path) -> Server:
        port = free_port()
        server = stack.enter_context(self.serve(
            port, build / "server/hyperfastd", "--listen", f"127.0.0.1:{port}", "g.hfg"))
        with closing(http.client.HTTPConnection("127.0.0.1", port)) as link:
            while not fetch(link, "/readyz"):
                time.sleep(0.1)
        return server

    def nginx(self, stack: ExitStack, media: str, reply_bytes: int) -> Server:
        port, settings = free_port(), self.folder / "nginx.conf"
        settings.write_text(NGINX_SETTINGS.format(port=port, media=media, reply="x" * reply_bytes))
        return stack.enter_context(
            self.serve(port, "nginx", "-e", "stderr", "-p", self.folder, "-c", settings))

    def redis(self, stack: ExitStack, lists: dict[int, list[bytes]]) -> Server:
        port = free_port()
        server = stack.enter_context(
            self.serve(port, "redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""))
        subprocess.run(["redis-cli", "-p", str(port), "--pipe"], check=True,
                       input=b"".join(redis_commands(lists)), stdout=subprocess.DEVNULL)
        return server

    def wrk(self, server: Server, requests: Sequence[bytes], lists_each: int = 1,
            connections: int = CONNECTIONS) -> Result:
        path = self.folder / "requests"
        path.write_bytes(b"".join(b"%d\n%s" % (len(request), request) for request in requests))
        before = server.cpu_seconds()
        output = subprocess.check_output(
            ["wrk", "-t1", f"-c{connections}", f"-d{self.seconds}", "-s", str(HERE / "daemon.lua"),
             f"http://127.0.0.1:{server.port}", "--", str(path)])
        found = json.loads(output.splitlines()[-1])
        if found["errors"]:
            sys.exit(f"{found['errors']} requests failed")
        return Result(lists_each * found["requests"] / found["seconds"],
                      (server.cpu_seconds() - before) / found["seconds"], found["p99_ms"])

    def h2load(self, server: Server, node: int, grpc: bool, connections: int,
               streams: int = 1, milliseconds: int = 0) -> Result:
        """It sends one body only, so both protocols ask for one node again and again."""
        url = f"http://127.0.0.1:{server.port}"
        words = ["--h1", "-H", f"accept: {PROTO}", f"{url}/v1/graphs/g/successors?node={node}"]
        if grpc:
            message = b"\x0a\x01g\x12" + varint(len(str(node))) + b"%d" % node  # graph and node
            (self.folder / "call").write_bytes(len(message).to_bytes(5, "big") + message)
            words = ["-H", "content-type: application/grpc", "-H", "te: trailers", "-d",
                     str(self.folder / "call"), f"{url}/hyperfast.v1.GraphService/Successors"]
        milliseconds = milliseconds or 1000 * self.seconds
        lists, cpu = server.lists_served(), server.cpu_seconds()
        subprocess.run(["h2load", f"-c{connections}", f"-m{streams}", f"-D{milliseconds}ms",
                        *words], check=True, stdout=subprocess.DEVNULL)
        return Result(1000 * (server.lists_served() - lists) / milliseconds,
                      1000 * (server.cpu_seconds() - cpu) / milliseconds)

    def smembers(self, server: Server, nodes: int) -> Result:
        """redis-benchmark takes a count and not a time, so a short run sizes the real one."""
        def run(count: int) -> Result:
            before = server.cpu_seconds()
            output = subprocess.check_output(
                f"redis-benchmark -p {server.port} -c {CONNECTIONS} -P {BATCH} -n {count} "
                f"-r {nodes} --csv SMEMBERS __rand_int__".split(), text=True)
            rate = float(output.splitlines()[-1].split(",")[1].strip('"'))
            return Result(rate, (server.cpu_seconds() - before) * rate / count)
        return run(int(run(SAMPLE).rate * self.seconds))


def fetch(link: http.client.HTTPConnection, target: str, media: str = PROTO) -> bytes:
    """The body, or nothing for an error."""
    link.request("GET", target, headers={"Accept": media})
    response = link.getresponse()
    body = response.read()
    return body if response.status == 200 else b""


@contextmanager
def traversals(server: Server, seeds: Sequence[int]) -> Iterator[list[bytes]]:
    """Runs the largest allowed neighborhoods back to back, and lists each reply's first byte."""
    done = threading.Event()
    replies: list[bytes] = []

    def run() -> None:
        with closing(http.client.HTTPConnection("127.0.0.1", server.port)) as link:
            while not done.is_set():
                query = f"node={seeds[len(replies) % len(seeds)]}&depth={MOST}&max_nodes={MOST}"
                replies.append(fetch(link, f"/v1/graphs/g/neighborhood?{query}")[:1])

    client = threading.Thread(target=run)
    client.start()
    try:
        yield replies
    finally:
        done.set()
        client.join()
    if not replies or not all(replies):
        sys.exit("a traversal failed")


def race(rounds: int, *runs: Callable[[], Result]) -> list[list[Result]]:
    """The results of each run. They take turns, so that a slow spell of the machine hits all."""
    return [list(results) for results in zip(*([run() for run in runs] for _ in range(rounds)))]


def rate_row(title: str, ours: list[Result], peer: str, theirs: list[Result]) -> str:
    best = [max(results, key=lambda result: result.rate) for results in (ours, theirs)]
    by_cpu = [max(result.cpu_rate for result in results) for results in (ours, theirs)]
    cells = " | ".join(f"{result.rate:,.0f} ({result.busy:.0%})" for result in best)
    return (f"| {title} | {cells} | {peer} | {best[0].rate / best[1].rate:.2f} | "
            f"{by_cpu[0] / by_cpu[1]:.2f} |")


def single_row(bench: Bench, daemon: Server, nodes: Sequence[int], name: str, rounds: int) -> str:
    """nginx gets one request again and again, which costs its client the least."""
    media = FORMATS[name]
    requests = [single_request(node, media) for node in nodes]
    with closing(http.client.HTTPConnection("127.0.0.1", daemon.port)) as link:
        sizes = [len(fetch(link, f"/v1/graphs/g/successors?node={node}", media))
                 for node in nodes[:1000]]
    with ExitStack() as stack:
        nginx = bench.nginx(stack, media, sum(sizes) // len(sizes))
        ours, theirs = race(rounds, partial(bench.wrk, daemon, requests),
                            partial(bench.wrk, nginx, requests[:1]))
    return rate_row(f"Single lists a second, {name}", ours, "nginx, a canned reply", theirs)


def typical_node(lists: dict[int, list[bytes]]) -> int:
    mean = sum(map(len, lists.values())) / len(lists)
    return min(lists, key=lambda node: abs(len(lists[node]) - mean))


def compare(bench: Bench, lists: dict[int, list[bytes]], baseline: Path, stack: ExitStack) -> str:
    """Two builds differ by less than the machine varies, so this takes many short pairs of runs."""
    new, old = race(PAIRS, *(partial(bench.h2load, bench.hyperfastd(stack, build),
                                     typical_node(lists), False, CONNECTIONS, milliseconds=200)
                             for build in (bench.build, baseline)))
    low, median, high = statistics.quantiles(a.rate / b.rate for a, b in zip(new, old))
    return (f"Single lists a second over HTTP/1.1, over the baseline's: {median:.3f}, with "
            f"quartiles of {low:.2f} and {high:.2f} in {PAIRS} pairs.")


def grpc_rows(bench: Bench, daemon: Server, lists: dict[int, list[bytes]],
              rounds: int) -> Iterator[str]:
    """HTTP/1.1 counts at the better of two loads."""
    run = partial(bench.h2load, daemon, typical_node(lists))
    loads = [(CHANNELS, CONNECTIONS), (1, CONNECTIONS), (CONNECTIONS, 1)]
    *by_grpc, few, many = race(rounds, *(partial(run, True, *load) for load in loads),
                               partial(run, False, CONNECTIONS),
                               partial(run, False, CHANNELS * CONNECTIONS))
    for (connections, calls), results in zip(loads, by_grpc):
        yield rate_row(f"By gRPC, connections x calls at once: {connections} x {calls}",
                       results, "itself over HTTP/1.1", few + many)


def measure(bench: Bench, lists: dict[int, list[bytes]], rounds: int,
            stack: ExitStack) -> Iterator[str]:
    nodes = random.Random(1).choices(list(lists), k=SAMPLE)
    daemon, redis = bench.hyperfastd(stack, bench.build), bench.redis(stack, lists)
    yield "| | hyperfastd | Peer | Peer is | Ratio | By CPU time |\n|---|--:|--:|---|--:|--:|"
    for name in FORMATS:
        yield single_row(bench, daemon, nodes, name, rounds)
    yield from grpc_rows(bench, daemon, lists, rounds)
    batches = [[batch_request(nodes[at:at + BATCH], media) for at in range(0, SAMPLE, BATCH)]
               for media in FORMATS.values()]
    *batched, pipelined = race(rounds, *(partial(bench.wrk, daemon, b, BATCH) for b in batches),
                               partial(bench.smembers, redis, len(lists)))
    for name, results in zip(FORMATS, batched):
        yield rate_row(f"Lists a second, in batches of {BATCH}, {name}", results,
                       f"Redis, SMEMBERS pipelined by {BATCH}", pipelined)
    ours, theirs = daemon.resident_mb(), redis.resident_mb()
    yield f"| Resident MB after that | {ours:.1f} | {theirs:.1f} | Redis | {ours / theirs:.2f} | |"
    singles = [single_request(node, PROTO) for node in nodes]
    idle = bench.wrk(daemon, singles, connections=4)
    yield f"| p99 of single lists in ms, 4 clients | {idle.p99_ms:.3f} | | | | |"
    with traversals(daemon, nodes) as replies:
        loaded = bench.wrk(daemon, singles, connections=4)
    yield f"| The same beside the largest traversals | {loaded.p99_ms:.3f} | | | | |"
    yield (f"\nIn brackets, the share of its core that the server used. Beside {len(replies)} "
           f"traversals, single lists kept {loaded.rate / idle.rate:.0%} of their rate.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path, help="a .hfg file, or a graph to compress")
    parser.add_argument("--build", type=Path, default=HERE.parent / "build", help="meson's folder")
    parser.add_argument("--seconds", type=int, default=3, help="for each run (default 3)")
    parser.add_argument("--rounds", type=int, default=5, help="runs of each kind (default 5)")
    parser.add_argument("--model", help="the list model to serve the graph in")
    parser.add_argument("--baseline", type=Path, help="only compare with the release that is built "
                        "in this folder, which must be able to read the file")
    options = parser.parse_args()
    os.environ["PATH"] += ":/usr/sbin"
    needed = ["nginx", "redis-server", "redis-cli", "redis-benchmark", "wrk", "h2load", "taskset"]
    if missing := [program for program in needed if not shutil.which(program)]:
        sys.exit(f"missing {', '.join(missing)}; run deploy/install-packages bench")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        bench = Bench(folder, options.build.resolve(), options.seconds)
        lists = bench.prepare(options.graph, options.model)
        os.sched_setaffinity(0, {bench.client_core})
        for line in ([compare(bench, lists, options.baseline.resolve(), stack)] if options.baseline
                     else measure(bench, lists, options.rounds, stack)):
            print(line, flush=True)


if __name__ == "__main__":
    main()
