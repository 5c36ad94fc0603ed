"""Help, usage errors, and how the tool ends when its surroundings fail."""
import os
import pty
import re
import resource
import subprocess
import time
import unittest

from hftest import HYPERFAST, SOURCE, ToolTest

PATH = [(node, node + 1) for node in range(400)]


class UsageTest(ToolTest):
    def commands(self):
        return re.findall(r"^  (\w+) ", self.hyperfast("--help").stdout, re.MULTILINE)

    def test_version_and_help(self):
        self.assertRegex(self.hyperfast("--version").stdout, r"^hyperfast \d+\.\d+\.\d+\n$")
        self.assertIn("compress", self.commands())
        self.assertIn("Commands:", self.hyperfast(status=2).stderr)
        self.assertEqual(self.hyperfast("help", "info").stdout, self.hyperfast("info", "-h").stdout)

    def test_the_manuals_name_every_command_and_option(self):
        page = (SOURCE / "docs" / "cli.md").read_text()
        man_page = (SOURCE / "codec" / "tool" / "hyperfast.1").read_text().replace("\\-", "-")
        for command in self.commands():
            text = self.hyperfast(command, "--help").stdout
            self.assertTrue(text.startswith(f"usage: hyperfast {command} "))
            for word in [command, *re.findall(r"--[a-z-]+", text)]:
                self.assertTrue(word in page, f"docs/cli.md lacks {word}")
                self.assertTrue(word in man_page, f"hyperfast.1 lacks {word}")

    def test_bad_usage_exits_2_and_names_the_cause(self):
        self.write_arcs("in.txt", PATH[:3])
        compress = "compress in.txt -o out.hfg "
        cases = {
            "squeeze": "squeeze",
            "compress in.txt": "--output",
            "compress -o out.hfg": "missing",
            "compress in.txt -o": "needs a value",
            "info a b": "too many",
            "info a --json=1": "no value",
            "query a 1 2": "--depth",
            "query a 1 --predecessors --direction out": "not both",
            compress + "--arch": "--arch",
            compress + "--steps 6": "0 to 5",
            compress + "--stride 0": "from 1",
            compress + "--seed -1": "whole number",
            compress + "--seed 18446744073709551616": "whole number",
            compress + "--threads 2x": "whole number",
            compress + "--model best": "tuned|paper",
            compress + "--model tuned --steps 2": "--model paper",
            compress + "--index restart --stride 8": "--index interval",
            compress + "--directed --undirected": "not both",
            compress + "--map map.txt": "--relabel",
            compress + "--embedder none": "none",
            compress + "--format none": "none",
        }
        for line, cause in cases.items():
            with self.subTest(line):
                done = self.hyperfast(*line.split(), status=2)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")
        self.assertEqual(os.listdir(self.folder), ["in.txt"])

    def test_missing_files_exit_1(self):
        for line in ("compress x -o y", "decompress x", "convert x -o y", "info x", "verify x",
                     "query x 1", "bench x"):
            self.assertIn("No such file", self.hyperfast(*line.split(), status=1).stderr)
        self.assertEqual(os.listdir(self.folder), [])

    def test_an_input_is_never_overwritten(self):
        (self.folder / "parts").mkdir()
        source = self.write_arcs("parts/in.txt", PATH[:3])
        (self.folder / "link").symlink_to(source)
        self.hyperfast("compress", source, "-o", "g.hfg")
        before = source.read_bytes(), (self.folder / "g.hfg").read_bytes()
        for line in ("compress parts/in.txt -o link", "compress parts -o parts/in.txt",
                     "compress link -o x.hfg --relabel --map parts/in.txt", "compress - -o link",
                     "decompress g.hfg -o ./g.hfg", "convert g.hfg -o g.hfg"):
            with source.open() as stdin:
                done = self.hyperfast(*line.split(), status=2, stdin=stdin)
            self.assertIn("overwrite", done.stderr)
        self.assertEqual(before, (source.read_bytes(), (self.folder / "g.hfg").read_bytes()))

    def test_a_size_limit_is_an_error_that_keeps_the_old_file(self):
        self.hyperfast("compress", self.write_arcs("in.txt", PATH), "-o", "g.hfg")
        (self.folder / "out").write_text("old")
        for words in ("compress", "in.txt"), ("decompress", "g.hfg"), ("convert", "g.hfg"):
            done = self.hyperfast(
                *words, "-o", "out", status=1,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
            self.assertIn("cannot write out", done.stderr)
        self.assertEqual((self.folder / "out").read_text(), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["g.hfg", "in.txt", "out"])

    def test_lost_results_exit_1_and_a_closed_pipe_is_silent(self):
        self.hyperfast("compress", self.write_arcs("in.txt", PATH), "-o", "g.hfg")
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for line in "decompress g.hfg", "info g.hfg", "query g.hfg 1", "--help":
            self.assertEqual(self.hyperfast(*line.split(), status=1, stdout=writer).stderr, "")
            with open("/dev/full", "w") as full:
                done = self.hyperfast(*line.split(), status=1, stdout=full)
            self.assertIn("No space", done.stderr)

    def test_a_terminal_gets_progress_but_no_binary_file(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.hyperfast("compress", "in.txt", "-o", "-", status=2, stdout=terminal)
        # Progress starts only once work has gone on for a while, so the input comes late.
        os.mkfifo(self.folder / "in.txt")
        with subprocess.Popen([HYPERFAST, "compress", "in.txt", "-o", "g.hfg"], cwd=self.folder,
                              stderr=terminal) as child:
            with open(self.folder / "in.txt", "w") as pipe:
                time.sleep(0.3)
                pipe.write("1 2\n")
        self.assertEqual(child.returncode, 0)
        shown = b""
        while b"header" not in shown.partition(b"g.hfg: ")[2]:
            shown += os.read(screen, 4096)
        self.assertIn(b"\rencoding", shown)
        self.assertIn(b"\r\x1b[Kg.hfg: 2 nodes", shown)


if __name__ == "__main__":
    unittest.main()
