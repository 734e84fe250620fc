"""The examples that the workbench offers: one for each chapter, and a few more."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import quartet_nb as qn
from quartet_nb.classroom.examples import animals
from quartet_nb.core.sets import Array
from quartet_nb.formats.writing import quartet_text
from tools.notebooks import ROOT

Case = dict[str, object]  # the fields of `quartet_nb.workbench.Case`


def _tree(newick: str, groups: str = "", inside: str = "") -> Case:
    lines = (f"group A{k}: {', '.join(A)}\n" for k, A in enumerate(groups.split(), start=1))
    return {"texts": [newick], "groups": "".join(lines), "inside": inside}


def _table(
    matrix: Array, labels: Sequence[str], rows: Sequence[str], columns: Sequence[str]
) -> str:
    lines = [["", *columns]]
    for a in rows:
        lines.append([a, *(f"{matrix[labels.index(a), labels.index(b)]:g}" for b in columns)])
    return "".join(",".join(line) + "\n" for line in lines)


def _animals() -> Case:
    _, groups, matrix = animals()
    pairs = combinations(map(list, groups), 2)
    return {"texts": [_table(matrix, groups.taxa, A, B) for A, B in pairs]}


def _primates() -> Case:
    matrix, labels = qn.primates_7()
    return {"texts": [_table(matrix, labels, labels, labels)], "names": ["primates.csv"]}


def _genes() -> Case:
    names = ["ab.csv", "ac.csv", "bc.csv"]
    texts = [(ROOT / "nbs" / "data" / name).read_text("utf-8") for name in names]
    return {"texts": texts, "names": names, "tol": "6%"}


def _examples() -> Iterator[tuple[Sequence[int], str, Case]]:
    """The chapters, title and fields of each. The page opens with the first."""
    example = {"texts": ["".join(quartet_text(qn.example_2_1()))]}
    yield [3, 5, 6, 8], "Example 2.1", example
    yield [], "Example 2.1, spoilt", example | {"changes": ["af||cg"]}
    yield [0], "Seven animals, three scales", _animals()
    yield [1], "A tree", _tree("((a,b),c,d,(e,(f,g)));")
    yield [2], "A complete system", _tree("((a,b),c,d,(e,(f,g)));", "aceg bdf")
    yield [4], "Two groups", _tree("(p,z,(t,y,(s,(x,(r,(q,w))))));", "pqrst wxyz")
    yield [7], "A full system", _tree("((a,b),(c,x),(d,(e,y)));", "abcde xy", inside="yes")
    yield [], "An uncertain edge", _tree("((a,c),b,d,e,f);", "ab cd ef")
    yield [9], "Distances of primates", _primates()
    yield [10], "Three real genes", _genes()


def examples() -> list[dict[str, object]]:
    """For the page's menu. The link `?chapter=N` opens the one that lists N."""
    return [
        {"chapters": list(chapters), "title": title, "case": case}
        for chapters, title, case in _examples()
    ]
