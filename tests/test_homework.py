"""Problems need the step that was asked for, and their working is true line by line."""

import re
from itertools import combinations, permutations, product

import oracle
import pytest

import quartet_nb as qn
from quartet_nb.classroom.problems import Problem
from quartet_nb.classroom.working import Run
from quartet_nb.paper.trees import all_trees

CASES = [
    ("step 3-3", None, False),
    ("step 3-3", (3, 3), False),
    ("step 3-3", (2, 3, 4), True),
    ("join", None, False),
    ("join", (2, 2, 4), True),
    ("join", (2, 2, 2, 2, 2), False),
    ("laminarization", None, False),
    ("laminarization", (2, 2, 2, 2), False),
    ("laminarization", (4, 2), True),
]
SET = r"\{[a-z,]+\}"


def taxa(text):
    return frozenset(re.findall("[a-z]", text))


def cuts_of_a_tree(Q):
    """The minimal family, from a tree that displays Q, and by the oracle."""
    tree = qn.reconstruct(Q).tree
    assert tree.displays(Q)
    return oracle.minimal_family(tree.splits, Q.groups)


def has_a_core_that_is_a_cut(Q, A, B):
    """Whether a cut has the A-part of a smaller cut and the B-part of a larger one."""
    F = [X for parts in cuts_of_a_tree(Q.restrict(A | B, full=False)) for X in parts]
    F = [X for X in F if min(A) not in X]
    return any(X < Y < Z and X & A == Y & A and Y & B == Z & B for X, Y, Z in permutations(F, 3))


@pytest.mark.parametrize(("needs", "sizes", "full"), CASES)
def test_a_compatible_problem_needs_its_step(needs, sizes, full):
    for seed in range(4):
        Q = qn.problem(seed, True, sizes, full, needs).system
        if needs == "step 3-3":
            assert any(has_a_core_that_is_a_cut(Q, *pair) for pair in combinations(Q.groups, 2))
        elif needs == "join":
            assert any(sum(bool(A & X) for A in Q.groups) > 2 for X, _ in cuts_of_a_tree(Q))
        else:
            every = frozenset(Q.taxa)
            pairs = combinations(qn.reconstruct(Q).family, 2)
            assert any(X & Y and X - Y and Y - X and every - X - Y for X, Y in pairs)


@pytest.mark.parametrize(("needs", "sizes", "full"), CASES)
def test_an_incompatible_problem_needs_its_step_before_it_fails(needs, sizes, full):
    for seed in range(2):
        task = qn.problem(seed, False, sizes, full, needs)
        Q, (working, failure) = task.system, task.answer.split(" fails: ")
        assert task.check(qn.reconstruct(Q).witness.taxa)
        assert f"Not compatible. {str(qn.reconstruct(Q).witness).splitlines()[0]}" in failure
        if needs == "step 3-3":
            assert "so the core is a cut: add" in working
        elif needs == "join":
            kept = re.findall(SET, re.findall("≺-maximal.*", working)[-1])
            assert any(sum(bool(A & taxa(X)) for A in Q.groups) > 2 for X in kept)
        else:
            F = (qn.algorithm_5 if full else qn.algorithm_4)(Q)
            with pytest.raises(qn.NotLaminarizable):
                qn.laminarize(F, Q.groups)


def test_the_seed_decides_the_verdict_and_repeats_the_problem():
    tasks = [qn.problem(seed, needs="laminarization") for seed in range(8)]
    assert {qn.reconstruct(task.system).compatible for task in tasks} == {True, False}
    assert len(set(map(str, tasks))) > 6
    assert str(tasks[5]) == str(qn.problem(5, needs="laminarization"))


@pytest.mark.parametrize("shape", ["ab cd ef", "abc de fg", "ab cd ef gh"])
def test_these_sizes_have_no_incompatible_problem_with_a_join(shape):
    groups = shape.split()
    sizes = list(map(len, groups))
    with pytest.raises(qn.InputError, match="too small for an incompatible problem"):
        qn.problem(0, False, sizes, needs="join")
    assert all(
        qn.reconstruct(qn.problem(seed, None, sizes, needs="join").system) for seed in (0, 4)
    )
    # Here no pair without a tree can come after a join, so the other systems are all that matter.
    pairs = combinations(groups, 2)
    parts = [{frozenset(qn.from_tree(T, [A, B])) for T in all_trees(A + B)} for A, B in pairs]
    for chosen in product(*parts):
        Q = qn.from_quartets([quartet for part in chosen for quartet in part], groups)
        assert qn.reconstruct(Q) or (sizes != [2, 2, 2] and "join" not in Run(Q).needs())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"needs": "step 3-3", "sizes": (3, 2, 2)}, "two groups of three"),
        ({"needs": "join", "sizes": (8, 8)}, "three groups"),
        ({"needs": "laminarization", "sizes": (5, 5)}, "three groups"),
        ({"needs": "laminarization", "sizes": (3, 3), "full": True}, "four taxa"),
        ({"needs": "laminarization", "sizes": (2, 2, 2), "compatible": False}, "too small"),
        ({"needs": "joins"}, "needs must be one of"),
        ({"needs": ["join"]}, "needs must be one of"),
        ({"seed": -1}, "seed"),
        ({"seed": "7"}, "seed"),
        ({"seed": 1.5, "needs": "join"}, "seed"),
        ({"compatible": "no"}, "compatible must"),
        ({"sizes": 3}, "sizes must"),
        ({"sizes": (3, 1)}, "sizes must"),
        ({"sizes": (9, 8)}, "at most 16"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(qn.InputError, match=message):
        qn.problem(**{"seed": 0} | options)


@pytest.fixture(scope="module")
def worked():
    shapes = [((3, 2, 2), False), ((4, 4), False), ((3, 3, 2, 2), False), ((5, 3), True)]
    tasks = [qn.problem(seed, None, *shape) for shape in shapes for seed in range(10)]
    tasks += [qn.problem(seed, None, (6,), True) for seed in range(4)]
    tasks += [qn.problem(seed, False, needs="laminarization") for seed in range(4)]
    return [(task.system, task.answer) for task in tasks]


def test_a_cut_keeps_one_name_and_a_name_one_cut(worked):
    for Q, answer in worked:
        named = re.findall(rf"\b([XY]\d+) [=~] ({SET})", answer.split("No tree displays")[0])
        pairs = {(name, oracle.cut_class(taxa(X), Q.groups)) for name, X in named}
        assert len(pairs) == len(dict(pairs)) == len({cut for _, cut in pairs}), answer
        spelled = set(re.findall(rf"\b([XYZ]\d+) = ({SET})", answer))
        assert len(spelled) == len(dict(spelled)), answer


def test_the_solution_solves_the_equations_and_the_edges_make_the_tree(worked):
    solved = 0
    for Q, answer in worked:
        if not (result := qn.reconstruct(Q)):
            assert answer.startswith("Not compatible.") and " fails: " in answer
            continue
        assert answer.startswith("Compatible.")
        assert answer.endswith(f"Compatible. Minimal family {result.family}, tree {result.tree}")
        values = " ".join(re.findall("(?:Forced|Chosen): .*", answer))
        s = {u: int(value) for u, value in re.findall(r"(s\(.*?\)) = (\d)", values)}
        for equation in "; ".join(re.findall(r"Rule \d: (.*)", answer)).split("; "):
            if equation:
                solved += 1
                assert sum(s[u] for u in re.findall(r"s\(.*?\)", equation)) % 2 == int(equation[-1])
        edges = re.findall(rf"(X\d+) becomes the edge ({SET}) \| ({SET})", answer)
        tree = qn.as_tree(re.findall("which gives (.*)", answer)[-1])
        assert tree.displays(Q) and len(edges) == len(tree.splits)
        assert ("from other choices" in answer) == (tree.splits != result.tree.splits)
        for name, inside, outside in edges:
            assert {taxa(inside), taxa(outside)} & tree.splits
            assert taxa(re.search(rf"{name} = ({SET})", answer)[1]) <= taxa(inside)
    assert solved > 100


def test_the_working_of_step_3_3_is_what_one_finds_by_hand():
    Q = qn.from_tree("((a,w),(x,(b,(y,(c,z)))));", ["abc", "wxyz"])
    lines = [re.sub(r"X\d+ [=~] ", "", line.strip()) for line in Problem(Q).answer.splitlines()]
    start = lines.index("Step 1. The chain of b: {b,y,z} ⊂ {b,x,y,z}.")
    assert lines[start + 1 : start + 7] == [
        "Step 1. The chain of c: {c,z} ⊂ {c,y,z} ⊂ {c,x,y,z}.",
        "Step 2. The B-part {z} is in the chain of c: G gets {c,z}.",
        "Step 2. The B-part {y,z} is in the chains of b, c: G gets {b,c,y,z}.",
        "Step 2. The B-part {x,y,z} is in the chains of b, c: G gets {b,c,x,y,z}.",
        "Step 3-1. {b,c,y,z} has the core {c,y,z} and the rest {b}.",
        "Step 3-3. No weak quartet among bw||cy, so the core is a cut: add {c,y,z}.",
    ]


def test_the_working_of_example_2_1_joins_three_fragments():
    answer = Problem(qn.example_2_1()).answer
    joined = re.search(r"(X\d) [=~] \{c,e,f\}", answer)[1]
    assert f"has the join {joined} " in answer and answer.count(f"≺ {joined}") == 3
