"""All of a graph's arcs: a chunk at a time, or in other libraries' forms."""
import importlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ._arguments import ALL, DIRECTIONS, Texts, choice, column, natural, selection, texts
from ._file import File
from ._results import Arcs, Array

if TYPE_CHECKING:
    import networkx
    import pandas
    import scipy.sparse

    from ._core import _Selection


def _require(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as failure:
        package = module.partition(".")[0]
        raise ModuleNotFoundError(f"this call needs {package}: pip install {package}",
                                  name=package) from failure


class Exporter(File):
    def scan(self, size: int = 1 << 18, *, direction: Literal["out", "in"] = "out",
             values: Texts | None = None, where: Texts | None = None) -> Iterator[Arcs]:
        """Every arc once, in chunks of at most `size`, or of one longer list. Ends are rows: places
        in `ids`. The order is the file's own, and a node's arcs in `direction` lie together."""
        choice("direction", direction, DIRECTIONS[:2])
        chosen = selection(direction, where, values)
        self._select(np.empty(0, np.uint32), chosen)  # so that a mistake shows now
        return self._chunks(min(natural("size", size, 1), ALL), chosen)

    def _chunks(self, size: int, chosen: "_Selection") -> Iterator[Arcs]:
        """No list's length is known before it is read. So a chunk aims at half the size, going by
        the one before, and is read again with fewer lists if it turns out too long."""
        position, count = 0, size * self.info.nodes // (2 * self.info.arcs + 1)
        while position < self.info.nodes:
            count = max(1, min(count, size, self.info.nodes - position))
            nodes = self._handle.nodes_at(position, count)
            limits = (size if count > 1 else 0, 0, 0)
            found = self._handle.select(nodes, (*chosen[:-1], limits), 0, ALL)
            if not found:
                count //= 4
                continue
            offsets, neighbors, values = found
            position += count
            count = min(2 * count, size * count // (2 * len(neighbors) + 1))
            if len(neighbors):
                ends = [np.repeat(nodes.astype(np.int64), np.diff(offsets)),
                        neighbors.astype(np.int64)]
                yield Arcs(ends[chosen[0]], ends[1 - chosen[0]], self._values_of(chosen, values))

    def to_scipy(self, weight: str | None = None, *, where: Texts | None = None,
                 dtype: Any = np.float64) -> "scipy.sparse.csr_matrix":
        """The adjacency matrix, where row and column i are ids[i]. An entry is 1, or the arc's
        value in the column `weight`. Arcs that lack that value are left out."""
        sparse = _require("scipy.sparse")
        conditions = texts("where", where)
        stored = self._columns.get(column("weight", weight) or "")
        if stored and stored.type in ("time", "label"):
            raise ValueError(f"the column {weight} holds {stored.type}s, and a weight is a number")
        if stored and stored.has_missing:
            conditions += (f"{weight}!=",)
        offsets, targets, values = self._select(self._all_nodes(),
                                                selection("out", conditions, weight))
        data = np.ones(len(targets), dtype) if weight is None else np.asarray(values[weight], dtype)
        indices = targets.view(np.int32) if len(self) < 2**31 else targets.astype(np.int64)
        return sparse.csr_matrix((data, indices, offsets), shape=(len(self), len(self)))

    def _all_arcs(self, values: Texts | None, where: Texts | None) -> Arcs:
        chosen = selection("out", where, self._columns if values is None else values)
        offsets, targets, columns = self._select(self._all_nodes(), chosen)
        return Arcs(np.repeat(self.ids, np.diff(offsets)), self.ids[targets], columns)

    def to_pandas(self, values: Texts | None = None, *, where: Texts | None = None,
                  columns: tuple[str, str] = ("source", "target")) -> "pandas.DataFrame":
        """A row for each arc, sorted: its ends under `columns`, and `values`, by default all."""
        library = _require("pandas")
        arcs = self._all_arcs(values, where)
        table = {columns[0]: arcs.sources, columns[1]: arcs.targets}
        for name, items in arcs.values.items():
            if name in table:
                raise ValueError(f"the graph has a column {name}; give the ends other names, with "
                                 f"columns=(SOURCE, TARGET)")
            if isinstance(items, np.ma.MaskedArray):
                items = library.arrays.IntegerArray(items.data, items.mask)
            table[name] = library.Categorical(items) if items.dtype == object else items
        return library.DataFrame(table, copy=False)

    def to_networkx(self, values: Texts | None = None, *,
                    where: Texts | None = None) -> "networkx.DiGraph":
        """All nodes and arcs. `values`, by default all, are the attributes of the arcs that have
        them."""
        graph = _require("networkx").DiGraph()
        arcs = self._all_arcs(values, where)
        columns = [_objects(items) for items in arcs.values.values()]
        graph.add_nodes_from(self.ids.tolist())
        graph.add_edges_from(
            (source, target, {name: value for name, value in zip(arcs.values, row)
                              if value is not None and value == value})
            for source, target, *row in zip(arcs.sources.tolist(), arcs.targets.tolist(), *columns))
        return graph


def _objects(items: Array) -> Any:
    """Times stay NumPy's, since those of Python have no nanoseconds."""
    return items if items.dtype.kind == "M" else items.tolist()
