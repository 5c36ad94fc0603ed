"""An open file: its life, its ids and its columns."""
import errno
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np

from ._arguments import ALL, FilePath, natural, size
from ._cells import Id, Ids, id_cells, id_text, is_single, vector
from ._core import Handle
from ._results import Array, Info, Integers, Values
from ._values import Dictionary, StoredColumn

if TYPE_CHECKING:
    from ._core import _Selection, _Values

Self = TypeVar("Self", bound="File")


class File:
    filename: str
    info: Info

    def __init__(self, path: FilePath, *, check: bool = True, cache: int | str = "64M") -> None:
        # A link may be turned to another file later, and the current folder may change.
        self.filename = os.fsdecode(os.path.realpath(path))
        if os.path.isdir(path):
            raise IsADirectoryError(errno.EISDIR, "this is a folder; name a .hfg file", path)
        self._cache = size("cache", cache)
        self._open: Handle | Exception = Handle(os.fsencode(path), check, self._cache)
        self.info = Info(*self._handle.info())
        self._columns = {entry[0]: StoredColumn(self._handle, *entry)
                         for entry in self._handle.columns()}
        self._names = Dictionary(self.info.nodes, self._handle.names)
        self._ids: Array | None = None
        last = np.array([max(self.info.nodes, 1) - 1], np.uint32)
        self._unsigned = self._handle.integers(last)[0] < 0

    @property
    def _handle(self) -> Handle:
        if isinstance(self._open, Exception):
            raise type(self._open)(*self._open.args)
        return self._open

    def close(self) -> None:
        """Unmaps the file once other threads' calls have ended. Arrays stay valid."""
        handle, self._open = self._open, ValueError("the graph is closed")
        if isinstance(handle, Handle):
            handle.close()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __getstate__(self) -> tuple[str, int, Info]:
        return self.filename, self._cache, Info(*self._handle.info())

    def __setstate__(self, state: tuple[str, int, Info]) -> None:
        """A failure waits for the first query: a pool of processes hangs if a worker cannot
        unpickle its task, but hands back what the task raises."""
        filename, cache, info = state
        try:
            File.__init__(self, filename, check=False, cache=cache)
            if self.info != info:
                self.close()
                raise ValueError(f"{filename} has been replaced since this graph was opened; "
                                 f"open it again to use the new one")
        except (OSError, ValueError) as failure:
            self.filename, self.info, self._open = filename, info, failure
            self._ids, self._columns = None, {}

    def __repr__(self) -> str:
        return (f"<hyperfast.Graph {self.filename!r}: {self.info.nodes:,} nodes, "
                f"{self.info.arcs:,} arcs{'' if isinstance(self._open, Handle) else ', closed'}>")

    def verify(self, threads: int = 0) -> None:
        """Decodes everything, and raises ValueError if the file contradicts itself."""
        self._handle.verify(natural("threads", threads, most=2**16))

    @property
    def columns(self) -> dict[str, str]:
        """The type of each column of values: integer, decimal, float, time or label."""
        return {name: column.type for name, column in self._columns.items()}

    # ---- Ids ----

    @property
    def ids(self) -> Array:
        """All of them, ascending and read-only. Row i of a matrix is ids[i]."""
        if self._ids is None:
            self._ids = self._ids_of(self._all_nodes())
            self._ids.flags.writeable = False
        return self._ids

    def __len__(self) -> int:
        return self.info.nodes

    def __iter__(self) -> Iterator[Any]:
        return iter(self.ids)

    def __contains__(self, id: object) -> bool:
        handle = self._handle
        try:
            return handle.find([id_text(id, "the id", any_integer=True)])[1] == 1
        except (TypeError, ValueError):
            return False

    @overload
    def index(self, ids: Id, *, skip_unknown: bool = ...) -> int: ...  # type: ignore[misc]

    @overload
    def index(self, ids: Ids, *, skip_unknown: bool = ...) -> Integers: ...

    def index(self, ids: Id | Ids, *, skip_unknown: bool = False) -> int | Integers:
        """The place in `graph.ids` of one id or many, which is their row in a matrix or a table of
        features. With skip_unknown it is -1 for an unknown one."""
        nodes = self._find(ids, skip_unknown)
        rows = nodes.astype(np.int64)
        rows[nodes == ALL] = -1
        return int(rows[0]) if is_single(ids) else rows

    def _all_nodes(self) -> Array:
        return np.arange(self.info.nodes, dtype=np.uint32)

    def _find(self, ids: Any, skip_unknown: bool = False) -> Array:
        """The nodes of one id or many. With skip_unknown an unknown one's is ALL."""
        if is_single(ids):
            given: Any = (ids,)
            nodes, known = self._handle.find([id_text(ids, "the id", any_integer=True)])
        else:
            given = vector(ids, "ids")
            nodes, known = self._handle.find(id_cells(given, "ids", any_integer=True))
        if known < len(nodes) and not skip_unknown:
            unknown = given[known]
            raise KeyError(unknown.item() if isinstance(unknown, np.generic) else unknown)
        return nodes

    def _find_one(self, id: Id) -> Array:
        if not is_single(id):
            raise TypeError(f"one id is needed here, not a {type(id).__name__}; "
                            f"lists() and neighborhood() take many")
        return self._find(id)

    def _find_seeds(self, ids: Id | Ids, skip_unknown: bool) -> Array:
        nodes = self._find(ids, skip_unknown)
        return nodes.compress(nodes != ALL) if skip_unknown else nodes

    def _ids_of(self, nodes: Array) -> Array:
        handle = self._handle
        if not self.info.integer_ids:
            return self._names.take(nodes)
        ids = handle.integers(nodes)
        return ids.view(np.uint64) if self._unsigned else ids

    # ---- Values ----

    def _values_of(self, selection: "_Selection", given: "_Values") -> Values:
        return {name: self._columns[name].array(*pair) for name, pair in zip(selection[2], given)}

    def _select(self, nodes: Array, selection: "_Selection", offset: int = 0,
                limit: int = ALL) -> tuple[Integers, Array, Values]:
        found = self._handle.select(nodes, selection, offset, limit)
        assert found, "only a budget refuses"
        return found[0], found[1], self._values_of(selection, found[2])
