"""The commands generate, embed and compare."""
import csv
import json
import lzma
import math
import unittest

from hftest import ToolTest, arcs_of, shared_file


class Commands(ToolTest):
    def setUp(self):
        super().setUp()
        self.hyperfast("generate", "rh", "--nodes", 400, "--degree", 7.5, "-o", "rh.txt")
        self.text = (self.folder / "rh.txt").read_text()

    def test_generate_is_seeded_and_writes_to_standard_output(self):
        words = ["generate", "rh", "--nodes", 400, "--degree", 7.5]
        self.assertEqual(self.hyperfast(*words).stdout, self.text)
        self.assertNotEqual(self.hyperfast(*words, "--seed", 1).stdout, self.text)
        self.assertAlmostEqual(2 * len(arcs_of(self.text)) / 400, 7.5, delta=0.5)

    def test_bad_usage_names_its_cause(self):
        for cause, *words in [
            ("--nodes", "generate", "er"),
            ("choose from", "generate", "xy", "--nodes", 9),
            ("--degree", "generate", "er", "--nodes", 9, "--degree", "-1"),
            ("at most 8", "generate", "er", "--nodes", 9, "--degree", 9),
            ("choose from", "embed", "missing", "--embedder", "xy"),
            ("not both", "embed", "rh.txt", "--embedder", "llp", "--coordinates", "x"),
            ("--bvgraph", "embed", "rh.txt", "--smallest"),
            ("rh.txt", "embed", "rh.txt", "-o", "rh.txt"),
            ("choose from", "compare", "missing", "--embedder", "tree,xy"),
        ]:
            with self.subTest(words):
                self.assertIn(cause, self.hyperfast(*words, status=2).stderr)

    def test_embed_gives_the_order_that_compress_uses(self):
        lines = self.hyperfast("embed", "rh.txt", "-q").stdout.splitlines()
        fit = {line.split()[1]: float(line.split()[2]) for line in lines[:3]}
        self.assertTrue(fit["R"] > 0 and 0 < fit["T"] < 1 and fit["log-likelihood"] < 0, fit)
        rows = list(csv.DictReader(lines[3:], delimiter="\t"))
        for position, row in enumerate(rows):
            self.assertAlmostEqual(float(row["angle"]), math.tau * position / len(rows))
        self.hyperfast("embed", "rh.txt", "-o", "points.tsv")
        for choice in [], ["--coordinates", "points.tsv"]:
            self.hyperfast("compress", "rh.txt", "-o", "g.hfg", "--relabel", "--map", "m", *choice)
            self.assertEqual((self.folder / "m").read_text().split(), [row["node"] for row in rows])

    def test_a_bvgraph_holds_the_graph_and_its_permutation(self):
        self.hyperfast("embed", "rh.txt", "--embedder", "llp", "--bvgraph", "web", "-o", "p.tsv")
        rows = (self.folder / "p.tsv").read_text().splitlines()[4:]
        self.assertEqual((self.folder / "web.ids").read_text().split(),
                         [row.split()[0] for row in rows])
        self.hyperfast("compress", "web.graph", "-o", "g.hfg")
        self.assertEqual(arcs_of(self.hyperfast("decompress", "g.hfg").stdout), arcs_of(self.text))
        self.hyperfast("embed", "web.graph", "--bvgraph", "web", status=2)

    def test_compare_prints_a_row_for_each_order(self):
        self.hyperfast("embed", "rh.txt", "-o", "points.tsv")
        table = self.hyperfast("compare", "rh.txt", "--coordinates", "points.tsv").stdout
        rows = {line.split()[0]: line.split() for line in table.splitlines() if line}
        for order in "tree clove bfkl hmcs lpcs llp bp bpn input coordinates".split():
            self.assertEqual(len(rows[order]), 10)
        self.assertEqual(rows["tree"][2::2], rows["coordinates"][2::2])
        self.assertLess(float(rows["tree"][2]), float(rows["input"][2]))
        self.assertIn("Trivial", rows)

    def test_compare_agrees_with_the_bvgraph_that_embed_writes(self):
        self.hyperfast("embed", "rh.txt", "--bvgraph", "web", "--smallest")
        self.assertAlmostEqual(self.sizes("rh.txt", "tree")["bvgraph", "tree"],
                               (self.folder / "web.graph").stat().st_size, delta=8)

    def sizes(self, path, embedders):
        done = self.hyperfast("compare", path, "--json", "--embedder", embedders)
        report = json.loads(done.stdout)
        return {(row["code"], row["order"]): row["bytes"] for row in report["measurements"]}

    def test_orders_of_a_real_graph_against_webgraph(self):
        with shared_file("graphs/graphs.tsv").open() as table:
            peers = {row["name"]: row for row in csv.DictReader(table, delimiter="\t")}
        text = lzma.decompress(shared_file("graphs/grqc.txt.xz").read_bytes())
        (self.folder / "grqc.txt").write_bytes(text)
        sizes = self.sizes("grqc.txt", "tree,clove,hmcs,llp")
        webgraph = int(peers["grqc"]["webgraph_max"])
        self.assertAlmostEqual(sizes["bvgraph", "llp"] / webgraph, 1, delta=0.05)
        for order in "tree", "clove", "hmcs":
            self.assertLess(sizes["paper-16", order] / webgraph, 0.8)


if __name__ == "__main__":
    unittest.main()
