"""docs/format.md: the container, the arithmetic coder, the index and the rings."""
import ctypes
import struct
from collections import defaultdict
from dataclasses import dataclass

MAGIC = b"\x89HFG\r\n\x1a\n"
SYMMETRIC, TRANSPOSE, RELABELLED, ARCHIVE = 1, 2, 4, 8
TUNED, PAPER, FAST, LINEAR = range(4)
RESTART, INTERVAL = 1, 2
PADDING, ORDER, IDS, MODEL, TARGET_RINGS, SOURCE_RINGS, LISTS, INDEX = range(8)
PREDECESSORS = 5  # added to the types from MODEL to INDEX
SUMMARY, VALUES = 13, 14
MUST_KNOW = 1 << 15


class Refused(Exception):
    """The file is foreign, damaged or too new."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise Refused(reason)


def log2(x: int) -> int:
    return x.bit_length() - 1


def width(x: int) -> int:
    return x.bit_length()


def clamp(x: int, low: int, high: int) -> int:
    return low if x < low else high if x > high else x


class Bytes:
    """Reads the parts of a section one after another."""

    def __init__(self, data: bytes):
        self.data, self.at = data, 0

    def take(self, size: int) -> bytes:
        self.at += size
        require(self.at <= len(self.data), "a section is too short")
        return self.data[self.at - size:self.at]

    def rest(self) -> bytes:
        return self.take(len(self.data) - self.at)

    def number(self, size: int) -> int:
        return int.from_bytes(self.take(size), "little")

    def fields(self, count: int, w: int) -> list[int]:
        array = self.take((count * w + 7) // 8)
        bits = "".join(f"{byte:08b}"[::-1] for byte in array)
        return [int("0" + bits[i * w:(i + 1) * w][::-1], 2) for i in range(count)]

    def align(self) -> None:
        self.take(-self.at % 8)


# Container

def checksum(data: bytes) -> int:
    xxh3 = ctypes.CDLL("libxxhash.so.0").XXH3_64bits
    xxh3.restype = ctypes.c_uint64
    return int(xxh3(data, ctypes.c_size_t(len(data))))


class Container:
    def __init__(self, data: bytes):
        require(data[:8] == MAGIC, "no magic")
        file = Bytes(data)
        (header_checksum, version, count, self.flags, self.model, self.index, self.arcs, self.n,
         self.longest, self.stride) = struct.unpack("<8xQHHHBBQIII4x", file.take(48))
        table = [(file.number(2), file.number(6), file.number(8)) for _ in range(count)]
        require(checksum(data[16:file.at]) == header_checksum, "the header's checksum is wrong")
        require(version in (1, 2) and self.flags < 16, "unknown version or flag")
        require(self.model in (TUNED, PAPER, FAST, LINEAR), "unknown model")
        require(self.index in (RESTART, INTERVAL), "unknown index")
        require(len(data) >= self.n // 4096 + self.arcs // 4096, "too dense")

        self.sections: dict[int, bytes] = {}
        for word, size, expected in table:
            padded, kind = file.take(size + -size % 8), word % MUST_KNOW
            require(checksum(padded) == expected, "a section's checksum is wrong")
            require(kind <= VALUES or word < MUST_KNOW, "unknown section")
            self.sections[kind] = padded[:size]
        require(file.rest() == MAGIC, "no magic at the end")


# Arithmetic coder

class Coder:
    """Decodes the run of a stream from bit `start` to bit `end`."""

    def __init__(self, stream: bytes, start: int = 0, end: int | None = None):
        self.stream, self.at = stream, start
        self.end = 8 * len(stream) if end is None else end
        self.range, self.code = 2**32 - 1, 0
        for _ in range(32):
            self.code = 2 * self.code + self.next_bit()

    def next_bit(self) -> int:
        at = self.at
        self.at += 1
        return self.stream[at // 8] >> 7 - at % 8 & 1 if at < self.end else int(at == self.end)

    def narrow(self, start: int, size: int) -> None:
        self.code -= start
        self.range = size
        require(0 <= self.code < size, "the code has left its interval")
        while self.range < 2**31:
            self.range *= 2
            self.code = 2 * self.code + self.next_bit()

    def bit(self, chance: int) -> bool:
        split = ((self.range - 1) * chance >> 32) + 1
        if self.code < split:
            self.narrow(0, split)
            return True
        self.narrow(split, self.range - split)
        return False

    def uniform(self, count: int) -> int:
        unit = self.range // count
        value = min(self.code // unit, count - 1)
        self.narrow(value * unit, self.range - value * unit if value == count - 1 else unit)
        return value


@dataclass
class AdaptiveBit:
    no: int = 0
    yes: int = 0

    def count(self, outcome: bool) -> None:
        self.yes += outcome
        self.no += not outcome
        if self.no + self.yes == 1024:
            self.no //= 2
            self.yes //= 2

    def read(self, coder: Coder) -> bool:
        outcome = coder.bit(((2 * self.yes + 1) << 16) // (2 * (self.no + self.yes) + 2) << 16)
        self.count(outcome)
        return outcome


class AdaptiveNumber:
    def __init__(self) -> None:
        self.wider = [AdaptiveBit() for _ in range(64)]
        self.second = [AdaptiveBit() for _ in range(64)]

    def read(self, coder: Coder) -> int:
        w = 0
        while w < 64 and self.wider[w].read(coder):
            w += 1
        if w < 2:
            return w
        value = 2 + self.second[w - 1].read(coder)
        for _ in range(w - 2):
            value = 2 * value + coder.uniform(2)
        return value


# Index

def read_elias_fano(section: Bytes, count: int) -> list[int]:
    last = section.number(8)
    low_width = min(log2(max(last // max(count, 1), 1)), 57)
    u = count + (last >> low_width)
    samples = section.fields((count + 63) // 64, width(u))
    ones = [place for place, bit in enumerate(section.fields(u, 1)) if bit]
    lows = section.fields(count, low_width)
    section.align()
    require(len(ones) == count and samples == ones[::64], "an Elias-Fano list is wrong")
    return [(ones[i] - i) << low_width | lows[i] for i in range(count)]


def read_offsets(file: Container, section: Bytes) -> list[int]:
    return read_elias_fano(section, (file.n + file.stride - 1) // file.stride + 1)


def read_index(file: Container, index: bytes, lists: bytes) -> list[Coder]:
    """A coder for each entry, ready for the first list of its stretch."""
    section = Bytes(index)
    offset = read_offsets(file, section)
    e = len(offset) - 1
    if file.index == RESTART:
        return [Coder(lists, 2 * offset[p], 2 * offset[p + 1]) for p in range(e)]
    coders = [Coder(lists, offset[i], offset[e]) for i in range(e)]
    for coder in coders:
        coder.code = (coder.code - section.number(4)) % 2**32
        coder.range = section.number(4)
    return coders


# Rings

class Rings:
    def __init__(self, c: int, of: list[int]):
        self.c = c
        self.of = of  # each position's ring
        self.members = [[p for p, ring in enumerate(of) if ring == r] for r in range(c)]
        self.size = [len(members) for members in self.members]


def read_plain_rings(section: Bytes, n: int, c: int) -> Rings:
    sizes = [section.number(4) for _ in range(c)]
    section.align()
    of = [0] * n
    if c > 1:
        b = n // 256 + 1
        fine = [section.fields(b + 1, 16) for _ in range(c)]
        coarse = [section.fields(b // 256 + 1, 32) for _ in range(c)]
        section.align()
        for j in range(width(c - 1)):
            of = [ring | bit << j for ring, bit in zip(of, section.fields(256 * b, 1))]
        # Only a reader that wants rank and select in place needs these counts.
        for r in range(c):
            before = [of[:256 * i].count(r) for i in range(b + 1)]
            require(fine[r] == [count % 2**16 for count in before], "a ring's counts are wrong")
            require(coarse[r] == before[::256], "a ring's counts are wrong")
    rings = Rings(c, of)
    require(rings.size == sizes, "the rings' sizes are wrong")
    return rings


def read_archived_rings(coder: Coder, n: int, c: int, targets: Rings | None) -> Rings:
    planes = width(c - 1)
    contexts: dict[tuple[int, ...], AdaptiveBit] = defaultdict(AdaptiveBit)
    of = [0, 0]  # the rings before position 0
    for p in range(n):
        x, y = (targets.of[p], of[-1]) if targets else (of[-1], of[-2])
        node = 1
        for _ in range(planes):
            used = contexts[node,], contexts[x, node], contexts[x, y, node]
            chance = 32768
            for counts, trust in zip(used, (1, 12, 12)):
                chance = ((counts.yes << 16) + trust * chance) // (counts.no + counts.yes + trust)
            outcome = coder.bit(max(chance, 1) << 16)
            for counts in used:
                counts.count(outcome)
            node = 2 * node + outcome
        of.append(node - 2**planes)
    return Rings(c, of[2:])


def read_sparse_rings(section: Bytes, n: int, c: int) -> Rings:
    of, count = [0] * n, section.number(4)
    for value in read_elias_fano(Bytes(section.rest()), count):
        require(value // n + 1 < c, "no such ring")
        of[value % n] = value // n + 1
    return Rings(c, of)


def read_rings(file: Container, data: bytes, targets: Rings | None = None) -> Rings:
    """Reads source rings if given the target rings."""
    section = Bytes(data)
    c = section.number(2)
    section.take(2 * c)  # the radii
    if file.model == FAST:
        return read_sparse_rings(section, file.n, c)
    if file.flags & ARCHIVE:
        return read_archived_rings(Coder(section.rest()), file.n, c, targets)
    return read_plain_rings(section, file.n, c)


class Direction:
    """What a list model needs to decode the successors, or else the predecessors."""

    def __init__(self, file: Container, predecessors: bool = False):
        section = {kind - PREDECESSORS * predecessors: data for kind, data in file.sections.items()}
        self.file = file
        self.model = section[MODEL]
        self.targets = self.sources = read_rings(file, section[TARGET_RINGS])
        if SOURCE_RINGS in section:
            self.sources = read_rings(file, section[SOURCE_RINGS], self.targets)
        self.index, self.lists = section[INDEX], section.get(LISTS, b"")

    def coders(self) -> list[Coder]:
        """Each position's coder. Those of a stretch are one and the same, so go in order."""
        entries = read_index(self.file, self.index, self.lists)
        return [entries[p // self.file.stride] for p in range(self.file.n)]
