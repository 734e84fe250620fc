"""Imports and data run one way, and the chapters hold mathematics in short, plain cells."""

import ast
import io
import re
import sys

import nbformat
import pytest
from conftest import ROOT

from quartet_nb.cli import main
from quartet_nb.formats.distances.readings import TableOptions
from quartet_nb.formats.groups.grouping import Grouping
from quartet_nb.formats.reading import read_data
from tools.notebooks import notebooks

PACKAGE = ROOT / "quartet_nb"
CHAPTERS = notebooks(ROOT / "nbs" / "paper")
ROUNDED = ",x,y,z\na,0.1000,0.3000,0.5000\nb,0.3000,0.1000,0.1000\nc,0.5000,0.3000,0.1000\n"
MAY_IMPORT = {
    "core": "",
    "distances": "core",
    "paper": "core",
    "formats": "core distances paper",
    "pictures": "core distances paper",
    "fast": "core distances paper",
    "answers": "core distances paper fast",
    "fitting": "core distances paper fast answers",
    "classroom": "core distances paper fast answers formats fitting pictures",
    "compat": "core distances paper fast answers formats fitting pictures classroom",
}
INNER = [folder for folder in MAY_IMPORT if folder != "compat"]


def modules(folder):
    return sorted((PACKAGE / folder).rglob("*.py"))


def entered(function, *arguments):
    """The functions of the package that a call runs, as in `fast.solving.solve_large`."""
    names = set()

    def note(frame, event, value):
        module = frame.f_globals.get("__name__", "")
        if event == "call" and module.startswith("quartet_nb."):
            names.add(f"{module.removeprefix('quartet_nb.')}.{frame.f_code.co_name}")

    sys.setprofile(note)
    try:
        function(*arguments)
    finally:
        sys.setprofile(None)
    return names


def folders_of(names):
    return {name.split(".")[0] for name in names}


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
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(MAY_IMPORT)
    for path in notebooks():
        place = re.sub(r"\d\d_", "", path.relative_to(ROOT / "nbs").with_suffix("").as_posix())
        if found := re.search(r'"#\| default_exp ([\w.]+)', path.read_text("utf-8")):
            assert found[1] == place.replace("/", ".").replace("interface", "__init__")


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_one_way(folder):
    allowed = {folder, *MAY_IMPORT[folder].split()}
    upwards = {
        (path.stem, name)
        for path in modules(folder)
        for name in imports(path)
        if name.split(".")[0] not in allowed
    }
    assert upwards == ({("display", "pictures.drawing")} if folder == "core" else set())


@pytest.mark.parametrize("folder", INNER)
def test_no_inner_folder_knows_the_objects_of_strict_false(folder):
    for path in modules(folder):
        assert not re.search(r"(?i)defect|Untiled|as_released", path.read_text("utf-8")), path


@pytest.mark.parametrize("folder", ["formats", "distances", "answers", "fitting"])
def test_strict_is_a_parameter_only_at_the_edge(folder):
    for path in modules(folder):
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        assert "strict" not in {node.arg for node in nodes if isinstance(node, ast.arg)}, path


@pytest.mark.parametrize("text", [ROUNDED, "ab||cd\nac||bd", "((a,b),c,(d,e));"])
def test_reading_solves_nothing(text):
    names = entered(read_data, io.StringIO(text), Grouping(None), TableOptions())
    assert "formats" in folders_of(names) <= {"core", "distances", "formats"}


@pytest.mark.parametrize("command", ["reconstruct", "fit"])
@pytest.mark.parametrize("text", [ROUNDED, ROUNDED.replace("0.3000,0.1000\n", "0.3000,\n")])
def test_the_command_does_without_compat(command, text, tmp_path):
    (path := tmp_path / "table.csv").write_text(text)
    folders = folders_of(entered(main, [command, str(path)]))
    assert "answers" in folders and "compat" not in folders


def test_the_demo_runs_the_papers_algorithms():
    names = entered(main, ["demo"])
    assert {"paper.multipartite.algorithm_4", "paper.laminarization.laminar_tree"} <= names
    assert "fast" not in folders_of(names)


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


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_hides_little_and_shows_short_cells(path):
    cells = list(code_cells(path))
    assert sum(len(lines) for hidden, lines in cells if hidden) <= 60
    assert all(len(lines) <= 35 for hidden, lines in cells if not hidden)


def test_the_chapters_use_numpy_in_one_cell_at_most():
    using = [
        path.name
        for path in CHAPTERS
        for _, lines in code_cells(path)
        if re.search(r"\bnp\.\w", "\n".join(lines))
    ]
    assert using in ([], ["09_distances.ipynb"])
