"""update and diff, against plain dictionaries."""
import csv
import json
import lzma
import random
import shutil
import unittest

from hftest import SOURCE, ToolTest, arcs_of, series_step, shared_file

SETTINGS = ["", "--embedder tree --predecessors", "--embedder tree --model fast",
            "--embedder tree --archive", "--embedder tree --stride 5",
            "--embedder tree --steps 2 --radial-buckets 5"]
KEPT = "model", "index", "stride", "archive", "relabelled"
NAMERS = [str, lambda u: str(u**7), lambda u: str(u) if u % 2 else f"n, {u}",
          lambda u: ["NA", "2.0", "=1", "#"][u] if u < 4 else f"é{u}"]


def groups(rng, nodes, count):
    """Arcs that mostly stay among ten nodes, whose ids lie far apart."""
    sources = [rng.randrange(nodes) for _ in range(count)]
    return {(u, (u + 20 * rng.randrange(10)) % 200 if rng.random() < 0.9 else rng.randrange(nodes))
            for u in sources}


class UpdateTest(ToolTest):
    def write_table(self, name, rows, header=("source", "target")):
        with open(self.folder / name, "w", encoding="utf-8", newline="") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows([header, *rows])
        return name

    def write(self, name, text):
        (self.folder / name).write_text(text, "utf-8")
        return name

    def info(self, name):
        return json.loads(self.hyperfast("info", name, "--json").stdout)

    def text(self, name):
        return self.hyperfast("decompress", name).stdout

    def counts(self, *words):
        return json.loads(self.hyperfast("diff", *words, "--json").stdout)

    def make(self, text, *options, name="g.hfg"):
        self.hyperfast("compress", "-", "-o", name, *options, input=text)

    def update(self, *options, status=0, **files):
        """Of g.hfg, in place. `add` and `remove` are texts. Returns what it told."""
        for option, text in files.items():
            options += (f"--{option}", self.write(f"{option}.txt", text))
        return self.hyperfast("update", "g.hfg", "-o", "g.hfg", *options, status=status).stderr

    def test_random_changes_give_the_graph_of_a_fresh_compress_and_diff_finds_them(self):
        for seed in range(0, 8, series_step(5)):
            with self.subTest(seed):
                self.check_random_changes(random.Random(seed), NAMERS[seed % 4],
                                          SETTINGS[seed % 6].split(), ["w", "kind"][:seed % 3])

    def check_random_changes(self, rng, name, settings, columns):
        def valued(arcs):
            return {(name(u), name(v)): [rng.choice(["", 0, -3, rng.randrange(99) / 4]),
                                         rng.choice(["", "7", "a b", f"k{rng.randrange(50)}"])]
                    for u, v in sorted(arcs)}

        def table(file, arcs):
            return self.write_table(file, [[*arc, *values[:len(columns)]]
                                           for arc, values in arcs.items()],
                                    ["source", "target", *columns])

        values = ["--values", ",".join(columns).replace("kind", "kind:label")] * bool(columns)
        present = valued(groups(rng, 200, 500))
        self.hyperfast("compress", table("all.csv", present), "-o", "old.hfg", *settings, *values)
        removed = [*rng.sample(sorted(present), 150), (name(300), name(0))]
        added = valued(groups(rng, 230, 120))
        told = self.hyperfast("update", "old.hfg", "-o", "new.hfg",
                              "--add", table("add.csv", added),
                              "--remove", self.write_table("a.csv", removed[:70]),
                              "--remove", self.write_table("b.csv", removed[70:])).stderr
        self.assertIn("arcs: 150 removed", told)
        self.assertIn("1 arc to remove did not exist", told)
        later = {arc: each for arc, each in present.items() if arc not in removed} | added
        self.hyperfast("compress", table("all.csv", later), "-o", "fresh.hfg", *values)
        self.assertEqual(self.text("new.hfg"), self.text("fresh.hfg"))
        old, new = self.info("old.hfg"), self.info("new.hfg")
        self.assertEqual([new[key] for key in KEPT], [old[key] for key in KEPT])
        self.assertEqual(new["predecessors"], old["predecessors"])

        counts = self.counts("old.hfg", "fresh.hfg")
        nodes = [{end for arc in arcs for end in arc} for arcs in (present, later)]
        self.assertEqual(counts, {
            "arcs_added": len(later.keys() - present), "arcs_removed": len(present.keys() - later),
            "arcs_revalued": sum(later[arc][:len(columns)] != present[arc][:len(columns)]
                                 for arc in later.keys() & present),
            "nodes_added": len(nodes[1] - nodes[0]), "nodes_removed": len(nodes[0] - nodes[1])})
        self.hyperfast("update", "old.hfg", "-o", "old.hfg", "--add", "fresh.add.tsv",
                       "--remove", "fresh.remove.tsv")
        self.assertEqual(self.text("old.hfg"), self.text("fresh.hfg"))

    def test_new_nodes_go_beside_their_neighbors_and_the_old_order_stays(self):
        rng = random.Random(1)
        self.make("".join(f"{u} {v}\n" for u, v in groups(rng, 200, 900)), "--embedder", "tree")

        def order():
            self.hyperfast("convert", "g.hfg", "-o", "r.hfg", "--relabel", "--map", "map.txt")
            return (self.folder / "map.txt").read_text().split()

        before = order()
        self.update(add="501 502\n502 500\n500 7\n9 600\n700 701\n")
        after = order()
        self.assertEqual([node for node in after if node in before], before)
        self.assertEqual(after[after.index("7"):][:4], ["7", "500", "502", "501"])
        self.assertEqual(after[after.index("9") + 1], "600")
        self.assertEqual(after[-2:], ["700", "701"])

    def test_nodes_come_and_go(self):
        self.make("a b\nb c\nc d\nd a\ne f\nlone\ngone\n", "--lone-nodes")
        shutil.copy(self.folder / "g.hfg", self.folder / "old.hfg")
        self.update("--lone-nodes", remove="e f\nc\ngone\nlone a\nnobody\n", add="f\nnew\n")
        expected = "a\tb\nd\ta\n" + "".join(f"# isolated node: {n}\n" for n in ("f", "lone", "new"))
        self.assertEqual(self.text("g.hfg"), expected)
        for ending in "tsv", "csv":
            self.counts("old.hfg", "g.hfg", "--add", f"a.{ending}", "--remove", f"r.{ending}")
            self.hyperfast("update", "old.hfg", "-o", "h.hfg", "--add", f"a.{ending}",
                           "--remove", f"r.{ending}")
            self.assertEqual(self.text("h.hfg"), expected)

    def test_ids_change_their_kind_and_a_graph_may_empty_and_fill(self):
        self.make("10 9\n9 2\n", "--embedder", "tree")
        for files, kind, text in [({"add": "x 9\n"}, "name", "10\t9\n9\t2\nx\t9\n"),
                                  ({"remove": "x 9\n"}, "integer", "9\t2\n10\t9\n"),
                                  ({"remove": "9 2\n10 9\n"}, "integer", ""),
                                  ({"add": "5 6\n"}, "integer", "5\t6\n")]:
            self.update(**files)
            self.assertEqual((self.info("g.hfg")["id_kind"], self.text("g.hfg")), (kind, text))

    def test_undirected_changes_go_both_ways_and_others_keep_the_predecessors(self):
        self.make("1 2\n2 3\n", "--undirected")
        self.update("--undirected", add="3 4\n", remove="2 1\n")
        self.assertEqual(self.text("g.hfg"), "2\t3\n3\t2\n3\t4\n4\t3\n")
        self.assertIn("no longer symmetric", self.update(add="9 2\n"))
        self.assertEqual(self.hyperfast("query", "g.hfg", 2, "--predecessors").stdout, "3\n9\n")

    def test_a_relabelled_file_keeps_its_numbers(self):
        self.make("a b\nb c\nc d\n", "--relabel", "--embedder", "input")
        self.update(remove="0 1\n", add="3 4\n")
        self.assertEqual(self.text("g.hfg"), "1\t2\n2\t3\n3\t4\n# isolated node: 0\n")
        self.assertTrue(self.info("g.hfg")["relabelled"])
        self.update(add="4 99\n")
        self.assertIn("4\t99\n", self.text("g.hfg"))

    def test_columns_widen_and_keep_what_is_not_given(self):
        self.make("s\tt\tw\tat\n1\t2\t5\t2020-01-01\n2\t3\t6\t\n", "--columns", "s,t",
                  "--values", "w,at")
        self.assertIn("1 with new values", self.update(add="1\t2\t0.5\t2020-01-02T03:04:05Z\n"))
        self.assertEqual(self.text("g.hfg").splitlines()[-2:],
                         ["1\t2\t0.5\t2020-01-02T03:04:05Z", "2\t3\t6.0\t"])
        self.update("--values", "w=3", add="1 2 1e-30\n3 4 1\n")
        self.update("--no-values", add="1 2\n4 5\n")
        self.update("--count", "n", add="4 5\n4 5\n")
        self.assertEqual(self.text("g.hfg").splitlines()[-4:],
                         ["1\t2\t1.0e-30\t2020-01-02T03:04:05Z\t", "2\t3\t6.0\t\t", "3\t4\t1.0\t\t",
                          "4\t5\t\t\t2"])

    def test_a_failure_names_its_cause_and_leaves_the_file(self):
        self.make("source target w\n1 2 9007199254740993\n", "--values", "w")
        before = (self.folder / "g.hfg").read_bytes()
        for options, add, words in [([], "source target w\n3 4 x\n", "add.txt, line 2: 'x'"),
                                    ([], "3 4\n", "--no-values"),
                                    ([], "3 4 1e-30\n", "would round 9007199254740993"),
                                    (["--values", "w=3:label"], "3 4 x\n", "holds integers"),
                                    (["--remove", "nothing.txt"], "3 4 1\n", "nothing.txt"),
                                    (["--memory", "1M"], "3 4 1\n", "would do")]:
            with self.subTest(words):
                self.assertIn(words, self.update(*options, add=add, status=1))
                self.assertEqual((self.folder / "g.hfg").read_bytes(), before)
        for words in (["update", "g.hfg", "--add", "add.txt", "-o", "add.txt"],
                      ["update", "g.hfg", "--add", "-", "--remove", "-", "-o", "h.hfg"],
                      ["diff", "g.hfg", "g.hfg", "--add", "g.hfg"],
                      ["diff", "g.hfg", "g.hfg", "--add", "x", "--remove", "x"],
                      ["diff", "g.hfg", "g.hfg", "--add", "x.mtx"]):
            self.hyperfast(*words, status=2)

    def test_it_says_when_the_order_has_aged_even_in_small_steps(self):
        rng = random.Random(2)
        self.make("".join(f"{u} {v}\n" for u, v in groups(rng, 200, 3000)), "--embedder", "tree")
        told = [self.update(add="".join(f"{rng.randrange(200)} {rng.randrange(200)}\n"
                                        for _ in range(count))) for count in (15, *[100] * 6)]
        self.assertNotIn("has aged", told[0])
        self.assertIn("has aged", told[-1])
        self.hyperfast("convert", "g.hfg", "-o", "fast.hfg", "--model", "fast")
        self.assertIn("has aged", self.hyperfast("update", "fast.hfg", "-o", "g.hfg").stderr)

    def test_the_papers_settings_are_remembered(self):
        arcs = "".join(f"{u} {v}\n" for u, v in groups(random.Random(3), 200, 900))
        self.make(arcs, "--steps", "2", "--radial-buckets", "3")
        for step in range(2):
            self.update(add=f"1 {300 + step}\n")
            self.assertLessEqual(self.info("g.hfg")["rings"], 4)

    def test_files_of_earlier_releases(self):
        for path in sorted((SOURCE / "tests/golden/valid").glob("[enw]*.hfg")):
            with self.subTest(path.name):
                shutil.copy(path, self.folder / "g.hfg")
                self.update(add="1 2\n")
                self.assertEqual(arcs_of(self.text("g.hfg")),
                                 sorted([*arcs_of(self.text(path)), ("1", "2")]))

    def test_real_growth(self):
        lines = lzma.decompress(shared_file("tables/collegemsg.tsv.xz").read_bytes()).decode()
        header, *rows = lines.splitlines(True)
        self.make(header + "".join(rows[:40000]), "--values", "time", "--repeats", "last")
        for start in range(40000, len(rows), 10000):
            self.update("--repeats", "last", add=header + "".join(rows[start:start + 10000]))
        self.make(lines, "--values", "time", "--repeats", "last", name="fresh.hfg")
        self.assertEqual(self.text("g.hfg"), self.text("fresh.hfg"))


if __name__ == "__main__":
    unittest.main()
