"""`fit` on blocks as they come: with offsets, overlaps, wild cells and untested splits."""

import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from conftest import run

import quartet_nb as qn
from benchmarks import accuracy, measured, peers
from benchmarks.sequences import jukes_cantor, yule_tree
from quartet_nb.distances.blocks import Block
from quartet_nb.fitting.problem import problem_of
from quartet_nb.fitting.rectangles import chosen_rectangle

CASES = Path(__file__).parent / "cases"
W = qn.as_tree("((ash,beech),(cedar,(dogwood,elm)),(fir,(gum,hazel)));")


def block(tree, rows, columns, name="", scale=1.0):
    taxa = list(tree.taxa)
    where = np.ix_([taxa.index(x) for x in rows], [taxa.index(x) for x in columns])
    return Block(list(rows), list(columns), scale * tree.distances()[where], name)


def test_a_huge_cell_is_named_and_changes_nothing():
    found = qn.fit(CASES / "sentinel_cell.phy")
    assert found.tree == W and "'ash' to 'hazel' is 999999" in found.notices[0]
    assert found.worst_cells[0][:2] == ("ash", "hazel") and found.error > 0.1
    assert found.worst_cells[0].fitted == pytest.approx(142, rel=0.03)


@pytest.mark.parametrize(("i", "j"), [(0, 2), (1, 4), (2, 3), (3, 7), (5, 6)])
def test_a_false_zero_is_named_and_changes_nothing(i, j):
    matrix = np.loadtxt(CASES / "zero_to_all.phy", skiprows=1, usecols=range(1, 9))[:8]
    matrix[i, j] = matrix[j, i] = 0
    taxa = list(W.taxa)
    found = qn.fit(qn.from_distances(matrix, taxa), starts=1)
    assert found.tree == W and any(f"{taxa[i]!r} to {taxa[j]!r} is 0" in x for x in found.notices)


def test_a_false_zero_between_groups_does_not_hold_its_taxa_together():
    tree = qn.random_tree(30, 1)
    groups = qn.random_groups(tree.taxa, 3)
    matrix = qn.measure(tree, groups, noise=0.03)
    matrix[2, 15] = matrix[15, 2] = 0
    worst = qn.fit(qn.from_distances(matrix, groups.taxa), starts=1).worst_cells[0]
    assert {worst.a, worst.b} == {groups.taxa[2], groups.taxa[15]}


def test_a_taxon_at_zero_from_all_is_named_and_leaves_the_lengths():
    found = qn.fit(CASES / "zero_to_all.phy")
    assert measured.splits_on(found.tree, W.taxa) == W.splits
    assert any("'stranger'" in notice for notice in found.notices)
    assert sum(x is not None for x in found.support.values()) <= len(W.splits)
    assert next(iter(found.worst_taxa)) == "stranger"
    assert found.tree.distances(["ash", "hazel"])[0, 1] == pytest.approx(142, rel=0.03)


def test_constants_in_the_columns_of_a_rectangle_do_not_matter():
    one = qn.fit(CASES / "titres_column_max.csv")
    other = qn.fit(qn.read(CASES / "titres_log2.csv", similarity=16, strict=False))
    assert one.support == pytest.approx(other.support, abs=0.01)
    assert one.tree.newick(lengths=False) == other.tree.newick(lengths=False)
    # The solver stops at a relative precision of 1e-5, so the sixth digit of a length may differ.
    lengths = [{X: e.length for X, e in f.tree.internal_edges.items()} for f in (one, other)]
    assert lengths[0] == pytest.approx(lengths[1], rel=1e-3)
    for kind in "ABC":
        clade = frozenset(taxon for taxon in one.tree.taxa if taxon[1] == kind)
        assert one.support.get(clade, one.support.get(one.tree.taxa - clade)) > 0.85


def test_a_rectangle_of_similarities_gets_a_notice():
    for name, is_similarity in ("titres_log2.csv", True), ("titres_column_max.csv", False):
        assert ("--similarity" in " ".join(qn.fit(CASES / name).notices)) == is_similarity


def floats(matrix, groups):
    rows, columns = groups
    block = qn.Block(list(rows), list(columns), matrix)
    M = qn.from_blocks([block], strict=False).measurements
    problem, origin = problem_of(M, M.cells(), np.random.default_rng(0))
    return chosen_rectangle(problem, origin, rows)[0].floating


def test_a_rectangle_keeps_its_levels_only_if_they_are_lengths():
    floating = Counter()
    for seed in range(10):
        trial, rng = accuracy.sequence_trial(seed, 0.6, r=2), np.random.default_rng(seed)
        k = len(trial.groups[0])
        sequences = trial.matrix[:k, k:]
        exact = trial.tree.distances(list(trial.groups.taxa))[:k, k:]
        titres = exact + rng.normal(0, 0.03, exact.shape) + rng.uniform(1, 2, exact.shape[1])
        floating["sequences"] += floats(sequences, trial.groups)
        floating["normalised"] += floats(sequences - sequences.min(axis=0), trial.groups)
        floating["titres"] += floats(titres, trial.groups)
    # The choice is a statistical test at two standard errors, and so errs on about one input in 30.
    assert floating["sequences"] <= 1 and floating["normalised"] >= 9 and floating["titres"] >= 9


def test_offsets_in_three_blocks_are_found_and_do_not_bend_the_tree():
    tree, rng = qn.random_tree(24, 2), np.random.default_rng(2)
    groups = qn.random_groups(tree.taxa, 3, 2)
    matrix = qn.measure(tree, groups, scales=1, noise=0.005)
    offsets = rng.uniform(0, 2, (24, 3))[:, groups.group_of]
    plain, shifted = (
        qn.fit(qn.from_distances(x, groups.taxa), starts=1)
        for x in (matrix, matrix + offsets + offsets.T)
    )
    assert max(one.offsets for one in plain.blocks) < 0.005
    assert min(one.offsets for one in shifted.blocks) > 0.05 and shifted.error < 0.01
    assert qn.score(shifted.tree, qn.from_tree(tree, groups)).share > 0.99


def test_two_genes_in_one_file_get_their_scales():
    Q = qn.read(CASES / "two_genes.csv", columns="taxon1,taxon2,distance,gene", strict=False)
    found = qn.fit(Q.measurements)
    first, second = found.blocks
    assert found.tree == W and second.scale / first.scale == pytest.approx(5, rel=0.03)


def test_a_list_of_files_reports_each_under_its_name(tmp_path):
    tree, paths = qn.random_tree(10, 1), [tmp_path / "slow.csv", tmp_path / "fast.csv"]
    for path, taxa, scale in zip(paths, ["abcdefgh", "cdefghij"], [1, 4], strict=True):
        peers.write_csv(path, block(tree, taxa, taxa, scale=scale).values, taxa, taxa)
    found = qn.fit([str(path) for path in paths])
    scales = {Path(one.name).name: one.scale for one in found.blocks}
    assert scales == pytest.approx({"slow.csv": 0.5, "fast.csv": 2})
    assert found.tree.splits == tree.splits - {tree.taxa - set("aj")}  # no file has both a and j
    assert [one.values.shape for one in found.residuals] == [(8, 8), (8, 8)]
    assert max(np.nanmax(np.abs(one.values)) for one in found.residuals) < 1e-6


def test_a_block_that_cannot_be_joined_is_named():
    tree = qn.random_tree(12, 1)
    big = block(tree, "abcdefgh", "abcdefgh", "big")
    found = qn.fit(qn.from_blocks([big, block(tree, "hijkl", "hijkl", "barely")], strict=False))
    assert any(notice.endswith("to be joined to them: barely") for notice in found.notices)
    assert found.unplaced == set("ijkl")
    zeros = block(tree, "abcde", "abcde", "empty", scale=0)
    found = qn.fit(qn.from_blocks([big, zeros], strict=False))
    assert any(notice.endswith("distances are zero: empty") for notice in found.notices)
    with pytest.raises(qn.InputError, match=r"\{i, j, k, l\} in apart"):
        qn.fit(qn.from_blocks([big, block(tree, "ijkl", "ijkl", "apart")], strict=False))


def test_a_block_whose_scale_nothing_fixes_is_named():
    tree = qn.as_tree("((a:1,b:2):1,(c:1,d:3):2,((e:2,f:1):1,(g:1,h:2):3):1);")
    blocks = [block(tree, "abcdef", "abcdef", "big"), block(tree, "ab", "gh", "far")]
    assert any(notice.endswith("are arbitrary: far") for notice in qn.fit(blocks).notices)


@pytest.mark.parametrize("binary", [False, True])
def test_exact_overlaps_give_no_false_split_full_support(binary):
    supported = 0
    for seed in [*range(12), 65, 84, 98]:  # the last three once ended short of the tree
        tree = qn.random_tree(20, seed)
        taxa = list(tree.taxa)
        blocks = [block(tree, taxa[:14], taxa[:14]), block(tree, taxa[9:], taxa[9:], scale=2)]
        found = qn.fit(qn.from_blocks(blocks, strict=False), binary=binary)
        assert not any("count for little" in notice for notice in found.notices), seed
        sure = {X for X, support in found.support.items() if support and support > 0.9}
        assert sure <= set(tree.splits), seed
        supported += len(sure)
    assert supported > 15 * 4


def test_the_order_of_the_files_does_not_matter():
    tree = qn.random_tree(20, 3)
    taxa = list(tree.taxa)
    noisy = qn.measure(tree, [taxa], scales=1, inside=True, noise=0.05)
    blocks = [Block(taxa[k], taxa[k], noisy[k, k]) for k in (slice(14), slice(8, None))]
    one, other = qn.fit(blocks), qn.fit(blocks[::-1])
    assert one.tree.newick(lengths=False) == other.tree.newick(lengths=False)


def test_two_references_test_nothing():
    queries = [f"q{k}" for k in range(20)]
    noise = np.random.default_rng(0).normal(1, 0.02, (20, 2))
    found = qn.fit([Block(queries, ["R", "S"], noise)])
    assert set(found.support.values()) == {None}
    assert any("nothing tests this tree" in notice for notice in found.notices)


def test_a_query_that_equals_a_reference_joins_it():
    for seed in range(8):
        rng = np.random.default_rng(seed)
        tree = yule_tree(60, 0.3, rng)
        taxa, matrix = list(tree.taxa), jukes_cantor(tree, 1000, rng, rows=8)
        found = qn.fit(Block(taxa[:8], [*taxa[8:], "twin"], matrix[:, [*range(8, 60), 0]]))
        assert not [notice for notice in found.notices if "'twin'" in notice], seed


def test_data_frames_are_fitted_as_they_are():
    import pandas as pd

    frame = pd.DataFrame(qn.random_tree(8, 1).distances(), list("abcdefgh"), list("abcdefgh"))
    assert qn.fit(frame).tree == qn.random_tree(8, 1)
    found = qn.fit({"slow": frame, "fast": 4 * frame})
    assert {one.name: one.scale for one in found.blocks} == pytest.approx({"slow": 0.5, "fast": 2})


def test_small_sets_without_distances_between_them_are_refused():
    with pytest.raises(qn.InputError, match=r"3 sets.*\{cedar, dogwood, elm\}.*\{ash, beech\}"):
        qn.fit(CASES / "pairs_below_cutoff.csv")


@pytest.mark.parametrize("binary", [False, True])
def test_splits_that_no_distance_tests_have_no_support(binary):
    found = qn.fit(CASES / "one_shared_taxon.csv", binary=binary)
    assert set(found.support.values()) == {None}


@pytest.mark.parametrize("other", ["((e,f),(g,h));", "((d,f),(g,h));"])
def test_gene_trees_with_too_little_in_common_have_no_support(other):
    found = qn.fit(qn.from_gene_trees(["((a,b),(c,d));", other]))
    assert set(found.support.values()) == {None}


def test_exact_distances_come_back_after_the_tree_has_grown():
    tree = qn.random_tree(230, 1)
    matrix = tree.distances()
    matrix[matrix > np.quantile(matrix, 0.9)] = np.nan
    found = qn.fit(qn.from_distances(matrix, tree.taxa, strict=False))
    assert found.tree == tree and found.tree.distances() == pytest.approx(tree.distances())


def test_many_queries_are_placed_on_the_tree_of_few_references():
    rng = np.random.default_rng(7)
    tree = yule_tree(612, 0.3, rng)
    taxa, matrix = list(tree.taxa), jukes_cantor(tree, 5000, rng, rows=12)
    found = qn.fit(qn.from_blocks([Block(taxa[:12], taxa[12:], matrix[:, 12:])], strict=False))
    assert qn.score(found.tree, qn.from_tree(tree, [taxa[:12], taxa[12:]])).share > 0.9


def test_the_command_reports_blocks_and_misfits_and_draws_residuals(tmp_path):
    picture = tmp_path / "errors.svg"
    done = run("fit", CASES / "sentinel_cell.phy", "--json", "--residuals", picture)
    facts = json.loads(done.stdout)
    assert facts["worst_cells"][0]["measured"] == 999999 and facts["blocks"][0]["cells"] == 28
    assert len(facts["worst_taxa"]) == 5 and "hazel" in picture.read_text()


def test_a_tree_with_some_lengths_missing_still_gets_a_midpoint():
    done = run("fit", CASES / "titres_column_max.csv", "--midpoint")
    assert done.returncode == 0 and "rough midpoint" in done.stderr


def test_dengue_serotypes_are_found_under_either_normalisation(data):
    for normalised in False, True:
        titres = measured.titre_distances(data, normalised)
        tree = qn.fit(qn.from_blocks([titres], strict=False)).tree
        assert measured.serotypes_found(tree, titres.rows) >= 3


@pytest.mark.parametrize("value", [0, 999_999])
def test_a_spoilt_cell_of_a_real_gene_is_named_and_costs_little(data, value):
    lost, is_named = measured.spoilt(measured.genes(data)[0], value, seed=0)
    assert is_named and lost <= 0.1
