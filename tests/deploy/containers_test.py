"""The Dockerfile, the Compose file and the manifests, with no container engine or cluster.

Their own tools read them, and the daemon is run with the commands and settings that they give.
"""
import json
import re
import subprocess
import unittest
import urllib.error
import urllib.request

import yaml

from ctl import ENVIRONMENT, FolderTest, compress, program, run
from daemon import HYPERFASTD, PATIENCE, wait_until
from hftest import SOURCE
from stores import Nginx

DEPLOY = SOURCE / "deploy"
PACKAGED = {"/etc/hyperfast/hyperfastd.json": (DEPLOY / "systemd" / "hyperfastd.json").read_text()}


class ContainerTest(FolderTest):
    def setUp(self):
        super().setUp()
        self.graph = compress(self.folder / "web.hfg", {(1, 2)}).read_bytes()
        self.graphs = self.folder / "var/lib/hyperfast"
        self.graphs.mkdir(parents=True)

    def start_store(self):
        self.store = self.enterContext(Nginx(self.folder / "store"))
        return f"{self.store.url}/web.hfg"

    def start(self, command, files):
        """Runs a container's command with its files moved into our folder, on loopback."""
        def moved(text):
            return re.sub("(?=/var/lib/|/etc/)", str(self.folder),
                          text.replace("0.0.0.0:7470", "127.0.0.1:0"))
        for name, text in files.items():
            (self.folder / name[1:]).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name[1:]).write_text(moved(text))
        self.assertEqual(command[0], "hyperfastd")
        log = self.folder / "log"
        with log.open("w") as output:
            process = self.enterContext(subprocess.Popen(
                [HYPERFASTD, *map(moved, command[1:])], env=ENVIRONMENT, stderr=output))
        self.addCleanup(process.kill)
        wait_until(lambda: '"started"' in log.read_text() or process.poll() is not None)
        self.assertIsNone(process.poll(), log.read_text())
        self.url = re.search(r'"listening".*?"(http://.*?)"', log.read_text())[1]

    def get(self, path, token=None):
        """The body, or None for an error."""
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(urllib.request.Request(self.url + path, headers=headers),
                             timeout=PATIENCE) as reply:
                return reply.read()
        except urllib.error.HTTPError:
            return None

    def assert_ready_once_published(self, probe, token=None):
        self.assertIsNone(self.get(probe))
        self.store.publish(self.graph)
        wait_until(lambda: self.get(probe), "readiness")
        self.assertEqual(self.get("/v1/graphs/web/snapshot", token), self.graph)


class Image(ContainerTest):
    def test_its_command_serves_the_volume(self):
        (self.graphs / "web.hfg").write_bytes(self.graph)
        command = re.search("(?m)^CMD (.*)", (DEPLOY / "docker" / "Dockerfile").read_text())[1]
        self.start(json.loads(command), PACKAGED)
        self.assertEqual(self.get("/v1/graphs/web/snapshot"), self.graph)


class Compose(ContainerTest):
    def read(self, status=0, **variables):
        return run([program("docker-compose"), "--file", DEPLOY / "compose" / "compose.yaml",
                    "config", "--format", "json"], status, variables)

    def test_a_replica_follows_the_store(self):
        services = json.loads(self.read(HYPERFAST_FOLLOW=f"web={self.start_store()}").stdout)
        self.start(services["services"]["replica"]["command"], PACKAGED)
        self.assert_ready_once_published("/readyz")

    def test_the_proxy_leads_to_the_replicas(self):
        services = json.loads(self.read(HYPERFAST_FOLLOW="web=URL").stdout)["services"]
        proxy = services["proxy"]
        name, port = proxy["environment"]["HYPERFAST_REPLICAS"].split(":")
        self.assertIn(f"--listen=0.0.0.0:{port}", services[name]["command"])
        self.assertEqual(proxy["environment"]["HYPERFAST_BIND"], f":{proxy['ports'][0]['target']}")
        run([program("haproxy"), "-c", "-f", proxy["volumes"][0]["source"]],
            env=proxy["environment"])

    def test_it_asks_for_the_store(self):
        self.assertIn("GRAPH=URL", self.read(status=1).stderr)


class Kubernetes(ContainerTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        built = run([program("kustomize"), "build", DEPLOY / "kubernetes"]).stdout
        cls.objects = {item["kind"]: item for item in yaml.safe_load_all(built)}
        cls.deployment = cls.objects["Deployment"]
        cls.pod = cls.deployment["spec"]["template"]["spec"]
        cls.container, = cls.pod["containers"]
        cls.mounts = {mount["name"]: mount["mountPath"] for mount in cls.container["volumeMounts"]}
        cls.settings = json.loads(cls.objects["ConfigMap"]["data"]["hyperfastd.json"])

    def test_a_pod_is_live_at_once_and_ready_when_it_has_the_graph(self):
        settings = {**self.settings, "follow": {"web": self.start_store()},
                    "follow_interval_ms": 100}
        self.assertEqual(list(self.settings["follow"]), ["web"])
        self.start(self.container["command"],
                   {f"{self.mounts['settings']}/hyperfastd.json": json.dumps(settings),
                    f"{self.mounts['tokens']}/admin.token": "admin",
                    f"{self.mounts['tokens']}/read.token": "read"})
        self.assertTrue(self.get(self.container["livenessProbe"]["httpGet"]["path"]))
        self.assert_ready_once_published(self.container["readinessProbe"]["httpGet"]["path"],
                                         "read")

    def test_a_pod_keeps_nothing_and_has_time_to_stop(self):
        volumes = {volume["name"]: volume for volume in self.pod["volumes"]}
        self.assertEqual(set(volumes), set(self.mounts))
        self.assertEqual(self.settings["paths"], [self.mounts["graphs"]])
        self.assertIn("emptyDir", volumes["graphs"])
        self.assertEqual(volumes["settings"]["configMap"]["name"],
                         self.objects["ConfigMap"]["metadata"]["name"])
        self.assertGreater(self.pod["terminationGracePeriodSeconds"] * 1000,
                           self.settings["stop_delay_ms"] + self.settings["stop_timeout_ms"])

    def test_the_service_and_the_budget_find_the_pods(self):
        labels = self.deployment["spec"]["template"]["metadata"]["labels"]
        for kind in "Deployment", "PodDisruptionBudget":
            self.assertEqual(self.objects[kind]["spec"]["selector"]["matchLabels"], labels)
        service, (port,) = self.objects["Service"]["spec"], self.container["ports"]
        self.assertEqual((service["selector"], service["ports"][0]["targetPort"]),
                         (labels, port["name"]))
        self.assertEqual(self.settings["listen"], f"0.0.0.0:{port['containerPort']}")

    def test_the_autoscaler_alone_sets_the_number_of_pods(self):
        scaler = self.objects["HorizontalPodAutoscaler"]["spec"]
        self.assertEqual(scaler["scaleTargetRef"],
                         {"apiVersion": self.deployment["apiVersion"], "kind": "Deployment",
                          "name": self.deployment["metadata"]["name"]})
        self.assertNotIn("replicas", self.deployment["spec"])
        # Utilization is a share of the request.
        for metric in scaler["metrics"]:
            self.assertIn(metric["resource"]["name"], self.container["resources"]["requests"])
        self.assertGreater(scaler["minReplicas"],
                           self.objects["PodDisruptionBudget"]["spec"]["maxUnavailable"])


if __name__ == "__main__":
    unittest.main()
