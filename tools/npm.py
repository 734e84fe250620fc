"""The two JavaScript libraries that the site serves, fetched once with npm."""

import shutil
import subprocess
import sys
from pathlib import Path

VERSIONS = {"katex": "0.16.11", "reveal.js": "5.2.1"}
SERVED = {
    "katex": ["katex.min.*", "fonts/*.woff2"],
    "reveal.js": ["reveal.js", "reveal.css"],
}


def install(folder: Path, *packages: str) -> None:
    quietly = ["--silent", "--no-audit", "--no-fund", "--ignore-scripts"]
    command = [shutil.which("npm"), "install", *quietly, "--prefix", folder, *packages]
    subprocess.run(command, check=True)


def fetch(name: str) -> Path | None:
    """The `dist` folder of a package, or None if it is not here and there is no npm."""
    package = f"{name}@{VERSIONS[name]}"
    folder = Path(sys.prefix, "share", package)
    dist = folder / "node_modules" / name / "dist"
    if not dist.is_dir() and shutil.which("npm"):
        install(folder, package)
    return dist if dist.is_dir() else None


def available() -> bool:
    return all(map(fetch, VERSIONS))


def copy_to(site: Path) -> None:
    """Give each library a folder of the site, with its licence."""
    for name, patterns in SERVED.items():
        dist = fetch(name)
        for file in (file for pattern in patterns for file in dist.glob(pattern)):
            target = site / name / file.relative_to(dist)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, target)
        shutil.copy(dist.parent / "LICENSE", site / name)
