#!/usr/bin/python3
"""Sets `hyperfast update` against compressing afresh, and prints a Markdown table.

The input is an edge list or a table with a header, plain or as .xz; only its first two columns
count. With --churn, each step removes some random edges and adds as many that were held back. With
--growth the rows are in order of time: the first file holds that share of them, and the steps add
the rest.
"""
import argparse
import lzma
import random
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
Arc = tuple[str, str]
Step = tuple[list[Arc], list[Arc]]  # what it removes, and what it adds


def read_arcs(path: Path, undirected: bool) -> list[Arc]:
    data = path.read_bytes()
    text = (lzma.decompress(data) if path.suffix == ".xz" else data).decode()
    rows = (line.split()[:2] for line in text.splitlines() if not line.startswith(("#", "source")))
    return list(dict.fromkeys((min(u, v), max(u, v)) if undirected else (u, v) for u, v in rows))


def churn(arcs: list[Arc], steps: int, share: float) -> Iterator[Step]:
    random.Random(1).shuffle(arcs)
    size = int(len(arcs) * share / 2)
    held = steps * size
    yield [], arcs[held:]
    for start in range(0, held, size):
        yield arcs[held + start:held + start + size], arcs[start:start + size]


def growth(arcs: list[Arc], steps: int, share: float) -> Iterator[Step]:
    ends = [round(len(arcs) * (share + (1 - share) * step / steps)) for step in range(steps + 1)]
    for start, end in zip([0, *ends], ends):
        yield [], arcs[start:end]


def write_arcs(path: Path, arcs: list[Arc]) -> Path:
    path.write_text("".join(f"{u}\t{v}\n" for u, v in arcs), "utf-8")
    return path


def best_time(rounds: int, *command: object) -> tuple[float, str]:
    """With what it told."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        done = subprocess.run([str(word) for word in command], check=True, text=True,
                              stderr=subprocess.PIPE)
        times.append(time.perf_counter() - start)
    return min(times), done.stderr


def report(options: argparse.Namespace, steps: Iterator[Step], folder: Path) -> None:
    direction = ["--undirected"] * options.undirected
    settings = direction + options.options.split()
    old, new, fresh = (folder / f"{name}.hfg" for name in ("old", "new", "fresh"))
    present = dict.fromkeys(next(steps)[1])
    best_time(1, options.tool, "compress", write_arcs(folder / "all.txt", list(present)), "-o", old,
              *settings)
    print("| Step | Update, s | Compress, s | Time | Size | Says it has aged |")
    print("|--:|--:|--:|--:|--:|---|")
    for number, (removed, added) in enumerate(steps, 1):
        for arc in removed:
            del present[arc]
        present.update(dict.fromkeys(added))
        updating, told = best_time(
            options.rounds, options.tool, "update", old, "-o", new, *direction,
            "--remove", write_arcs(folder / "remove.txt", removed),
            "--add", write_arcs(folder / "add.txt", added))
        compressing, _ = best_time(options.rounds, options.tool, "compress", "-o", fresh, *settings,
                                   write_arcs(folder / "all.txt", list(present)))
        print(f"| {number} | {updating:.2f} | {compressing:.2f} | {updating / compressing:.2f} | "
              f"{new.stat().st_size / fresh.stat().st_size:.3f} | "
              f"{'yes' if 'has aged' in told else 'no'} |", flush=True)
        new.replace(old)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path)
    kind = parser.add_mutually_exclusive_group(required=True)
    kind.add_argument("--churn", type=float, help="the share of the edges that a step changes")
    kind.add_argument("--growth", type=float, help="the share of the rows in the first file")
    parser.add_argument("--steps", type=int, default=10)
    parser.add_argument("--rounds", type=int, default=1, help="of each timing; the best counts")
    parser.add_argument("--undirected", action="store_true")
    parser.add_argument("--options", default="", help="for compress")
    parser.add_argument("--tool", type=Path, default=HERE.parent / "build/codec/tool/hyperfast")
    options = parser.parse_args()
    arcs = read_arcs(options.graph, options.undirected)
    steps = (churn(arcs, options.steps, options.churn) if options.churn
             else growth(arcs, options.steps, options.growth))
    with tempfile.TemporaryDirectory() as folder:
        report(options, steps, Path(folder))


if __name__ == "__main__":
    main()
