"""Runs a real hyperfastd on a free port of the loopback address.

    with Daemon([folder], settings={"max_nodes": 50}, admin_token="secret") as daemon:
        daemon.get("/v1/graphs").json()
"""
import http.client
import json
import os
import ssl
import subprocess
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

HYPERFASTD = Path(os.environ["HF_BUILD"]) / "server" / "hyperfastd"
PATIENCE = 60  # seconds; only a failing test waits this long


def wait_until(condition, what="the condition"):
    """Polls until the condition gives something true, and returns that."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.01)
    return result


class Reply:
    def __init__(self, response):
        self.status, self.headers, self.body = response.status, response.headers, response.read()

    def json(self):
        return json.loads(self.body)


class Daemon:
    """Leaving the `with` block stops it, and fails unless it exits cleanly or was killed."""

    def __init__(self, paths=(), settings=None, admin_token=None, read_token=None, **popen):
        self._scratch = tempfile.TemporaryDirectory(prefix="hyperfastd-test-")
        folder = Path(self._scratch.name)
        self.settings = {"listen": "127.0.0.1:0", "threads": 2, **(settings or {})}
        for key, token in ("admin_token_file", admin_token), ("read_token_file", read_token):
            if token is not None:
                (folder / key).write_text(token + "\n")
                self.settings[key] = str(folder / key)
        (folder / "settings.json").write_text(json.dumps(self.settings, default=str))
        self._log = folder / "log"
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [HYPERFASTD, "--config", folder / "settings.json", *paths], stderr=log, **popen)
        try:
            self.wait_for("started")
        except BaseException:
            self.kill()
            raise
        self.url = self.events("listening")[0]["url"]
        self.host, self.port = urlsplit(self.url).hostname, urlsplit(self.url).port

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop()

    def log(self):
        return self._log.read_text(errors="replace")

    def events(self, name):
        """The log's entries for one event, oldest first."""
        lines = self.log().split("\n")[:-1]
        entries = (json.loads(line) for line in lines if line.startswith("{"))
        return [entry for entry in entries if entry["event"] == name]

    def wait_for(self, name, count=1):
        """Waits until the log has `count` entries for an event, and returns the last of those."""
        def happened():
            ended = self.process.poll() is not None
            found = self.events(name)
            assert len(found) >= count or not ended, f"hyperfastd ended:\n{self.log()}"
            return found[count - 1:]
        return wait_until(happened, f"the event {name}")[0]

    def connect(self):
        """A keep-alive connection, for the caller to close."""
        if self.url.startswith("https"):
            trust = ssl.create_default_context(cafile=self.settings["tls_certificate_file"])
            return http.client.HTTPSConnection(self.host, self.port, timeout=PATIENCE,
                                               context=trust)
        return http.client.HTTPConnection(self.host, self.port, timeout=PATIENCE)

    def request(self, verb, path, body=None, headers=None, token=None, connection=None):
        headers = dict(headers or {})
        if token is not None:
            headers["Authorization"] = f"Bearer {token}"
        link = connection or self.connect()
        try:
            link.request(verb, path, body, headers)
            return Reply(link.getresponse())
        finally:
            if not connection:
                link.close()

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def kill(self):
        self.process.kill()
        self.process.wait()
        self._scratch.cleanup()

    def stop(self):
        if not self._log.exists():
            return
        self.process.terminate()
        try:
            status = self.process.wait(PATIENCE)
            assert status in (0, -9), f"hyperfastd exited with {status}:\n{self.log()}"
        finally:
            self.kill()
