"""The folders import one way, and the chapters hold mathematics in short, plain cells."""

import ast
import re

import nbformat
import pytest
from conftest import ROOT

from tools.notebooks import notebooks

PACKAGE = ROOT / "quartet_nb"
CHAPTERS = notebooks(ROOT / "nbs" / "paper")
MAY_IMPORT = {
    "core": "",
    "distances": "core",
    "paper": "core",
    "formats": "core distances paper",
    "pictures": "core distances paper",
    "fast": "core distances paper",
    "answers": "core distances paper fast",
    "fitting": "core distances paper fast answers formats",
    "classroom": "core distances paper fast answers formats fitting pictures",
}


def imports(path):
    """The package's modules that a module imports, at its top or inside a function."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            above = path.parts[len(ROOT.parts) : -node.level] if node.level else ()
            names = [".".join([*above, *filter(None, [node.module])])]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (x.removeprefix("quartet_nb.") for x in names if x.startswith("quartet_nb"))


def test_the_folders_mirror_each_other():
    def folders(top, pattern):
        return {path.parent.name for path in top.glob(f"[a-z]*/{pattern}")}

    assert (
        folders(PACKAGE, "*.py") == set(MAY_IMPORT) == folders(ROOT / "nbs", "*.ipynb") - {"guides"}
    )


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_one_way(folder):
    allowed = {folder, *MAY_IMPORT[folder].split()}
    upwards = {
        (path.stem, name)
        for path in (PACKAGE / folder).glob("*.py")
        for name in imports(path)
        if name.split(".")[0] not in allowed
    }
    assert upwards == ({("display", "pictures.drawing")} if folder == "core" else set())


def test_a_chapter_imports_only_earlier_ones():
    order = [path.stem[3:] for path in CHAPTERS]
    for path in PACKAGE.glob("paper/[a-z]*.py"):
        used = {name[6:] for name in imports(path) if name.startswith("paper.")}
        assert used <= set(order[: order.index(path.stem)])


def code_cells(path):
    """For each code cell, whether the site leaves it out, and its lines of code."""
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code":
            hidden = re.search(r"(?m)^#\| (hide|echo: false)$", cell.source)
            code = re.sub(r'(?s)\n\n    Args:.*?"""', '"""', cell.source)  # part of the reference
            yield bool(hidden), [x for x in code.splitlines() if not x.startswith("#|")]


def test_the_chapters_hide_little_and_show_short_cells():
    cells = [cell for path in CHAPTERS for cell in code_cells(path)]
    assert sum(len(lines) for hidden, lines in cells if hidden) <= 200
    assert max(len(lines) for hidden, lines in cells if not hidden) <= 35


def test_the_chapters_use_numpy_in_one_cell_at_most():
    using = [
        path.name
        for path in CHAPTERS
        for _, lines in code_cells(path)
        if re.search(r"\bnp\.\w", "\n".join(lines))
    ]
    assert using in ([], ["09_distances.ipynb"])
