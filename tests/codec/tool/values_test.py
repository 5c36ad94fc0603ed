"""How the commands show values, and what they say when a question does not fit the file."""
import json
import unittest

from hftest import ToolTest

TABLE = """source,target,rating,kind,at,none
a,b,4.5,"say ""so""\",2020-01-02T03:04:05Z,
a,c,-1.5,uses,,
b,c,,uses,2021-01-01T00:00:00Z,
"""


class ValuesTest(ToolTest):
    def setUp(self):
        super().setUp()
        self.summary = self.hyperfast("compress", "-", "-o", "g.hfg", "--values",
                                      "rating,kind,at,none", input=TABLE).stderr

    def test_info_shows_the_columns(self):
        info = json.loads(self.hyperfast("info", "g.hfg", "--json").stdout)
        self.assertEqual(
            [[column[key] for key in ("name", "type", "missing", "least", "most")]
             for column in info["columns"][:3]],
            [["rating", "decimal", 1, "-1.5", "4.5"], ["kind", "label", 0, 'say "so"', "uses"],
             ["at", "time", 1, "2020-01-02T03:04:05Z", "2021-01-01T00:00:00Z"]])
        self.assertIsNone(info["columns"][3]["least"])
        self.assertEqual(sum(info["sizes"].values()), info["bytes"])
        self.assertLessEqual(sum(column["bytes"] for column in info["columns"]),
                             info["sizes"]["values"])
        self.assertRegex(self.hyperfast("info", "g.hfg").stdout,
                         r"\nrating +decimal +1 +\d+  -1.5 to 4.5\n")
        self.assertRegex(self.summary, r"values \d+\.\d%")

    def test_a_file_without_values_shows_none(self):
        done = self.hyperfast("compress", "-", "-o", "plain.hfg", input="1 2\n")
        shown = done.stderr + "".join(self.hyperfast("info", "plain.hfg", *words).stdout
                                      for words in ([], ["--json"]))
        self.assertNotRegex(shown, r"values|column  |\"columns")

    def test_values_can_be_left_out(self):
        done = self.hyperfast("decompress", "g.hfg", "--no-values")
        self.assertEqual(done.stdout, "a\tb\na\tc\nb\tc\n")

    def test_printing(self):
        for line, printed in {
            "query g.hfg a --value at --value rating":
                "b\t2020-01-02T03:04:05Z\t4.5\nc\t\t-1.5\n",
            "query g.hfg a --where at<2020-06-01 --null": "b\0",
            "query g.hfg a --order -kind --limit 1": "c\n",
            "query g.hfg x b --depth 1 --skip-unknown": "b\t0\nc\t1\n",
            "query g.hfg x --skip-unknown": "",
            "common g.hfg a b": "c\n",
            "common g.hfg x --skip-unknown": "",
            "related g.hfg x --skip-unknown": "",
            "path g.hfg a b --weight rating --where rating>0 --cost": "4.5\n",
            "path g.hfg c a": "",
            "top g.hfg --direction in --limit 1": "c\t2\n",
        }.items():
            self.assertEqual(self.hyperfast(*line.split()).stdout, printed, line)

    def test_no_recommendations_come_with_advice(self):
        done = self.hyperfast("related", "g.hfg", "b")
        self.assertEqual(done.stdout, "")
        self.assertIn("--direction both", done.stderr)

    def test_a_question_that_does_not_fit_names_the_cause(self):
        for line, status, cause in [
            ("query g.hfg a --value weight", 2, "rating"),
            ("query g.hfg a --order -weight", 2, "rating"),
            ("query g.hfg a --where rating", 2, "rating"),
            ("query g.hfg a --where rating>high", 2, "high"),
            ("query g.hfg a" + " --value at" * 10, 2, "at most 9"),
            ("query g.hfg a --arcs", 2, "--depth"),
            ("query g.hfg a --depth 1 --limit 1", 2, "--samples"),
            ("query g.hfg a --depth 1 --value at", 2, "--arcs"),
            ("query g.hfg a --depth 1 --weight rating", 2, "--samples"),
            ("query g.hfg a --depth 1 --samples 1,x", 2, "10,5"),
            ("path g.hfg a c --weight rating", 2, "negative"),
            ("path g.hfg a c --weight kind", 2, "kind"),
            ("path g.hfg a nowhere", 1, "nowhere"),
            ("common g.hfg a nowhere", 1, "nowhere"),
            ("common g.hfg a b c --direction out,in", 2, "each node"),
            ("common g.hfg a c --direction out,in", 1, "predecessors"),
            ("related g.hfg a --tolerance 0.1", 2, "pagerank"),
            ("top g.hfg --limit 10001", 2, "10000"),
            ("degrees g.hfg --direction both", 1, "predecessors"),
        ]:
            with self.subTest(line):
                done = self.hyperfast(*line.split(), status=status)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")


if __name__ == "__main__":
    unittest.main()
