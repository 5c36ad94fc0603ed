#!/usr/bin/python3
"""Measures what --memory costs and whether it holds, and prints Markdown tables."""
import argparse
import contextlib
import json
import os
import random
import re
import socket
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from measure import TOOL, Row, Run, describe_machine, run, table

MIB = 1 << 20
Arcs = Iterable[tuple[object, object]]


def least_size(tool: Path, *words: object) -> str:
    """As the tool's own error gives it."""
    done = subprocess.run([tool, *map(str, words), "-q", "--memory", "1K"], text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    found = re.search(r"--memory (\w+) would do", done.stderr)
    return found[1] if found else sys.exit(done.stderr)


def bytes_in(size: str) -> int:
    return int(size[:-1]) << 10 * (1 + "KMG".index(size[-1]))


class ScratchWatch:
    """Samples the files that a process's child holds open in a folder, named or not."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.peak_bytes = folder, 0

    def start(self, parent: int) -> None:
        children = Path(f"/proc/{parent}/task/{parent}/children")
        threading.Thread(target=self.watch, args=[children], daemon=True).start()

    def watch(self, children: Path) -> None:
        while children.exists():
            with contextlib.suppress(OSError):
                descriptors = Path(f"/proc/{children.read_text().strip() or 0}/fd").iterdir()
                held = [fd for fd in descriptors if fd.readlink().parent == self.folder]
                self.peak_bytes = max(self.peak_bytes, sum(fd.stat().st_size for fd in held))
            time.sleep(0.1)


class Bench:
    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.options, self.tool = options, options.hyperfast
        self.text, self.packed = folder / "graph.txt", folder / "graph.hfg"
        self.other, self.scratch = folder / "other", folder / "scratch"
        self.scratch.mkdir()

    def within(self, size: str, *words: object, **how: Any) -> tuple[Run, int]:
        """Also gives the peak of scratch space."""
        watch = ScratchWatch(self.scratch)
        limit = [] if size == "none" else ["--memory", size]
        done = run(self.tool, *words, "-q", *limit, "--temp", self.scratch, keep_output=False,
                   started=watch.start, **how)
        return done, watch.peak_bytes

    # ---- Against another build ----

    def cost_row(self, case: str) -> Row:
        path, size, *flags = case.split(",")
        words = ["compress", path, "-o", self.packed, *flags]
        theirs = run(self.options.baseline, *words, "-q")
        their_bytes = self.packed.stat().st_size
        size = least_size(self.tool, *words) if size == "least" else size
        ours, scratch = self.within(size, *words)
        arcs = json.loads(run(self.tool, "info", self.packed, "--json").output)["arcs"]
        return [Path(path).stem, arcs, size, round(ours.peak_bytes / MIB),
                round(theirs.peak_bytes / MIB), round(scratch / MIB),
                self.packed.stat().st_size / their_bytes, round(1e9 * ours.seconds / arcs),
                ours.seconds / theirs.seconds]

    def cost(self) -> None:
        table("The cost of a limit", "Size and time are over the baseline's, which has no limit.",
              ["Graph", "Arcs", "`--memory`", "Peak, MiB", "Baseline's", "Scratch, MiB", "Size",
               "ns per arc", "Time"], map(self.cost_row, self.options.cases))

    # ---- Hard shapes in the least memory ----

    def shape_row(self, name: str, arcs: Arcs, *flags: str) -> Row:
        with open(self.text, "w") as file:
            file.writelines(f"{u}\t{v}\n" for u, v in arcs)
        size = least_size(self.tool, "compress", self.text, "-o", self.packed, *flags)
        many = ["--threads", 16]
        with subprocess.Popen(["cat", self.text], stdout=subprocess.PIPE) as pipe:
            runs = [self.within(size, "compress", "-", "-o", self.packed, *flags, *many,
                                stdin=pipe.stdout)]
        runs += [self.within(size, *words, *many) for words in (
            ["convert", self.packed, "-o", self.other], ["decompress", self.packed],
            ["decompress", self.packed, "--format", "bvgraph", "-o", self.other])]
        shares = [done.peak_bytes / bytes_in(size) for done, _ in runs]
        with open(self.text, "r+") as file:
            changes = file.readlines(self.text.stat().st_size // 100)
            file.seek(0)
            # Other targets, mostly new, and short enough that integer ids stay integers.
            file.writelines(f"{u}\t1{v[:18]}\n" for u, v in map(str.split, changes))
            file.truncate()
        updating = ["update", self.packed, "--add", self.text, "-o", self.other]
        for words in updating, ["diff", self.packed, self.other, "--counts-only"]:
            least = least_size(self.tool, *words)
            shares.append(self.within(least, *words, *many)[0].peak_bytes / bytes_in(least))
        return [name, " ".join(flags), size, *shares]

    def shapes(self) -> None:
        n, draw = self.options.nodes, random.Random(1).randrange
        side = int((4 * n) ** 0.5)

        def uniform(nodes: int, name: Callable[[int], object] = int) -> Arcs:
            return ((name(draw(nodes)), name(draw(nodes))) for _ in range(2 * n))

        shapes: list[tuple[Any, ...]] = [
            ("Star", ((0, v) for v in range(n)), "--undirected"),
            ("Hubs", ((u, v) for u in range(4) for v in range(u, n)),
             "--predecessors", "--archive"),
            ("Hubs", ((u, v) for u in range(2) for v in range(n)), "--undirected", "--model=paper"),
            ("Hubs", ((u, v) for u in range(2) for v in range(n)), "--undirected", "--model=fast"),
            ("Clique", ((u, v) for u in range(side) for v in range(u)),
             "--undirected", "--archive"),
            ("Dust", ((v, v + 1) for v in range(0, n, 2)),),
            ("Uniform, dense", uniform(n // 16), "--predecessors"),
            ("Uniform, dense", uniform(n // 16), "--predecessors", "--model=fast"),
            ("Uniform, 64-bit ids", uniform(n, lambda v: v * 0x9E3779B97F4A7C15 % 2**64),
             "--predecessors", "--archive"),
            ("Uniform, names", uniform(n // 2, lambda v: f"{v * 0x9E3779B97F4A7C15**4:x}"[-60:]),
             "--undirected"),
        ]
        table("The least memory", "Peak resident memory over the limit, on 16 threads.",
              ["Graph", "Options", "`--memory`", "Compress from a pipe", "Convert", "Decompress",
               "To BVGraph", "Update", "Diff"], (self.shape_row(*shape) for shape in shapes))

    # ---- One large graph, end to end ----

    @contextlib.contextmanager
    def serving(self) -> Iterator[Callable[[str], list[str]]]:
        """Yields a function that fetches a node's successors, page by page."""
        with socket.create_server(("127.0.0.1", 0)) as probe:
            address = f"127.0.0.1:{probe.getsockname()[1]}"

        def successors(node: str) -> list[str]:
            nodes, token = [], ""
            while True:
                url = f"http://{address}/v1/graphs/graph/successors?node={node}&page_token={token}"
                with urllib.request.urlopen(url) as reply:
                    page = json.load(reply)
                nodes += page["nodes"]
                if not (token := page["nextPageToken"]):
                    return nodes

        with subprocess.Popen([self.options.daemon, "--listen", address, self.packed],
                              stderr=subprocess.DEVNULL) as daemon:
            try:
                while daemon.poll() is None:
                    with contextlib.suppress(OSError):
                        urllib.request.urlopen(f"http://{address}/readyz").close()
                        break
                    time.sleep(0.1)
                yield successors
            finally:
                daemon.terminate()

    def lists_in_text(self, text: Path, ending: str) -> dict[str, set[str]]:
        """Of every node whose id ends so, by a search that shares no code with the tool."""
        lists: dict[str, set[str]] = {}
        for line in run("grep", "-F", ending, text).output.decode().splitlines():
            u, v = line.split()
            for node, other in (u, v), (v, u):
                if node.endswith(ending):
                    lists.setdefault(node, set()).add(other)
        return lists

    def large(self) -> None:
        text, size = self.options.edges, self.options.memory
        done, scratch = self.within(size, "compress", text, "--undirected", "-o", self.packed)
        info = json.loads(run(self.tool, "info", self.packed, "--json").output)
        verify = run(self.tool, "verify", "-q", self.packed)
        expected = self.lists_in_text(text, "7777")
        with self.serving() as successors:
            wrong = [node for node, others in expected.items()
                     if successors(node) != sorted(others, key=int)]
        if wrong or not expected:
            sys.exit(f"of {len(expected)} lists, the daemon gave these wrong: {wrong}")
        table("One large graph", f"Compressed with `--memory {size}`.", ["Figure", "Value"], [
            ["Nodes", info["nodes"]], ["Arcs", info["arcs"]],
            ["Text, MiB", round(os.path.getsize(text) / MIB)],
            ["File, MiB", round(info["bytes"] / MIB)], ["Compress, s", round(done.seconds)],
            ["Peak memory, MiB", round(done.peak_bytes / MIB)],
            ["Peak scratch space, MiB", round(scratch / MIB)], ["Verify, s", round(verify.seconds)],
            ["Lists from the daemon that equal the text's", f"all {len(expected)}"],
            ["Arcs in them", sum(map(len, expected.values()))]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hyperfast", type=Path, default=TOOL)
    parts = parser.add_subparsers(required=True)
    cost = parts.add_parser("cost", help="size and time against a build without a limit")
    cost.add_argument("baseline", help="another hyperfast")
    cost.add_argument("cases", nargs="+", metavar="GRAPH,SIZE[,OPTION...]",
                      help="SIZE may be 'least' or 'none'")
    cost.set_defaults(part=Bench.cost)
    shapes = parts.add_parser("shapes", help="peak memory on hard shapes, in the least memory")
    shapes.add_argument("--nodes", type=int, default=2_000_000)
    shapes.set_defaults(part=Bench.shapes)
    large = parts.add_parser("large", help="compress, verify and serve one undirected edge list")
    large.add_argument("edges", type=Path)
    large.add_argument("memory")
    large.add_argument("--daemon", default=TOOL.parents[2] / "server/hyperfastd")
    large.set_defaults(part=Bench.large)
    options = parser.parse_args()
    print(describe_machine(options.hyperfast))
    with tempfile.TemporaryDirectory(prefix="hyperfast-bench-") as folder:
        options.part(Bench(options, Path(folder).resolve()))


if __name__ == "__main__":
    main()
