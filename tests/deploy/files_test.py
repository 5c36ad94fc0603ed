"""The deployment files, as far as they can be tried with no systemd, Docker or cluster running."""
import json
import os
import re
import shutil
import unittest

import yaml

from ctl import HYPERFASTCTL, FolderTest, address_of, compress, reserve_port, run
from daemon import HYPERFASTD, Daemon
from hftest import BUILD, HYPERFAST, SOURCE

DEPLOY = SOURCE / "deploy"
UNIT = DEPLOY / "systemd" / "hyperfastd.service"


class Settings(FolderTest):
    def test_the_daemon_takes_each_settings_file(self):
        for token in ["admin", "read"]:
            (self.folder / f"{token}.token").write_text(token)
        for folder in ["systemd", "kubernetes"]:
            text = (DEPLOY / folder / "hyperfastd.json").read_text()
            moved = re.sub("/var/lib/hyperfast|/etc/hyperfast-tokens", ".", text)
            (self.folder / "settings.json").write_text(moved)
            run([HYPERFASTD, "--check", "--config", self.folder / "settings.json"])


@unittest.skipUnless(shutil.which("systemd-analyze"), "systemd is not installed")
class Systemd(FolderTest):
    def test_the_unit_is_valid(self):
        unit = self.folder / UNIT.name
        unit.write_text(UNIT.read_text().replace("ExecStart=", f"ExecStart={BUILD}/server/"))
        done = run(["systemd-analyze", "verify", "--man=no", "--recursive-errors=no", unit])
        self.assertNotIn(UNIT.name, done.stderr)

    def test_the_units_exposure_is_at_most_1_5_of_10(self):
        run(["systemd-analyze", "security", "--offline=true", "--threshold=15", UNIT])


class Debian(unittest.TestCase):
    def test_it_builds_from_the_shared_package_list(self):
        listed = set(re.findall(r"(?m)^build +(\S+)", (DEPLOY / "packages.txt").read_text()))
        control = (DEPLOY / "debian" / "control").read_text()
        depends = re.search(r"(?ms)^Build-Depends:(.*?)^\S", control)[1]
        self.assertEqual({entry.split()[0] for entry in depends.split(",")},
                         listed - {"gcc", "libc6-dev"} | {"debhelper-compat"})

    def test_every_file_names_this_release(self):
        version = run([HYPERFAST, "--version"]).stdout.split()[1]
        for name in ["debian/changelog", "docker/Dockerfile", "kubernetes/kustomization.yaml"]:
            self.assertIn(version, (DEPLOY / name).read_text(), name)


class Kubernetes(FolderTest):
    folder_of_manifests = DEPLOY / "kubernetes"

    def catch_up(self, url):
        path = f"{HYPERFASTCTL.parent}:{os.environ['PATH']}"
        run(["sh", self.folder_of_manifests / "catch-up", self.folder],
            env={"HYPERFAST_SERVER": url, "PATH": path})

    def test_the_manifests_agree_with_each_other_and_the_settings(self):
        def read(name):
            return (self.folder_of_manifests / name).read_text()
        objects = [item for name in yaml.safe_load(read("kustomization.yaml"))["resources"]
                   for item in yaml.safe_load_all(read(name))]
        replicas, = (item["spec"] for item in objects if item["kind"] == "StatefulSet")
        pod, settings = replicas["template"]["spec"], json.loads(read("hyperfastd.json"))
        container, = pod["containers"]
        for item in objects:
            selector = item["spec"]["selector"]
            self.assertEqual(selector.get("matchLabels", selector),
                             replicas["template"]["metadata"]["labels"])
        self.assertEqual(settings["listen"], f"0.0.0.0:{container['ports'][0]['containerPort']}")
        self.assertLessEqual({*settings["paths"], os.path.dirname(settings["admin_token_file"]),
                              os.path.dirname(container["command"][-1])},
                             {mount["mountPath"] for mount in container["volumeMounts"]})
        self.assertGreater(pod["terminationGracePeriodSeconds"] * 1000,
                           settings["stop_delay_ms"] + settings["stop_timeout_ms"])

    def test_a_new_replica_catches_up(self):
        graphs = [compress(self.fixtures / name, {(1, len(name))})
                  for name in ["a.hfg", "-b c.hfg"]]
        with Daemon(graphs) as daemon:
            self.catch_up(daemon.url)
        for graph in graphs:
            self.assertEqual((self.folder / graph.name).read_bytes(), graph.read_bytes())

    def test_the_first_replica_starts_alone(self):
        with reserve_port() as holder:
            self.catch_up(address_of(holder))
        self.assertEqual(self.files(), [])


if __name__ == "__main__":
    unittest.main()
