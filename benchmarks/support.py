"""How far the support of `fit` can be trusted where the data have gaps, or say nothing."""

from collections.abc import Callable
from itertools import combinations, product
from pathlib import Path
from typing import NamedTuple

import numpy as np

import quartet_nb as qn
from benchmarks import measured
from benchmarks.sequences import jukes_cantor, with_blanks, yule_tree
from benchmarks.speed import Table

SURE = 0.95
Rng = np.random.Generator
Measure = Callable[[], np.ndarray]  # all distances, with new errors at each call


class Case(NamedTuple):
    tree: qn.Tree
    blocks: list[qn.Block]


def _block(taxa: list[str], matrix: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> qn.Block:
    labels = np.array(taxa)
    return qn.Block(labels[rows].tolist(), labels[columns].tolist(), matrix[np.ix_(rows, columns)])


def _squares(taxa: list[str], sets: list, measure: Measure, rng: Rng) -> list[qn.Block]:
    return [_block(taxa, measure() * 10 ** rng.uniform(-0.5, 0.5), x, x) for x in sets]


def chain(taxa: list[str], measure: Measure, rng: Rng) -> list[qn.Block]:
    """Three squares, of which neighbours share two to four taxa."""
    first, second, third = np.array_split(rng.permutation(len(taxa)), 3)
    left, right = rng.integers(2, 5, 2)
    sets = [np.append(first, second[:left]), np.append(second, third[:right]), third]
    return _squares(taxa, sets, measure, rng)


def overlaps(taxa: list[str], measure: Measure, rng: Rng) -> list[qn.Block]:
    """Two to four squares. Each has its share of the taxa, and a third of all taxa besides."""
    shares = np.array_split(rng.permutation(len(taxa)), rng.integers(2, 5))
    sets = [np.union1d(x, rng.permutation(len(taxa))[: len(taxa) // 3]) for x in shares]
    return _squares(taxa, sets, measure, rng)


def holes(share: float) -> Callable[[list[str], Measure, Rng], list[qn.Block]]:
    return lambda taxa, measure, rng: [qn.Block(taxa, taxa, with_blanks(measure(), share, rng))]


def in_groups(r: int) -> Callable[[list[str], Measure, Rng], list[qn.Block]]:
    def blocks(taxa: list[str], measure: Measure, rng: Rng) -> list[qn.Block]:
        groups = np.array_split(rng.permutation(len(taxa)), r)
        return [_block(taxa, measure(), *pair) for pair in combinations(groups, 2)]

    return blocks


EXACT = {"chains": chain, "overlaps": overlaps, "45% holes": holes(0.45)}
NOISY = {"chains": chain, "two groups": in_groups(2), "40% holes": holes(0.4)}
RANDOM = [holes(0), holes(0.3), in_groups(2), in_groups(3), in_groups(4)]


def exact_case(design: str, seed: int) -> Case:
    rng = np.random.default_rng([seed, 1])
    tree = qn.random_tree(int(rng.integers(12, 31)), seed)
    return Case(tree, EXACT[design](list(tree.taxa), tree.distances, rng))


def _symmetric(matrix: np.ndarray) -> np.ndarray:
    return np.triu(matrix, 1) + np.triu(matrix, 1).T


def noisy_case(design: str, seed: int) -> Case:
    """Distances from 1,000 sites for an even seed, and with errors of 5% for an odd one."""
    rng = np.random.default_rng([seed, 2])
    n = int(rng.integers(12, 31))
    tree = qn.random_tree(n, seed) if seed % 2 else yule_tree(n, 0.3, rng)

    def measure() -> np.ndarray:
        if seed % 2:
            return _symmetric(tree.distances() * rng.lognormal(0, 0.05, (n, n)))
        return jukes_cantor(tree, 1000, rng)

    return Case(tree, NOISY[design](list(tree.taxa), measure, rng))


def random_blocks(seed: int) -> list[qn.Block]:
    """Numbers that have nothing to do with a tree, on 12 taxa."""
    rng = np.random.default_rng([seed, 3])
    least = rng.choice([0.1, 0.5])

    def measure() -> np.ndarray:
        return _symmetric(rng.uniform(least, 1, (12, 12)))

    return RANDOM[seed % len(RANDOM)](list("abcdefghijkl"), measure, rng)


def judged(case: Case, found: qn.Fit) -> list[tuple[float, bool]]:
    """Each support, and whether its split is true of the taxa that were placed."""
    placed = found.tree.taxa - found.unplaced
    true = {frozenset(side & placed) for X in case.tree.splits for side in (X, case.tree.taxa - X)}
    return [(x, frozenset(X & placed) in true) for X, x in found.support.items() if x is not None]


def blames_a_cell(found: qn.Fit) -> bool:
    return any("count for little" in notice for notice in found.notices)


def _seeds(inputs: int) -> range:
    """The search and its constants were worked out on seeds below these."""
    return range(5000, 5000 + inputs)


def _fitted(cases: list[Case], binary: bool = False) -> tuple[np.ndarray, np.ndarray, int]:
    """All supports, whether each is of a true split, and how many fits blame a cell."""
    fits = [qn.fit(case.blocks, binary=binary) for case in cases]
    pairs = zip(cases, fits, strict=True)
    support, is_true = np.array([edge for pair in pairs for edge in judged(*pair)]).T
    return support, is_true.astype(bool), sum(map(blames_a_cell, fits))


def exact(inputs: int) -> Table:
    rows = [["Input", "`--binary`", "True splits", "True and sure", "False and sure", "Blames"]]
    for design, binary in product(EXACT, (False, True)):
        cases = [exact_case(design, seed) for seed in _seeds(inputs)]
        support, is_true, blames = _fitted(cases, binary)
        splits, sure = sum(len(case.tree.splits) for case in cases), is_true[support >= SURE]
        counts = splits, sure.sum(), (~sure).sum(), blames
        rows.append([design, "yes" if binary else "no", *(f"{count:,}" for count in counts)])
    return rows


def calibration_cells(cases: list[Case]) -> list[str]:
    support, is_true, _ = _fitted(cases)
    sure, middling = support >= SURE, (support >= 0.6) & (support < SURE)
    return [
        f"{sum(len(case.tree.splits) for case in cases):,}",
        f"{is_true[sure].sum():,}",
        f"{is_true[sure].mean():.1%}",
        f"{support[middling].mean():.2f}, {is_true[middling].mean():.2f} ({middling.sum():,})",
    ]


def gene_chain(data: Path, seed: int) -> Case:
    """A chain of three real genes, and the reference tree on its species."""
    rng = np.random.default_rng([seed, 4])
    genes = measured.some(measured.genes(data), 3, rng)
    shared = sorted(set.intersection(*(set(gene.rows) for gene in genes)))
    taxa = measured.some(shared, rng.integers(12, 31), rng)
    blocks = chain(taxa, lambda: measured.on(genes.pop(), taxa), rng)
    return Case(measured.reference(data).restrict(taxa), blocks)


def noisy(inputs: int, data: Path | None) -> Table:
    rows = [["Input", "True splits", "True and sure", "True among the sure", "From 0.6 to 0.95"]]
    for design in NOISY:
        rows.append([design, *calibration_cells([noisy_case(design, k) for k in _seeds(inputs)])])
    if data:
        cases = [gene_chain(data, seed) for seed in _seeds(inputs)]
        rows.append(["chains of real genes", *calibration_cells(cases)])
    return rows


def random_numbers(inputs: int) -> Table:
    fits = (qn.fit(random_blocks(seed)) for seed in _seeds(inputs))
    best = np.array([max([0, *filter(None, found.support.values())]) for found in fits])
    levels = 0.8, SURE, 0.99
    counts = [str((best >= level).sum()) for level in levels]
    return [["Inputs", *(f"{level} or more" for level in levels)], [str(inputs), *counts]]
