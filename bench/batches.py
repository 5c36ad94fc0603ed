#!/usr/bin/python3
"""Times batches from Python against the same calls from C, and prints a Markdown table.

    ninja -C build python-bench
    bench/batches.py FILE.hfg...

Both sides get the same batches of distinct random ids, in one process. They take turns, and the
ratio is the median of the rounds' own, in thread time, since the machine's speed varies by more
than the two differ. The package is that of the build folder.
"""
import argparse
import ctypes
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median_low
from typing import TYPE_CHECKING, Any

import numpy as np

from measure import Row, markdown

if TYPE_CHECKING:
    from hyperfast import Graph

ROOT = Path(__file__).resolve().parent.parent


def questions(graph: "Graph") -> Iterator[tuple[str, Callable[[Any], int]]]:
    """The name of a function in batches.c, and the same from Python. Both give the arcs."""
    yield "lists", lambda ids: len(graph.lists(ids).ids)
    if graph.columns:
        column = next(iter(graph.columns))
        yield "valued_lists", lambda ids: len(graph.lists(ids, values=column).ids)
    yield "degree", lambda ids: int(graph.degree(ids).sum())
    yield "sample", lambda ids: graph.sample(ids, [10, 5], seed=1)[1].shape[1]


def for_c(ids: Any) -> Any:
    if ids.dtype == object:
        return (ctypes.c_char_p * len(ids))(*(name.encode() for name in ids))
    return (ctypes.c_uint64 * len(ids))(*ids.tolist())


def timed(ask: Callable[[Any], int], batches: list[Any]) -> tuple[float, int]:
    start = time.thread_time()
    arcs = sum(map(ask, batches))
    return (time.thread_time() - start) / len(batches), arcs


def compare(graph: "Graph", library: ctypes.CDLL, options: argparse.Namespace) -> Iterator[Row]:
    size = min(options.batch, len(graph))
    draw = np.random.default_rng(1)
    # Taken from a copy, since a graph that has given all its names answers from them.
    with type(graph)(graph.filename) as copy:
        batches = [draw.choice(copy.ids, size, replace=False) for _ in range(options.batches)]
    c_batches = [for_c(ids) for ids in batches]
    library.open_graph(bytes(Path(graph.filename)))
    for name, from_python in questions(graph):
        function = library[name]
        function.restype = ctypes.c_size_t
        rounds = [(timed(lambda ids: int(function(ids, ctypes.c_size_t(size))), c_batches),
                   timed(from_python, batches)) for _ in range(options.rounds)]
        c_time, c_arcs = median_low(c for c, _ in rounds)
        python_time, arcs = median_low(python for _, python in rounds)
        ratio = median_low(python[0] / c[0] for c, python in rounds)
        if arcs != c_arcs:
            sys.exit(f"{name}: Python found {arcs} arcs, and C {c_arcs}")
        yield (Path(graph.filename).stem, name, arcs // len(batches), round(1e6 * c_time),
               round(1e6 * python_time), f"{ratio:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder")
    parser.add_argument("--batch", type=int, default=1024, help="ids in a batch, up to 65,536")
    parser.add_argument("--batches", type=int, default=10, help="in a round")
    parser.add_argument("--rounds", type=int, default=100)
    options = parser.parse_args()
    module = options.build / "tests/python/batches.so"
    if not module.exists():
        parser.error(f"{module} is not there; run ninja -C {options.build} python-bench")
    sys.path[:0] = [str(top / "client/python") for top in (ROOT, options.build)]
    import hyperfast

    library = ctypes.CDLL(str(module.resolve()))
    rows = (row for path in options.files
            for row in compare(hyperfast.open(path), library, options))
    for line in markdown(["Graph", "Call", "Arcs", "C, µs", "Python, µs", "Ratio"], rows):
        print(line, flush=True)


if __name__ == "__main__":
    main()
