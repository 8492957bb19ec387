"""The steps of a job: each is one write to the drafts, and one `undo` takes it back."""

import threading
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from mmtm.errors import MmtmError
from mmtm.jobs.workbench.drafts import Drafts, State
from mmtm.jobs.workbench.segments import JobSegment


class Change(NamedTuple):
    """Some segments, and those that took their place."""

    at: int
    old: Sequence[JobSegment]
    new: Sequence[JobSegment]


class History:
    """Every change to a job's segments goes through here."""

    def __init__(self, state: State, drafts: Drafts) -> None:
        self._state, self._drafts = state, drafts
        self._undo: list[list[Change]] = []
        self._redo: list[list[Change]] = []
        self.turn = threading.RLock()  # held by a thread that chooses and makes a step while another edits
        self._behind = False  # the file has missed a change, and must be written afresh
        # Kept up with each change, so that no key has to go through all the segments.
        self.revision = 0
        self.done = sum(each.done for each in state.segments)
        self.sources = Counter(each.source for each in state.segments)

    def put(self, new: Mapping[int, JobSegment]) -> int:
        """Replaces any number of segments, by index, as one step. Returns how many differ."""
        old = self._state.segments
        if changes := [Change(n, [old[n]], [each]) for n, each in new.items() if each != old[n]]:
            self.do(changes)
        return len(changes)

    def do(self, changes: list[Change], amend: bool = False) -> None:
        """Only the first change may alter the number of segments, and the others then stand before it."""
        with self.turn:
            last = self._undo[-1] if amend and self._undo else []
            self._redo.clear()
            if len(last) == 1 and last[0].at == changes[0].at and last[0].new == changes[0].old:
                last[0] = last[0]._replace(new=changes[0].new)
            else:
                self._undo.append(changes)
            self._apply(changes)

    def undo(self) -> bool:
        with self.turn:
            return self._revert(self._undo, self._redo)

    def redo(self) -> bool:
        with self.turn:
            return self._revert(self._redo, self._undo)

    def flush(self) -> None:
        if self._behind:
            self._drafts.start(self._state)
            self._behind = False

    def close(self) -> None:
        with suppress(MmtmError):  # the change that failed has reported it
            self.flush()
        self._behind = False  # another workbench may have the file from now on
        self._drafts.close()

    def _revert(self, source: list[list[Change]], sink: list[list[Change]]) -> bool:
        if not source:
            return False
        sink.append([Change(each.at, each.new, each.old) for each in source.pop()])
        self._state.position = sink[-1][0].at  # first, for the writing may fail
        self._apply(sink[-1])
        self._drafts.note(position=self._state.position)
        return True

    def _apply(self, changes: list[Change]) -> None:
        for at, old, new in changes:
            self._state.segments[at : at + len(old)] = new
            self.done += sum(each.done for each in new) - sum(each.done for each in old)
            self.sources.subtract(each.source for each in old)
            self.sources.update(each.source for each in new)
        self.revision += 1
        if self._behind:
            self.flush()
            return
        self._behind = True
        self._drafts.replace([(at, at + len(old), new) for at, old, new in changes])
        self._behind = False
