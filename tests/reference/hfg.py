#!/usr/bin/python3
"""A slow and plain decoder of .hfg files, to read beside docs/format.md. It prints the arcs.

    tests/reference/hfg.py FILE

Each page of the format has a module here, and nothing is shared with the library. It checks enough
to notice a misreading, but is not meant for files from strangers.
"""
import sys
from pathlib import Path

import hfg_fast
import hfg_ids
import hfg_linear
import hfg_order
import hfg_paper
import hfg_tuned
import hfg_values
from hfg_format import (FAST, IDS, LINEAR, ORDER, SUMMARY, SYMMETRIC, TRANSPOSE, TUNED, VALUES,
                        Container, Direction, require)


def read_lists(file: Container, predecessors: bool = False) -> list[list[int]]:
    direction = Direction(file, predecessors)
    if file.model == TUNED:
        return list(hfg_tuned.read_lists(direction))
    if file.model == FAST:
        return [sorted(arcs) for arcs in hfg_fast.read_lists(direction)]
    if file.model == LINEAR:
        return list(hfg_linear.read_lists(direction))
    return list(hfg_paper.read_lists(direction))


def read_arcs(file: Container) -> list[tuple[int, int]]:
    """Between nodes, and sorted."""
    n, sections = file.n, file.sections
    lists = read_lists(file)
    arcs = {(u, v) for u in range(n) for v in lists[u]}
    require(sum(map(len, lists)) == len(arcs) == file.arcs, "the number of arcs is wrong")
    transposed = []
    if file.flags & TRANSPOSE:
        transposed = read_lists(file, predecessors=True)
        require({(u, v) for v in range(n) for u in transposed[v]} == arcs, "the transpose differs")
    require(max(map(len, lists + transposed), default=0) == file.longest, "the longest is wrong")

    node = hfg_order.read_order(sections[ORDER], lists) if ORDER in sections else list(range(n))
    return sorted((node[p], node[q]) for p, q in arcs)


def decode(data: bytes) -> list[tuple[str, str]]:
    """The arcs between ids, in the order of the ids. Values and the summary are only checked."""
    file = Container(data)
    n, sections, arcs = file.n, file.sections, read_arcs(file)
    hfg_values.read_columns(sections.get(VALUES, b""), n, arcs)
    if SUMMARY in sections:
        count = 1 if file.flags & SYMMETRIC else 3 if file.flags & TRANSPOSE else 2
        hfg_values.check_summary(sections[SUMMARY], n, arcs, count)
    ids = hfg_ids.read_ids(sections[IDS], n) if IDS in sections else [str(v) for v in range(n)]
    return [(ids[u], ids[v]) for u, v in arcs]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for source, target in decode(Path(sys.argv[1]).read_bytes()):
        print(source, target, sep="\t")
