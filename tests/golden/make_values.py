#!/usr/bin/python3
"""Writes the golden files with values, and one with a summary. See make.py.

    tests/golden/make_values.py HYPERFAST
"""
import math
import random
import sys
from datetime import datetime, timedelta, timezone

from expected import digest
from make import CORPUS, HERE, REQUIRED, Container, compress, update, with_section, write

SUMMARY, VALUES = 13, 14
OPTIONS = "--values stars,wide,price,score,at,kind"
VARIANTS = {"tuned": "", "fast": "--model fast --predecessors", "paper": "--model paper --archive"}


def rated() -> str:
    """As `decompress --format tsv` gives it. Few nodes have successors, so the index has marks."""
    rng = random.Random(7)
    lines = ["source\ttarget\tstars\twide\tprice\tscore\tat\tkind\n"]
    for user in range(0, 24, 2):
        visits = [rng.randrange(10**12) for _ in range(3)]
        for place, item in enumerate(sorted(rng.sample(range(100, 900), 8 * user + 1))):
            score = rng.randrange(1000) / 100
            at = datetime(1960, 1, 1, tzinfo=timezone.utc) + timedelta(
                milliseconds=rng.choice(visits) + rng.randrange(900))
            cells = [rng.choice([5, 5, 4, 0, ""]) if place // 20 % 2 else 3,
                     rng.choice([-2**63, 2**63 - 1, rng.randrange(-99, 99)]),
                     rng.randrange(-40, 400) / 4,
                     math.nextafter(score, 20) if score and rng.random() < 0.2 else score,
                     at.isoformat(timespec="milliseconds").replace("+00:00", "Z"),
                     rng.choice(["buys", "buys", "größe", "views", ""])]
            lines.append("\t".join(map(str, [user, item, *cells])) + "\n")
    return "".join(lines)


def main(tool: str) -> None:
    table = rated()
    write(HERE / "rated.tsv", table.encode())
    write(HERE / "rated.sha256",
          (digest(tuple(line.split("\t")[:2]) for line in table.splitlines()[1:]) + "\n").encode())
    for variant, options in VARIANTS.items():
        data = compress(tool, table, f"{OPTIONS} {options}")
        write(HERE / "valid" / f"rated.{variant}.hfg", data)
    header, *rows = table.splitlines(True)
    half = compress(tool, "".join([header, *rows[::2]]), f"{OPTIONS} --model paper --steps 2")
    added = "".join([header, *rows[1::2]])
    write(HERE / "valid" / "rated.paper-updated.hfg", update(tool, half, added))
    small = compress(tool, "".join(table.splitlines(True)[:40]), f"{OPTIONS} {VARIANTS['fast']}")
    write(CORPUS / "open" / "golden-rated", small)
    write(CORPUS / "fast" / "golden-rated", Container.parse(small).fuzz_input())
    values = Container.parse(small).sections[REQUIRED | VALUES]
    for name, at, byte in ("newer-column-type", 0, 6), ("damaged-column-head", 8, 39):
        changed = values[:at] + bytes([byte]) + values[at + 1:]
        write(HERE / "invalid" / f"{name}.hfg", with_section(small, REQUIRED | VALUES, changed))

    arcs = [(u, v) for u in range(1040) for v in range(u % 7, 1000 + u % 40)]
    data = compress(tool, "".join(f"{u}\t{v}\n" for u, v in arcs), "--model fast --embedder input")
    write(HERE / "dense.sha256", f"{digest(arcs)}\n".encode())
    write(HERE / "valid" / "dense.fast-summary.hfg", data)
    write(CORPUS / "open" / "golden-dense", data)
    summary = Container.parse(data).sections[SUMMARY]
    write(HERE / "invalid" / "damaged-summary.hfg", with_section(small, SUMMARY, summary))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
