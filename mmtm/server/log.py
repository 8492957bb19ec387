"""Keeps users' text out of the log."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from traceback import extract_tb

PACKAGE = Path(__file__).parents[1]
# The notices from these places never quote a sentence. Any other may, now or after a change.
TEXTLESS = (
    "server/",
    "store/",
    "compiled/",
    "corpus/snapshots.py",
    "corpus/sentences.py",
    "corpus/phrase_index.py",
    "jobs/workspace.py",
    "engines/keys.py",
    "engines/caller.py:_call",
)
GISTS = {
    "engines/caller.py:_tell": "the outside engine failed",
    "jobs/suggesting.py:_tell_of_direction": "a wider --direction, or fewer filters, may give more matches",
}

log = logging.getLogger("mmtm")


class Discretion(logging.Filter):
    """Of a bug, only its type and place are told. Of a notice that may quote, only its gist, and once."""

    def __init__(self) -> None:
        super().__init__()
        self._told: set[str] = set()

    def filter(self, record: logging.LogRecord) -> bool:
        place = f"{_short(record.pathname)}:{record.funcName}"
        if record.exc_info and (error := record.exc_info[1]):
            record.msg = described(error)
        elif place.startswith(TEXTLESS):
            return True
        elif place in self._told or record.levelno < logging.WARNING:
            return False
        else:
            self._told.add(place)
            record.msg = (
                GISTS.get(place, f"a notice from {place}") + " (details may quote a text, and are left out)"
            )
        record.args = record.exc_info = record.exc_text = None
        return True


def described(error: BaseException) -> str:
    frames = reversed(extract_tb(error.__traceback__)[-8:])
    places = ", from ".join(f"{_short(frame.filename)}:{frame.lineno}" for frame in frames)
    return f"a request met {type(error).__name__}, which is a bug in mmtm, at {places}"


@contextmanager
def discreet() -> Iterator[None]:
    log.addFilter(discretion := Discretion())
    try:
        yield
    finally:
        log.removeFilter(discretion)


def _short(file: str) -> str:
    path = Path(file)
    return path.relative_to(PACKAGE).as_posix() if path.is_relative_to(PACKAGE) else file
