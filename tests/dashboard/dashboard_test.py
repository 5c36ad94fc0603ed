"""The dashboard in headless Chromium, against the real daemon."""
import itertools
import json
import math
import shutil
import tempfile
from pathlib import Path
from urllib.parse import urlencode

from daemon import Daemon
from page_case import PHONE, TOKEN, PageCase, dot, main

MARKUP = ["<img/src=x/onerror=alert(1)>", "</text><script>alert(2)</script>", "a&b=c#d%20+é",
          "javascript:alert(3)", "__proto__"]
MARKUP_GRAPH = "<b>names & co?"

# As in a social network: 400 friends who mostly know each other, and one way out of their circle.
CIRCLE = [f"a-friend-with-a-long-name-{i}" for i in range(400)]
EGO = ([("ego", friend) for friend in CIRCLE]
       + [(CIRCLE[i], CIRCLE[i - step]) for i in range(400) for step in range(1, 40)]
       + [(CIRCLE[7], f"stranger-{i}") for i in range(300)]
       + [("stranger-5", f"far-{i}") for i in range(9)])
GRAPHS = {
    "chain": ([(1, 2), (2, 3), (3, 4), (10, 2), (11, 2), (2, 2)], ["--predecessors"]),
    "ego": (EGO, ["--undirected"]),
    "empty": ([], []),
    "forward": ([(1, 2)], []),
    "star": ([(0, leaf) for leaf in range(1, 3001)], ["--undirected"]),
    MARKUP_GRAPH: ([("hub", name) for name in MARKUP], ["--undirected"]),
}


class DashboardTest(PageCase):
    graphs = GRAPHS

    def test_graphs_are_listed_with_their_sizes(self):
        page = self.open(graph="star")
        self.expect_scene("0")
        self.assertEqual(page.each("#graphs .name"), sorted(GRAPHS))
        rows = page.each("[aria-current] tr", "[...e.cells].map((cell) => cell.textContent)")
        shown = {part: bits for part, _, bits in rows}
        graph = self.daemon.get("/v1/graphs/star").json()
        for part in "lists", "index", "header":
            self.assertAlmostEqual(float(shown[part]), 8 * graph["sizes"][part] / 6000, delta=0.006)
        parts = page.each("[aria-current] .swatch",
                          "getComputedStyle(e).getPropertyValue('--color')")
        hops = page.each("html", "[0, 1, 2, 3, 4].map((level) =>"
                         "getComputedStyle(e).getPropertyValue(`--level-${level}`))")[0]
        self.assertEqual(len({*parts, *hops}), len(parts) + len(hops))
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

    def test_every_hop_has_a_share_of_a_sample(self):
        page = self.open(graph="ego", node="ego", depth=3)
        self.expect_scene("ego")
        counts = []
        for level, start in (1, "a-friend"), (2, "stranger"), (3, "far"):
            ids = page.each(f"#nodes .level-{level}", "e.getAttribute('aria-label')")
            self.assertTrue(all(node.startswith(start) for node in ids), ids)
            counts.append(len(ids))
        self.assertGreaterEqual(min(counts[:2]), 30)
        self.assertEqual(page.each("#legend li"), [f"{counts[0]} of 400 at 1 hop",
                                                   f"{counts[1]} of 300 at 2 hops", "9 at 3 hops"])
        first = self.drawn()
        page.reload()
        self.expect_scene("ego", first)

    def test_a_phone_has_the_picker_on_top_and_no_label_on_a_node(self):
        page = self.open(screen=PHONE, graph="ego", node=CIRCLE[7])
        self.expect_scene(CIRCLE[7])
        self.assertLess(page.centre_of("#picker")[1], 60)
        self.assertLessEqual(page.evaluate("document.documentElement.scrollWidth"), PHONE["width"])
        box = "((b) => [b.x, b.y, b.x + b.width, b.y + b.height])(e.getBBox())"
        labels, dots = page.each("#labels text", box), page.each("#nodes circle", box)
        self.assertGreater(len(labels), 3)
        for a, b in itertools.product(labels, dots):
            self.assertFalse(a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3], (a, b))
        page.choose("#picker", "forward")
        self.expect_scene("1", ["2"])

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
    main()
