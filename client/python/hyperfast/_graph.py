"""The queries."""
from collections.abc import Iterable, Sequence
from typing import Any, Literal, overload

import numpy as np

from ._arguments import (ALL, DIRECTIONS, Direction, FilePath, Seed, Texts, bound, budget, choice,
                         draw_seed, natural, selection)
from ._cells import Id, Ids, is_single
from ._core import MAX_TOP
from ._export import Exporter
from ._results import (Arcs, Array, Distribution, Integers, Lists, Neighborhood, Path, Ranking, Top,
                       Values)

NO_ARCS, FOLLOWED_ARCS, INDUCED_ARCS = range(3)  # hf_arc_choice


class Graph(Exporter):
    """An open .hfg file. Threads may share it, and it survives fork and pickling.

    Queries take ids and give arrays of ids. An unknown id raises KeyError. They share these:

    direction: "out", "in" or "both". The last two need a file with predecessors.
    values: the name of a column, or several, whose values to give.
    where: a condition such as "stars>=4", or several, that each arc must pass.
    order: "NAME" or "-NAME", to sort a list by that column and not by id.
    weight: the name of a column of numbers, none of them negative.
    max_nodes, max_arcs, timeout: cut a traversal short, which its `truncated` then says.
    """

    # ---- Lists ----

    @overload
    def successors(self, id: Id, *, values: None = ..., where: Texts | None = ...,
                   order: str | None = ..., offset: int = ..., limit: int | None = ...
                   ) -> Array: ...

    @overload
    def successors(self, id: Id, *, values: Texts, where: Texts | None = ...,
                   order: str | None = ..., offset: int = ..., limit: int | None = ...
                   ) -> tuple[Array, Values]: ...

    def successors(self, id: Id, *, values: Texts | None = None, where: Texts | None = None,
                   order: str | None = None, offset: int = 0, limit: int | None = None) -> Any:
        """The ids that `id` points to, sorted. With `values`, also a dict of their arrays."""
        return self._list(id, "out", values, where, order, offset, limit)

    @overload
    def predecessors(self, id: Id, *, values: None = ..., where: Texts | None = ...,
                     order: str | None = ..., offset: int = ..., limit: int | None = ...
                     ) -> Array: ...

    @overload
    def predecessors(self, id: Id, *, values: Texts, where: Texts | None = ...,
                     order: str | None = ..., offset: int = ..., limit: int | None = ...
                     ) -> tuple[Array, Values]: ...

    def predecessors(self, id: Id, *, values: Texts | None = None, where: Texts | None = None,
                     order: str | None = None, offset: int = 0, limit: int | None = None) -> Any:
        """The ids that point to `id`, sorted. With `values`, also a dict of their arrays."""
        return self._list(id, "in", values, where, order, offset, limit)

    def _list(self, id: Id, direction: Direction, values: Texts | None, where: Texts | None,
              order: str | None, offset: int, limit: int | None) -> Array | tuple[Array, Values]:
        _, nodes, columns = self._select(self._find_one(id),
                                         selection(direction, where, values, order=order),
                                         bound("offset", offset), bound("limit", limit))
        return self._ids_of(nodes) if values is None else (self._ids_of(nodes), columns)

    def lists(self, ids: Ids, *, direction: Direction = "out", values: Texts | None = None,
              where: Texts | None = None, order: str | None = None, limit: int | None = None,
              skip_unknown: bool = False) -> Lists:
        """The lists of many ids, end to end, and at most `limit` of each. With skip_unknown an
        unknown id has an empty one."""
        offsets, nodes, columns = self._select(self._find(ids, skip_unknown),
                                               selection(direction, where, values, order=order),
                                               limit=bound("limit", limit))
        return Lists(offsets, self._ids_of(nodes), columns)

    @overload
    def degree(self, ids: Id, *, direction: Direction = ...,  # type: ignore[misc]
               where: Texts | None = ..., skip_unknown: bool = ...) -> int: ...

    @overload
    def degree(self, ids: Ids | None = ..., *, direction: Direction = ...,
               where: Texts | None = ..., skip_unknown: bool = ...) -> Integers: ...

    def degree(self, ids: Id | Ids | None = None, *, direction: Direction = "out",
               where: Texts | None = None, skip_unknown: bool = False) -> int | Integers:
        """The number of neighbors of one id, of many, or of each of `graph.ids`."""
        nodes = self._all_nodes() if ids is None else self._find(ids, skip_unknown)
        degrees = self._handle.degree(nodes, selection(direction, where))
        return int(degrees[0]) if ids is not None and is_single(ids) else degrees

    @overload
    def has_arc(self, source: Id, target: Id) -> bool: ...  # type: ignore[misc]

    @overload
    def has_arc(self, source: Id | Ids, target: Id | Ids) -> Array: ...

    def has_arc(self, source: Id | Ids, target: Id | Ids) -> bool | Array:
        """For one pair of ids, or pair by pair for many. Either end may be one id for all."""
        sources, targets = self._find(source), self._find(target)
        if is_single(source) and is_single(target):
            return bool(self._handle.has_arcs(sources, targets)[0])
        return self._handle.has_arcs(sources.repeat(len(targets)) if is_single(source) else sources,
                                     targets.repeat(len(sources)) if is_single(target) else targets)

    def common(self, ids: Ids, *, direction: Direction | Sequence[Direction] = "out",
               where: Texts | None = None, offset: int = 0, limit: int | None = None) -> Array:
        """The neighbors that all of `ids` share. Each may have its own direction: ("out", "in")
        gives the stops between two."""
        nodes = self._find(ids)
        words = [direction] * len(nodes) if isinstance(direction, str) else direction
        ways = np.array([choice("direction", word, DIRECTIONS) for word in words], np.uint32)
        return self._ids_of(self._handle.intersect(nodes, ways, selection("out", where),
                                                   bound("offset", offset), bound("limit", limit)))

    def search(self, prefix: str, *, offset: int = 0, limit: int | None = None) -> Array:
        """The ids that, as text, start with `prefix`."""
        if not isinstance(prefix, str):
            raise TypeError(f"prefix is a str, even for integer ids, and not {prefix!r}")
        return self._ids_of(self._handle.search(prefix, bound("offset", offset),
                                                bound("limit", limit)))

    # ---- Traversals ----

    def neighborhood(self, seeds: Id | Ids, depth: int | None = 1, *, direction: Direction = "out",
                     arcs: bool = False, induced: bool = False, values: Texts | None = None,
                     where: Texts | None = None, samples: Iterable[int] = (),
                     weight: str | None = None, seed: Seed = None, skip_unknown: bool = False,
                     max_nodes: int | None = None, max_arcs: int | None = None,
                     timeout: float | None = None) -> Neighborhood:
        """Breadth-first search, to any depth for None. `arcs` or `values` gives the arcs that were
        followed, and `induced` every arc among the nodes. Hop i follows at most samples[i]
        neighbors of each node, as in sample(), and the last entry serves the hops after it."""
        chosen = selection(direction, where, values, weight=weight,
                           limits=budget(max_nodes, max_arcs, timeout))
        fanouts, hops = _fanouts("samples", samples)
        nodes, sizes, ends, columns, cut = self._handle.explore(
            self._find_seeds(seeds, skip_unknown), chosen, min(bound("depth", depth), hops),
            INDUCED_ARCS if induced else FOLLOWED_ARCS if arcs or chosen[2] else NO_ARCS,
            fanouts, draw_seed(seed), False)
        ids = self._ids_of(nodes)
        sources, targets = ids[ends].reshape(2, -1)
        return Neighborhood(np.split(ids, np.cumsum(sizes)[:-1]),
                            Arcs(sources, targets, self._values_of(chosen, columns)), cut)

    @overload
    def sample(self, seeds: Id | Ids, fanouts: Iterable[int], *, direction: Direction = ...,
               values: None = ..., where: Texts | None = ..., weight: str | None = ...,
               induced: bool = ..., seed: Seed = ...) -> tuple[Array, Integers]: ...

    @overload
    def sample(self, seeds: Id | Ids, fanouts: Iterable[int], *, direction: Direction = ...,
               values: Texts, where: Texts | None = ..., weight: str | None = ...,
               induced: bool = ..., seed: Seed = ...) -> tuple[Array, Integers, Values]: ...

    def sample(self, seeds: Id | Ids, fanouts: Iterable[int], *, direction: Direction = "out",
               values: Texts | None = None, where: Texts | None = None, weight: str | None = None,
               induced: bool = False, seed: Seed = None) -> Any:
        """A mini-batch for a GNN: (nodes, edge_index), and with `values` a dict of their arrays.

        Hop i draws at most fanouts[i] neighbors of each new node, or all for -1, without
        replacement and in proportion to `weight`. `nodes` are ids, the seeds first and as given.
        edge_index is 2 x k, indexes `nodes`, and runs from source to target whatever the
        direction. Each call draws anew, unless `seed` is an integer or a NumPy Generator.
        """
        chosen = selection(direction, where, values, weight=weight)
        sizes, hops = _fanouts("fanouts", fanouts)
        starts = self._find(seeds)
        if len(starts):
            nodes, levels, ends, given, _ = self._handle.explore(
                starts, chosen, min(len(sizes), hops), INDUCED_ARCS if induced else FOLLOWED_ARCS,
                sizes, draw_seed(seed), True)
            edge_index, columns = ends.reshape(2, -1), self._values_of(chosen, given)
            if levels[0] < len(starts):
                edge_index, columns = _serve_repeats(starts, direction, edge_index, columns)
        else:
            _, nodes, columns = self._select(starts, chosen)
            edge_index = np.empty((2, 0), np.int64)
        ids = self._ids_of(nodes)
        return (ids, edge_index) if values is None else (ids, edge_index, columns)

    def path(self, source: Id, target: Id, *, direction: Direction = "out",
             where: Texts | None = None, weight: str | None = None, max_length: int | None = None,
             max_nodes: int | None = None, max_arcs: int | None = None,
             timeout: float | None = None) -> Path:
        """One of the paths with the fewest arcs, or with the least sum of `weight`."""
        nodes, cost, cut = self._handle.path(
            int(self._find_one(source)[0]), int(self._find_one(target)[0]),
            selection(direction, where, weight=weight, limits=budget(max_nodes, max_arcs, timeout)),
            0 if max_length is None else bound("max_length", max_length, 1))
        return Path(self._ids_of(nodes), cost, cut)

    # ---- Rankings ----

    def related(self, seeds: Id | Ids, limit: int | None = 10, *,
                method: Literal["common", "pagerank"] = "common", direction: Direction = "out",
                side: Literal["any", "same", "other"] = "any", where: Texts | None = None,
                weight: str | None = None, tolerance: float = 0, skip_unknown: bool = False,
                max_nodes: int | None = None, max_arcs: int | None = None,
                timeout: float | None = None) -> Ranking:
        """The best nodes near the seeds, without them and their neighbors: by the paths of two
        arcs to each, or by personalised PageRank, to within `tolerance`. In a graph of users and
        items, `side` says which of the two to rank."""
        nodes, scores, error_bound, cut = self._handle.related(
            self._find_seeds(seeds, skip_unknown),
            selection(direction, where, weight=weight, limits=budget(max_nodes, max_arcs, timeout)),
            choice("method", method, ("common", "pagerank")),
            choice("side", side, ("any", "same", "other")), bound("limit", limit, 1), tolerance)
        return Ranking(self._ids_of(nodes), scores, error_bound, cut)

    def top(self, limit: int = 10, *, direction: Direction = "out") -> Top:
        """The nodes of the highest degree, up to 10,000. "in" needs no predecessors here."""
        nodes, degrees = self._handle.top(choice("direction", direction, DIRECTIONS),
                                          natural("limit", limit, most=MAX_TOP))
        return Top(self._ids_of(nodes), degrees.astype(np.int64))

    def degrees(self, *, direction: Direction = "out") -> Distribution:
        """How many nodes have each degree. degree() gives each node's own."""
        degrees, counts = self._handle.degrees(choice("direction", direction, DIRECTIONS))
        return Distribution(degrees.astype(np.int64), counts.astype(np.int64))


def open(path: FilePath, *, check: bool = True, cache: int | str = "64M") -> Graph:
    """Maps a .hfg file. `check` reads it once, for its checksums. Each thread that queries it keeps
    up to `cache` bytes of long lists decoded."""
    return Graph(path, check=check, cache=cache)


def _fanouts(name: str, given: Iterable[int]) -> tuple[Array, int]:
    """As the library takes them, for which 0 is all; and the hops before one that follows none."""
    if is_single(given):
        raise TypeError(f"{name} has a number for each hop, as in [10, 5]")
    sizes = [min(natural(f"each of {name}", size, -1), ALL) for size in given]
    return (np.array([max(size, 0) for size in sizes], np.uint32),
            sizes.index(0) if 0 in sizes else ALL)


def _serve_repeats(seeds: Array, direction: Direction, edge_index: Integers,
                   values: Values) -> tuple[Integers, Values]:
    """Gives each copy of a seed the arcs of the first, so that a model treats them alike."""
    _, firsts, inverse = np.unique(seeds, return_index=True, return_inverse=True)
    copies = np.flatnonzero(firsts[inverse] != np.arange(len(seeds)))
    originals = firsts[inverse[copies]]
    parts, arcs = [edge_index], [np.arange(edge_index.shape[1])]
    for end in {"out": [0], "in": [1], "both": [0, 1]}[direction]:
        near = np.flatnonzero(edge_index[end] < len(seeds))
        near = near[np.argsort(edge_index[end, near], kind="stable")]
        starts, stops = np.searchsorted(edge_index[end, near], [originals, originals + 1])
        counts = stops - starts
        arcs.append(near[np.repeat(stops - np.cumsum(counts), counts) + np.arange(counts.sum())])
        parts.append(edge_index[:, arcs[-1]])
        parts[-1][end] = np.repeat(copies, counts)
    taken = np.concatenate(arcs)
    return (np.ascontiguousarray(np.hstack(parts)),
            {name: items[taken] for name, items in values.items()})
