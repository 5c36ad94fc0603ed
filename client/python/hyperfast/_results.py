"""What queries give."""
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Integers: TypeAlias = NDArray[np.int64]
Values: TypeAlias = dict[str, Array]


class Info(NamedTuple):
    nodes: int
    arcs: int
    bytes: int
    checksum: int  # changes with the content
    max_degree: int
    model: str
    integer_ids: bool
    symmetric: bool
    predecessors: bool  # the directions "in" and "both" work
    relabelled: bool
    archive: bool


class Lists(NamedTuple):
    """List i is ids[offsets[i]:offsets[i + 1]], and its values lie at the same places."""
    offsets: Integers
    ids: Array
    values: Values


class Arcs(NamedTuple):
    """Arc i runs from sources[i] to targets[i]."""
    sources: Array
    targets: Array
    values: Values


class Neighborhood(NamedTuple):
    levels: list[Array]  # the ids at each distance, ascending
    arcs: Arcs  # by id; empty unless they were asked for
    truncated: bool


class Path(NamedTuple):
    ids: Array  # empty if there is no path, or the search was cut short
    cost: float  # the sum of the weights, or else the number of arcs; inf without a path
    truncated: bool


class Ranking(NamedTuple):
    ids: Array  # best first, and ties by id
    scores: NDArray[np.float64]
    error_bound: float  # of PageRank: the scores' shortfalls add up to at most this
    truncated: bool


class Top(NamedTuple):
    ids: Array  # highest first, and ties by id
    degrees: Integers


class Distribution(NamedTuple):
    degrees: Integers  # each that occurs, ascending
    counts: Integers
