"""load, unload, pull, versions and rollback, against the daemon."""
import json
import unittest

from ctl import FolderTest, compress, ctl, random_arcs, successors
from daemon import Daemon

OLD, NEW = (random_arcs(seed, nodes=300, arcs=3000) for seed in [1, 2])


class Snapshots(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.old = compress(cls.fixtures / "old.hfg", OLD)
        cls.new = compress(cls.fixtures / "new.hfg", NEW)
        cls.token = cls.fixtures / "token"
        cls.token.write_text("secret\n")

    def setUp(self):
        super().setUp()
        self.daemon = self.enterContext(Daemon([self.folder], admin_token="secret"))
        self.admin("load", "web", self.old)

    def admin(self, *words, **options):
        return ctl(self.daemon.url, "--token-file", self.token, *words, **options)

    def assert_serves(self, arcs, graph="web"):
        self.assertEqual(ctl(self.daemon.url, "successors", graph, 10).stdout.split(),
                         successors(arcs, 10))

    def test_load_replaces_and_pull_returns_the_same_bytes(self):
        self.assert_serves(OLD)
        self.assertIn(f"serving web: 300 nodes, {len(NEW)} arcs",
                      self.admin("load", "web", self.new).stdout)
        self.assert_serves(NEW)
        ctl(self.daemon.url, "pull", "web", "-o", "copy.hfg", cwd=self.fixtures)
        self.assertEqual((self.fixtures / "copy.hfg").read_bytes(), self.new.read_bytes())

    def keep_versions(self):
        self.daemon.stop()
        self.daemon = self.enterContext(Daemon(
            [self.folder], {"keep_versions": 2, "guard_swaps": True}, admin_token="secret"))

    def test_versions_and_rollback(self):
        self.assertIn("keep_versions", self.admin("rollback", "web", status=1).stderr)
        self.keep_versions()
        self.admin("load", "web", self.new)
        listed = self.daemon.get("/v1/graphs/web/versions").json()
        self.assertEqual(json.loads(self.admin("versions", "web", "--json").stdout), listed)
        new, old = listed["versions"]
        self.admin("rollback", "web", "--if-match", old["version"], status=1)
        self.assertIn(old["version"], self.admin("rollback", "web").stdout)
        self.assert_serves(OLD)
        self.assertEqual(self.admin("versions", "web").stdout.splitlines(), [
            "{version}\t{time}\t{nodes}\t{arcs}\t{bytes}\t{0}".format(state, **kept)
            for kept, state in ((new, "kept"), (old, "served"))])
        self.assertIn("no earlier", self.admin("rollback", "web", status=1).stderr)
        self.assertIn('"a&b c"', self.admin("rollback", "web", "a&b c", status=1).stderr)
        reply = self.admin("rollback", "web", new["version"], "--json").stdout
        self.assertEqual(json.loads(reply), self.daemon.get("/v1/graphs/web").json())
        self.assert_serves(NEW)

    def test_force_passes_the_guard(self):
        self.keep_versions()
        few = random_arcs(3, nodes=20, arcs=100)
        small = compress(self.fixtures / "small.hfg", few)
        self.assertIn("--force", self.admin("load", "web", small, status=1).stderr)
        self.assert_serves(OLD)
        self.admin("load", "--force", "web", small)
        self.assert_serves(few)

    def test_pipes_and_awkward_names(self):
        name = "new café & 100%?"
        self.admin("load", name, "-", input=self.new.read_bytes(), text=False)
        self.assert_serves(NEW, name)
        self.assertEqual(self.admin("pull", name, "-o", "-", text=False).stdout,
                         self.new.read_bytes())

    def test_an_archive_becomes_a_random_access_file(self):
        archive = compress(self.fixtures / "archive.hfg", NEW, "--archive")
        self.assertFalse(json.loads(self.admin("load", "web", archive, "--json").stdout)["archive"])
        self.assert_serves(NEW)

    def test_a_damaged_file_is_refused_and_the_old_one_serves_on(self):
        whole = self.new.read_bytes()
        for damaged in [b"", b"1 2\n", whole[:-9], whole[:999] + b"damage" + whole[1005:]]:
            (self.fixtures / "damaged").write_bytes(damaged)
            done = self.admin("load", "web", self.fixtures / "damaged", status=1)
            self.assertIn("invalid_argument", done.stderr)
        self.assert_serves(OLD)
        self.assertEqual(self.files(), ["web.hfg"])

    def test_a_refusal_comes_before_a_huge_file_is_sent(self):
        with open(self.fixtures / "huge", "wb") as huge:
            huge.truncate(1 << 36)
        done = ctl(self.daemon.url, "load", "web", huge.name, status=1)
        self.assertIn("unauthenticated", done.stderr)
        done = self.admin("load", "web", huge.name, "--retries", 0, status=1)
        self.assertIn("not a HyperFast file", done.stderr)

    def test_bad_names_are_refused(self):
        for name in ["", "..", "a/b", ".hidden"]:
            self.assertRegex(self.admin("load", name, self.new, status=1).stderr,
                             "invalid_argument|not_found")
        self.assertEqual(self.files(), ["web.hfg"])

    def test_conditions(self):
        version = json.loads(self.admin("info", "web", "--json").stdout)["version"]
        for words in ["load", "web", self.new], ["unload", "web"]:
            for condition in ["--if-match", "other"], ["--if-none-match", "*"]:
                self.assertRegex(self.admin(*words, *condition, status=1).stderr,
                                 f"failed_precondition.*{version}")
            for bad in "", "a\r\nb":
                self.assertIn("no version", self.admin(*words, "--if-match", bad, status=1).stderr)
        self.assert_serves(OLD)
        self.admin("load", "web", "-", "--if-match", version, input=self.new.read_bytes(),
                   text=False)
        self.assert_serves(NEW)
        self.admin("unload", "web", "--if-none-match", version)
        self.admin("load", "web", self.old, "--if-none-match", "*")
        self.assert_serves(OLD)

    def test_unload(self):
        self.assertIn("unauthenticated", ctl(self.daemon.url, "unload", "web", status=1).stderr)
        self.admin("unload", "web")
        self.assertEqual(self.files(), [])
        self.assertEqual(self.admin("graphs").stdout, "")
        self.assertIn("not_found", self.admin("unload", "web", status=1).stderr)
        self.admin("pull", "web", "-o", self.folder / "copy", status=1)
        self.assertEqual(self.files(), [])


if __name__ == "__main__":
    unittest.main()
