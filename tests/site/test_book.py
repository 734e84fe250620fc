"""The PDF: that of the real site, and that of a small site with awkward pages."""

import re
import shutil

import nbformat
import pytest
from conftest import ROOT
from pypdf import PdfReader

from tools import book, site
from tools.addresses import page_of
from tools.notebooks import NBS

pytest_plugins = ["browser"]


class Printed:
    def __init__(self, path):
        self.reader = PdfReader(path)
        self.places = {
            name[1:]: self.reader.get_destination_page_number(place) + 1
            for name, place in self.reader.named_destinations.items()
        }

    def text(self, number):
        """The text of a page, without its spaces, which a PDF does not keep."""
        return "".join(self.reader.pages[number - 1].extract_text().split())

    def links(self, number):
        marks = [mark.get_object() for mark in self.reader.pages[number - 1].get("/Annots", [])]
        targets = (mark["/Dest"][1:] if "/Dest" in mark else mark["/A"]["/URI"] for mark in marks)
        return list(dict.fromkeys(targets))  # one link may be several boxes


@pytest.fixture(scope="module")
def pdf(served_site):
    return Printed(served_site[0] / book.NAME)


def test_the_contents_give_the_page_of_each_chapter(pdf):
    contents = "".join(map(pdf.text, range(2, pdf.places["problem"])))
    starts = []
    for chapter in sorted(ROOT.glob("nbs/paper/*.ipynb")):
        title = nbformat.read(chapter, 4).cells[0].source.splitlines()[0]
        title, number = (
            "".join(title.lstrip("#").split()),
            pdf.places[page_of(chapter.name).removesuffix(".html")],
        )
        assert f"{title}{number}" in contents
        assert pdf.text(number).count(title) >= 2 and str(number) in pdf.text(number)  # head, foot
        starts.append(number)
    assert starts == sorted(set(starts)) and all(name in pdf.places for name in book.APPENDICES)


def test_every_link_leads_into_the_pdf_or_to_the_web(pdf):
    links = {link for k in range(len(pdf.reader.pages)) for link in pdf.links(k + 1)}
    assert len(links) > 100
    assert not [x for x in links if x not in pdf.places and not x.startswith("https://")]


def test_every_solution_is_at_the_end(pdf):
    notebooks = [nbformat.read(NBS / name, 4) for name in book.sources(NBS)]
    tags = [cell.metadata.get("tags", []) for notebook in notebooks for cell in notebook.cells]
    solutions = [number for name, number in pdf.places.items() if "--solutions-" in name]
    assert len(solutions) == sum("solution" in own for own in tags) > 25
    assert min(solutions) >= pdf.places["solutions"] > pdf.places[book.APPENDICES[-1]]


def test_nothing_of_the_fields_or_the_workbench_is_printed(pdf):
    start = min(page for name, page in pdf.places.items() if name.startswith("trees--question-"))
    first, exercises = pdf.text(pdf.places["trees"]), pdf.text(start)
    assert "workbench" not in first and "JavaScript" not in exercises and "1.Trace." in exercises


def test_the_data_keep_their_credits_on_paper(pdf):
    start, end = pdf.places["credits"], pdf.places["hints"]
    assert "Katzelnick" in "".join(map(pdf.text, range(start, end)))


def test_the_site_links_to_the_pdf(served_site, page):
    page.goto(served_site[1] + "paper/trees.html")
    link = page.get_by_role("link", name="PDF")
    assert link.is_visible() and link.evaluate("a => a.href") == served_site[1] + book.NAME


def picture(name, height, frames=1):
    """Each frame has a word at its top and one at its foot."""
    words = "".join(
        f'<text y="{k * height + 20}">{name}{k}top</text>'
        f'<text y="{(k + 1) * height - 10}">{name}{k}foot</text>'
        for k in range(frames)
    )
    size = f'width="400pt" height="{frames * height}pt" viewBox="0 0 400 {frames * height}"'
    svg = f'<svg class="picture" data-frames="{frames}" {size}><g>{words}</g></svg>'
    return f'<div class="plate">{svg}</div>'


def formula(source, display="inline"):
    return f'<math display="{display}"><annotation>{source}</annotation></math>'


PRECEDES = formula(r"x \preceq y")

AWKWARD = rf"""<main><h1>12. Trial</h1><section id="one"><h2>One</h2>
<p><a href="#two">on</a> <a href="../core/01_sets.html">away</a> {PRECEDES}</p>
<details><summary>Proof</summary><p>Plain.</p><details><summary>Inner</summary>Deep.</details></details>
<p><strong>4. Prove.</strong> This.</p>
<details><summary>Hint</summary>Nudge.</details><details><summary>Solution</summary>Secret.</details>
{picture("one", 500)}{picture("two", 500)}{picture("giant", 2000)}{picture("trace", 300, 11)}
</section><section id="two"><h2>Two</h2><pre>{"long" * 90} endofcode</pre>
<p>{formula("x + " * 35 + "z", "block")}</p></section></main>"""


def test_awkward_pages(served_site, chromium, tmp_path):
    for folder in "web", "katex", "images":
        shutil.copytree(served_site[0] / folder, tmp_path / folder)
    (tmp_path / "paper").mkdir()
    (tmp_path / "paper" / "12_trial.html").write_text(AWKWARD, "utf-8")
    book.write_pdf(tmp_path, ["paper/12_trial.html"], chromium)
    pdf = Printed(tmp_path / book.NAME)
    texts = {k: pdf.text(k) for k in range(1, len(pdf.reader.pages) + 1)}

    def page_of(words):
        [number] = [number for number, text in texts.items() if words in text]
        return number

    for name in "one0", "two0", "giant0", *(f"trace{k}" for k in range(11)):
        assert page_of(f"{name}top") == page_of(f"{name}foot")
    assert page_of("trace0top") < page_of("trace10top")
    start, hint, solution = page_of("This."), page_of("Nudge."), page_of("Secret.")
    assert start == page_of("Plain.") == page_of("Deep.") == page_of("x⪯y") < hint < solution
    assert f"Hintonpage{hint}Solutiononpage{solution}" in texts[start]
    assert page_of(f"Exercise12.4frompage{start}Secret.") == solution
    assert [pdf.places[x] for x in pdf.links(start)] == [page_of("endofcode"), hint, solution]
    assert [pdf.places[x] for x in pdf.links(solution)] == [start]
    # Chromium drops what runs off the page, or else shrinks every page and widens its lines.
    assert page_of("long" * 90 + "endofcode") == page_of("x+" * 35 + "z")
    lines = pdf.reader.pages[page_of("endofcode") - 1].extract_text().splitlines()
    assert 100 <= max(len(line) for line in lines if re.fullmatch("[long]+", line)) <= 105


def test_a_site_without_a_pdf_shows_no_link_to_it(served_site, page, tmp_path):
    for folder in "web", "site_libs", "katex", "images":
        shutil.copytree(served_site[0] / folder, tmp_path / folder)
    shutil.copy(served_site[0] / "index.html", tmp_path)
    site.hide_links_to_what_is_missing(tmp_path)
    page.goto((tmp_path / "index.html").as_uri())
    assert page.locator("a[href$='book.pdf']").count() == 2
    assert page.locator("a[href$='book.pdf']:visible").count() == 0
    assert page.locator("a[href$='.zip']:visible").count() == 2
