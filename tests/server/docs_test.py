"""The OpenAPI description, the manual and the example settings, against the daemon."""
import json
import re
import unittest

import yaml

import valued
from ctl import address_of, reserve_port
from hftest import SOURCE
from serving import DaemonTest, methods, route

SPEC = yaml.safe_load((SOURCE / "docs" / "openapi.yaml").read_text())
TYPES = {"object": dict, "array": list, "string": str, "integer": int, "boolean": bool,
         "number": (int, float)}
SAMPLES = {"node": "1", "from": "1", "to": "3", "page_token": "", "counts_only": "false",
           "value": "&value=".join(valued.TYPES), "order": "-w", "where": "w>0", "weight": "w",
           "max_length": 0, "directions": "in", "tolerance": 0.001}


def resolve(item):
    if "$ref" not in item:
        return item
    _, _, kind, name = item["$ref"].split("/")
    return SPEC["components"][kind][name]


def sample_of(parameter):
    schema = parameter["schema"]
    usual = {"boolean": "true", "string": "1"}.get(schema["type"], 1000)
    return SAMPLES.get(parameter["name"], schema.get("enum", [usual])[-1])


def operations():
    return [(path, verb, operation) for path, verbs in SPEC["paths"].items()
            for verb, operation in verbs.items()]


class Docs(DaemonTest):
    def setUp(self):
        super().setUp()
        table = valued.random_table(1, 6, 30)
        self.file = table.compress(self.data / "g.hfg", "--predecessors").read_bytes()
        self.put("bad", b"nonsense")
        self.serve(admin_token="t", keep_versions=1)
        self.older = valued.random_table(2, 6, 30).compress(self.folder / "older.hfg").read_bytes()

    def check(self, value, schema):
        schema = resolve(schema)
        if "oneOf" in schema:
            schema, = (each for each in schema["oneOf"] if isinstance(value, TYPES[each["type"]]))
        self.assertIsInstance(value, TYPES[schema["type"]])
        self.assertIn(value, schema.get("enum", [value]))
        if isinstance(value, dict):
            self.assertLessEqual(set(schema.get("required", [])), set(value))
            for key, member in value.items():
                self.check(member, schema["properties"][key])
        elif isinstance(value, list):
            for item in value:
                self.check(item, schema["items"])

    def check_reply(self, reply, described):
        kind = reply.headers["Content-Type"].partition(";")[0]
        content = resolve(described)["content"][kind]
        if kind == "application/json":
            self.check(reply.json(), content["schema"])

    def replace_older(self):
        """Gives a rollback somewhere to go, and returns that version."""
        older, _ = (self.daemon.request("PUT", route("g", "snapshot"), content, token="t").json()
                    for content in (self.older, self.file))
        return older["version"]

    def test_every_operation_answers_as_described(self):
        for path, verb, operation in operations():
            parameters = [resolve(each) for each in operation.get("parameters", [])]
            for everything in False, True:
                given = {"version": self.replace_older()} if verb == "post" else {}
                query = "&".join(f"{each['name']}={given.get(each['name'], sample_of(each))}"
                                 for each in parameters
                                 if each["in"] == "query" and (everything or "required" in each))
                reply = self.daemon.request(verb.upper(), f"{path.format(graph='g')}?{query}",
                                            self.file if verb == "put" else None, token="t")
                if verb in ("delete", "post"):
                    self.daemon.request("PUT", route("g", "snapshot"), self.file, token="t")
                self.assertEqual(reply.status, 200, (path, reply.body))
                self.check_reply(reply, operation["responses"]["200"])
                self.assertEqual("ETag" in reply.headers, "304" in operation["responses"], path)
            if parameters:
                reply = self.daemon.request(verb.upper(), path.format(graph="none"), token="t")
                self.check_reply(reply, operation["responses"]["default"])

    def test_every_query_and_parameter_is_described(self):
        manual = (SOURCE / "docs" / "api.md").read_text()
        queries = {each["operationId"]: (path, each) for path, _, each in operations()}
        for name in methods():
            self.assertIn(f"`{name}`", manual + (SOURCE / "docs" / "grpc.md").read_text())
        for name in methods(streaming=False):
            path, operation = queries[name]
            message = self.daemon.get(path.format(graph="g") + "?unknown").json()["message"]
            taken = set(message.partition("takes ")[2].split(", ")) - {"none"}
            described = {resolve(each)["name"] for each in operation.get("parameters", [])}
            self.assertEqual(described - {"graph"}, taken)
            for word in name, *taken:
                self.assertIn(f"`{word}", manual)

    def test_every_setting_and_metric_is_described(self):
        keys = re.findall(r"^    KEY\((\w+)", (SOURCE / "server/base/settings.c").read_text(), re.M)
        self.assertCountEqual(json.loads((SOURCE / "config/hyperfastd.json").read_text()), keys)
        manual = (SOURCE / "docs" / "server.md").read_text()
        for key in keys:
            self.assertIn(key, (SOURCE / "server" / "hyperfastd.1").read_text())
        with reserve_port() as closed:
            self.serve(follow={"h": f"http://{address_of(closed)}/h.hfg"})
            text = self.daemon.get("/metrics").body.decode()
            self.daemon.stop()
        exported = re.findall(r"# TYPE hyperfast_(\w+)", text)
        for name in keys + exported:
            self.assertIn(f"`{name}`", manual)


if __name__ == "__main__":
    unittest.main()
