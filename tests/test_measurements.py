"""Blocks that tile their groups give the system of each block's own sums; others are refused."""

import pickle
import tracemalloc
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from conftest import read

import quartet_nb as qn
from quartet_nb.answers import reconstruct as reconstruct_module
from quartet_nb.cli import main
from quartet_nb.compat.systems import as_released
from quartet_nb.core.errors import NoSystem
from quartet_nb.core.table import UNKNOWN
from quartet_nb.distances.blocks import Block
from quartet_nb.distances.digits import Digits
from quartet_nb.distances.measurements import measurements_of
from quartet_nb.distances.tiling import system_of

GROUPS = ["abcd", "efg", "hijk"]
TREE = qn.as_tree("(((a:1,e:2):1,(h:1,b:3):2):1,((f:2,i:1):1,(c:1,j:2):3):1,((d:1,g:1):2,k:4):2);")


def block(rows, columns, scale=1.0, name=""):
    taxa = list(dict.fromkeys(rows + columns))
    places = np.ix_([*map(taxa.index, rows)], [*map(taxa.index, columns)])
    return Block(rows, columns, scale * TREE.distances(taxa)[places], name)


def tiling():
    pairs = zip(combinations(GROUPS, 2), (1, 1000, 0.001), strict=True)
    return [block(A, B, scale, f"{A[0]}{B[0]}.csv") for (A, B), scale in pairs]


def shuffled(table, rng):
    down, across = rng.permutation(len(table.rows)), rng.permutation(len(table.columns))
    rows, columns = [table.rows[i] for i in down], [table.columns[j] for j in across]
    values = table.values[np.ix_(down, across)]
    turned = rng.random() < 0.5
    return Block(columns, rows, values.T) if turned else Block(rows, columns, values)


def quartets_by_hand(blocks, share):
    said = set()
    for table in blocks:
        cells = zip(product(table.rows, table.columns), table.values.flat, strict=True)
        d, tol = dict(cells), share * table.values.mean()
        for a, b in combinations(table.rows, 2):
            for x, y in combinations(table.columns, 2):
                gap = d[a, x] + d[b, y] - d[a, y] - d[b, x]
                if abs(gap) <= tol:
                    said.add(qn.Quartet(a, b, x, y, weak=True))
                else:
                    said.add(qn.Quartet(a, x, b, y) if gap < 0 else qn.Quartet(a, y, b, x))
    return said


@pytest.mark.parametrize("percent", [1, 5, 20])
def test_a_percentage_is_of_each_blocks_mean_in_any_order(percent):
    rng = np.random.default_rng(percent)
    for _ in range(10):
        noisy = [
            replace(x, values=x.values * rng.normal(1, 0.03, x.values.shape)) for x in tiling()
        ]
        given = [shuffled(noisy[k], rng) for k in rng.permutation(3)]
        Q = system_of(measurements_of(given, tol=f"{percent}%"))
        assert Q.groups == qn.Groups(GROUPS) and not Q.full
        assert set(Q) == quartets_by_hand(noisy, percent / 100)
        assert set(qn.from_distances(Q.matrix, Q.taxa, tol=f"{percent} %")) == set(Q)


@pytest.mark.parametrize("tol", ["five", "5%%", "-5%", "nan%", "%", -1, np.inf, [1]])
def test_a_bad_tolerance_is_refused(tol):
    with pytest.raises(qn.InputError, match="tolerance"):
        measurements_of(tiling(), tol=tol)


def test_squares_on_single_groups_make_the_system_full():
    blocks = [*tiling(), block("abcd", "abcd", 7), block("hijk", "hijk", 0.2)]
    assert system_of(measurements_of(blocks)) == qn.from_tree(TREE, GROUPS, full=True)
    assert system_of(measurements_of(blocks, full=False)) == qn.from_tree(TREE, GROUPS)
    with pytest.raises(NoSystem, match=r"'h' and 'i', which a full system needs.*--ignore-inside"):
        system_of(measurements_of(blocks[:-1]))


def test_a_table_may_hold_several_blocks():
    blocks = [block("abcd", "efghijk", 3), block("efg", "hijk")]
    assert system_of(measurements_of(blocks)) == qn.from_tree(TREE, GROUPS)


def test_each_table_keeps_its_own_digits():
    ae, ah, eh = tiling()
    blocks = [replace(ae, digits=Digits(3)), replace(ah, digits=Digits(0, 0, 5)), eh]
    Q = system_of(measurements_of(blocks))
    assert Q.rounding[np.triu_indices(3, 1)] == pytest.approx([0.002, 0, 0])
    assert system_of(measurements_of(blocks, tol=0)).rounding is None


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda x: x[:2], "no distance between 'e' and 'h', since ae.csv has the one, ah.csv the"),
        (lambda x: [block("abd", "efg"), *x[1:]], "no distance between 'c' and 'e'"),
        (lambda x: [*x, block("cd", "fg", 2, "b")], "ae.csv and b both have .* 'c' and 'f'"),
        (
            lambda x: [block("ab", "efg", 1, "p"), block("cd", "efg", 2, "q"), *x[1:]],
            "come from both p and q, whose scales are unrelated",
        ),
    ],
)
def test_a_hole_or_an_overlap_is_named(change, complaint):
    M = measurements_of(change(tiling()))
    for ask in system_of, qn.reconstruct, lambda M: qn.reconstruct(as_released(M, strict=False)):
        with pytest.raises(NoSystem, match=complaint + ".*`fit`"):
            ask(M)


@pytest.mark.parametrize(
    ("sides", "complaint"),
    [
        (["abcde", "efghi"], "p and q overlap in 'e', but their scales are unrelated.*`fit`"),
        (["abcd", "ghij", "defg"], r"among 'a' \(and 9 more\) come from both p and q.*`fit`"),
        (["abcd", "efgh"], "'a' and 'e', since p has the one, q the other.*; add distances"),
    ],
)
def test_squares_without_groups_are_refused_in_terms_of_their_files(sides, complaint):
    squares = [block(taxa, taxa, 1, name) for taxa, name in zip(sides, "pqr", strict=False)]
    with pytest.raises(NoSystem, match=complaint) as refusal:
        system_of(measurements_of(squares))
    assert "group" not in str(refusal.value)


@pytest.mark.parametrize(("tol", "count"), [(50, 1), ("50", 1), ("50%", 0), (0.5, 0), (None, 0)])
@pytest.mark.parametrize("solve", [qn.reconstruct, qn.fit])
def test_a_tolerance_as_large_as_the_distances_gets_one_notice(solve, tol, count):
    for blocks in [block("abcde", "abcde")], [block(A, B) for A, B in combinations(GROUPS, 2)]:
        notices = solve(measurements_of(blocks, tol=tol)).notices
        assert sum("tolerance 50 is as large" in x and "5%" in x for x in notices) == count
        assert sum("is as large" in x for x in notices) == count


def test_a_bad_value_names_its_table():
    blocks = tiling()
    blocks[1].values[2, 0] = -1
    with pytest.raises(qn.InputError, match=r"^ah\.csv: the distance between 'c' and 'h' is -1"):
        measurements_of(blocks)
    assert measurements_of(blocks, strict=False).notices[0].startswith("ah.csv: negative")


@pytest.mark.parametrize("full", [None, False])
@pytest.mark.parametrize(
    "blocks",
    [
        tiling(),
        [block("abcdefghijk", "abcdefghijk")],
        [block("abcdefg", "abcdefg"), block("abcd", "abcd"), block("cdhijk", "abcdefghijk", 5)],
    ],
)
def test_the_cells_are_those_of_the_blocks(blocks, full):
    M = measurements_of(blocks, GROUPS, full)
    expected = {
        (*sorted([a, b]), table.values[i, j], number)
        for number, table in enumerate(M.blocks())
        for (i, a), (j, b) in product(enumerate(table.rows), enumerate(table.columns))
        if a != b and not np.isnan(table.values[i, j])
    }
    cells = [(M.taxa[a], M.taxa[b], *rest) for a, b, *rest in zip(*M.cells(), strict=True)]
    assert sorted(cells) == sorted(expected)
    assert any({a, b} <= set(A) for a, b, *_ in cells for A in GROUPS) == M.full


def test_overlapping_tables_are_scored_one_by_one():
    genes = [block("abcdef", "abcdef"), block("cdefghi", "cdefghi", 9)]
    view = pickle.loads(pickle.dumps(as_released(measurements_of(genes), strict=False)))
    score = qn.score(TREE, view)
    assert score and score.total == 15 + 35 == qn.score(TREE, view.measurements).displayed
    assert not qn.score("((a,f),(b,c),(d,e),(g,h),(i,j,k));", view)


def test_a_few_queries_against_everyone_need_no_square():
    taxa = [f"t{k}" for k in range(4000)]
    values = np.abs(np.subtract.outer(np.arange(5.0), np.arange(4000)))
    tracemalloc.start()
    try:
        view = as_released(measurements_of([Block(taxa[:5], taxa, values)], strict=False), False)
        assert len(view.measurements.cells().value) == 5 * 3995 + 10
        assert tracemalloc.get_traced_memory()[1] < 4000**2  # bytes; the square has 8 times that
    finally:
        tracemalloc.stop()


ROUNDED = ",x,y,z\na,0.1000,0.3000,0.5000\nb,0.3000,0.1000,0.1000\nc,0.5000,0.3000,0.1000\n"


def test_the_command_solves_a_rounded_file_once(monkeypatch, tmp_path, capsys):
    exact = qn.reconstruct(read(ROUNDED, tol=1e-9))
    assert exact and qn.reconstruct(read(ROUNDED)).family == exact.family
    (path := tmp_path / "table.csv").write_text(ROUNDED)
    monkeypatch.delattr(reconstruct_module, "solve_large")  # settling the rounding has its own
    assert main(["reconstruct", str(path)]) == 0
    assert qn.as_tree(capsys.readouterr().out) == exact.tree


@pytest.mark.parametrize("strict", [True, False])
def test_looking_at_a_system_changes_nothing_and_writing_to_it_counts(strict):
    Q = read(ROUNDED, strict=strict)
    [table], tree = Q.measurements.tables, qn.reconstruct(Q).tree
    assert Q.matrix.shape == (6, 6) and Q.tol.shape == (2, 2) and tree.splits
    assert Q.measurements.tables == (table,)
    Q.matrix[:] = 1
    assert not qn.reconstruct(Q).tree.splits and (Q.measurements.cells().value == 1).all()
    Q.matrix = read(ROUNDED).matrix
    assert qn.reconstruct(Q).tree == tree
    Q.tol = Q.tol + 1
    assert not qn.reconstruct(Q).tree.splits


@pytest.mark.parametrize("seed", range(3))
def test_a_gap_changes_no_four_set_but_its_own(seed):
    tree = qn.random_tree(12, seed)
    taxa = list(tree.taxa)
    groups, matrix = [taxa[:6], taxa[6:]], tree.distances(taxa)
    whole = qn.from_distances(matrix, taxa, groups, tol=0)  # the last bit decides between sums
    i, j = np.unravel_index(matrix[:6, 6:].argmin(), (6, 6))
    matrix[i, 6 + j] = matrix[6 + j, i] = np.nan
    view = qn.from_distances(matrix, taxa, groups, tol=0, strict=False)
    [four] = whole.four_sets.batches()
    has_gap = (four == i).any(axis=0) & (four == 6 + j).any(axis=0)
    assert (view.known_codes(four) == np.where(has_gap, UNKNOWN, whole.codes(*four))).all()


@pytest.mark.parametrize("solve", [qn.reconstruct, qn.fit])
@pytest.mark.parametrize("Q", [qn.example_2_1(), system_of(measurements_of(tiling()))])
def test_a_restriction_that_keeps_no_taxon_is_refused(solve, Q):
    with pytest.raises(qn.InputError, match="no taxa"):
        solve(Q.restrict("ah"))


def test_check_names_a_gap_between_labels_with_semicolons(tmp_path, capsys):
    tree, table = tmp_path / "tree.nwk", tmp_path / "table.csv"
    tree.write_text("(('k; a',b),c,(d,e));")
    rows = ["k; a,0,2,3,4,", "b,2,0,3,4,4", "c,3,3,0,3,3", "d,4,4,3,0,2", "e,,4,3,2,0"]
    table.write_text("\n".join([",k; a,b,c,d,e", *rows]))
    assert main(["check", str(tree), str(table)]) == 0
    assert "between 'e' and 'k; a', which a full system needs\n" in capsys.readouterr().err
