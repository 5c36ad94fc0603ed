"""Helpers for tests of the programs."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

BUILD = Path(os.environ["HF_BUILD"])
SOURCE = Path(os.environ["HF_SOURCE"])
HYPERFAST = BUILD / "codec" / "tool" / "hyperfast"
THINNING = int(os.environ.get("HF_THINNING", 1))  # long series take only every so many cases


def series_step(step):
    """As test_step in thinning.h."""
    return step if THINNING >= step else 1


def shared_file(name):
    """The path of a file of outside data. Skips the test if it is not there."""
    path = Path(os.environ.get("HF_SHARED", "")) / name
    if not path.exists():
        raise unittest.SkipTest(f"{name} is not in $HF_SHARED")
    return path


def arcs_of(text):
    """The sorted arcs of an edge list, as pairs of strings, without their values."""
    return sorted(tuple(line.split("\t")[:2]) for line in text.splitlines() if "\t" in line)


class ToolTest(unittest.TestCase):
    """Gives each test a folder of its own, and runs hyperfast there."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="hyperfast-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def hyperfast(self, *words, status=0, **options):
        """Runs the tool and checks its exit status. Options go to subprocess.run."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        done = subprocess.run([HYPERFAST, *map(str, words)], cwd=self.folder, encoding="utf-8",
                              timeout=300, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def write_arcs(self, name, arcs):
        path = self.folder / name
        path.write_text("".join(f"{source}\t{target}\n" for source, target in arcs), "utf-8")
        return path
