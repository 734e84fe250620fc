"""The notebooks run, the generated files are fresh, and the book has what it promises."""

import importlib
import re
import shutil
from urllib.parse import unquote

import nbformat
import pytest
from bs4 import BeautifulSoup
from conftest import ROOT
from nbconvert import HTMLExporter
from shells import run_in_shell

import quartet_nb as qn
from tools.notebooks import execute, export, notebooks, with_solutions_as_code

NBS = ROOT / "nbs"
NAMES = [path.relative_to(NBS).as_posix() for path in notebooks()]


def cells(name):
    return nbformat.read(NBS / name, 4).cells


def printed(cells):
    """What each cell shows. Pictures and decimals may differ from machine to machine."""

    def shown(output):
        data = output.get("data", {})
        if "image/png" in data:
            return "a picture"
        text = output.get("text") or data.get("text/markdown") or data["text/plain"]
        return re.sub(r"\d*\.\d+", "0.0", text)

    return [sorted(map(shown, cell.get("outputs", []))) for cell in cells]


@pytest.fixture(scope="session")
def students_copy(tmp_path_factory):
    """A copy in which each solution's code was pasted into a cell."""
    copy = qn.copy_notebooks(tmp_path_factory.mktemp("student") / "notebooks")
    for path in notebooks(copy):
        if "<summary>Solution" in path.read_text("utf-8"):
            notebook = nbformat.read(path, 4)
            notebook.cells = with_solutions_as_code(notebook.cells)
            nbformat.write(notebook, path)
    return copy


@pytest.mark.parametrize("name", NAMES)
def test_runs_afresh_and_prints_what_is_saved(name, students_copy):
    if name.startswith("paper/"):  # the chapters get a real kernel, as a reader's would
        fresh = execute(students_copy / name).cells
    else:
        [fresh] = run_in_shell(students_copy / name)
    assert printed(fresh) == printed(with_solutions_as_code(cells(name))), "./dev refresh"


def test_the_library_is_what_the_notebooks_export(tmp_path):
    for folder in "nbs", "quartet_nb":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    export(tmp_path)
    fresh, committed = (
        {
            path.relative_to(top): path.read_text("utf-8")
            for path in (top / "quartet_nb").rglob("*.py")
        }
        for top in (tmp_path, ROOT)
    )
    assert len(fresh) > 50 and fresh == committed, "./dev export"


def test_the_readme_has_the_words_of_the_index_notebook():
    """Its very bytes need Quarto, and are checked with the site."""

    def words(text):
        return re.findall(
            r"\w+", re.sub(r"<!--.*?-->|</?div.*?>|</?fig.*?>|nbs/|``` ?\w*", "", text)
        )

    text = (ROOT / "README.md").read_text("utf-8")
    title, *rest = cells("index.ipynb")
    parts = [title.source.splitlines()[0]]
    for cell in rest:
        parts += [cell.source, *(output.text for output in cell.get("outputs", []))]
    assert words(text) == words("\n".join(parts)), "./dev nbdev readme"
    links = re.findall(r"\]\((?!https:)([^)#]+)", text)
    assert len(links) > 5 and all((ROOT / link).exists() for link in links)


def markdown_of(name):
    """The text cells of a notebook and the Markdown that it prints, without blocks of code."""
    outputs = [x.get("data", {}) for cell in cells(name) for x in cell.get("outputs", [])]
    texts = [cell.source for cell in cells(name) if cell.cell_type == "markdown"]
    text = "\n".join(texts + [shown.get("text/markdown", "") for shown in outputs])
    return re.sub(r"(?ms)^```.*?^```", "", text)


def test_each_link_to_a_section_names_it_as_jupyterlab_does():
    texts = {NBS / name: markdown_of(name) for name in NAMES}
    headings = {
        path: {x.replace("`", "").replace(" ", "-") for x in re.findall(r"(?m)^#+ (.*)", text)}
        for path, text in texts.items()
    }
    links = [
        (path, (path.parent / target).resolve() if target else path, unquote(fragment))
        for path, text in texts.items()
        for target, fragment in re.findall(r"\]\(((?:[^):#]+\.ipynb)?)#([^)]+)\)", text)
    ]
    assert len(links) > 200
    assert not [(path.name, x) for path, target, x in links if x not in headings[target]]


def test_nbconvert_folds_every_solution():
    html = HTMLExporter().from_filename(NBS / "paper" / "03_cuts.ipynb")[0]
    page = BeautifulSoup(html, "html.parser").body
    solutions = [x for x in page.select("details:not([open])") if x.summary.text == "Solution"]
    assert sum("check(" in solution.extract().text for solution in solutions) == 3
    assert "assert check(" not in page.text


@pytest.mark.parametrize("name", [name for name in NAMES if re.match("paper/(?!00)", name)])
def test_each_chapter_has_four_kinds_of_exercise_with_solutions(name):
    chapter = cells(name)
    [start] = (k for k, cell in enumerate(chapter) if "## Exercises" in cell.source)
    exercises = [
        (found[1], cell.source)
        for cell in chapter[start:]
        if (found := re.search(r"\*\*\d\. (\w+)\.\*\*", cell.source))
    ]
    assert [kind for kind, _ in exercises] == ["Trace", "Implement", "Construct", "Prove"]
    assert "<summary>Hint</summary>" in exercises[-1][1]
    *checked, proof = (
        x.source for x in chapter[start:] if "solution" in x.metadata.get("tags", [])
    )
    assert len(checked) == 3 and all("assert check(" in source for source in checked)
    assert "<summary>Solution</summary>" in proof


def test_each_result_has_a_folded_proof():
    stated = []
    for name in (name for name in NAMES if name.startswith("paper/")):
        text = "\n".join(cell.source for cell in cells(name))
        unproved = []
        for result, _ in re.findall(
            r"(?m)^#### ((?:Lemma|Proposition|Theorem|Corollary) \d[.\d]*\w)|(<summary>Proof)", text
        ):
            assert not result or len(unproved) < 2, unproved  # two may share a proof
            unproved = [*unproved, result] if result else []
            stated.append(result)
        assert not unproved
    numbers = {"1.1", *(f"2.{k}" for k in range(2, 12)), *(f"3.{k}" for k in range(1, 5))}
    assert numbers <= {result.split()[1] for result in stated if result}


def test_the_index_of_the_paper_is_complete_and_true():
    index = "\n".join(cell.source for cell in cells("guides/paper_index.ipynb"))
    chapters = [name for name in NAMES if name.startswith("paper/")]
    book = "\n".join(cell.source for name in chapters for cell in cells(name))
    numbers = ["1.1", *(f"2.{k}" for k in range(1, 12)), *(f"3.{k}" for k in range(1, 5))]
    for number in numbers:
        statement = re.search(rf"\| \[(\w+ {re.escape(number)})\]", index)[1]
        assert f"#### {statement}\n" in book
    names = re.findall(r"default_exp (\S+)", book)
    modules = [importlib.import_module(f"quartet_nb.{name}") for name in names]
    exported = {name for module in modules for name in module.__all__}
    assert set(re.findall(r"[|,] `(\w+)`", index)) <= exported
