"""The copy without solutions, and worksheets with their keys."""

import json
import os
import re
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import nbformat
import pytest
from conftest import ROOT, run
from matplotlib.backends.backend_agg import FigureCanvasAgg

import quartet_nb as qn
from quartet_nb.classroom import copies, worksheets
from quartet_nb.classroom.worksheets import problem_pages
from quartet_nb.cli import main
from tools.notebooks import clean, notebooks

NBS = ROOT / "nbs"


def book(folder):
    return {p.relative_to(folder): nbformat.read(p, 4).cells for p in notebooks(folder)}


def is_solution(cell):
    return "solution" in cell.metadata.get("tags", [])


def texts(cell):
    """The source of a cell and its outputs, without pictures."""
    yield cell.source
    for output in cell.get("outputs", []):
        yield output.get("text", "")
        yield from (x for kind, x in output.get("data", {}).items() if kind.startswith("text/"))


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class") / "copy"
    assert main(["notebooks", str(folder), "--no-solutions"]) == 0
    return folder


def test_no_solution_survives_in_the_copy(copy):
    whole, left = book(NBS), book(copy)
    assert [path.name for path in whole if path not in left] == ["14_checks.ipynb"]
    for path, cells in left.items():
        nbformat.validate(nbformat.read(copy / path, 4))
        assert [c.id for c in cells] == [c.id for c in whole[path] if not is_solution(c)]
    everything = "\n".join(x for cells in left.values() for cell in cells for x in texts(cell))
    solutions = [cell for cells in whole.values() for cell in cells if is_solution(cell)]
    assert len(solutions) >= 27
    for cell in solutions:
        assert re.sub(r"(?m)^#\|.*\n", "", cell.source) not in everything
        for answer in re.findall(r"(?m)^assert .*check\(.*\)$", cell.source):
            assert answer not in everything
    assert not re.search("code-summary: Solution|<summary>Solution", everything)


def test_no_saved_output_in_the_copy_answers_a_homework_problem(copy):
    def answering(folder):
        cells = [cell for cells in book(folder).values() for cell in cells]
        verdict = re.compile("Here is the working|Compatible. Minimal family")
        return [cell for cell in cells if any(map(verdict.search, list(texts(cell))[1:]))]

    assert answering(NBS) and not answering(copy)


def test_no_link_leads_to_a_page_that_was_left_out(copy):
    def linked(folder):
        return {
            os.path.normpath(path.parent / link)
            for path, cells in book(folder).items()
            for cell in cells
            for text in list(texts(cell))[cell.cell_type == "code" :]
            for link in re.findall(r"\]\(([^()\s#]+\.ipynb)", text)
        }

    gone = set(map(str, book(NBS).keys() - book(copy).keys()))
    assert gone & linked(NBS) and not gone & linked(copy)


def test_a_solution_in_words_goes_too_and_a_link_in_an_output_is_undone(tmp_path, monkeypatch):
    v4, tagged = nbformat.v4, {"metadata": {"tags": ["solution"]}}
    shown = v4.new_output("display_data", {"text/markdown": "See [`check`](14_checks.ipynb#x)."})
    cells = [
        v4.new_markdown_cell("A secret proof.", **tagged),
        v4.new_code_cell("1", outputs=[v4.new_output("stream", text="secret")], **tagged),
        v4.new_code_cell("index()", outputs=[shown]),
    ]
    (source := tmp_path / "nbs" / "classroom").mkdir(parents=True)
    for name in "page", "14_checks":
        nbformat.write(v4.new_notebook(cells=cells), source / f"{name}.ipynb")
    monkeypatch.setattr(copies, "notebooks_folder", lambda: source.parent)
    text = (qn.copy_notebooks(tmp_path / "c", False) / "classroom" / "page.ipynb").read_text()
    assert "secret" not in text and "See `check`." in text


@pytest.mark.parametrize("kind", ["code", "markdown"])
def test_a_solution_without_its_tag_is_refused(kind, tmp_path, monkeypatch, capsys):
    chapter = nbformat.read(NBS / "paper" / "09_distances.ipynb", 4)
    cell = next(c for c in chapter.cells if is_solution(c))
    del cell.metadata["tags"]
    if kind == "code":
        cell.update(nbformat.v4.new_code_cell("#| code-summary: Solution\nsecret()"))
    (source := tmp_path / "nbs").mkdir()
    nbformat.write(chapter, source / "09.ipynb")
    monkeypatch.setattr(copies, "notebooks_folder", lambda: source)
    assert main(["notebooks", str(tmp_path / "new" / "copy"), "--no-solutions"]) == 2
    place = f"cell {chapter.cells.index(cell) + 1} of 09.ipynb is a solution without the tag"
    assert place in capsys.readouterr().err and list(tmp_path.iterdir()) == [source]
    assert main(["notebooks", str(tmp_path / "whole")]) == 0


def test_every_solution_is_folded_so_that_a_lost_tag_is_noticed():
    solutions = [cell for cells in book(NBS).values() for cell in cells if is_solution(cell)]
    assert solutions and all(copies._FOLDED_SOLUTION.search(cell.source) for cell in solutions)


def test_nbdev_clean_changes_nothing(tmp_path):
    shutil.copytree(NBS, tmp_path / "nbs")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    dirty = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1", execution_count=1)])
    nbformat.write(dirty, control := tmp_path / "nbs" / "dirty.ipynb")
    clean(tmp_path)
    assert nbformat.read(control, 4).cells[0].execution_count is None
    names = [path.relative_to(ROOT) for path in notebooks()]
    changed = [x for x in names if (tmp_path / x).read_bytes() != (ROOT / x).read_bytes()]
    assert not changed, "run nbdev-clean"


def test_a_copy_carries_the_data_and_pictures(copy):
    wanted = [path for kind in ("csv", "nwk", "png", "json") for path in NBS.rglob(f"*.{kind}")]
    assert wanted and all(
        (copy / path.relative_to(NBS)).read_bytes() == path.read_bytes() for path in wanted
    )


def test_an_empty_folder_is_filled_without_touching_its_parent(tmp_path, monkeypatch):
    (folder := tmp_path / "mine").mkdir()
    monkeypatch.chdir(folder)
    tmp_path.chmod(0o555)
    os.utime(tmp_path, (0, 0))  # root may write all the same, but would leave a newer time
    try:
        assert main(["notebooks", "."]) == 0 and tmp_path.stat().st_mtime == 0
    finally:
        tmp_path.chmod(0o755)
    assert (folder / "index.ipynb").exists() and not list(folder.glob(".*"))


@pytest.mark.parametrize("folder", [".", "new"])
def test_a_copy_that_fails_leaves_nothing(folder, tmp_path, monkeypatch):
    clash = {Path("a"): b"", Path("a", "b"): b""}
    monkeypatch.setattr(copies, "_contents", lambda source: clash)
    with pytest.raises(qn.InputError, match="cannot write"):
        qn.copy_notebooks(tmp_path / folder)
    assert not list(tmp_path.iterdir())


RUNNER = """
import json, os, sys, types
for path, sources in json.load(sys.stdin).items():
    os.chdir(os.path.dirname(path))
    page = sys.modules["page"] = types.ModuleType("page")
    page.display = lambda *shown: None
    for k, source in enumerate(sources):
        exec(compile(source, f"{path}, code cell {k}", "exec"), vars(page))
"""


def test_the_pages_that_lost_cells_run_from_top_to_bottom(copy):
    whole = book(NBS)
    pages = {
        str(copy / path): [cell.source for cell in cells if cell.cell_type == "code"]
        for path, cells in book(copy).items()
        if any(is_solution(cell) and "```python" in cell.source for cell in whole[path])
    }
    assert len(pages) >= 9
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", RUNNER],
        input=json.dumps(pages),
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr


def words(pages):
    return [text.get_text() for page in pages for ax in page.figure.axes for text in ax.texts]


def marks(page, fill):
    """The places of a page's large marks, row by row."""
    dots = [line for line in page.figure.axes[0].lines if line.get_markersize() > 5]
    return sorted(tuple(dot.get_xydata()[0][::-1]) for dot in dots if dot.get_mfc() == fill)


@pytest.mark.parametrize("seed", [1, 2])
def test_the_sheet_and_its_key_show_the_problem_that_their_foot_names(seed):
    options = {"seed": seed, "sizes": (4, 2, 2), "full": True, "needs": "join"}
    sheet, key = (words(problem_pages(1, options, answers)) for answers in (False, True))
    [call] = {text for text in sheet + key if text.startswith("qn.problem(")}
    task = eval(call)
    quartets = sorted(str(said[0]) for said in task.system.answers() if len(said) == 1)
    for texts in sheet, key:
        assert sorted(x for x in texts if re.fullmatch(r"\w\w\|\|?\w\w", x)) == quartets
    assert "".join(task.answer.split()[-8:]) in "".join("".join(key).split())
    assert not any("ompatible" in text or "X1" in text for text in sheet)


def test_the_key_marks_the_family_and_the_splits():
    options = {"seed": 2, "compatible": True, "needs": "laminarization"}
    result, page = qn.reconstruct(qn.problem(**options).system), problem_pages(1, options, True)[0]
    filled, hollow = marks(page, "black"), marks(page, "white")
    columns = sorted({x for _, x in filled + hollow})
    rows = sorted({y for y, _ in filled})
    for grid, wanted in (
        (columns[:7], result.family),
        (columns[7:], qn.laminarize(result.family, result.system.groups)),
    ):
        taxon = dict(zip(grid, "abcdefg", strict=True))
        drawn = [{taxon[x] for y, x in filled if y == row and x in grid} for row in rows]
        assert len(drawn) == len(wanted)
        assert all(X in wanted or set("abcdefg") - X in wanted for X in drawn)


def test_the_blanks_are_the_same_whatever_the_answer():
    def blanks(seed, compatible):
        [page] = problem_pages(1, {"seed": seed, "compatible": compatible})
        [ax] = page.figure.axes
        rules = [segment.tolist() for lines in ax.collections for segment in lines.get_segments()]
        return rules, [text.get_position() for text in ax.texts], len(ax.lines)

    assert all(blanks(seed, seed % 2 == 0) == blanks(0, True) for seed in range(1, 6))


@pytest.mark.parametrize(
    ("options", "paper"),
    [
        ({"seed": 1, "needs": "laminarization"}, "letter"),
        ({"seed": 2, "sizes": (6, 6), "full": True}, "a4"),
        ({"seed": 2, "sizes": (2,) * 8}, "letter"),
    ],
)
def test_no_text_leaves_the_margins_or_meets_another(options, paper):
    for page in problem_pages(1, options, True, paper):
        figure = page.figure
        figure.set_dpi(288)  # on a coarse screen, letters are rounded to whole pixels
        renderer = FigureCanvasAgg(figure).get_renderer()
        figure.draw_without_rendering()
        boxes = [t.get_window_extent(renderer).extents / 4 for a in figure.axes for t in a.texts]
        width, height = figure.get_size_inches() * 72
        assert all(a > 44 and c < width - 44 and b > 30 and d < height - 30 for a, b, c, d in boxes)
        for (a, b, c, d), (e, f, g, h) in combinations([box.tolist() for box in boxes], 2):
            assert c <= e or g <= a or d <= f or h <= b


def test_the_command_writes_the_same_bytes_in_every_process(tmp_path):
    flags = "--seed 3 --count 2 --sizes 4,3 --full --paper letter --answers --needs"
    environment = os.environ | {"PYTHONHASHSEED": "1"}
    done = run("worksheet", *flags.split(), "step 3-3", "-o", tmp_path / "a.pdf", env=environment)
    assert (done.returncode, done.stdout) == (0, "")
    qn.worksheet(tmp_path / "b.pdf", 3, 2, (4, 3), True, "step 3-3", True, "letter")
    data = (tmp_path / "a.pdf").read_bytes()
    assert data == (tmp_path / "b.pdf").read_bytes() and b"/MediaBox [ 0 0 612 792 ]" in data


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--count 0", "from 1 to 50"),
        ("--count 51", "from 1 to 50"),
        ("--seed -1", "seed"),
        ("--sizes 9,8", "at most 16"),
        ("--sizes 3,x", "as in 3,2,2"),
        ("--sizes 2,2,2", "always have a tree"),
        ("--sizes 6", "always have a tree"),
        ("--sizes 3,3 --needs join", "three groups"),
        ("-o sheet.png", "end in .pdf"),
        ("-o -", "end in .pdf"),
        ("-o nowhere/sheet.pdf", "does not exist"),
    ],
)
def test_refusals_write_nothing(flags, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["worksheet", "-o", "sheet.pdf", *flags.split()]) == 2
    assert message in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_an_interrupted_worksheet_leaves_the_old_file(tmp_path, monkeypatch):
    def first_only(number, *others):
        if number > 1:
            raise KeyboardInterrupt
        return problem_pages(number, *others)

    monkeypatch.setattr(worksheets, "problem_pages", first_only)
    (path := tmp_path / "sheet.pdf").write_text("old")
    assert main(["worksheet", "-o", str(path)]) == 130
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"
