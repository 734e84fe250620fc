"""The site's Python in Chromium, beside the same package run natively."""

import gzip
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median

import nbformat
from playwright.sync_api import Page, sync_playwright

from benchmarks.speed import Table
from quartet_nb.classroom.attempts import attempt
from quartet_nb.workbench import solve
from tools.book import find_chromium
from tools.examples import examples
from tools.notebooks import NBS
from tools.runtime import pages_with_exercises

# Seconds from a click until the page has drawn the answer.
CLICK = """async (button) => {
  const start = performance.now();
  button.click();
  while (document.querySelector(".working")) await new Promise((next) => setTimeout(next));
  await new Promise(requestAnimationFrame);
  return (performance.now() - start) / 1000;
}"""
NATIVE = "from quartet_nb.workbench import solve; solve(**{!r})"


@contextmanager
def serving(site: Path, sent: list[Path]) -> Iterator[str]:
    """The address of the site. Each file that is asked for is added to `sent`."""

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_: object) -> None:
            sent.append(Path(self.translate_path(self.path)))

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def solve_in(page: Page, title: str) -> float:
    page.select_option("[name=example]", title)
    taken = page.locator("#examples button").evaluate(CLICK)
    assert page.is_visible("#verdict"), page.inner_text("#error")
    return taken


def solutions() -> Iterator[tuple[str, str, str]]:
    """The page, number and code of the book's solutions that are functions."""
    for page in pages_with_exercises():
        for cell in nbformat.read(NBS / page, 4).cells:
            if found := re.search(r'(?s)```python\n(def .*?)assert check\("(\S+)"', cell.source):
                yield page, found[2], found[1]


def check_in(page: Page, notebook: str, number: str, code: str) -> float:
    call = """async (given) => (await import("../web/python.js"))
      .run("attempt", given, document.getElementById("solve"))"""
    start = time.perf_counter()
    assert page.evaluate(call, {"page": notebook, "number": number, "text": code})["right"]
    return time.perf_counter() - start


def size_row(name: str, files: list[Path]) -> list[str]:
    contents = [path.read_bytes() for path in files if path.parent.name == "python"]
    sizes = (sum(map(len, form)) for form in (contents, map(gzip.compress, contents)))
    return [name, *(f"{size / 1e6:.1f}" if size else "0" for size in sizes)]


def time_row(name: str, *samples: list[float]) -> list[str]:
    return [name, *(f"{median(times):.2f} ({max(times):.2f})" for times in samples)]


def measure(site: Path, runs: int) -> tuple[str, Table, Table]:
    """Chromium's version, the times and the bytes. Each run is a new browser with no cache."""
    first, later, checks, sent = [], [], [], []
    start, *others = examples()
    with serving(site, sent) as address, sync_playwright() as playwright:
        for _ in range(runs):
            browser = playwright.chromium.launch(executable_path=find_chromium())
            page = browser.new_page()
            sent.clear()
            page.goto(address + "paper/bipartite.html", wait_until="networkidle")
            sizes = [["Of Python and the editor", "MB", "MB with gzip"]]
            sizes.append(size_row("reading chapter 4", sent))
            page.locator(".attempt textarea").click()
            page.wait_for_selector(".cm-editor")
            sizes.append(size_row("opening the editor", sent))
            page.goto(address + "guides/play.html", wait_until="networkidle")
            sent.clear()
            first.append(solve_in(page, start["title"]))
            sizes.append(size_row("the first answer", sent))
            later += [solve_in(page, example["title"]) for example in [*others, start]]
            checks += [check_in(page, *solution) for solution in solutions()]
            browser.close()
    command = [sys.executable, "-c", NATIVE.format(start["case"])]
    native_first = [seconds(partial(subprocess.run, command, check=True)) for _ in range(runs)]
    native_later = [seconds(partial(solve, **example["case"])) for example in examples()]
    native_checks = [seconds(partial(attempt, *solution)) for solution in solutions()]
    times = [
        ["Seconds: median (and most)", "In the browser", "Natively"],
        time_row("first click to first answer", first, native_first),
        time_row("a later answer: each example of the workbench", later, native_later),
        time_row("checking a function: each solution of the book", checks, native_checks),
    ]
    return browser.version, times, sizes
