"""The extension's codes and columns, as the user's arrays."""
from collections.abc import Callable
from functools import partial

import numpy as np

from ._core import Handle
from ._results import Array

TIME_UNITS = {3: "ms", 6: "us", 9: "ns"}


class Dictionary:
    """Texts by their rank: a graph's names, or a column's labels. It keeps them all once an answer
    has as many entries, since they then take no more memory than that answer would."""

    def __init__(self, size: int, read: Callable[[Array], Array]) -> None:
        self._size, self._read = size, read
        self._all: Array | None = None

    def take(self, ranks: Array) -> Array:
        if self._all is None:
            if len(ranks) < self._size:
                return self._read(ranks)
            self._all = self._read(np.arange(self._size, dtype=np.uint32))
        return self._all.take(ranks)


class StoredColumn:
    def __init__(self, handle: Handle, name: str, type: str, scale: int, labels: int,
                 missing: int) -> None:
        self.name, self.type, self.has_missing = name, type, missing > 0
        self._scale = scale
        self._labels = Dictionary(labels, partial(handle.labels, name))

    def array(self, items: Array, missing: Array) -> Array:
        """Its class and dtype depend on the column, and not on which of its values are here."""
        if self.type == "integer":
            masked: Callable[[Array, Array], Array] = np.ma.MaskedArray
            return masked(items, missing) if self.has_missing else items
        if self.type == "label":
            labels = np.empty(len(items), object)
            labels[~missing] = self._labels.take(items[~missing].astype(np.uint32))
            return labels
        if self.type == "time":
            items = items.view(f"datetime64[{TIME_UNITS[self._scale]}]")
        if self.has_missing:
            items[missing] = np.array("NaT" if self.type == "time" else "nan", items.dtype)
        return items
