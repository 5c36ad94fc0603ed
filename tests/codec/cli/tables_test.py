"""The tables of hyperfast and hyperfastctl, on a terminal and in a pipe."""
import contextlib
import os
import pty
import re
import subprocess
import tty
import unittest

from ctl import ENVIRONMENT, HYPERFASTCTL, FolderTest, compress, run
from daemon import Daemon
from hftest import HYPERFAST

ACCENTED = "zoe\u0308"  # three columns, from four characters and five bytes
RATED = {("ann", "bob\t5\tbuys"), ("ann", f"{ACCENTED}\t-12\t"), ("ann", "東京都\t\tviews"),
         ("bob", "cy\t1\tbuys"), ("cy", "ann\t2\tbuys")}
LEAVES = 10_050  # more rows than are measured at once


def on_terminal(words):
    """What a program shows when both of its outputs are a terminal."""
    screen, terminal = pty.openpty()
    tty.setraw(terminal)
    shown = b""
    with subprocess.Popen(words, stdout=terminal, stderr=terminal, env=ENVIRONMENT) as child:
        os.close(terminal)
        with contextlib.suppress(OSError):  # how a terminal says that its last writer has gone
            while piece := os.read(screen, 1 << 16):
                shown += piece
    os.close(screen)
    assert child.returncode == 0, shown
    return shown.decode()


class Tables(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        compress(cls.fixtures / "g.hfg", RATED, "--no-header", "--values", "größe=3,kind=4")
        compress(cls.fixtures / "long.hfg", {("a", "b\t1\t2")}, "--no-header", "--values",
                 "評価=3,a_name_of_more_than_fifteen=4")
        compress(cls.fixtures / "odd.hfg", {("a", "red\x1b[31m")}, "--format=tsv", "--no-header")
        compress(cls.fixtures / "star.hfg", {(0, leaf) for leaf in [*range(1, LEAVES), 10**9]},
                 "--model", "fast", "--embedder", "input")
        cls.daemon = cls.enterClassContext(Daemon([cls.fixtures]))

    def words(self, line):
        program, command, *rest = line.split()
        if program == "ctl":
            return [HYPERFASTCTL, "--server", self.daemon.url, command, *rest]
        return [HYPERFAST, command, self.fixtures / f"{rest[0]}.hfg", *rest[1:]]

    def shown(self, line):
        return on_terminal(self.words(line))

    def piped(self, line):
        return run(self.words(line)).stdout

    def test_text_is_flush_left_and_numbers_flush_right_by_their_width(self):
        for command in "tool query", "ctl successors":
            line = f"{command} g ann --value größe --value kind"
            self.assertEqual(self.shown(line), "node    größe  kind\n"
                                               "bob         5  buys\n"
                                               f"{ACCENTED}       -12\n"
                                               "東京都         views\n")
            self.assertEqual(self.piped(line),
                             f"bob\t5\tbuys\n{ACCENTED}\t-12\t\n東京都\t\tviews\n")

    def test_every_table_has_titles_over_the_rows_that_a_pipe_gets(self):
        for line, titles in {
            "tool query g bob --depth 2": "node distance",
            "tool query g bob --depth 2 --arcs --value kind": "source target kind",
            "tool related g bob": "node score",
            "tool top g": "node degree",
            "tool degrees g": "degree nodes",
            "ctl graphs": "name nodes arcs bytes version",
            "ctl lists g bob cy --value kind": "node neighbor kind",
            "ctl neighborhood g bob": "node distance",
            "ctl neighborhood g bob --details": "node distance degree radius angle",
            "ctl neighborhood g bob --value kind": "source target kind",
            "ctl neighborhood g bob --counts-only --arcs": "distance count",
            "ctl related g bob": "node score",
            "ctl top g": "node degree",
            "ctl degrees g": "degree nodes",
            "ctl versions g": "version time nodes arcs bytes state",
        }.items():
            with self.subTest(line):
                shown = [row.split() for row in self.shown(line).splitlines()]
                piped = [row.split("\t") for row in self.piped(line).splitlines()]
                self.assertEqual(shown, [titles.split(), *piped])

    def test_what_is_no_table_is_the_same_on_a_terminal(self):
        for line in ("tool query g ann", "tool path g bob ann", "tool top g --null",
                     "tool query g 東京都 --value kind", "ctl successors g ann",
                     "ctl top g --json", "ctl versions g --json"):
            with self.subTest(line):
                self.assertEqual(self.shown(line), self.piped(line))

    def test_a_control_character_is_shown_and_measured_as_its_escape(self):
        for line in "tool top odd", "ctl top odd":
            self.assertEqual(self.shown(line).splitlines(),
                             ["node         degree", "a                 1", r"red\x1b[31m       0"])

    def test_a_long_table_is_whole_and_widens_where_it_must(self):
        for line in "tool query star 0 --depth 1", "ctl neighborhood star 0":
            rows = self.shown(line).splitlines()
            self.assertEqual(len(rows), LEAVES + 2)
            self.assertEqual(rows[:2], ["node  distance", "   0         0"])
            self.assertEqual(rows[-2:], ["     10049         1", "1000000000         1"])

    def test_a_notice_follows_the_rows_that_it_is_about(self):
        self.assertRegex(self.shown("ctl successors g ann --value kind --limit 1"),
                         "^node  kind\nbob   buys\nhyperfastctl: there is more")

    def test_info_lines_up_the_names_of_columns(self):
        def names(text):
            return re.findall(r"^(.*)(?:type|integer) ", text, re.MULTILINE)
        long = "a_name_of_more_than_fifteen "
        self.assertEqual(names(self.shown("tool info long")),
                         ["column" + " " * 22, "評価" + " " * 24, long])
        self.assertEqual(names(self.piped("tool info long")),
                         ["column" + " " * 10, "評価" + " " * 10, long])


if __name__ == "__main__":
    unittest.main()
