"""Other clients of HTTP/2: @grpc/grpc-js, buf curl, curl and h2load, and the manual's examples."""
import json
import re
import subprocess
import sys
import unittest
from pathlib import Path

from google.protobuf import json_format

from daemon import PATIENCE
from hftest import SOURCE
from rpc import envelope, types
from serving import QUICK, SERVICE, DaemonTest, Plain, compress, metrics, random_arcs, route

ARCS = random_arcs(1, 300, 3000)
CALLS = [("Successors", {"graph": "web", "node": "7"}),
         ("Neighborhood", {"graph": "web", "nodes": ["1"], "depth": 9, "arcs": True}),
         ("StreamSuccessors", {"graph": "web", "node": "7", "limit": 2}),
         ("StreamArcs", {"graph": "web", "limit": 1000})]
MISSING = ("Degree", {"graph": "web", "node": "zoë"})
BUF = SOURCE / "node_modules" / ".bin" / "buf"
MANUAL = (SOURCE / "docs" / "grpc.md").read_text()


def objects_in(text):
    return json.loads("[" + re.sub(r"}\n{", "},{", text) + "]")


@unittest.skipUnless(BUF.exists(), "run tests/install-node-modules first")
class Clients(DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.file = compress(ARCS, *QUICK)

    def setUp(self):
        super().setUp()
        self.put("web", self.file)

    def run_program(self, *words, ok=True, **options):
        done = subprocess.run(words, capture_output=True, text=True, timeout=PATIENCE,
                              cwd=self.folder, **options)
        self.assertEqual(done.returncode == 0, ok, done.stderr)
        return done.stdout if ok else done.stderr

    def assert_replies(self, channel, rpc, fields, replies):
        expected = channel.call(rpc, **fields)
        self.assertEqual([json_format.ParseDict(reply, types(rpc)[1]()) for reply in replies],
                         list(expected) if "Stream" in rpc else [expected])

    def test_node(self):
        self.serve(max_queue=200, queue_timeout_ms=600000)
        asked = {"proto": str(SOURCE / "proto/hyperfast/v1/graph.proto"),
                 "address": f"127.0.0.1:{self.daemon.port}", "calls": [*CALLS * 40, MISSING]}
        script = Path(__file__).resolve().with_name("call_with_grpc.js")
        *outcomes, missing = json.loads(self.run_program("node", script, input=json.dumps(asked)))
        channel = self.channel()
        for (rpc, fields), replies in zip(CALLS, outcomes):
            self.assert_replies(channel, rpc, fields, replies)
        self.assertEqual(outcomes, outcomes[:len(CALLS)] * 40)
        self.assertEqual(missing[0], 5)
        self.assertIn("zoë", missing[1])

    def test_buf_curl_by_reflection(self):
        certificate = self.make_certificate()
        for protocol, settings in ("grpc", {}), ("connect", {}), ("grpc", certificate):
            self.serve(**settings)
            channel = self.channel(settings.get("tls_certificate_file"))
            how = ["--cacert", "cert.pem"] if settings else ["--http2-prior-knowledge"]
            curl, base = [BUF, "curl", "--protocol", protocol, *how], self.daemon.url + SERVICE
            self.assertIn(SERVICE[1:] + "StreamArcs\n",
                          self.run_program(*curl, "--list-methods", self.daemon.url))
            for rpc, fields in CALLS[::3]:
                text = self.run_program(*curl, "-d", json.dumps(fields), base + rpc)
                self.assert_replies(channel, rpc, fields, objects_in(text))
            self.assertIn("not_found", self.run_program(*curl, "-d", json.dumps(MISSING[1]),
                                                        base + MISSING[0], ok=False))

    def test_curl_uploads_and_pulls_by_alpn(self):
        self.serve(admin_token="t", **self.make_certificate())
        curl = ["curl", "-sS", "--noproxy", "*", "--cacert", "cert.pem", "-o", "out", "-w",
                "%{http_version} %{http_code}", self.daemon.url + route("new", "snapshot")]
        (self.folder / "large").write_bytes(bytes(20 << 20))
        self.assertEqual(self.run_program(*curl, "-T", "large"), "2 401")
        self.assertEqual(self.run_program(*curl, "-T", "data/web.hfg", "--oauth2-bearer", "t"),
                         "2 200")
        self.assertEqual(self.run_program(*curl), "2 200")
        self.assertEqual((self.folder / "out").read_bytes(), self.file)

    def test_h2load(self):
        self.serve()
        (self.folder / "request").write_bytes(
            envelope(types(CALLS[0][0])[0](**CALLS[0][1]).SerializeToString()))
        self.run_program("h2load", "-n", "5000", "-c", "3", "-m", "100", "-d", "request", "-H",
                         "content-type: application/grpc", self.daemon.url + SERVICE + CALLS[0][0])
        self.assertEqual(metrics(self.daemon)['requests_total{method="Successors",code="ok"}'],
                         5000)

    def test_the_manuals_examples(self):
        self.serve()
        address, plain = f"127.0.0.1:{self.daemon.port}", Plain(ARCS)
        (self.folder / "node_modules").symlink_to(SOURCE / "node_modules")
        (self.folder / "graph.proto").symlink_to(SOURCE / "proto/hyperfast/v1/graph.proto")
        self.run_program("sh", "-c", re.search(r"(?m)^    (protoc .*)", MANUAL)[1])
        for language, name in ("python", "arcs.py"), ("js", "successors.mjs"):
            (self.folder / name).write_text(re.search(f"(?s)```{language}\n(.*?)```", MANUAL)[1])
        self.assertEqual(self.run_program(sys.executable, "arcs.py", address, "web").splitlines(),
                         [f"{u}\t{v}" for u in plain.nodes for v in plain.list(u)])
        self.assertEqual(self.run_program("node", "successors.mjs", address, "web", "7").split(),
                         plain.list("7"))
        command = re.search(r"(?m)^    buf (curl (.*\\\n)*.*)", MANUAL)[1]
        text = self.run_program("sh", "-c", f"{BUF} " + command.replace("127.0.0.1:7470", address))
        self.assertEqual(json.loads(text)["integerNodes"], plain.list("17"))


if __name__ == "__main__":
    unittest.main()
