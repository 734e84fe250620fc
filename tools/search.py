"""The index for the site's search. Quarto's own has no entries for statements, and shows TeX."""

import json
from collections.abc import Iterator
from pathlib import Path

from bs4 import BeautifulSoup, Tag

from tools.addresses import page_of
from tools.notebooks import NBS, notebooks

INSIDE = "Inside the package"  # the section of the sidebar whose pages come last
NOT_TEXT = (
    "annotation, nav, button, script, summary, .cell-output, .picture-caption, "
    ".needs-scripts, .to-workbench, #workbench"
)


def _text(part: Tag) -> str:
    return " ".join(part.get_text().split())


def _entries(site: Path, address: str) -> Iterator[dict[str, object]]:
    """An entry for each statement and each section of a page, and one for what is left over."""
    html = (site / address).read_text("utf-8")
    if "<main" not in html:  # Quarto's stand-in for a front page that is not rendered yet
        return
    main = BeautifulSoup(html[html.index("<main") : html.index("</main>")], "html.parser")
    crumbs = [_text(crumb) for crumb in main.select(".breadcrumb-item")]
    page = {"title": _text(main.h1.extract()), "crumbs": crumbs, "inside": INSIDE in crumbs}
    for unwanted in main.select(f"{NOT_TEXT}, pre" if page["inside"] else NOT_TEXT):
        unwanted.extract()

    def entry(part: Tag, heading: str, is_name: bool) -> dict[str, object]:
        href = f"{address}#{part['id']}"
        name = {"name": heading} if is_name else {}
        return (
            page | name | {"objectID": href, "href": href, "section": heading, "text": _text(part)}
        )

    for statement in main.select(".statement"):
        yield entry(statement.extract(), _text(statement.select_one(".label")).rstrip("."), True)
    for section in reversed(main.select("section[id]")):  # a subsection leaves its section first
        heading = section.find(["h2", "h3", "h4"]).extract()
        yield entry(section.extract(), _text(heading), "entry" in section["class"])
    yield entry(main.main, "", False)


def write_index(site: Path) -> None:
    addresses = (page_of(path.relative_to(NBS).as_posix()) for path in notebooks())
    entries = [x for page in addresses if (site / page).exists() for x in _entries(site, page)]
    (site / "search.json").write_text(json.dumps(entries, ensure_ascii=False), "utf-8")
