"""What someone who imports the package tries first."""

import io
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import quartet_nb as qn
from quartet_nb.core.errors import NoSystem
from quartet_nb.core.trees import Edge
from quartet_nb.formats import reading
from quartet_nb.formats.distances.readings import TableOptions
from quartet_nb.formats.groups.grouping import Grouping

NUMBERED, NUMBERS = qn.as_tree("((1,4),(2,5),(3,6));"), [[1, 2, 3], [4, 5, 6]]


def test_every_way_to_read_a_rounded_file_gives_one_verdict():
    assert reading.read is qn.read
    widened = 0
    for seed in range(30):
        tree = qn.random_tree(8, seed)
        rows = zip(tree.taxa, tree.distances() / 100, strict=True)
        text = "\n".join(",".join([x, *(f"{d:.3f}" for d in row)]) for x, row in rows)
        Q = qn.read(io.StringIO(text))
        M = reading.read_data(io.StringIO(text), Grouping(None), TableOptions())
        assert qn.reconstruct(M).system == Q
        assert qn.fit(io.StringIO(text), starts=1).compatible == qn.reconstruct(Q).compatible
        widened += Q.multiple != 1
    assert widened


@pytest.mark.parametrize("full", [False, True])
def test_a_system_acts_as_the_set_of_its_quartets(full):
    groups = ["abcde", "fg"]
    Q = qn.from_tree("((a,f),b,c,d,(e,g));", groups, full)  # it has stars
    R = qn.from_tree("((a,f),(b,c),(d,e),g);", groups, full)
    q, r = {*Q.__iter__()}, {*R.__iter__()}
    assert len(Q) == len(q) and (len(Q) > Q.four_sets.size) == full
    for other in R, r, frozenset(map(str, r)):
        assert (Q | other, Q & other, Q - other, Q ^ other) == (q | r, q & r, q - r, q ^ r)
        assert (other | Q, other & Q, other - Q, other ^ Q) == (q | r, q & r, r - q, q ^ r)
        assert not other >= Q and not other <= Q and other != Q
    part = Q.restrict("abcfg")
    assert part < Q and part <= q and q > part and not Q < Q
    assert q == Q == q
    assert not qn.from_quartets(["ab||xy"]) <= Q  # other taxa are no error
    with pytest.raises(TypeError):
        Q | ["ab||fg"]


def test_equality_agrees_with_inclusion():
    Q = qn.example_2_1()
    texts = set(map(str, Q))
    for same in texts, texts | {"ce||da"}:  # the second has one quartet in two spellings
        assert Q <= same <= Q and same == Q == same
    for other in texts - {"ad||ce"}, texts - {"ad||ce"} | {"ae||cd"}, set(range(len(Q))):
        assert other != Q != other


def test_a_large_system_has_a_length_but_is_not_listed():
    tree = qn.random_tree(400)
    Q = qn.from_tree(tree, qn.random_groups(tree.taxa, 2))
    assert len(Q) == (200 * 199 // 2) ** 2
    with pytest.raises(qn.InputError, match="the limit is 5,000,000"):
        Q - set()


def test_data_that_make_no_system_have_no_length():
    with pytest.raises(NoSystem, match="incomplete"):
        len(qn.from_quartets(["ad||ce"], ["abc", "de"], strict=False))


@pytest.mark.parametrize(
    "ask",
    [
        lambda x: NUMBERED.path(x(1), x(2)),
        lambda x: NUMBERED.rooted(x(1)).newick(),
        lambda x: NUMBERED.distances([x(2), x(1), x(5)]).tolist(),
        lambda x: NUMBERED.meeting_nodes([x(2), x(1)]).tolist(),
        lambda x: NUMBERED.restrict(map(x, [1, 2, 4, 5])),
        lambda x: qn.Taxa([x(2), x(10)]),
        lambda x: qn.from_tree(NUMBERED, NUMBERS).quartets_on(*map(x, [1, 2, 4, 5])),
        lambda x: qn.algorithm_1(qn.from_tree(NUMBERED, NUMBERS).restrict("12456"), pivot=x(1)),
        lambda x: list(qn.from_function(lambda *four: [x(1), x(3), x(2), x(4)], ["12", "34"])),
    ],
)
def test_a_whole_number_works_as_its_label(ask):
    assert ask(int) == ask(np.int64) == ask(str)


@pytest.mark.parametrize("shape", ["binary", "multifurcating", "caterpillar"])
def test_a_restricted_tree_keeps_its_splits_and_path_lengths(shape):
    tree = qn.random_tree(7, 1, shape).rooted("c")
    for size in range(2, 8):
        for taxa in map(qn.Taxa, combinations(tree.taxa, size)):
            small = tree.restrict(taxa)
            sides = [X & taxa for X in tree.splits if 1 < len(X & taxa) < size - 1]
            assert small.taxa == taxa
            assert small.splits == {taxa - X if min(taxa) in X else X for X in sides}
            assert small.distances() == pytest.approx(tree.distances(taxa))
    with pytest.raises(qn.InputError, match="'z' is not in the tree"):
        tree.restrict("abz")


def test_a_restricted_split_is_certain_if_one_of_its_edges_was():
    leaves = [("a", 0), ("b", 0), ("x", 1), ("c", 2), ("d", 2)]
    for marks in (True, False), (False, True), (False, False):
        inner = [(k, k + 1, Edge(certain=mark)) for k, mark in enumerate(marks)]
        [edge] = qn.Tree(leaves + inner).restrict("abcd").internal_edges.values()
        assert edge.certain == any(marks)


def test_fit_takes_a_matrix_with_its_labels():
    matrix, labels = qn.sarich()
    expected = qn.fit(qn.from_distances(matrix, labels)).tree
    assert qn.fit((matrix, labels)).tree == qn.fit((matrix.tolist(), labels)).tree == expected


def test_the_wrong_kind_of_argument_is_told_what_to_pass():
    with pytest.raises(qn.InputError, match=r"`from_tree` makes it, not Tree"):
        qn.score(NUMBERED, NUMBERED)
    for wrong in NUMBERED, qn.sarich()[0], 5:
        with pytest.raises(qn.InputError, match=r"a pair \(matrix, labels\) or quartets, not"):
            qn.fit(wrong)


@pytest.mark.parametrize(
    "takes_a_system",
    [
        qn.algorithm_1,
        qn.algorithm_2,
        lambda Q: qn.algorithm_3(Q, []),
        qn.algorithm_4,
        qn.algorithm_5,
        qn.reconstruct,
        lambda Q: qn.check_witness(Q, "abcde"),
        lambda Q: qn.watch(qn.algorithm_4, Q),
        qn.Playground,
    ],
)
def test_whatever_takes_a_system_says_what_makes_one(takes_a_system):
    Q = qn.example_2_1()
    for wrong in NUMBERED, ["ad||ce"], set(Q), qn.reconstruct(Q), qn.sarich():
        with pytest.raises(qn.InputError, match=f"makes it, not {type(wrong).__name__}$"):
            takes_a_system(wrong)


def test_a_result_is_not_written_as_a_system(tmp_path):
    with pytest.raises(qn.InputError, match="makes it, not Result"):
        qn.write(qn.reconstruct(qn.example_2_1()), tmp_path / "out.txt")
    assert not list(tmp_path.iterdir())


def test_newick_in_place_of_edges_points_to_its_reader():
    with pytest.raises(qn.InputError, match="`as_tree` reads Newick"):
        qn.Tree("((a,b),(c,d));")


def test_what_is_no_quartet_is_named():
    with pytest.raises(qn.InputError, match="expected a `Quartet` or a system, not str"):
        NUMBERED.displays("14||25")
    with pytest.raises(qn.InputError, match=r"\(1, 4, 2, 5\) is not a quartet such as"):
        assert (1, 4, 2, 5) in qn.from_tree(NUMBERED)


def test_gene_trees_come_as_a_list_or_as_lines():
    text = "((a,b),(c,d));\n((a,b),(c,d));\n"
    assert qn.from_gene_trees(io.StringIO(text)) == {"ab||cd"}
    for wrong in text, Path("genes.tre"), NUMBERED:
        with pytest.raises(qn.InputError, match="expected a list of trees; `read_trees`"):
            qn.from_gene_trees(wrong)
