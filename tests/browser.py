"""Fixtures for the tests in a browser: headless Chromium with no network, and the built site."""

import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tools import book
from tools.notebooks import ROOT

expect.set_options(timeout=90_000)


@pytest.fixture(scope="session")
def chromium():
    return book.find_chromium() or pytest.skip("Chromium is not installed")


@pytest.fixture
def browser(chromium):
    """A browser that can reach this machine only."""
    with sync_playwright() as playwright:
        flags = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        browser = playwright.chromium.launch(executable_path=chromium, args=flags)
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """What failed to load is in `page.refused`, and what scripts threw in `page.errors`."""
    page = browser.new_page(viewport={"width": 1300, "height": 1100})
    page.refused, page.errors = [], []
    page.on("requestfailed", lambda request: page.refused.append(request.url))
    page.on("response", lambda reply: reply.status < 400 or page.refused.append(reply.url))
    page.on("pageerror", lambda error: page.errors.append(error))
    page.keep_screenshot = partial(keep_screenshot, page)
    return page


def keep_screenshot(page, name):
    """Set SCREENSHOTS to a folder to look at the pages yourself."""
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder, name.replace("/", "-") + ".png"), full_page=True)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def served_site(tmp_path_factory):
    """The folder and the address of the site that `./dev site` has built."""
    folder, top = ROOT / "_docs", tmp_path_factory.mktemp("served")
    assert (folder / book.NAME).exists(), "build the whole site first: ./dev site"
    (top / "book").symlink_to(folder)  # in a subfolder, as on GitHub Pages
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=top)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield folder, f"http://127.0.0.1:{server.server_port}/book/"
        server.shutdown()
