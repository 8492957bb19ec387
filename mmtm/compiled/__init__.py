"""Hot loops, which numba compiles once for each machine.

That takes about a minute. So a small job that finds no machine code runs them as plain Python, while another
process compiles. They must give the same results either way: compute in int64, not in a narrower type.
They use plain loops, not `sum` or `searchsorted`, whose machine code loads more of numba, and SciPy with it.
"""

import os
from collections.abc import Callable
from functools import cached_property, update_wrapper
from types import FunctionType
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

WAIT = "MMTM_WAIT_FOR_COMPILER"

_small: bool | None = None  # whether every job so far has been; None before the first


def expect(small: bool) -> None:
    """Says whether the coming job is small enough for plain Python. After one that is not, none counts."""
    global _small
    _small = small and _small is not False and not os.environ.get(WAIT)


def compiled(function: Function) -> Function:
    """Machine code that is cached on disk and lets other threads run."""
    return cast(Function, Kernel(function))


def in_place(function: Function) -> Function:
    """The same for a function that makes no array. It skips reference counts, which can cost more than it."""
    return cast(Function, Kernel(function, _nrt=False))


class Kernel:
    """A function that runs compiled, or as it stands. numba is slow to import, so that waits for a call."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        update_wrapper(self, function)
        self._function, self._options, self._ready = cast(FunctionType, function), options, False

    def __call__(self, *arguments: Any) -> Any:
        if _small and not self._ready:
            import numpy as np

            from mmtm.compiled import background, machine_code

            self._ready = machine_code.exists(self.dispatcher)
            if not self._ready and background.order(self._function, machine_code.signature(arguments)):
                with np.errstate(all="ignore"):  # hashes overflow, as they are meant to
                    return self._plain(*arguments)
        return self.dispatcher(*arguments)

    @cached_property
    def dispatcher(self) -> Any:
        from mmtm.compiled import machine_code

        return machine_code.dispatcher(self._function, self._options)

    @property
    def _numba_type_(self) -> Any:
        """What numba takes it for, where another kernel calls it."""
        return self.dispatcher._numba_type_

    @cached_property
    def _plain(self) -> FunctionType:
        """A copy that calls the plain copies of other kernels."""
        function, names = self._function, dict(self._function.__globals__)
        for name in function.__code__.co_names:
            if isinstance(callee := names.get(name), Kernel):
                names[name] = callee._plain
        return FunctionType(function.__code__, names, function.__name__, function.__defaults__)
