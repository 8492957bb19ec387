"""Compiles hot loops. Importing numba is slow, so import what uses this only when it is needed."""

import inspect
import logging
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function, **more: bool) -> Function:
    """Machine code that is cached on disk and lets other threads run."""
    package = Path(inspect.getfile(function)).parent
    function.__qualname__ += f"_{_fingerprint(package):08x}"  # names the cache file
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, **more}
    try:
        return cast(Function, njit(cache=True, **options)(function))
    except RuntimeError:  # no folder can be written, so each process compiles for itself
        return cast(Function, njit(**options)(function))


def in_place(function: Function) -> Function:
    """The same for a function that makes no array. It skips reference counts, which can cost more than it."""
    return compiled(function, _nrt=False)


@cache
def _fingerprint(package: Path) -> int:
    """numba watches only a function's own file, yet builds in the constants and functions that it imports."""
    return zlib.crc32(b"".join(path.read_bytes() for path in sorted(package.glob("*.py"))))


class _Notice(event.Listener):  # type: ignore[misc]
    told = False

    def on_start(self, started: Any) -> None:
        if not self.told and started.data["dispatcher"].py_func.__module__.startswith("mmtm."):
            self.told = True
            logging.getLogger("mmtm").info(
                "compiling for this machine; this happens once, and takes up to a minute"
            )

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Notice())
