"""Any quartets, the next question, and the choice of groups."""

import random
import signal
import time
from collections.abc import Callable
from itertools import combinations
from math import log2
from pathlib import Path
from statistics import mean, median
from unittest.mock import patch

import numpy as np

import quartet_nb as qn
from benchmarks import measured
from benchmarks.speed import Table
from quartet_nb.answers import deciding, insertion
from quartet_nb.answers.design import fixed_splits
from quartet_nb.core.lists import quartets_of
from quartet_nb.paper.beyond import every_tree
from quartet_nb.paper.compatibility import solve

FIRST_SEED, DESIGN_SEED = 3000, 1000  # the constants of the searches were chosen on other seeds
KEPT = [0.5, 0.1, 0.02, 0.01, 0.002]


def some_quartets(n: int, share: float, seed: int, spoilt: bool = False) -> list[qn.Quartet]:
    """A share of a random tree's complete system in three groups, perhaps with one made wrong."""
    tree = qn.random_tree(n, seed)
    quartets = list(qn.from_tree(tree, qn.random_groups(tree.taxa, 3, seed)))
    kept = random.Random(seed).sample(quartets, round(share * len(quartets)))
    if spoilt:
        a, b, c, d = kept[0].taxa
        kept[0] = qn.Quartet(a, c, b, d)
    return kept


def timed(function: Callable, *arguments: object) -> tuple[float, object]:
    """The processor time of a call, by which its time limit then goes too, and its result."""
    with patch.object(insertion.time, "monotonic", time.process_time):
        start = time.process_time()
        result = function(*arguments)
    return time.process_time() - start, result


def _seconds(limit: float, function: Callable, *arguments: object) -> float:
    """The processor time of a call, or the limit if it has to be stopped."""

    def stop(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, limit)
    try:
        return min(limit, round(timed(function, *arguments)[0], 4))
    except TimeoutError:
        return limit
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def decide_times(sizes: tuple[int, int], draws: int, limit: float) -> dict:
    """The time for each draw at each share. The larger size is also run with the solver."""
    seconds, seeds = {}, range(FIRST_SEED, FIRST_SEED + draws)
    for n, with_sat in (sizes[0], False), (sizes[1], False), (sizes[1], True):
        lists = ([some_quartets(n, share, seed) for seed in seeds] for share in KEPT)
        with patch.object(
            deciding, "can_solve", deciding.can_solve if with_sat else lambda _: False
        ):
            rows = [[round(timed(qn.decide, x, limit)[0], 3) for x in row] for row in lists]
        seconds[f"{n} taxa" + ", with SAT" * with_sat] = rows
    shares = [f"{100 * share:g}%" for share in KEPT]
    return {"label": "known share of the system", "x": shares, "limit": limit, "seconds": seconds}


def reach(sizes: list[int], draws: int, limit: float) -> dict:
    """The time to one tree of a complete system in groups of two, until most runs are stopped."""
    methods = {
        "this chapter's search": lambda Q: next(every_tree(list(Q))),
        "the library's search": lambda Q: next(
            insertion.Search(quartets_of(Q), insertion.Clock(2 * limit)).trees()
        ),
        "the paper's algorithm": solve,
    }
    seconds: dict[str, list] = {name: [] for name in methods}
    for n in sizes:
        trees = {seed: qn.random_tree(n, seed) for seed in range(FIRST_SEED, FIRST_SEED + draws)}
        systems = [qn.from_tree(T, qn.random_groups(T.taxa, n // 2, k)) for k, T in trees.items()]
        for name, rows in seconds.items():
            if not rows or median(rows[-1]) < limit:
                rows.append([_seconds(limit, methods[name], Q) for Q in systems])
    return {"label": "taxa", "x": sizes, "limit": limit, "seconds": seconds}


def half_missing(n: int, draws: int) -> Table:
    rows = [["Quartets", "Yes", "No, with a minimal witness", "Median", "Longest"]]
    for name, spoilt in ("all true", False), ("one spoilt", True):
        lists = (some_quartets(n, 0.5, FIRST_SEED + k, spoilt) for k in range(draws))
        times, found = zip(*(timed(qn.decide, x) for x in lists), strict=True)
        yes = sum(x.compatible is True for x in found)
        no = sum(x.compatible is False and x.witness.minimal for x in found)
        rows.append([name, str(yes), str(no), f"{median(times):.2f} s", f"{max(times):.2f} s"])
    return rows


def overruns(n: int) -> Table:
    """The time by the wall clock of calls that run into a limit of two seconds."""
    quartets, small = (
        some_quartets(n, 0.002, FIRST_SEED),
        some_quartets(n * 2 // 3, 0.005, FIRST_SEED),
    )
    calls = {
        "`decide`": lambda: bool(qn.decide(quartets, 2)),
        "`decide`, on two thirds as many taxa": lambda: bool(qn.decide(small, 2)),
        "`displaying_trees`": lambda: list(qn.displaying_trees(quartets, 2)),
        "`next_question`": lambda: qn.next_question(quartets, 2),
    }
    rows = [["Call", "Ended by the limit", "Time"]]
    for name, call in calls.items():
        start, ended = time.monotonic(), "no"
        try:
            call()
        except TimeoutError:
            ended = "yes"
        rows.append([name, ended, f"{time.monotonic() - start:.2f} s"])
    return rows


def questions(draws: int) -> Table:
    rows = [["Taxa, groups", "Trees, median", "log₂ of the trees, mean", "Questions, mean"]]
    for n, r in (8, 2), (9, 3), (10, 3):
        counts, asked = [], []
        for seed in range(FIRST_SEED, FIRST_SEED + draws):
            tree = qn.random_tree(n, seed)
            known = list(qn.from_tree(tree, qn.random_groups(tree.taxa, r, seed)))
            counts.append(sum(1 for _ in qn.displaying_trees(known, seconds=3600)))
            asked.append(0)
            while four := qn.next_question(known, seconds=3600):
                known += qn.from_tree(tree).quartets_on(*four)
                asked[-1] += 1
            assert list(qn.displaying_trees(known)) == [tree]
        cells = f"{median(counts):g}", f"{mean(map(log2, counts)):.1f}", f"{mean(asked):.1f}"
        rows.append([f"{n}, {r}", *cells])
    return rows


def in_turn(tree: qn.Tree, r: int) -> qn.Groups:
    return qn.Groups(tree.leaves[k::r] for k in range(r))


def designs(n: int, draws: int) -> Table:
    rows = [["Groups", "At random", "In turn around the tree", "`design`", "`design`, least"]]
    trees = {seed: qn.random_tree(n, seed) for seed in range(DESIGN_SEED, DESIGN_SEED + draws)}
    for r in 2, 3, 4, 6:
        dealings = (
            (T, (qn.random_groups(T.taxa, r, seed), in_turn(T, r), qn.design(T, r)))
            for seed, T in trees.items()
        )
        fixed = np.array([[fixed_splits(T, groups) for groups in three] for T, three in dealings])
        rows.append([str(r), *(f"{x:.1f}" for x in fixed.mean(axis=0)), str(fixed[:, 2].min())])
    return rows


def design_times(n: int) -> Table:
    rows, tree = [["Groups", "At random", "`design`", "Time"]], qn.random_tree(n, DESIGN_SEED)
    for r in 2, 6, n // 20:
        seconds, groups = timed(qn.design, tree, r)
        fixed = (fixed_splits(tree, x) for x in (qn.random_groups(tree.taxa, r, 0), groups))
        rows.append([str(r), *map(str, fixed), f"{seconds:.1f} s"])
    return rows


def _fitted(genes: list, groups: qn.Groups) -> qn.Tree:
    """The fit of the blocks between the groups, each from a gene of its own."""
    blocks = []
    for (A, B), gene in zip(combinations(map(list, groups), 2), genes, strict=True):
        blocks.append(qn.Block(A, B, measured.on(gene, A + B)[: len(A), len(A) :]))
    return qn.fit(qn.from_blocks(blocks, groups, strict=False), binary=True).tree


def designs_on_genes(data: Path, draws: int) -> Table:
    """36 species. The rough tree is from a gene that no block uses."""
    rows = [["Groups", "At random", "`design`", "Difference", "The rough tree itself"]]
    for r in 2, 3, 4:
        missed = []
        for seed in range(DESIGN_SEED, DESIGN_SEED + draws):
            rng = np.random.default_rng([seed, r])
            guide, *genes = measured.some(measured.genes(data), 1 + r * (r - 1) // 2, rng)
            shared = set(guide.rows).intersection(*(gene.rows for gene in genes))
            taxa = measured.some(sorted(shared), 36, rng)
            whole = qn.from_distances(measured.on(guide, taxa), taxa, [taxa], strict=False)
            rough = qn.fit(whole, binary=True, starts=1).tree
            dealings = qn.random_groups(taxa, r, seed), qn.design(rough, r)
            trees = [*(_fitted(genes, groups) for groups in dealings), rough]
            missed.append(measured.missed(trees, measured.reference(data)))
        drawn, dealt, rough_alone = np.array(missed).T
        error = (dealt - drawn).std(ddof=1) / np.sqrt(draws)
        change = f"{(dealt - drawn).mean():+.1f} ± {error:.1f}"
        means = [f"{x.mean():.1f}" for x in (drawn, dealt, rough_alone)]
        rows.append([str(r), *means[:2], change, means[2]])
    return rows
