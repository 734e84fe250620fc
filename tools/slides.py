"""A reveal.js deck for each lecture, from the cells of the chapters that are tagged `slide`.

The plan of the lectures decides which deck gets which slides: see `tools/plan.py`.
"""

import re
from base64 import b64decode
from hashlib import sha256
from html import escape
from io import BytesIO
from itertools import groupby, pairwise
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import mistune
import nbformat
import yaml
from matplotlib.image import imread
from mistune.plugins.math import math, math_in_quote
from mistune.plugins.table import table, table_in_quote
from nbformat import NotebookNode

from tools.addresses import anchor_of, page_of
from tools.plan import PLAN, Lecture, Place, read_plan

TEMPLATE = Path(__file__).with_name("slides.html")
SVG = "image/svg+xml"
TALL = 380  # points; a taller picture is too small on one slide, and is also shown panel by panel
THIN = 0.15  # of its height: a thinner part would be only a heading or a legend
WIDE = 2  # a picture this many times as wide as tall goes below a result, and not beside it
RESULT = re.compile(r"(?m)^#### (Lemma|Proposition|Theorem|Corollary) \d")
STATEMENT = re.compile(r"(?m)^#### (.*)\n\n> (1\. )?")
HEADING = re.compile(r"(?m)^## (.*)")
PLUGINS = [table, table_in_quote, math, math_in_quote]


def _without_details(text: str) -> str:
    innermost = re.compile(r"(?s)<details\b(?:(?!<details\b).)*?</details>")
    while innermost.search(text):
        text = innermost.sub("", text)
    return text.strip()


class _Renderer(mistune.HTMLRenderer):
    """Markdown for a slide. Links are seen from the folder of the decks."""

    def __init__(self, chapter: Path) -> None:
        super().__init__(escape=False)
        self.chapter = chapter

    def link(self, text: str, url: str, title: str | None = None) -> str:
        if not urlsplit(url).scheme:
            target = urlsplit(urljoin(f"/paper/{self.chapter.name}", url))
            url = f"..{page_of(target.path)}#{anchor_of(target.fragment)}".removesuffix("#")
        return super().link(text, url, title)

    def inline_math(self, text: str) -> str:
        return f'<math display="inline"><annotation>{escape(text)}</annotation></math>'

    def block_math(self, text: str) -> str:
        return f'<math display="block"><annotation>{escape(text)}</annotation></math>'


def _run_in(statement: re.Match[str]) -> str:
    """The name of a statement starts its first line, unless that starts a list."""
    name, first_step = statement.groups()
    return f"> **{name}.**\n>\n> {first_step}" if first_step else f"> **{name}.** "


def _html(markdown: str, chapter: Path) -> str:
    render = mistune.create_markdown(renderer=_Renderer(chapter), plugins=PLUGINS)
    return render(STATEMENT.sub(_run_in, markdown))


def _gaps(png: str) -> list[float]:
    """Where a picture can be cut, as shares of its height: in its widest blank bands."""
    is_blank = (imread(BytesIO(b64decode(png)))[:, :, :3] == 1).all(axis=(1, 2))
    rows = len(is_blank)
    bands = [list(run) for blank, run in groupby(range(rows), lambda row: is_blank[row]) if blank]
    inner = [band for band in bands if THIN * rows < band[0] and band[-1] < (1 - THIN) * rows]
    gaps = [0.0]
    for band in inner:
        middle = band[len(band) // 2] / rows
        if len(band) > 0.6 * max(map(len, inner)) and middle - gaps[-1] > THIN:
            gaps.append(middle)
    return gaps[1:]


def _frames(picture: dict[str, str], caption: str, folder: Path) -> list[str]:
    """A figure for each frame of a picture. They are windows on one file, written here."""
    svg = picture[SVG]
    name = f"pictures/{sha256(svg.encode()).hexdigest()[:12]}.svg"
    (folder / name).write_text(svg, "utf-8")
    width, total = map(float, re.search(r'viewBox="0 0 (\S+) (\S+)"', svg).groups())
    count = int(found[1]) if (found := re.match(r'<svg data-frames="(\d+)"', svg)) else 1
    height = total / count
    windows = [(0, height, "")]
    if count > 1:
        windows = [(k * height, height, f" (frame {k + 1} of {count})") for k in range(count)]
    elif height > TALL and (gaps := _gaps(picture["image/png"])):
        for k, (top, foot) in enumerate(pairwise([0, *gaps, 1]), start=1):
            windows.append((top * height, (foot - top) * height, f" (part {k} of {len(gaps) + 1})"))
    shape = "wide" if width > WIDE * height else "narrow"
    return [
        f'<figure class="{shape}"><svg role="img" aria-label="{escape(caption)}{note}" '
        f'viewBox="0 0 {width} {shown}">'
        f'<svg width="{width}" height="{shown}">'  # cuts off the rest
        f'<image href="{name}" y="{-top}" width="{width}" height="{total}"/></svg></svg>'
        f'<figcaption aria-hidden="true">{escape(caption)}{note}</figcaption></figure>'
        for top, shown, note in windows
    ]


def _outputs(cell: NotebookNode, chapter: Path, folder: Path) -> list[str]:
    """A slide for each frame of a trace, and one for all that stands before or after it."""
    option = re.search(r"(?m)^#\| fig-alt: (.*)", cell.source)
    caption, slides = yaml.safe_load(option[1]) if option else "", [""]
    for output in cell.outputs:
        shown = output.get("data") or {"text/plain": output.text}
        if SVG in shown:
            parts = _frames(shown, caption, folder)
        elif "text/html" in shown:
            parts = [f"<div>{shown['text/html']}</div>"]
        elif "text/markdown" in shown:
            parts = [_html(shown["text/markdown"], chapter)]
        else:
            parts = [f"<pre>{escape(shown['text/plain'])}</pre>"]
        if len(parts) > 1:
            slides += [*parts, ""]
        else:
            slides[-1] += parts[0]
    return list(filter(None, slides))


def _has_tag(cell: NotebookNode, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def _text(cell: NotebookNode) -> str:
    return _without_details(cell.source) if cell.cell_type == "markdown" else ""


def _states_result(cell: NotebookNode) -> bool:
    return _has_tag(cell, "slide") and bool(RESULT.search(_text(cell)))


def _svg(cell: NotebookNode) -> str:
    """The cell's first picture, if it has one."""
    pictures = (output.get("data", {}).get(SVG) for output in cell.get("outputs", []))
    return next(filter(None, pictures), "")


def _is_trace(cell: NotebookNode) -> bool:
    return _svg(cell).startswith("<svg data-frames=")


def _ideas(cells: list[NotebookNode]) -> dict[int, list[NotebookNode]]:
    """For the position of each result, the cells that go on its slide with it.

    A cell tagged `idea` goes to the nearest result. A result that gets no picture in this way gets
    the one directly before it, if that is a slide and no trace.
    """
    ideas: dict[int, list[NotebookNode]] = {k: [] for k, c in enumerate(cells) if _states_result(c)}
    for position, cell in enumerate(cells):
        if ideas and _has_tag(cell, "idea") and position not in ideas:
            ideas[min(ideas, key=lambda result: abs(result - position))].append(cell)
    for result, own in ideas.items():
        before = cells[result - 1]
        is_still_slide = _has_tag(before, "slide") and _svg(before) and not _is_trace(before)
        if is_still_slide and not any(map(_svg, own)):
            own.append(before)
    return ideas


def _result(result: NotebookNode, ideas: list[NotebookNode], chapter: Path, folder: Path) -> str:
    """A result, then its ideas in words, then its pictures.

    Of another cell the idea is the first paragraph. Of the result's own cell it is the last.
    """
    statement = HEADING.sub("", _text(result)).strip()
    words, pictures = _html(statement, chapter), ""
    if _has_tag(result, "idea") and "\n\n" in statement:
        statement, _, last = statement.rpartition("\n\n")
        words = f'{_html(statement, chapter)}<div class="idea">{_html(last, chapter)}</div>'
    for cell in ideas:
        if paragraph := _text(cell).partition("\n\n")[0]:
            words += f'<div class="idea">{_html(paragraph, chapter)}</div>'
        elif cell.cell_type == "code" and (shown := _outputs(cell, chapter, folder)):
            pictures += shown[-1] if _is_trace(cell) else shown[0]  # a trace's end, or the whole
    return f'<div class="result"><div class="words">{words}</div>{pictures}</div>'


def _title_slide(chapter: Path, continued: bool = False) -> str:
    first = nbformat.read(chapter, 4).cells[0]
    title, _, summary = _text(first).lstrip("# ").partition("\n")
    below = "> continued" if continued else summary
    words = _html(f"## [{title}]({chapter.name})\n{below}", chapter)
    return f'<div class="sheet title">{words}</div>'


def chapter_slides(chapter: Path, folder: Path) -> dict[Place, list[str]]:
    """The HTML of a chapter's slides, under the place of each of its sections in turn."""
    cells = nbformat.read(chapter, 4).cells
    heading, ideas = cells[0].source.lstrip("# ").partition("\n")[0], _ideas(cells)
    place = Place(chapter.name, "")
    sections = {place: [_title_slide(chapter)]}
    for position, cell in enumerate(cells[1:], start=1):
        text = _text(cell)
        if own := HEADING.match(text):
            heading, text = own[1], text[own.end() :]
            sections[place := Place(chapter.name, anchor_of(heading))] = []
        if _has_tag(cell, "slide"):
            is_code = cell.cell_type == "code"
            bodies = _outputs(cell, chapter, folder) if is_code else [_html(text, chapter)]
            if not any(bodies) and not own:
                number = position + 1
                raise ValueError(f"{chapter.name}: cell {number} is tagged slide but shows nothing")
            if position in ideas:
                bodies = [_result(cell, ideas[position], chapter, folder)]
            top = _html(f"## {heading}", chapter)
            sections[place] += [f'<div class="sheet">{top}{body}</div>' for body in bodies]
        for heading in HEADING.findall(text):
            sections[place := Place(chapter.name, anchor_of(heading))] = []
    return sections


def _runs(sections: dict[Place, list[str]], starts: set[Place]) -> dict[Place, list[str]]:
    """The slides from each start up to the next one, or to the end of its chapter."""
    runs: dict[Place, list[str]] = {}
    for place, slides in sections.items():
        if place in starts or not place.anchor:
            run = runs[place] = []
        run += slides
    return runs


def _lecture_slides(lecture: Lecture, runs: dict[Place, list[str]], nbs: Path) -> list[str]:
    opening = f"## {lecture.title}\n\n{lecture.goals}\n\n[The plan of the lectures](../{PLAN})"
    slides = [f'<div class="sheet title opening">{_html(opening, nbs / PLAN)}</div>']
    chapter = None
    for place in lecture.places:
        if place not in runs:
            raise ValueError(f"{PLAN}: there is no {place.chapter}#{place.anchor}")
        if place.anchor and place.chapter != chapter:
            slides.append(_title_slide(nbs / "paper" / place.chapter, continued=True))
        chapter = place.chapter
        slides += runs[place]
    return slides


def _deck(title: str, slides: list[str]) -> str:
    sections = "\n".join(f"<section>{slide}</section>" for slide in slides)
    return TEMPLATE.read_text("utf-8").format(title=escape(title), slides=sections)


def write_decks(nbs: Path, folder: Path) -> None:
    """Write `lecture-1.html` and so on into a new folder at the top of the site."""
    (folder / "pictures").mkdir(parents=True, exist_ok=True)
    lectures = read_plan(nbs)
    sections: dict[Place, list[str]] = {}
    for chapter in sorted(nbs.glob("paper/*.ipynb")):
        sections |= chapter_slides(chapter, folder)
    runs = _runs(sections, {place for lecture in lectures for place in lecture.places})
    for lecture in lectures:
        deck = _deck(lecture.title, _lecture_slides(lecture, runs, nbs))
        (folder / f"lecture-{lecture.number}.html").write_text(deck, "utf-8")
