"""HyperFast as a subproject of another meson project, and the version in its headers."""
import json
import re
import unittest

from ctl import FolderTest, run
from hftest import SOURCE

PARENT = """
project('parent', 'c', default_options: ['c_std=c99', 'warning_level=3', 'debug=false'])
executable('parent', 'main.c', dependencies: dependency('hyperfast', version: '>= 1.3'))
if get_option('client')
  executable('asker', 'main.c', dependencies: dependency('hyperfast-client'))
endif
"""

PROGRAM = r"""
#include <hyperfast.h>
#include <stdio.h>

#include "subprojects/hyperfast/client/include/hyperfast-client.h"

#define SHOW(P) \
    printf("%s %d.%d.%d %d\n", P##STRING, P##MAJOR, P##MINOR, P##PATCH, P##NUMBER)

int main(void) {
#if HF_VERSION_NUMBER >= 10300 && HF_CLIENT_VERSION_NUMBER >= 10300
    SHOW(HF_VERSION_);
    SHOW(HF_CLIENT_VERSION_);
#endif
    hf_graph *graph;
    puts(hf_version());
    return hf_open("none.hfg", 0, &graph, NULL) != HF_IO;
}
"""


class Subproject(FolderTest):
    def configure(self, *options):
        (self.folder / "subprojects").mkdir()
        (self.folder / "subprojects" / "hyperfast").symlink_to(SOURCE)
        (self.folder / "meson.build").write_text(PARENT)
        (self.folder / "meson_options.txt").write_text(
            "option('client', type: 'boolean', value: false)")
        (self.folder / "main.c").write_text(PROGRAM)
        run(["meson", "setup", "build", "--wrap-mode=forcefallback", *options], cwd=self.folder)

    def introspect(self, name):
        return json.loads((self.folder / "build/meson-info" / f"intro-{name}.json").read_text())

    def programs(self):
        return {target["name"] for target in self.introspect("targets")
                if target["type"] != "static library"}

    def test_the_parent_gets_the_library_alone(self):
        self.configure()
        self.assertEqual((self.programs(), self.introspect("tests"), self.introspect("installed")),
                         ({"parent"}, [], {}))
        commands = run(["ninja", "-C", "build", "-t", "commands"], cwd=self.folder).stdout
        self.assertRegex(commands, r"-std=gnu11 .* -c \S+/codec/graph/graph\.c")
        # The parent's own two steps, with the archives that are already built in place of its own.
        for step in re.findall(r".* -o parent\b.*", commands):
            step = re.sub(r"subprojects/hyperfast/(?=\S+\.a\b)", '"$HF_BUILD"/', step)
            (self.folder / "build" / "parent.p").mkdir(exist_ok=True)
            run(["sh", "-c", step], cwd=self.folder / "build")
        version = self.introspect("projectinfo")["subprojects"][0]["version"]
        major, minor, patch = map(int, version.split("."))
        self.assertEqual(run([self.folder / "build" / "parent"], cwd=self.folder).stdout,
                         2 * f"{version} {version} {major}{minor:02}{patch:02}\n" + f"{version}\n")

    def test_it_may_ask_for_the_programs_and_the_client(self):
        self.configure("-Dclient=true", "-Dhyperfast:programs=true")
        self.assertLessEqual({"asker", "hyperfast", "hyperfastd"}, self.programs())
        self.assertEqual(self.introspect("tests"), [])


if __name__ == "__main__":
    unittest.main()
