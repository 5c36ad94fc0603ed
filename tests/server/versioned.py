"""What the tests of following and of kept versions share."""
import functools
import os

from daemon import wait_until
from mock_store import Store
from serving import QUICK, DaemonTest, compress, metrics, random_arcs, route

# The caller's own keys and proxy must not reach the daemon.
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if not name.startswith("AWS_") and not name.lower().endswith("_proxy")}


@functools.cache
def arcs(number):
    return random_arcs(number, 1000, 8000)


@functools.cache
def file(number, *options):
    return compress(arcs(number), *QUICK, *options)


@functools.cache
def collapsed():
    return compress(random_arcs(0, 50, 50), *QUICK)


def version_of(content):
    return content[8:16][::-1].hex()


def damaged(content):
    return content[:-99] + bytes([content[-99] ^ 1]) + content[-98:]


class VersionedTest(DaemonTest):
    """The graph is "g", and `self.store` is there to be followed."""

    def setUp(self):
        super().setUp()
        self.store = self.enterContext(Store())

    def start(self, env=None, popen=None, **settings):
        env = {**ENVIRONMENT, "HOME": str(self.folder), **(env or {})}
        self.restart = lambda: (self.daemon.kill(), self.start(env, popen, **settings))
        return self.serve(admin_token="t", popen={"env": env, **(popen or {})}, **settings)

    def follow(self, url=None, **settings):
        return self.start(**{"follow": {"g": url or self.store.url}, "follow_interval_ms": 20,
                             "follow_max_backoff_ms": 40, **settings})

    def served(self, graph="g"):
        return self.daemon.get(route(graph)).json().get("version")

    def assert_serves(self, content):
        self.assertEqual(self.served(), version_of(content))

    def await_served(self, content, graph="g"):
        wait_until(lambda: self.served(graph) == version_of(content), "the new version")

    def metric(self, name):
        return metrics(self.daemon)[name + '{graph="g"}']

    def await_checks(self, count=3):
        goal = self.metric("follow_checks_total") + count
        wait_until(lambda: self.metric("follow_checks_total") >= goal, "more checks")

    def await_error(self, kind):
        key = f'follow_last_error_time_seconds{{graph="g",reason="{kind}"}}'
        wait_until(lambda: metrics(self.daemon)[key], f"an error of the kind {kind}")

    def refusal(self):
        return "".join(each["reason"] for each in self.daemon.get("/v1/graphs").json()["refused"])

    def upload(self, content, **parameters):
        return self.daemon.request("PUT", route("g", "snapshot", **parameters), content, token="t")

    def roll_back(self, **parameters):
        return self.daemon.request("POST", route("g", "rollback", **parameters), token="t")

    def versions(self):
        return [each["version"] for each in self.ask("g", "versions")["versions"]]

    def staged(self):
        return list(self.data.glob(".hyperfastd-upload-*"))
