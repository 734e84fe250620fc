"""Files as the field's programs write them: each is read right, or refused as what it is."""

import gzip
import io
import os
from itertools import combinations

import dendropy
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from Bio import Phylo
from conftest import ROOT, read
from skbio import TreeNode

import quartet_nb as qn
from quartet_nb.cli import main
from quartet_nb.formats.phylip import read_phylip
from quartet_nb.formats.text import opened

CASES = ROOT / "tests" / "cases"
T, SMALL = "(Ava,Bex,(Cyd,(Dov,Eli)));", "(a,b,(c,(d,e)));"
L = ["Ava", "Bex", "Cyd", "Dov", "Eli"]
D = np.array(
    [[0, 3, 6, 8, 10], [3, 0, 7, 9, 11], [6, 7, 0, 8, 10], [8, 9, 8, 0, 6], [10, 11, 10, 6, 0]]
)
M = D / 100
GROUPS = {"N": {"Ava", "Bex"}, "S": {"Cyd", "Dov", "Eli"}}


@pytest.fixture
def command(capsys, monkeypatch):
    """Runs a command line among the cases, and gives its status, output and messages."""
    monkeypatch.chdir(CASES)

    def run(line):
        return main(line.split()), *capsys.readouterr()

    return run


def shape(newick):
    return str(qn.as_tree(newick))


def named(groups):
    return dict(zip(groups.names, groups, strict=True))


@pytest.mark.parametrize(
    ("line", "tree"),
    [
        ("fit plink_square.mdist --labels plink_square.mdist.id", T),
        ("fit ani_noisy.matrix --similarity 100", T),
        ("fit identity_blank_diagonal.csv --similarity 100", T),
        ("fit root_label.tre", "(Ava,Bex,(Cyd,Dov));"),
        ("fit msc_table.csv", T),
        ("fit hash_label.tre", "((a,b),'#c',(d,e),f);"),
        ("fit weighted_trees.nex", T),
        ("fit ngenes.csv", "(a,c,(b,d));"),
        ("fit two_spellings.nex", "(('Homo sapiens',b),c,(d,e));"),
        ("reconstruct nested_comment.nex", "((Homo_sapiens,b),c,(d,e));"),
        ("fit interleaved.nex", SMALL),
        ("fit mega.meg", T),
        ("fit mega_caption.csv", T),
        ("fit mash_dist.tsv", T),
        ("fit raxml_distances", T),
        ("fit r_melt.csv", T),
        ("fit mega_stderr.csv --triangle lower", T),
        ("fit asym.csv --triangle mean", T),
        ("fit nan_length.nwk", T),
        ("fit named_lines.tre", T),
        ("fit two_blocks.nex", SMALL),
        ("fit after_data.nex", SMALL),
    ],
)
def test_cases_give_their_tree_also_when_gzipped(command, tmp_path, line, tree):
    status, out, err = command(line)
    assert status == 0 and shape(out) == shape(tree) and "similarities" not in err
    for name in (word for word in line.split() if (CASES / word).is_file()):
        (tmp_path / name).write_bytes(gzip.compress((CASES / name).read_bytes()))
        line = line.replace(f" {name}", f" {tmp_path / name}", 1)
    assert command(line) == (status, out, err)


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("reconstruct rounded_star.csv", 0, "rounding"),
        ("fit plink_square.mdist", 2, "without labels; give them with --labels"),
        ("fit ani_noisy.matrix", 0, "look like similarities"),
        ("fit identity_blank_diagonal.csv", 0, "--similarity 100"),
        ("fit ani_noisy.matrix --similarity 1", 2, "above the top value"),
        ("fit decimal_comma.nwk", 2, "decimal commas"),
        ("fit network.nwk", 2, "a network"),
        ("fit mega_stderr.csv", 2, "--triangle"),
        ("fit asym.csv", 2, "--triangle"),
        ("fit clean.csv --groups popmap_extra.tsv", 0, "'Fay'"),
        ("fit clean.csv --group qiime2.tsv --group-column site", 2, "among: barcode, group"),
        ("fit clean.csv --labels alleles.map", 2, "6 labels for 5 rows"),
        ("fit alleles.tre --groups alleles.map", 2, "not ASTRAL's species map"),
        ("fit named_lines.tre --triangle mean", 0, "triangle was not used"),
    ],
)
def test_cases_with_a_message(command, line, status, message):
    done = command(line)
    assert done[0] == status and message in done[2]


def test_rounding_noise_gives_no_split(command):
    assert command("reconstruct rounded_star.csv")[1] == "(a,b,x,y);\n"


def test_phylips_minus_one_is_a_blank():
    with opened(CASES / "minus_one.phy") as source:
        blank = np.argwhere(np.isnan(read_phylip(source).values))
    assert blank.tolist() == [[0, 1], [1, 0], [3, 4], [4, 3]]


def each(line, pairs=None):
    """A line for each pair, or for each row with its number and values."""
    if pairs is not None:
        return "".join(
            line.format(k=k, a=L[i], b=L[j], d=M[i, j], s=100 - D[i, j]) + "\n"
            for k, (i, j) in enumerate(pairs, start=1)
        )
    return "".join(line(i + 1, L[i], [f"{x:.2f}" for x in M[i]]) + "\n" for i in range(5))


PAIRS, BOTH = list(combinations(range(5), 2)), [(i, j) for i in range(5) for j in range(5)]
CAPTION = "\nTable. Estimates of Divergence\nThey are shown; see [1], [2].\n1. Nei M., 2000, 1, 2\n"
MEGA = (
    "#mega\n!Title: it's [five;\n!Format DataType=Distance DataFormat={};\n!Description\n x: 1;\n"
)
NAMES = each(lambda k, x, row: f"[{k:2}] #{x}_{{G{k % 2}}}")
TAXA = "#NEXUS\nbegin taxa; taxlabels Ava Bex Cyd Dov Eli; end;\n"
DISTANCES = {
    "mega errors": MEGA.format("LowerLeft")
    + NAMES
    + each(lambda k, x, row: f"[{k}] {' '.join(row[: k - 1])}  " + "[0.001]" * (5 - k))
    + CAPTION,
    "mega upper": MEGA.format("UpperRight") + NAMES + each(lambda k, x, row: " ".join(row[k:])),
    "mega flowing": MEGA.format("upperright") + NAMES + each("{d}", PAIRS),
    "mega 1": "#MEGA\nTITLE: five\n"
    + each(lambda k, x, row: f"#{x}")
    + each(lambda k, x, row: "\t".join(row[: k - 1])),
    "mega numbered": ",1,2,3,4,5\n" + each(lambda k, x, row: ",".join([x, *row[: k - 1]])),
    "mega one short": ",1,2,3,4\n" + each(lambda k, x, row: ",".join([x, *row[: k - 1]])),
    "mega dotted": "\t1\t2\t3\t4\t5\n"
    + each(lambda k, x, row: "\t".join([f"{k}. {x}", *row[: k - 1]]))
    + CAPTION,
    "mega columns": "Species 1,Species 2,Dist,Std. Err\n"
    + each("{a},{b},{d},0.01", PAIRS)
    + CAPTION,
    "mega text": "[   1   2   3   4   5 ]\n"
    + each(lambda k, x, row: " ".join([f"[ {k}]", x, *row[: k - 1]])),
    "mega brackets": ",1,2,3,4,5\n"
    + each(lambda k, x, row: ",".join([x, *row[: k - 1], "", *["[0.01]"] * (5 - k)])),
    "journal": "No.,Species,1,2,3,4,5\n"
    + each(lambda k, x, row: ",".join([str(k), x, *row[: k - 1], "-"])),
    "mash table": "#query\t" + "\t".join(L) + "\n" + each(lambda k, x, row: "\t".join([x, *row])),
    "mash triangle": "\t5\n" + each(lambda k, x, row: "\t".join([x, *row[: k - 1]])),
    "mash edges": each("{a}\t{b}\t{d}\t1e-20\t45/1000", PAIRS),
    "snp-dists": "snp-dists 0.8.2,"
    + ",".join(L)
    + "\n"
    + each(lambda k, x, row: ",".join([x, *row])),
    "plink fst": "#POP1\tPOP2\tHUDSON_FST\n" + each("{a}\t{b}\t{d}", PAIRS),
    "two counts": "5 5\n" + each(lambda k, x, row: " ".join([x, *row])),
    "r table of pairs": '"Var1" "Var2" "value"\n' + each('"{k}" "{a}" "{b}" {d}', BOTH),
    "r pairs, any names": '"","x","y","z"\n' + each('"{k}0","{a}","{b}",{d}', PAIRS),
    "r pairs, no header": each('"{k}" "{a}" "{b}" {d}', PAIRS),
    "r tibble": ",name," + ",".join(L) + "\n" + each(lambda k, x, r: ",".join([str(k), x, *r])),
    "r tibble table": "name "
    + " ".join(L)
    + "\n"
    + each(lambda k, x, row: " ".join([str(k), x, *row])),
    "r numbered rows": "," + ",".join(L) + "\n" + each(lambda k, x, r: ",".join([str(k), *r])),
    "r print": "    [,1] [,2] [,3] [,4] [,5]\n" + each(lambda k, x, row: " ".join([x, *row])),
    "r print both": " ".join(L) + "\n" + each(lambda k, x, r: " ".join([x, *r[: k - 1], *r[k:]])),
    "zeros above": each(lambda k, x, row: " ".join([x, *row[:k], *"0" * (5 - k)])),
    "splitstree": TAXA
    + "begin distances; dimensions ntax=5; format labels=left diagonal triangle=both; matrix\n"
    + each(lambda k, x, row: f"[{k}] '{x.lower()}' {' '.join(row)}")
    + ";end;",
    "upper pages": TAXA
    + "begin distances; format nolabels nodiagonal interleave triangle=upper; matrix\n"
    + ".03 .06\n.07\n\n.08 .1\n.09 .11\n.08 .1\n.06\n;end;",
    "wrapped data": "#NEXUS\nbegin data; dimensions ntax=5 nchar=4; matrix\n"
    + each(lambda k, x, row: f"{x} A{{CG}}\nGT")
    + ";end; begin distances; format nolabels; matrix\n"
    + each(lambda k, x, row: " ".join(row[:k]))
    + ";end;",
}


@pytest.mark.parametrize("name", DISTANCES)
def test_distances_of_other_programs(name):
    Q = read(DISTANCES[name])
    assert list(Q.taxa) == L and np.allclose(Q.matrix, M)
    assert "similarities" not in str(Q.notices)


@pytest.mark.parametrize("separator", "\t,")
@pytest.mark.parametrize("start", ["[ {k}]|{x}", "[{k}]|{x}", '"[ {k}]"|"{x}"'])
@pytest.mark.parametrize("header", ["", "|1|2|3|4|5\n"])
@pytest.mark.parametrize("past", [-1, 0, 5], ids=["triangle", "diagonal", "square"])
def test_megas_row_numbers_are_no_labels(separator, start, header, past):
    rows = each(lambda k, x, row: "|".join([start.format(k=k, x=x), *row[: k + past]]))
    Q = read((header + rows).replace("|", separator))
    assert list(Q.taxa) == L and np.allclose(Q.matrix, M)


@pytest.mark.parametrize("label", ["[ 1{k}]", "[{k}]{x}"])
def test_a_rows_only_label_stays_as_typed_though_it_has_a_number(label):
    Q = read(each(lambda k, x, row: ",".join([label.format(k=k, x=x), *row])))
    assert list(Q.taxa) == [label.format(k=k, x=x) for k, x in enumerate(L, start=1)]


def test_a_pair_of_raxml_may_have_any_padding():
    Q = read("ant bee" + " " * 11_000 + "\t0.1\nant cat\t0.2\nbee cat\t0.3\n")
    assert Q.taxa == ("ant", "bee", "cat") and np.allclose(Q.matrix[0], [0, 0.1, 0.2])


def identities(line):
    return each(lambda k, x, row: line(k, x, [f"{100 - 100 * float(d):.2f}" for d in row]))


@pytest.mark.parametrize(
    "text",
    [
        "#\n#  Percent Identity  Matrix - created by Clustal2.1\n#\n\n"
        + identities(lambda k, x, row: f"  {k}: {x}  {'  '.join(row)}"),
        "5\n" + identities(lambda k, x, row: " ".join([x, *row])),
        "Identities\n" + identities(lambda k, x, row: ",".join([x, *row[:k]])),
        ",1,2,3,4,5\n" + identities(lambda k, x, row: ",".join([x, *row])),
        identities(lambda k, x, row: ",".join([x, *row[: k - 1], "0", *row[k:]])),
        each("{a}\t{b}\t{s}", PAIRS),
        each("{a}\t{b}\t{s}\t1200\t1500", BOTH),
        "Ref_file\tQuery_file\tANI\tAlign_fraction_ref\tAlign_fraction_query\tRef_name\tQuery_name\n"
        + each("{a}\t{b}\t{s}\t90.1\t80.2\tcontig 1\tcontig 2", PAIRS),
        " FID1 IID1 FID2 IID2 RT EZ PI_HAT DST PPC\n"
        + each(" F {a} F {b} UN NA 0.0 {s} 0.5", PAIRS),
    ],
    ids=lambda text: text[:12],
)
def test_similarities_are_told_in_any_layout(text):
    try:
        said = str(read(text).notices)
    except qn.InputError as error:
        said = str(error)
    assert "look like similarities" in said and "--similarity 100" in said
    Q = read(text, similarity=100)
    assert list(Q.taxa) == L and (Q.matrix == D).all() and "similarit" not in str(Q.notices)


def test_low_identities_are_told_by_their_sums():
    tree = qn.random_tree(12, seed=1)
    distances = tree.distances() * 80 / tree.distances().max()
    assert not qn.from_distances(distances, tree.taxa).notices
    likeness = np.where(distances > 0, 100 - distances, np.nan)
    assert "look like similarities" in qn.from_distances(likeness, tree.taxa).notices[0]


def test_the_chosen_triangle_takes_nothing_from_the_other():
    text = ",a,b,x,y\na,,.01,.02,.03\nb,n/c,,.04,.05\nx,2,3,,.06\ny,3,2,n/c,"
    assert list(read(text, triangle="lower").groups) == [{"a", "b"}, {"x", "y"}]
    assert read(text, triangle="upper").matrix[1, 0] == pytest.approx(0.01)


@pytest.mark.parametrize(
    "ids", ["Ava\nBex\nCyd\nDov\nEli", ",".join(L), "#FID\tIID\n0\t" + "\n0\t".join(L)]
)
@pytest.mark.parametrize("count", ["", "5\n"])
def test_plinks_triangle(ids, count):
    text = count + "".join(" ".join(map(str, D[i, :i])) + "\n" for i in range(1, 5))
    Q = read(text, labels=io.StringIO(ids))
    assert list(Q.taxa) == L and (Q.matrix == D).all()
    with pytest.raises(qn.InputError, match="5 taxa without labels"):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",mass,length\n1,3.5,20\n2,4.1,22\n3,2.9,19", "rows are only numbered"),
        (",s1,s2,s3\notu1,0,5,0\notu2,7,0,0\notu3,1,2,3\notu4,0,9,0", "blank or zero"),
        ("Bex,3\nCyd,6,7\nDov,8,9,8\nEli,10,11,10,6", "is a row missing"),
        (each("{a}\t{b}\t{d}\t0.5", PAIRS), "which of its 4 columns"),
        (",a,b\na,ID,0.9\nb,0.9,ID", "look like similarities"),
        ("#mega\n!Format DataType=DNA;\n#a ACGT\n#b ACGA", "alignment"),
        ("#mega\nTITLE: two\n#a ACGT\n#b ACGA", "alignment"),
        (MEGA.format("LowerLeft") + NAMES + "0.1 0.2 0.3", "ends in row 4 of 5"),
        ("((a,b)0,95:0,1,c,d);", "decimal commas"),
        ("((a,(b)x#LGT1),(x#LGT1,c),d);", "a network"),
        ("((a,#H1),((b,c)#H1,d));", "a network"),
        ("7 ((a,b),c,d);\n2 ((a,c),b,d);", "must start with"),
        ("((a,b),[c,(d,e));", r"\[ has no partner"),
        ((CASES / "ngenes.csv").read_text().replace("1000", '"1,000"'), "thousands separator"),
        (",size,a,b,c\na,7,0,1,2\nb,5,1,0,3\nc,9,2,3,0", "the column 'size' has no row"),
        ("[&W -1] ((a,b),c,d);", "not negative"),
        (TAXA + "begin trees; tree t = ((1,2),3,(4,6)); end;", "no taxon 6"),
        (gzip.compress(b"((a,b),c,d);", mtime=0)[:-9], "cut short"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_not_ours_is_refused_as_what_it_is(text, message):
    with pytest.raises(qn.InputError, match=message):
        read(text)


def test_a_rectangle_stays_one_whatever_its_labels():
    for header in ",x,y,Dani", "species,sample1,sample2,sample3":
        assert len(read(header + "\na,1.5,2,4\nb,3,5,4").taxa) == 5


def test_groups_settle_a_rectangle_with_numbered_rows():
    Q = read(",x,y\n1,2,3\n2,3,2", [["1", "2"], ["x", "y"]])
    assert qn.Quartet("1", "x", "2", "y") in Q


FOURS = "((Ava,Bex),(Cyd,Dov));\n((Ava,Bex),(Cyd,Eli));\n"


@pytest.mark.parametrize(
    "text",
    [
        FOURS * 30 + T,
        FOURS + " " * 300_000 + "\n" + T,
        f"2\n{T}\n{T}",
        f"5 2\n{T}\n{T}",
        f"gene1\t{T} \ngene2\t{T} ",
        f"# it's [one\ntree one = [a [b [c]]\n] {T}\n# two\n{T}",
        f"{T} 3\n((Ava,Dov),Cyd,(Bex,Eli)); 1\n((Ava,Dov),Cyd,(Bex,Eli)); 1",
        f"[&W 2/3] {T}\n" + "[&U] [&W 1/6] ((Ava,Dov),Cyd,(Bex,Eli));\n" * 2,
        TAXA + "begin trees; translate 1 Eli, 5 Ava; tree * a = ((5,2),3,(4,1)); end;\n"
        "begin trees; tree b = ((1,BEX),cyd,(4,5)); tree c = ((1,2),3,(4,5)); end;",
        "#NEXUS\nbegin taxa; title one; taxlabels Ava Bex Cyd Dov Eli; end;\n"
        "begin taxa; title two; taxlabels v w x y z; end;\n"
        "begin trees; link taxa = One; tree a = ((1,2),3,(4,5)); end;",
        TAXA + "begin other; taxlabels v w x y z; translate 1 q; end;\n"
        "begin trees; tree a = ((1,2),3,(4,5)); end;",
        "#NEXUS\nbegin data; dimensions ntax=5 nchar=2; format interleave; matrix\n"
        + each(lambda k, x, row: f"{x} A") * 2
        + ";end; begin trees; tree a = ((1,2),3,(4,5)); end;",
        '"t1" "t2" "t3" "t4" "CF12_34" "CF13_24" "CF14_23" "ngenes"\n'
        + "".join(
            '"{}" "{}" "{}" "{}" "{}" 0.8 0.1 0.1 NA\n'.format(k, *quartet.taxa)
            for k, quartet in enumerate(qn.from_tree(T))
        ),
    ],
    ids=lambda text: text[:12],
)
def test_gene_trees_and_factors_in_other_forms(text):
    assert str(qn.fit(read(text, strict=False)).tree) == T


def test_weights_of_trees_survive_python():
    Q = qn.from_gene_trees(qn.read_trees(CASES / "weighted_trees.nex"))
    assert Q.votes()[0].tolist() == pytest.approx([0, 0.9, 0, 0.1])


def test_a_quoted_mark_for_missing_holds_in_its_block_only():
    data = "begin data; format missing=2 nolabels; matrix AC; end;"
    block = "begin distances; format missing='9'; matrix a 0 b 9 0 x 2 3 0 y 3 2 9 0; end;"
    Q = read(f"#NEXUS\n{data} begin taxa; taxlabels a b x y; end; {block}")
    assert list(Q.groups) == [{"a", "b"}, {"x", "y"}] and "ax||by" in Q


def rows(line):
    return each(lambda k, x, row: line.format(k=k, x=x, g="NS"[k > 2], sex="mf"[k % 2]))


@pytest.mark.parametrize(
    "text",
    [
        *((CASES / x).read_text() for x in ["astral_colon.map", "species_first.csv", "sets.nex"]),
        (CASES / "qiime2.tsv").read_text(),
        "N 2 Ava Bex\nS\t3\tCyd\tDov\tEli\n",
        "N: Ava, Bex\nS: Cyd, Dov, Eli\n",
        rows("{g}\t{x}"),
        "#SampleID\tBarcode\tSite\n#a remark\n" + rows("{x}\tAC{k}\t{g}"),
        '"","ind","pop"\n' + rows('"{k}","{x}","{g}"'),
        '"ind" "pop"\n' + rows('"{k}" "{x}" "{g}"'),
        '"","x"\n' + rows('"{x}","{g}"'),
        TAXA + "begin sets; taxpartition * 'p q' = N: 1-2, S: 3 - .; taxpartition r = x: 1-5; end;",
        TAXA + "begin sets; taxset N = ava bex; taxset S = Cyd-Eli; end;",
        TAXA + "begin sets; taxset odd = 3-.\\2; taxpartition p = N: 1 2, S: odd Dov; end;",
        TAXA + "begin paup; taxpartition p (vector) = N N S S S; end;",
    ],
    ids=lambda text: text[-14:],
)
def test_groups_of_other_programs(text):
    assert named(qn.read_groups(io.StringIO(text))) == GROUPS
    assert (
        named(qn.read(CASES / "clean.csv", io.BytesIO(gzip.compress(text.encode()))).groups)
        == GROUPS
    )


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("sample-id\tsex\tbody-site\n" + rows("{x}\t{sex}\t{g}"), "body-site"),
        ("taxon,sex,site\n" + rows("{x},{sex},{g}"), "Site"),
        (rows("F{k} {x} {g}"), 3),
        (TAXA + "begin sets; taxpartition r = x: 1-5; taxpartition p = N: 1-2, S: 3-5; end;", "p"),
    ],
)
def test_the_column_of_the_groups_is_chosen(text, column):
    with pytest.raises(qn.InputError, match="--group-column"):
        qn.from_tree(T, io.StringIO(text))
    assert named(qn.from_tree(T, io.StringIO(text), group_column=column).groups) == GROUPS


def test_groups_from_taxon_to_group():
    mapping = dict(zip(L, "NNSSS", strict=True))
    series = pd.Series(mapping)
    frames = series.to_frame(), series.reset_index(), pd.read_csv(CASES / "species_first.csv")
    for groups in mapping, series, series.astype("category"), *frames, mapping | {"Fay": "S"}:
        assert named(qn.from_distances(M, L, groups).groups) == GROUPS
    assert named(qn.from_tree(SMALL, {"a": "ab", "c": "cde"}).groups) == {
        "a": set("ab"),
        "c": set("cde"),
    }
    numbered = qn.from_tree(SMALL, dict(zip("abcde", [1, 1, 2, 2, 2], strict=True)))
    assert list(numbered.groups) == [set("ab"), set("cde")]


def test_a_species_map_is_noticed():
    tree = "((a1,a2),(b1,b2),((c1,c2),(d1,d2)));"
    Q = qn.from_gene_trees([tree] * 2, [[f"{x}1", f"{x}2"] for x in "abcd"])
    assert "not ASTRAL's species map" in Q.notices[0]


def test_frames_and_arrays():
    pairs = pd.read_csv(CASES / "numbered_pairs.csv")
    for frame in pairs, pairs.set_axis(range(3), axis=1):
        assert str(qn.reconstruct(qn.from_distances(frame)).tree) == "(1,2,(3,(4,5)));"
    order, other = [2, 0, 1, 4, 3], list("vwxyz")
    shuffled, square = [L[k] for k in order], pd.DataFrame(M, other, other)
    holes = np.eye(5, dtype=bool)
    for held, labels in [
        (square.iloc[order], shuffled),
        (square.iloc[:, order], L),
        (pd.DataFrame(M).iloc[order], shuffled),
        (pd.DataFrame(M, columns=L).iloc[order], None),
        (pd.DataFrame(M[order], columns=L), shuffled),
        (pd.DataFrame(M, L), None),
        (pd.DataFrame(M, L, L).stack(), None),
        (pd.DataFrame(M, L, L).astype(object).mask(holes, pd.NA), None),
        (pd.read_csv(CASES / "clean.csv"), None),
        (pd.read_csv(CASES / "r_melt.csv"), None),
        (np.ma.masked_array(M + holes, holes), L),
        (np.ma.masked_array(D, holes) / 100, L),
        (np.where(holes, pd.NA, M).tolist(), L),
    ]:
        Q = qn.from_distances(held, labels)
        assert list(Q.taxa) == L and np.allclose(Q.matrix, M) and "diagonal" not in str(Q.notices)
    Q = qn.from_distances(pd.DataFrame(M[np.ix_(order, order)]), order)
    assert np.allclose(Q.matrix, M)
    with pytest.raises(qn.InputError, match="rows are only numbered"):
        qn.from_distances(pd.DataFrame(M[order], columns=L))


def test_float32_keeps_its_tolerance_however_it_is_held():
    tree = qn.as_tree("((a:.11,b:.23,c:.37,d:.41):.13,e:.53,f:.67,g:.71);")
    single, labels = tree.distances().astype(np.float32), list(tree.taxa)
    frame = pd.DataFrame(single, labels, labels)
    pairs = frame.stack().reset_index()
    for held in single, frame.astype("Float32"), pairs, np.ma.masked_equal(single, 0):
        assert qn.reconstruct(qn.from_distances(held, labels)).tree == tree
    assert qn.reconstruct(qn.from_distances(100 - single, labels, similarity=100)).tree == tree


def test_trees_of_other_libraries():
    text = "((a:1,b:2)90:0.5,c:1,(d:1,e:3)x:0.25);"
    theirs = dendropy.Tree.get(data=text, schema="newick")
    trees = theirs, Phylo.read(io.StringIO(text), "newick"), TreeNode.read([text])
    assert {qn.as_tree(tree).newick() for tree in trees} == {qn.as_tree(text).newick()}
    assert qn.from_gene_trees(dendropy.TreeList([theirs])) == qn.from_tree(text)
    with pytest.raises(qn.InputError, match="'a' appears twice"):
        qn.as_tree(TreeNode.read(["((a,b),a,c);"]))
    with pytest.raises(qn.InputError, match="'long' is not a number"):
        qn.as_tree(nx.Graph([(0, x, {"weight": "long"}) for x in "abc"]))


def test_wqfm_has_no_quotes():
    with pytest.raises(qn.InputError, match="'sea lion' needs quotes"):
        qn.write(qn.from_tree("(a,b,(c,'sea lion'));"), os.devnull, "wqfm")


@pytest.fixture
def redirected():
    """Opens a file under a descriptor, as a shell does, for one command."""

    def run(descriptor, path, mode, *args):
        saved = os.dup(descriptor)
        try:
            with open(path, mode) as file:
                os.dup2(file.fileno(), descriptor)
                return main(["reconstruct", str(CASES / "clean.csv"), *args])
        finally:
            os.dup2(saved, descriptor)
            os.close(saved)

    return run


def test_output_appends_to_a_log_and_spares_what_is_not_its_own(tmp_path, redirected, capsys):
    (log := tmp_path / "log").write_text("old\n")
    assert redirected(1, log, "a", "-o", "/dev/stdout") == 0
    assert redirected(0, log, "r", "-o", str(log)) == 2
    log.chmod(0o444)
    (loop := tmp_path / "loop").symlink_to(loop)
    assert [main(["demo", "-o", str(path)]) for path in (log, loop)] == [2, 2]
    err = capsys.readouterr().err
    assert all(x in err for x in ("is standard input", "read-only", "symbolic links"))
    assert log.read_text() == f"old\n{T}\n"


def star(n, prefix="t"):
    return "(" + ",".join(f"{prefix}{k}" for k in range(n)) + ");\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (star(200) * 2, "200 or more taxa in gene trees .* 5,000,000, or 106 taxa .*ASTRAL"),
        (star(4) + star(5) * 100 + "(;" + star(107), "107 or more taxa in gene trees"),
        ("#NEXUS\nbegin trees;" + f"tree t = {star(107)}" * 2 + "tree u = (", "107 or more taxa"),
        ("".join(f"a{k} b{k} 1\n" for k in range(10_003)), "20,001 or more taxa by line 10001"),
        ("".join(f"a{k},b{k}|c{k},d{k}\n" for k in range(47)), "188 .* or 187 taxa in one group"),
        (",a,b\n" + "".join(f"t{k},1,2\n" for k in range(21_000)), "21,002 taxa in the table"),
        ("(" * 100_001, "100,001 or more nested brackets"),
        ("[" * 100_001 + "\n", "nested comments"),
    ],
    ids=lambda value: value[:12],
)
def test_a_limit_is_refused_before_the_rest_is_parsed(text, message):
    with pytest.raises(qn.InputError, match=message):
        read(text + "(" * text.startswith("(t"), strict=False)


def test_groups_decide_how_many_taxa_gene_trees_may_have():
    pairs = "".join(f"t{k},g{k // 2}\n" for k in range(200))
    assert read(star(200) * 2, io.StringIO(pairs), strict=False).four_sets.size == 4950
    for many in "t{0},g\n", "g{0}:a{0},b{0}\n", "group g: t{0}\n":
        with pytest.raises(qn.InputError, match="or more taxa in the groups: the limit is 20,000"):
            qn.read_groups(io.StringIO("".join(map(many.format, range(20_100)))))


@pytest.mark.parametrize(
    ("line", "status", "tree", "message"),
    [
        ("fit one_missing.dist", 0, T, "without a distance: 1"),
        ("reconstruct one_missing.dist", 2, None, "`fit`"),
        ("fit fst_negative.csv", 0, T, "count as zero"),
        ("fit clean.csv --groups popmap_single.tsv", 0, None, "scale of N and out"),
        ("reconstruct clean.csv --groups popmap_single.tsv", 2, None, "only 'Eli'"),
        ("fit six_noisy.csv", 0, "(Ava,Bex,(Cyd,Dov,(Eli,Fay)));", "call for them: 1"),
        ("fit six_noisy.csv --binary", 0, "(Ava,Bex,((Cyd,Dov),(Eli,Fay)));", "best tree"),
        ("fit clean.csv --groups popmap2.tsv", 0, "(Ava,Bex,Cyd,Dov,Eli);", "resolve nothing"),
        ("reconstruct clean.csv --groups popmap2.tsv", 0, None, "no edge cuts two"),
    ],
)
def test_measured_data_through_the_command(command, line, status, tree, message):
    found, output, messages = command(line)
    assert found == status and message in messages and "exact tree" not in messages
    assert tree is None or shape(output) == shape(tree)
