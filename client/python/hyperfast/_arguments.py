"""Checks of the arguments that several calls share."""
import math
import operator
import os
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias

import numpy as np

if TYPE_CHECKING:
    from ._core import _Selection

FilePath: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Texts: TypeAlias = str | Iterable[str]
Direction: TypeAlias = Literal["out", "in", "both"]
Seed: TypeAlias = "int | np.random.Generator | None"

ALL = 2**32 - 1
DIRECTIONS = ("out", "in", "both")
NO_BUDGET = (0, 0, 0)


def choice(name: str, word: object, words: Sequence[object]) -> int:
    if word in words:
        return words.index(word)
    raise ValueError(f"{name} is one of {', '.join(map(repr, words))}, not {word!r}")


def natural(name: str, value: SupportsIndex, least: int = 0, most: float = math.inf) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not least <= number <= most:
        bound = f"at least {least}" if number < least else f"at most {most}"
        raise ValueError(f"{name} must be {bound}, not {number}")
    return number


def bound(name: str, value: SupportsIndex | None, least: int = 0) -> int:
    """A count of nodes, where None is no bound."""
    return ALL if value is None else min(natural(name, value, least), ALL)


def size(name: str, value: int | str) -> int:
    """Bytes, from a number or as the tool's --memory takes them."""
    if not isinstance(value, str):
        return natural(name, value, most=2**60)
    match = re.fullmatch(r"(\d+(?:\.\d+)?)(?:([KMGT])I?)?B?", value.upper())
    if not match:
        raise ValueError(f"{name} takes a size such as '512M' or '2G', not {value!r}")
    return size(name, math.ceil(float(match[1]) * 1024 ** " KMGT".index(match[2] or " ")))


def texts(name: str, value: Any) -> tuple[str, ...]:
    """None, one or several."""
    if value is None:
        return ()
    items = (value,) if isinstance(value, str) or not np.iterable(value) else tuple(value)
    for item in items:
        if not isinstance(item, str):
            raise TypeError(f"{name} takes a str or several, not {item!r}")
    return items


def column(name: str, value: str | None) -> str | None:
    if value is None or isinstance(value, str):
        return value
    raise TypeError(f"{name} is the name of a column, not {value!r}")


def draw_seed(seed: Seed) -> int:
    """Without one it comes from the system: forked workers would share any state of ours."""
    if seed is None:
        return int.from_bytes(os.urandom(8), "little")
    if isinstance(seed, np.random.Generator):
        return int.from_bytes(seed.bytes(8), "little")
    return natural("seed", seed, most=2**64 - 1)


def budget(max_nodes: int | None, max_arcs: int | None,
           timeout: float | None) -> tuple[int, int, int]:
    if timeout is not None and not timeout > 0:
        raise ValueError(f"timeout must be above 0 seconds, not {timeout}")
    return (0 if max_nodes is None else min(natural("max_nodes", max_nodes, 1), 2**62),
            0 if max_arcs is None else min(natural("max_arcs", max_arcs, 1), 2**62),
            0 if timeout is None else math.ceil(min(timeout * 1e9, 2**62)))


def selection(direction: str, where: Texts | None, values: Texts | None = None, *,
              order: str | None = None, weight: str | None = None,
              limits: tuple[int, int, int] = NO_BUDGET) -> "_Selection":
    order = column("order", order)
    return (choice("direction", direction, DIRECTIONS), texts("where", where),
            texts("values", values), order and order.removeprefix("-"),
            order is not None and order.startswith("-"), column("weight", weight), limits)
