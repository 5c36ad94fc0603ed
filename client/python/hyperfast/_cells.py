"""The user's arrays and sequences, as the ids and values that the extension takes."""
import datetime
import decimal
import numbers
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ._results import Array

Id: TypeAlias = int | str | np.integer[Any]
Ids: TypeAlias = Iterable[Id]
Cells: TypeAlias = Array | list[str | None]

INTEGER, DECIMAL, FLOAT, TIME, LABEL = range(1, 6)  # hf_type


def is_single(value: object) -> bool:
    return isinstance(value, (int, str, bytes)) or not np.iterable(value)


def vector(values: Any, what: str) -> Array:
    """A sequence's items stay objects, since NumPy would make text or floats of a mixture."""
    if is_single(values):
        raise TypeError(f"{what} must be an array or a sequence, not {type(values).__name__}")
    if isinstance(values, np.ma.MaskedArray):
        values = _with_none(values.data, values.mask) if values.mask.any() else values.data
    elif hasattr(values, "to_pylist") and getattr(values, "null_count", False):
        # For NumPy, Arrow rounds integers beside a null, and gives a dictionary's nulls a value.
        values = values.to_pylist()
    array = np.asarray(values) if hasattr(values, "__array__") else np.fromiter(values, object)
    if array.ndim != 1:
        raise ValueError(f"{what} must have one dimension, not the shape {array.shape}")
    return array


def _with_none(array: Array, missing: Array) -> Array:
    items = np.fromiter(array.flat, object).reshape(array.shape)
    items[missing] = None
    return items


def _words(array: Array, dtype: Any) -> Array:
    words = np.ascontiguousarray(array, dtype)
    return words if words.flags.aligned else words.copy()


def _is_missing(item: Any) -> bool:
    """None, NaN, NaT, and pandas' NA, which compares as neither true nor false."""
    return item is None or type(item).__name__ == "NAType" or (
        isinstance(item, (numbers.Number, datetime.date, np.generic)) and bool(item != item))


# ---- Ids ----

def id_cells(ids: Array, what: str, first: int = 0, any_integer: bool = False) -> Cells:
    """`first` is the place of these among all. With `any_integer` one that cannot be an integer id
    becomes text, as which a graph of names may have it."""
    if ids.dtype.kind == "O":
        items: list[Any] = ids.tolist()
        kinds = set(map(type, items))
        if kinds == {str}:
            return items
        if kinds == {int} and min(items) >= 0 and max(items) < 2**64:
            return np.array(items, np.uint64)
    elif ids.dtype.kind == "U":
        return list(ids.tolist())
    elif _all_natural(ids):
        return _words(ids, np.uint64)
    return [id_text(item, f"{what}[{first + i}]", any_integer) for i, item in enumerate(ids)]


def _all_natural(ids: Array) -> bool:
    if not len(ids) or ids.dtype.kind == "u":
        return True
    if ids.dtype.kind == "f":
        return bool(((ids >= 0) & (ids < _exact_below(ids.dtype)) & (ids == np.floor(ids))).all())
    return ids.dtype.kind == "i" and bool(ids.min() >= 0)


def _exact_below(dtype: Any) -> int:
    return int(2 ** min(np.finfo(dtype).nmant + 1, 63))


def id_text(item: Any, place: str, any_integer: bool) -> str:
    if isinstance(item, str):
        return item
    if isinstance(item, bytes):
        return item.decode()
    if _is_missing(item):
        raise ValueError(f"{place} is missing ({item}); drop the rows that lack an id")
    if isinstance(item, (float, np.floating)):
        if not float(item).is_integer():
            raise ValueError(f"{place} is {item}, and an id is an integer or a str")
        if abs(float(item)) >= _exact_below(type(item)):
            raise ValueError(f"{place} is the float {item}, which is so large that it may have "
                             f"been rounded; keep ids as integers")
        item = int(item)
    if isinstance(item, (bool, np.bool_)) or not hasattr(item, "__index__"):
        raise TypeError(f"{place} is a {type(item).__name__}, and an id is an integer or a str")
    number = item.__index__()
    if not any_integer and not 0 <= number < 2**64:
        raise ValueError(f"{place} is {number}, and an integer id is not negative and below "
                         f"2**64; turn the ids into str to keep them as names")
    return str(number)


# ---- Values ----

class Column(NamedTuple):
    type: int
    items: Array
    cells: Callable[[Array], Cells]  # of some of the items


def value_column(values: Any, what: str) -> Column:
    dtype = getattr(values, "dtype", None)
    if getattr(dtype, "tz", None):  # pandas' times with a zone
        return _time_column(values.to_numpy(f"datetime64[{values.dtype.unit}]"), "UTC")
    if hasattr(values, "isna") and (not isinstance(dtype, np.dtype) or dtype == object):
        values = _with_none(np.asarray(values.astype(object)), np.asarray(values.isna()))
    items = vector(values, what)
    kind = items.dtype.kind
    if kind == "u" and len(items) and int(items.max()) >= 2**63:
        raise ValueError(f"{what} holds {items.max()}, and an integer value is below 2**63")
    if kind in "biu":
        return Column(INTEGER, items, lambda some: _words(some, np.int64))
    if kind == "f":
        return Column(FLOAT, items, lambda some: _words(some, np.float64))
    if kind == "M":
        return _time_column(items, "naive")
    if kind in "OUST":
        return _object_column(items, what)
    raise TypeError(f"{what} holds {items.dtype}, and values are numbers, times or text")


def _time_column(times: Array, zone: Any) -> Column:
    unit = np.datetime_data(times.dtype)[0]
    shown: Any = {"Y": "D", "M": "D", "W": "D", "h": "s", "m": "s"}.get(unit)
    return Column(TIME, times,
                  lambda some: list(np.datetime_as_string(some, shown, zone).tolist()))


def _time_text(item: Any) -> str:
    return str(item if isinstance(item, np.datetime64) else item.isoformat())


# The first type that holds all of a column's objects, and how it writes each.
_OBJECT_TYPES: list[tuple[int, tuple[type, ...], Callable[[Any], str]]] = [
    (INTEGER, (numbers.Integral, np.bool_), lambda item: str(int(item))),
    (DECIMAL, (numbers.Integral, decimal.Decimal), str),
    (FLOAT, (numbers.Real,), lambda item: repr(float(item))),
    (TIME, (datetime.date, np.datetime64), _time_text),
    (LABEL, (str,), str.__str__),
    (LABEL, (bytes,), bytes.decode),
]


def _object_column(items: Array, what: str) -> Column:
    kinds = set(map(type, items)) - {type(None)}
    if kinds <= {str, np.str_}:
        return Column(LABEL, items, list)
    if not kinds <= {int, bool}:
        items = _with_none(items, np.fromiter(map(_is_missing, items), bool))
        kinds = set(map(type, items)) - {type(None)}
    for column_type, classes, write in _OBJECT_TYPES:
        if all(issubclass(kind, classes) for kind in kinds):
            return Column(column_type, items,
                          lambda some: [None if item is None else write(item) for item in some])
    raise TypeError(f"{what} holds {', '.join(sorted(kind.__name__ for kind in kinds))}, and a "
                    f"column is all numbers, all times or all text")
