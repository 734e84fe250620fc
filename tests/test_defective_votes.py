"""Votes with a gap or a contradiction refuse to give quartets, and still say what they know."""

import pickle

import numpy as np
import pytest

import quartet_nb as qn
from quartet_nb.core.errors import NoSystem
from quartet_nb.core.table import UNKNOWN, DefectiveVotes, ListedSystem
from quartet_nb.formats.votes import tally_trees


def gap():
    return qn.from_quartets(["ad||ce", "ab|de"], ["abc", "de"], strict=False)


def contradiction():
    return qn.from_quartets(["ab||cd", "ac||bd"], strict=False)


def genes():
    return tally_trees(map(qn.as_tree, ["((a,b),(c,d));", "((a,c),(b,e));"]), None, None)


@pytest.mark.parametrize(
    "make, complaint, known",
    [
        (gap, "incomplete", [0, 2, UNKNOWN]),
        (contradiction, "contradiction", [0]),
        (genes, "incomplete", [1, 2, UNKNOWN, UNKNOWN, UNKNOWN]),
    ],
)
def test_defective_votes(make, complaint, known):
    votes = pickle.loads(pickle.dumps(make()))
    assert type(votes) is DefectiveVotes and isinstance(votes, ListedSystem)
    assert complaint in votes.defect and votes.votes().shape == (len(known), 4)
    assert votes.known_codes(votes.four_sets[np.arange(len(known))]).tolist() == known
    for ask in list, qn.reconstruct, lambda Q: list(Q.restrict(Q.taxa)):
        with pytest.raises(NoSystem, match=complaint):
            ask(votes)


def test_a_whole_list_is_a_system_even_if_it_need_not_be():
    Q = qn.from_quartets(["ad||ce", "ab|de", "be||cd"], ["abc", "de"], strict=False)
    assert type(Q) is ListedSystem and Q.defect == ""
    assert Q.known_codes(Q.four_sets[np.arange(3)]).tolist() == [0, 2, 3]
