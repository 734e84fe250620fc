"""A reader with the paper open, or a programmer, gets straight to what they look for."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

import quartet_nb as qn
from tools.notebooks import NBS

pytest_plugins = ["browser"]
BOOK = [
    cell.source for x in sorted(NBS.glob("paper/*.ipynb")) for cell in nbformat.read(x, 4).cells
]
STATEMENTS = re.findall(r"(?m)^#### ([A-Z]\w+ \d[\w.]*)$", "\n".join(BOOK))

# The words at the start of the link's target, if they are on the screen and nothing covers them.
ON_SCREEN = """async () => {
  await document.fonts.ready;
  await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
  const start = document.querySelector(":target").querySelector(".label, h2, h3");
  const { left, top, height } = start.getClientRects()[0];
  const seen = start.contains(document.elementFromPoint(left + 3, top + height / 2));
  return seen && top < innerHeight / 2 ? start.textContent : null;
}"""


@pytest.mark.parametrize("width", [1280, 390])
def test_each_link_of_the_index_shows_its_statement(served_site, page, width):
    page.set_viewport_size({"width": width, "height": 720})
    index = served_site[1] + "guides/paper_index.html"
    page.goto(index)
    links, statements = page.locator("main td a"), set()
    for k, words in enumerate(links.all_inner_texts()):
        if width == 390 and k % 5:  # the phone has another header, but the same links
            continue
        links.nth(k).click()
        page.wait_for_url("**/paper/*.html#*")
        shown = page.evaluate(ON_SCREEN)
        assert shown, (words, page.url)
        if words in STATEMENTS:
            assert shown == f"{words}."
            statements.add(words)
        page.goto(index)
    assert len(statements) == 21 or width == 390


def first_hit(page, query):
    box = page.locator(".aa-Input")
    box.fill("")
    expect(page.locator(".aa-Item")).to_have_count(0)
    box.fill(query)
    return page.locator(".aa-Item a").first


@pytest.fixture
def search(served_site, page):
    page.goto(served_site[1] + "paper/cuts.html")
    page.locator(".aa-DetachedSearchButton").click()
    return page


def test_the_first_hit_for_a_statement_is_that_statement(search):
    assert len(STATEMENTS) >= 44
    for name in STATEMENTS:
        anchor = name.lower().replace(" ", "-")
        assert first_hit(search, name).get_attribute("href").endswith(f"#{anchor}"), name
    first_hit(search, "lemma 2.8")
    search.keyboard.press("Enter")
    search.wait_for_url("**/multipartite.html*#lemma-2.8")
    assert search.evaluate(ON_SCREEN) == "Lemma 2.8."
    assert not search.locator(".katex-error").count() and not search.errors


@pytest.mark.parametrize("prefix", ["", "qn."])
def test_the_first_hit_for_a_python_name_is_its_entry(search, prefix):
    for name in qn.__all__:
        assert first_hit(search, prefix + name).get_attribute("href").endswith(f"#qn.{name}"), name
    first_hit(search, prefix + "fit").click()
    search.wait_for_url("**/interface.html*#qn.fit")
    assert search.evaluate(ON_SCREEN) == "qn.fit"


def test_the_book_comes_before_the_insides_and_reads_without_tex(served_site, search):
    assert "/paper/" in first_hit(search, "laminarizable").get_attribute("href")
    assert "/pictures/" in first_hit(search, "needs no screen").get_attribute("href")
    index = (served_site[0] / "search.json").read_text("utf-8")
    assert "ab‖cd" in index and "mathcal" not in index and "stroke-linejoin" not in index


def test_a_mention_leads_to_its_statement(served_site, page):
    page.goto(served_site[1] + "paper/compatibility.html")
    mentions = page.locator("main a.mention")
    anchors = dict(mentions.evaluate_all("all => all.map((a) => [a.textContent, a.hash])"))
    assert len(anchors) > 8
    assert all(x.endswith(words.lower().replace(" ", "-")) for words, x in anchors.items())
    mentions.filter(has_text="Algorithm 4", visible=True).first.click()
    page.wait_for_url("**/multipartite.html#algorithm-4")
    assert page.evaluate(ON_SCREEN) == "Algorithm 4."
