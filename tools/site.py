"""Build the site and the README from the notebooks, without Quarto."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat
from nbdev.serve import proc_nbs
from smalldocs.layout import KATEX

import quartet_nb as qn
from tools.notebooks import ROOT


def readme() -> str:
    """The index notebook as Markdown, with its links seen from the top of the repository."""
    parts = ["<!-- Generated from nbs/index.ipynb by ./dev site. -->"]
    for cell in nbformat.read(ROOT / "nbs" / "index.ipynb", 4).cells:
        if cell.cell_type == "markdown":
            parts.append(re.sub(r"\]\((?!\w+:|#)", "](nbs/", cell.source))
        else:
            printed = "".join(
                f"\n# {line}" for output in cell.outputs for line in output.text.splitlines()
            )
            parts.append(f"```python\n{cell.source}{printed}\n```")
    return "\n\n".join(parts).replace("\n```\n\n```python\n", "\n\n") + "\n"


def katex() -> Path | None:
    """KaTeX in the version that the pages ask for, fetched once with npm."""
    package = re.search(r"katex@[\d.]+", KATEX)[0]
    folder = Path(sys.prefix, "share", package)
    if not (dist := folder / "node_modules" / "katex" / "dist").is_dir() and (
        npm := shutil.which("npm")
    ):
        subprocess.run(
            [
                npm,
                "install",
                "--silent",
                "--no-audit",
                "--no-fund",
                "--ignore-scripts",
                "--prefix",
                folder,
                package,
            ],
            check=True,
        )
    return dist if dist.is_dir() else None


def make_self_contained(site: Path) -> None:
    """Drop the theme's web font, and serve KaTeX from the site."""
    for sheet in site.rglob("*.css"):
        local = re.sub(r"@import url\([^)]*https:[^)]*\);", "", sheet.read_text("utf-8"))
        sheet.write_text(local, "utf-8")
    if not (dist := katex()):
        print("npm was not found, so the pages will load KaTeX from the web", file=sys.stderr)
        return
    shutil.copytree(dist, site / "katex", ignore=shutil.ignore_patterns("*.ttf", "*.woff", "*.mjs"))
    shutil.copy(dist.parent / "LICENSE", site / "katex")
    for page in site.rglob("*.html"):
        up = "../" * (len(page.relative_to(site).parts) - 1)
        page.write_text(page.read_text("utf-8").replace(KATEX, f"{up}katex"), "utf-8")


def render(processed: Path) -> None:
    command = [Path(sys.executable).with_name("smalldocs"), "render", processed]
    done = subprocess.run(command, stderr=subprocess.PIPE, text=True)
    # nbdev names each page without its number. Our links go to the notebooks, so either name works.
    remarks = [line for line in done.stderr.splitlines() if "output-file is not read" not in line]
    sys.stderr.writelines(f"{line}\n" for line in remarks)
    done.check_returncode()


def build(site: Path) -> None:
    """Render all notebooks to this folder, replacing it."""
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(ROOT / "nbs", Path(scratch, "nbs"))
        shutil.copy(ROOT / "pyproject.toml", scratch)
        processed = proc_nbs(str(Path(scratch, "nbs")), n_workers=0)
        render(processed)
        make_self_contained(processed / "_docs")
        shutil.rmtree(site, ignore_errors=True)
        shutil.copytree(processed / "_docs", site)


if __name__ == "__main__":
    picture = qn.draw(qn.reconstruct(qn.example_2_1()))
    picture.figure.set_size_inches(2.3, 2.3)  # small enough to share the first screen
    picture.save(ROOT / "nbs" / "images" / "example.png")
    (ROOT / "README.md").write_text(readme(), "utf-8")
    build(ROOT / "_docs")
    print("Built. View it with: python -m http.server -d _docs")
