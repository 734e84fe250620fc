"""Tables of distances that are easy to misread: the right result, and what is said about it."""

import io
import warnings
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, read
from skbio import DistanceMatrix

import quartet_nb as qn
from quartet_nb.cli import main
from quartet_nb.formats import distance_tables, matrices, reading
from quartet_nb.formats.text import opened

CASES = ROOT / "tests" / "cases"
SIX = "({},{},(({},{}),({},{})));"
T, W = SIX.format(*"abcdef"), "((ash,beech),(cedar,(dogwood,elm)),(fir,(gum,hazel)));"
D = np.loadtxt(CASES / "bare.txt")
SQUARE = pd.DataFrame(D, [*"abcdef"], [*"abcdef"])
UNIPROT = [f"'{x}'" for x in (CASES / "uniprot.labels").read_text().split()]


@pytest.fixture
def command(capsys, monkeypatch):
    monkeypatch.chdir(CASES)
    return lambda line: (main(line.split()), *capsys.readouterr())


def tree_of(Q):
    return str(qn.reconstruct(Q).tree)


@pytest.mark.parametrize(
    ("line", "tree", "notice"),
    [
        ("reconstruct zero_based.csv --labels zero_based.labels", SIX.format(*"012345"), ""),
        ("reconstruct bare.txt --labels uniprot.labels", SIX.format(*UNIPROT), ""),
        ("reconstruct pairs_geo_dist.csv", T, "--columns from,to,distance"),
        ("reconstruct pairs_src_dst.csv", SIX.format(*"123456"), ""),
        ("reconstruct pairs_decimal_labels.tsv", SIX.format(1.1, 1.2, 2.1, 2.2, 3.1, 3.2), ""),
        ("reconstruct triangle_within_diagonal.csv", T, "the diagonal is not zero"),
        ("reconstruct phylip_from_excel.csv", T, "line 1 was skipped"),
        ("reconstruct splitstree_no_diagonal.nex", T, ""),
        ("fit skani_zero.txt --similarity 100", T, "0 count as not measured: 1"),
        ("fit distance_first.csv", W, "--columns 2,3,1"),
        ("fit core_accessory.tsv --columns Query,Reference,Core", W, "error"),
        ("fit two_genes.csv --columns taxon1,taxon2,distance,gene", W, "scale of g2"),
        ("fit emboss.distmat", W, "error"),
        ("fit inf_cell.csv", W, "infinite distances count as not measured"),
        ("fit queries_also_columns.tsv", W, "read as 3 taxa against 8"),
    ],
)
def test_the_tree_and_the_notice(command, line, tree, notice):
    status, out, err = command(line)
    assert status == 0 and str(qn.as_tree(out)) == str(qn.as_tree(tree))
    assert notice in err if notice else not err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("fit core_accessory.tsv", "--columns Query,Reference,Core or --columns Query,Reference,A"),
        ("fit core_accessory.tsv --columns Query,Reference,Dist", "no columns are called 'Dist'"),
        ("fit core_accessory.tsv --columns 1,2,5", "no column 5: they are numbered 1 to 4"),
        ("fit core_accessory.tsv --columns 1,1,3", "names a column twice"),
        ("fit core_accessory.tsv --columns 1,2", "needs TAXON,TAXON,VALUE"),
        ("fit core_accessory.tsv --layout square --columns 1,2,3", "is for pairs"),
        ("fit skani_zero.txt --layout pairs", "a PHYLIP file"),
        ("fit two_genes.csv", "--columns taxon1,taxon2,distance,BLOCK"),
        ("fit titres_censored.csv", "line 2: '<252' is a bound"),
        ("fit pairs_below_cutoff.csv", "3 sets with no distance between them"),
        ("fit one_taxon.phy", "too few taxa"),
        ("reconstruct inf_cell.csv", "'ash' and 'hazel' is inf"),
    ],
)
def test_the_refusal_names_its_cause(command, line, message):
    status, _, err = command(line)
    assert status == 2 and message in err


def test_a_bound_is_refused_with_a_word_on_titres():
    with pytest.raises(qn.InputError, match="For titres give --titres"):
        qn.read(CASES / "titres_censored.csv")


@pytest.mark.parametrize("marks", [["ND"], ["n.d.", "not tested"], ["failed"]])
@pytest.mark.parametrize("serum", ["s0", "s2", "s4"])
def test_a_column_of_marks_is_refused_at_its_first_mark(marks, serum):
    titres = np.random.default_rng(0).integers(10, 999, (8, 5)).astype(str)
    frame = pd.DataFrame(titres, [f"v{k}" for k in range(8)], [f"s{k}" for k in range(5)])
    frame.loc["v1":"v6", serum] = (marks * 6)[:6]
    for ask in lambda: read(frame.to_csv()), lambda: qn.from_distances(frame):
        with pytest.raises(qn.InputError, match=f"line .: '{marks[0]}' is not a number.*write NA"):
            ask()


@pytest.mark.parametrize("labels", ["abcdef", "123456"])
@pytest.mark.parametrize("remarks", [["ND"], ["missing", "not done"], ["ok", "ok", "ok", "3"]])
@pytest.mark.parametrize("index", [False, True])
def test_such_marks_in_a_list_of_pairs_are_only_remarks(labels, remarks, index):
    matrix = qn.random_tree(6, 1).distances().round(4)
    pairs = zip(*np.triu_indices(6, 1), strict=True)
    frame = pd.DataFrame([(labels[i], labels[j], matrix[i, j]) for i, j in pairs], None, [*"xyd"])
    frame["note"] = (remarks * 15)[:15]
    assert np.nan_to_num(read(frame.to_csv(index=index)).matrix) == pytest.approx(matrix)


def test_a_rectangle_says_how_it_was_read_and_keeps_its_labels():
    assert qn.read(CASES / "allele_profiles.tsv").notices[0] == "read as 8 taxa against 14 others"
    Q = qn.read(CASES / "rectangle_numbered_names.csv")
    assert list(Q.groups) == [{"1. Homo", "2. Pan", "3. Mus"}, {"4. Bos", "5. Sus", "6. Ovis"}]


def test_a_tall_rectangle_whose_numbers_recur_is_no_list_of_pairs():
    values = np.random.default_rng(0).uniform(0.5, 2, (1000, 3)).round(2)
    frame = pd.DataFrame(values, [f"q{k}" for k in range(1000)], ["r0", "r1", "r2"])
    for Q in read(frame.to_csv()), qn.from_distances(frame):
        assert Q.notices[0] == "read as 1,000 taxa against 3 others"


def test_an_upper_triangle_may_lack_its_last_row_but_not_gain_a_column():
    upper = SQUARE.mask(np.tri(6, k=-1, dtype=bool))
    Q = read(upper[:-1].to_csv())
    assert tree_of(Q) == T and "'f', was read as a taxon" in Q.notices[0]
    with pytest.raises(qn.InputError, match="'year' has no row"):
        read(upper.assign(year=2001).to_csv())


def test_queries_are_found_in_a_header_in_capitals():
    Q = read(SQUARE[:3].rename(columns=str.upper).to_csv(), strict=False)
    assert Q.taxa == (*"DEFabc",) and "3 on both sides" in Q.notices[1]


def test_rows_of_a_spreadsheet_are_no_taxa():
    with pytest.raises(qn.InputError, match="'Total', is no taxon"):
        read(SQUARE.to_csv(header=False) + "Total,9,9,9,9,9,9")
    with pytest.raises(qn.InputError, match=r"line 2: .* is not two taxa"):
        read("from,to,distance\n-,-,-\n1,2,0.5\n1,3,0.5\n2,3,0.5")


def test_no_line_of_a_list_is_lost():
    assert len(qn.read(CASES / "distance_first.csv").measurements.cells().value) == 28
    assert len(qn.read(CASES / "melt_49_numeric.csv").measurements.cells().value) == 49 * 48 // 2


def test_a_column_of_genes_gives_a_block_for_each():
    path, columns = CASES / "two_genes.csv", ["taxon1", "taxon2", "distance", "gene"]
    for Q in (
        qn.read(path, columns=columns, strict=False),
        qn.read(path, columns="2,3,4,1", strict=False),
        qn.from_distances(pd.read_csv(path), columns=columns, strict=False),
    ):
        assert [(x.name, len(x.taxa)) for x in Q.measurements.blocks()] == [("g1", 6), ("g2", 6)]


def test_a_matrix_that_has_the_given_labels_keeps_its_own():
    order = [3, 0, 5, 1, 4, 2]
    frame = pd.DataFrame(D).iloc[order, order]
    for held in frame, DistanceMatrix(frame.to_numpy(), list(map(str, order))):
        assert tree_of(qn.from_distances(held, range(6))) == SIX.format(*"012345")


def test_frames_with_numbers_as_taxa():
    for frame in pd.DataFrame(D, columns=range(1, 7)), pd.DataFrame(D, range(1, 7)):
        assert tree_of(qn.from_distances(frame)) == SIX.format(*"123456")
    pairs = pd.read_csv(CASES / "pairs_src_dst.csv").set_axis([*"xyd"], axis=1)
    assert tree_of(qn.from_distances(pairs.rename(index="p{}".format))) == SIX.format(*"123456")
    assert len(qn.from_distances(pd.read_csv(CASES / "melt_49_numeric.csv")).taxa) == 49


def test_the_rows_of_an_array_may_be_pairs():
    rows = [(i, j, D[i, j]) for i, j in combinations(range(6), 2)]
    for held in rows, np.array(rows):
        assert tree_of(qn.from_distances(held, layout="pairs")) == SIX.format(*"012345")


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (SQUARE.assign(name=SQUARE.index).to_csv(index=False), "from the last column"),
        (SQUARE.assign(name=SQUARE.index).to_csv(index=False, header=False), "the last column"),
        (
            SQUARE.assign(source=["zoo", "", "", "wild", "2019", ""]).to_csv(),
            "'source' was skipped",
        ),
        (SQUARE.assign(**{"": SQUARE.index}).to_csv(index=False), "from the last column"),
        (SQUARE.assign(source="zoo").to_csv(header=False), "was skipped"),
    ],
)
def test_a_square_with_another_column(text, notice):
    Q = read(text)
    assert tree_of(Q) == T and notice in Q.notices[0]


def test_a_further_column_of_numbers_is_left_to_the_user():
    text = SQUARE.assign(gc=0.4).to_csv()
    with pytest.raises(qn.InputError, match=r"--layout rectangle.*--layout square"):
        read(text)
    assert tree_of(read(text, layout="square")) == T
    assert "gc" in read(text, layout="rectangle").taxa


@pytest.mark.parametrize("lines", ["HG 00{}", "#s{}", "a,b{}", "sp|P{}|x", "{} Homo"])
def test_a_line_of_labels_is_one_label(lines):
    labels = [lines.format(k) for k in range(6)]
    Q = qn.read(CASES / "bare.txt", labels=io.StringIO("\n".join(labels)))
    assert list(Q.taxa) == labels


def test_a_bad_line_far_down_a_list_is_named():
    lines = [f"t{i},t{j},1.5" for i, j in combinations(range(210), 2)]
    for bad in "t1,,2", "t1,x,2,5":
        with pytest.raises(qn.InputError, match=f"line {len(lines) + 1}: .* is not two taxa"):
            read("\n".join([*lines, bad]))


def test_a_large_rectangle_in_single_precision():
    values = np.random.default_rng(0).random((4, 1100), np.float32) + 1
    frame = pd.DataFrame(values, [*"abcd"], [f"q{k}" for k in range(1100)])
    with warnings.catch_warnings(action="error"):
        assert not qn.reconstruct(qn.from_distances(frame))
    frame.iloc[2, 5] = np.inf
    with pytest.raises(qn.InputError, match="'c' and 'q5' is inf"):
        qn.from_distances(frame)


@pytest.mark.parametrize(("diagonal", "count"), [([], 20_000), (["0"], 20_001)])
def test_a_triangle_of_one_taxon_too_many_is_refused_from_its_first_rows(diagonal, count):
    first = [" ".join(["0.5"] * (k + 1 - len(diagonal)) + diagonal) for k in range(120)]
    with pytest.raises(qn.InputError, match="20,001 taxa in the table"):
        read("\n".join(first + ["never read"] * (count - len(first))))


def blocks():
    """Three rectangles of the square, each on a scale of its own."""
    sides = {"xy": ("ac", "be", 1), "xz": ("ac", "df", 70), "yz": ("be", "df", 0.01)}
    return {name: SQUARE.loc[[*A], [*B]] * scale for name, (A, B, scale) in sides.items()}


def test_blocks_that_tile_give_their_groups():
    expected = qn.from_tree(T, ["ac", "be", "df"])
    as_blocks = [qn.Block(x.index, x.columns, x.to_numpy()) for x in blocks().values()]
    for held in blocks(), list(blocks().values()), as_blocks:
        assert qn.from_blocks(held) == expected == qn.from_blocks(held, tol="1%")
    assert qn.from_blocks(blocks()).notices[0] == "xy: read as 2 taxa against 2 others"


def test_blocks_that_overlap_are_for_fit():
    twice = [DistanceMatrix(D, [*"abcdef"]), 3 * SQUARE]
    with pytest.raises(qn.InputError, match="fit"):
        qn.from_blocks(twice)
    assert len(list(qn.from_blocks(twice, strict=False).measurements.blocks())) == 2


@pytest.mark.parametrize(
    ("held", "message"),
    [
        ([], "no block"),
        (SQUARE, "a list of blocks"),
        ([SQUARE, D], "block 2: expected a data frame"),
        ({"gene": SQUARE.astype(str).replace("0.34", "<1")}, "gene: line 1: '<1' is a bound"),
    ],
)
def test_a_bad_block_is_named(held, message):
    with pytest.raises(qn.InputError, match=message):
        qn.from_blocks(held)


def test_a_tolerance_in_percent_is_a_share_of_the_mean():
    frame = pd.DataFrame([[100, 104], [104, 100]], [*"ab"], [*"xy"])
    assert [str(*qn.from_distances(frame, tol=x)) for x in ("7%", "8%")] == ["ax||by", "ab|xy"]


def test_the_released_readers_give_padded_matrices():
    with opened(io.StringIO(",x,y\na,2,3\nb,3,2")) as source:
        matrix = distance_tables.read_table(source)
    assert matrix.labels == [*"xyab"] and matrix.values[2, :2].tolist() == [2, 3]
    assert list(map(str, reading.matrix_system(matrix, None, None, None))) == ["ax||by"]
    listed = matrices.pair_matrix([(1, 2, 1, 0.5), (2, 2, 3, 1.5)])
    assert listed.labels == [*"213"] and listed.values[0, 1:].tolist() == [0.5, 1.5]
