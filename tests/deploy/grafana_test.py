"""The Grafana dashboard against what a real daemon exports. Grafana itself is not run."""
import json
import re
import unittest
from collections import defaultdict

from ctl import FolderTest, address_of, compress, reserve_port
from daemon import Daemon
from hftest import SOURCE

DASHBOARD = json.loads((SOURCE / "deploy" / "grafana" / "dashboard.json").read_text())
PANELS = [panel for panel in DASHBOARD["panels"] if panel["type"] != "row"]
TARGETS = [target for panel in PANELS for target in panel["targets"]]
SELECTOR = re.compile(r"(hyperfast_\w+)(?:\{(.*?)\})?")
MATCHER = re.compile(r'(\w+)(?:=|!=|=~|!~)"([^"]*)"')


class Grafana(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        compress(cls.fixtures / "pair.hfg", {(1, 2)})
        # The last error has no series until there is one, so the store is down.
        store = address_of(cls.enterClassContext(reserve_port()))
        with Daemon([cls.fixtures], {"follow": {"pair": f"http://{store}/pair.hfg"}}) as daemon:
            daemon.wait_for("follow_failed")
            # A method has no series until it is called.
            for path in ("/", "/healthz", "/readyz", "/metrics", "/v1/graphs",
                         "/grpc.health.v1.Health/Check", "/grpc.health.v1.Health/Watch",
                         "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo"):
                daemon.get(path)
            text = daemon.get("/metrics").body.decode()
        # By metric and label, the values. Prometheus adds `instance` as it scrapes.
        cls.exported = {}
        for name, labels in re.findall(f"(?m)^{SELECTOR.pattern}", text):
            known = cls.exported.setdefault(name, defaultdict(set, instance={"$instance"}))
            for label, value in MATCHER.findall(labels):
                known[label].add(value)

    def test_every_metric_label_and_value_is_exported(self):
        self.assertTrue(TARGETS)
        for target in TARGETS:
            with self.subTest(target["expr"]):
                (name, matchers), = SELECTOR.findall(target["expr"])
                self.assertIn(name, self.exported)
                grouped = re.findall(r"\w+", " ".join(re.findall(r"by \((.*?)\)", target["expr"])))
                shown = re.findall(r"\{\{(\w+)\}\}", target["legendFormat"])
                self.assertLessEqual({*grouped, *shown}, set(self.exported[name]))
                if re.search(r"\b(sum|max|count)\b", target["expr"]):
                    self.assertLessEqual(set(shown), set(grouped))
                for label, values in MATCHER.findall(matchers):
                    self.assertLessEqual(set(values.split("|")),
                                         self.exported[name].get(label, set()))

    def test_counters_and_only_they_are_shown_as_rates(self):
        for target in TARGETS:
            name = SELECTOR.search(target["expr"])[1]
            self.assertEqual(bool(re.search(rf"(rate|increase)\({name}", target["expr"])),
                             name.endswith(("_total", "_bucket")), target["expr"])

    def test_every_panel_follows_both_variables(self):
        source, instance = DASHBOARD["templating"]["list"]
        self.assertEqual((source["name"], instance["name"]), ("datasource", "instance"))
        self.assertIn(SELECTOR.search(instance["query"])[1], self.exported)
        for user in *PANELS, instance:
            self.assertEqual(user["datasource"]["uid"], "${datasource}")
        for target in TARGETS:
            self.assertIn('instance=~"$instance"', target["expr"])


if __name__ == "__main__":
    unittest.main()
