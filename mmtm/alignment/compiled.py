"""Compiles the word model's loops. Importing numba is slow, so import what uses this only when needed."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

# numba watches only a function's own file, yet builds in the constants and functions that it imports.
SOURCES = ("hmm.py", "word_counts.py", "word_forms.py", "word_kernel.py", "word_priors.py", "word_tally.py")
FINGERPRINT = zlib.crc32(b"".join(Path(__file__).with_name(name).read_bytes() for name in SOURCES))


def compiled(function: Function) -> Function:
    """Machine code that is cached on disk and lets other threads run."""
    function.__qualname__ += f"_{FINGERPRINT:08x}"  # names the cache file
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(Function, njit(cache=True, **options)(function))
    except RuntimeError:  # no folder can be written, so each process compiles for itself
        return cast(Function, njit(**options)(function))
