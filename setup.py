"""Finds the packages. pyproject.toml cannot, where a folder installs under another name."""

from setuptools import find_packages, setup

FOLDERS = {"mmtm": "mmtm", "mmtm_grammars": "grammars", "mmtm_lexicons": "lexicons", "mmtm_tui": "tui"}

setup(
    package_dir=FOLDERS,
    packages=[
        *FOLDERS,
        *(f"{name}.{inner}" for name, folder in FOLDERS.items() for inner in find_packages(folder)),
    ],
)
