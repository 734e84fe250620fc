"""What runs Python in the reader's browser: Pyodide, the wheels, the package and the editor.

All is fetched once, by name and version, and kept in the environment.
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tempfile
import zipfile
from fnmatch import fnmatch
from pathlib import Path

import nbformat

from quartet_nb.classroom.attempts import questions
from quartet_nb.workbench import MOST_CHARACTERS
from tools import npm
from tools.examples import examples
from tools.notebooks import ROOT, notebooks

FROM_NPM = [
    "pyodide@314.0.8",
    "@codemirror/commands@6.11.2",
    "@codemirror/lang-python@6.2.1",
    "@codemirror/language@6.13.1",
    "@codemirror/state@6.7.6",
    "@codemirror/view@6.44.3",
    "esbuild@0.28.2",
]
# NumPy has no earlier wheel for this Pyodide.
WHEELS = {"numpy": "2.6.0rc1", "networkx": "3.6.1"}
PLATFORM = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14"]
AS_THEY_ARE = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json"]
NEVER_IMPORTED = ["*/tests/*", "*_tests.*", "*/f2py/*", "*/include/*", "*.pyi", "*.a", "*.pxd"]
# Its package holds no licence file.
PYODIDE_NOTICE = """Pyodide is under the Mozilla Public License 2.0, and the Python in it under the
Python Software Foundation License. Source and licences: https://github.com/pyodide/pyodide
"""
SOURCES = Path(__file__).parent / "runtime_sources"


def _pack(folder: Path, archive: Path, cache: Path, optimize: int) -> None:
    """Zip a folder with its modules compiled, which more than halves the time to start."""
    script = shutil.copy(SOURCES / "compile.mjs", cache)
    subprocess.run(["node", script, folder, str(optimize)], check=True)
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=9) as packed:
        for path in sorted(folder.rglob("*")):
            if path.suffix != ".py":
                packed.write(path, path.relative_to(folder))


def _repack(given: Path, archive: Path, cache: Path) -> None:
    """Another project's archive with its licence, but without tests and docstrings."""
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(given) as source:
        names = source.namelist()
        unused = {x for x in names for pattern in NEVER_IMPORTED if fnmatch(x, pattern)}
        source.extractall(scratch, [x for x in names if x not in unused or ".dist-info/" in x])
        _pack(Path(scratch), archive, cache, optimize=2)


def _bundle_editor(served: Path, cache: Path) -> None:
    modules = cache / "node_modules"
    entry = shutil.copy(SOURCES / "editor.js", cache)
    options = ["--bundle", "--minify", "--format=esm", "--log-level=warning"]
    command = [shutil.which("esbuild", path=modules / ".bin"), entry, *options]
    subprocess.run([*command, f"--outfile={served / 'editor.js'}"], check=True)
    shutil.copy(modules / "@codemirror" / "view" / "LICENSE", served / "editor.LICENSE.txt")


def _fetch() -> Path:
    """The folder in which `served` holds all that is not ours."""
    recipe = b"".join(path.read_bytes() for path in [Path(__file__), *sorted(SOURCES.iterdir())])
    cache = Path(sys.prefix, "share", f"runtime-{hashlib.sha256(recipe).hexdigest()[:12]}")
    if (cache / "served").is_dir():
        return cache
    npm.install(cache, *FROM_NPM)
    pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--only-binary=:all:"]
    pins = [f"{name}=={version}" for name, version in WHEELS.items()]
    subprocess.run([*pip, *PLATFORM, "--dest", cache, *pins], check=True)
    draft, pyodide = Path(tempfile.mkdtemp(dir=cache)), cache / "node_modules" / "pyodide"
    for name in AS_THEY_ARE:
        shutil.copy(pyodide / name, draft)
    (draft / "pyodide.LICENSE.txt").write_text(PYODIDE_NOTICE, "utf-8")
    _repack(pyodide / "python_stdlib.zip", draft / "python_stdlib.zip", cache)
    for name in WHEELS:
        _repack(next(cache.glob(f"{name}-*.whl")), draft / f"{name}.zip", cache)
    _bundle_editor(draft, cache)
    draft.rename(cache / "served")
    return cache


def _pack_package(archive: Path, cache: Path) -> None:
    """The library, and beside it the data and the code of the pages with exercises."""
    with tempfile.TemporaryDirectory() as scratch:
        for folder in "quartet_nb", "nbs/data":
            unused = shutil.ignore_patterns("__pycache__", "_modidx.py")
            shutil.copytree(ROOT / folder, Path(scratch, folder), ignore=unused)
        for page in pages_with_exercises():
            cells = [
                {"cell_type": "code", "source": cell.source}
                for cell in nbformat.read(ROOT / "nbs" / page, 4).cells
                if cell.cell_type == "code"
            ]
            copy = Path(scratch, "nbs", page)
            copy.parent.mkdir(exist_ok=True)
            copy.write_text(json.dumps({"cells": cells}), "utf-8")
        _pack(Path(scratch), archive, cache, optimize=0)


def pages_with_exercises() -> list[str]:
    pages = (path.relative_to(ROOT / "nbs").as_posix() for path in notebooks())
    return list(filter(questions, pages))


def copy_to(site: Path) -> None:
    """Fill the site's folder `python`, which `web/worker.js` loads."""
    cache, folder = _fetch(), site / "python"
    shutil.copytree(cache / "served", folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    folder.chmod(0o755)
    _pack_package(folder / "quartet_nb.zip", cache)
    large = (path for path in folder.iterdir() if path.suffix in (".zip", ".wasm"))
    facts = {
        # For the bar of progress. A server that compresses does not say how much is to come.
        "bytesToLoad": sum(path.stat().st_size for path in large),
        "mostCharacters": MOST_CHARACTERS,
        "examples": examples(),
    }
    lines = (f"export const {name} = {json.dumps(value)};\n" for name, value in facts.items())
    (site / "web" / "built.js").write_text("".join(lines), "utf-8")
