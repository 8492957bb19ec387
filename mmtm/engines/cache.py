"""What an engine has answered, kept so that nothing is paid for twice."""

import hashlib
import json
import os
import tempfile
from collections import OrderedDict
from contextlib import suppress
from itertools import count
from pathlib import Path
from threading import Lock
from typing import Any

IN_MEMORY = 2_000
ON_DISK = 20_000
SWEEP = 200  # writes between two countings of the files
SUFFIX = ".answer"


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


class Cache:
    """JSON values under JSON keys, for one engine. The least recently used go first.

    Threads, processes and engines may share the folder. A fault of the disk is only a miss.
    """

    def __init__(self, identity: str, folder: Path | None) -> None:
        self._identity, self._folder = identity, folder
        self._held = OrderedDict[str, str]()
        self._lock = Lock()
        self._writes = count()

    def get(self, key: object) -> Any:
        name = digest([self._identity, key])
        with self._lock:
            text = self._held.get(name)
        try:
            value = json.loads(text := text or self._read(name))
        except (OSError, ValueError, RecursionError):
            return None
        self._hold(name, text)
        return value

    def put(self, key: object, value: object) -> None:
        name, text = digest([self._identity, key]), json.dumps(value)
        self._hold(name, text)
        if self._folder:
            with suppress(OSError):
                _write(self._folder / f"{name}{SUFFIX}", text)
                if next(self._writes) % SWEEP == 0:
                    _sweep(self._folder)

    def _hold(self, name: str, text: str) -> None:
        with self._lock:
            self._held[name] = text
            self._held.move_to_end(name)
            if len(self._held) > IN_MEMORY:
                self._held.popitem(last=False)

    def _read(self, name: str) -> str:
        if not self._folder:
            raise FileNotFoundError(name)
        text = (path := self._folder / f"{name}{SUFFIX}").read_text("ascii")
        with suppress(OSError):
            os.utime(path)  # the sweep goes by it
        return text


def _write(path: Path, text: str) -> None:
    """Whole or not at all, and for the owner's eyes alone: it holds the user's sentences."""
    path.parent.mkdir(0o700, parents=True, exist_ok=True)
    handle, draft = tempfile.mkstemp(SUFFIX, dir=path.parent)  # one that a crash leaves is swept in time
    try:
        with open(handle, "w", encoding="ascii") as file:
            file.write(text)
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _sweep(folder: Path) -> None:
    """Makes room for the writes until the next sweep."""
    files = [entry for entry in os.scandir(folder) if entry.name.endswith(SUFFIX)]
    if (excess := len(files) + SWEEP - 1 - ON_DISK) > 0:
        for entry in sorted(files, key=lambda entry: entry.stat().st_mtime_ns)[:excess]:
            with suppress(OSError):
                os.unlink(entry)
