import io
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import quartet_nb as qn

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("QUARTET_NB_DATA", ROOT.parent / "shared" / "data"))

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Start with the longest tests, the browser's."""
    items.sort(key=lambda item: "chromium" not in item.fixturenames)


@pytest.fixture
def data():
    """Other people's files, which the repository does not hold."""
    if not DATA.is_dir():
        pytest.skip("no folder of real data; set QUARTET_NB_DATA")
    return DATA


def read(text, *args, **options):
    return qn.read(io.BytesIO(text.encode() if isinstance(text, str) else text), *args, **options)


def run(*args, stdin=None, **options):
    """The command, in a process of its own."""
    command = [sys.executable, "-m", "quartet_nb", *map(str, args)]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", **options)
