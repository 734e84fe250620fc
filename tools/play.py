"""The board of the play page: every system on three small groups, solved beforehand."""

import json
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from html import escape
from itertools import combinations, product
from pathlib import Path

import quartet_nb as qn
from quartet_nb.answers.reconstruct import Result
from quartet_nb.core.quartets import Quartet
from quartet_nb.core.sets import Taxa, union
from quartet_nb.pictures.canvas import group_name

MARK = "<!-- The site puts the board here. -->"
START = qn.example_2_1().restrict("abcdefg")
FOUR_SETS = [Taxa(quartet.taxa) for quartet in START]
OPTIONS = [[option[0] for option in qn.Playground(START).options(four)] for four in FOUR_SETS]


@cache
def _solve_part(quartets: tuple[Quartet, ...], groups: tuple[Taxa, ...]) -> Result:
    return qn.reconstruct(qn.from_quartets(quartets, groups))


def _solve(quartets: tuple[Quartet, ...]) -> Result:
    """The result, or that of two groups without a tree, which many systems have in common."""
    system = qn.from_quartets(quartets, START.groups)
    for pair in combinations(START.groups, 2):
        if not (part := _solve_part(tuple(system.restrict(union(pair))), pair)):
            return part
    return qn.reconstruct(system)


def answer(quartets: tuple[Quartet, ...]) -> dict:
    """What the board shows for one system. `blamed` lists the rows of the witness."""
    if result := _solve(quartets):
        picture = qn.draw(result).render("svg").decode()
        return {"verdict": f"Compatible: {result.tree}", "picture": picture}
    witness = result.witness
    return {
        "verdict": f"Not compatible. No tree displays the marked quartets, on {witness.taxa}.",
        "reason": witness.reason,
        "blamed": [row for row, four in enumerate(FOUR_SETS) if four <= witness.taxa],
    }


def write_answers(folder: Path) -> None:
    """Write the trees, and a script with each distinct answer and the one for each system."""
    folder.mkdir()
    distinct: dict[str, int] = {}
    systems = {}
    choices = product(*(map(str, range(len(row))) for row in OPTIONS))
    with ProcessPoolExecutor() as pool:
        answers = pool.map(answer, product(*OPTIONS), chunksize=81)
        for choice, found in zip(map("".join, choices), answers, strict=True):
            if "picture" in found:
                (folder / f"{choice}.svg").write_text(found["picture"], "utf-8")
                found["picture"] = f"../{folder.name}/{choice}.svg"
            systems[choice] = distinct.setdefault(json.dumps(found), len(distinct))
    # A script, not JSON, so that the page also works when it is opened as a file.
    script = f"const ANSWERS = [{','.join(distinct)}];\nconst SYSTEMS = {json.dumps(systems)};\n"
    (folder / "answers.js").write_text(script, "utf-8")


def _button(row: int, number: int, quartet: Quartet) -> str:
    state = " checked" if quartet in START else ""
    radio = f'<input type="radio" name="row-{row}" value="{number}"{state}>'
    return f"<label>{radio}{escape(str(quartet))}</label>"


def _row(row: int) -> str:
    four = escape(str(FOUR_SETS[row]))
    buttons = "".join(_button(row, k, quartet) for k, quartet in enumerate(OPTIONS[row]))
    return f'<div role="radiogroup" aria-label="The quartet on {four}">{buttons}</div>'


def board() -> str:
    """The controls, hidden until their script runs."""
    groups = zip(START.groups.names, START.groups, strict=True)
    return f"""
<form id="board" autocomplete="off" hidden>
  <div>
    <p>{escape(", ".join(f"{group_name(name)} = {A}" for name, A in groups))}</p>
    {"".join(map(_row, range(len(OPTIONS))))}
    <button type="reset">Reset</button>
  </div>
  <div role="status"><p class="verdict"></p><pre class="reason"></pre><img></div>
</form>
<script src="../play/answers.js" defer></script>
<script src="../web/play.js" defer></script>
"""


def add_board(site: Path) -> None:
    write_answers(site / "play")
    page = site / "guides" / "play.html"
    page.write_text(page.read_text("utf-8").replace(MARK, board()), "utf-8")
