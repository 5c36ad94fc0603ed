"""docs/format-values.md is enough to read the values."""
import unittest
from datetime import datetime, timedelta, timezone
from decimal import Decimal

import hfg
from expected import GOLDEN
from hfg_format import VALUES, Container
from hfg_values import MISSING, NEAR, NUDGE, PLAIN, REPEAT, read_columns
from hftest import ToolTest


def seconds(text):
    since = datetime.fromisoformat(text) - datetime(1970, 1, 1, tzinfo=timezone.utc)
    return Decimal(since // timedelta(milliseconds=1)) / 1000


def expected_columns():
    header, *rows = (line.split("\t")
                     for line in (GOLDEN / "rated.tsv").read_text("utf-8").splitlines())
    readers = int, int, Decimal, float, seconds, str
    return {name: [read(row[c]) if row[c] else None for row in rows]
            for c, (name, read) in enumerate(zip(header[2:], readers), 2)}


class ValuesTest(ToolTest):
    def read(self, path, seen=id):
        file = Container(path.read_bytes())
        return read_columns(file.sections[VALUES], file.n, hfg.read_arcs(file), seen)

    def test_golden_files_hold_their_values_in_every_kind_of_token(self):
        seen = set()
        for path in (GOLDEN / "valid").glob("rated.*.hfg"):
            self.assertEqual(self.read(path, seen.add), expected_columns())
        starts = [0, PLAIN, *range(NEAR, NUDGE, 129), NUDGE, REPEAT, MISSING, MISSING + 1]
        for start, end in zip(starts, starts[1:]):
            self.assertTrue(seen & set(range(start, end)), start)

    def test_a_fresh_file(self):
        self.hyperfast("compress", GOLDEN / "rated.tsv", "-o", "out.hfg", "--predecessors",
                       "--values", ",".join(expected_columns()))
        self.assertEqual(self.read(self.folder / "out.hfg"), expected_columns())


if __name__ == "__main__":
    unittest.main()
