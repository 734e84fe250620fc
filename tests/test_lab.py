"""The widgets in a real JupyterLab, in headless Chromium with no network."""

import json
import os
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

import quartet_nb as qn

pytest_plugins = ["browser"]


@pytest.fixture
def lab(tmp_path):
    """JupyterLab on a student's copy. Gives the address of a notebook by its name."""
    copy, home = qn.copy_notebooks(tmp_path / "copy"), tmp_path / "home"
    folders = {f"JUPYTER_{x}_DIR": str(home / x) for x in ("RUNTIME", "CONFIG", "DATA")}
    options = [
        "--ip=127.0.0.1",
        "--port=0",
        "--no-browser",
        "--allow-root",
        "--expose-app-in-browser",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(
        command, cwd=copy, env=os.environ | folders, stderr=subprocess.DEVNULL
    ) as server:
        try:
            for _ in range(600):
                time.sleep(0.1)
                if records := [
                    path.read_text()
                    for path in home.glob("RUNTIME/jpserver-*.json")
                    if path.stat().st_size
                ]:
                    break
            info = json.loads(records[0])
            yield lambda name: f"{info['url']}lab/tree/{name}?token={info['token']}"
        finally:
            server.terminate()


def run_all(page, address):
    page.goto(address)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'",
        timeout=90_000,
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")


def test_the_slider_responds(lab, page):
    run_all(page, lab("classroom/02_steps.ipynb"))
    page.evaluate("""() => {
      const notebook = jupyterapp.shell.currentWidget.content;
      const endsInTrace = (cell) => cell.model.sharedModel.source.endsWith("\\ntrace");
      return notebook.scrollToItem(notebook.widgets.findIndex(endsInTrace), "start");
    }""")
    image, handle = page.locator("img.widget-image").first, page.locator(".noUi-handle").first
    expect(image).to_be_visible()
    before = image.screenshot()
    for _ in range(5):
        handle.press("ArrowRight")
    expect(page.locator(".widget-readout").first).to_have_text("6")
    for _ in range(100):
        if image.screenshot() != before:
            break
        page.wait_for_timeout(200)
    page.keep_screenshot("lab-slider")
    assert image.screenshot() != before


def test_the_play_page_responds(lab, page):
    run_all(page, lab("guides/play.ipynb"))
    text = page.locator(".widget-html-content").first
    text.scroll_into_view_if_needed()
    expect(text).to_contain_text("Compatible: (a,g,(b,d,(c,(e,h),(f,i))));")
    image = page.locator("img.widget-image").first
    tree = image.get_attribute("src")
    page.get_by_label("Four-set").select_option(label="{a,c,f,g}")
    page.get_by_label("Quartet", exact=True).select_option(label="af||cg")
    expect(text).to_contain_text("No tree displays the quartets on these 5 taxa")
    expect(image).not_to_have_attribute("src", tree)
    page.keep_screenshot("lab-play")
    page.get_by_role("button", name="Reset").click()
    expect(text).to_contain_text("Compatible: ")
    page.get_by_label("Taxon").select_option(label="c")
    page.get_by_label("To group").select_option(label="A4")
    page.get_by_role("button", name="Move", exact=True).click()
    expect(text).to_contain_text("A4 = {c,h,i}")


def test_a_link_of_the_index_opens_its_statement(lab, page):
    page.goto(lab("guides/paper_index.ipynb"))
    for words, heading in ("Lemma 2.8", "Lemma 2.8"), ("Figure 3", "Example 2.1, end to end"):
        page.get_by_role("tab", name="paper_index.ipynb").click()
        page.get_by_role("link", name=words, exact=True).click()
        expect(page.locator(":is(h2, h4):visible", has_text=heading).first).to_be_in_viewport()
