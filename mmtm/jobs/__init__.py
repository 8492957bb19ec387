"""The jobs behind the public face, each over a Workspace."""

from importlib import import_module
from typing import TYPE_CHECKING

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """`jobs.storing` loads at its first use, so that a look-up does not wait for every other job."""
        if name.startswith("_"):
            raise AttributeError(name)
        return import_module(f"{__name__}.{name}")
