"""The extension. It speaks of nodes, the ranks of the ids, in arrays of uint32. Integers that
choose are those of the library's enums."""
from collections.abc import Callable, Generator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Nodes: TypeAlias = NDArray[np.uint32]
_Integers: TypeAlias = NDArray[np.int64]
# Contiguous items of 8 bytes, or texts in a list that no other thread can reach.
_Cells: TypeAlias = NDArray[Any] | list[str | None]
# For each column: its items, and which are missing.
_Values: TypeAlias = list[tuple[NDArray[Any], NDArray[np.bool_]]]
# direction, where, values, order, descending, weight, (nodes, arcs, nanoseconds)
_Selection: TypeAlias = tuple[int, tuple[str, ...], tuple[str, ...], str | None, bool, str | None,
                              tuple[int, int, int]]
# path, what takes notices, model, archive, relabel, predecessors, embedder, map, seed, threads,
# memory, temp
_Writing: TypeAlias = tuple[bytes, Callable[[bytes], None], int, bool, bool, bool, str | None,
                            bytes | None, int, int, int, bytes | None]
# format, columns, separator, encoding, header, undirected, integer ids, bipartite, labels,
# skip missing, nodes, values, repeats, count
_Reading: TypeAlias = tuple[str | None, str | None, str | None, str | None, int, int, int, bool,
                            bool, bool, bytes | None, str | None, str | None, str | None]

VERSION: str
MAX_TOP: int


def compress_files(paths: tuple[bytes, ...], reading: _Reading, writing: _Writing, /) -> None: ...


def compress_batches(batches: Generator[tuple[_Cells, ...], None, None],
                     columns: tuple[tuple[str, int, int], ...], count: str | None,
                     undirected: bool, writing: _Writing, /) -> None:
    """A batch is nodes alone, or sources, targets and each column. A column is its name, type and
    rule for repeats."""


class Handle:
    def __init__(self, path: bytes, check: bool, cache: int) -> None: ...
    def close(self) -> None: ...
    def info(self) -> tuple[int, int, int, int, int, str, bool, bool, bool, bool, bool]: ...
    def verify(self, threads: int, /) -> None: ...

    def columns(self) -> list[tuple[str, str, int, int, int]]:
        """Each one's name, type, scale, labels and missing values."""

    def find(self, ids: _Cells, /) -> tuple[_Nodes, int]:
        """With the place of the first unknown id, or else their number."""

    def integers(self, nodes: _Nodes, /) -> _Integers: ...
    def names(self, nodes: _Nodes, /) -> NDArray[np.object_]: ...
    def labels(self, column: str, codes: _Nodes, /) -> NDArray[np.object_]: ...
    def search(self, prefix: str, offset: int, limit: int, /) -> _Nodes: ...
    def nodes_at(self, first_position: int, count: int, /) -> _Nodes: ...

    def select(self, nodes: _Nodes, selection: _Selection, offset: int, limit: int, /
               ) -> tuple[_Integers, _Nodes, _Values] | None:
        """Offsets, neighbors and values; None if there are more than the budget's nodes."""

    def degree(self, nodes: _Nodes, selection: _Selection, /) -> _Integers: ...
    def has_arcs(self, sources: _Nodes, targets: _Nodes, /) -> NDArray[np.bool_]: ...

    def intersect(self, nodes: _Nodes, directions: _Nodes, selection: _Selection, offset: int,
                  limit: int, /) -> _Nodes: ...

    def explore(self, seeds: _Nodes, selection: _Selection, depth: int, arcs: int, samples: _Nodes,
                seed: int, seeds_as_given: bool, /
                ) -> tuple[_Nodes, _Integers, _Integers, _Values, bool]:
        """Nodes, the levels' sizes, the places of all sources and then all targets, values, and
        whether it was cut."""

    def path(self, source: int, target: int, selection: _Selection, max_length: int, /
             ) -> tuple[_Nodes, float, bool]: ...

    def related(self, seeds: _Nodes, selection: _Selection, method: int, side: int, limit: int,
                tolerance: float, /) -> tuple[_Nodes, NDArray[np.float64], float, bool]: ...

    def top(self, direction: int, limit: int, /) -> tuple[_Nodes, _Nodes]: ...
    def degrees(self, direction: int, /) -> tuple[_Nodes, _Nodes]: ...
