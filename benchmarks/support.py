"""How far the support of `fit` can be trusted where the data have gaps, or say nothing."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

import quartet_nb as qn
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
