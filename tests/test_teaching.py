"""Traces, pictures, problems and the playground."""

from itertools import pairwise

import numpy as np
import oracle
import pytest

import quartet_nb as qn
from quartet_nb.classroom.playground import _Controls
from quartet_nb.classroom.problems import Problem
from quartet_nb.paper.compatibility import solve
from quartet_nb.pictures.frames import rows_of
from quartet_nb.pictures.sketches import sketch
from quartet_nb.pictures.tables import quartet_table

Q = qn.example_2_1()
FULL = qn.from_tree("((a,b),(c,x),(d,(e,y)));", ["abcde", "xy"], full=True)
NUMBERED = qn.from_tree("((1,4),(2,5),(3,6));", {1: [1, 2, 3], 2: [4, 5, 6]})


@pytest.mark.parametrize(
    ("algorithm", "arguments", "last"),
    [
        (qn.algorithm_1, [Q.restrict("abcfg")], "Algorithm 1, Step 4"),
        (qn.algorithm_2, [Q.restrict("abcfg")], "Algorithm 2, Step 4"),
        (qn.algorithm_3, [Q.restrict("abcdefg"), ["ce"]], "Algorithm 3, Step 3"),
        (qn.algorithm_4, [Q], "Algorithm 4, Step 2"),
        (qn.algorithm_5, [FULL], "Algorithm 5, Step 3"),
        (qn.laminarize, [["abdg", "ag", "di", "gh"], Q.groups], "Laminarization, splitting"),
    ],
)
def test_a_trace_ends_with_the_real_answer(algorithm, arguments, last):
    trace = qn.watch(algorithm, *arguments)
    assert trace.result == algorithm(*arguments) == trace.steps[-1].family
    assert trace.steps[-1].name == last
    assert all(quartet in arguments[0] for step in trace.steps for quartet in step.quartets)
    slider, image = trace.slider().children
    first, slider.value = bytes(image.value), slider.max
    assert bytes(image.value) != first


@pytest.mark.parametrize("n", [4, 30])
def test_labels_are_drawn_as_typed(n):
    labels = ["$x_1$", "<b>", r"$\nonsense{$", "_a&b", *map(str, range(n - 4))]
    groups = {"$g_1$": labels[::2], "_h": labels[1::2]}
    result = qn.reconstruct(qn.from_tree(qn.Tree((0, x) for x in labels), groups))
    svg = qn.draw(result).render("svg").decode()
    assert all(
        f">{x}</text>" in svg for x in ["$x_1$", "&lt;b&gt;", r"$\nonsense{$", "$g_1$", "_h"]
    )
    assert qn.draw(result).render("svg").decode() == svg
    assert qn.watch(qn.algorithm_2, result.system).stills([0]).render()
    if n == 4:
        assert "&lt;b&gt;" in _Controls(qn.Playground(result.system)).text.value


def test_uncertain_splits_are_dashed():
    unplaced = qn.from_tree("(((a,c),b,d),e,f);", ["ab", "cd", "ef"])
    assert b"stroke-dasharray" in qn.draw(qn.reconstruct(unplaced)).render("svg")
    assert b"stroke-dasharray" not in qn.draw(qn.reconstruct(Q)).render("svg")


@pytest.mark.parametrize(("sizes", "full"), [((3, 2, 2), False), ((4, 2), True)])
def test_problems_are_what_they_claim(sizes, full):
    world = oracle.world(sizes, full)
    compatible = {frozenset(qn.from_quartets(world.lines(s), world.groups)) for s in world.certain}
    problems = [qn.problem(seed, seed % 2 == 0, sizes, full) for seed in range(12)]
    assert len(set(map(str, problems))) > 9 and str(problems[3]) == str(
        qn.problem(3, False, sizes, full)
    )
    for seed, problem in enumerate(problems):
        assert (frozenset(problem.system) in compatible) == (seed % 2 == 0)
        result = qn.reconstruct(problem.system)
        assert problem.check(result.tree.newick() if result else result.witness.taxa)
        assert not problem.check("abcd") and not problem.check("(a,b")


def test_an_impossible_problem():
    with pytest.raises(qn.InputError, match="too small"):
        qn.problem(0, compatible=False, sizes=(2, 2))


def test_a_move_that_is_not_allowed_changes_nothing():
    game = qn.Playground()
    with pytest.raises(qn.InputError, match="only 'e'"):
        game.move("d", "A1")
    with pytest.raises(qn.InputError, match="not a quartet that this system could have"):
        game.change("ab||de")
    assert game.system == Q


@pytest.mark.parametrize(
    "ask",
    [
        lambda x: qn.Playground(NUMBERED).move(x(3), x(2)).system.groups,
        lambda x: qn.Playground(NUMBERED).options({x(1), x(2), x(4), x(5)}),
        lambda x: qn.Playground(NUMBERED).change(qn.Quartet(*map(x, [1, 5, 2, 4]))).system,
        lambda x: qn.watch(qn.algorithm_2, NUMBERED).named({frozenset([x(1), x(4)]): "X"}).names,
        lambda x: qn.watch(qn.laminarize, [[x(1), x(4)]], NUMBERED.groups).steps[-1].text,
        lambda x: qn.random_groups(["a", x(2), "b", x(1)], 2),
        lambda x: qn.measure(NUMBERED.tree, [[x(1), x(2)], [x(4), x(5)]], inside=True).tolist(),
        lambda x: Problem(NUMBERED).check([x(1), x(2), x(4), x(5)]),
    ],
)
def test_a_whole_number_works_as_its_label(ask):
    assert ask(int) == ask(np.int64) == ask(str)


def test_a_copy_never_overwrites_work(tmp_path):
    (tmp_path / "mine.ipynb").write_text("mine")
    with pytest.raises(qn.InputError, match="not empty"):
        qn.copy_notebooks(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["mine.ipynb"]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", ["Algorithm 3", "Algorithm 4", "Laminarization"])
def test_in_a_trace_a_cut_keeps_its_name_row_and_side(name, seed):
    tree = qn.random_tree(10, seed)
    system = qn.from_tree(tree, qn.random_groups(tree.taxa, 4, seed))
    trace = qn.watch(solve, system).only(name)
    frames = [rows for _, rows in rows_of(trace.steps, trace.groups, {})]
    assert any(row.label for row in frames[-1])
    for before, after in pairwise(frames):
        now = {oracle.cut_class(row.inside, system.groups): (k, row) for k, row in enumerate(after)}
        for k, old in enumerate(before):
            if old.label and old.mark != "dropped":
                place, new = now[oracle.cut_class(old.inside, system.groups)]
                assert (place, new.label) == (k, old.label)
                assert new.inside & old.seen == old.inside & old.seen
        known = {row.label for row in before if row.mark != "dropped"}
        assert all(row.mark == "new" for row in after if row.label not in {"", *known})


def test_a_sketch_and_a_table_keep_labels_as_text():
    tree = qn.as_tree("(('$x_1$','<b>'),c,d);")
    groups = [["$x_1$", "c"], ["<b>", "d"]]
    svg = sketch(tree, groups).edge(["c", "d"], "$e$")._repr_mimebundle_()["image/svg+xml"]
    assert all(f">{x}</text>" in svg for x in ["$x_1$", "&lt;b&gt;", "$e$"])
    assert "<b>" not in quartet_table(qn.from_tree(tree, groups))._repr_html_()
    with pytest.raises(qn.InputError, match="not a side of an edge"):
        sketch(tree).edge(["c", "<b>"])
