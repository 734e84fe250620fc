"""One data set in every layout, saved in every ordinary way; and files that were tampered with."""

import contextlib
import io
from itertools import combinations

import dendropy
import numpy as np
import pytest
from conftest import read
from hypothesis import given, settings
from hypothesis import strategies as st

import quartet_nb as qn
from quartet_nb.formats.writing import quartet_text

NAMES = ["Émeu", "b_2", "sea lion", "d", "e"]
D = (
    np.array([[0, 3, 7, 8, 9], [3, 0, 6, 7, 8], [7, 6, 0, 5, 6], [8, 7, 5, 0, 3], [9, 8, 6, 3, 0]])
    * 1.25
)
SYSTEM = qn.from_distances(D, NAMES)
PARTS = {
    "both": lambda i: range(5),
    "lower": range,
    "lower diagonal": lambda i: range(i + 1),
    "upper": lambda i: range(i + 1, 5),
    "upper diagonal": lambda i: range(i, 5),
}


def cells(part, i):
    return [f"{D[i, j]:g}" for j in PARTS[part](i)]


def lines(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


def nexus(options, matrix):
    labels = " ".join(f"'{x}'" for x in NAMES)
    taxa = f"BEGIN TAXA;\nDIMENSIONS NTAX=5;\nTAXLABELS {labels};\nEND;\n"
    return f"#NEXUS\n{taxa}BEGIN DISTANCES;\nFORMAT {options};\nMATRIX\n{matrix};\nEND;\n"


SQUARE = [[x, *cells("both", i)] for i, x in enumerate(NAMES)]
TABLES = {
    "square": [["", *NAMES], *SQUARE],
    "named corner": [["Taxon", *NAMES], *SQUARE],
    "no corner": [NAMES, *SQUARE],
    "rows reversed": [["", *NAMES], *SQUARE[::-1]],
    "no row labels": [NAMES, *(row[1:] for row in SQUARE)],
    "staircase": [["", *NAMES[:-1]], *([NAMES[i], *cells("lower", i)] for i in range(1, 5))],
    "upper in place": [
        ["", *NAMES],
        *([x, *[""] * i, *cells("upper diagonal", i)] for i, x in enumerate(NAMES)),
    ],
    "pairs": [[NAMES[i], NAMES[j], f"{D[i, j]:g}"] for i, j in combinations(range(5), 2)],
    "concordance": [
        ["t1", "t2", "t3", "t4", "CF12_34", "CF13_24", "CF14_23", "ngenes"],
        *([*quartet.taxa, "0.8", "0.15", "0.05", "20"] for quartet in SYSTEM),
    ],
}
TABLES["pairs with header"] = [["From", "To", "Distance"], *TABLES["pairs"]]
TABLES["pairs among other columns"] = [
    ["Distance", "note", "taxon_1", "taxon_2"],
    *([d, "ok", a, b] for a, b, d in TABLES["pairs"]),
]
TABLES["header in capitals"] = [["", *(x.upper().replace(" ", ".") for x in NAMES)], *SQUARE]
TABLES["numbered header"] = [["", "V1", "V2", "V3", "V4", "V5"], *SQUARE]
TEXTS = {
    "ours": "".join(quartet_text(SYSTEM)),
    "wqfm": "".join("(({},{}),({},{})); 1\n".format(*quartet.taxa) for quartet in SYSTEM),
    "qmc": "".join("{},{}|{},{}:9.0\n".format(*quartet.taxa) for quartet in SYSTEM),
    "newick": "((Émeu:1.5,b_2:1),'sea lion',(d,e)0.9);\n",
    "nexus tree": "#NEXUS\nBegin trees;\nTranslate 1 Émeu,\n2 b_2,\n3 'sea lion',\n4 d,\n5 e;\n"
    "tree t = ((1,2),3,(4,5));\nEnd;\n",
    "phylip wrapped": "5\n"
    + "".join(f"{row[0]:10}{' '.join(row[1:3])}\n  {' '.join(row[3:])}\n" for row in SQUARE),
    "nexus no labels": nexus("nolabels triangle=both", lines((row[1:] for row in SQUARE), " ")),
    "nexus interleaved": nexus(
        "interleave triangle=both",
        lines(([f"'{row[0]}'", *row[k : k + 3]] for k in (1, 4) for row in SQUARE), " "),
    ),
}
for part in PARTS:
    rows = [[x, *cells(part, i)] for i, x in enumerate(NAMES)]
    TABLES[f"{part}, header"], TABLES[f"{part}, no header"] = [["", *NAMES], *rows], rows
    TEXTS[f"phylip {part}"] = "  5\n" + lines(rows, "  ")
    options = f"triangle={part.split()[0]} {'no' * (part in ('lower', 'upper'))}diagonal"
    TEXTS[f"nexus {part}"] = nexus(options, lines(([f"'{x}'", *row] for x, *row in rows), " "))
FILES = TEXTS | {name: lines(rows) for name, rows in TABLES.items()}

SAVED = {
    "plain": str.encode,
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "empty lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", " \t\n").encode(),
    "title": lambda text: ("Distances of five animals\n\n" + text).encode(),
    "comment": lambda text: ("# made on 1 May, by hand\n" + text).encode(),
}
TYPED = {
    "tabs": lambda rows: lines(rows, "\t"),
    "spaces after commas": lambda rows: lines(rows, " , "),
    "decimal commas": lambda rows: lines(rows, ";").replace(".", ","),
    "quoted": lambda rows: lines([f'"{x}"' for x in row] for row in rows),
    "padded": lambda rows: lines(
        row + [""] * (9 - len(row)) for row in [["A title"], [], *rows, []]
    ),
    "sep line": lambda rows: "sep=;\n" + lines(rows, ";"),
    "margin": lambda rows: lines(["", *row] for row in rows),
}


def same_data(Q):
    return set(Q) == set(SYSTEM) and np.array_equal(
        getattr(Q, "matrix", SYSTEM.matrix), SYSTEM.matrix
    )


@pytest.mark.parametrize("name", FILES)
def test_saved_in_other_ways(name):
    assert [way for way, save in SAVED.items() if not same_data(read(save(FILES[name])))] == []


@pytest.mark.parametrize("name", TABLES)
def test_typed_in_other_ways(name):
    assert [way for way, make in TYPED.items() if not same_data(read(make(TABLES[name])))] == []


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (
            "3\nHomo_sapie0.0 1.0 2.0\nPan_troglo1.0 0.0 3.0\nGorilla_go2.0 3.0 0.0",
            ["Homo_sapie", "Pan_troglo", "Gorilla_go"],
        ),
        ("3\nSample 1  \nSample 2  1.0\nSample 3  2.0 3.0", ["Sample 1", "Sample 2", "Sample 3"]),
        (
            "3\nlong strain no 1 0 1 2\nlong strain no 2 1 0 3\nx 2 3 0",
            ["long strain no 1", "long strain no 2", "x"],
        ),
        ("3\n1 0 1 2\n2 1 0 3\n3 2 3 0", "123"),
        ("3\na 0,0 1,0 2,0\nb 1,0 0,0 3,0\nc 2,0 3,0 0,0", "abc"),
        (",1,2,3\n1,0,1,2\n2,1,0,3\n3,2,3,0", "123"),
        ("id,1,2,3\n1,0,1,2\n2,1,0,3\n3,2,3,0", "123"),
        ("1,2,1\n1,3,2\n2,3,3", "123"),
        ('"a" "b" "c d"\n"a" 0 1 2\n"b" 1 0 3\n"c d" 2 3 0', ["a", "b", "c d"]),
        (",NA,b,c\nNA,0,1,2\nb,1,0,3\nc,2,3,0", ["NA", "b", "c"]),
        (",#1,#2,#3\n#1,0,1,2\n#2,1,0,3\n#3,2,3,0", ["#1", "#2", "#3"]),
        (",gi|1,gi|2,gi|3\ngi|1,0,1,2\ngi|2,1,0,3\ngi|3,2,3,0", ["gi|1", "gi|2", "gi|3"]),
    ],
)
def test_labels_that_look_like_something_else(text, labels):
    Q = read(text)
    order = [Q.taxa.index(x) for x in labels]
    assert Q.matrix[np.ix_(order, order)].tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "Émeu,x\nsea lion,x\nd,y\ne,y\n",
        "TAXON\tGROUP\nÉmeu\tx\nsea lion\tx\nd\ty\ne\ty\n",
        "Tier;Labor\nÉmeu;x\nsea lion;x\nd;y\ne;y\n",
        "Group,Notes,Species\nx,,Émeu\nx,wet,sea lion\ny,,d\ny,,e\n",
        "E\u0301meu,x\nsea lion,x\nd,y\ne,y\n",
        "Émeu x\nsea lion x\nd y\ne y\n",
        "Group x: Émeu, 'sea lion'\ngroup y: d\ngroup y: e\n",
    ],
)
def test_groups_files(text):
    for save in (save for way, save in SAVED.items() if way != "cp1252" or "\u0301" not in text):
        groups = qn.read_groups(io.BytesIO(save(text)), NAMES)
        assert dict(zip(groups.names, groups, strict=True)) == {
            "x": {"Émeu", "sea lion"},
            "y": {"d", "e"},
        }


@pytest.mark.parametrize("form", ["quartets", "wqfm"])
def test_a_spreadsheet_may_quote_each_cell_of_a_quartet_file(form):
    Q = qn.from_tree("((ant,bee),cat,(dog,eel));")
    rows = [text.split(",") for text in "".join(quartet_text(Q, form)).splitlines()]
    assert read(lines([f'"{x}"' for x in row] for row in rows)) == Q


@pytest.mark.parametrize(
    "text", ['"a","b||c","d"\n"a","b||c",4', 'a,b||c,d\n"group A: x","Homo, sap"']
)
def test_quotes_that_may_be_a_labels_own_are_refused(text):
    with pytest.raises(qn.InputError, match="line 2: "):
        read(text, strict=False)


def test_an_accent_in_two_encodings_gets_a_notice():
    Q = read("a,b||c,\u00e9\na,b||d,e\u0301\n", strict=False)
    assert len(Q.taxa) == 6 and "'\\xe9' and 'e\\u0301' count as two taxa" in Q.notices[0]


def test_a_written_system_keeps_taxa_that_differ_only_in_their_encoding():
    Q = qn.from_tree("((a,\u00e9),b,(c,e\u0301));")
    assert read("".join(quartet_text(Q))) == Q


def test_lines_are_counted_across_chunks():
    text = "".join(quartet_text(qn.from_tree(qn.random_tree(32))))
    count = text.count("\n")
    assert len(text) > 1 << 19 and read(text) == qn.from_tree(qn.random_tree(32))
    a, b, c, d = qn.from_quartets([text.splitlines()[-2]]).taxa
    rival = next(q for q in (f"{a},{b}||{c},{d}", f"{a},{c}||{b},{d}") if q not in text)
    with pytest.raises(qn.InputError, match=f"line {count - 1} has .* line {count + 1} has"):
        read(text + rival)
    assert read(text.split("\n", 1)[1].replace("\n", " ") * 2) == read(text)


def test_a_very_long_row_with_bars_and_spaces_stays_whole():
    labels = [f"gi|{k} " + "x" * 900 for k in range(600)]
    Q = read(lines([["", *labels], *([x, *["1"] * 600] for x in "ab")]))
    assert list(Q.groups) == [{"a", "b"}, set(labels)]


AWKWARD = st.text("ab1 '\",;:|()[]#$<>_.é=\\&{}*-", min_size=1, max_size=6).filter(
    str.strip
) | st.sampled_from(
    ["group x: y", "#NEXUS", "begin trees;", "1e5", "NA", "a,b|c,d", "\u00a0x", "x\u2028y", "sep=;"]
)


@settings(max_examples=200)
@given(st.lists(AWKWARD, min_size=8, max_size=8, unique=True), st.integers(0, 99), st.booleans())
def test_what_we_write_we_read_back(labels, seed, full):
    rename = dict(zip("abcdef", labels, strict=False))
    links = qn.random_tree(6, seed, "multifurcating").links()
    tree = qn.Tree((u, rename.get(v, v)) for u, v, _ in links)
    assert qn.read_tree(io.StringIO(tree.newick())).splits == tree.splits
    if not tree.taxa & set("(),:;"):  # DendroPy takes these for syntax even in quotes
        theirs = dendropy.Tree.get(data=tree.newick(), schema="newick", preserve_underscores=True)
        assert {x.label for x in theirs.taxon_namespace} == tree.taxa
    Q = qn.from_tree(tree, {labels[6]: labels[:4], labels[7]: labels[4:6]}, full)
    ours = read("".join(quartet_text(Q)))
    assert set(ours) == set(Q) and ours.groups.names == Q.groups.names
    if set("".join(Q.taxa)) & set(" '\",;:|()[]\u00a0\u2028"):
        with pytest.raises(qn.InputError, match="needs quotes"):
            quartet_text(Q, "wqfm")
    else:
        assert set(read("".join(quartet_text(Q, "wqfm")), Q.groups)) == set(Q)
    assert qn.from_quartets(map(str, Q), Q.groups) == Q


@settings(max_examples=2500)
@given(st.sampled_from(sorted(FILES)), st.randoms(use_true_random=True))
def test_mutated_files_give_a_result_or_an_input_error(name, rng):
    data = bytearray(FILES[name].encode())
    bits = [
        b"",
        b"\n",
        b"\0",
        b"\xff",
        b"9" * 30,
        b"1e999",
        b"-",
        b"nan",
        *(bytes([x]) for x in b"()[]'\",;:|# \t=.0"),
    ]
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        data[at : at + rng.choice([0, 1, 1, 3, 20, 999])] = rng.choice(
            [*bits, data[other : other + 15]]
        )
    with contextlib.suppress(qn.InputError):
        qn.read_groups(io.BytesIO(data))
    with contextlib.suppress(qn.InputError):
        result = qn.reconstruct(read(bytes(data)))
        assert (
            result.tree.displays(result.system)
            if result
            else qn.check_witness(result.system, result.witness)
        )
