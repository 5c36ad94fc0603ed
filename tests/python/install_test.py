"""What `pip install` gives, from a tree without the daemon, used once that tree has gone."""
import re
import sys
import tempfile
import unittest

from ctl import FolderTest, run
from hftest import SOURCE

NEEDED = ["pyproject.toml", "meson.build", "meson_options.txt", "docs/python.md", "codec",
          "client/python"]
ALONE = {"PYTHONPATH": ""}


class Install(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        venv = cls.fixtures / "venv"
        cls.python = venv / "bin" / "python"
        run([sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", venv])
        with tempfile.TemporaryDirectory() as tree:
            run(["cp", "-r", "--parents", *NEEDED, tree], cwd=SOURCE)
            run([cls.python, "-m", "pip", "install", "--no-build-isolation", "--no-index",
                 "--no-cache-dir", "--config-settings=setup-args=-Doptimization=0", tree],
                env=ALONE)
        cls.package, = venv.glob("lib/*/site-packages/hyperfast")

    def output_of(self, program):
        return run([self.python, "-c", program], env=ALONE, cwd=self.folder).stdout

    def test_it_works_with_numpy_alone(self):
        self.assertEqual(self.output_of("""if True:
            import sys
            sys.modules.update(scipy=None, pandas=None, networkx=None)
            import hyperfast, importlib.metadata
            hyperfast.compress([1, 1], [3, 2], "g.hfg")
            print(hyperfast.open("g.hfg").successors(1),
                  hyperfast.__version__ == importlib.metadata.version("hyperfast"))"""),
                         "[2 3] True\n")

    def test_it_holds_the_package_and_nothing_else(self):
        record, = self.package.parent.glob("hyperfast-*.dist-info/RECORD")
        files = {line.split(",")[0] for line in record.read_text().splitlines()
                 if not re.search(r"dist-info/|__pycache__/", line)}
        core, = self.package.glob("_core*.so")
        sources = (SOURCE / "client" / "python" / "hyperfast").glob("*py*")
        self.assertEqual(files, {f"hyperfast/{path.name}" for path in [core, *sources]
                                 if path.is_file()})
        self.assertNotRegex(run(["readelf", "-d", core]).stdout, "libhyperfast|RPATH|RUNPATH")
        self.assertEqual(run(["nm", "-D", "--defined-only", "-j", core]).stdout, "PyInit__core\n")

    def test_generated_protobuf_code_lives_beside_it(self):
        run(["protoc", "-I", SOURCE / "proto", "--python_out=.", "hyperfast/v1/graph.proto"],
            cwd=self.folder)
        self.assertEqual(self.output_of("""if True:
            from hyperfast.v1.graph_pb2 import ListRequest
            from hyperfast import Graph
            print(ListRequest(graph="g").graph, Graph.__name__)"""), "g Graph\n")


if __name__ == "__main__":
    unittest.main()
