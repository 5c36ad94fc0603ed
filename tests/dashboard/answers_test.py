"""The page's values, overview, related nodes and paths, against the real daemon."""
import re

from page_case import PHONE, PageCase, dot, main

MARKUP = "<img/src=x/onerror=alert(1)>"
HUGE = str(2 ** 63 - 1)
TRIPS = [
    ("a", "b", 1, "rail", "2020-01-02T03:04:05Z"),
    ("a", "c", 0, "007", "2021-06-01"),
    ("a", "d", "", MARKUP, ""),
    ("a", "e", 50, "rail", "1969-12-31T23:59:59Z"),
    ("b", "a", 7, "road", "2020-01-03"),
    ("b", "f", 2, "rail", "2020-01-04"),
    ("c", "f", 9, "road", "2020-01-05"),
    ("c", "g", HUGE, "road", "2020-01-06"),
    ("f", "e", 3, "rail", "2020-01-07"),
]
ROWS = {
    "b": ["b", "1", "rail", "2020-01-02"],
    "c": ["c", "0", "007", "2021-06-01"],
    "d": ["d", "missing", MARKUP, "missing"],
    "e": ["e", "50", "rail", "1969-12-31"],
}
LIKES = [("ann", "x"), ("ann", "y"), ("bob", "x"), ("bob", "y"), ("bob", "z"), ("cat", "y")]


class AnswersTest(PageCase):
    graphs = {
        "trips": (TRIPS, ["--values", "km=3,kind=4,at=5", "--predecessors"]),
        "likes": (LIKES, ["--predecessors"]),
        "line": ([(i, i + 1, i - 1) for i in range(120)], ["--values", "height=3"]),
    }

    def add_filter(self, condition):
        self.page.click("#condition")
        self.page.type(condition)
        self.page.press("Enter")

    def test_values_are_in_the_list_and_on_hover(self):
        page = self.open(graph="trips", node="a")
        self.expect_scene("a", "bcdefg")
        self.expect_rows(list(ROWS.values()))
        page.hover(dot("b"))
        page.expect(lambda: page.each("#tooltip :is(h3, dd)"), [
            "Arc from a", "1", "rail", "2020-01-02 03:04:05Z",
            "Arc to a", "7", "road", "2020-01-03"])
        page.hover(dot("g"))
        page.expect(lambda: page.each("#tooltip dd"), [HUGE, "road", "2020-01-06"])
        page.focus("#list a[title=d]")
        page.expect(lambda: page.each("#tooltip dd"), ROWS["d"][1:])
        self.assertEqual(page.each("main img, #details img"), [])
        self.assertIn("values", page.each("[aria-current] td"))

    def test_strokes_follow_a_column(self):
        def picture():
            return page.evaluate("document.getElementById('arcs').toDataURL()")
        page = self.open(graph="trips", node="a", depth=1)
        self.expect_scene("a", "bcde")
        page.expect(lambda: page.each("#stroke-legend li"), ["0", "1", "7", "50", "missing"])
        pictures = {picture()}
        for column, legend in ("kind", ["rail", "007", MARKUP, "road"]), ("=hops", []):
            page.choose("#strokes", column)
            page.expect(lambda: page.each("#stroke-legend li"), legend)
            self.assertEqual(self.view()["strokes"], column)
            pictures.add(picture())
        self.assertEqual(len(pictures), 3)

    def test_sorting_by_keyboard(self):
        page = self.open(graph="trips", node="a")
        self.expect_rows(list(ROWS.values()))
        page.focus("#list-head [title$=km]")
        for order, ids in ("-km", "ebcd"), ("km", "cbed"), (None, "bcde"):
            page.press("Enter")
            self.expect_rows([ROWS[node] for node in ids])
            self.assertEqual(self.view().get("order"), order)

    def test_filters_narrow_the_disk_and_the_list(self):
        page = self.open(graph="trips", node="a")
        self.expect_scene("a", "bcdefg")
        self.add_filter("kind = rail")
        self.expect_scene("a", "bef")
        self.add_filter("at>=2020-01-02 03:04:05Z")
        self.expect_scene("a", "bf")
        self.expect_rows([ROWS["b"]])
        page.reload()
        self.expect_scene("a", "bf")
        page.click("#conditions button")
        self.expect_scene("a", "bcfg")
        self.add_filter("nonsense>1")
        page.expect(lambda: "nonsense" in page.text("#notice"))
        page.click("#graphs a[href*=likes]")
        page.expect(lambda: len(self.drawn()) > 0)
        self.assertNotIn("where", self.view())

    def test_the_overview(self):
        def degrees():
            return page.each("#distribution title")
        page = self.open(graph="trips", tab="overview")
        page.expect(degrees, ["1 node with 1 successor", "2 nodes with 2 successors",
                              "1 node with 4 successors"])
        one, two, four = page.each("#distribution circle", "e.cx.baseVal.value")
        self.assertAlmostEqual(two - one, four - two, places=2)
        self.assertIn("3 nodes with no successor", page.text("#degrees-note"))
        self.assertEqual(page.each("#top span")[:4], ["a", "4", "b", "2"])
        self.assertEqual(page.each("#counts dd")[:2], ["7", "9"])
        self.assertEqual(page.each("#columns tr:first-child td")[:5],
                         ["km", "integer", "0", HUGE, "1"])
        page.click("#direction [value=in]")
        page.expect(degrees, ["5 nodes with 1 predecessor", "2 nodes with 2 predecessors"])
        page.click("#top a")
        self.expect_scene("e", "abcf")

    def test_related_nodes_by_both_methods(self):
        page = self.open(graph="trips", node="a")
        self.expect_scene("a")
        page.click("#tabs [value=related]")
        self.expect_rows([["f", "2"], ["g", "1"]])
        page.expect(lambda: set(page.each("#nodes .marked", "e.ariaLabel")), {"f", "g"})
        page.click("#method [value=pagerank]")
        page.expect(lambda: page.each("#list-head th"), ["node", "PageRank"])
        reply = self.daemon.get("/v1/graphs/trips/related?node=a&method=pagerank").json()
        self.assertEqual(page.each("#list a"), reply["nodes"])
        for shown, score in zip(page.each("#list td + td"), reply["scores"], strict=True):
            self.assertAlmostEqual(float(shown) / score, 1, delta=0.005)
        bound = float(re.search(r"at most (\S+)", page.text("#list-note"))[1])
        self.assertTrue(reply["errorBound"] <= bound <= 1.1 * reply["errorBound"])

    def test_items_are_recommended_to_a_user(self):
        page = self.open(graph="likes", node="ann", tab="related", method="pagerank")
        page.expect(lambda: set(page.each("#list a")), {"bob", "cat", "z"})
        page.choose("#ranked-side", "other")
        page.expect(lambda: page.each("#list a"), ["z"])
        self.assertLessEqual({"ann", "bob", "z"}, self.drawn())
        self.assertIn("both directions", page.text("#summary"))

    def test_the_shortest_path_and_the_lightest(self):
        page = self.open(graph="trips", node="a", tab="path")
        self.expect_scene("a", [])
        page.click("#to")
        page.type("e")
        page.press("Enter")
        self.expect_rows([["a", "", "", ""], ROWS["e"]])
        page.choose("#weight", "km")
        page.expect_text("#summary", "The path of least km: 6 in 3 hops")
        self.assertEqual(page.each("#list td:nth-child(-n+2)"),
                         ["a", "", "b", "1", "f", "2", "e", "3"])
        self.expect_scene("a", "bfe")
        page.click("#swap")
        page.expect_text("#summary", "There is no path")
        page.click("#direction [value=both]")
        page.expect(lambda: page.each("#list td:nth-child(2)"), ["", "3", "2", "1"])

    def test_a_long_path_is_paged_and_a_negative_weight_explained(self):
        page = self.open(graph="line", node="0", to="120", tab="path")
        page.expect_text("#range", "1–50 of 121")
        self.assertEqual(len(self.drawn()), 121)
        page.click("#next")
        page.expect(lambda: page.each("#list a"), [str(node) for node in range(50, 100)])
        page.choose("#weight", "height")
        page.expect(lambda: "negative" in page.text("#notice"))

    def test_no_tab_is_wider_than_a_phone(self):
        for tab, ready in ("overview", "#top a"), ("related", "#list a"), ("path", "#list a"):
            page = self.open(screen=PHONE, graph="trips", node="a", to="g", tab=tab,
                             method="pagerank", where=["km>=0", "kind!=" + MARKUP * 3])
            page.expect(lambda: len(page.each(ready)) > 0)
            self.assertLessEqual(page.evaluate("document.documentElement.scrollWidth"),
                                 PHONE["width"], tab)


if __name__ == "__main__":
    main()
