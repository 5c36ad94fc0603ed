"""The manual's relative links lead somewhere, and the README leads to every page."""
import re
import unittest

from hftest import SOURCE

README = SOURCE / "README.md"
PAGES = [README, *sorted(SOURCE.glob("docs/*.md")), *sorted(SOURCE.glob("examples/*.md"))]


def prose_of(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text("utf-8"))


def anchors_of(page):
    """As GitHub makes them from the headings."""
    anchors = []
    for heading in re.findall(r"(?m)^#+ (.*)", prose_of(page)):
        anchor = stem = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
        for number in range(1, len(anchors) + 1):
            anchor = f"{stem}-{number}" if anchor in anchors else anchor
        anchors.append(anchor)
    return anchors


def links_of(page):
    """Pairs of a file and an anchor, which may be empty."""
    text = re.sub(r"`[^`\n]*`", "", prose_of(page))
    for target in re.findall(r"\]\((?![a-z]+:)([^)\s]+)\)", text):
        path, _, anchor = target.partition("#")
        yield (page.parent / path if path else page).resolve(), anchor


class Links(unittest.TestCase):
    def test_each_resolves(self):
        broken = [f"{page.relative_to(SOURCE)}: {file.name}#{anchor}"
                  for page in PAGES for file, anchor in links_of(page)
                  if not file.exists() or anchor and anchor not in anchors_of(file)]
        self.assertEqual(broken, [])

    def test_every_page_and_example_can_be_reached(self):
        reached = [README.resolve()]
        for page in reached:
            if page.suffix == ".md" and page.exists():
                reached += {file for file, _ in links_of(page)} - set(reached)
        files = [*SOURCE.glob("docs/*.*"), *SOURCE.glob("examples/*.*")]
        self.assertEqual([file.name for file in files if file.resolve() not in reached], [])


if __name__ == "__main__":
    unittest.main()
