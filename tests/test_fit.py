"""The heuristic, against brute force where that is possible and against known trees elsewhere."""

from itertools import combinations

import numpy as np
import oracle
import pytest

import quartet_nb as qn
from benchmarks.accuracy import noisy_distances, noisy_quartets, percent_wrong, truth


@pytest.mark.parametrize("r", [1, 2, 5])
def test_a_compatible_system_gets_the_exact_tree(r):
    Q = truth(20, r, seed=r)
    measured = qn.from_distances(qn.measure(Q.tree, Q.groups, inside=r == 1), Q.taxa, Q.groups)
    for form in Q, measured, qn.from_quartets(Q, Q.groups):
        found, result = qn.fit(form), qn.reconstruct(form)
        assert found.exact and found.tree == result.tree
        assert found.uncertain_splits == result.laminar - result.certain_splits


@pytest.mark.parametrize(("sizes", "full"), [((6,), True), ((4, 3), False), ((3, 2, 2), False)])
def test_the_weight_is_the_best_of_all_trees(sizes, full):
    world, rng = oracle.world(sizes, full), np.random.default_rng(1)
    for _ in range(6):
        systems = [world.sample(rng, changes=2) for _ in range(3)]
        systems = [[x or (1 if full else 0) for x in system] for system in systems]
        weights = rng.integers(1, 10, (3, len(world.four_sets))) * (
            rng.random((3, len(world.four_sets))) < 0.8
        )
        lines = [
            f"{q}:{w}"
            for s, ws in zip(systems, weights, strict=True)
            for q, w in zip(world.lines(s), ws, strict=True)
        ]

        def earned(answers, systems=systems, weights=weights):
            return (weights * (np.array(systems) == answers)).sum()

        found = qn.fit(lines, world.groups)
        ours = earned(world.answers(world.masks(found.tree.splits)))
        assert found.share == pytest.approx(ours / weights.sum())
        assert ours >= max(map(earned, world.certain))


@pytest.mark.parametrize(("r", "bound"), [(2, 2), (3, 0.65), (6, 0.38)])
def test_noisy_rescaled_distances(r, bound):
    truths = [truth(48, r, seed) for seed in range(100, 108)]
    fits = [
        qn.fit(qn.from_distances(noisy_distances(Q, 1), Q.taxa, Q.groups), starts=1) for Q in truths
    ]
    assert percent_wrong([found.tree for found in fits], truths) <= bound
    assert all(0.03 < found.error < 0.045 for found in fits)


@pytest.mark.parametrize("r", [3, 6])
def test_noisy_quartets(r):
    truths = [truth(36, r, seed) for seed in range(100, 103)]
    assert (
        percent_wrong([qn.fit(noisy_quartets(Q, 1), starts=3).tree for Q in truths], truths) <= 0.2
    )


def test_groups_that_are_nearly_clades_do_not_breed_edges():
    trees = [qn.random_tree(48, seed) for seed in range(4)]
    truths = [qn.from_tree(tree, np.array_split(tree.leaves, 3)) for tree in trees]
    fits = [qn.fit(qn.from_distances(noisy_distances(Q, 1), Q.taxa), starts=1) for Q in truths]
    assert percent_wrong([found.tree for found in fits], truths) < 7


def test_scales_and_lengths_reproduce_the_distances():
    Q, scales = truth(24, 3, seed=2), np.array([[1, 2, 30], [2, 1, 0.5], [30, 0.5, 1]])
    matrix = qn.measure(Q.tree, Q.groups, scales, noise=1e-5)
    found = qn.fit(qn.from_distances(matrix, Q.taxa))
    unit = (2 * 30 * 0.5) ** (1 / 3)
    for i, j in combinations(range(3), 2):
        assert found.scales[f"A{i + 1}", f"A{j + 1}"] == pytest.approx(
            scales[i, j] / unit, rel=1e-3
        )
    assert all(edge.length is not None for edge in found.tree.edge[1:])
    between = ~np.isnan(matrix)
    assert found.tree.distances(Q.taxa)[between] == pytest.approx(
        unit * Q.tree.distances(Q.taxa)[between], rel=1e-3
    )


def test_two_groups_leave_the_edges_to_leaves_without_lengths():
    Q = truth(20, 2, seed=1)
    tree = qn.fit(qn.from_distances(qn.measure(Q.tree, Q.groups, noise=0.01), Q.taxa)).tree
    assert [edge.length is None for edge in tree.edge[1:]] == [bool(x) for x in tree.label[1:]]


def test_support_and_what_cannot_be_placed():
    found = qn.fit(["a,b|c,d:6", "a,c|b,d:3", "a,d|b,c:1"], ["abcdz"])
    assert found.unplaced == {"z"} and found.share == 0.6 and list(found.support.values()) == [0.6]
    assert found.uncertain_splits == found.tree.splits


def test_gene_trees_vote_on_the_taxa_that_they_have():
    genes = ["((a,b),(c,d));"] * 2 + [
        "((a,c),(b,d));",
        "((a,b),(c,e));",
        "((b,c),(d,e));",
        "(a,b,c,d,e);",
    ]
    found = qn.fit(qn.from_gene_trees(genes))
    assert found.tree == qn.as_tree("((a,b),c,(d,e));") and found.share == 0.8


def test_the_seed_decides():
    Q = truth(30, 3, seed=1)
    noisy = qn.from_distances(qn.measure(Q.tree, Q.groups, noise=0.2), Q.taxa)
    assert qn.fit(noisy, seed=5).tree.newick() == qn.fit(noisy, seed=5).tree.newick()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(40))
def test_any_small_matrix_gives_a_tree(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(4, 10))
    matrix = np.triu(rng.integers(0, rng.choice([1, 2, 3, 50]), (n, n)), 1)
    groups = qn.random_groups("abcdefghi"[:n], rng.integers(1, n // 2 + 1))
    found = qn.fit(qn.from_distances(matrix + matrix.T, groups.taxa, groups, full=bool(seed % 2)))
    assert qn.as_tree(found.tree.newick()).taxa == set(groups.taxa)
    assert all(x is None or 0 <= x <= 1 for x in found.support.values())


def test_past_the_limit_only_an_exact_tree_comes_and_has_no_support(monkeypatch):
    monkeypatch.setattr("quartet_nb.fitting.fit.MAX_FITTED_TAXA", 30)
    monkeypatch.setattr("quartet_nb.fitting.fit._MAX_THIN", 100)
    Q = truth(32, 2, seed=0)
    found = qn.fit(qn.from_distances(qn.measure(Q.tree, Q.groups), Q.taxa))
    assert found.exact and set(found.support.values()) == {None}
    with pytest.raises(qn.InputError, match="32 taxa to fit: the limit is 30"):
        qn.fit(qn.from_distances(noisy_distances(Q, 0), Q.taxa))


def test_a_compatible_system_that_is_too_large_to_search_has_no_support():
    found = qn.fit(truth(502, 2, seed=0))
    assert found.exact and set(found.support.values()) == {None}
    assert "no support" in found.notices[0]
