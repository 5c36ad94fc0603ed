"""The `console` blocks of the READMEs: each command prints what the page shows, but for times."""
import re
import subprocess
import sys
import unittest

from ctl import FolderTest, run
from daemon import Daemon
from hftest import BUILD, HYPERFAST, SOURCE
from service import address_in, recommender

DAEMON, SERVICE = "127.0.0.1:7470", "127.0.0.1:8080"


def steps_of(page):
    """Pairs of a command and its output."""
    blocks = re.findall(r"(?ms)^```console\n(.*?)^```", (SOURCE / page).read_text("utf-8"))
    return [step.split("\n", 1) for step in re.split(r"(?m)^\$ ", "".join(blocks))[1:]]


def timeless(text):
    return re.sub(r"(?m)[\d.]+ s$", "some s", text).rstrip("\n")


class Transcripts(FolderTest):
    """Servers take free ports in place of those shown, and meson has done the compiling."""

    def setUp(self):
        super().setUp()
        (self.folder / "examples").symlink_to(SOURCE / "examples")
        self.addresses = {}

    def start(self, program, operand):
        if program == "hyperfastd":
            daemon = self.enterContext(Daemon([self.folder / operand]))
            self.addresses[DAEMON] = address_in(daemon.url)
            return ""
        self.assertEqual(program, "examples/recommend.py")
        line = self.enterContext(
            recommender(self.addresses[DAEMON], operand, "--timeout-ms", "60000"))
        self.addresses[SERVICE] = address_in(line)
        return line.replace(self.addresses[SERVICE], SERVICE)

    def output_of(self, command):
        if background := re.fullmatch(r"(\S+) (\S+) 2>\S+ &", command):
            return self.start(*background.groups())
        if built := re.fullmatch(r"cc examples/(\w+)\.c .* -o \1", command):
            (self.folder / built[1]).symlink_to(BUILD / "tests" / "examples" / built[1])
            return ""
        command = re.sub(r"127\.0\.0\.1:\d+", lambda shown: self.addresses[shown[0]], command)
        command = re.sub(r"^curl ", "curl --silent ", command)
        command = re.sub(r"^(?=examples/\w+\.py)", f"{sys.executable} ", command)
        return run(["sh", "-c", f'PATH="$TOOLS:$PATH"; {command}'], cwd=self.folder,
                   env={"TOOLS": str(HYPERFAST.parent)}, stderr=subprocess.STDOUT).stdout

    def check(self, page):
        steps = steps_of(page)
        self.assertTrue(steps)
        for command, shown in steps:
            self.assertEqual(timeless(self.output_of(command)), timeless(shown), command)

    def test_the_readme(self):
        self.check("README.md")

    def test_the_examples(self):
        self.check("examples/README.md")


if __name__ == "__main__":
    unittest.main()
