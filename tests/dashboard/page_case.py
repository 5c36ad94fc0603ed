"""What the tests of the page share: a daemon with their graphs, a browser, and a page's duties."""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

from browser import CHROMIUM, Browser, Page
from daemon import Daemon
from hftest import HYPERFAST

SKIPPED = 77  # to meson
TOKEN = "open-sesame"
PHONE = {"width": 390, "height": 844}


def dot(node):
    return f"#nodes [aria-label={json.dumps(node, ensure_ascii=False)}]"


class PageCase(unittest.TestCase):
    graphs = {}  # by name: the rows of a table, and options of compress

    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        for name, (rows, options) in cls.graphs.items():
            text = "".join("\t".join(map(str, row)) + "\n" for row in rows)
            subprocess.run([HYPERFAST, "compress", "-", "-o", cls.folder / f"{name}.hfg",
                            "--no-header", *options],
                           input=text.encode(), check=True, capture_output=True)
        cls.daemon = cls.enterClassContext(Daemon([cls.folder]))
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open(self, daemon=None, screen=None, **view):
        url = (daemon or self.daemon).url
        self.page = Page(self.browser, f"{url}/#{urlencode(view, doseq=True)}", **screen or {})
        self.addCleanup(self.check_and_close, self.page, url)
        return self.page

    def check_and_close(self, page, url):
        """No page may throw, break its policy or reach beyond its daemon."""
        page.close()
        self.assertEqual(page.events("Runtime.exceptionThrown"), [])
        entries = [event["entry"] for event in page.events("Log.entryAdded")]
        self.assertEqual([entry for entry in entries if entry["source"] != "network"], [])
        requests = [event["request"]["url"] for event in page.events("Network.requestWillBeSent")]
        self.assertTrue(requests)
        self.assertEqual([request for request in requests if not request.startswith(url + "/")], [])
        self.assertNotIn(TOKEN, "".join(requests))

    def drawn(self):
        return set(self.page.each("#nodes circle", "e.getAttribute('aria-label')"))

    def expect_scene(self, centre, others=None):
        """Waits until the nodes have come to rest, which is when they get their labels."""
        self.page.expect_text("#node-name", centre)
        if others is not None:
            self.page.expect(self.drawn, {centre, *others})
        self.page.expect(lambda: len(self.page.each("#labels .level-0")), 1)

    def view(self):
        return dict(parse_qsl(self.page.evaluate("location.hash.slice(1)")))

    def expect_rows(self, rows, table="#list"):
        cells = "[...e.cells].map((cell) => cell.textContent)"
        self.page.expect(lambda: self.page.each(f"{table} tr", cells), rows)


def main():
    if not CHROMIUM:
        print("skipped: chromium is not on PATH")
        sys.exit(SKIPPED)
    unittest.main()
