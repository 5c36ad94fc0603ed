"""Clients that others wrote, generated from graph.proto: connect-node and python3-protobuf."""
import json
import re
import shutil
import sys
import unittest
from pathlib import Path

from ctl import FolderTest, compress, documented, documented_program, random_arcs, run, successors
from daemon import Daemon
from hftest import SOURCE
from valued import TYPES, random_table

ARCS = random_arcs(seed=3, nodes=40, arcs=100)
NAMED = {("ann", "bob"), ("ann", "zoë"), ("bob", "cy")}
HUB = {(0, leaf) for leaf in range(1, 10500)}  # more than one page

CALLS = [
    ("ListGraphs", {}),
    ("GetGraph", {"graph": "web"}),
    ("Successors", {"graph": "web", "node": "0", "limit": 5}),
    ("Predecessors", {"graph": "web", "node": "10"}),
    ("Lists", {"graph": "web", "integerNodes": ["10", "1"], "direction": "DIRECTION_IN"}),
    ("Degree", {"graph": "web", "node": "0", "direction": "DIRECTION_BOTH"}),
    ("HasArc", {"graph": "people", "from": "ann", "to": "zoë"}),
    ("Common", {"graph": "web", "nodes": ["0", "10"]}),
    ("Neighborhood", {"graph": "web", "nodes": ["0"], "depth": 2, "arcs": True, "details": True,
                      "samples": [3, 2], "seed": str(2 ** 64 - 1), "maxArcs": "100000"}),
    ("Neighborhood", {"graph": "people", "nodes": ["ann"], "depth": 0}),
    ("Path", {"graph": "people", "from": "ann", "to": "cy"}),
    ("Search", {"graph": "people", "prefix": "z"}),
    ("Successors", {"graph": "valued", "node": "0", "values": list(TYPES), "order": "-w",
                    "where": ["n!=2", "f<1e300"]}),
    ("Common", {"graph": "web", "nodes": ["0", "10", "x"], "skipUnknown": True,
                "directions": ["DIRECTION_OUT", "DIRECTION_IN", "DIRECTION_IN"]}),
    ("Related", {"graph": "people", "nodes": ["ann"], "method": "METHOD_PAGERANK",
                 "tolerance": 1e-7}),
    ("Top", {"graph": "web", "direction": "DIRECTION_IN"}),
    ("Degrees", {"graph": "web"}),
    ("Versions", {"graph": "web"}),
    ("Degree", {"graph": "people", "node": "nobody"}),
]


def canonical(value):
    """A reply without what encodings may differ in: defaults, twin fields, the form of numbers."""
    if isinstance(value, list):
        return [canonical(item) for item in value]
    if isinstance(value, dict):
        return {re.sub("^integer(?=[NST])", "", key).lower(): canonical(item)
                for key, item in value.items() if item}
    return float(value) if type(value) in (int, float) or str(value).isdigit() else value


class Outside(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.daemon = cls.enterClassContext(Daemon([
            compress(cls.fixtures / "web.hfg", ARCS, "--predecessors"),
            compress(cls.fixtures / "people.hfg", NAMED, "--no-header"),
            random_table(1, 30, 30, hub=30).compress(cls.fixtures / "valued.hfg"),
            compress(cls.fixtures / "hub.hfg", HUB)]))

    def generate(self, language):
        """Runs the guide's protoc line."""
        run(["sh", "-c", documented(rf"^    (protoc [^\n]*--{language}_out[^\n]*)")],
            cwd=self.folder, env={"PROTO": str(SOURCE / "proto")})

    def set_up_node(self):
        if not (SOURCE / "node_modules").is_dir():
            self.skipTest("run tests/install-node-modules first")
        (self.folder / "node_modules").symlink_to(SOURCE / "node_modules")
        (self.folder / "package.json").write_text('{"type": "module"}')
        self.generate("es")

    def test_the_guide_installs_the_versions_that_are_tested(self):
        tested = json.loads((SOURCE / "package.json").read_text())["devDependencies"]
        for package in documented(r"^    npm install ([^\n]*)").split():
            name, version = package.rsplit("@", 1)
            self.assertTrue(tested[name].startswith(version + "."), package)

    def test_the_node_example(self):
        self.set_up_node()
        (self.folder / "successors.js").write_text(documented_program("js"))
        for encoding in ["proto", "json"]:
            for graph, node, arcs in [("hub", 0, HUB), ("people", "ann", NAMED)]:
                done = run(["node", "successors.js", self.daemon.url, graph, node, encoding],
                           cwd=self.folder)
                self.assertEqual(done.stdout.split(), successors(arcs, node))

    def test_node_calls_every_unary_method_in_every_encoding(self):
        self.set_up_node()
        service = (SOURCE / "proto" / "hyperfast" / "v1" / "graph.proto").read_text()
        unary = re.findall(r"rpc (?!Stream)(\w+)", service)
        self.assertEqual({name for name, _ in CALLS}, set(unary))
        script = shutil.copy(Path(__file__).with_name("call_with_connect.js"), self.folder)
        outcomes = []
        for binary, get in [(True, False), (False, False), (True, True), (False, True)]:
            transport = {"baseUrl": self.daemon.url, "useBinaryFormat": binary, "useHttpGet": get}
            done = run(["node", script], input=json.dumps({"transport": transport, "calls": CALLS}))
            outcomes.append(json.loads(done.stdout))
            self.assertEqual(canonical(outcomes[-1]), canonical(outcomes[0]), transport)
        self.assertEqual([outcome.get("code") for outcome in outcomes[0]],
                         [None] * (len(CALLS) - 1) + ["NotFound"])
        self.assertEqual(outcomes[0][2]["integerNodes"], successors(ARCS, 0)[:5])
        self.assertEqual(outcomes[0][10], {"nodes": ["ann", "bob", "cy"]})

    def test_the_python_example(self):
        self.generate("python")
        (self.folder / "neighborhood.py").write_text(documented_program("python"))
        example = [sys.executable, self.folder / "neighborhood.py", self.daemon.url]
        self.assertEqual(run([*example, "people", "ann"]).stdout, "ann\t0\nbob\t1\nzoë\t1\ncy\t2\n")
        self.assertEqual(run([*example, "web", "0"]).stdout.splitlines(),
                         ["0\t0"] + [f"{node}\t1" for node in successors(ARCS, 0) if node != "0"])
        self.assertIn("nobody", run([*example, "people", "nobody"], status=1).stderr)
        with Daemon([self.fixtures / "web.hfg"], {"max_nodes": 5}) as small:
            done = run([*example[:2], small.url, "web", "0"], status=1)
        self.assertEqual(len(done.stdout.splitlines()), 5)
        self.assertIn("incomplete", done.stderr)


if __name__ == "__main__":
    unittest.main()
