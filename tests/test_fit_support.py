"""`fit` is not sure of what is false: on exact data with gaps, on noise, and on random numbers."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from conftest import run

import quartet_nb as qn
from benchmarks import peers, support
from quartet_nb.fitting import search
from quartet_nb.fitting.gaps import weakest_ties
from quartet_nb.fitting.problem import problem_of
from quartet_nb.fitting.shapes import shape_of

CASES = Path(__file__).parent / "cases"


def fitted(name, **options):
    """The fit of a case's tables, and those of its splits that the true tree lacks."""
    folder = CASES / "fit" / name
    found = qn.fit(sorted(folder.glob("*.csv")), **options)
    if (folder / "true.nwk").exists():
        sides = list(qn.read_tree(folder / "true.nwk").splits)
    else:
        sides = [set(line.split(",")) for line in (folder / "true_splits.txt").read_text().split()]
    return found, {
        X for X in found.tree.splits if X not in sides and found.tree.taxa - X not in sides
    }


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("name", ["two20", "holes20", "chain12"])
def test_exact_data_are_fitted_exactly_and_what_is_false_is_uncertain(name, binary):
    found, false = fitted(name, binary=binary)
    assert found.error < 1e-5 and not support.blames_a_cell(found)
    assert false <= found.uncertain_splits and all(found.support[X] is None for X in false)
    assert any(x is not None and x > 0.99 for x in found.support.values())


def test_the_tree_is_no_worse_than_the_exact_one():
    found, _ = fitted("offsets16")
    assert found.compatible and found.error <= 0.036 and not support.blames_a_cell(found)


def test_binary_gives_no_support_to_edges_that_nothing_tests():
    found, _ = fitted("binary4", binary=True)
    assert len(found.support) == 3 and found.tree.newick(lengths=False).count("1.00") == 1
    assert [X for X, x in found.support.items() if x is not None] == [set("be")]


def test_random_numbers_get_no_high_support():
    inputs = [
        sorted((CASES / "fit" / "noise_g4").glob("*.csv")),
        *map(support.random_blocks, range(15)),
    ]
    assert max(x or 0 for blocks in inputs for x in qn.fit(blocks).support.values()) < 0.99
    assert max(x or 0 for x in qn.fit(inputs[0]).support.values()) < 0.9


@pytest.mark.parametrize("design", support.EXACT)
def test_exact_data_with_gaps_get_no_sure_false_split(design):
    sure = []
    for seed in [*range(9), 34]:  # on the last chain, a swap can spoil the exact tree
        case = support.exact_case(design, seed)
        found = qn.fit(case.blocks, binary=seed % 2 == 0)
        assert found.error < 1e-4 and not support.blames_a_cell(found), seed
        sure += [is_true for x, is_true in support.judged(case, found) if x >= support.SURE]
    assert len(sure) > 30 and all(sure)


def test_the_ties_are_those_of_the_definition():
    for seed in range(20):
        tree, rng = qn.random_tree(9, seed), np.random.default_rng(seed)
        matrix = support.with_blanks(tree.distances(), 0.5, rng)
        matrix[0] = matrix[:, 0] = tree.distances()[0]  # so that the cells are connected
        M = qn.from_distances(matrix, tree.taxa, [tree.taxa], strict=False).measurements
        problem, origin = problem_of(M, M.cells(), rng)
        shape, _ = shape_of(tree, origin.taxa)
        evidence = np.where(np.isin(np.arange(shape.N), shape.internal), 10.0, 0)
        ties = weakest_ties(problem, shape, evidence)

        pairs = {frozenset(pair) for pair in combinations(tree.taxa, 2)}
        known = {
            frozenset([origin.taxa[a], origin.taxa[b]])
            for a, b in zip(problem.a, problem.b, strict=True)
        }
        for _ in range(len(pairs)):
            for a, b in pairs - known:
                both = [x for x in tree.taxa if {a, x} in known and {b, x} in known]
                if any(
                    x != y and qn.Quartet(a, x, b, y).displayed_by(tree) for x in both for y in both
                ):
                    known.add(frozenset([a, b]))
        for edge in shape.internal:
            side = {x for k, x in enumerate(origin.taxa) if shape.clades()[edge] >> k & 1}
            assert (ties[edge] < 1) == any(len(pair & side) == 1 for pair in pairs - known)


def test_a_start_that_ends_in_an_equally_good_tree_halves_the_support(monkeypatch):
    tree = qn.random_tree(8, 1)
    Q = qn.from_distances(qn.measure(tree, [tree.taxa], inside=True, noise=0.01), tree.taxa)
    problem, origin = problem_of(Q.measurements, Q.measurements.cells(), np.random.default_rng(0))
    trees = tree, qn.random_tree(8, 2)
    ends = [search.first_fit(problem, shape_of(x, origin.taxa)[0]) for x in trees]
    monkeypatch.setattr(search, "_models", lambda *_: list(ends))
    monkeypatch.setattr(search, "_POLISH_ROUNDS", 0)  # or the rival would find its way home
    assert min(qn.fit(Q).support.values()) > 0.9  # a rival that fits badly changes nothing
    monkeypatch.setattr(search, "_odds", lambda rival, best: 1.0)
    found = qn.fit(Q).support
    assert {X for X, x in found.items() if x == 0.5} == tree.splits - trees[1].splits != set()


def merged_table(tree):
    """Rows against columns. Twelve by eight are measured, and each other taxon three times."""
    taxa, rng = list(tree.taxa), np.random.default_rng(0)
    values = tree.distances()[:36, 36:] * rng.lognormal(0, 0.01, (36, 24))
    measured = np.zeros(values.shape, bool)
    measured[:12, :8] = True
    for step in range(3):
        measured[np.arange(12, 36), (np.arange(24) + step) % 24] = True
    return qn.Block(taxa[:36], taxa[36:], np.where(measured, values, np.nan))


def test_a_table_of_gaps_points_to_its_core_and_the_core_has_support(tmp_path):
    tree = qn.random_tree(60, 1)
    table = merged_table(tree)
    peers.write_csv(tmp_path / "merged.csv", table.values, table.rows, table.columns)
    assert any("--core" in notice for notice in qn.fit(table, starts=1).notices)
    done = run("fit", tmp_path / "merged.csv", "--layout", "rectangle", "--core", "--json")
    facts = json.loads(done.stdout)
    kept = qn.as_tree(facts["newick"]).taxa
    assert kept == {*table.rows[:12], *table.columns[:8]} == tree.taxa - set(facts["left_out"])
    assert all(repr(taxon) in done.stderr for taxon in facts["left_out"])
    assert len(facts["support"]) > 5 and all(x["support"] for x in facts["support"])


def test_the_core_of_whole_data_is_all_of_it_and_quartets_have_none():
    assert qn.fit(qn.sarich(), core=True).tree == qn.fit(qn.sarich()).tree
    with pytest.raises(qn.InputError, match="part of distances"):
        qn.fit(["ab||cd"], core=True)


def test_a_constant_added_to_a_rectangle_does_not_change_its_error():
    files = CASES / "titres_log2.csv"
    low, high = (qn.fit(qn.read(files, similarity=top, strict=False)) for top in (16, 160))
    assert low.error == pytest.approx(high.error, rel=1e-3) and low.error > 0.01
