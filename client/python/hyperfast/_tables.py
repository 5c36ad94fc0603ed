"""A graph's arcs in memory: arrays, or a data frame's columns."""
import logging
from collections.abc import Generator, Mapping
from typing import Any

import numpy as np

from ._cells import Cells, Column, id_cells, is_single, value_column, vector

LOG = logging.getLogger("hyperfast")
BATCH = 1 << 16  # rows that are converted at a time
USUAL_ENDS = [("source", "target"), ("src", "dst"), ("from", "to")]


def is_frame(table: object) -> bool:
    """That of pandas or Polars, an Arrow table, an array of rows, or a mapping of columns."""
    return _is_matrix(table) or _column_names(table) is not None


def _is_matrix(table: object) -> bool:
    return isinstance(table, np.ndarray) and table.ndim == 2


def _column_names(table: Any) -> list[Any] | None:
    if isinstance(table, Mapping):
        return list(table)
    if isinstance(table, np.ndarray):
        return table.dtype.names and list(table.dtype.names) or None
    for attribute in "column_names", "columns":
        if hasattr(type(table), attribute):
            return list(getattr(table, attribute))
    return None


class Table:
    def __init__(self, ends: list[tuple[str, Any]], values: Mapping[str, Any], nodes: Any) -> None:
        """Each end comes with what to call it."""
        self.ends = [(what, vector(ids, what)) for what, ids in ends]
        self.columns: dict[str, Column] = {}
        for name, items in values.items():
            if not isinstance(name, str):
                raise TypeError(f"the name of a column of values is a str, not {name!r}")
            self.columns[name] = value_column(items, f"the column {name!r}")
        self.nodes = vector(() if nodes is None else nodes, "nodes")
        first, sources = self.ends[0]
        others = [(f"the column {name!r}", column.items) for name, column in self.columns.items()]
        for what, items in [self.ends[1], *others]:
            if len(items) != len(sources):
                raise ValueError(f"the lengths differ: {len(sources)} in {first}, and "
                                 f"{len(items)} in {what}")

    def batches(self) -> Generator[tuple[Cells, ...], None, None]:
        for first in range(0, len(self.ends[0][1]), BATCH):
            rows = slice(first, first + BATCH)
            yield (*(id_cells(ids[rows], what, first) for what, ids in self.ends),
                   *(column.cells(column.items[rows]) for column in self.columns.values()))
        for first in range(0, len(self.nodes), BATCH):
            yield (id_cells(self.nodes[first:first + BATCH], "nodes", first),)


def table_of_arrays(sources: Any, targets: Any, values: Any, nodes: Any) -> Table:
    names = [] if values is None else _column_names(values)
    if names is None:
        raise TypeError("with arrays, values maps names to arrays, as in {'weight': weights}")
    return Table([("sources", sources), ("targets", targets)],
                 {name: values[name] for name in names}, nodes)


def table_of_frame(frame: Any, columns: Any, values: Any, nodes: Any) -> Table:
    if _is_matrix(frame):
        if len(frame) == 2 and columns is None:
            raise ValueError("if the array's two rows are the sources and the targets, call "
                             "compress(*array, path); if each is an arc, add columns=(0, 1)")
        frame = dict(enumerate(frame.T))
    names = _column_names(frame) or []

    def take(name: Any) -> Any:
        if name not in names:
            raise KeyError(f"the table has no column {name!r}, but {names}")
        return frame[name]

    if not isinstance(values, Mapping):
        kept = [] if values is None else [values] if is_single(values) else values
        values = {name: name for name in kept}
    taken = [given for given in values.values() if is_single(given)]
    ends = _find_ends([name for name in names if name not in taken]) if columns is None else columns
    if ignored := [name for name in names if name not in taken and name not in ends]:
        LOG.info("the columns %s are ignored, since values= does not name them", ignored)
    return Table([(f"table[{name!r}]", take(name)) for name in ends],
                 {name: take(given) if is_single(given) else given
                  for name, given in values.items()}, nodes)


def _find_ends(names: list[Any]) -> list[Any]:
    lowered = {str(name).lower(): name for name in names}
    for ends in USUAL_ENDS:
        if all(end in lowered for end in ends):
            return [lowered[end] for end in ends]
    if len(names) == 2:
        return names
    raise ValueError(f"say which of the columns {names} hold the ends of the arcs, with "
                     f"columns=(SOURCE, TARGET)")
