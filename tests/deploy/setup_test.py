"""The README's commands, and the scripts behind them."""
import json
import shutil
import signal
import subprocess
import unittest

from ctl import ENVIRONMENT, FolderTest, address_of, reserve_port, run
from hftest import BUILD, SOURCE

QUICKSTART = SOURCE / "deploy" / "quickstart"


class Packages(FolderTest):
    """On a made-up machine: a PATH with a few real programs, and stand-ins that log their calls."""

    def setUp(self):
        super().setUp()
        for program in ["bash", "awk", "cat", "dirname", "env", "readlink"]:
            (self.folder / program).symlink_to(shutil.which(program))
        self.log = self.folder / "log"
        self.stand_in("id", "echo 0")

    def stand_in(self, name, action=""):
        (self.folder / name).write_text(f"#!/bin/sh\n{action}\n")
        (self.folder / name).chmod(0o755)

    def logging(self, name, status=0):
        self.stand_in(name, f'echo "{name} $*" >>"{self.log}"; exit {status}')

    def install(self, *groups, status=0):
        return run([SOURCE / "deploy" / "install-packages", *groups], status,
                   {"PATH": str(self.folder)})

    def test_root_installs_only_what_is_missing(self):
        self.logging("apt-get")
        self.stand_in("meson")
        self.install("build")
        update, install = self.log.read_text().splitlines()
        self.assertRegex(update, "^apt-get .* update$")
        self.assertRegex(install, "^apt-get .* install -y .* ninja-build .* libevent-dev")
        self.assertNotRegex(install, "meson|criterion")

    def test_with_nothing_missing_apt_is_not_called(self):
        self.logging("apt-get")
        self.stand_in("curl")
        self.install("try")
        self.assertFalse(self.log.exists())

    def test_a_user_goes_through_sudo(self):
        self.stand_in("id", "echo 1000")
        self.logging("apt-get")
        self.assertRegex(self.install("try", status=1).stderr, r"no sudo.*\n  curl\n")
        self.logging("sudo")
        self.install("try")
        self.assertRegex(self.log.read_text(), r"^sudo .* update\nsudo .* install .* curl\n$")

    def test_elsewhere_the_missing_packages_are_named(self):
        self.assertRegex(self.install("try", status=1).stderr, r"no apt-get.*\n  curl\n")
        self.logging("apt-get", status=100)
        self.assertRegex(self.install("try", status=1).stderr, r"apt-get failed.*\n  curl\n")

    def test_an_unknown_group_is_bad_usage(self):
        self.assertIn("Groups: build", self.install("biuld", status=2).stderr)


class Quickstart(FolderTest):
    def setUp(self):
        super().setUp()
        # The other tests are using this build, so it must not be touched.
        (self.folder / "ninja").symlink_to(shutil.which("true"))
        self.env = {"HYPERFAST_BUILD": str(BUILD), "HYPERFAST_DATA": str(self.folder / "data"),
                    "HYPERFAST_LISTEN": "127.0.0.1:0",
                    "PATH": f"{self.folder}:{ENVIRONMENT['PATH']}"}

    def try_it(self, *words):
        """Runs the lines that it prints, and stops it. Returns what curl got."""
        with subprocess.Popen([QUICKSTART, *words], env={**ENVIRONMENT, **self.env}, text=True,
                              cwd=self.folder, stdout=subprocess.PIPE) as process:
            try:
                curl = next(line for line in process.stdout if line.startswith("  curl "))
                answer = json.loads(run(["bash", "-c", curl]).stdout)
                self.assertIn("nodes", run(["bash", "-c", next(process.stdout)]).stdout)
                next(line for line in process.stdout if "Ctrl-C" in line)
            finally:
                process.send_signal(signal.SIGTERM)
        self.assertEqual(process.returncode, 0)
        log = (self.folder / "data" / "hyperfastd.log").read_text()
        self.assertRegex(log, r'"event": ?"stopped"')
        return answer

    def test_with_no_graph_one_is_generated(self):
        answer = self.try_it()
        self.assertEqual(len(answer["nodes"]), answer["degree"])
        self.assertGreater(answer["degree"], 0)

    def test_a_file_with_options_and_awkward_names(self):
        (self.folder / "Ann's list.csv").write_text("source,target\nzed,a & 'é'\n")
        answer = self.try_it("Ann's list.csv", "--undirected")
        self.assertEqual((answer["node"], answer["nodes"]), ("a & 'é'", ["zed"]))
        self.assertEqual(self.try_it("data/Ann-s-list.hfg"), answer)

    def test_the_example_node_has_a_successor_if_any_has(self):
        (self.folder / "g.txt").write_text("5 1\n")
        self.assertEqual(self.try_it("g.txt")["nodes"], ["1"])

    def test_failures_name_their_cause(self):
        def fail(*words):
            return run([QUICKSTART, *words], 1, self.env, cwd=self.folder).stderr
        self.assertIn("there is no file none.txt", fail("none.txt"))
        (self.folder / "g.txt").write_text("1 2\n")
        with reserve_port() as taken:
            taken.listen()
            self.env["HYPERFAST_LISTEN"] = address_of(taken)
            self.assertIn("HYPERFAST_LISTEN", fail("g.txt"))


if __name__ == "__main__":
    unittest.main()
