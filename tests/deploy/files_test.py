"""The package's files, as far as they can be tried with no systemd running."""
import json
import re
import shutil
import unittest

from ctl import FolderTest, run
from hftest import BUILD, HYPERFAST, SOURCE

DEPLOY = SOURCE / "deploy"
UNIT = DEPLOY / "systemd" / "hyperfastd.service"


class Settings(unittest.TestCase):
    def test_the_packaged_ones_keep_versions_and_guard_swaps(self):
        for folder in ["systemd", "kubernetes"]:
            settings = json.loads((DEPLOY / folder / "hyperfastd.json").read_text())
            self.assertGreater(settings["keep_versions"], 0)
            self.assertIs(settings["guard_swaps"], True)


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
        for name in ["debian/changelog", "docker/Dockerfile", "compose/compose.yaml",
                     "kubernetes/kustomization.yaml"]:
            self.assertIn(version, (DEPLOY / name).read_text(), name)


if __name__ == "__main__":
    unittest.main()
