"""The closing line of tests/run."""
import json
import subprocess
import sys
import unittest

from ctl import FolderTest, run
from hftest import SOURCE

PROGRAM = """
import os, unittest
class Cases(unittest.TestCase):
    def check(self, name):
        if name in os.environ["SKIP"]:
            self.skipTest(name)
        for part in 1, 2:
            with self.subTest(part):
                self.assertNotIn(name, os.environ["FAIL"])
    def test_a(self): self.check("a")
    def test_b(self): self.check("b")
    def test_c(self): self.check("c")
    def test_d(self): self.check("d")
unittest.main()
"""


def four_cases(fail="", skip=""):
    done = subprocess.run([sys.executable, "-c", PROGRAM], env={"FAIL": fail, "SKIP": skip},
                          capture_output=True, text=True)
    return "FAIL" if done.returncode else "OK", done.stderr


def criterion(*failed):
    return "FAIL", "".join(f"[FAIL] suite::{name}: CRASH!\n" for name in failed) + (
        f"Synthesis: Tested: 9 | Passing: {9 - len(failed)} | Failing: {len(failed)} |")


class Counting(FolderTest):
    def count(self, *passes, status=0):
        """A pass has a result and an output for each program, in the same order in each."""
        logs = [self.folder / f"{number}.json" for number in range(len(passes))]
        for log, entries in zip(logs, passes):
            log.write_text("".join(
                json.dumps({"name": str(place), "result": result, "stderr": output}) + "\n"
                for place, (result, output) in enumerate(entries)))
        return run([sys.executable, SOURCE / "tests" / "count_cases.py", *logs], status).stdout

    def test_each_runners_cases_are_added_up_once(self):
        entries = [("OK", "[SKIP] a::b\nSynthesis: Tested: 4 | Passing: 4 | Failing: 0 |"),
                   four_cases(skip="a"), ("OK", "100 passed, 0 failed\n"), ("SKIP", ""), ("OK", "")]
        for passes in [entries], [entries, entries, entries[:1]]:
            self.assertEqual(self.count(*passes), "108 passed, 0 failed, 3 skipped\n")

    def test_a_case_that_fails_in_any_pass_has_failed(self):
        self.assertEqual(
            self.count([four_cases("a")], [four_cases("ab")], [four_cases()], status=1),
            "2 passed, 2 failed, 0 skipped\n")
        self.assertEqual(self.count([criterion("a", "b")], [criterion("b", "c")], status=1),
                         "6 passed, 3 failed, 0 skipped\n")

    def test_a_case_that_runs_in_any_pass_is_not_skipped(self):
        passes = [four_cases(skip="ab")], [four_cases(skip="a")], [("SKIP", "")]
        self.assertEqual(self.count(*passes), "3 passed, 0 failed, 1 skipped\n")

    def test_no_failure_is_lost(self):
        for entry in [("TIMEOUT", ""), ("FAIL", "Ran 1 test in 1s\n\nOK\n"),
                      ("FAIL", "Ran 3 tests in 1s\n\nFAILED (errors=1)\n")]:
            self.assertIn(" 1 failed", self.count([four_cases()], [entry], [entry], status=1))

    def test_running_nothing_is_a_failure(self):
        self.assertEqual(self.count([], status=1), "0 passed, 0 failed, 0 skipped\n")


if __name__ == "__main__":
    unittest.main()
