"""A book of one small chapter, for the tests of the slides."""

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from tools import slides


def row(anchor=""):
    return f"| 5 | [1](../paper/01_trial.ipynb{anchor}) |\n"


def write_chapter(nbs, *cells, plan=None):
    (nbs / "paper").mkdir(parents=True)
    (nbs / "guides").mkdir()
    plan = new_notebook(cells=[new_markdown_cell(plan or f"## Lecture 1: A & B\n{row()}")])
    nbformat.write(plan, nbs / slides.PLAN)
    chapter = new_notebook(cells=[new_markdown_cell("# 1. Trial\n\n> In brief."), *cells])
    nbformat.write(chapter, nbs / "paper" / "01_trial.ipynb")
    return nbs
