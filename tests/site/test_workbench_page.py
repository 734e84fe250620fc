"""The workbench gives the results of the native package."""

import io
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import quartet_nb as qn
from quartet_nb.formats.writing import quartet_text
from quartet_nb.pictures.svg import tree_svg
from quartet_nb.workbench import solve
from tools.addresses import page_of
from tools.examples import examples
from tools.notebooks import NBS

pytest_plugins = ["browser"]
GENES = [NBS / "data" / name for name in ("ab.csv", "ac.csv", "bc.csv")]
DROP = """([place, name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
  document.querySelector(place).dispatchEvent(event);
}"""


@pytest.fixture
def bench(served_site, page):
    page.goto(served_site[1] + "guides/play.html")
    yield page
    assert not page.errors and not page.refused


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    expect(page.locator(".working")).to_have_count(0)


def give(page, text, groups="", inside=""):
    page.locator("#texts textarea").fill(text)
    page.locator("[name=groups]").fill(groups)
    page.locator("[name=inside]").select_option(inside)
    press(page, "Solve")


def shows(page, Q):
    """Require the native result for this system."""
    result = qn.reconstruct(Q)
    if not result:
        expect(page.locator("#witness")).to_have_text(str(result.witness))
        assert page.inner_text("#verdict").startswith("Not") and page.is_hidden("#tree")
        return
    expect(page.locator("#newick:visible")).to_have_text(result.tree.newick())
    assert page.inner_text("#verdict").startswith("Compatible")
    assert page.text_content("#family") == (", ".join(map(str, result.family)) or "no cut")
    assert set(page.locator("#tree text").all_text_contents()) >= set(Q.taxa)
    uncertain = len(result.tree.splits) - len(result.certain_splits)
    assert page.locator("#tree [stroke-dasharray]").count() == uncertain + bool(uncertain)


def saved(page, name):
    with page.expect_download() as download:
        press(page, name)
    return download.value.path().read_text("utf-8")


def steps_through(page, run, native):
    page.locator("[name=run]").select_option(run)
    press(page, "Start")
    for step in native.steps:
        expect(page.locator("#frame b").first).to_contain_text(step.name)
        page.keyboard.press("ArrowRight")
    assert page.inner_text("#frame").startswith(f"{len(native.steps)}/{len(native.steps)} ")


def test_example_2_1_is_solved_saved_stepped_changed_and_shared(bench, browser):
    press(bench, "Solve")
    shows(bench, Q := qn.example_2_1())
    result = qn.reconstruct(Q)
    assert saved(bench, "Save Newick") == result.tree.newick() + "\n"
    assert saved(bench, "Save SVG") == tree_svg(result.tree, Q.groups) + "\n"
    steps_through(bench, "Algorithm 4", qn.watch(qn.algorithm_4, Q).only("Algorithm 4"))
    steps_through(bench, "Laminarization", qn.watch(qn.laminarize, qn.algorithm_4(Q), Q.groups))

    game = qn.Playground()
    bench.get_by_label("ag||cf").press("ArrowLeft")
    witness = game.change("af||cg").witness
    shows(bench, game.system)
    marked = bench.locator("[aria-invalid=true] label:has(:checked)").all_inner_texts()
    assert marked == list(map(str, witness.quartets))
    expect(bench.get_by_label("af||cg")).to_be_focused()

    press(bench, "Copy a link")
    student = browser.new_page()
    student.goto(bench.input_value("#link input"))
    shows(student, game.system)
    press(student, "Undo all")
    shows(student, Q)


def test_typed_input(bench):
    circle = "group A: a, b, c\ngroup B: d, e\na,d||b,e\nb,d||c,e\nc,d||a,e\n"
    give(bench, circle)
    shows(bench, qn.from_quartets(["ad||be", "bd||ce", "cd||ae"], ["abc", "de"]))

    give(bench, tree := "((a,b),(c,x),(d,(e,y)));", "group A: a,b,c,d,e\ngroup B: x,y", "yes")
    shows(bench, Q := qn.from_tree(tree, ["abcde", "xy"], full=True))
    steps_through(bench, "Algorithm 5", qn.watch(qn.algorithm_5, Q).only("Algorithm 5"))

    give(bench, tree := "((a,c),b,d,e,f);", "a,A\nb,A\nc,B\nd,B\ne,C\nf,C")
    shows(bench, qn.from_tree(tree, ["ab", "cd", "ef"]))
    assert "uncertain" in bench.text_content("#tree")

    give(bench, table := ",x,y\na,1,2\nb,3,<i>oops</i>\nc,5,6\n")
    with pytest.raises(qn.InputError) as refusal:
        qn.read(io.StringIO(table))
    assert bench.text_content("#error") == str(refusal.value) and bench.is_hidden("#result")
    assert bench.input_value("#texts textarea") == table

    label = "<img src=x onerror=alert(1)>&amp;$x$"
    give(bench, tree := f"(('{label}',b),c,(d,'</svg><script>'));")
    shows(bench, qn.from_tree(tree))
    assert label in "".join(ElementTree.fromstring(saved(bench, "Save SVG")).itertext())
    press(bench, "Start")
    expect(bench.locator("#frame")).to_contain_text(label)
    assert not bench.locator("#workbench :is(img, script)").count()

    # NumPy's integers have 32 bits there, so the largest input and the seeds need a test.
    large = qn.random_tree(100, 1)
    groups = qn.random_groups(large.taxa, 5)
    give(bench, large.newick(), "".join(f"{x},g{k}\n" for k, A in enumerate(groups) for x in A))
    shows(bench, qn.from_tree(large, groups))
    for seed, needs in (2, ""), (2**40, ""), (7, "step 3-3"), (8, "join"), (9, "laminarization"):
        bench.fill("[name=seed]", str(seed))
        bench.select_option("[name=needs]", needs)
        press(bench, "Make")
        Q = qn.problem(seed, needs=needs or None).system
        expect(bench.locator("#texts textarea")).to_have_value("".join(quartet_text(Q)))
        shows(bench, Q)


def test_files(bench):
    bench.set_input_files("#files", GENES)
    shows(bench, qn.read(GENES))
    expect(bench.locator("#fitting")).to_contain_text("needs SciPy")
    assert bench.inner_text("#fit") == "quartet-nb fit ab.csv ac.csv bc.csv"
    bench.fill("[name=tol]", "6%")
    press(bench, "Solve")
    shows(bench, qn.read(GENES, tol="6%"))
    bench.reload()
    shows(bench, qn.read(GENES, tol="6%"))

    tree = "((a,é),c,(d,e));"
    bench.evaluate(DROP, ["#texts", "tree.nwk", list(tree.encode("utf-16"))])
    shows(bench, qn.from_tree(tree))
    bench.evaluate(DROP, ["#groups", "groups.csv", list("a,A\nd,A\nc,A\né,B\ne,B".encode())])
    shows(bench, qn.from_tree(tree, ["acd", "ée"]))


def test_input_past_the_limit_is_refused_before_python_loads(bench):
    large = {"name": "large.csv", "mimeType": "text/csv", "buffer": b"1," * 300_000}
    bench.set_input_files("#files", large)
    expect(bench.locator("#error")).to_contain_text("the limit is 500,000")
    assert not bench.workers


def test_each_chapter_links_to_its_example(served_site, page):
    chapters = sorted(NBS.glob("paper/*.ipynb"))
    for k, path in enumerate(chapters):
        html = (served_site[0] / page_of(f"paper/{path.name}")).read_text("utf-8")
        assert f'href="../guides/play.html?chapter={k}"' in html
    page.goto(served_site[1] + "paper/bipartite.html")
    page.get_by_role("link", name="example in the workbench").click()
    shows(page, qn.from_tree("(p,z,(t,y,(s,(x,(r,(q,w))))));", ["pqrst", "wxyz"]))
    for example in examples():
        page.select_option("[name=example]", example["title"])
        press(page, "Open")
        native = solve(**example["case"])
        for part in "verdict", "newick", "family", "witness":
            assert page.text_content(f"#{part}") == native.get(part, "")
