"""The dashboard in headless Chromium, against the real daemon."""
import json
import math
import shutil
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
MARKUP = ["<img/src=x/onerror=alert(1)>", "</text><script>alert(2)</script>", "a&b=c#d%20+é",
          "javascript:alert(3)", "__proto__"]
MARKUP_GRAPH = "<b>names & co?"
GRAPHS = {
    "chain": ([(1, 2), (2, 3), (3, 4), (10, 2), (11, 2), (2, 2)], ["--predecessors"]),
    "empty": ([], []),
    "forward": ([(1, 2)], []),
    "star": ([(0, leaf) for leaf in range(1, 3001)], ["--undirected"]),
    MARKUP_GRAPH: ([("hub", name) for name in MARKUP], ["--undirected"]),
}


def dot(node):
    return f"#nodes [aria-label={json.dumps(node, ensure_ascii=False)}]"


class DashboardTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        for name, (arcs, options) in GRAPHS.items():
            text = "".join(f"{source}\t{target}\n" for source, target in arcs)
            subprocess.run([HYPERFAST, "compress", "-", "-o", cls.folder / f"{name}.hfg",
                            "--no-header", *options],
                           input=text.encode(), check=True, capture_output=True)
        cls.daemon = cls.enterClassContext(Daemon([cls.folder]))
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open(self, daemon=None, **view):
        url = (daemon or self.daemon).url
        self.page = Page(self.browser, f"{url}/#{urlencode(view)}")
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

    def test_graphs_are_listed_with_their_sizes(self):
        page = self.open(graph="star")
        self.expect_scene("0")
        self.assertEqual(page.each("#graphs .name"), sorted(GRAPHS))
        rows = page.each("[aria-current] tr", "[...e.cells].map((cell) => cell.textContent)")
        shown = {part: bits for part, _, bits in rows}
        graph = self.daemon.get("/v1/graphs/star").json()
        for part in "lists", "index", "header":
            self.assertAlmostEqual(float(shown[part]), 8 * graph["sizes"][part] / 6000, delta=0.006)
        page.click("#graphs a[href*=chain]")
        self.expect_scene("2")

    def test_search_click_depth_direction_and_links(self):
        page = self.open(graph="chain", node="4", depth=1)
        self.expect_scene("4", [])
        page.click("#prefix")
        page.type("1")
        page.expect(lambda: page.each("#matches li"), ["1", "10", "11"])
        page.press("ArrowDown")
        page.press("Enter")
        self.expect_scene("10", ["2"])
        page.click(dot("2"))
        self.expect_scene("2", ["3"])
        self.assertLess(math.dist(page.centre_of(dot("2")), page.centre_of("#stage")), 1)
        page.click("#depth [value='2']")
        self.expect_scene("2", ["3", "4"])
        page.click("#direction [value=in]")
        self.expect_scene("2", ["1", "10", "11"])
        page.expect(lambda: page.each("#list a"), ["1", "2", "10", "11"])
        page.click("#side [value=successors]")
        page.expect(lambda: page.each("#list a"), ["2", "3"])
        self.assertEqual(page.text("#summary"), "4 nodes, 4 arcs")
        shared = self.view()
        page.evaluate("history.back()")
        self.expect_scene("2", ["3", "4"])
        self.open(**shared)
        self.expect_scene("2", ["1", "10", "11"])

    def test_hovering_and_dragging(self):
        page = self.open(graph="chain", node="1", direction="both")
        self.expect_scene("1", ["2", "3", "10", "11"])
        page.hover(dot("2"))
        page.expect(lambda: page.each("#tooltip p"), ["2", "5 neighbors · 1 hop away"])
        start, end = page.centre_of(dot("3")), page.centre_of("#stage")
        page.drag(start, end)
        page.expect(lambda: math.dist(page.centre_of(dot("3")), end) < 1)
        self.assertEqual(self.view()["node"], "1")

    def test_a_hub_is_sampled_and_paged(self):
        page = self.open(graph="star", node="0", depth=1)
        self.expect_scene("0")
        first = self.drawn()
        self.assertEqual(page.text("#summary"), "A sample of 161 nodes, 160 edges")
        places = page.each("#nodes circle", "[e.cx.baseVal.value, e.cy.baseVal.value]")
        gaps = (math.dist(a, b) for i, a in enumerate(places) for b in places[:i])
        self.assertGreater(min(gaps), 4, "nodes of the rim must be told apart")
        page.expect_text("#range", "1–50 of 3,000")
        page.click("#next")
        page.expect(lambda: page.each("#list a"), [str(leaf) for leaf in range(51, 101)])
        page.click("#previous")
        page.expect_text("#range", "1–50 of 3,000")
        page.click("#resample")
        page.expect(lambda: self.drawn() != first)
        self.assertEqual(self.view()["seed"], "1")
        page.click("#list a")
        self.expect_scene("1", ["0"])

    def test_names_that_look_like_markup_stay_text(self):
        page = self.open(graph=MARKUP_GRAPH, node="hub")
        self.expect_scene("hub", MARKUP)
        page.expect(lambda: page.each("#list a"), sorted(MARKUP))
        page.hover(dot(MARKUP[0]))
        page.expect_text("#tooltip .name", MARKUP[0])
        page.click("#prefix")
        page.type("<")
        page.expect(lambda: page.each("#matches li"), sorted(MARKUP[:2]))
        self.assertEqual(page.each(".name *"), [])
        page.click("#matches li")
        self.expect_scene(MARKUP[1])
        for name in MARKUP[2:4]:
            page.click(dot(name))
            self.expect_scene(name)
        page.evaluate(f"location.hash = {json.dumps(urlencode({'graph': MARKUP[0]}))}")
        page.expect(lambda: MARKUP[0] in page.text("#notice"))
        self.assertEqual(page.each("#notice *"), [])
        policy = self.daemon.get("/").headers["Content-Security-Policy"]
        self.assertIn("require-trusted-types-for 'script'", policy)

    def test_what_cannot_be_shown_is_explained(self):
        page = self.open(graph="forward", node="99", direction="in")
        page.expect(lambda: "99" in page.text("#notice"))
        self.assertEqual(page.each("#direction :disabled", "e.value"), ["in", "both"])
        page.click("#graphs a[href*=empty]")
        page.expect_text("#notice", "This graph has no nodes.")
        page.click("#graphs a[href*=forward]")
        self.expect_scene("1", ["2"])

    def test_rate_and_latency_follow_the_traffic(self):
        page = self.open(graph="empty")
        page.expect_text("#rate", "0")

        def shows_traffic():
            self.daemon.get("/v1/graphs/chain/degree?node=1")
            return page.text("#rate") != "0" and page.text("#tail").endswith("s")
        page.expect(shows_traffic)

    def test_a_read_token_is_asked_for_and_a_swap_is_followed(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copy(self.folder / "forward.hfg", folder / "live.hfg")
        page = self.open(self.enterContext(Daemon([folder], read_token=TOKEN)))
        for attempt, refused in ("wrong", False), (TOKEN, True):
            page.expect(lambda: page.each("dialog[open] #token-refused", "!e.hidden"), [refused])
            page.type(attempt)
            page.press("Enter")
        self.expect_scene("1", ["2"])
        self.assertEqual(self.view(), {"graph": "live", "node": "1"})
        page.reload()
        self.expect_scene("1", ["2"])
        shutil.copy(self.folder / "chain.hfg", folder / "next")
        (folder / "next").rename(folder / "live.hfg")
        self.expect_scene("1", ["2", "3"])


if __name__ == "__main__":
    if not CHROMIUM:
        print("skipped: chromium is not on PATH")
        sys.exit(SKIPPED)
    unittest.main()
