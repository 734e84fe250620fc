"""Other people's files. These tests are skipped when the folder is absent."""

import dendropy
import numpy as np
import oracle
import pytest
from conftest import run
from skbio import DistanceMatrix
from skbio.tree import nj

import quartet_nb as qn

TREES = {
    "bird_orders.nex": 23,
    "pythonidae.mle.nex": 33,
    "pythonidae.beast.summary.tre": 33,
    "bats.nex": 658,
    "GEBA.tree.nexus": 720,
    "Jetz_et_al_2012_Aves.sample.tree.newick": 9993,
}
SYSTEMS = {
    "distances/phylip_primates7_square.dist": 7,
    "distances/phylip_primates14_lower_wrapped.dist": 14,
    "distances/sarich_1969.csv": 8,
    "distances/laurasiatherian.distances.ml.csv": 47,
    "distances/pythonidae.mle.weighted.pdm.csv": 33,
    "quartets/wqfm_wqrts_aa.txt": 16,
    "quartets/treeqmc_qfm.txt": 10,
    "quartets/treeqmc_qmc.txt": 10,
    "quartets/treeqmc_tableCF.txt": 10,
    "quartets/snaq_buckyCF.csv": 6,
}


def smaller_sides(sides, taxa):
    taxa, first = frozenset(taxa), min(taxa)
    sides = (frozenset(side) for side in sides if 1 < len(side) < len(taxa) - 1)
    return {X if (2 * len(X), first in X) < (len(taxa), True) else taxa - X for X in sides}


@pytest.mark.parametrize(("name", "count"), TREES.items())
def test_trees_have_the_splits_that_dendropy_reads(data, name, count):
    tree = qn.read_tree(data / "trees" / name)
    assert len(tree.taxa) == count
    text = (data / "trees" / name).read_text("utf-8", "replace")
    schema = "newick" if name.endswith("newick") else "nexus"
    text = "#NEXUS\n" * name.startswith("GEBA") + text
    theirs = dendropy.Tree.get(data=text, schema=schema, preserve_underscores=True)
    clades = [[leaf.taxon.label for leaf in v.leaf_iter()] for v in theirs.internal_nodes()]
    assert smaller_sides(tree.splits, tree.taxa) == smaller_sides(clades, tree.taxa)
    lengths = sum(edge.length or 0 for edge in tree.edge)
    assert lengths == pytest.approx(theirs.length() - (theirs.seed_node.edge_length or 0))


@pytest.mark.parametrize(("name", "count"), SYSTEMS.items())
def test_taxon_counts(data, name, count):
    assert len(qn.read(data / name).taxa) == count


def test_the_one_line_file_is_read_whole_and_refused_as_incomplete(data):
    path = data / "quartets/qfmfi_sample-input.txt"
    four_sets = {frozenset(word.replace("|", ",").split(",")) for word in path.read_text().split()}
    Q = qn.read(path, strict=False)
    assert len(Q.taxa) == 25 and Q.votes().sum(axis=0) @ [3, 1, 1, 1] == 8207  # a star is 3 lines
    done = run("reconstruct", path)
    assert done.returncode == 2 and f"{12650 - len(four_sets):,} of 12,650" in done.stderr


def test_three_formats_give_one_system(data):
    qfm, qmc, table = (
        qn.read(data / f"quartets/treeqmc_{x}.txt") for x in ("qfm", "qmc", "tableCF")
    )
    assert set(qfm) == set(qmc) == set(table)
    assert "leaf1,leaf2||leaf10,leaf3" in qfm and "leaf1,leaf2|leaf10,leaf6" in qfm


def test_seven_primates(data):
    done = run("reconstruct", data / "distances/phylip_primates7_square.dist")
    assert done.stdout == "(Bovine,Mouse,(Gibbon,(Orang,(Gorilla,(Chimp,Human)))));\n"


@pytest.mark.parametrize(
    ("table", "name"),
    [
        (qn.primates_7, "phylip_primates7_square.dist"),
        (qn.primates_14, "phylip_primates14_lower_wrapped.dist"),
        (qn.sarich, "sarich_1969.csv"),
    ],
)
def test_shipped_tables_are_the_published_ones(data, table, name):
    ours, theirs = qn.from_distances(*table()), qn.read(data / "distances" / name)
    assert ours.taxa == theirs.taxa and (ours.matrix == theirs.matrix).all()


def test_the_sarich_witness_by_brute_force():
    matrix, labels = qn.sarich()
    rows = [labels.index(x) for x in qn.reconstruct(qn.from_distances(matrix, labels)).witness.taxa]
    world = oracle.world((5,), True)
    resolved = oracle.distance_quartets(matrix[np.ix_(rows, rows)], [0] * 5, True, 0)
    pairs = {frozenset().union(*quartet): quartet for quartet in resolved}
    system = [
        next((k for k in (1, 2, 3) if frozenset([f[0], f[k]]) in pairs.get(frozenset(f), ())), 0)
        for f in world.four_sets
    ]
    assert len(rows) == 5 and not world.compatible_on(system, "abcde")


def rescaled(Q, groups, seed):
    """Q's distances with the insides of the groups hidden and a random scale for each block."""
    scales = np.triu(10 ** np.random.default_rng(seed).uniform(-3, 3, (len(groups),) * 2), 1)
    group = [next(g for g, A in enumerate(groups) if x in A) for x in Q.taxa]
    factors = (scales + scales.T)[np.ix_(group, group)]
    return qn.from_distances(np.where(factors > 0, Q.matrix * factors, np.nan), Q.taxa)


@pytest.mark.parametrize("r", [2, 3, 8])
def test_pythons_in_rescaled_blocks(data, r):
    whole = qn.read(data / "distances/pythonidae.mle.weighted.pdm.csv")
    groups = qn.random_groups(whole.taxa, r, seed=r)
    tree = qn.reconstruct(rescaled(whole, groups, r)).tree
    assert all(map(tree.displays, qn.from_tree(data / "trees/pythonidae.mle.nex", groups)))


def test_bats_round_trip(data):
    tree = qn.read_tree(data / "trees/bats.nex")
    Q = qn.from_tree(tree, qn.random_groups(tree.taxa, 4), full=True)
    assert qn.from_tree(qn.reconstruct(Q).tree, Q.groups, full=True) == Q


@pytest.mark.parametrize("r", [2, 4])
def test_laurasiatherians_fit_like_nj_on_the_whole_matrix(data, r):
    whole = qn.read(data / "distances/laurasiatherian.distances.ml.csv")
    groups = qn.random_groups(whole.taxa, r)
    reference = qn.from_tree(str(nj(DistanceMatrix(whole.matrix, whole.taxa))), groups)
    assert qn.score(qn.fit(rescaled(whole, groups, r)).tree, reference).share > 0.8


@pytest.mark.parametrize(
    "name", ["quartets/wqfm_wqrts_aa.txt", "genetrees/song_primates.424.gene.tre"]
)
def test_fits_display_the_best_supported_quartets(data, name):
    Q = qn.read(data / name, strict=False)
    found = qn.fit(Q)
    assert qn.score(found.tree, Q).share > 0.95
    clade = {"Human", "Chimpanzee"} if "song" in name else {"alligator", "caiman"}
    assert {frozenset(clade), found.tree.taxa - clade} & found.tree.splits
