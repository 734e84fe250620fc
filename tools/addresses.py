"""Where a notebook and its sections are on the site, and the redirects from earlier addresses."""

import posixpath
import re
from pathlib import Path
from urllib.parse import unquote

import yaml

from tools.notebooks import NBS, notebooks

MOVED = NBS / "_moved.yml"
REDIRECT = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>Moved</title><link rel="icon" href="data:,">
<script>location.replace("{to}" + location.search + location.hash)</script>
<meta http-equiv="refresh" content="0; url={to}"><a href="{to}">This page has moved.</a></html>
"""


def page_of(notebook: str) -> str:
    """nbdev names a page after its notebook, without the number."""
    return re.sub(r"(^|/)(?:\d+_)?(\w+)\.(?:ipynb|html)$", r"\1\2.html", notebook)


def anchor_of(heading: str) -> str:
    """Pandoc's anchor for a heading, which may be written as in a link for JupyterLab."""
    return re.sub(r"[^\w.-]", "", "-".join(unquote(heading).lower().split()))


def write_redirects(site: Path) -> None:
    """Keep the addresses with numbers working, and those of the notebooks that have moved."""
    names = [path.relative_to(NBS).with_suffix(".html").as_posix() for path in notebooks()]
    moved = yaml.safe_load(MOVED.read_text("utf-8")) if MOVED.exists() else {}
    pages = set(map(page_of, names))
    for old, new in ({name: name for name in names} | moved).items():
        if old not in pages:
            to = posixpath.relpath(page_of(new), posixpath.dirname(old) or ".")
            (site / old).parent.mkdir(parents=True, exist_ok=True)
            (site / old).write_text(REDIRECT.format(to=to), "utf-8")
