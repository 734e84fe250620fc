"""The plan of the lectures, read from its notebook so that the decks cannot differ from it.

Each link in a lecture's table names a place in a chapter. The lecture gets the slides from there up
to the next place of that chapter which any table names.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import nbformat

from tools.addresses import anchor_of

PLAN = "guides/lectures.ipynb"
LECTURE_HEADING = re.compile(r"(?m)^## (Lecture (\d+)\b.*)$")
ROW = re.compile(r"(?m)^\| (\d+) \|(.*)")
CHAPTER_LINK = re.compile(r"\]\(\.\./paper/(\w+\.ipynb)#?([^)]*)\)")
GOALS = re.compile(r"(?m)^\*\*Goals\.\*\* (.*)")


class Place(NamedTuple):
    chapter: str  # the name of its notebook
    anchor: str  # that of a section, or empty for the chapter's start


@dataclass
class Lecture:
    number: int
    title: str
    goals: str
    minutes: int
    places: list[Place]


def read_plan(nbs: Path) -> list[Lecture]:
    text = "\n".join(cell.source for cell in nbformat.read(nbs / PLAN, 4).cells)
    lectures = []
    for section in re.split(r"(?m)^(?=## )", text):
        if heading := LECTURE_HEADING.match(section):
            rows = ROW.findall(section)
            links = [link for _, row in rows for link in CHAPTER_LINK.findall(row)]
            lecture = Lecture(
                number=int(heading[2]),
                title=heading[1],
                goals=" ".join(GOALS.findall(section)),
                minutes=sum(int(minutes) for minutes, _ in rows),
                places=[Place(chapter, anchor_of(heading)) for chapter, heading in links],
            )
            lectures.append(lecture)
    return lectures
