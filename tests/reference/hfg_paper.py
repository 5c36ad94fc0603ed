"""docs/format-paper.md: the paper's list model."""
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache

from hfg_format import AdaptiveNumber, Coder, Direction, clamp, log2, require, width

Row = list[tuple[int, int]]  # each cell's end mark and level


def steps(m: int) -> int:
    return m if m < 4 else (4 + m % 4) << (m // 4 - 1)


def unfold(x: int) -> int:
    return x // 2 if x % 2 == 0 else -((x + 1) // 2)


# The model section

class Model:
    def __init__(self, direction: Direction):
        self.coder = Coder(direction.model)
        self.end = [AdaptiveNumber() for _ in range(3)]
        self.gap = [AdaptiveNumber() for _ in range(2)]
        self.level = [AdaptiveNumber() for _ in range(2)]
        self.last = 0
        while steps(self.last) < direction.file.n // 2:
            self.last += 1

        header = AdaptiveNumber()
        flags = header.read(self.coder)
        mirrored, shared = flags & 1, flags & 2
        self.loop_level = self.read_levels(AdaptiveNumber(), direction.sources.c)
        if shared:
            self.shared_level = self.read_levels(self.level[0], header.read(self.coder))
        self.first_level = 160
        self.row: dict[tuple[int, int], Row] = {}
        for a in range(direction.sources.c):
            for b in range(direction.targets.c):
                if mirrored and b < a:
                    self.row[a, b] = self.row[b, a]
                else:
                    self.row[a, b] = self.read_shared_row(a, b) if shared else self.read_own_row()

    def read_level(self, state: AdaptiveNumber, guess: int) -> int:
        x = state.read(self.coder)
        return 0 if x == 0 else clamp(guess, 1, 240) + unfold(x - 1)

    def read_levels(self, state: AdaptiveNumber, count: int) -> list[int]:
        guess, levels = 160, []
        for _ in range(count):
            levels.append(self.read_level(state, guess))
            guess = levels[-1] or guess
        return levels

    def read_shared_row(self, a: int, b: int) -> Row:
        earlier = self.row[a, b - 1] if b > 0 else self.row[a - 1, 0] if a > 0 else None
        start = shift = 0
        row = []
        for i, level in enumerate(self.shared_level):
            if start < self.last:
                before = earlier[i][0] if earlier else 0
                guess = clamp(before + shift, start, self.last)
                state = self.end[2 if start > 0 else 1 if guess > 0 else 0]
                start = guess + unfold(state.read(self.coder))
                shift = start - before
            row.append((start, level))
        return row

    def read_own_row(self) -> Row:
        start = level = previous_width = 0
        row: Row = []
        while start < self.last and len(row) < 64:
            left = self.last - start
            x = self.gap[left < 12].read(self.coder)
            if x == 1:
                break
            marks = left if x == 0 else x - 1
            if level > 0:
                level = self.read_level(self.level[1], level - (previous_width + marks) // 2)
            else:
                level = self.read_level(self.level[0], self.first_level)
            start += marks
            previous_width = marks
            row.append((start, level))
        if row and row[0][1] > 0:
            self.first_level = row[0][1]
        return row


# Chances

def either(x: int, y: int) -> int:
    return x + y - (x * y >> 62)


@cache
def hit(level: int, k: int) -> int:
    if k > 0:
        return either(hit(level, k - 1), hit(level, k - 1))
    weight = (4 + level % 4) << (level // 4)
    return (weight << 62) // (weight + 2**42)


@cache
def window(level: int) -> int:
    return 1 << next((k for k in range(31) if hit(level, k) >= 2**61), 31)


@cache
def any_of(level: int, j: int) -> int:
    chance = 0
    for k in range(width(j)):
        if j >> k & 1:
            chance = either(chance, hit(level, k))
    return chance


# A list

def read_side(coder: Coder, row: Row, distances: list[int]) -> Iterator[int]:
    """Of the ascending distances to one ring's nodes on one side, those that are arcs."""
    at = 0
    for mark, level in row:
        end = bisect_right(distances, steps(mark))
        if level == 0:
            at = end
        while at < end:
            size = min(end - at, window(level))
            if coder.bit(any_of(level, size) >> 30):
                while size > 1:
                    half = 1 << log2(size - 1)
                    chance = (any_of(level, half) << 32) // any_of(level, size)
                    if coder.bit(min(chance, 2**32 - 1)):
                        size = half
                    else:
                        at += half
                        size -= half
                yield distances[at]
            at += size


def read_lists(direction: Direction) -> Iterator[list[int]]:
    """Each position's list, in ascending order."""
    model, n = Model(direction), direction.file.n
    for u, coder in enumerate(direction.coders()):
        a = direction.sources.of[u]
        arcs = []
        if model.loop_level[a] > 0 and coder.bit(any_of(model.loop_level[a], 1) >> 30):
            arcs.append(u)
        for b, members in enumerate(direction.targets.members):
            for sign, farthest in (1, n // 2), (-1, (n - 1) // 2):
                around = sorted(sign * (p - u) % n for p in members)
                distances = [d for d in around if 1 <= d <= farthest]
                arcs += [(u + sign * d) % n for d in read_side(coder, model.row[a, b], distances)]
        require(len(arcs) <= direction.file.longest, "a list is too long")
        yield sorted(arcs)
