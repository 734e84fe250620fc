"""One PDF of the book, printed by Chromium from the pages of the built site.

This module joins the pages and finds the page numbers. `web/book.js` rearranges them for paper.
"""

import io
import re
import shutil
from html import escape
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from pypdf import PdfReader

from tools.svg import inline_pictures

NAME = "book.pdf"
APPENDICES = ["glossary", "conventions", "paper_index", "misprints", "reading"]
CREDITS = "data/CREDITS.txt"
TEMPLATE = Path(__file__).with_name("book.html")
MOST_PRINTINGS = 5


def find_chromium() -> str | None:
    for name in "chromium", "chromium-browser", "google-chrome":
        if path := shutil.which(name):
            return path
    return None


def sources(nbs: Path) -> list[str]:
    """The chapters, and then the guides that a reader of the printout looks things up in."""
    chapters = [f"paper/{path.name}" for path in sorted(nbs.glob("paper/*.ipynb"))]
    return chapters + [f"guides/{name}.ipynb" for name in APPENDICES]


def _article(address: str, site: Path) -> str:
    page = site / address
    main = re.search(r"(?s)<main\b[^>]*>(.*)</main>", page.read_text("utf-8"))[1]
    main = inline_pictures(main, page)
    return f'<article id="{page.stem}" data-path="{address}">{main}</article>'


def _credits(site: Path) -> str:
    """The printout shows measurements, so it carries their credits too."""
    if not (site / CREDITS).exists():
        return ""
    body = f"<h1>Credits for the data</h1><pre>{escape((site / CREDITS).read_text('utf-8'))}</pre>"
    return f'<article id="credits" data-path="{CREDITS}">{body}</article>'


def _page_numbers(pdf: bytes) -> dict[str, int]:
    """The page of each id that a link leads to."""
    reader = PdfReader(io.BytesIO(pdf))
    return {
        name.removeprefix("/"): reader.get_destination_page_number(place) + 1
        for name, place in reader.named_destinations.items()
    }


def _print(page: Page) -> bytes:
    """Chromium cannot say on which page something falls, so print until the numbers are right."""
    pdf = page.pdf(prefer_css_page_size=True)  # a quick draft, with blanks for the numbers
    found = _page_numbers(pdf)
    for _ in range(MOST_PRINTINGS):
        numbers = found
        page.evaluate("numbers => writePageNumbers(numbers)", numbers)
        pdf = page.pdf(prefer_css_page_size=True, print_background=True, outline=True, tagged=True)
        found = _page_numbers(pdf)
        if found == numbers:
            return pdf
    raise RuntimeError("the page numbers of the PDF keep changing")


def write_pdf(site: Path, pages: list[str], chromium: str) -> None:
    """Write the PDF of these pages at the top of a site that has its own KaTeX."""
    articles = "\n".join(_article(address, site) for address in pages) + _credits(site)
    joined = site / "book.html"
    joined.write_text(TEMPLATE.read_text("utf-8").replace("<!-- pages -->", articles), "utf-8")
    try:
        with sync_playwright() as playwright:
            page = playwright.chromium.launch(executable_path=chromium).new_page(offline=True)
            page.emulate_media(media="print")
            page.goto(joined.resolve().as_uri(), timeout=0)
            page.evaluate("makeBook()")
            (site / NAME).write_bytes(_print(page))
    finally:
        joined.unlink()
