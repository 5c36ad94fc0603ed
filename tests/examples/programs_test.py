"""The examples in C."""
import unittest

from ctl import FolderTest, compress, run
from hftest import BUILD

COMPONENTS = BUILD / "tests" / "examples" / "components"


class Programs(FolderTest):
    def test_components_ignore_directions_and_span_batches(self):
        zigzag = [(f"z{i + i % 2}", f"z{i + 1 - i % 2}") for i in range(599)]
        pairs = [(f"a{i}", f"b{i}") for i in range(200)]
        graph = compress(self.folder / "g.hfg", [*zigzag, *pairs, ("loop", "loop")])
        self.assertRegex(run([COMPONENTS, graph]).stdout,
                         r"\Acomponents: 202\nlargest: 600 nodes, among them z\d+\n\Z")

    def test_components_of_nothing(self):
        graph = compress(self.folder / "g.hfg", [])
        self.assertEqual(run([COMPONENTS, graph]).stdout, "components: 0\n")
        self.assertIn("is not a HyperFast file", run([COMPONENTS, __file__], 1).stderr)
        self.assertIn("usage", run([COMPONENTS], 2).stderr)

    def test_the_program_of_the_librarys_page(self):
        done = run([COMPONENTS.with_name("library-page")], cwd=self.folder)
        self.assertEqual(done.stdout, "20\n30\n")


if __name__ == "__main__":
    unittest.main()
