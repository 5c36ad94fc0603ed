"""What compress makes of a file: its arcs, or the error."""
import csv
import subprocess

import hftest


class OutcomeTest(hftest.ToolTest):
    def setUp(self):
        super().setUp()
        self.graphs_by_content = {}  # the spellings of a graph give one file, which is read once

    def outcome(self, *words, **options):
        """A set of arcs and of 1-tuples for nodes without any, or the text of the refusal."""
        packed = self.folder / "out.hfg"
        packed.unlink(missing_ok=True)
        done = subprocess.run(
            [hftest.HYPERFAST, "compress", *words, "-q", "-o", packed, "--embedder", "input",
             "--model", "fast", "--threads", "1"],
            cwd=self.folder, capture_output=True, timeout=300, **options)
        if done.returncode:
            self.assertEqual((done.returncode, packed.exists()), (1, False), done.stderr)
            return done.stderr.decode()
        content = packed.read_bytes()
        if content not in self.graphs_by_content:
            self.graphs_by_content[content] = self.graph_in(packed)
        return set(self.graphs_by_content[content])

    def graph_in(self, packed):
        lines = self.hyperfast("decompress", packed).stdout.splitlines()
        marker = "# isolated node: "
        nodes = {(line.removeprefix(marker),) for line in lines if line.startswith(marker)}
        rows = csv.reader((line for line in lines if line[0] != "#"), delimiter="\t")
        return nodes | set(map(tuple, rows))

    def write(self, files):
        for name, content in files.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def assert_graph(self, found, expected):
        self.assertIsInstance(found, set, found)
        expected = {tuple(map(str, item)) for item in expected}
        self.assertEqual((sorted(found - expected)[:5], sorted(expected - found)[:5]), ([], []))

    def assert_advised(self, words, advice, expected, **options):
        """The input is refused with this advice, and following it gives the graph."""
        refusal = self.outcome(*words, **options)
        self.assertIsInstance(refusal, str, "was not refused")
        self.assertIn(advice, refusal)
        self.assert_graph(self.outcome(*words, *advice.split(), **options), expected)
