"""Writing a graph's file."""
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _core
from ._arguments import FilePath, choice, natural, size, texts
from ._cells import is_single
from ._tables import LOG, Table, is_frame, table_of_arrays, table_of_frame

if TYPE_CHECKING:
    from ._core import _Reading, _Writing

Rule: TypeAlias = Literal["first", "last", "sum", "min", "max"]
Repeats: TypeAlias = Rule | Mapping[str, Rule] | None

MODELS = ("tuned", "paper", "fast")
RULES = (None, "first", "last", "sum", "min", "max")
FILE_OPTIONS = ("format", "separator", "encoding", "header", "ids", "bipartite", "labels",
                "skip_missing")


def compress(sources: Any, targets: Any = None, path: FilePath | None = None, *,
             columns: Sequence[Any] | None = None, values: Any = None, nodes: Any = None,
             repeats: Repeats = None, count: str | None = None, undirected: bool | None = None,
             predecessors: bool = False, model: Literal["tuned", "fast", "paper"] = "tuned",
             archive: bool = False, relabel: bool = False, map: FilePath | None = None,
             embedder: str | None = None, seed: int = 0, threads: int = 0, memory: int | str = 0,
             temp: FilePath | None = None, **reading: Any) -> None:
    """Writes a .hfg file, which appears only once it has been decoded and checked.

        compress(sources, targets, path)    arrays or sequences of ids
        compress(frame, path)               a data frame, an Arrow table, a dict of columns, or an
                                            array with a row for each arc
        compress(file, path)                a graph file or folder, or a list of them

    columns: a table's two columns of ends, if they are not obvious.
    values: the names of a table's columns to keep, or a dict from names to arrays or columns.
    nodes: ids that are nodes even without an arc. With files, the path of a table of them.
    repeats: what an arc that repeats with other values keeps, or a dict of that by column.
    count: the name for a column of how often each arc occurs.
    memory: the most to use beside the caller's arrays, as in "2G". The rest spills to `temp`.

    Each keyword is the option of `hyperfast compress` with that name. Files also take format,
    separator, encoding, header, ids, bipartite, labels and skip_missing.
    """
    if path is None:
        path, targets = targets, None
    if not _is_path(path):
        raise TypeError("compress() needs the path to write: (sources, targets, path), "
                        "(frame, path) or (file, path)")
    if columns is not None and (targets is not None or is_single(columns) or len(columns) != 2):
        raise ValueError("columns is a pair: those of a table that hold its sources and targets")
    writing = (os.fsencode(path), _tell, choice("model", model, MODELS), archive, relabel,
               predecessors, embedder, _encoded(map), natural("seed", seed, most=2**64 - 1),
               natural("threads", threads, most=2**16), size("memory", memory), _encoded(temp))
    from_files = targets is None and not is_frame(sources)
    for name in reading:
        if not from_files or name not in FILE_OPTIONS:
            raise TypeError(f"compress() takes no keyword {name!r}"
                            + " without a file to read" * (name in FILE_OPTIONS))
    if from_files:
        options = _reading(columns, values, nodes, repeats, count, undirected, **reading)
        _core.compress_files(_inputs(sources, [path, map]), options, writing)
    else:
        table = (table_of_frame(sources, columns, values, nodes) if targets is None else
                 table_of_arrays(sources, targets, values, nodes))
        _write(table, repeats, count, undirected, writing)


def _tell(notice: bytes) -> None:
    LOG.info("%s", notice.decode(errors="backslashreplace"))


def _is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def _encoded(path: FilePath | None) -> bytes | None:
    return None if path is None else os.fsencode(path)


def _write(table: Table, repeats: Repeats, count: str | None, undirected: bool | None,
           writing: "_Writing") -> None:
    rules = repeats if isinstance(repeats, Mapping) else dict.fromkeys(table.columns, repeats)
    for name in rules:
        choice("a column in repeats", name, list(table.columns))
    columns = tuple((name, column.type, choice("repeats", rules.get(name), RULES))
                    for name, column in table.columns.items())
    _core.compress_batches(table.batches(), columns, count, bool(undirected), writing)


def _inputs(files: Any, outputs: list[FilePath | None]) -> tuple[bytes, ...]:
    paths = [files] if _is_path(files) else files
    if not isinstance(paths, (list, tuple)) or not paths or not all(map(_is_path, paths)):
        raise TypeError("with two arguments, the first is a data frame, an array of rows or a "
                        "file's path; give other arrays as (sources, targets, path)")
    for output in outputs:
        if output and os.path.isfile(output) and any(
                os.path.exists(path) and os.path.samefile(path, output) for path in paths):
            raise ValueError(f"{os.fsdecode(output)} is an input, and would be overwritten")
    return tuple(map(os.fsencode, paths))


def _listed(name: str, items: Any) -> str | None:
    """As the tool's options take them."""
    if isinstance(items, Mapping):
        items = [f"{key}={value}" for key, value in items.items()]
    return ",".join(texts(name, items)) or None


def _reading(columns: Sequence[Any] | None, values: Any, nodes: Any, repeats: Repeats,
             count: str | None, undirected: bool | None, format: str | None = None,
             separator: str | None = None, encoding: str | None = None, header: bool | None = None,
             ids: str | None = None, bipartite: bool = False, labels: bool = False,
             skip_missing: bool = False) -> "_Reading":
    if nodes is not None and not _is_path(nodes):
        raise TypeError("with a file of arcs, nodes is the path of a table of nodes")
    return (format, None if columns is None else f"{columns[0]},{columns[1]}", separator, encoding,
            choice("header", header, (None, True, False)),
            choice("undirected", undirected, (None, True, False)),
            choice("ids", ids, (None, "integer", "name")), bipartite, labels, skip_missing,
            _encoded(nodes), _listed("values", values), _listed("repeats", repeats), count)
