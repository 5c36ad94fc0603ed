"""What the daemon's tests share: graphs, a plain search of them, and each kind of client."""
import functools
import http.client
import importlib.util
import random
import socket
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from urllib.parse import quote, urlencode

from daemon import PATIENCE, Daemon, Reply
from hftest import HYPERFAST, SOURCE, ToolTest

SERVICE = "/hyperfast.v1.GraphService/"

# For larger graphs: under a sanitizer, fitting the default model would take most of the time.
QUICK = ("--model", "paper", "--embedder", "input")


@functools.cache
def messages():
    """The module that protoc generates from the project's .proto."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["protoc", "-I", SOURCE / "proto", "--python_out", folder,
                        "hyperfast/v1/graph.proto"], check=True)
        spec = importlib.util.spec_from_file_location(
            "graph_pb2", Path(folder) / "hyperfast" / "v1" / "graph_pb2.py")
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    return module


def methods(streaming=True):
    found = messages().DESCRIPTOR.services_by_name["GraphService"].methods_by_name
    return {name: each for name, each in found.items() if streaming or "Stream" not in name}


def call(daemon, rpc, encoding="proto", connection=None, **fields):
    """A Connect call through Google's protobuf runtime, whose JSON parser is strict."""
    from google.protobuf import json_format
    request = getattr(messages(), methods()[rpc].input_type.name)(**fields)
    message = getattr(messages(), methods()[rpc].output_type.name)()
    binary = encoding == "proto"
    body = request.SerializeToString() if binary else json_format.MessageToJson(request)
    reply = daemon.request("POST", SERVICE + rpc, body,
                           {"Content-Type": f"application/{encoding}"}, connection=connection)
    assert reply.status == 200, reply.body
    assert reply.headers["Content-Type"] == f"application/{encoding}"
    return message.FromString(reply.body) if binary else json_format.Parse(reply.body, message)


def ids(message, field="nodes"):
    return list(getattr(message, field)) or [str(n) for n in getattr(message, "integer_" + field)]


def with_text_ids(message):
    """Moves integer ids to their twins, where JSON has them."""
    for field, value in message.ListFields():
        if field.name.startswith("integer_") and field.label == field.LABEL_REPEATED:
            getattr(message, field.name.removeprefix("integer_")).extend(map(str, value))
            message.ClearField(field.name)
        elif field.message_type:
            for part in value if field.label == field.LABEL_REPEATED else [value]:
                with_text_ids(part)
    return message


def route(graph, query="", **parameters):
    """A plain GET's target. `source` and `target` stand for `from` and `to`."""
    names = {"source": "from", "target": "to"}
    pairs = {names.get(key, key): value for key, value in parameters.items()}
    path = f"/v1/graphs/{quote(graph, safe='')}" + (f"/{query}" if query else "")
    return path + (f"?{urlencode(pairs, doseq=True)}" if pairs else "")


def read_reply(link):
    """One response from a raw socket."""
    response = http.client.HTTPResponse(link)
    response.begin()
    return Reply(response)


def read_all(link):
    """Everything until the daemon closes the connection."""
    pieces = []
    try:
        while piece := link.recv(1 << 16):
            pieces.append(piece)
    except ConnectionResetError:
        pass
    return b"".join(pieces)


def metrics(daemon, **options):
    lines = daemon.get("/metrics", **options).body.decode().splitlines()
    pairs = (line.rsplit(" ", 1) for line in lines if not line.startswith("#"))
    return defaultdict(float, {name.removeprefix("hyperfast_"): float(n) for name, n in pairs})


def random_arcs(seed, nodes, count):
    """A ring, so that every node is there, and random arcs."""
    draw = random.Random(seed)
    return ([(node, (node + 1) % nodes) for node in range(nodes)] +
            [(draw.randrange(nodes), draw.randrange(nodes)) for _ in range(count)])


def compress(arcs, *options):
    """The bytes of a .hfg file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph.hfg"
        text = "".join(f"{source}\t{target}\n" for source, target in arcs)
        subprocess.run([HYPERFAST, "compress", "-", "-o", path, "--no-header", *options],
                       input=text.encode(), check=True, capture_output=True)
        return path.read_bytes()


class Plain:
    """The answers, from sets."""

    def __init__(self, arcs):
        self.arcs = {(str(source), str(target)) for source, target in arcs}
        self.lists = {way: defaultdict(set) for way in ("out", "in", "both")}
        for source, target in self.arcs:
            for way, node, other in (("out", source, target), ("in", target, source),
                                     ("both", source, target), ("both", target, source)):
                self.lists[way][node].add(other)
        self.order = int if all(node.isdigit() for node in self.lists["both"]) else str.encode
        self.nodes = self.sorted(self.lists["both"])

    def sorted(self, nodes):
        return sorted(nodes, key=self.order)

    def list(self, node, way="out"):
        return self.sorted(self.lists[way][node])

    def levels(self, seeds, depth, way="out"):
        levels, seen = [set(seeds)], set(seeds)
        while len(levels) <= depth:
            level = set().union(*(self.lists[way][node] for node in levels[-1])) - seen
            if not level:
                break
            levels.append(level)
            seen |= level
        return [self.sorted(level) for level in levels]


class DaemonTest(ToolTest):
    """Gives each test a data folder, `self.data`, and stops the daemons that it starts."""

    def setUp(self):
        super().setUp()
        self.data = self.folder / "data"
        self.data.mkdir()

    def put(self, name, content):
        """Renames a file into the data folder."""
        (self.folder / "incoming").write_bytes(content)
        return (self.folder / "incoming").replace(self.data / f"{name}.hfg")

    def serve(self, paths=None, admin_token=None, read_token=None, popen=None, **settings):
        self.daemon = Daemon(paths or [self.data], settings, admin_token, read_token,
                             **(popen or {}))
        self.addCleanup(self.daemon.stop)
        return self.daemon

    def ask(self, graph, query="", **parameters):
        reply = self.daemon.get(route(graph, query, **parameters))
        self.assertEqual(reply.status, 200, reply.body)
        return reply.json()

    def ask_all(self, rpc, graph, **fields):
        """A plain GET's JSON, once both of Connect's encodings have said the same."""
        from google.protobuf import json_format
        query = "" if rpc == "GetGraph" else rpc.lower()
        reply = self.ask(graph, query, **{key.removesuffix("s") if type(value) is list else key:
                                          value for key, value in fields.items()})
        for key, value in fields.items():
            if enum := methods()[rpc].input_type.fields_by_name[key].enum_type:
                name = f"{enum.name}_{{}}".upper().format
                fields[key] = ([name(word.upper()) for word in value] if type(value) is list
                               else name(value.upper()))
        for encoding in "proto", "json":
            message = with_text_ids(call(self.daemon, rpc, encoding, graph=graph, **fields))
            self.assertEqual(message, json_format.ParseDict(reply, type(message)()))
        return reply

    def dial(self, sent=b""):
        """A raw connection."""
        link = socket.create_connection(("127.0.0.1", self.daemon.port), PATIENCE)
        self.addCleanup(link.close)
        link.sendall(sent)
        return link

    def dial_get(self, target):
        return self.dial(f"GET {target} HTTP/1.1\r\n\r\n".encode())

    def dial_http2(self):
        from frames import Link
        link = Link(self.daemon.port)
        self.addCleanup(link.close)
        return link

    def channel(self, certificate=None):
        from rpc import Channel
        channel = Channel(f"127.0.0.1:{self.daemon.port}", certificate)
        self.addCleanup(channel.close)
        return channel

    def make_certificate(self, prefix=""):
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                        "ec_paramgen_curve:prime256v1", "-nodes", "-subj", "/CN=test", "-addext",
                        "subjectAltName=IP:127.0.0.1", "-keyout", f"{prefix}key.pem",
                        "-out", f"{prefix}cert.pem"],
                       cwd=self.folder, check=True, capture_output=True)
        return {"tls_certificate_file": self.folder / "cert.pem",
                "tls_key_file": self.folder / "key.pem"}

    def assert_error(self, reply, status, code, naming=""):
        self.assertEqual((reply.status, reply.json().get("code")), (status, code), reply.body[:300])
        self.assertEqual(reply.headers["Content-Type"], "application/json")
        self.assertIn(naming, reply.json()["message"])
