"""`decide` and its kin beside a brute force, and the choice of groups."""

import json
import random
from functools import cache
from itertools import combinations, count, islice

import numpy as np
import oracle
import pytest

import quartet_nb as qn
from quartet_nb.answers import clauses, insertion
from quartet_nb.answers.design import _Edges, fixed_splits
from quartet_nb.cli import main
from quartet_nb.core.lists import groups_of, quartets_of
from quartet_nb.paper.beyond import every_tree as plain_search

LETTERS = "abcdefgh"
FIVE = ["ac||bd", "ab|ef", "cd|ef", "ab||ce", "ad||be"]


@cache
def every_tree(n):
    """The trees as sets of bit masks, and which tree has which mask."""
    trees = [frozenset(tree) for tree in oracle.trees(n)]
    has = np.zeros((1 << n, len(trees)), bool)
    for k, tree in enumerate(trees):
        has[list(tree), k] = True
    return trees, has


def mask(taxa):
    return sum(1 << LETTERS.index(x) for x in taxa)


@cache
def resolving(n, pair, other):
    sides = np.arange(1 << n) & mask(pair + other)
    return every_tree(n)[1][(sides == mask(pair)) | (sides == mask(other))].any(axis=0)


def showing(n, text):
    a, b, c, d = text.replace("|", "")
    if "||" in text:
        return resolving(n, a + b, c + d)
    return ~resolving(n, a + c, b + d) & ~resolving(n, a + d, b + c)


def brute_force(n, quartets):
    shown = np.all([showing(n, str(q)) for q in quartets], axis=0)
    return [every_tree(n)[0][k] for k in np.flatnonzero(shown)]


def masks(tree):
    return frozenset(map(mask, tree.splits))


def random_list(seed):
    """Quartets on 4 to 8 taxa, most of them true of one tree, and every taxon in some."""
    rng = random.Random(seed)
    n = 4 + seed % 5
    tree, quartets = rng.randrange(len(every_tree(n)[0])), []
    size, wrong = rng.randint(n * n // 8, 3 * n), rng.choice([0, 0.1, 0.3])
    while len(quartets) < size or len(set("".join(quartets))) <= n:
        a, b, c, d = rng.sample(LETTERS[:n], 4)
        text = a + b + rng.choice(["|", "||"]) + c + d
        if showing(n, text)[tree] or rng.random() < wrong / 3:
            quartets.append(text)
    return n, quartets


def assert_right(n, quartets, found):
    trees = brute_force(n, quartets)
    assert found.compatible == bool(trees)
    if trees:
        assert masks(found.tree) in trees
    else:
        witness = set(found.witness)
        assert found.witness.minimal and witness <= set(quartets_of(quartets))
        assert not brute_force(n, witness) and all(brute_force(n, witness - {q}) for q in witness)
    return trees


def test_trees_verdicts_and_witnesses_equal_the_brute_force():
    verdicts = []
    for n, quartets in map(random_list, range(150)):
        trees = assert_right(n, quartets, qn.decide(quartets))
        listed = list(map(masks, islice(qn.displaying_trees(quartets), 100)))
        assert len(set(listed)) == len(listed) == min(100, len(trees)) and set(listed) <= set(trees)
        if n < 7 and len(trees) < 30:
            assert sorted(
                map(masks, plain_search(list(quartets_of(quartets)))), key=sorted
            ) == sorted(trees, key=sorted)
        verdicts.append(bool(trees))
    assert 30 < sum(verdicts) < 120


def test_the_solver_equals_the_brute_force():
    pytest.importorskip("pysat")
    for n, quartets in map(random_list, range(150, 210)):
        found = clauses.solved(quartets_of(quartets), insertion.Clock(600))
        if trees := brute_force(n, quartets):
            assert masks(found) in trees
        else:
            assert not brute_force(n, found)


@pytest.mark.parametrize("full", [False, True])
def test_a_system_with_one_quartet_more_less_or_changed(full):
    for seed in range(12):
        rng, tree = random.Random(seed), qn.random_tree(8, seed)
        tree = qn.Tree(
            (u, LETTERS[tree.leaves.index(v)] if v in tree.taxa else v) for u, v, _ in tree.links()
        )
        groups = qn.random_groups(LETTERS, 2 + seed % 3, seed)
        system = list(map(str, qn.from_tree(tree, groups, full)))
        listed = quartets_of(system)
        assert groups_of(listed.taxa, listed.four) == groups
        a, b, c, d = system[0].replace("|", "")
        extra = "{}{}||{}{}".format(*rng.sample(LETTERS, 4))
        for quartets in system[1:], [*system, extra], [f"{a}{c}||{b}{d}", *system[1:]]:
            assert_right(8, quartets, qn.decide(quartets))
            assert_right(8, quartets, qn.decide(qn.from_quartets(quartets, groups, strict=False)))


def test_the_questions_end_at_the_true_tree():
    for seed in range(10):
        n, quartets = random_list(5 * seed + 2 + seed % 2)
        if not (trees := brute_force(n, quartets)):
            with pytest.raises(qn.InputError, match="no tree displays"):
                qn.next_question(quartets)
            continue
        true = random.Random(seed).choice(trees)
        while four := qn.next_question(quartets):
            a, b, c, d = four
            star = [f"{a}{b}|{c}{d}", f"{a}{c}|{b}{d}", f"{a}{d}|{b}{c}"]
            answers = [star, *([text.replace("|", "||")] for text in star)]
            quartets += next(x for x in answers if true in brute_force(n, quartets + x))
            before, trees = trees, brute_force(n, quartets)
            assert len(trees) < len(before)
        assert trees == [true]


def test_a_question_among_many_taxa_finds_the_one_difference():
    tree = qn.random_tree(32, 0)
    cherry = next(X for X in tree.splits if len(X) == 2)
    others = sorted(tree.taxa - cherry)
    Q = qn.from_tree(tree, [[*cherry, *others[:1]], others[1:]])
    known = list(qn.from_tree(tree.restrict([min(cherry), *others]))) + list(Q)
    assert cherry & qn.next_question(known, seconds=600)


def test_a_system_without_quartets_has_one_tree():
    for newick in "(a,b);", "(a,b,c);":
        Q = qn.from_tree(newick)
        assert list(qn.displaying_trees(Q)) == [qn.decide(Q).tree] and qn.next_question(Q) is None


def test_the_order_of_the_lines_changes_nothing():
    for _, quartets in map(random_list, range(10)):
        one, other = qn.decide(quartets), qn.decide(quartets[::-1])
        assert repr((one, one.witness)) == repr((other, other.witness))


@pytest.fixture
def quick_clock(monkeypatch):
    """Each look at the clock takes a second."""
    monkeypatch.setattr(insertion.time, "monotonic", count().__next__)


def test_a_search_that_runs_out_of_time_does_not_guess(quick_clock):
    found = qn.decide(["ab||cd", "ef||gh"], seconds=2)
    assert (found.compatible, found.tree, found.witness) == (None, None, None)
    for call in lambda: bool(found), lambda: qn.next_question(["ab||cd", "ef||gh"], 2):
        with pytest.raises(TimeoutError):
            call()
    trees = qn.displaying_trees(["ab||cd", "ef||gh"], seconds=50)
    assert next(trees)
    with pytest.raises(TimeoutError):
        list(trees)
    cycle = qn.decide(qn.from_quartets(["ad||be", "bd||ce", "cd||ae"], ["abc", "de"]), seconds=1)
    assert cycle.compatible is False and not cycle.witness.minimal


@pytest.mark.parametrize(
    "given, seconds", [([], 1), ([3], 1), (3, 1), (["ab"], 1), (["ab|cd"], 0), (["ab|cd"], "1")]
)
def test_bad_input_is_refused_at_once(given, seconds):
    for function in qn.decide, qn.displaying_trees, qn.next_question:
        with pytest.raises(qn.InputError):
            function(given, seconds)


@pytest.fixture
def run(tmp_path, capsys):
    def run(command, lines, *options):
        (path := tmp_path / "input.txt").write_text("\n".join(lines))
        status, (out, err) = main([command, str(path), *options]), capsys.readouterr()
        return status, json.loads(out) if "--json" in options else out, err

    return run


def test_a_fit_that_displays_every_quartet_is_compatible(run):
    assert run("fit", ["a,b||c,d", "a,c||d,e"], "--json")[1]["compatible"] is True
    assert run("fit", ["a,b||c,d", "a,c||d,e", "a,d||b,e"], "--json")[1]["compatible"] is False


def test_a_verdict_says_what_it_left_aside(run):
    lines = ["group A: a, b", "group B: c, d", "group C: e, f", *FIVE]
    assert "without" in repr(qn.reconstruct(qn.from_quartets(lines)))
    status, facts, notices = run("reconstruct", lines, "--json")
    assert status == 0 and facts["missed"] > 0 and "`decide`" in notices
    status, facts, _ = run("decide", lines, "--json")
    assert status == 1 and not brute_force(6, facts["witness"]["quartets"])


def test_example_2_1_needs_no_groups(run):
    Q = qn.example_2_1()
    lines = list(map(str, Q))
    assert qn.from_quartets(lines) == Q and qn.fit(lines).tree == qn.fit(Q).tree
    assert run("reconstruct", lines)[1] == qn.reconstruct(Q).tree.newick() + "\n"
    assert len(set(run("decide", lines, "--all")[1].split())) == 4
    assert run("decide", lines, "--next", "--json")[1]["next"] == list(qn.next_question(Q))


def test_a_weak_quartet_is_never_strengthened(run):
    weak = [qn.Quartet(*"abcd", weak=True)]
    with pytest.raises(qn.InputError, match="incomplete"):
        qn.from_quartets(weak)
    assert len(list(qn.displaying_trees(qn.from_quartets(weak, strict=False)))) == 2
    assert list(qn.from_quartets(weak, ["ab", "cd"])) == weak
    lines = ["ab|cd", "ab||ce"]
    assert len(run("decide", lines, "--all")[1].split()) == len(brute_force(5, lines))


def test_the_bars_and_weights_of_other_programs(run):
    assert run("decide", ["a,b|c,d", "a,c|d,e"], "--all")[1] == "(a,b,(c,(d,e)));\n"
    assert run("decide", ["a,b|c,d:1", "a,c|b,d:2", "a,c|b,e:1"], "--json")[1]["compatible"]
    assert run("decide", ["a,b||c,d", "a,c||b,d"])[0] == 1


def test_a_list_that_is_cut_short_writes_no_file(run, tmp_path, quick_clock):
    out = tmp_path / "trees.nwk"
    status, _, notices = run("decide", ["ab||cd", "ef||gh"], "--all", "-o", str(out))
    assert status == 3 and "--seconds" in notices and not out.exists()
    status, facts, _ = run("decide", ["ab||cd", "ef||gh"], "--json", "--seconds", "2")
    assert status == 3 and facts["compatible"] is None


def test_design_writes_a_file_of_groups(run, tmp_path):
    tree, groups = "(('a 1',b),(c,d),(e,(f,g)));", str(tmp_path / "groups.txt")
    assert run("design", [tree], "2", "-o", groups)[0] == 0
    assert qn.reconstruct(qn.from_tree(tree, groups)).tree == qn.as_tree(tree)
    for number in "1", "4":
        assert run("design", [tree], number)[0] == 2


def test_two_groups_fix_a_binary_tree_just_if_they_part_every_cherry():
    for n, seed in (6, 0), (7, 1), (7, 2), (8, 3):
        tree = qn.random_tree(n, seed)
        cherries = [Y for X in tree.splits for Y in (X, tree.taxa - X) if len(Y) == 2]
        for A in (set(A) for k in (2, 3) for A in combinations(tree.taxa, k)):
            trees = qn.displaying_trees(qn.from_tree(tree, [A, tree.taxa - A]))
            assert (list(islice(trees, 2)) == [tree]) == all(len(A & X) == 1 for X in cherries)


def test_the_edges_that_design_counts_are_alone_in_a_minimal_class():
    for seed in range(30):
        tree = qn.random_tree(12, seed)
        groups = qn.random_groups(tree.taxa, 2 + seed % 4, seed)
        cuts = [X for X in tree.splits if sum(0 < len(A & X) < len(A) for A in groups) > 1]
        minimal = oracle.minimal_family(cuts, groups)
        classes = [oracle.cut_class(X, groups) for X in tree.splits]
        alone = sum(x in minimal and classes.count(x) == 1 for x in classes)
        group = groups.group_of[[groups.position[x] for x in tree.leaves]]
        assert len(_Edges(tree).hidden(group)) == 9 - alone


@pytest.mark.parametrize("number", [2, 3, 5])
def test_design_deals_evenly_and_beats_chance(number):
    tree = qn.random_tree(23, number)
    groups = qn.design(tree, number)
    assert set(map(len, groups)) == {23 // number, 23 // number + 1}
    chance = max(fixed_splits(tree, qn.random_groups(tree.taxa, number, k)) for k in range(5))
    assert fixed_splits(tree, groups) >= (20 if number == 2 else chance)
