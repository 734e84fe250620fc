"""The exercises on the site give the replies of the notebooks."""

import ast
import re
from pathlib import Path

import nbformat
import pytest
import test_exercises
from playwright.sync_api import expect

from quartet_nb.classroom.attempts import questions
from quartet_nb.classroom.checks import check
from tools.addresses import page_of
from tools.notebooks import NBS, with_solutions_as_code
from tools.runtime import pages_with_exercises

pytest_plugins = ["browser"]
ALSO_RIGHT = {  # and not the book's solution
    "1.3": "abcf, adef",
    "3.3": "((a,d),(c,g),(b,f),e);",
    "6.1a": "s(X, A₃) = 0, s(X, Y) ⊕ s(Y, X) = 0, s(Y,X) = 0, s(Y,A2) = 0",
    "10.2": "without_constants = lambda rows: [\n"
    "    [x - r[0] - y + rows[0][0] for x, y in zip(r, rows[0])] for r in rows\n]",
    "P.2": "[(0, 3), (0, 4), (0, 5), (1, 3), (1, 4), (1, 5), (2, 3), (2, 4), (2, 6), (6, 5)]",
}


def right_answers(notebook):
    """The book's solutions, as one would type them. A function's cell is pasted whole."""
    answers = {}
    for cell in with_solutions_as_code(nbformat.read(NBS / notebook, 4).cells):
        for call in re.finditer(r'(?m)^assert check\("(\S+)", (.*)\)$', cell.source):
            if cell.cell_type == "code" and questions(notebook)[call[1]].function:
                answers[call[1]] = cell.source[: call.start()]
            elif cell.cell_type == "code":
                answers[call[1]] = str(eval(call[2], vars(test_exercises)))
    return answers


def wrong_answer(number, function):
    """The wrong answer that the checks are tested with, as one would type it."""
    if not function:
        return str(test_exercises.WRONG[number][0])
    module = ast.parse(Path(test_exercises.__file__).read_text("utf-8"))
    table = next(node for node in ast.walk(module) if isinstance(node, ast.Dict))
    row = table.values[[key.value for key in table.keys].index(number)]
    return f"{function} = {ast.unparse(row.elts[0])}"


def form_of(page, number):
    return page.locator(f'[data-number="{number}"] form')


def answer(page, number, text):
    """Hand in the text, and give the place of the reply."""
    form = form_of(page, number)
    if form.locator("textarea:visible").count():
        form.locator("textarea").click()
        form.locator(".cm-editor").wait_for()
    form.get_by_role("textbox").fill(text)
    form.get_by_role("button", name="Check").click()
    return form.locator(".reply")


@pytest.mark.parametrize("notebook", pages_with_exercises())
def test_each_exercise_replies_as_in_the_notebook(served_site, page, notebook):
    page.goto(served_site[1] + page_of(notebook))
    asked, right = questions(notebook), right_answers(notebook)
    expect(page.locator(".attempt")).to_have_count(len(asked))
    for number, question in asked.items():
        reply = answer(page, number, wrong_answer(number, question.function))
        expect(reply).not_to_be_empty()
        assert reply.text_content() == check(number, test_exercises.WRONG[number][0]).text
        for text in filter(None, [ALSO_RIGHT.get(number), right[number]]):
            expect(reply := answer(page, number, text)).not_to_be_empty()
            assert reply.text_content() == "Right.", (number, text)
    expect(page.locator(".overview")).to_contain_text(f"{len(asked)} of {len(asked)} done")
    assert not page.errors and not page.refused


def test_no_checked_exercise_is_left_out():
    asked = [number for notebook in pages_with_exercises() for number in questions(notebook)]
    assert sorted(asked) == sorted(test_exercises.WRONG)


def test_a_loop_is_stopped_and_the_answers_survive_a_reload(served_site, page):
    page.goto(served_site[1] + "paper/trees.html")
    expect(answer(page, "1.3", "abcd cdef")).to_have_text("Right.")
    reply = answer(page, "1.2", loop := "while True: pass")
    expect(page.get_by_text("Running…")).to_be_visible()
    page.get_by_role("button", name="Stop").press("Enter")
    expect(reply).to_have_text("Stopped.")
    expect(form_of(page, "1.2").get_by_role("button", name="Check")).to_be_focused()
    expect(answer(page, "1.1", "<b>")).to_contain_text("give a tree in Newick")

    page.reload()
    expect(page.locator(".overview")).to_contain_text("1 of 3 done: 1.11.21.3 ✓")
    for number, text in {"1.1": "<b>", "1.2": loop, "1.3": "abcd cdef"}.items():
        expect(form_of(page, number).get_by_role("textbox")).to_have_value(text)
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Forget my answers").click()
    expect(page.locator(".overview")).to_contain_text("0 of 3 done")


def test_a_page_that_is_only_read_loads_no_python(served_site, page):
    asked = []
    page.context.on("request", lambda request: asked.append(request.url))
    for address, field in (
        ("paper/bipartite.html", ".attempt textarea"),
        ("guides/play.html", "#solve"),
    ):
        page.goto(served_site[1] + address, wait_until="networkidle")
        page.locator(field).focus()  # as the Tab key does in passing
        page.keyboard.press("Tab")
    assert asked and not page.workers and not [url for url in asked if "/python/" in url]


@pytest.mark.parametrize(
    ("name", "reply", "cause"),
    [
        ("pyodide.mjs", {"status": 404}, "could not be fetched"),
        ("numpy.zip", {"status": 404}, "numpy.zip could not be fetched"),
        ("pyodide.asm.wasm", {"body": "damaged"}, "WebAssembly"),
    ],
)
def test_if_loading_fails_the_page_says_why(served_site, page, name, reply, cause):
    page.context.route(f"**/{name}", lambda route: route.fulfill(**reply))
    page.goto(served_site[1] + "paper/trees.html")
    expect(answer(page, "1.3", "ab")).to_contain_text(re.compile(f"could not be loaded.*{cause}"))
    expect(page.get_by_text('check("1.3", ...)')).to_be_visible()
    expect(form_of(page, "1.3").get_by_role("textbox")).to_have_value("ab")


@pytest.mark.parametrize("from_a_file", [False, True])
def test_without_its_scripts_a_page_reads_as_before_and_says_why(served_site, browser, from_a_file):
    folder, address = served_site
    top = folder.resolve().as_uri() + "/" if from_a_file else address
    page = browser.new_page(java_script_enabled=from_a_file)
    for name, kept in ("paper/trees", 'check("1.3", ...)'), ("guides/play", "game.reset()"):
        page.goto(f"{top}{name}.html")
        assert page.get_by_text(kept).is_visible() and page.locator(".needs-scripts").is_visible()
        assert not page.locator("main form:visible").count()
