"""A job's state on disk: JSON Lines, a snapshot and then each change, so that a kill costs nothing."""

import json
import logging
import os
import re
import sys
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import starmap
from pathlib import Path
from typing import Any, NamedTuple, get_args

from mmtm.errors import FileError, MmtmError
from mmtm.formats.files import faults, write_text
from mmtm.jobs.workbench.origin import BY_HAND, Origin
from mmtm.jobs.workbench.segments import JobSegment, Pair, Status
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Attributes

VERSION = 1
STATUSES = get_args(Status)
# Nearly all markup is this simple, and parsing it only to see that it is undamaged would slow the opening.
PLAINLY_SOUND = re.compile(r'[^<&]*(?:(?:&(?:amp|lt|gt);|<x id="\d+"/>|<g id="\d+">[^<&]*</g>)[^<&]*)*')

log = logging.getLogger("mmtm")


class Stored(NamedTuple):
    """What came of putting a confirmed pair into the memory."""

    unit: int | None  # None where the memory had the pair already, which is then never taken back
    warnings: Sequence[str]
    usages: Sequence[Attributes] = ((),)  # the contexts and plural forms for which it was stored


@dataclass
class State:
    """All that is needed to go on with a job where it was left."""

    sources: list[str] = field(default_factory=list)  # of the document's passages
    usages: list[str] = field(default_factory=list)  # of each, as text; the first release kept none
    segments: list[JobSegment] = field(default_factory=list)
    stored: dict[Pair, Stored] = field(default_factory=dict)
    position: int = 0
    path: str = ""  # the document's, as the file names it
    languages: tuple[str, str] | None = None  # the first release kept none


class Drafts:
    """The file that keeps a job's state."""

    def __init__(self, path: Path, name: str) -> None:
        self.path, self._name, self._lock = path, name, threading.Lock()
        with faults(path):
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            self._claim = path.with_suffix(".lock").open("wb")
        try:
            _lock(self._claim.fileno())
        except (BlockingIOError, PermissionError):
            self.close()
            raise MmtmError(f"{name}: is open in another workbench") from None

    def close(self) -> None:
        with self._lock:
            self._claim.close()

    def read(self) -> State:
        state, damaged = read_state(self.path)
        if damaged:
            log.warning(f"{self._name}: {damaged} lines of its drafts are damaged; see {self.back_up()}")
        return state

    def back_up(self) -> Path:
        copy = self.path.with_suffix(f".{datetime.now():%Y%m%d-%H%M%S}.old")
        with faults(copy):
            copy.write_bytes(self.path.read_bytes())
        return copy

    def start(self, state: State) -> None:
        records = [
            {
                "version": VERSION,
                "document": self._name,
                "path": os.path.realpath(self._name) if state.sources else "",
                "languages": state.languages,
                "sources": state.sources,
                "usages": state.usages,
            },
            {"replace": (0, 0), **_columns(state.segments), "position": state.position},
            {"stored": [(*pair, *stored) for pair, stored in state.stored.items()]},
        ]
        with write_text(self.path) as file:
            file.writelines(json.dumps(record) + "\n" for record in records)

    def replace(self, changes: Sequence[tuple[int, int, Sequence[JobSegment]]]) -> None:
        """The changes share a line, so a kill leaves all of them or none."""
        first, *others = ({"replace": (start, end), **_columns(new)} for start, end, new in changes)
        self.note(**first, others=others)

    def note_stored(self, pair: Pair, stored: Stored, holders: Sequence[JobSegment]) -> None:
        """`holders` are the segments that have confirmed the pair."""
        self.note(stored=[(*pair, *stored)])

    def note(self, **record: object) -> None:
        with self._lock, faults(self.path):
            if self._claim.closed:
                raise MmtmError(f"{self._name}: has been closed")
            size = self.path.stat().st_size
            try:
                with self.path.open("ab") as file:
                    file.write(json.dumps(record).encode() + b"\n")
            except OSError:  # half a line, as on a full disk, would spoil the next
                os.truncate(self.path, size)
                raise


def read_state(path: Path) -> tuple[State, int]:
    """What a file of drafts holds, and how many of its lines are damaged. It needs no claim on the file."""
    state = State()
    with faults(path):
        # What follows the last line break is nothing, or a change that a kill cut short.
        lines = path.read_bytes().split(b"\n")[:-1] if path.exists() else []
    damaged = 0
    for line in lines:
        try:
            _apply(path, state, json.loads(line.decode()))
        except FileError:
            raise
        except (ValueError, TypeError, LookupError, AttributeError, MmtmError):
            damaged += 1
    return state, damaged


def _apply(path: Path, state: State, record: dict[str, Any]) -> None:
    if "version" in record:
        if record["version"] > VERSION:
            raise FileError(path, "these drafts are from a newer release of mmtm")
        state.sources = list(map(str, record["sources"]))
        state.usages = list(map(str, record.get("usages", ())))
        state.path = str(record.get("path", record.get("document", "") if state.sources else ""))
        if languages := record.get("languages"):
            state.languages = str(languages[0]), str(languages[1])
    if "segments" in record:
        start, end = record["replace"]
        absent = [None] * len(rows := record["segments"])
        columns = zip(rows, record.get("origins", absent), record.get("review", absent), strict=True)
        segments = list(starmap(_segment, columns))
        for n, former in record.get("formers", ()):
            parse_markup(former)
            segments[n] = replace(segments[n], former=former)
        state.segments[start:end] = segments
    for change in record.get("others", ()):
        _apply(path, state, change)
    for source, target, unit, warnings, *later in record.get("stored", ()):
        usages = [tuple((str(a), str(b)) for a, b in each) for each in (later[0] if later else [()])]
        state.stored[source, target] = Stored(unit, list(map(str, warnings)), usages)
    if "retracted" in record:
        state.stored.pop((record["retracted"][0], record["retracted"][1]), None)
    if "position" in record:
        state.position = int(record["position"])


def _columns(segments: Sequence[JobSegment]) -> dict[str, object]:
    """What came after the first release has keys of its own, which earlier drafts lack."""
    return {
        "segments": [(s.source, s.target, s.status, s.passages, s.edited, s.confirmed) for s in segments],
        "origins": [
            (s.origin.kind, s.origin.score, s.origin.source, s.origin.target, s.gap) for s in segments
        ],
        "formers": [(n, s.former) for n, s in enumerate(segments) if s.former is not None],
        "review": [(s.note, s.unlocked, s.reviewed) for s in segments],
    }


def _segment(row: list[Any], traced: list[Any] | None, review: list[Any] | None) -> JobSegment:
    """From its row in each of the columns."""
    source, target, status, (first, last), edited, confirmed = row
    note, unlocked, reviewed = review or ("", None, False)
    kind, score, offered_for, offered, gap = traced or (
        ("unknown", 0, source, target, None) if target else ("typed", 0, "", "", None)
    )
    if status not in STATUSES or not (unlocked is None or unlocked in STATUSES) or not 0 <= first <= last:
        raise ValueError(status)
    for text in (source, target, offered_for, offered, gap or "", *(confirmed or ())) if edited else ():
        if text != "" and not PLAINLY_SOUND.fullmatch(text):
            parse_markup(text)
    pair = (confirmed[0], confirmed[1]) if confirmed else None
    origin = (
        BY_HAND
        if (kind, score, offered_for, offered) == ("typed", 0, "", "")
        else Origin(str(kind), int(score), offered_for, offered)
    )
    passages = int(first), int(last)
    return JobSegment(
        source, target, status, passages, edited, pair, origin, gap, str(note), unlocked, bool(reviewed)
    )


def _lock(descriptor: int) -> None:
    """The system lets go of it when the process ends, however it ends."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
