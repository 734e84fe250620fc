"""Add to the pages that Quarto has rendered all else that the site serves.

Quarto calls this after each rendering, through `nbs/_extensions/book/finish.lua`.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import quartet_nb as qn
from tools import addresses, book, npm, runtime, search, slides
from tools.notebooks import NBS, ROOT

# What needs a program that may be missing, and the rule that hides the links to it.
OPTIONAL = {
    book.NAME: f'li:has(> a[href$="{book.NAME}"])',
    "slides": 'p:has(> a[href*="slides/lecture-"])',
}


def write_downloads(site: Path) -> None:
    """The notebooks with and without their solutions, and the wheel."""
    with tempfile.TemporaryDirectory() as scratch:
        for name, solutions in ("notebooks", True), ("notebooks-without-solutions", False):
            qn.copy_notebooks(Path(scratch, name), solutions)
            shutil.make_archive(str(site / name), "zip", scratch, name)
        # The wheel is made from a source archive, so nothing is left in it from an earlier build.
        command = [sys.executable, "-m", "build", "--no-isolation", "--outdir", scratch, ROOT]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        [wheel] = Path(scratch).glob("*.whl")
        shutil.copy(wheel, site)


def write_extras(site: Path) -> None:
    """What is made of the whole book, and is too slow to make again for one page of a preview."""
    write_downloads(site)
    if npm.available():
        runtime.copy_to(site)
        slides.write_decks(NBS, site / "slides")
        if chromium := book.find_chromium():
            book.write_pdf(site, list(map(addresses.page_of, book.sources(NBS))), chromium)


def hide_links_to_what_is_missing(site: Path) -> None:
    missing = [links for name, links in OPTIONAL.items() if not (site / name).exists()]
    rules = "".join(f"{links} {{ display: none }}\n" for links in missing)
    (site / "web" / "unbuilt.css").write_text(rules, "utf-8")


def finish(site: Path, is_whole: bool) -> None:
    shutil.copytree(ROOT / "tools" / "web", site / "web", dirs_exist_ok=True)
    if npm.available():
        npm.copy_to(site)
    search.write_index(site)
    addresses.write_redirects(site)
    if is_whole:
        write_extras(site)
    hide_links_to_what_is_missing(site)


if __name__ == "__main__":
    output = ROOT / "_proc" / os.environ["QUARTO_PROJECT_OUTPUT_DIR"]
    finish(output, is_whole="QUARTO_PROJECT_RENDER_ALL" in os.environ)
