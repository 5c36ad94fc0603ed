"""Files written by earlier releases must stay readable, and bad ones refused for their reason.

promises_test.py checks that those files are still the ones that were released.
"""
import unittest

from expected import GOLDEN, digest, expected_digest, refusal
from hftest import ToolTest, arcs_of


class GoldenTest(ToolTest):
    def test_valid_files_hold_their_graphs(self):
        files = sorted((GOLDEN / "valid").glob("*.hfg"))
        self.assertGreater(len(files), 10)
        self.hyperfast("verify", *files)
        for path in files:
            with self.subTest(path.name):
                arcs = arcs_of(self.hyperfast("decompress", path).stdout)
                self.assertEqual(digest(arcs), expected_digest(path))

    def test_valid_files_hold_their_values(self):
        files = sorted((GOLDEN / "valid").glob("rated.*.hfg"))
        self.assertGreaterEqual(len(files), 4)
        for path in files:
            self.assertEqual(self.hyperfast("decompress", path, "--format", "tsv").stdout,
                             (GOLDEN / "rated.tsv").read_text("utf-8"))

    def test_invalid_files_are_refused(self):
        files = sorted((GOLDEN / "invalid").glob("*.hfg"))
        self.assertGreater(len(files), 10)
        for path in files:
            with self.subTest(path.name):
                message = self.hyperfast("verify", path, status=1).stderr
                self.assertIn(refusal(path), message)


if __name__ == "__main__":
    unittest.main()
