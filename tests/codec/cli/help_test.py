"""The help of all three programs, and what they suggest for a mistyped word."""
import re
import unittest

from ctl import HYPERFASTCTL, FolderTest, compress, run
from daemon import HYPERFASTD
from hftest import HYPERFAST

PROGRAMS = {path.name: path for path in (HYPERFAST, HYPERFASTCTL, HYPERFASTD)}


class Help(unittest.TestCase):
    def test_all_help_fits_80_columns(self):
        texts = []
        for program in PROGRAMS.values():
            texts.append(run([program, "--help"]).stdout)
            listing = texts[-1].partition("Commands:\n")[2].partition("\n\n")[0]
            texts += [run([program, command, "--help"]).stdout
                      for command in re.findall(r"^  (\S+)", listing, re.MULTILINE)]
        self.assertGreater(len(texts), 40)
        for line in "".join(texts).splitlines():
            self.assertLessEqual(len(line), 80, line)
            self.assertEqual(line, line.rstrip())

    def test_wrapping_keeps_every_word_in_its_column(self):
        text = run([HYPERFAST, "compress", "--help"]).stdout
        lines = re.search(r"^      --format NAME .*\n(?: {28}\S.*\n)+", text, re.MULTILINE)[0]
        self.assertEqual(" ".join(line[28:] for line in lines.splitlines()),
                         "edges, csv, tsv, adjlist, matrix, mtx, metis, dimacs, pajek, graphml, "
                         "gml or bvgraph (default: detected)")

    def test_a_command_lists_only_the_options_that_it_takes(self):
        text = run([HYPERFASTCTL, "degree", "--help"]).stdout
        own, shared = (re.findall(r"^ {2,6}(?:-\w, )?--(\S+)", part, re.MULTILINE)
                       for part in text.split("Options of every command:"))
        self.assertEqual(own, ["direction", "where", "json"])
        self.assertIn("server", shared)


class Suggestions(FolderTest):
    def complaint(self, line):
        name, *words = line.split()
        done = run([PROGRAMS[name], *words], status=2, cwd=self.folder)
        self.assertEqual(done.stdout, "")
        return done.stderr.splitlines()[0]

    def test_a_near_word_is_suggested(self):
        compress(self.folder / "g.hfg", {(1, 2)})
        for line, meant in {
            "hyperfast comprses in": "compress",
            "hyperfast help qurey": "query",
            "hyperfast INFO g.hfg": "info",
            "hyperfast decomp g.hfg": "decompress",
            "hyperfast degree g.hfg": "degrees",
            "hyperfast version": "--version",
            "hyperfast --hlep": "--help",
            "hyperfast compress in --predecesors": "--predecessors",
            "hyperfast compress in --no_header": "--no-header",
            "hyperfast compress in --arch": "--archive",
            "hyperfast compress in --thread=2": "--threads",
            "hyperfast compress in -quiet": "--quiet",
            "hyperfast compress in --model tunde": "tuned",
            "hyperfast compress in -o out --format grapml": "graphml",
            "hyperfast compress in -o out --format edge": "edges",
            "hyperfast compress in -o out --embedder clover": "clove",
            "hyperfast compare in --embedder tree,inptu": "input",
            "hyperfast decompress g.hfg --format bvgrpah": "bvgraph",
            "hyperfast generate ER --nodes 9": "er",
            "hyperfast common g.hfg 1 2 --direction out,boht": "both",
            "hyperfastctl sucessors g 1": "successors",
            "hyperfastctl neighbourhood g 1": "neighborhood",
            "hyperfastctl --sever x graphs": "--server",
            "hyperfastctl neighborhood g 1 --samples 3": "--sample",
            "hyperfastctl related g 1 --method page-rank": "pagerank",
            "hyperfastctl degree g 1 --directionss in": "--direction",
            "hyperfastctl common g 1 --directionss in": "--directions",
            "hyperfastd --lisen :0": "--listen",
            "hyperfastd -config x": "--config",
            "hyperfastd --c": "--config or --check",
        }.items():
            with self.subTest(line):
                self.assertTrue(self.complaint(line).endswith(f"; did you mean {meant}?"))

    def test_a_far_word_gets_no_suggestion(self):
        for line in ("hyperfast squeeze", "hyperfast info g --depth", "hyperfast query g -x",
                     "hyperfast info g ---", "hyperfast " + "compress" * 50,
                     "hyperfast compress in --model best", "hyperfastd --port 1",
                     "hyperfast compress in -o out --format parquet", "hyperfastctl frobnicate",
                     "hyperfast compress in -o out --encoding tha", "hyperfastctl graphs --dept"):
            with self.subTest(line):
                self.assertNotIn("did you mean", self.complaint(line))


if __name__ == "__main__":
    unittest.main()
