"""What the tests of following share."""
import re

from ctl import ENVIRONMENT
from daemon import Daemon, wait_until

SNAPSHOT = "/v1/graphs/web/snapshot"


class Follower(Daemon):
    """Keeps the graph `web` in `folder` equal to the file at `url`."""

    def __init__(self, folder, url, settings=None, variables=None, **options):
        folder.mkdir(exist_ok=True)
        self.folder = folder
        super().__init__([folder],
                         {"follow": {"web": url}, "follow_interval_ms": 100,
                          "follow_max_backoff_ms": 200, **(settings or {})},
                         env={**ENVIRONMENT, "HOME": str(folder), **(variables or {})}, **options)

    def content(self):
        return self.get(SNAPSHOT).body

    def await_content(self, content):
        self._await(lambda: self.content() == content, "the store's file")

    def metric(self, pattern):
        """The sum of the series that start with a match."""
        text = self.get("/metrics").body.decode()
        return sum(map(float, re.findall(rf"(?m)^hyperfast_{pattern}.* (\S+)$", text)))

    def await_failure(self, cause=""):
        """Waits until the log gives a matching reason why the store's file was not taken."""
        def found():
            return [entry for entry in self.events("follow_failed")
                    if re.search(cause, entry["reason"])]
        self._await(found, f"a failure that names '{cause}'")

    def is_ready(self):
        return self.get("/readyz").status == 200

    def disclosures(self):
        """All that it tells an operator or a client about itself."""
        paths = ["/metrics", "/readyz", "/v1/graphs", "/v1/graphs/web", "/v1/graphs/web/versions"]
        files = [path.read_bytes() for path in self.folder.rglob("*") if path.is_file()]
        return b"".join([self.log().encode(), *(self.get(path).body for path in paths), *files])

    def await_check(self):
        """Waits until a check that began after this call has ended."""
        goal = self.metric("follow_checks_total") + 2
        self._await(lambda: self.metric("follow_checks_total") >= goal, "a check")

    def _await(self, condition, what):
        try:
            wait_until(condition, what)
        except AssertionError as error:
            raise AssertionError(f"{error}\n{self.log()}") from None
