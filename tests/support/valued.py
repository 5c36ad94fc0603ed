"""Seeded graphs with values on their arcs, and the answers about them from plain code."""
import heapq
import math
import operator
import random
import re
import subprocess
from collections import defaultdict
from datetime import datetime, timedelta, timezone
from fractions import Fraction

from hftest import HYPERFAST

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
TYPES = {"n": "integer", "w": "decimal", "f": "float", "at": "time", "kind": "label",
         "long": "decimal"}
LABELS = ["uses", "a b", "a+b", "<i>", "Zürich", "007", "7", 'q"t']
OPERATORS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
             ">": operator.gt, ">=": operator.ge}
FILTERS = [[], ["n>=0"], ["n=0"], ["n="], ["w!=", "n!=2"], ["w>1.255"], ["w<=2.5", "w>0"],
           ["kind=a b"], ["kind!=uses"], ["kind<a+b"], ["kind=absent"], ["f<1e+0"],
           ["at>=1970-01-02T00:00:00+02:00", "at<1970-01-09"], ["long>0.000000000000000001"]]


def read(column, text):
    """A cell as something that compares exactly, or None. A time is in milliseconds."""
    if not text:
        return None
    if TYPES[column] == "time":
        time = datetime.fromisoformat(text)
        return (time.replace(tzinfo=time.tzinfo or timezone.utc) - EPOCH) // timedelta(0, 0, 1000)
    return {"integer": int, "decimal": Fraction, "float": float,
            "label": str.encode}[TYPES[column]](text)


def draw_cells(draw):
    time = EPOCH + timedelta(milliseconds=draw.randrange(-10**8, 10**9))
    cells = {"n": draw.choice([-3, 0, 0, 1, 2, 2, 7, 2**53 + 1, -2**62]),
             "w": draw.choice(["0", "0.25", "0.1", "1", "2.5", f"{draw.randrange(999) / 100}"]),
             "f": draw.choice([draw.random(), draw.gauss(0, 1e300), 0.1, 1e-300, math.inf]),
             "at": time.isoformat(timespec="milliseconds"),
             "kind": draw.choice(LABELS),
             "long": f"{draw.randrange(-8, 9)}.{draw.randrange(10**18):018}"}
    return {name: "" if draw.random() < 0.1 else str(cell) for name, cell in cells.items()}


def random_table(seed, nodes, arcs, hub=0, name=str):
    """Node 0 points to `hub` nodes."""
    draw = random.Random(seed)
    pairs = {(draw.randrange(nodes), draw.randrange(nodes)) for _ in range(arcs)}
    pairs |= {(0, target) for target in range(hub)}
    return Table({(name(u), name(v)): draw_cells(draw) for u, v in sorted(pairs)})


def users_and_items(seed, users, items, arcs):
    draw = random.Random(seed)
    return Table({(f"u{draw.randrange(users)}", f"m{draw.randrange(items)}"): draw_cells(draw)
                  for _ in range(arcs)})


class Table:
    def __init__(self, cells):
        self.cells = cells
        self.arcs = {arc: {name: read(name, text) for name, text in row.items()}
                     for arc, row in cells.items()}
        nodes = {node for arc in cells for node in arc}
        self.key = int if all(node.isdigit() for node in nodes) else str.encode
        self.nodes = sorted(nodes, key=self.key)

    def compress(self, path, *options):
        rows = [["source", "target", *TYPES]]
        rows += [[*arc, *row.values()] for arc, row in self.cells.items()]
        done = subprocess.run([HYPERFAST, "compress", "-", "-o", path, "--header", "--values",
                               ",".join(TYPES), *options], capture_output=True,
                              input="".join("\t".join(row) + "\n" for row in rows).encode())
        assert done.returncode == 0, done.stderr
        return path

    def passing(self, where):
        """The arcs that meet every condition, with their values."""
        arcs = self.arcs
        for condition in where:
            name, sign, text = re.fullmatch(r"(\w+)([!<>]?=|[<>])(.*)", condition).groups()
            test, bound = OPERATORS[sign], read(name, text)
            arcs = {arc: row for arc, row in arcs.items()
                    if (bound is None or row[name] is not None) and test(row[name], bound)}
        return arcs

    def lists(self, way="out", where=()):
        """Each node's neighbors, with their values. Going both ways, the arc that leaves wins."""
        lists = defaultdict(dict)
        arcs = self.passing(where)
        if way != "out":
            for (source, target), row in arcs.items():
                lists[target][source] = row
        if way != "in":
            for (source, target), row in arcs.items():
                lists[source][target] = row
        return lists

    def ordered(self, neighbors, order=""):
        nodes = sorted(neighbors, key=self.key)
        if not order:
            return nodes
        values = {node: neighbors[node][order.lstrip("-")] for node in nodes}
        return (sorted((node for node in nodes if values[node] is not None), key=values.get,
                       reverse=order[0] == "-") + [node for node in nodes if values[node] is None])

    def costs(self, source, way, where, weight):
        """The least sum to each node. Without a weight, each arc counts as 1."""
        steps = defaultdict(list)
        for (u, v), row in self.passing(where).items():
            cost = row[weight] if weight else 1
            for start, end in [(u, v)] * (way != "in") + [(v, u)] * (way != "out"):
                steps[start] += [(end, cost)] * (cost is not None)
        return least_sums(steps, source), steps


def least_sums(steps, source):
    sums, heap = {}, [(0, source)]
    while heap:
        total, node = heapq.heappop(heap)
        if node not in sums:
            sums[node] = total
            for other, cost in steps[node]:
                heapq.heappush(heap, (total + cost, other))
    return sums


def entries(column):
    """The values of a column in a JSON reply, in the form that `read` gives."""
    kind = column["type"]
    if kind == "label":
        values = [label.encode() for label in column["labels"]]
    elif kind == "decimal" and "integers" in column:
        values = [Fraction(int(n), 10**column["scale"]) for n in column["integers"]]
        assert column["numbers"] == [float(value) for value in values]
    elif kind == "decimal":
        values = [Fraction(repr(number)) for number in column["numbers"]]
    elif kind == "float":
        values = [float(number) for number in column["numbers"]]
    else:
        values = [int(integer) for integer in column["integers"]]
    for place in column["missing"]:
        assert not values[place]
        values[place] = None
    return values


def rows(reply):
    """The same for all its columns, as a dictionary for each node or arc."""
    names = [column["name"] for column in reply["columns"]]
    return [dict(zip(names, row)) for row in zip(*map(entries, reply["columns"]), strict=True)]
