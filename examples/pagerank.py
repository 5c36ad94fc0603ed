#!/usr/bin/env python3
"""PageRank over a mapped file. Memory holds a few numbers a node and one chunk of arcs, since each
round reads the compressed arcs again."""
import argparse
import sys

import numpy as np
from numpy.typing import NDArray

import hyperfast


def pagerank(graph: hyperfast.Graph, damping: float = 0.85,
             tolerance: float = 1e-6) -> NDArray[np.float64]:
    """The score of each of graph.ids. It stops when a round moves less than `tolerance` in all."""
    nodes = len(graph)
    degrees = np.zeros(nodes)
    # Each chunk costs a pass over the nodes, so it should have about as many arcs.
    size = max(nodes, 1 << 18)
    for arcs in graph.scan(size):
        degrees += np.bincount(arcs.sources, minlength=nodes)
    scores = np.ones(nodes) / nodes
    while nodes:
        shares = damping * scores / np.maximum(degrees, 1)
        received = np.zeros(nodes)
        for arcs in graph.scan(size):
            received += np.bincount(arcs.targets, shares[arcs.sources], minlength=nodes)
        # The rest has jumped, or has met a dead end, and lands anywhere.
        received += (1 - received.sum()) / nodes
        moved = np.abs(received - scores).sum()
        scores = received
        if moved < tolerance:
            break
    return scores


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="a .hfg file")
    parser.add_argument("--top", type=int, default=10, help="how many nodes to print")
    options = parser.parse_args()
    try:
        graph = hyperfast.open(options.file)
    except (OSError, ValueError) as error:
        sys.exit(str(error))
    scores = pagerank(graph)
    for row in np.argsort(-scores, kind="stable")[:options.top]:
        print(graph.ids[row], f"{scores[row]:.6f}", sep="\t")


if __name__ == "__main__":
    main()
