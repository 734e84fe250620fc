"""Tables as people make them give their tree, or a refusal that names the true cause."""

import io
import tracemalloc

import numpy as np
import pytest
from conftest import ROOT, read

import quartet_nb as qn
from quartet_nb.cli import main

CASES = ROOT / "tests" / "cases" / "tables"
T = "((ash,beech),(cedar,elm),(fir,gum));"


@pytest.fixture
def command(monkeypatch, capsys):
    monkeypatch.chdir(CASES)
    return lambda line: (main(line.split()), *capsys.readouterr())


@pytest.mark.parametrize(
    ("line", "tree", "notice"),
    [
        ("header_blank_value.csv", T, "line 1 was skipped as a title: 'pop1 pop2'"),
        ("footnote_leaf.csv", T, "line 9 was skipped as a note: 'Values in bold"),
        ("title_with_spaces.txt", "((1,2),(3,4),(5,6));", "line 1 was skipped as a title"),
        ("labels_last_with_metadata.csv", T, "the column 'region' was skipped"),
        ("labels_last_with_notes.csv", T, "line 9 was skipped as a note"),
        ("other_triangle_text.csv --triangle lower", T, "in the other triangle was skipped"),
        ("leaf_lengths_missing.csv", T, "the leaves have no lengths"),
    ],
)
def test_the_tree_comes_with_a_notice(command, line, tree, notice):
    status, out, err = command(f"fit {line}")
    assert status == 0 and qn.as_tree(out) == qn.as_tree(tree) and notice in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("joined_pair.csv", "the column 'comparison' holds both taxa"),
        ("stacked_tables.csv", "a second table starts on line 9"),
        ("percent_cells.csv", "line 2: '0.0%' is not a number; remove the percent signs"),
        ("other_triangle_text.csv --triangle upper", "line 2: '<0.001' is a bound"),
    ],
)
def test_the_refusal_names_the_cause(command, line, cause):
    status, out, err = command(f"fit {line}")
    assert (status, out) == (2, "") and cause in err


@pytest.mark.parametrize(
    ("text", "taxa"),
    [
        ("a,1,2,2\nb,2,2\nc,1\nd\n", "abcd"),  # the tip of a triangle is no note
        ("a,1,2,2\nb,2,2\nc,1\nd\nA note\nAnd another\n", "abcd"),
        (",a,b,c,d\na,,1,2,2\nb,,,2,2\nc,,,,1\nd\n", "abcd"),
        ("a,,,2,3\nb,,,3,2\nc\nd\n", "abcd"),  # nor are the empty rows of a group
        ("a,0,1,2\nb,0,2\nc,0\nA note\n", "abc"),
        ("a,0,1,2\nb,1,0,2\nc,2,2,0\nA note\n", "abc"),
        ("a,b,c,d\n1,2,3\n4,5\n6\n", "abcd"),  # nor do these distances number the columns
        ("a,b,1\na,c,2\nb,c,2\nSource,my thesis\n", "abc"),
    ],
)
def test_only_what_is_no_data_is_skipped(text, taxa):
    assert read(text).taxa == tuple(taxa)


def test_a_note_is_found_below_a_table_of_any_length():
    for n in range(3, 36):
        rows = [",".join([f"t{i}", *("2" for _ in range(i)), "0"]) for i in range(n)]
        assert len(read("\n".join([*rows, "A note"])).taxa) == n


def test_numbered_taxa_may_stand_beside_a_name_for_their_pair():
    text = "pair,i,j,dist\na-b,1,2,0.5\na-c,1,3,0.7\nb-c,2,3,0.9\n"
    assert read(text).taxa == ("1", "2", "3")


def test_labels_that_differ_in_their_kind_of_space_get_a_notice(command):
    _, _, err = command("fit space_a.csv space_b.csv")
    assert r"'sea lion' and 'sea\xa0lion' count as two taxa" in err


def test_a_column_of_means_gets_a_notice():
    notices = read(",x,y,mean\na,2,4,3\nb,3,7,5\n").notices
    assert any("the column 'mean' was read as a taxon" in notice for notice in notices)


@pytest.mark.parametrize("strict", [True, False])
def test_a_sparse_list_on_many_taxa_is_refused_before_its_square_is_made(strict):
    n = 6000
    text = "".join(f"t{k},t{(k + step) % n},0.{step}\n" for k in range(n) for step in (1, 2))
    tracemalloc.start()
    try:
        with pytest.raises(qn.InputError, match=r"6,000 taxa .* the limit is 5,000"):
            read(text, strict=strict)
        assert tracemalloc.get_traced_memory()[1] < n * n  # bytes; the square has 8 times that
    finally:
        tracemalloc.stop()


def test_newick_quotes_neither_a_slash_nor_a_bar(command):
    status, out, _ = command("fit needless_quotes.csv")
    assert status == 0 and "A/ash/0/2020:" in out and "'" not in out
    text = "(a|bc,d|e,(f,g|h));"
    assert qn.as_tree(text).newick() == text
    assert read(text).taxa == ("a|bc", "d|e", "f", "g|h")


@pytest.mark.parametrize(("kind", "count"), [("png", 1), ("svg", 0)])
def test_letters_that_the_font_lacks_get_one_plain_notice(command, kind, count, tmp_path):
    status, _, err = command(f"fit cjk_picture.csv --plot {tmp_path}/tree.{kind}")
    assert status == 0 and "Glyph" not in err
    assert err.count("quartet-nb: the font lacks letters such as") == count


def test_titres_put_each_virus_beside_its_serum(command):
    status, out, err = command("fit titres.csv --titres --columns virus,serum,titre")
    tree, viruses = qn.as_tree(out), qn.as_tree(T).taxa
    assert status == 0 and tree.restrict(viruses) == qn.as_tree(T)
    assert all(len(tree.path(x, f"{x}_serum")) == 3 for x in viruses)
    assert "next dilution: 1; cells with replicates: 4" in err


RECTANGLE = "virus,a,y,y\na,>1280,40,160\nb,320,<40,*\nc,80,640,\nc,320,,\n"
PAIRS = (
    "virus,serum,titre\na,a,>1280\na,y,40\na,y,160\nb,a,320\nb,y,<40\nc,a,80\nc,a,320\nc,y,640\n"
)


@pytest.mark.parametrize("text", [RECTANGLE, PAIRS])
def test_titres_become_halvings_from_each_serums_greatest(text):
    import pandas as pd

    header, *rows = (line.split(",") for line in text.splitlines())
    frame = pd.DataFrame(rows, columns=header)
    frame = frame.set_index("virus") if text == RECTANGLE else frame
    for Q in read(text, titres=True), qn.from_blocks([frame], titres=True):
        [block] = Q.measurements.tables
        assert (block.rows, block.columns) == (("a", "b", "c"), ("a_serum", "y"))
        assert block.values == pytest.approx(np.array([[0, 3], [3, 5], [4, 0]]))
        assert any("dilution: 2; cells with replicates: 2" in x for x in Q.notices)


def test_the_header_of_a_list_says_which_column_is_the_serum():
    swapped = "\n".join(",".join(line.split(",")[::-1]) for line in PAIRS.splitlines())
    assert read(swapped, titres=True).groups == qn.Groups(["abc", ["a_serum", "y"]])


def test_a_replicate_under_another_spelling_is_joined_or_named():
    text = ",x,y\n\u00e9a,40,80\ne\u0301a,160,80\nb,20,40\nB,20,20\n"
    Q = read(text, titres=True)
    assert Q.groups[0] == {"\u00e9a", "b", "B"} and "'B' and 'b' count as two" in Q.notices[-1]


@pytest.mark.parametrize("blank", ["", "*"])
@pytest.mark.parametrize("shape", [(115, 77), (40, 20), (27, 11)])
def test_a_table_of_titres_may_be_nearly_empty(shape, blank):
    for seed in range(5):
        rng = np.random.default_rng(seed)
        steps = np.where(rng.random(shape) < 0.14, rng.integers(0, 8, shape), np.nan)
        steps[-1, 0] = 3  # or the last line would have no number, and be a note
        names = [f"A/place/{k}" for k in range(shape[0])]
        lines = [",".join(["virus", *names[: shape[1]]])]
        for name, row in zip(names, steps, strict=True):
            cells = [blank if np.isnan(x) else f"{5 * 2**x:.0f}" if x else "<10" for x in row]
            lines.append(",".join([name, *cells]))
        [block] = read("\n".join(lines), titres=True, strict=False).measurements.tables
        down = [names.index(x) for x in block.rows]
        across = [names.index(x.removesuffix("_serum")) for x in block.columns]
        expected = (np.fmax.reduce(steps) - steps)[np.ix_(down, across)]
        assert block.values.shape == shape and np.allclose(block.values, expected, equal_nan=True)


def test_a_serum_has_one_name_in_all_files():
    files = map(io.StringIO, [",a,y\na,640,40\nb,80,320\n", ",a,y\nc,160,40\nd,80,80\n"])
    assert set(qn.read(files, titres=True, strict=False).taxa) == {*"abcdy", "a_serum"}


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (",x,y\na,40,0\nb,80,20\n", {}, "line 2: the titre 0 is not a positive number"),
        (",x,y\na,40,1:40\nb,80,20\n", {}, "line 2: '1:40' is not a number"),
        (",a,a_serum\na,40,10\nb,80,20\n", {}, "'a_serum', which is taken"),
        (",v,x,y\n0,a,40,10\n1,a,80,20\n2,b,20,20\n", {}, "the rows start with numbers"),
        ("2\na 0 1\nb 1 0\n", {}, "a PHYLIP file, which holds a square; leave out --titres"),
        (RECTANGLE, {"similarity": 12}, "does not go with --similarity"),
    ],
)
def test_what_is_no_table_of_titres_is_refused(text, options, cause):
    with pytest.raises(qn.InputError, match=cause):
        read(text, titres=True, **options)
