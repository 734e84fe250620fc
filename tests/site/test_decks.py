"""The decks in a browser: what a tagged cell becomes, and that each slide fits."""

import io
import shutil

import nbformat
import pytest
from conftest import ROOT
from decks import write_chapter
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from playwright.sync_api import expect
from pypdf import PdfReader

import quartet_nb as qn
from quartet_nb.pictures.tables import quartet_table
from tools import slides
from tools.plan import read_plan

pytest_plugins = ["browser"]
SLIDE = {"tags": ["slide"]}
LECTURES = read_plan(ROOT / "nbs")
CHAPTERS = sorted(ROOT.glob("nbs/paper/*.ipynb"))

CURRENT = """() => {
  const sheet = Reveal.getCurrentSlide().querySelector(".sheet");
  const edge = sheet.getBoundingClientRect();
  const outside = (box) => box.width && box.height && (box.left < edge.left - 1
    || box.right > edge.right + 1 || box.top < edge.top - 1 || box.bottom > edge.bottom + 1);
  const parts = [...sheet.querySelectorAll(":not(svg *, .katex-mathml *)")];
  return {
    onScreen: edge.width > 0 && edge.left >= 0 && edge.right <= innerWidth
      && edge.top >= 0 && edge.bottom <= innerHeight,
    overflows: sheet.scrollWidth > sheet.clientWidth || sheet.scrollHeight > sheet.clientHeight
      || parts.some((part) => outside(part.getBoundingClientRect())),
    size: parseFloat(getComputedStyle(sheet).fontSize),
    headings: [...sheet.querySelectorAll("h2")].map((heading) => heading.innerText),
    text: sheet.innerText,
    links: [...sheet.querySelectorAll("a")].map((a) => a.getAttribute("href")),
    formulas: sheet.querySelectorAll(".katex").length,
    frame: sheet.querySelector("image")?.y.baseVal.value,
  };
}"""


def page_through(page, name):
    """What each slide of the open deck shows, reached by the arrow key."""
    page.wait_for_selector(".reveal.ready")
    shown = []
    for number in range(1, page.locator(".sheet").count() + 1):
        assert page.evaluate("Reveal.getSlidePastCount()") == number - 1
        shown.append(slide := page.evaluate(CURRENT))
        page.keep_screenshot(f"{name}-{number:03}")
        assert slide["onScreen"] and not slide["overflows"], (name, number)
        page.keyboard.press("ArrowRight")
    assert not page.refused and not page.errors
    return shown


def test_paging_through_the_decks(served_site, page):
    page.set_viewport_size({"width": 1280, "height": 720})
    count = 0
    for lecture in LECTURES:
        page.goto(f"{served_site[1]}slides/lecture-{lecture.number}.html")
        shown = page_through(page, f"lecture-{lecture.number}")
        assert shown[0]["headings"][0].startswith(f"Lecture {lecture.number}")
        small = [k for k, slide in enumerate(shown, start=1) if slide["size"] < 16]
        assert not small, f"lecture {lecture.number}: split the cells of these slides"
        count += len(shown)
    cells = [cell for x in CHAPTERS for cell in nbformat.read(x, 4).cells[1:]]
    tagged = sum("slide" in cell.metadata.get("tags", []) for cell in cells)
    assert count >= len(LECTURES) + len(CHAPTERS) + tagged


def test_the_plan_links_to_its_decks_on_the_site_only(served_site, page):
    assert "slides/" not in (ROOT / "nbs" / slides.PLAN).read_text("utf-8")
    page.goto(served_site[1] + "guides/lectures.html")
    title = page.locator("main h2", has_text="Lecture 2").first.inner_text().strip()
    page.get_by_role("link", name="The slides of lecture 2").first.click()
    expect(page.locator(".opening h2")).to_have_text(title)


def showing(data, source="secret()"):
    return new_code_cell(source, metadata=SLIDE, outputs=[new_output("display_data", data)])


def test_what_tagged_cells_become(served_site, page, tmp_path):
    strip = qn.watch(qn.algorithm_4, qn.example_2_1()).stills([0, 1, 2])
    proof = (
        "<details><summary>Proof</summary>\n\n<details>secret</details>\n\n## secret\n</details>"
    )
    texts = [
        f"## First\n\n$x^2$, [there](../core/01_sets.ipynb#top), [here](#First).\n\n{proof}",
        "A long text.\n\n" * 40,
        "$$" + "x + " * 70 + "x$$",
    ]
    nbs = write_chapter(
        tmp_path / "nbs",
        *(new_markdown_cell(text, metadata=SLIDE) for text in texts),
        new_markdown_cell("secret\n\n## Second"),
        showing(
            {slides.SVG: strip._repr_mimebundle_()[slides.SVG]}, '#| fig-alt: "A <run>"\nsecret()'
        ),
        showing({"text/html": quartet_table(qn.example_2_1())._repr_html_()}),
        showing({"text/plain": "<b>printed</b>"}),
    )
    for library in "web", "katex", "reveal.js":
        shutil.copytree(served_site[0] / library, tmp_path / library)
    slides.write_decks(nbs, tmp_path / "slides")
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((tmp_path / "slides" / "lecture-1.html").as_uri())
    shown = page_through(page, "trial")
    headings = ["Lecture 1: A & B", "1. Trial", *["First"] * 3, *["Second"] * 5]
    assert [slide["headings"] for slide in shown] == [[heading] for heading in headings]
    assert not [slide for slide in shown if "secret" in slide["text"]]
    _, title, short, long, wide, *frames, table, printed = shown
    assert "In brief." in title["text"] and short["formulas"] == 1
    assert short["links"] == ["../core/sets.html#top", "../paper/trial.html#first"]
    assert max(long["size"], wide["size"]) < short["size"] == 40
    assert len({x["frame"] for x in frames}) == 3 and "A <run> (frame 2 of 3)" in frames[1]["text"]
    assert "ad||ce" in table["text"] and "<b>printed</b>" in printed["text"]


def test_a_deck_prints_a_slide_to_a_page(served_site, page):
    page.goto(served_site[1] + "slides/lecture-1.html#/3")
    page.wait_for_selector(".reveal.ready")
    pages = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert len(pages) == page.locator(".sheet").count()
    assert all(x.mediabox.width / x.mediabox.height == pytest.approx(16 / 9, 0.01) for x in pages)
    assert all(x.extract_text().strip() for x in pages)
