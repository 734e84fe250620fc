"""What the site's Python runs, here without a browser: typed answers, the workbench, the SVG."""

import ast
import gzip
import re
import shlex
import subprocess
import sys
from xml.etree import ElementTree

import nbformat
import pytest
from conftest import ROOT, run

import quartet_nb as qn
from quartet_nb.classroom.attempts import attempt
from quartet_nb.classroom.examples import animals
from quartet_nb.pictures.svg import tree_svg
from quartet_nb.workbench import Case, file_text, homework, solve, trace
from tools.examples import examples

EXAMPLES = {example["title"]: example["case"] for example in examples()}
EXAMPLE = EXAMPLES["Example 2.1"]
SVG = "{http://www.w3.org/2000/svg}"


@pytest.mark.parametrize(
    "text", ["{a,b,c,d}, {c,d,e,f}", ' "abcd cdef" ', "“abcd cdef”", '["abcd", "cdef"]']
)
def test_a_field_needs_no_quotes_and_may_have_them(text):
    assert attempt("paper/01_trees.ipynb", "1.3", text)["right"]


@pytest.mark.parametrize(
    ("code", "reply"),
    [
        ("def fit_together(X, Y, taxa)\n    pass", "line 1 is not Python"),
        ("x = 1\ny = x / 0", "line 2 raised ZeroDivisionError"),
        ("def other(): pass", "should define fit_together"),
        ("def fit_together(X, Y, taxa):\n    return nothing", "'nothing' is not defined"),
        ("raise SystemExit", "line 1 raised SystemExit"),
    ],
)
def test_code_that_fails_is_told_where(code, reply):
    assert reply in attempt("paper/01_trees.ipynb", "1.2", code)["reply"]


def test_code_sees_the_chapters_names_and_its_printing_is_cut_short():
    code = "print(groups)\nprint('x' * 9999)\nsmallest_cut = None"
    printed = attempt("paper/04_bipartite.ipynb", "4.2", code)["printed"]
    assert "{p,q,r,s,t}" in printed and len(printed) == 2000


def test_each_chapter_has_one_example_and_it_is_the_chapters_own():
    chapters = sorted((ROOT / "nbs" / "paper").glob("*.ipynb"))
    assert sorted(k for x in examples() for k in x["chapters"]) == list(range(len(chapters)))
    marks = {
        "Example 2.1": "((a,g),b,d,(c,(e,h),(f,i)));|example_2_1()",
        "Seven animals, three scales": "animals()",
        "Distances of primates": "primates_7()",
        "Three real genes": 'tol="6%"',
    }
    for example in examples():
        wanted = marks.get(example["title"], example["case"]["texts"][0]).split("|")
        for k in example["chapters"]:
            code = "".join(cell.source for cell in nbformat.read(chapters[k], 4).cells)
            assert any(mark in code for mark in wanted), chapters[k].name
    assert qn.as_tree(solve(**EXAMPLES["Seven animals, three scales"])["newick"]) == animals()[0]


@pytest.mark.parametrize("title", EXAMPLES)
def test_every_run_of_an_example_has_its_frames(title):
    shown = solve(**EXAMPLES[title])
    assert shown["compatible"] == ("spoilt" not in title)
    for number, name in enumerate(shown["runs"]):
        answer = trace(number, **EXAMPLES[title])
        if name == "Laminarization" and not shown["compatible"]:
            assert "no family to laminarize" in answer["error"]
        else:
            assert name.partition(" on ")[0] in answer["frames"][0]


def test_every_click_on_the_board_is_a_move_of_the_playground():
    for row in solve(**EXAMPLE)["board"]:
        for quartet, _ in row["options"]:
            shown, result = solve(**EXAMPLE, changes=[quartet]), qn.Playground().change(quartet)
            blamed = [x["chosen"] for x in shown["board"] if x["blamed"]]
            if result:
                assert shown["newick"] == result.tree.newick() and not blamed
            else:
                assert sorted(blamed) == sorted(map(str, result.witness.quartets))


@pytest.mark.parametrize("labels", [["sea lion", "a|b", "it's", "x,y"], ["1", "2", "12", "21"]])
def test_the_board_takes_any_label(labels):
    tree = qn.Tree([*((0, x) for x in labels[:2]), (0, 1), *((1, x) for x in labels[2:])])
    case = {"texts": [tree.newick()]}
    [row] = solve(**case)["board"]
    trees = {solve(**case, changes=[quartet])["newick"] for quartet, _ in row["options"]}
    assert len(trees) == 4


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ({"texts": [" "]}, "the input is empty"),
        ({"texts": ["x" * 500_001]}, "the limit is 500,000"),
        ({"texts": [qn.random_tree(101, 1).newick()]}, "101 taxa on the workbench"),
        ({"texts": [qn.random_tree(12, 1).newick()], "changes": ["ab|cd"]}, "the limit is 400"),
        (EXAMPLE | {"changes": ["ab||cz"]}, "'z'"),
        (EXAMPLE | {"changes": ["nonsense"]}, "nonsense"),
        (EXAMPLES["Three real genes"] | {"tol": "much"}, "much"),
        (EXAMPLES["Three real genes"] | {"similarity": "top"}, "'top' is no number"),
        ({"texts": [str(ROOT / "nbs" / "data" / "ab.csv")]}, "holds no quartets"),  # and is no path
    ],
)
def test_bad_input_gets_a_message(case, message):
    assert message in solve(**case)["error"]


def test_the_command_for_fit_runs_on_the_saved_fields(tmp_path):
    case = EXAMPLES["Three real genes"] | {"tol": "", "names": ["-o", "a c.csv"]}
    for file in Case(**case).files():
        (tmp_path / file.name).write_bytes(file.read())
    _, *arguments = shlex.split(solve(**case)["fit"])
    assert len(qn.as_tree(run(*arguments, cwd=tmp_path, check=True).stdout).taxa) == 7


def test_a_file_is_decoded_as_the_command_would():
    for content in "é,b|c,d\r\n".encode("utf-16"), gzip.compress("é,b|c,d\n".encode()):
        assert file_text("x", list(content))["text"].strip() == "é,b|c,d"
    assert "save it as CSV" in file_text("x.xlsx", list(b"PK\x03\x04"))["error"]
    assert "the limit" in file_text("x.gz", list(gzip.compress(b"a\n" * 10**7)))["error"]


def test_a_seed_gives_the_homework():
    assert set(Case(**homework("7", "join")).given()) == set(qn.problem(7, needs="join").system)
    assert "whole number" in homework("-1", "")["error"]


@pytest.mark.parametrize("n", [6, 20, 60])
def test_the_svg_has_every_label_and_edge_and_dashes_the_uncertain(n):
    # Each group is a cherry that no quartet ties down, so only the edge of x and y is seen.
    cherries = [[f"a{k}", f"b{k}"] for k in range(n // 2 - 2)]
    others = ",".join(f"({a},{b})" for a, b in cherries)
    tree = qn.as_tree(f"((x,y),X,Y,{others});")
    result = qn.reconstruct(Q := qn.from_tree(tree, ["xX", "yY", *cherries]))
    svg = ElementTree.fromstring(tree_svg(result.tree, Q.groups))
    lines = svg.findall(f"{SVG}polyline")
    assert {text.text for text in svg.iter(f"{SVG}text")} >= set(tree.taxa)
    assert len(lines) == n + 2  # one is the legend's
    assert sum("stroke-dasharray" in line.attrib for line in lines) == 2


def test_without_matplotlib_a_notebook_still_gets_pictures():
    program = """
import sys
sys.modules["matplotlib"] = None
import quartet_nb as qn
from quartet_nb.pictures.sketches import sketch
result = qn.reconstruct(Q := qn.example_2_1())
things = [result, qn.Playground().change("af||cg"), qn.draw(result.family, Q.groups)]
things += [qn.watch(qn.algorithm_4, Q), sketch(result.tree)]
print([thing._repr_mimebundle_() for thing in things])"""
    output = subprocess.check_output([sys.executable, "-X", "utf8", "-c", program], cwd=ROOT)
    tree, *others = ast.literal_eval(output.decode())
    assert tree["image/svg+xml"] == tree_svg(qn.reconstruct(Q := qn.example_2_1()).tree, Q.groups)
    for bundle, part in zip(others, ["af||cg", "{a,g}", "Algorithm 4", "<svg"], strict=True):
        assert part in bundle["text/html"]


def test_a_family_is_drawn_with_its_groups_and_a_pdf_embeds_truetype():
    result = qn.reconstruct(Q := qn.example_2_1())
    picture = qn.draw(result.laminar, Q.groups)
    assert all(str(X) in picture.render("svg").decode() for X in result.laminar)
    assert set(re.findall(rb"/Subtype /(Type3|CIDFontType2)", picture.render("pdf"))) == {
        b"CIDFontType2"
    }
    for groups, message in (None, "give its groups"), (["ab", "de"], "is not in any group"):
        with pytest.raises(qn.InputError, match=message):
            qn.draw(result.family, groups)
