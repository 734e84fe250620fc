"""Brute force over all trees. Shares no code with the package.

A tree is a frozenset of splits, and a split is the bit mask of its side without taxon 0.
A system is a tuple with one answer for each four-set: 0 for unresolved, or k if the four-set's
first taxon pairs off with its k-th.
"""

from functools import cache
from itertools import combinations

import numpy as np

LETTERS = "abcdefghijklmnopqrstuvwxyz"


@cache
def trees(n):
    """Every set of pairwise compatible splits of n taxa."""
    splits = [s for s in range(2, 1 << n, 2) if 2 <= s.bit_count() <= n - 2]
    found, pending = [], [((), splits)]
    while pending:
        chosen, candidates = pending.pop()
        found.append(frozenset(chosen))
        for k, s in enumerate(candidates):
            pending.append(((*chosen, s), [t for t in candidates[k + 1 :] if s & t in (0, s, t)]))
    return found


class World:
    """All trees for groups of given sizes, sorted by the system that they display."""

    def __init__(self, sizes, full):
        self.n, self.full = sum(sizes), full
        self.group = [g for g, size in enumerate(sizes) for _ in range(size)]
        self.groups = [
            [LETTERS[x] for x in range(self.n) if self.group[x] == g] for g in range(len(sizes))
        ]
        self.four_sets = [f for f in combinations(range(self.n), 4) if self.options(f)]
        shown = {s: np.array(self.answers([s]), int) for s in range(0, 1 << self.n, 2)}
        self.certain = {}
        for tree in trees(self.n):
            system = tuple(np.max([shown[s] for s in (0, *tree)], axis=0).tolist())
            self.certain[system] = self.certain.get(system, tree) & tree

    def options(self, four):
        a, b, c, d = (self.group[x] for x in four)
        if a == d:
            return (0, 1, 2, 3) if self.full else ()
        return (0, 2, 3) if a == b and c == d else ()

    def answers(self, splits):
        def answer(four):
            for s in splits:
                same = [k for k in (1, 2, 3) if (s >> four[k] & 1) == (s >> four[0] & 1)]
                if len(same) == 1 and same[0] in self.options(four):
                    return same[0]
            return 0

        return tuple(map(answer, self.four_sets))

    def lines(self, system):
        """The system as the lines of a quartet file."""
        for four, answer in zip(self.four_sets, system, strict=True):
            weak = (1, 2, 3) if 1 in self.options(four) else (1,)
            for k in [answer] if answer else weak:
                a, b = (LETTERS[four[i]] for i in (0, k))
                c, d = (LETTERS[four[i]] for i in (1, 2, 3) if i != k)
                yield f"{a},{b}{'||' if answer else '|'}{c},{d}"

    def masks(self, family):
        masks = (sum(1 << LETTERS.index(x) for x in side) for side in family)
        return frozenset(m ^ (1 << self.n) - 1 if m & 1 else m for m in masks)

    def compatible_on(self, system, taxa):
        kept = {LETTERS.index(x) for x in taxa}
        columns = [k for k, four in enumerate(self.four_sets) if kept.issuperset(four)]
        if not hasattr(self, "table"):
            self.table = np.array(list(self.certain), np.int8)
        return (self.table[:, columns] == np.array(system)[columns]).all(axis=1).any()

    def sample(self, rng, changes):
        """A compatible system with a few answers drawn anew."""
        systems = list(self.certain)
        system = list(systems[rng.integers(len(systems))])
        for k in rng.integers(len(system), size=changes):
            system[k] = int(rng.choice(self.options(self.four_sets[k])))
        return tuple(system)


world = cache(World)


def cut_class(side, groups):
    """A set up to ~, as the two parts of its span."""
    side = set(side)
    span = {x for group in groups if 0 < len(side & set(group)) < len(group) for x in group}
    return frozenset([frozenset(span & side), frozenset(span - side)])


def minimal_family(splits, groups):
    """The classes of the splits that show in some quartet and that no other split extends."""
    found = {cut_class(side, groups) for side in splits}
    found = [tuple(parts) for parts in found if min(map(len, parts)) >= 2]

    def extends(wide, narrow):
        return any(narrow[0] <= wide[k] and narrow[1] <= wide[1 - k] for k in (0, 1))

    return {frozenset(x) for x in found if not any(y != x and extends(y, x) for y in found)}


def distance_quartets(matrix, group, full, tol):
    """The resolved quartets of a matrix by the rule of §4, as sets of two pairs of row numbers."""
    resolved = set()
    for four in combinations(range(len(group)), 4):
        a, b, c, d = four
        pairings = [((a, b), (c, d)), ((a, c), (b, d)), ((a, d), (b, c))]
        counts = sorted(np.unique([group[x] for x in four], return_counts=True)[1])
        if counts == [2, 2]:
            pairings = [p for p in pairings if group[p[0][0]] != group[p[0][1]]]
        elif counts != [4] or not full:
            continue
        (least, best), (second, _), *_ = sorted(
            (matrix[p] + matrix[q], (p, q)) for p, q in pairings
        )
        if second - least > tol:
            resolved.add(frozenset(map(frozenset, best)))
    return resolved
