"""What `meson install` gives, used from outside the checkout."""
import json
import re
import sys
import unittest
from pathlib import Path

from ctl import FolderTest, documented_program, run
from daemon import Daemon
from hftest import BUILD, SOURCE

LIBRARIES = ["hyperfast", "hyperfast-client"]
PROGRAMS = ["hyperfast", "hyperfastd", "hyperfastctl"]


def build_option(name):
    options = json.loads((BUILD / "meson-info" / "intro-buildoptions.json").read_text())
    return next(option["value"] for option in options if option["name"] == name)


class Install(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        root = cls.fixtures / "root"
        run(["meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", root])
        cls.prefix = root / build_option("prefix").lstrip("/")
        cls.lib = cls.prefix / build_option("libdir")
        # No other package is within pkg-config's reach, as on a machine that only uses ours.
        cls.env = {"PKG_CONFIG_LIBDIR": str(cls.lib / "pkgconfig"), "PKG_CONFIG_PATH": "",
                   "PKG_CONFIG_SYSROOT_DIR": str(root), "LD_LIBRARY_PATH": str(cls.lib)}
        cls.graph = cls.fixtures / "g.hfg"
        run([cls.prefix / "bin" / "hyperfast", "compress", "-", "-o", cls.graph],
            input="5 7\n5 9\n7 9\n")

    def flags(self, library, *kinds):
        return run(["pkg-config", *kinds, library], env=self.env).stdout.split()

    def build(self, text, library):
        sanitizers = build_option("b_sanitize")
        (self.folder / "program.c").write_text(text)
        run([*sys.argv[1:], "-std=c11", "-Wall", "-Wextra", "-Werror", "program.c", "-o", "program",
             *([] if sanitizers == "none" else [f"-fsanitize={sanitizers}"]),
             *self.flags(library, "--cflags", "--libs")], cwd=self.folder)
        program = self.folder / "program"
        self.assertIn(f"[lib{library}.so.1]", run(["readelf", "-d", program]).stdout)
        return program

    def test_a_program_that_reads_a_file(self):
        program = self.build(Path(__file__).with_name("degree.c").read_text(), "hyperfast")
        self.assertEqual(run([program, self.graph, 5], env=self.env).stdout, "2\n")

    def test_the_guides_program_that_asks_a_server(self):
        program = self.build(documented_program("c"), "hyperfast-client")
        with Daemon([self.graph]) as daemon:
            self.assertEqual(run([program, daemon.url, "g", 5], env=self.env).stdout, "7\n9\n")
            self.assertIn("not_found", run([program, daemon.url, "g", 6], 1, self.env).stderr)

    def test_the_headers_compile_together_as_cpp(self):
        run(["c++", "-fsyntax-only", "-Wall", "-Wextra", "-pedantic", "-Werror", "-x", "c++", "-",
             *self.flags("hyperfast", "--cflags")],
            input="".join(f"#include <{library}.h>\n" for library in LIBRARIES))

    def test_the_libraries_export_what_their_headers_declare_and_no_more(self):
        include = self.prefix / "include"
        headers = {"hyperfast": [include / "hyperfast.h", *include.glob("hyperfast/*.h")],
                   "hyperfast-client": [include / "hyperfast-client.h"]}
        for library in LIBRARIES:
            text = "".join(header.read_text() for header in headers[library])
            declared = set(re.findall(r"^HF_\w*API [^(;]*\b(hf_\w+)\(", text, re.MULTILINE))
            exported = run(["nm", "-D", "--defined-only", "-j", self.lib / f"lib{library}.so"])
            self.assertGreater(len(declared), 20)
            self.assertEqual(set(exported.stdout.split()), declared)

    def test_each_program_runs_and_has_a_manual(self):
        version = self.flags("hyperfast", "--modversion")[0]
        for program in PROGRAMS:
            self.assertIn(version, run([self.prefix / "bin" / program, "--version"]).stdout)
            manual, = self.prefix.glob(f"share/man/man?/{program}.?")
            done = run(["groff", "-t", "-man", "-Tutf8", "-ww", "-z", manual])
            self.assertEqual(done.stderr, "")

    def test_the_proto_is_installed(self):
        name = Path("proto/hyperfast/v1/graph.proto")
        self.assertEqual((self.prefix / "share" / "hyperfast" / name).read_text(),
                         (SOURCE / name).read_text())


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
