"""Each check refuses a plausible wrong answer with its reason, and reads answers as typed."""

import re

import nbformat
import networkx as nx
import pytest

import quartet_nb as qn
from quartet_nb.classroom.checks import check, given
from quartet_nb.paper.cuts import sides
from quartet_nb.paper.trees import cross
from tools.notebooks import notebooks, with_solutions_as_code

WRONG = {
    "1.1": ("(((a,b),g),(d,e,f),c,h);", "{d,e} is missing"),
    "1.2": (lambda X, Y, taxa: not cross(X, Y), "{a,b,c,d,e}) gave False, but it should give True"),
    "1.3": ("{a,b,c}, {c,d}", "no tree has internal edges"),
    "2.1": ("ac||xy ax||by ax||dy cx||by cx||dy bx||dy", "ac||xy is spare"),
    "2.2": (lambda sides, a, b, c, d: b if {a, b} in set(sides) else None, "should give '"),
    "2.3": ("ab|de bc|de ac|de", "exactly two"),
    "3.1": ("ae||bd ae||cd ah||bi ah||ci", "di||eh is missing"),
    "3.2": (lambda X, groups: sides(X, groups), "({a,b}, {c,d}, {e,f})) gave"),
    "3.3": ("((a,d),(b,f),c,e,g);", "no edge of your tree is equivalent to {a,b,f}"),
    "4.1a": ("{q,w}, {r,y}, {q,s,w,x}, {q,r,s,w,x,y}, {q,w,x}", "{q,w,x} is spare"),
    "4.1b": ("{q,w}, {r,y}, {q,s,w,x}, {q,r,s,w,x,y}", "{q,w,x} is missing"),
    "4.2": (lambda Q, a0, a, b: {a, b}, "pq|xy>, 'p', 'q', 'x') gave"),
    "4.3": ("(a,z,(c,y,(b,x)));", "Step 3-3 adds nothing"),
    "5.1": ("{a,d,f,h}, {c,e,i}, {e,g}", "{e,g} is spare"),
    "5.2": (lambda W, Q: W in qn.algorithm_4(Q), "gave False, but it should give True"),
    "5.3": ("(((a,d),f),b,(c,e,g));", "there should be four"),
    "6.1a": ("s(X,Y) = s(X,A3); s(Y,X) = s(Y,A2); s(X,Y) = 1", "s(X, Y) = 1 does not follow"),
    "6.1b": ("((b,e),(c,f),a,d,g,h,i);", "no edge of your tree is equivalent to {e,h}"),
    "6.2": (lambda X, groups, s: X, "but it should give {"),
    "6.3": ("{a,c}, {c,e}, {e,g}, {a,g}", "the four cuts are laminarizable"),
    "7.1": ("{d,y}, {c,d,y}, {b,f,x}, {a,e}, {c,d}", "{c,d} is spare"),
    "7.2": (lambda X, Q: X in Q.tree.splits, "gave False, but it should give True"),
    "7.3": ("((a,b,x),c,d,y);", "the complete system has the cuts"),
    "8.1": ("((b,e,g),c,d,a,f);", "your tree does not display ae||cd"),
    "8.2": (lambda Q: Q.taxa, "there is no tree without"),
    "8.3": ("ad||be bd||ce cd||ae af||bg af||cg bf||cg df||eg", "have no tree already"),
    "9.1": ("ay||bx ac|xy cx||by", "ay||bx is spare"),
    "9.2": (lambda delta, a0, a, B: [{b} for b in B], "but it should give [{x,y}]"),
    "9.3": ("(((a,e),b),(c,g),((d,h),f));", "and 5 should"),
    "10.1": ("ax||by ax||cy bx||cy", "ax||by is spare"),
    "10.2": (lambda rows: [[x - row[0] for x in row] for row in rows], "should give [[0, 0]"),
    "10.3": ([[5, 5], [5, 7], [5, 9]], "displays its quartets"),
    "U.1": ("{a,b}, {d,e}, {f,g}", "{c,d,e} is missing"),
    "U.2": ("{a,d,f}, {b,c,e,g}", "and 2 should"),
    "U.3": ("((a,d,f),(c,e,g),b);", "cuts all three groups"),
    "P.1": ("{2>1, 3>1, 3>4}", "3>1 is spare"),
    "P.2": ([*nx.wheel_graph(5).edges, (0, 5), (0, 6)], "the graph is planar"),
}


@pytest.mark.parametrize("number", WRONG)
def test_a_plausible_wrong_answer_gets_its_reason(number):
    answer, reason = WRONG[number]
    verdict = check(number, answer)
    assert not verdict and reason in str(verdict)


def test_every_exercise_has_a_wrong_answer_here_and_a_right_one_in_the_book():
    cells = [cell for path in notebooks() for cell in nbformat.read(path, 4).cells]
    text = "\n".join(
        cell.source for cell in with_solutions_as_code(cells) if cell.cell_type == "code"
    )
    asked, solved = (set(re.findall(rf'(?m)^{x}check\("(\S+)"', text)) for x in ("", "assert "))
    assert asked == solved == set(WRONG)


@pytest.mark.parametrize(
    "typed",
    ["{a,b,c,d}, {c,d,e,f}", "{{a, b, c, d},{c d e f}}", "abcd cdef", ["a,b,c,d", set("cdef")]],
)
def test_a_family_may_be_typed_in_any_usual_way(typed):
    assert check("1.3", typed)


@pytest.mark.parametrize("form", ["{{{}}}", "{}"])
@pytest.mark.parametrize("comma", [",", ", ", " ", ""])
def test_a_witness_may_be_typed_as_the_book_prints_it(form, comma):
    task = qn.problem(7, compatible=False)
    assert task.check(form.format(comma.join(qn.reconstruct(task.system).witness.taxa)))


def test_equivalent_equations_are_right_and_too_few_are_not():
    assert check("6.1a", "s(X, A₃) = 0, s(X, Y) ⊕ s(Y, X) = 0, s(Y,X) = 0, s(Y,A2) = 0")
    assert "is missing" in str(check("6.1a", "s(X,Y) = 0; s(Y,X) = 0"))


@pytest.mark.parametrize(
    ("number", "answer", "reply"),
    [
        ("1.3", 7, "expected sets"),
        ("1.3", "{a,b}, {b,z}", "'z' is not among the taxa"),
        ("2.1", "ac|xy ax-by", "'ax-by' is not a quartet"),
        ("1.1", "abg", "give a tree in Newick"),
        ("1.2", lambda X, Y, taxa: 1 / 0, "raised ZeroDivisionError"),
        ("1.2", lambda X, Y, taxa: ..., "in place of the dots"),
        ("6.1a", "s(X,Y) is 0", "is not an equation"),
    ],
)
def test_an_answer_that_cannot_be_read_is_told_so(number, answer, reply):
    assert reply in str(check(number, answer))


def test_an_unknown_exercise():
    for call in lambda: check("1.9", "ab"), lambda: given("1.1"):
        with pytest.raises(qn.InputError, match="exercise"):
            call()
