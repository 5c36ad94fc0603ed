"""Every kernel must compute what this machine's scalar one does. One that cannot run is skipped."""
import os
import platform
import shutil
import subprocess
import tempfile
import unittest
from functools import cache
from pathlib import Path

from expected import GOLDEN, digest, expected_digest, refusal
from hftest import BUILD, HYPERFAST, arcs_of, series_step

NATIVE = (BUILD / "tests/kernels/probe",)
EMULATED = ("qemu-aarch64", BUILD / "tests/kernels/probe-aarch64")

# What to generate, and how to compress it.
FRESH = [
    ("rh --nodes 3000", "--undirected"),
    ("rh --nodes 1000 --degree 30", "--undirected --archive"),
    ("np --nodes 1500 --degree 20", "--predecessors --index interval --stride 16"),
    ("er --nodes 2000 --degree 4", "--directed"),
    ("ab --nodes 1500 --degree 6", "--undirected --index interval --stride 1"),
    ("gs --nodes 600 --degree 60", "--undirected"),
    ("cl --nodes 30000 --degree 1", "--undirected --embedder input"),
]
SCRATCH = tempfile.TemporaryDirectory(prefix="hyperfast-test-")
unittest.addModuleCleanup(SCRATCH.cleanup)


def probe(command, kernel, *words):
    environment = {**os.environ, "HYPERFAST_KERNEL": kernel}
    return subprocess.run([*command, *words], env=environment, capture_output=True,
                          encoding="utf-8", timeout=300)


@cache
def scalar_output(*words):
    done = probe(NATIVE, "scalar", *words)
    assert done.returncode == 0 and done.stdout, done.stderr
    return done.stdout


@cache
def digest_of(listing):
    """Kernels that agree give the same text, which is then sorted only once."""
    return digest(arcs_of(listing))


@cache
def fresh_file(number):
    """A new file, and the digest of the arcs that went into it."""
    shape, options = FRESH[number]
    path = Path(SCRATCH.name) / f"{number}.hfg"
    text = subprocess.check_output([HYPERFAST, "generate", "-q", *shape.split()], text=True)
    subprocess.run([HYPERFAST, "compress", "-q", "-", "-o", path, *options.split()], input=text,
                   text=True, check=True)
    arcs = {tuple(line.split()) for line in text.splitlines() if len(line.split()) == 2}
    return path, digest(arcs | {(v, u) for u, v in arcs if "--undirected" in options})


class KernelTests:
    kernel, machine = "scalar", platform.machine()

    def setUp(self):
        self.command = NATIVE
        if self.machine == "aarch64" != platform.machine():
            self.command = EMULATED
            if not shutil.which(EMULATED[0]) or not EMULATED[1].exists():
                self.skipTest("no cross compiler or no qemu; run deploy/install-packages aarch64")
        elif self.machine != platform.machine():
            self.skipTest(f"{self.kernel} needs {self.machine}")
        elif not self.cpu_has_it():
            self.skipTest(f"this CPU lacks {self.kernel}")

    def cpu_has_it(self):
        return True

    def output(self, *words):
        done = probe(self.command, self.kernel, *words)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_it_is_chosen_by_name(self):
        self.assertEqual(self.output("kernel"), self.kernel + "\n")

    def test_valid_golden_files_hold_their_graphs(self):
        files = sorted((GOLDEN / "valid").glob("*.hfg"))
        self.assertGreater(len(files), 10)
        for path in files:
            with self.subTest(path.name):
                self.assertEqual(digest_of(self.output("arcs", path)), expected_digest(path))

    def test_invalid_golden_files_are_refused(self):
        files = sorted((GOLDEN / "invalid").glob("*.hfg"))
        self.assertGreater(len(files), 10)
        for path in files:
            with self.subTest(path.name):
                done = probe(self.command, self.kernel, "arcs", path)
                self.assertEqual(done.returncode, 1)
                self.assertIn(refusal(path), done.stderr)

    def test_fresh_files_hold_their_graphs(self):
        for number, recipe in list(enumerate(FRESH))[::series_step(7)]:
            with self.subTest(recipe):
                path, expected = fresh_file(number)
                self.assertEqual(digest_of(self.output("arcs", path)), expected)
                words = "lists", path, "20" if "--archive" in recipe[1] else "500"
                self.assertEqual(self.output(*words), scalar_output(*words))

    def test_any_weights_give_the_same_bytes_and_come_back(self):
        self.assertEqual(self.output("trials"), scalar_output("trials"))


class X86KernelTests(KernelTests):
    machine = "x86_64"

    def cpu_has_it(self):
        """By the system's word, so that a fault in the dispatch is no skip."""
        return set(self.flags) <= set(Path("/proc/cpuinfo").read_text().split())


class Scalar(KernelTests, unittest.TestCase):
    pass


class Avx2(X86KernelTests, unittest.TestCase):
    kernel, flags = "avx2", ["avx2", "bmi2"]


class Avx512(X86KernelTests, unittest.TestCase):
    kernel, flags = "avx512", ["avx2", "bmi2", "avx512vl", "avx512vbmi"]


class ScalarOnAarch64(KernelTests, unittest.TestCase):
    machine = "aarch64"


class Neon(KernelTests, unittest.TestCase):
    kernel, machine = "neon", "aarch64"

    def test_it_is_the_default_and_stands_in_for_a_foreign_kernel(self):
        for wanted in "", "avx2":
            self.assertEqual(probe(self.command, wanted, "kernel").stdout, "neon\n")


if __name__ == "__main__":
    unittest.main()
