"""The pages of the built site, in headless Chromium with no network."""

import json
import re
import shutil
import subprocess
import zipfile
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from tools.addresses import page_of
from tools.notebooks import NBS, ROOT, notebooks

pytest_plugins = ["browser"]
DESKTOP, PHONE = {"width": 1300, "height": 1100}, {"width": 390, "height": 800}
PAGES = [page_of(path.relative_to(NBS).as_posix()) for path in notebooks()]

FACTS = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const prose = document.querySelector("main").cloneNode(true);
  prose.querySelectorAll("pre, code, svg, .katex").forEach((node) => node.remove());
  const raw = all("math:not(.katex math)");
  const solutions = all("details").filter((d) => d.children[0].innerHTML.trim() == "Solution");
  const captioned = (img) => img.closest(".plate").querySelector(".picture-caption");
  return {
    links: all("a[href]").map((a) => a.href),
    ids: all("[id]").map((node) => node.id),
    sidebar: all("#quarto-sidebar a[href]").map((a) => a.href),
    pictures: all("img.picture").length,
    badImages: all("main img").filter((img) => !img.naturalWidth || !img.alt).length
      + all("img.picture").filter((img) => !captioned(img)).length,
    clipped: all("main pre").filter((pre) => pre.scrollWidth > pre.clientWidth + 1).length,
    formulas: all(".katex").length,
    badFormulas: all(".katex-error").length + raw.length,
    prose: prose.textContent,
    solutionsOpen: solutions.map((d) => d.open),
  };
}"""
TOO_WIDE = """() => {
  document.querySelectorAll("details").forEach((details) => { details.open = true; });
  const { scrollWidth, clientWidth } = document.documentElement;
  const sticksOut = (part) => part.getBoundingClientRect().right > clientWidth;
  const cutOff = (formula) => formula.scrollWidth > formula.clientWidth + 2;
  return scrollWidth > clientWidth || [...document.querySelectorAll(".window")].some(sticksOut)
    || [...document.querySelectorAll(".statement .katex-display")].some(cutOff);
}"""


def test_the_site(served_site, page):
    folder, address = served_site
    facts, faults, too_wide = {}, [], []
    decks = [f"slides/{path.name}" for path in sorted(folder.glob("slides/*.html"))]
    for name in PAGES + decks:
        page.set_viewport_size(DESKTOP)
        page.goto(address + name)
        if name.startswith("slides/"):
            page.wait_for_selector(".reveal.ready")
        facts[name] = found = page.evaluate(FACTS)
        page.keep_screenshot(name)
        faults += [(name, x) for x in ("badImages", "badFormulas", "clipped") if found[x]]
        faults += [(name, x) for x in ("$", "\\", ":::", "**", "|--") if x in found["prose"]]
        assert not any(found["solutionsOpen"]), name
        page.set_viewport_size(PHONE)
        if page.evaluate(TOO_WIDE):
            too_wide.append(name)
    assert not faults and not too_wide, (faults, too_wide)
    listed = {link.removeprefix(address) or "index.html" for link in facts["cli.html"]["sidebar"]}
    assert listed == set(PAGES)
    assert not page.refused and not page.errors
    chapter = facts["paper/bipartite.html"]
    assert chapter["formulas"] > 50 and len(chapter["solutionsOpen"]) >= 3 and chapter["pictures"]

    def leads_somewhere(link):
        if link.startswith("https://"):  # other sites cannot be reached from here
            return True
        target = urlsplit(link.removeprefix(address).removesuffix("#/"))  # a deck's first slide
        if target.path and not target.path.endswith(".html"):  # the PDF, or a file of data
            return (folder / target.path).is_file()
        found = facts.get(target.path or "index.html")
        return found and unquote(target.fragment) in ["", *found["ids"]]

    links = {(name, link) for name, found in facts.items() for link in found["links"]}
    dead = sorted(f"{name}: {link}" for name, link in links if not leads_somewhere(link))
    assert not dead, "\n".join(dead)


def test_the_released_addresses_keep_working(served_site, page):
    folder, address = served_site
    released = json.loads((ROOT / "tests/released/a6ecdaf/addresses.json").read_text("utf-8"))
    lost = []
    for old, anchors in released.items():
        text = (folder / old).read_text("utf-8")
        if moved := re.search(r'http-equiv="refresh" content="0; url=(.*?)"', text):
            text = (folder / old).parent.joinpath(moved[1]).read_text("utf-8")
        assert "<main" in text, old
        lost += [f"{old}#{anchor}" for anchor in anchors if f' id="{anchor}"' not in text]
    assert len(released) == 158 and not lost
    page.goto(address + "paper/03_cuts.html#wider-cuts")
    page.wait_for_url(address + "paper/cuts.html#wider-cuts")
    expect(page.locator("#wider-cuts > h2")).to_be_in_viewport()


@pytest.mark.parametrize("size", [{"width": 1280, "height": 720}, PHONE], ids=["laptop", "phone"])
def test_the_way_around_a_chapter(served_site, page, size):
    page.set_viewport_size(size)
    page.goto(served_site[1] + "paper/bipartite.html")
    expect(page.locator("nav[role=doc-toc]:visible a[href$='#exercises']")).to_be_in_viewport()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_be_focused()
    if size is PHONE:
        page.get_by_role("button", name="Toggle sidebar navigation").click()
    page.locator("#quarto-sidebar").get_by_role("link", name="The problem").click()
    expect(page.locator("main h1")).to_have_text("The problem")


def test_the_front_page_offers_the_notebooks_and_the_wheel(served_site, page):
    page.goto(served_site[1])

    def download(words):
        with page.expect_download() as started:
            page.locator("main").get_by_role("link", name=words).click()
        return zipfile.ZipFile(started.value.path())

    whole = download("The notebooks as a zip").read("notebooks/paper/03_cuts.ipynb")
    bare = download("without the solutions")
    assert b"<summary>Solution" in whole
    assert b"<summary>Solution" not in bare.read("notebooks-without-solutions/paper/03_cuts.ipynb")
    assert "quartet_nb/paper/cuts.py" in download("as a wheel").namelist()
    assert "checkout" not in page.locator("main").inner_text()


def test_the_readme_is_what_nbdev_writes(tmp_path):
    shutil.copytree(NBS, tmp_path / "nbs")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    assert shutil.which("quarto"), "without Quarto, nbdev-readme cannot run"
    subprocess.run(["nbdev-readme"], cwd=tmp_path, check=True, capture_output=True)
    fresh, committed = ((top / "README.md").read_text("utf-8") for top in (tmp_path, ROOT))
    assert fresh == committed, "./dev nbdev readme"


def frames_shown(image):
    """The first and the last frame that the box of a trace shows, counted from 1."""
    return image.evaluate("""(image) => {
      const { width, height } = image.getBoundingClientRect();
      const whole = width * image.naturalHeight / image.naturalWidth;
      const { objectFit, objectPosition } = getComputedStyle(image);
      const share = parseFloat(objectPosition.split(" ")[1]) / 100;
      const top = objectFit == "cover" ? (whole - height) * share : 0;
      const frame = whole / image.dataset.frames;
      return [top / frame + 1, (top + height) / frame];
    }""")


def test_stepping_through_a_trace(served_site, page):
    page.goto(served_site[1] + "classroom/steps.html")
    trace = page.locator(".trace").first
    image, counter = trace.locator("img"), trace.get_by_role("status")
    count = int(image.get_attribute("data-frames"))
    trace.get_by_role("button", name="Show all").click()
    assert count > 2 and frames_shown(image) == pytest.approx([1, count], abs=0.02)

    def shows(frame):
        expect(counter).to_have_text(f"{frame} of {count}")
        return frames_shown(image) == pytest.approx([frame, frame], abs=0.02)

    trace.get_by_role("button", name="Show all").click()
    assert shows(1)
    trace.get_by_role("button", name="Forward").click()
    assert shows(2)
    page.keep_screenshot("trace")
    trace.get_by_role("button", name="Back").click()
    assert shows(1)
    keys = ["ArrowLeft", "ArrowRight", "End", "ArrowRight", "ArrowLeft", "Home"]
    for key, frame in zip(keys, [1, 2, count, count, count - 1, 1], strict=True):
        trace.press(key)
        assert shows(frame), key

    page.goto(served_site[1] + "pictures/frames.html")
    strips = page.locator("img[data-frames]:not([data-frames='1'])")
    assert page.locator(".trace").count() == strips.count()


def test_on_a_phone_a_trace_keeps_its_size_and_says_that_it_scrolls(served_site, page):
    page.set_viewport_size(PHONE)
    page.goto(served_site[1] + "paper/bipartite.html")
    trace = page.locator(".trace").first
    expect(trace.get_by_text("Scroll sideways")).to_be_visible()
    assert trace.locator("img").bounding_box()["width"] > 500
    trace.get_by_role("button", name="Enlarge").click()
    assert trace.locator("img").bounding_box()["width"] < PHONE["width"]


def test_without_scripts_the_stills_remain(served_site, browser):
    page = browser.new_page(java_script_enabled=False)
    page.goto(served_site[1] + "classroom/steps.html")
    image = page.locator("img[data-frames]").first
    count = int(image.get_attribute("data-frames"))
    assert count > 2 and frames_shown(image) == pytest.approx([1, count], abs=0.02)
    page.goto(served_site[1] + "guides/play.html")
    assert page.locator("#workbench").is_hidden()
    assert page.locator("img.picture:visible").count() == 3
