"""docs/format-values.md: the values on the arcs, and the summary."""
import struct
from collections import Counter
from collections.abc import Callable
from decimal import Decimal

from hfg_format import AdaptiveBit, AdaptiveNumber, Bytes, Coder, read_elias_fano, require
from hfg_ids import Bits, canonical_codes, read_ids

INTEGER, DECIMAL, FLOAT, TIME, LABEL = range(1, 6)
OWN_PREDECESSORS = 2
PLAIN, NEAR, NUDGE, REPEAT, MISSING = 256, 508, 1024, 1153, 1184

Entry = int | None
Value = int | Decimal | float | str | None  # a time is its seconds


def signed(number: int) -> int:
    return (number + 2**63) % 2**64 - 2**63


def code_of(number: float) -> int:
    bits = int.from_bytes(struct.pack("<d", abs(number)), "little")
    return -bits if number < 0 else bits


def double_of(code: int) -> float:
    size: float = struct.unpack("<d", abs(code).to_bytes(8, "little"))[0]
    return -size if code < 0 else size


def signed_range(r: int) -> tuple[int, int]:
    w = (r - 1) // 2
    return (0, 0) if r == 0 else (2**w if r % 2 else 1 - 2**(w + 1), w)


class Code:
    def __init__(self, data: bytes):
        coder, fields, keys = Coder(data), AdaptiveNumber(), AdaptiveNumber()
        origin, self.step, self.places, self.lacks, self.usual, own, count = (
            fields.read(coder) for _ in range(7))
        self.origin = -(origin + 1) // 2 if origin % 2 else origin // 2
        self.common = [keys.read(coder) for _ in range(count)]
        uses, numbers = [AdaptiveBit(), AdaptiveBit()], [AdaptiveNumber(), AdaptiveNumber()]
        lengths = {c: [0] * (MISSING + 1) for c in range(16) if c == 0 or own >> c & 1}
        used = False
        for token in range(MISSING + 1):
            used, last = uses[used].read(coder), 1
            for context in lengths if used else ():
                last = lengths[context][token] = numbers[last != 0].read(coder)
        self.codes = {context: canonical_codes(each) for context, each in lengths.items()}

    def meaning(self, token: int) -> tuple[int, int, int]:
        """The token's low, its w, and the next context."""
        if token < PLAIN:
            return self.common[token], 0, min(3 + token, 9)
        if token < NEAR:
            r = token - PLAIN
            return (r, 0, 9) if r < 8 else (4 + r % 4 << r // 4 - 1, r // 4 - 1, 9)
        if token < NUDGE:
            r = (token - NEAR) % 129
            return *signed_range(r), min(10 + (r + 11) // 12, 15)
        if token < REPEAT:
            return *signed_range(token - NUDGE), 2
        return (0, 0, 1) if token == MISSING else (2**(token - 1152), token - 1152, 1)

    def value(self, key: int, nudge: int) -> int:
        units = signed(self.origin + key * self.step)
        if not self.places:
            return units
        return signed(code_of(float(units) / float(10**(self.places - 1))) + nudge)

    def read_run(self, bits: Bits, end: int, length: int,
                 seen: Callable[[int], object]) -> list[Entry]:
        entries = [None if self.lacks else self.value(self.usual, 0)]
        recent, context, nudge = [self.usual] * 4, 0, 0
        while bits.at < end:
            token = bits.take_code(self.codes.get(context, self.codes[0]))
            low, w, context = self.meaning(token)
            number = low + bits.take(w)
            seen(token)
            if token < NUDGE:
                key = number + (recent[(token - NEAR) // 129] if token >= NEAR else 0)
                entries.append(self.value(key, nudge))
                recent, nudge = [key, *recent[:3]], 0
            elif token < REPEAT:
                nudge = number
            else:
                entries += [None] if token == MISSING else entries[-1:] * number
        require(bits.at == end and len(entries) <= length + 1, "a run does not fit its list")
        return (entries + entries[-1:] * length)[1:length + 1]


def take_part(section: Bytes) -> bytes:
    part = section.take(section.number(8))
    section.align()
    return part


def read_listing(section: Bytes, lengths: list[int],
                 seen: Callable[[int], object]) -> list[list[Entry]]:
    code, runs, marks, index = (take_part(section) for _ in range(4))
    marked = [] if marks else [1] * len(lengths)
    blocks = Bytes(marks)
    while blocks.at < len(marks):
        require(blocks.number(4) == sum(marked), "a count of marks is wrong")
        marked += blocks.fields(256, 1)
    ends = iter(read_elias_fano(Bytes(index), sum(marked) + 1)[1:])
    bits, tokens = Bits(runs), Code(code)
    return [tokens.read_run(bits, next(ends) if mark else bits.at, length, seen)
            for mark, length in zip(marked, lengths)]


def meaning_of(entry: Entry, kind: int, scale: int, labels: list[str]) -> Value:
    if entry is None or kind == INTEGER:
        return entry
    if kind in (DECIMAL, TIME):
        return Decimal(entry).scaleb(-scale)
    return double_of(entry) if kind == FLOAT else labels[entry]


def read_columns(data: bytes, n: int, arcs: list[tuple[int, int]],
                 seen: Callable[[int], object] = id) -> dict[str, list[Value]]:
    """Each column's values for `arcs`, which are between nodes, and sorted."""
    section, columns = Bytes(data), {}
    degrees = [Counter(ends) for ends in zip(*arcs)] or [Counter(), Counter()]
    while section.at < len(data):
        kind, scale, _, flags, count, missing, least, most = struct.unpack(
            "<BBBBIQqq", section.take(32))
        require(INTEGER <= kind <= LABEL and flags < 4, "unknown type or flag")
        name = take_part(section).decode()
        labels = read_ids(take_part(section), count) if count else []
        out = sum(read_listing(section, [degrees[0][v] for v in range(n)], seen), [])
        if flags & OWN_PREDECESSORS:
            back = sum(read_listing(section, [degrees[1][v] for v in range(n)], seen), [])
            by_target = sorted(arcs, key=lambda arc: arc[::-1])
            require(dict(zip(by_target, back)) == dict(zip(arcs, out)), "the directions differ")
        present = [entry for entry in out if entry is not None]
        require((out.count(None), min(present, default=0), max(present, default=0))
                == (missing, least, most), "a head is wrong")
        columns[name] = [meaning_of(entry, kind, scale, labels) for entry in out]
    return columns


def check_summary(data: bytes, n: int, arcs: list[tuple[int, int]], count: int) -> None:
    coder = Coder(data)
    reverses = [(v, u) for u, v in arcs]
    through = bool({u for u, _ in arcs} & {v for _, v in arcs})
    for direction in range(count):
        pairs = (arcs, reverses)[direction] if direction < 2 else {*arcs, *reverses}
        degrees = Counter(u for u, _ in pairs)
        fields, gaps, counts, nodes = (AdaptiveNumber() for _ in range(4))
        require(fields.read(coder) == (through and direction == 1), "`through` is wrong")
        distinct, top, degree, found = fields.read(coder), fields.read(coder), -1, {}
        for _ in range(distinct):
            degree += 1 + gaps.read(coder)
            found[degree] = counts.read(coder) + 1
        require(found == Counter(degrees[v] for v in range(n)), "the distribution is wrong")
        best = sorted(range(n), key=lambda v: -degrees[v])[:top]
        require([nodes.read(coder) for _ in range(top)] == best, "the top nodes are wrong")
