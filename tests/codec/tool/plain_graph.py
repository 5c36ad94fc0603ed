"""The queries' definitions in plain Python, to check the tool's answers against."""
import collections
import heapq
import operator
import re

TESTS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
         ">": operator.gt, ">=": operator.ge}


def passes(values, condition):
    name, sign, text = re.fullmatch(r"(\w+)([<>!]?=?)(.*)", condition).groups()
    value = values[name]
    if not text:
        return (value is None) == (sign == "=")
    return value is not None and TESTS[sign](value, text if isinstance(value, str) else float(text))


class PlainGraph:
    """`arcs` maps each (source, target) to its values by name, with None for a missing one."""

    def __init__(self, arcs, isolated=()):
        self.arcs = arcs
        self.undirected = all(arcs.get(arc[::-1]) == values for arc, values in arcs.items())
        self.nodes = sorted({node for arc in arcs for node in arc} | set(isolated))
        self.sides = {side: {node: {} for node in self.nodes} for side in ("out", "in")}
        for (source, target), values in arcs.items():
            self.sides["out"][source][target] = self.sides["in"][target][source] = values

    def where(self, conditions):
        return PlainGraph({arc: values for arc, values in self.arcs.items()
                           if all(passes(values, one) for one in conditions)}, self.nodes)

    def lists(self, node, direction):
        """Predecessors come first, so that a successor's values replace theirs."""
        return [self.sides[side][node] for side in ("in", "out") if direction in (side, "both")]

    def neighbors(self, node, direction):
        return {other: values for side in self.lists(node, direction)
                for other, values in side.items()}

    def costs(self, node, direction, weight):
        """Of the cheapest step to each neighbor."""
        found = {}
        for side in self.lists(node, direction):
            for other, values in side.items():
                cost = values[weight] if weight else 1
                if cost is not None:
                    found[other] = min(cost, found.get(other, cost))
        return found

    def distances(self, seeds, direction, weight=None):
        found, heap = {}, sorted((0, seed) for seed in seeds)
        while heap:
            distance, node = heapq.heappop(heap)
            if node not in found:
                found[node] = distance
                for other, cost in self.costs(node, direction, weight).items():
                    if other not in found:
                        heapq.heappush(heap, (distance + cost, other))
        return found

    def shares(self, node, direction, weight):
        """A neighbor that is joined both ways counts once, or with the sum of both weights. A loop
        is one arc, and so is an edge if all arcs are halves of such."""
        if not weight:
            return dict.fromkeys(self.neighbors(node, direction), 1)
        shares = collections.Counter()
        for side in self.lists(node, "out" if self.undirected else direction):
            for other, values in side.items():
                shares[other] = (values[weight] or 0) + (shares[other] if other != node else 0)
        return +shares

    def two_steps(self, seeds, direction, weight):
        scores = collections.Counter()
        for seed in seeds:
            for middle, first in self.shares(seed, direction, weight).items():
                for other, second in self.shares(middle, direction, weight).items():
                    scores[other] += first * second
        return scores

    def pagerank(self, seeds, direction, weight):
        """Right to within 1e-12."""
        steps = {}
        for node in self.nodes:
            shares = self.shares(node, direction, weight) or dict.fromkeys(seeds, 1)
            total = sum(shares.values())
            steps[node] = [(other, 0.85 * share / total) for other, share in shares.items()]
        scores = {}
        for _ in range(180):
            after = collections.defaultdict(float, dict.fromkeys(seeds, 0.15 / len(seeds)))
            for node, score in scores.items():
                for other, share in steps[node]:
                    after[other] += score * share
            scores = after
        return scores
