"""All that is asked of numba."""

import inspect
import logging
import zlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

from numba import njit, typeof
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys


class _Cache(FunctionCache):  # type: ignore[misc]
    """Loads machine code without importing the compiler, which numba would: half a second and 60 MB."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


def dispatcher(function: FunctionType, options: Mapping[str, bool]) -> Any:
    package = Path(inspect.getfile(function)).parent
    function.__qualname__ = f"{function.__name__}_{_fingerprint(package):08x}"  # names the cache file
    made = njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    with suppress(RuntimeError):  # no folder can be written, so each process compiles for itself
        made._cache = _Cache(function)
    return made


def exists(made: Any) -> bool:
    """Whether there is machine code for this processor, or nowhere to keep any."""
    if made.overloads or not isinstance(made._cache, _Cache):
        return True
    processor = made.targetctx.codegen().magic_tuple()
    return any(key[1] == processor for key in made._cache._cache_file._load_index())


def signature(arguments: Sequence[Any]) -> tuple[Any, ...]:
    return tuple(map(typeof, arguments))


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
