"""docs/format-ids.md: from nodes to ids."""
from itertools import pairwise
from typing import TypeVar

from hfg_format import AdaptiveBit, Bytes, Coder, require, width

RANGE, INTEGERS, NAMES, CODED_NAMES, GAPS = range(5)
BYTE, HOLE, UPPER_HOLE, OPEN_CUT, CUT, RAISING_CUT = range(6)
Atom = tuple[int, int, int]  # kind, amount, byte


def read_excesses(block: Bytes, count: int) -> list[int]:
    if not block.data:
        return [0] * count
    w = block.number(1)
    lows = block.fields(64, w)
    upper = block.fields(8 * (len(block.data) - block.at), 1)
    ones = [place for place, bit in enumerate(upper) if bit]
    return [(ones[i] - i) << w | lows[i] for i in range(count)]


def read_rest(coder: Coder, top: int) -> int:
    value = 1
    while top:
        bits = min(top, 16)
        value, top = value << bits | coder.uniform(1 << bits), top - bits
    return value


def read_offsets(run: bytes, count: int) -> list[int]:
    if not run:
        return list(range(count))
    coder = Coder(run)
    unit = read_rest(coder, coder.uniform(64))
    single, widths = [AdaptiveBit(), AdaptiveBit()], [AdaptiveBit() for _ in range(64)]
    again, was_single, offsets = AdaptiveBit(), False, [0]
    last: dict[int, int] = {}
    for _ in range(count - 1):
        gap, was_single = 1, single[was_single].read(coder)
        if not was_single:
            top = 1
            for _ in range(6):
                top = 2 * top + widths[top].read(coder)
            top -= 64
            if top not in last or not again.read(coder):
                last[top] = read_rest(coder, top)
            gap = last[top]
        offsets.append(offsets[-1] + unit * gap)
    return offsets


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


Meaning = TypeVar("Meaning")


class Bits:
    def __init__(self, data: bytes):
        self.bits, self.at = "".join(f"{byte:08b}"[::-1] for byte in data), 0

    def take(self, w: int) -> int:
        self.at += w
        require(self.at <= len(self.bits), "the bits are too few")
        return int("0" + self.bits[self.at - w:self.at][::-1], 2)

    def align(self) -> None:
        self.take(-self.at % 8)

    def take_code(self, codes: dict[str, Meaning]) -> Meaning:
        code = ""
        while code not in codes:
            code += str(self.take(1))
        return codes[code]


def canonical_codes(lengths: list[int]) -> dict[str, int]:
    codes, code, before = {}, 0, 0
    for length, i in sorted((length, i) for i, length in enumerate(lengths) if length):
        code <<= length - before
        codes[f"{code:0{length}b}"] = i
        code, before = code + 1, length
    require(code == 1 << before, "the code is not complete")
    return codes


def read_symbols(bits: Bits, count: int, amount_width: int) -> dict[str, list[Atom]]:
    """The atoms of each code."""
    lengths: list[int] = []
    symbols: list[list[Atom]] = []
    for i in range(count):
        lengths.append(bits.take(4))
        if bits.take(1):
            first, second = bits.take(width(i)), bits.take(width(i))
            require(max(first, second) < i, "a pair of later symbols")
            symbols.append(symbols[first] + symbols[second])
        else:
            kind = bits.take(3)
            amount = bits.take(amount_width) if kind in (CUT, RAISING_CUT) else 0
            symbols.append([(kind, amount, bits.take(8) if kind in (BYTE, RAISING_CUT) else 0)])
    bits.align()
    return {code: symbols[i] for code, i in canonical_codes(lengths).items()}


def apply_atom(text: bytes, atom: Atom, bits: Bits) -> bytes:
    kind, amount, byte = atom
    if kind == BYTE:
        return text + bytes([byte])
    if kind in (HOLE, UPPER_HOLE):
        return text + (b"%x" if kind == HOLE else b"%X") % bits.take(4)
    if kind == RAISING_CUT:
        return text[:amount] + bytes([(sum(text[amount:amount + 1]) + byte) % 256])
    return text[:bits.take(13) if kind == OPEN_CUT else amount]


def read_block(bits: Bits, codes: dict[str, list[Atom]], text: bytes, count: int) -> list[str]:
    names = []
    symbol = bits.take_code(codes)
    while len(names) < count:
        for atom in symbol:
            text = apply_atom(text, atom, bits)
        symbol = bits.take_code(codes)
        if symbol[0][0] >= OPEN_CUT:
            names.append(text.decode())
    return names


def read_coded_names(data: bytes, n: int) -> list[str]:
    bits = Bits(data)
    _, s, a, k, start_width, r, count, keys_size = map(bits.take, (8, 8, 8, 8, 8, 8, 16, 64))
    codes = read_symbols(bits, count, a)
    keys = bytes(bits.take(8) for _ in range(keys_size))
    key_starts, starts = [], []
    for _ in range(0, n, 16 << s):
        key_starts.append(bits.take(k))
        start = bits.take(start_width)
        starts += [start] + [start + bits.take(r) for _ in range(15)]
    key_starts.append(bits.take(k))
    bits.align()
    stream = bits.at
    names: list[str] = []
    for block, node in enumerate(range(0, n, 1 << s)):
        bits.at = stream + starts[block]
        key = keys[key_starts[block // 16]:key_starts[block // 16 + 1]]
        names += read_block(bits, codes, key, min(1 << s, n - node))
    return names


def read_ids(data: bytes, n: int) -> list[str]:
    """Each node's id, as text."""
    section = Bytes(data)
    form, offset_size, base_size = section.take(8)[:3]
    first = section.number(8)
    require(form <= GAPS, "unknown form of ids")
    if form == CODED_NAMES:
        return read_coded_names(data, n)
    if form == RANGE:
        return [str(first + v) for v in range(n)]

    size = {INTEGERS: 64, NAMES: 16, GAPS: 256}[form]
    blocks = (n + size - 1) // size
    rows = [(section.number(offset_size), section.number(base_size)) for _ in range(blocks + 1)]
    body = section.rest()
    ids: list[str] = []
    for (start, base), (end, _) in pairwise(rows):
        block, count = Bytes(body[start:end]), min(size, n - len(ids))
        if form == NAMES:
            ids += read_names(block, count)
        elif form == GAPS:
            ids += [str(first + base + x) for x in read_offsets(block.rest(), count)]
        else:
            ids += [str(first + base + i + x) for i, x in enumerate(read_excesses(block, count))]
    return ids
