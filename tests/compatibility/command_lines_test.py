"""Each program still reads the spellings that its releases did, where the three differ."""
import unittest

from ctl import HYPERFASTCTL, FolderTest, compress, ctl, run
from daemon import HYPERFASTD, Daemon
from hftest import HYPERFAST


class Tool(FolderTest):
    def hyperfast(self, *words, **options):
        return run([HYPERFAST, *words], cwd=self.folder, **options)

    def test_a_value_may_follow_its_letter(self):
        compress(self.folder / "-g", {(1, 2)})
        for words in ["-oa"], ["-o=b"], ["--output=c"], ["-o", "--"], ["-o", "no", "-o", "d"]:
            self.hyperfast("decompress", *words, "--", "-g")
        self.assertEqual(self.files(), ["--", "-g", "=b", "a", "c", "d"])

    def test_help_and_version_end_the_reading(self):
        usage = self.hyperfast("info", "--help").stdout
        for line in "info a b -h --nothing", "help info --nothing", "--help info", "-h info":
            self.assertEqual(self.hyperfast(*line.split()).stdout, usage)
        self.assertRegex(self.hyperfast("--version", "--nothing").stdout, r"^hyperfast \d")

    def test_what_was_bad_usage_still_is(self):
        for line in "info g --js", "info --version", "query g -5", "decompress g --output=":
            self.hyperfast(*line.split(), status=2)


class Ctl(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        compress(cls.fixtures / "g.hfg", {("-5", "a"), ("-5", "help"), ("help", "a")},
                 "--no-header")
        cls.daemon = cls.enterClassContext(Daemon([cls.fixtures]))

    def ctl(self, line, **options):
        return ctl(self.daemon.url, *line.split(), cwd=self.folder, **options).stdout

    def test_options_stand_anywhere_and_may_be_empty(self):
        self.assertEqual(self.ctl("--limit 1 successors --page-token= g -5 --order="), "a\n")
        self.assertEqual(self.ctl("-- successors g help"), "a\n")

    def test_a_value_follows_its_letter_after_an_equals_sign(self):
        self.ctl("pull g -o=a")
        self.ctl("-o b pull g")
        self.ctl("pull g -oc", status=2)
        self.assertEqual(self.files(), ["a", "b"])

    def test_help_and_version_need_no_whole_command(self):
        usage = run([HYPERFASTCTL, "top", "--help"]).stdout
        for line in "help top", "-h top", "--version top --help", "help top a b --depth 2":
            self.assertEqual(self.ctl(line), usage)
        self.assertRegex(self.ctl("top --version"), r"^hyperfastctl \d")
        self.ctl("help nothing", status=2)


class Hyperfastd(FolderTest):
    """Releases up to 1.2 read its command line with getopt_long."""

    def check(self, line, status=0, **options):
        done = run([HYPERFASTD, "--ch", "--l=127.0.0.1:0", *line.split()], status=status,
                   cwd=self.folder, **options)
        return done.stdout + done.stderr

    def test_the_shortest_abbreviations(self):
        for line, status, sign in [
            ("--co missing", 1, "missing"), ("--a=missing", 1, "admin_token_file"),
            ("--r missing", 1, "read_token_file"), ("--t 1025", 2, "--threads takes"),
            ("--f g", 2, "--follow takes"), ("--h", 0, "Options:"), ("--v", 0, "hyperfastd 1."),
            ("--c", 2, "ambiguous"), ("--=x", 2, "ambiguous"), ("--ch=1", 2, "no value"),
        ]:
            with self.subTest(line):
                self.assertIn(sign, self.check(line, status))

    def test_options_follow_paths_until_two_dashes(self):
        (self.folder / "--help").mkdir()
        self.assertIn("Options:", self.check(". --help"))
        self.assertNotIn("Options:", self.check(". --threads 0 -- --help"))
        self.assertNotIn("Options:", self.check(". --help", env={"POSIXLY_CORRECT": "1"}))

    def test_help_and_version_end_the_reading(self):
        self.assertIn("Options:", self.check("-hx --nothing"))
        self.assertRegex(self.check("--version --help"), r"^hyperfastd \S+\n$")

    def test_an_empty_file_name_is_a_failure_and_not_bad_usage(self):
        self.check("--config=", status=1)


if __name__ == "__main__":
    unittest.main()
