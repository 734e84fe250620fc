"""Both routes against every tree on up to eight taxa."""

from itertools import product

import numpy as np
import oracle
import pytest

import quartet_nb as qn
from quartet_nb.paper.compatibility import solve
from quartet_nb.paper.laminarization import certain_splits
from quartet_nb.paper.trees import all_trees


def agrees(world, system):
    """Compare both routes with the brute force, and return the result."""
    Q = qn.from_quartets(world.lines(system), world.groups, full=world.full)
    result = qn.reconstruct(Q)
    assert result.compatible == (system in world.certain)
    if not result:
        with pytest.raises(qn.NotCompatible):
            solve(Q)
        return result
    family, tree = solve(Q)
    assert result.family == family
    for found in tree, result.tree:
        assert world.answers(world.masks(found.splits)) == system
        assert world.masks(certain_splits(found)) == world.certain[system]
    return result


def test_numbers_of_trees():
    assert [len(oracle.trees(n)) for n in range(4, 9)] == [4, 26, 236, 2752, 39208]
    world = oracle.world((6,), True)
    assert {world.masks(T.splits) for T in all_trees("abcdef")} == set(oracle.trees(6))


@pytest.mark.parametrize(
    ("sizes", "full", "compatible", "total"),
    [
        ((2, 3), False, 13, 27),
        ((2, 4), False, 75, 729),
        ((2, 2, 2), False, 27, 27),
        ((3, 2, 2), False, 363, 2187),
        ((2, 2, 2, 2), False, 697, 729),
        ((5,), True, 26, 1024),
    ],
)
def test_every_system(sizes, full, compatible, total):
    world = oracle.world(sizes, full)
    verdicts = [bool(agrees(world, s)) for s in product(*map(world.options, world.four_sets))]
    assert (sum(verdicts), len(verdicts)) == (compatible, total)


def test_every_compatible_full_system_on_four_and_three():
    world = oracle.world((4, 3), True)
    assert sum(bool(agrees(world, system)) for system in world.certain) == 1372


SHAPES = [
    *(
        (sizes, False)
        for sizes in [(3, 3), (4, 4), (5, 3), (2, 6), (3, 3, 2), (2, 4, 2), (2, 2, 2, 2)]
    ),
    *((sizes, True) for sizes in [(6,), (8,), (4, 3), (4, 4), (2, 6), (2, 4, 2)]),
]


@pytest.mark.parametrize(("sizes", "full"), SHAPES)
def test_samples_and_their_witnesses(sizes, full):
    world, rng, verdicts = oracle.world(sizes, full), np.random.default_rng(0), set()
    for k in range(90):
        system = world.sample(rng, changes=[0, 1, 2, 9][k % 4])
        result = agrees(world, system)
        verdicts.add(result.compatible)
        if not result:
            taxa = set(result.witness.taxa)
            assert not world.compatible_on(system, taxa)
            assert all(world.compatible_on(system, taxa - {x}) for x in taxa)
            assert k % 8 > 1 or qn.check_witness(result.system, result.witness)
    assert verdicts == {True, False}
