"""docs/format-ids.md: from positions to nodes, and from nodes to ids."""
from itertools import pairwise

from hfg_format import Bytes, require, width

RANGE, INTEGERS, NAMES = range(3)


class Order:
    def __init__(self, data: bytes, n: int):
        section = Bytes(data)
        m, self.t = section.number(4), section.number(4)
        self.n = n
        self.entry = section.fields(n, width(n + m - 1))
        self.shortcut = section.fields(m, width(n - 1))

    def node_at(self, p: int) -> int:
        return self.entry[p] if self.entry[p] < self.n else self.shortcut[self.entry[p] - self.n]

    def position_of(self, v: int) -> int:
        p, moves = v, 0
        while self.node_at(p) != v:
            if self.entry[p] < self.n:
                p = self.entry[p]
            else:
                j = self.entry[p] - self.n
                p = self.shortcut[j - 1] if self.shortcut[j - 1] != v else self.shortcut[j - 2]
            moves += 1
            require(moves <= 2 * self.t, "a node's position is too far to find")
        return p


def read_order(data: bytes, n: int) -> list[int]:
    """The node at each position."""
    order = Order(data, n)
    nodes = [order.node_at(p) for p in range(n)]
    require([order.position_of(v) for v in nodes] == list(range(n)), "the order is wrong")
    return nodes


def read_excesses(block: Bytes, count: int) -> list[int]:
    if not block.data:
        return [0] * count
    w = block.number(1)
    lows = block.fields(64, w)
    upper = block.fields(8 * (len(block.data) - block.at), 1)
    ones = [place for place, bit in enumerate(upper) if bit]
    return [(ones[i] - i) << w | lows[i] for i in range(count)]


def read_length(block: Bytes, nibble: int) -> int:
    if nibble < 15:
        return nibble
    x = block.number(1)
    return 15 + (x if x < 128 else x - 128 + 128 * block.number(1))


def read_names(block: Bytes, count: int) -> list[str]:
    name, names = b"", []
    for _ in range(count):
        both = block.number(1)
        drop = read_length(block, both >> 4)
        add = read_length(block, both & 15)
        name = name[:len(name) - drop] + block.take(add)
        names.append(name.decode())
    return names


def read_ids(data: bytes, n: int) -> list[str]:
    """Each node's id, as text."""
    section = Bytes(data)
    form, offset_size, base_size = section.take(8)[:3]
    first = section.number(8)
    require(form <= NAMES, "unknown form of ids")
    if form == RANGE:
        return [str(first + v) for v in range(n)]

    size = 64 if form == INTEGERS else 16
    blocks = (n + size - 1) // size
    rows = [(section.number(offset_size), section.number(base_size)) for _ in range(blocks + 1)]
    body = section.rest()
    ids: list[str] = []
    for (start, base), (end, _) in pairwise(rows):
        block, count = Bytes(body[start:end]), min(size, n - len(ids))
        if form == NAMES:
            ids += read_names(block, count)
        else:
            ids += [str(first + base + i + x) for i, x in enumerate(read_excesses(block, count))]
    return ids
