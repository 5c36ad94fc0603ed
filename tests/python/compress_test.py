"""Every way into a file, and what each refuses."""
import datetime
import decimal
import gzip
import unittest
from unittest import mock

import numpy as np
import pandas as pd

import hyperfast
from package import PackageTest, arcs_in, plain, random_ends

ARCS = [(1, 2), (1, 100), (5, 1)]
SOURCES, TARGETS = zip(*ARCS)


class ArrowArray:
    """As pyarrow's, which Debian lacks: NumPy's view of it cannot be trusted with nulls."""

    def __init__(self, *items):
        self.items, self.null_count = items, items.count(None)

    def __iter__(self):
        return iter(self.items)

    def __array__(self, *_, **__):
        return np.zeros(len(self.items))

    def to_pylist(self):
        return list(self.items)


class Arrays(PackageTest):
    def test_random_arcs_give_the_bytes_that_the_tool_gives(self):
        cases = [({}, []),
                 ({"undirected": True, "model": "fast"}, ["--undirected", "--model=fast"]),
                 ({"predecessors": True, "model": "paper", "seed": 5},
                  ["--predecessors", "--model=paper", "--seed=5"]),
                 ({"archive": True, "embedder": "llp", "memory": "1G", "temp": self.folder},
                  ["--archive", "--embedder=llp", "--memory=1G"]),
                 ({"relabel": True, "map": self.folder / "map", "threads": 1}, ["--relabel"])]
        for seed, (options, words) in enumerate(cases):
            ends = random_ends(seed, 40, 150)
            text = self.write_arcs("arcs.txt", ends.T)
            self.hyperfast("compress", text, "-o", "tool.hfg", *words)
            for inputs in ends, [text]:
                with mock.patch("hyperfast._tables.BATCH", 64):
                    hyperfast.compress(*inputs, self.path, **options)
                self.assertEqual(self.path.read_bytes(), (self.folder / "tool.hfg").read_bytes())
        self.assertEqual(sorted(map(int, (self.folder / "map").read_text().split())),
                         np.unique(ends).tolist())

    def test_integers_in_any_container(self):
        def unaligned(ids):
            return np.frombuffer(b"-" + np.array(ids, np.uint64).tobytes(), np.uint64, offset=1)

        forms = [list, iter, unaligned, pd.Series, pd.Index, pd.Categorical, np.ma.array,
                 lambda ids: pd.Series(ids, dtype="Int64", index=[9, 8, 7]),
                 lambda ids: np.repeat(ids, 3)[::3], lambda ids: np.array(ids[::-1])[::-1],
                 lambda ids: [np.int8(ids[0]), float(ids[1]), str(ids[2])],
                 *(lambda ids, dtype=dtype: np.array(ids, dtype)
                   for dtype in "i1 u1 i2 >u2 i4 u4 >i8 u8 f2 f4 f8 O U3 S3".split())]
        for form in forms:
            graph = self.graph(form(SOURCES), form(TARGETS))
            self.assertEqual((arcs_in(graph), graph.ids.dtype), (ARCS, np.int64))
            self.assertEqual(graph.index(form(TARGETS)).tolist(), [1, 3, 0])

    def test_integers_of_all_64_bits(self):
        sources, targets = [1, 2**63, 2**64 - 1], [2**53 + 1, 2**64 - 1, 0]
        for form in list, lambda ids: np.array(ids, np.uint64):
            graph = self.graph(form(sources), form(targets))
            self.assertEqual(arcs_in(graph), list(zip(sources, targets)))
            self.assertEqual(graph.successors(1).dtype, np.uint64)
            self.assertEqual(graph.degree(sources).tolist(), [1, 1, 1])
            self.assertNotIn(-1, graph)

    def test_names(self):
        sources, targets = ["Zürich", "a\tb", "007", "nan"], ["😀", "7", "-1", "Zürich"]
        for form in list, np.array, lambda names: pd.Series(names, dtype="string"):
            graph = self.graph(form(sources), form(targets))
            self.assertEqual(arcs_in(graph), sorted(zip(sources, targets)))
        self.assertEqual(graph.index(np.array([-1, 7])).tolist(), [0, 2])
        mixed = self.graph(np.array([10, 9]), ["x", 9])
        self.assertEqual(arcs_in(mixed), [("10", "x"), ("9", "9")])

    def test_isolated_nodes_and_no_nodes(self):
        self.assertEqual(self.graph([1], [2], nodes=range(4)).ids.tolist(), [0, 1, 2, 3])
        self.assertEqual(self.graph([], [], nodes={"a"}).ids.tolist(), ["a"])
        empty = self.graph([], np.array([]), values={"w": np.array([])})
        self.assertEqual((len(empty), list(empty.scan()), len(empty.to_pandas()),
                          empty.to_scipy().shape, len(empty.top().ids)), (0, [], 0, (0, 0), 0))

    def test_bad_ids(self):
        for exception, words, targets in [
                (ValueError, r"targets\[1\] is missing", np.array([1, np.nan])),
                (ValueError, r"targets\[1\] is missing", ["a", None]),
                (ValueError, r"targets\[1\] is missing", pd.Series(["a", np.nan])),
                (ValueError, r"targets\[1\] is missing", pd.array([1, None], "Int64")),
                (ValueError, r"targets\[0\] is missing", np.ma.array([1, 2], mask=[1, 0])),
                (ValueError, r"targets\[1\] is -2", np.array([1, -2], np.int8)),
                (ValueError, r"targets\[0\] is 18446744073709551616", [2**64, 1]),
                (ValueError, r"is 2\.5", np.array([1, 2.5])),
                (ValueError, "is inf", np.array([1, np.inf])),
                (ValueError, "rounded", np.array([1, 2.0**53])),
                (ValueError, "rounded", np.array([1, 2**24], np.float32)),
                (ValueError, "2 in sources, and 3 in targets", [1, 2, 3]),
                (ValueError, "one dimension", np.ones((2, 2), int)),
                (ValueError, "empty", ["a", ""]),
                (ValueError, "NUL", ["a", "b\0c"]),
                (ValueError, "5000 bytes", ["a", "b" * 5000]),
                (ValueError, r"targets\[1\] is missing", ArrowArray("a", None)),
                (ValueError, "surrogates", ["a", "\ud800"]),
                (TypeError, "is a bool", np.array([True, False])),
                (TypeError, "is a tuple", [(1, 2), (3, 4)]),
                (TypeError, "is a datetime64", np.array([1, 2], "datetime64[ns]")),
                (TypeError, "is a timedelta64", np.array([1, 2], "timedelta64[ns]")),
                (TypeError, "an array or a sequence, not str", "ab")]:
            self.refused(exception, words, [1, 2], targets)
        with mock.patch("hyperfast._tables.BATCH", 2):
            self.refused(ValueError, r"sources\[3\] is -1", [1, 2, 3, -1], range(4))

    def test_bad_options(self):
        for exception, words, options in [
                (ValueError, "model is one of", {"model": "quick"}),
                (ValueError, "nowhere", {"embedder": "nowhere"}),
                (ValueError, "memory takes a size", {"memory": "lots"}),
                (MemoryError, "too little", {"memory": "1M"}),
                (ValueError, "seed must be at least 0", {"seed": -1}),
                (OSError, "scratch", {"temp": self.folder / "none"}),
                (TypeError, "no keyword 'undirect'$", {"undirect": True}),
                (TypeError, "'header' without a file", {"header": True}),
                (TypeError, "maps names to arrays", {"values": [1.5]}),
                (ValueError, "columns is a pair", {"columns": ("a", "b")})]:
            self.refused(exception, words, [1], [2], **options)
        self.refused(TypeError, r"give other arrays as \(sources, targets, path\)", np.ones(2, int))
        self.refused(TypeError, "values maps names to arrays", [1], [2], values=np.ones((1, 3)))
        with self.assertRaisesRegex(TypeError, "needs the path"):
            hyperfast.compress([1], [2])
        with self.assertRaises(FileNotFoundError):
            hyperfast.compress([1], [2], self.folder / "none" / "g.hfg")


class Values(PackageTest):
    def test_each_kind_comes_back(self):
        day, nanos = np.datetime64("2020-01-02"), np.datetime64("1969-12-31T23:59:59.000000001")
        for kind, given, expected in [
                ("integer", np.array([-2**63, 2**63 - 1]), [-2**63, 2**63 - 1]),
                ("integer", np.array([True, False]), [1, 0]),
                ("integer", pd.Series([2**53 + 1, None], dtype="Int64"), [2**53 + 1, None]),
                ("integer", pd.Series([True, None], dtype="boolean"), [1, None]),
                ("integer", pd.Series([7, None], dtype="category"), [7, None]),
                ("integer", np.ma.array([3, 4], mask=[0, 1]), [3, None]),
                ("integer", ArrowArray(2**53 + 1, None), [2**53 + 1, None]),
                ("float", np.array([np.nan, -np.inf]), [None, -np.inf]),
                ("float", np.array([0.1, 3], np.float32), [float(np.float32(0.1)), 3]),
                ("float", np.array([5e-324, np.finfo(float).max]), [5e-324, np.finfo(float).max]),
                ("float", [1, 0.1 + 0.2], [1, 0.1 + 0.2]),
                ("decimal", [decimal.Decimal("1.25"), None], [1.25, None]),
                ("time", np.array([nanos, "NaT"], "datetime64[ns]"), [nanos, None]),
                ("time", np.array([day, day], "datetime64[h]"), [day, day]),
                ("time", pd.Series(pd.to_datetime(["2020-01-02T01:00+01:00", None])), [day, None]),
                ("time", [datetime.date(2020, 1, 2), pd.NaT], [day, None]),
                ("label", ["007", "NA"], ["007", "NA"]),
                ("label", np.array([b"1", b""]), ["1", None]),
                ("label", pd.Series(["ü", np.nan]), ["ü", None]),
                ("label", pd.Categorical([None, "b"]), [None, "b"])]:
            with self.subTest(given):
                graph = self.graph([0, 0], [1, 2], values={"v": given})
                self.assertEqual(graph.columns, {"v": kind})
                self.assertEqual(plain(graph.successors(0, values="v")[1]["v"]), expected)

    def test_repeated_arcs(self):
        ends, values = ([1, 2, 1], [2, 1, 2]), {"a": [1, 2, 4], "b": ["x", "y", "z"]}
        graph = self.graph(*ends, values=values, repeats={"a": "sum", "b": "last"}, count="n",
                           undirected=True)
        self.assertEqual(graph.to_pandas().values.tolist(), [[1, 2, 7, "z", 3], [2, 1, 7, "z", 3]])
        graph = self.graph(*ends, values=values, repeats="first")
        self.assertEqual(graph.to_pandas().values.tolist(), [[1, 2, 1, "x"], [2, 1, 2, "y"]])
        self.refused(ValueError, "repeats", *ends, values=values)
        self.refused(ValueError, "repeats is one of", *ends, values=values, repeats="mean")
        self.refused(ValueError, "not 'c'", *ends, values=values, repeats={"c": "sum"})

    def test_bad_values(self):
        for exception, words, values in [
                (ValueError, "1 in the column 'v'", {"v": [1]}),
                (ValueError, r"below 2\*\*63", {"v": np.array([1, 2**63], np.uint64)}),
                (ValueError, "not an integer of 64 bits", {"v": [1, 2**63]}),
                (TypeError, "holds int, str", {"v": [1, "a"]}),
                (TypeError, "holds timedelta64", {"v": np.array([1, 2], "timedelta64[s]")}),
                (TypeError, "is a str, not 0", {0: [1, 2]}),
                (ValueError, "a<b", {"a<b": [1, 2]}),
                (ValueError, "at most 8 columns", {name: [1, 2] for name in "abcdefghijkl"})]:
            self.refused(exception, words, [1, 2], [3, 4], values=values)


class Tables(PackageTest):
    def test_a_frame_comes_back(self):
        draw = np.random.default_rng(1)
        frame = pd.DataFrame({"source": [f"u{i:03}" for i in range(200)],
                              "target": [f"m{i}" for i in draw.integers(9, size=200)],
                              "n": pd.array(draw.integers(-9, 9, 200), "Int64"),
                              "w": draw.normal(size=200),
                              "at": pd.to_datetime(draw.integers(2**60, size=200)),
                              "kind": pd.Categorical(draw.choice(["a", "b"], 200))})
        frame.iloc[::7, 2:] = None
        graph = self.graph(frame.sample(frac=1, random_state=1), values=frame.columns[2:])
        pd.testing.assert_frame_equal(graph.to_pandas(), frame)

    def test_the_ends_are_named_or_obvious(self):
        for table, options in [
                (pd.DataFrame(ARCS), {}),
                (pd.DataFrame({"Target": TARGETS, "Source": SOURCES, "x": 1}), {}),
                (np.array(ARCS), {}),
                (np.c_[[1, 2, 3], ARCS], {"values": {"w": 0}}),
                (np.rec.fromrecords(ARCS, names="u,v"), {}),
                ({"w": [1, 2, 3], "u": SOURCES, "v": TARGETS}, {"values": "w"}),
                ({"v": TARGETS, "u": SOURCES, "w": [1, 2, 3]},
                 {"columns": ("u", "v"), "values": {"renamed": "w", "more": [4, 5, 6]}})]:
            graph = self.graph(table, **options)
            self.assertEqual(arcs_in(graph), ARCS)
        self.assertEqual(list(graph.columns), ["renamed", "more"])
        self.refused(ValueError, r"columns=\(SOURCE, TARGET\)", table)
        with self.assertLogs("hyperfast", "INFO") as log:
            self.graph(table, columns=("u", "v"))
        self.assertIn("['w'] are ignored", log.output[0])
        self.refused(KeyError, "no column 'x'", table, columns=("u", "x"))

    def test_an_array_of_two_rows_could_be_read_either_way(self):
        array = np.array([[1, 2], [3, 4]])
        self.refused(ValueError, r"compress\(\*array, path\)", array)
        self.assertEqual(arcs_in(self.graph(*array)), [(1, 3), (2, 4)])
        self.assertEqual(arcs_in(self.graph(array, columns=(0, 1))), [(1, 2), (3, 4)])

    def test_files_with_the_options_of_the_tool(self):
        files = [self.folder / "a.csv", str(self.folder / "b.csv.gz")]
        files[0].write_text("w;item;user\n1;7;7\n2;7;7\n5;;7\n")
        with gzip.open(files[1], "wt") as file:
            file.write("w;item;user\n4;8;7\n")
        with self.assertLogs("hyperfast", "INFO") as log:
            graph = self.graph(files, columns=("user", 2), values={"stars": "w"}, count="n",
                               repeats={"stars": "max"}, separator=";", header=True, format="csv",
                               encoding="latin1", bipartite=True, skip_missing=True)
        self.assertEqual(graph.to_pandas().values.tolist(),
                         [["L7", "R7", 2, 2], ["L7", "R8", 4, 1]])
        self.assertIn("INFO:hyperfast:column stars: integer", log.output)

    def test_bad_files(self):
        text = self.write_arcs("arcs.txt", ARCS)
        self.refused(FileNotFoundError, "none.txt", self.folder / "none.txt")
        self.refused(ValueError, "weight", text, values="weight")
        self.refused(TypeError, "path of a table of nodes", text, nodes=[1])
        with self.assertRaisesRegex(ValueError, "would be overwritten"):
            hyperfast.compress(text, text)
        with mock.patch("hyperfast._compress._tell", side_effect=ZeroDivisionError("in a handler")):
            self.refused(ZeroDivisionError, "in a handler", text)


if __name__ == "__main__":
    unittest.main()
