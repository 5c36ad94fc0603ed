"""--memory and --temp. How much memory a run takes is for bench/memory.py to check."""
import os
import pty
import re
import resource
import signal
import subprocess
import time
import unittest

from hftest import HYPERFAST, ToolTest

NODES = 6000
# Dense enough to spill in the least memory.
ARCS = sorted((v, (v + step * step) % NODES) for v in range(NODES) for step in range(1, 77))


class MemoryTest(ToolTest):
    def setUp(self):
        super().setUp()
        self.text = self.write_arcs("in.txt", ARCS).read_text()
        (self.folder / "scratch").mkdir()
        (self.folder / "g.hfg").write_text("old")

    def advised_size(self, *words, **options):
        done = self.hyperfast(*words, "--memory", "1M", status=1, **options)
        return re.search(r"--memory (\d+M) would do", done.stderr)[1]

    def assert_unharmed(self):
        self.assertEqual(os.listdir(self.folder / "scratch"), [])
        self.assertEqual(sorted(os.listdir(self.folder)), ["g.hfg", "in.txt", "scratch"])
        self.assertEqual((self.folder / "g.hfg").read_text(), "old")

    def test_the_advised_size_does_for_every_command(self):
        size = self.advised_size("compress", "-", "-o", "g.hfg", input=self.text)
        self.assert_unharmed()
        self.assertLessEqual(int(size[:-1]), 48)
        within = ("--memory", size, "--temp", "scratch")
        done = self.hyperfast("compress", "-", "-o", "g.hfg", *within, input=self.text)
        self.assertRegex(done.stderr, r"embedded in \d+ parts")
        for words in ("convert", "g.hfg", "-o", "new.hfg"), ("decompress", "new.hfg"):
            self.assertEqual(self.advised_size(*words), size)
            done = self.hyperfast(*words, *within)
        self.assertTrue(done.stdout == self.text)
        self.assertEqual(os.listdir(self.folder / "scratch"), [])

    def test_the_advised_size_does_for_updates_large_and_small(self):
        self.hyperfast("compress", "-", "-o", "g.hfg", "--embedder", "tree", input="0 2\n2 1\n")
        for words in (("update", "g.hfg", "--add", "in.txt", "-o", "new.hfg"),
                      ("diff", "g.hfg", "new.hfg", "--add", "a.tsv", "--remove", "r.tsv"),
                      ("update", "new.hfg", "--remove", "r.tsv", "-o", "new.hfg")):
            self.hyperfast(*words, "--memory", self.advised_size(*words), "--temp", "scratch")
        self.assertEqual(os.listdir(self.folder / "scratch"), [])

    def test_the_advised_size_counts_the_names(self):
        self.write_arcs("in.txt", ((f"{v:x>2000}", "hub") for v in range(2000)))
        words = ("compress", "in.txt", "-o", "g.hfg")
        size = self.advised_size(*words)
        self.hyperfast(*words, "--memory", f"{int(size[:-1]) - 1}M", status=1)
        self.hyperfast(*words, "--memory", size)

    def test_an_embedder_that_needs_the_whole_graph_says_so(self):
        done = self.hyperfast("compress", "in.txt", "-o", "g.hfg", "--memory", "24M", "--embedder",
                              "llp", status=1)
        self.assertRegex(done.stderr, r"llp.* cannot work in parts: --memory \d+M would do")
        self.assert_unharmed()

    def test_bad_sizes_and_folders_are_named_at_once(self):
        for size in "", "0", "lots", "-5M", "12X", "1e9", "5MM":
            done = self.hyperfast("decompress", "none.hfg", f"--memory={size}", status=2)
            self.assertIn("--memory", done.stderr)
        for size in "64M", "64m", "0.5G", "64MiB", "64MB", "64Mi", "100000000":
            self.hyperfast("compress", "-", "-o", "small.hfg", "--memory", size, input="1 2\n")
        done = self.hyperfast("compress", "none", "-o", "g.hfg", "--temp", "missing", status=1)
        self.assertIn("cannot write a scratch file in missing", done.stderr)

    def test_a_full_scratch_disk_is_an_error_and_harms_nothing(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))

        done = self.hyperfast("compress", "in.txt", "-o", "g.hfg", "--memory", "24M", "--temp",
                              "scratch", status=1, preexec_fn=limit)
        self.assertIn("cannot write a scratch file in scratch", done.stderr)
        self.assert_unharmed()

    def test_a_signal_leaves_no_scratch_file(self):
        for number in signal.SIGINT, signal.SIGKILL:
            words = [HYPERFAST, "compress", "-", "-o", "g.hfg", "--memory=24M", "--temp=scratch"]
            with subprocess.Popen(words, cwd=self.folder, stdin=subprocess.PIPE, text=True,
                                  preexec_fn=lambda: signal.signal(signal.SIGINT,
                                                                   signal.SIG_DFL)) as tool:
                # When the pipe has taken all this, most of it has been spilled.
                tool.stdin.write(3 * self.text)
                tool.stdin.flush()
                held = f"/proc/{tool.pid}/fd"
                paths = [os.readlink(f"{held}/{fd}") for fd in os.listdir(held)]
                tool.send_signal(number)
                self.assertEqual(tool.wait(), -number)
            self.assertTrue(any("/scratch/" in path for path in paths), paths)
            self.assert_unharmed()

    def test_progress_gives_the_stage_and_the_time_left(self):
        """The test drains the output slowly, so the stage is long on any machine."""
        self.hyperfast("compress", "in.txt", "-o", "g.hfg", "--embedder", "input")
        screen, terminal = pty.openpty()
        with subprocess.Popen([HYPERFAST, "decompress", "g.hfg", "--threads=1"], cwd=self.folder,
                              stdout=subprocess.PIPE, stderr=terminal) as tool:
            while tool.stdout.read(1 << 20):
                time.sleep(0.15)
        self.assertRegex(os.read(screen, 1 << 16).decode(), r"writing \d+%, \d+:\d\d left")
        os.close(screen)
        os.close(terminal)


if __name__ == "__main__":
    unittest.main()
