"""Seeded random graphs in each kind of table, small and beyond the sample. HF_SEED varies them."""
import itertools
import os
import random
import unittest

import outcomes
from hftest import THINNING

SEED = int(os.environ.get("HF_SEED", "1"))
SIZES = ((12, 40), (3000, 16000))
SEPARATORS = ",;\t| "


def text(rows, separator, header=None):
    rows = [header, *rows] if header else rows
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def name(node):
    return "".join(chr(ord("b") + int(digit)) for digit in str(node)) + "son"


def named(arcs):
    return [(name(source), name(target)) for source, target in arcs]


def lists_of(arcs, nodes):
    lists = {node: [] for node in nodes}
    for source, target in arcs:
        lists[source].append(target)
    return lists


def with_isolated(arcs, nodes):
    return list(arcs) + [(node,) for node in set(nodes) - {end for arc in arcs for end in arc}]


class KindsTest(outcomes.OutcomeTest):
    def graphs(self, sizes=SIZES, separators=SEPARATORS):
        """Yields the number of nodes, the arcs, and a separator."""
        cases = list(itertools.product(sizes, separators))
        step = min(THINNING, len(cases))
        for (nodes, count), separator in cases[len(self.id()) % step::step]:
            if count > 1000 and separator not in random.Random(f"{SEED} {self.id()}").sample(
                    separators, min(2, len(separators))):
                continue
            self.random = random.Random(f"{SEED} {self.id()} {nodes} {separator}")
            arcs = sorted({tuple(self.random.sample(range(nodes), 2)) for _ in range(count)})
            if self.random.random() < 0.5:
                self.random.shuffle(arcs)
            self.place = {"nodes": nodes, "separator": separator}
            yield nodes, arcs, separator

    def reads(self, content, expected, *words):
        with self.subTest(content[:70], **self.place):
            self.assert_graph(self.outcome("-", *words, input=content.encode()), expected)

    def advises(self, content, advice, expected, *words):
        with self.subTest(content[:70], **self.place):
            self.assert_advised(["-", *words], advice, expected, input=content.encode())

    def never_wrong(self, content, advice, expected):
        """It may be read, or refused with the advice."""
        if isinstance(self.outcome("-", input=content.encode()), set):
            self.reads(content, expected)
        else:
            self.advises(content, advice, expected)

    def test_edge_lists_without_a_header_need_no_option(self):
        for nodes, arcs, sep in self.graphs():
            pick = self.random.randrange
            tree = [(child, pick(child)) for child in range(1, nodes)]
            ring = [(node, (node + 1) % nodes) for node in range(nodes)]
            sides = [(source, target + 100000) for source, target in arcs]
            for graph in (arcs, tree, [arc[::-1] for arc in tree], ring, sides):
                weight, time = self.random.choice((5, nodes)), 1400000000
                self.reads(text([(*arc, 1 + pick(weight)) for arc in graph], sep), graph)
                self.reads(text([(*arc, 1 + pick(5), time + 7 * i) for i, arc in enumerate(graph)],
                                sep), graph)
            self.reads(text([(*arc, pick(99) / 8, "2020-01-02") for arc in named(arcs)], sep),
                       named(arcs))
            tags = [(source, name(target)) for source, target in arcs]
            self.reads(text([(*arc, 1 + pick(5)) for arc in tags], sep), tags)

    def test_a_country_called_na(self):
        codes = ["NA"] + [a + b for a in "BCDEFG" for b in "HIJKLM"]
        for _, arcs, sep in self.graphs(((30, 90),)):
            arcs = [(codes[source], codes[target]) for source, target in arcs + [(3, 0)]]
            self.reads(text(arcs, sep, ("from", "to")), arcs)
            self.advises(text(arcs + [("BH", "")], ",", ("from", "to")), "--skip-missing", arcs)

    def test_a_missing_value_in_the_last_row(self):
        for _, arcs, sep in self.graphs():
            for mark in self.random.sample(["NA", "\\N", "NULL", "nan", "None", "null", "-"], 2):
                self.advises(text(arcs + [(1, mark)], sep), "--skip-missing", arcs)
            self.advises(text(named(arcs) + [("bson", "\\N")], sep, ("src", "dst")),
                         "--skip-missing", named(arcs))
            quoted = [(f'"{source}"', f'"{target}"') for source, target in named(arcs)]
            self.advises(text(quoted + [('"bson"', "NA")], sep, ('"from"', '"to"')),
                         "--skip-missing", named(arcs))
            self.advises(text(arcs + [(1, "NA")], sep), "--ids name", arcs + [(1, "NA")])

    def test_integers_written_as_floats(self):
        for _, arcs, sep in self.graphs():
            self.advises(text(arcs + [(1, "1e+05")], sep), "--ids integer", arcs + [(1, 100000)])
            self.advises(text([(f"{a:.18e}", f"{b}.0") for a, b in arcs], sep),
                         "--ids integer", arcs)

    def test_times_and_row_names_before_the_ids(self):
        for _, arcs, sep in self.graphs():
            rows = list(enumerate(arcs))
            self.advises(text([(1400000000 + 20 * i, *arc) for i, arc in rows], sep),
                         "--columns 2,3", arcs)
            self.advises(text([(i, *arc) for i, arc in rows], sep), "--columns 2,3", arcs)
            self.advises(text([(i / 8 + 0.01, *arc) for i, arc in rows], sep),
                         "--columns 2,3", arcs)
            self.reads(text([(f"2020-01-{1 + i % 28:02} 10:00:00", *arc) for i, arc in rows], sep),
                       arcs)
            self.reads(text([(i + 1, *arc) for i, arc in rows], sep, ("from", "to")), arcs)
            self.reads(text([(f'"{2 * i + 3}"', *arc, 0.5) for i, arc in rows], sep,
                            ('"who"', '"whom"', '"weight"')), arcs)

    def test_periods_under_from_and_to(self):
        for _, arcs, sep in self.graphs():
            for ends in (("from", "to"), ("start", "end"), ("valid_from", "valid_to")):
                header = (*ends, "boss", "worker")
                self.reads(text([("01/02/2020", "03/04/2021", *arc) for arc in arcs], sep, header),
                           arcs)
                years = [(1990 + i % 9, 2000 + i % 7, *arc) for i, arc in enumerate(arcs)]
                self.advises(text(years, sep, header), "--columns 3,4", arcs)

    def test_headers_with_a_number(self):
        for _, arcs, sep in self.graphs():
            names = named(arcs)
            self.never_wrong(text(names, sep, (0, 1)), "--header", names)
            self.never_wrong(text([(*arc, 1.0) for arc in names], sep, ("a", "b", 0)), "--header",
                             names)
            self.never_wrong(text([(*arc, 5) for arc in names], sep, ("seller", "buyer", 2019)),
                             "--header", names)
            self.never_wrong(text([(*arc, 5) for arc in arcs], sep, ("user", "item", 2019)),
                             "--header", arcs)
            if sep != " ":
                self.reads(text([(i, *arc) for i, arc in enumerate(arcs)], sep, ("", 0, 1)), arcs)

    def test_tables_that_databases_draw(self):
        for _, arcs, _ in self.graphs(separators=","):
            for graph in (arcs, named(arcs)):
                rows = "".join(f"| {source:>9} | {target:>9} |\n" for source, target in graph)
                rule, head = "+-----------+-----------+\n", "|         a |         b |\n"
                count = f"{len(arcs)} rows in set (0.00 sec)\n"
                self.reads(f"{rule}{head}{rule}{rows}{rule}{count}", graph)
                self.reads(f"{head}|---:|:---|\n{rows}", graph)
                self.reads(f"a,b\n--,--\n{text(graph, ',')}\n({len(arcs)} rows affected)\n", graph)

    def test_other_separators(self):
        for _, arcs, sep in self.graphs(separators=("::", "\x01")):
            self.reads(text([(*arc, 3) for arc in arcs], sep), arcs)

    def test_brackets(self):
        for _, arcs, _ in self.graphs(separators=","):
            for form in ("({}, {})\n", "[{},{}],\n", "('n{}', 'n{}')\n", "{} {};\n", "[{} {}]\n"):
                content = "".join(form.format(*arc) for arc in arcs)
                self.assertRegex(self.outcome("-", input=content.encode()), "bracket")

    def test_adjacency_lists(self):
        for nodes, arcs, sep in self.graphs():
            for graph, ids in ((arcs, range(nodes)), (named(arcs), list(map(name, range(nodes))))):
                lists, whole = lists_of(graph, ids).items(), with_isolated(graph, ids)
                rows = [(node, *targets) for node, targets in lists]
                self.never_wrong(text(rows, sep), "--format adjlist", whole)
                self.reads(text(rows, sep, ("node", "neighbors")), whole, "--format", "adjlist")
                forms = {",": "{}: {}", ";": "{}\t{}", " ": "{} -> {}", "|": "{},{}"}
                if sep in forms:
                    rows = [(forms[sep].format(node, sep.join(map(str, targets))),)
                            for node, targets in lists]
                    self.advises(text(rows, ""), "--format adjlist", whole)
                else:
                    self.advises(text([(node, f'"{targets}"', 7) for node, targets in lists], ",",
                                      ("source", "target", "n")), "--format adjlist", whole)

    def test_lists_of_one_length_or_longer_only_late(self):
        for nodes, _, sep in self.graphs():
            for order in (list, sorted):
                rows = [(node, *order((node + step) % nodes
                                      for step in self.random.sample(range(1, nodes), 5)))
                        for node in range(nodes)]
                self.advises(text(rows, sep), "--format adjlist",
                             [(row[0], target) for row in rows for target in row[1:]])
            path = [(node, node + 1) for node in range(10 * nodes)]
            self.advises(text(path + [(10 * nodes, 1, 2)], sep), "--format adjlist",
                         path + [(10 * nodes, 1), (10 * nodes, 2)])

    def test_matrices(self):
        for nodes, arcs, sep in self.graphs(((6, 12), (600, 9000))):
            value, zero = self.random.choice(((1, 0), (7, 0), ("2.5e+00", "0.0e+00")))
            cells = [[zero] * nodes for _ in range(nodes)]
            for source, target in arcs:
                cells[source][target] = value
            ids, names = range(nodes), list(map(name, range(nodes)))
            whole, whole_named = with_isolated(arcs, ids), with_isolated(named(arcs), names)
            labelled = [(names[i], *row) for i, row in enumerate(cells)]
            self.advises(text(cells, sep), "--format matrix", whole)
            self.advises(text(cells, sep, tuple(ids)), "--format matrix", whole)
            self.advises(text(cells, sep, names), "--format matrix", whole_named)
            self.advises(text(labelled, sep), "--format matrix", whole_named)
            self.reads(text(labelled, sep, ("", *names)), whole_named)
            self.reads(text([(i, *row) for i, row in enumerate(cells)], sep, ("id", *ids)), whole)
            self.advises(text(labelled[::-1], sep, ("id", *names)), "--format matrix", whole_named)

    def test_two_long_rows(self):
        for _, arcs, sep in self.graphs(SIZES + ((9000, 300000), (6, 7)), " ,"):
            content = text(list(zip(*arcs)), sep)
            self.assertIn("transpose", self.outcome("-", input=content.encode()))

    def test_a_table_of_nodes_beside_the_arcs(self):
        for case, (nodes, arcs, sep) in enumerate(self.graphs()):
            ids = range(nodes + 2)
            rows = [(node, name(node)) for node in ids]
            plain, headed = text(arcs, sep), text(arcs, sep, ("src", "dst"))
            folders = [{"edges.txt": plain, "vertices.txt": text(rows, sep)},
                       {"a_nodes": text(rows, sep, ("id", "name")), "links": headed},
                       {"edges/part-0": plain, "vertices/part-0": text(rows[:5], sep),
                        "vertices/part-1": text(rows[5:], sep)},
                       {"knows.txt": headed, "people.txt": text(rows, sep),
                        "people_header.txt": text([("id:ID(Person)", "name")], sep)}]
            for i, files in enumerate(folders):
                with self.subTest(list(files), **self.place):
                    folder = f"{case}-{i}"
                    self.write({f"{folder}/{path}": content for path, content in files.items()})
                    self.assert_graph(self.outcome(folder), with_isolated(arcs, ids))
                    self.assert_graph(self.outcome(folder, "--labels"),
                                      with_isolated(named(arcs), map(name, ids)))
            self.write({f"{case}/follows": plain, f"{case}/people": text(rows, sep)})
            self.assert_advised([str(case), "--labels"], f"--nodes {case}/people",
                                with_isolated(named(arcs), map(name, ids)))

    def test_labels_must_tell_nodes_apart(self):
        for nodes, saying in (("1 a\n2 a\n", "the label 'a'"), ("1 3\n", "the label '3'"),
                              ("1 a\n1 b\n", "'1' has two labels")):
            self.write({"arcs": "1 2\n2 3\n", "names": nodes})
            self.assertIn(saying, self.outcome("arcs", "--nodes", "names", "--labels"))

    def test_named_nodes_label_any_format(self):
        self.write({"g.mtx": "%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n",
                    "towns": "1 New York\n2 Rome\n"})
        self.assert_graph(self.outcome("g.mtx", "--nodes", "towns", "--labels"),
                          [("New York", "Rome"), (3,)])


if __name__ == "__main__":
    unittest.main()
