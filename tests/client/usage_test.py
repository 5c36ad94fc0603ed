"""hyperfastctl's command line, help and manual."""
import re
import unittest

from ctl import HYPERFASTCTL, FolderTest, ctl, run
from hftest import SOURCE
from mock_server import MockServer, field, reply


def commands():
    listing = run([HYPERFASTCTL, "--help"]).stdout.split("Commands:\n")[1].split("\n\n")[0]
    return re.findall(r"^  (\S+)", listing, re.MULTILINE)


class Usage(FolderTest):
    def setUp(self):
        super().setUp()
        self.server = self.enterContext(MockServer(reply(field(1, 5))))

    def test_the_manual_and_the_guide_have_every_command_and_option(self):
        manual = (SOURCE / "client" / "hyperfastctl.1").read_text().replace("\\-", "-")
        guide = (SOURCE / "docs" / "client.md").read_text()
        self.assertEqual(len(commands()), 22)
        for command in commands():
            self.assertRegex(manual, rf"\n\.BI? {command}\b")
            self.assertIn(f"`{command}", guide)
            text = run([HYPERFASTCTL, command, "--help"]).stdout
            self.assertIn(f"usage: hyperfastctl {command} ", text)
            for option in re.findall(r"--[a-z-]+", text):
                self.assertIn(option, manual)

    def test_version(self):
        self.assertRegex(run([HYPERFASTCTL, "--version"]).stdout, r"^hyperfastctl \d+\.\d+\.\d+\n$")

    def test_bad_usage_is_named_and_sends_nothing(self):
        for words, cause in [
            ("", "usage:"),
            ("frobnicate", 'no command "frobnicate"'),
            ("successors g", "missing\nusage: hyperfastctl successors GRAPH NODE"),
            ("degree g 1 2", "too many\nusage: hyperfastctl degree GRAPH NODE"),
            ("graphs g", '"g" is one operand too many'),
            ("degree g 1 --depth 2", "degree does not take --depth"),
            ("successors g 1 --lim 2", "no option --lim"),
            ("successors g 1 --limit", "--limit needs a value"),
            ("successors g 1 --limit -1", 'not "-1"'),
            ("successors g 1 --limit 4294967296", "0 to 4294967295"),
            ("successors g 1 --json=yes", "takes no value"),
            ("degree g 1 --direction up", "out|in|both"),
            ("degree g 1 --timeout nan", "seconds"),
            ("neighborhood g 1 --sample 3,", "such as 10,5"),
            ("neighborhood g 1 --sample " + ",".join("1" * 65), "up to 64"),
            ("neighborhood g 1 --arcs --details", "--json"),
            ("common g 1 2 --directions out,", 'out|in|both, not ""'),
            ("related g 1 --method best", "common|pagerank"),
            ("related g 1 --tolerance -1", "from 0 to 1"),
            ("top g --page-size 2", "top does not take --page-size"),
            ("successors g 1" + " --where a=1" * 65, "at most 64 times"),
            ("pull g", "--output FILE is missing"),
            ("pull g --output=", "--output FILE is missing"),
        ]:
            with self.subTest(words):
                done = ctl(self.server.url, *words.split(), status=2)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")
        self.assertEqual(self.server.requests, [])

    def test_bad_urls(self):
        address = self.server.url.removeprefix("http://")
        for url in ["", f"ftp://{address}", f"http://{address}/?a", f"http://{address}x",
                    f"http://user:secret@{address}"]:
            with self.subTest(url):
                message = ctl(url, "graphs", status=2).stderr
                self.assertIn("URL", message)
                self.assertNotIn("secret", message)
        self.assertEqual(self.server.requests, [])

    def test_a_url_may_lack_its_scheme_and_have_a_prefix(self):
        ctl(self.server.url.removeprefix("http://") + "/graphs/", "degree", "g", "1")
        self.assertEqual(self.server.requests[0].path, "/graphs/hyperfast.v1.GraphService/Degree")

    def test_ids_may_look_like_options(self):
        ctl(self.server.url, "degree", "g", "-5")
        ctl(self.server.url, "degree", "--direction=in", "--", "g", "--json")
        self.assertEqual([request.body for request in self.server.requests],
                         [field(1, b"g") + field(2, b"-5"),
                          field(1, b"g") + field(2, b"--json") + field(3, 1)])

    def test_the_environment_gives_defaults(self):
        (self.folder / "token").write_text("open sesame\r\n")
        done = run([HYPERFASTCTL, "degree", "g", "1"],
                   env={"HYPERFAST_SERVER": self.server.url,
                        "HYPERFAST_TOKEN_FILE": str(self.folder / "token")})
        self.assertEqual(done.stdout, "5\n")
        self.assertEqual(self.server.requests[0].headers["Authorization"], "Bearer open sesame")

    def test_bad_token_files(self):
        path = self.folder / "token"
        for content in [None, b"", b"two\nlines", b"nul\0", b"x" * 10000]:
            with self.subTest(content):
                if content is not None:
                    path.write_bytes(content)
                done = ctl(self.server.url, "--token-file", path, "graphs", status=1)
                self.assertIn(f"token file {path}", done.stderr)
        self.assertEqual(self.server.requests, [])

    def test_output_that_cannot_be_written_is_a_failure(self):
        with open("/dev/full", "w") as full:
            done = ctl(self.server.url, "degree", "g", "1", stdout=full, status=1)
        self.assertIn("cannot write standard output", done.stderr)


if __name__ == "__main__":
    unittest.main()
