"""What the releases 9a119eb, 3f59e57 and a6ecdaf offered keeps working.

A folder of `released/` holds what that commit itself gave: its names with their parameters and
members, the fields of its objects, its flags and problems, the quartet files that it wrote with its
answers to them, and its chapters and classroom pages without their outputs. A later folder leaves
out what an earlier one has. These files are never regenerated.
"""

import contextlib
import importlib
import inspect
import io
import json
import subprocess
import sys
import zipfile
from functools import reduce
from itertools import chain

import numpy as np
import pytest
from conftest import ROOT
from shells import run_in_shell

import quartet_nb as qn
from quartet_nb.cli import main, parser
from quartet_nb.formats.distance_tables import read_table
from quartet_nb.formats.matrices import labelled_matrix
from quartet_nb.formats.text import opened

RELEASED = ROOT / "tests" / "released"
PAGES = sorted(
    {
        (archive.parent.name, name)
        for archive in RELEASED.glob("*/*.zip")
        for name in zipfile.Path(archive).root.namelist()
        if name.endswith(".ipynb")
    }
)
PARSER = parser()


def recorded(name):
    """The entries of this name in all releases."""
    paths = sorted(RELEASED.glob(f"*/{name}.json"))
    assert paths
    return [entry for path in paths for entry in json.loads(path.read_text("utf-8")).items()]


def test_every_name_imports_from_its_old_path_and_takes_its_old_arguments():
    for path, parameters in recorded("names"):
        module, name = path.split(":")
        module = importlib.import_module(module)
        thing = reduce(getattr, name.split("."), module)
        assert name.split(".")[0] in module.__all__, path
        if parameters is not None:
            now = list(inspect.signature(thing).parameters.values())
            kept, added = now[: len(parameters)], now[len(parameters) :]
            assert [[p.name, p.kind.name, p.default is not p.empty] for p in kept] == parameters
            assert all(p.default is not p.empty for p in added), path


def test_each_object_keeps_its_fields():
    for expression, fields in recorded("fields"):
        made = eval(expression)
        assert [name for name in fields if not hasattr(made, name)] == [], expression


def test_an_old_path_can_be_the_first_import():
    program = "from quartet_nb.toolkit.cli import *; raise SystemExit(main(['demo']))"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, encoding="utf-8")
    assert done.stdout == "(a,g,(b,d,(c,(e,h),(f,i))));\n"


@pytest.mark.parametrize("release, name", PAGES)
def test_a_students_old_copy_runs(release, name, tmp_path):
    versions = []  # with the solutions, and without them
    for archive in sorted((RELEASED / release).glob("*.zip")):
        with zipfile.ZipFile(archive) as copy:
            if name in copy.namelist():
                copy.extractall(tmp_path / archive.stem)
                versions.append(tmp_path / archive.stem / name)
    for cell in chain(*run_in_shell(*versions)):
        outputs = cell.get("outputs", [])
        assert all(output.get("output_type") != "error" for output in outputs)
        if "fig-alt" in cell.source:
            assert any("image/png" in output.get("data", {}) for output in outputs)


def parsed(command, flag):
    """What the command makes of a flag, with a value if it takes one."""
    needed = {"check": ["tree", "input"], "demo": [], "notebooks": [], "worksheet": ["-o", "x"]}
    for value in [], ["7"], ["mean"], ["wqfm"], ["join"], ["a4"], ["pairs"]:
        with contextlib.suppress(SystemExit):
            return vars(PARSER.parse_args([command, *needed.get(command, ["x"]), flag, *value]))
    return None


def test_each_flag_and_each_abbreviation_keeps_its_meaning():
    for command, flags in recorded("flags"):
        for flag in set(flags) - {"-h", "--help"}:
            meaning = parsed(command, flag)
            assert meaning is not None, (command, flag)
            for short in (flag[:length] for length in range(3, len(flag))):
                if sum(other.startswith(short) for other in flags) == 1:
                    assert parsed(command, short) == meaning, (command, short)


def test_each_seed_gives_its_old_problem():
    for arguments, text in recorded("problems"):
        assert str(qn.problem(*json.loads(arguments))).startswith(text + "\n"), arguments


@pytest.mark.parametrize("case", [case for _, case in recorded("quartet_files")])
def test_old_quartet_files_give_their_old_results(case, tmp_path, capsys):
    (path := tmp_path / "system.txt").write_text(case["text"], "utf-8")
    assert main(["reconstruct", str(path), "--json"]) == case["status"]
    answer, old = json.loads(capsys.readouterr().out), case["json"]
    if old["witness"]:  # the sentence that explains a witness may be reworded
        old["witness"]["reason"] = answer["witness"]["reason"]
    assert {key: answer[key] for key in old} == old
    qn.write(qn.read(path), path)
    assert path.read_text("utf-8") == case["text"]


def test_a_matrix_unpacks_into_its_five_fields():
    labels, _, decimals, groups, notices = labelled_matrix("ab", "xy", np.eye(2) + 1)
    assert (labels, decimals, groups, notices) == ([*"xyab"], 0, [[*"ab"], [*"xy"]], ())


def test_a_matrix_has_three_more_fields_outside_its_tuple():
    matrix = labelled_matrix("ba", "ab", np.eye(2))
    assert (matrix.labels, matrix.rows, matrix.similar) == (["a", "b"], ["b", "a"], False)
    changed = matrix._replace(doubt="why")._replace(decimals=2)
    assert (changed.rows, changed.doubt, changed.decimals, matrix.doubt) == ([*"ba"], "why", 2, "")
    with opened(io.StringIO("query,ref,ANI\na,b,99\na,c,98\nb,c,97")) as source:
        assert read_table(source).similar
