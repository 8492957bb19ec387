"""A process that fills numba's cache. It finishes its orders even if the one that gave them ends first."""

import logging
import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from types import FunctionType
from typing import Any

_ordered: set[tuple[str, str, tuple[Any, ...]]] = set()
_turn = threading.Lock()
_process: "subprocess.Popen[bytes] | None" = None


def order(function: FunctionType, signature: tuple[Any, ...]) -> bool:
    """False if no such process can be had."""
    global _process
    wanted = function.__module__, function.__name__, signature
    with _turn:
        try:
            _process = _process or _start()
            if wanted not in _ordered and _process.stdin:
                _ordered.add(wanted)
                pickle.dump(wanted, _process.stdin)
                _process.stdin.flush()
        except OSError:
            return False
        return _process.poll() is None


def _start() -> "subprocess.Popen[bytes]":
    logging.getLogger("mmtm").info("compiling in the background; look-ups are slower for a minute, just once")
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        start_new_session=True,
    )


def _compile(module: str, name: str, signature: tuple[Any, ...]) -> None:
    getattr(import_module(module), name).dispatcher.compile(signature)


def _serve() -> None:
    """Orders are read as they come, or a full pipe would hold up the look-up."""
    if sys.platform != "win32":
        os.nice(10)
    with ThreadPoolExecutor(1) as compiler, suppress(EOFError):
        while True:
            compiler.submit(_compile, *pickle.load(sys.stdin.buffer))


if __name__ == "__main__":
    _serve()
