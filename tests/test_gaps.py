"""Distances with blank cells, groups of one and negative values, read with `strict=False`."""

import copy
import pickle
from itertools import combinations

import numpy as np
import pytest

import quartet_nb as qn
from quartet_nb.distances.views import system_of_distances
from quartet_nb.formats.objects import as_tree

TREE = "((a:1,b:2):1,(c:1,d:3):2,((e:2,f:1):1,(g:1,h:2):3):1);"
LABELS = "abcdefgh"


def matrix_without(*pairs):
    matrix = as_tree(TREE).distances(list(LABELS)).astype(float)
    for pair in pairs:
        i, j = map(LABELS.index, pair)
        matrix[i, j] = matrix[j, i] = np.nan
    return matrix


DEFECTS = [
    (["ac"], None, "no distance between 'a' and 'c'"),
    (["ab"], ["aceg", "bdfh"], "no distance between 'a' and 'b'"),
    (["ac"], ["aceg", "bdfh"], "no distance between 'a' and 'c'"),
    ([], ["aceg", "bdf", "h"], "holds only 'h'"),
    ([], ["abcdefg", "h"], "holds only 'h'"),
    ([], list(LABELS), "holds only 'a'"),
]


@pytest.mark.parametrize("blank, groups, complaint", DEFECTS)
def test_a_defect_gives_no_quartets(blank, groups, complaint):
    matrix = matrix_without(*blank)
    with pytest.raises(qn.InputError, match=complaint + ".*`fit`" * bool(blank)):
        system_of_distances(matrix, LABELS, groups)
    Q = system_of_distances(matrix, LABELS, groups, strict=False)
    for ask in qn.reconstruct, list, as_tree(TREE).displays:
        with pytest.raises(qn.InputError, match=complaint):
            ask(Q)
    assert Q.printed_with(4).defect == Q.defect
    assert pickle.loads(pickle.dumps(Q)).defect == copy.deepcopy(Q).defect == Q.defect


def test_groups_of_one_stay_out_of_the_exact_algorithms():
    groups = qn.Groups(["abcd", "efg", "h"], strict=False)
    with pytest.raises(qn.InputError, match="holds only 'h'"):
        qn.reconstruct(qn.from_tree(TREE, groups))
    with pytest.raises(qn.InputError, match="holds only 'h'"):
        system_of_distances(matrix_without(), LABELS, groups)


def test_a_restriction_keeps_only_its_own_gaps():
    Q = system_of_distances(matrix_without("ac"), LABELS, strict=False)
    assert Q.restrict("abcde").defect
    assert qn.reconstruct(Q.restrict("bcdefgh"))


def test_blank_insides_still_give_the_groups():
    blank = [*combinations("aceg", 2), *combinations("bdfh", 2)]
    Q = system_of_distances(matrix_without(*blank), LABELS, strict=False)
    assert Q.groups == qn.Groups(["aceg", "bdfh"]) and not Q.defect and not Q.notices
    Q = system_of_distances(matrix_without(*blank, "ab"), LABELS, strict=False)
    assert len(Q.groups) == 1 and "on one scale" in Q.notices[0]


def test_only_measured_four_sets_are_scored():
    Q = system_of_distances(matrix_without("ac"), LABELS, strict=False)
    score = qn.score(TREE, Q)
    assert score and score.displayed == score.total == 70 - 15
    assert not qn.score("((a,h),(c,d),((e,f),(g,b)));", Q)
    Q = system_of_distances(matrix_without(), LABELS, ["aceg", "h", "bdf"], strict=False)
    assert qn.score(TREE, Q).displayed == 6 * 3 + 1


def test_negative_values_count_as_zero():
    matrix = matrix_without()
    matrix[0, 1] = matrix[1, 0] = -0.002
    Q = system_of_distances(matrix, LABELS, strict=False)
    assert Q.matrix[0, 1] == 0 and matrix[0, 1] < 0
    assert "count as zero: 1, of which the lowest is -0.002, between 'a' and 'b'" in Q.notices[0]
    matrix[0, 1] = matrix[1, 0] = -np.inf
    with pytest.raises(qn.InputError, match="finite"):
        system_of_distances(matrix, LABELS, strict=False)
