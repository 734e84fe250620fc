"""Reads the requirements from settings.ini and ships the notebooks inside the package."""

from configparser import ConfigParser, ExtendedInterpolation
from pathlib import Path

from setuptools import find_packages, setup

settings = ConfigParser(interpolation=ExtendedInterpolation())
settings.read(Path(__file__).with_name("settings.ini"), encoding="utf-8")
folders = [".".join(path.parts) for path in Path("nbs").glob("[a-z]*/**/") if "." not in str(path)]

setup(
    install_requires=settings["install"]["requirements"].split(),
    extras_require={name: lines.split() for name, lines in settings["extras"].items()},
    packages=find_packages(include=["quartet_nb*"])
    + [f"quartet_nb.{f}" for f in ["nbs", *folders]],
    package_dir={"quartet_nb": "quartet_nb", "quartet_nb.nbs": "nbs"},
    package_data={"": ["*.ipynb", "*.png", "*.json", "*.csv", "*.nwk", "*.txt", "py.typed"]},
)
