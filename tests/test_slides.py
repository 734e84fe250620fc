"""Which cells the decks get, and how a tall picture is cut."""

import re

import pytest
from conftest import ROOT
from decks import row, write_chapter
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from tools import slides
from tools.plan import Place, read_plan

SLIDE, IDEA = {"tags": ["slide"]}, {"tags": ["idea"]}
LECTURES = read_plan(ROOT / "nbs")
CHAPTERS = sorted(ROOT.glob("nbs/paper/*.ipynb"))


def test_six_lectures_of_ninety_minutes_hold_each_chapter_once():
    assert [(x.number, x.minutes) for x in LECTURES] == [(k, 90) for k in range(1, 7)]
    places = [place for lecture in LECTURES for place in lecture.places]
    assert len(set(places)) == len(places)
    assert [x for x in places if not x.anchor] == [Place(path.name, "") for path in CHAPTERS]
    plan = (ROOT / "nbs" / slides.PLAN).read_text("utf-8")
    for number, path in enumerate(CHAPTERS[1:], start=1):
        assert f"[{number}.4](../paper/{path.name}#Exercises)" in plan
        assert "**4. Prove.**" in path.read_text("utf-8")


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda path: path.stem)
def test_a_slide_that_states_a_result_has_its_picture_or_its_idea(chapter, tmp_path):
    (tmp_path / "pictures").mkdir()
    bare = [
        result[1]
        for section in slides.chapter_slides(chapter, tmp_path).values()
        for slide in section
        if (
            result := re.search(r"<p><strong>((Lemma|Proposition|Theorem|Corollary) \d.*?)<", slide)
        )
        and not re.search('<figure|<table|class="idea"', slide)
    ]
    assert not bare, "tag a picture or a sentence near each of these `idea`"


def words_of_slides(deck):
    """For each slide, which of the words that start with Q it has."""
    sheets = deck.read_text("utf-8").split('<div class="sheet')[1:]
    return [" ".join(dict.fromkeys(re.findall(r"\bQ[a-z]+|continued", x))) for x in sheets]


def test_a_result_gets_the_nearest_ideas_or_the_picture_before_it(tmp_path):
    def picture(caption, metadata=SLIDE):
        svg = '<svg viewBox="0 0 9 9"></svg>'
        outputs = [new_output("display_data", {slides.SVG: svg})]
        return new_code_cell(f"#| fig-alt: {caption}\nx", metadata=metadata, outputs=outputs)

    nbs = write_chapter(
        tmp_path / "nbs",
        picture("Qbefore"),
        new_markdown_cell("#### Lemma 1A\n\n> Qone", metadata=SLIDE),
        new_markdown_cell("<details>Qproof</details>\n\nQidea\n\nQmore", metadata=IDEA),
        picture("Qother"),
        new_markdown_cell("#### Theorem 2\n\n> Qtwo", metadata=SLIDE),
        picture("Qafter", IDEA),
        picture("Quntagged", {}),
        new_markdown_cell("#### Lemma 3\n\n> Qbare", metadata=SLIDE),
        new_markdown_cell("#### Lemma 4\n\n> Qfour\n\nQown", metadata={"tags": ["slide", "idea"]}),
    )
    slides.write_decks(nbs, tmp_path / "slides")
    deck = tmp_path / "slides" / "lecture-1.html"
    assert re.findall(r'class="idea"><p>(\w+)', deck.read_text("utf-8")) == ["Qidea", "Qown"]
    shown = words_of_slides(deck)[2:]
    assert shown == [
        "Qbefore",
        "Qone Qidea Qbefore",
        "Qother",
        "Qtwo Qafter",
        "Qbare",
        "Qfour Qown",
    ]


def test_the_decks_follow_the_rows_of_the_plan(tmp_path):
    texts = ["Qa", "## B\nQb", "## C\nQc", "## D?\nQd"]
    cells = [new_markdown_cell(text, metadata=SLIDE) for text in texts]
    plan = f"## Lecture 1\n{row()}{row('#D?')}## Lecture 2\n{row('#B')}"
    slides.write_decks(write_chapter(tmp_path / "nbs", *cells, plan=plan), tmp_path / "slides")
    assert words_of_slides(tmp_path / "slides" / "lecture-1.html") == ["", "", "Qa", "Qd"]
    assert words_of_slides(tmp_path / "slides" / "lecture-2.html") == ["", "continued", "Qb", "Qc"]
    with pytest.raises(ValueError, match=r"there is no 01_trial\.ipynb#d"):
        slides.write_decks(write_chapter(tmp_path / "b", *cells[:3], plan=plan), tmp_path / "s")


@pytest.mark.parametrize(
    "cell",
    [
        new_code_cell("x = 1", metadata=SLIDE),
        new_markdown_cell("<details>x</details>", metadata=SLIDE),
    ],
)
def test_a_tagged_cell_that_shows_nothing_is_refused(cell, tmp_path):
    with pytest.raises(ValueError, match=r"01_trial\.ipynb: cell 2 .* shows nothing"):
        slides.write_decks(write_chapter(tmp_path / "nbs", cell), tmp_path / "slides")


def test_a_tall_picture_is_cut_between_its_panels_only(tmp_path):
    """The outline of the method has three rows of panels, and a tree of 36 mammals has none."""
    (tmp_path / "pictures").mkdir()

    def parts(chapter):
        sections = slides.chapter_slides(ROOT / "nbs" / "paper" / chapter, tmp_path)
        shown = "".join(slide for section in sections.values() for slide in section)
        return re.findall(r"\(part (\d of \d)\)</figcaption>", shown)

    assert (
        parts("00_problem.ipynb")
        == parts("08_compatibility.ipynb")
        == ["1 of 3", "2 of 3", "3 of 3"]
    )
    assert parts("10_experiment.ipynb") == []
