"""The drafts of a job of several files. Each file keeps its own, so that it has the same work in any job."""

import logging
import sys
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import Any

from mmtm.formats.documents import Document
from mmtm.jobs.workbench.carrying import SourceChanges
from mmtm.jobs.workbench.drafts import Drafts, State, Stored
from mmtm.jobs.workbench.resuming import resumed
from mmtm.jobs.workbench.segments import JobSegment, Languages, Pair, shifted

log = logging.getLogger("mmtm")


class ProjectDrafts(Drafts):
    """Hands each change to the drafts of its file.

    Its own file has the members' names for sources, and the member that was last worked on for a position.
    """

    def __init__(self, path: Path, name: str, drafts_of: Callable[[str], Drafts]) -> None:
        """`drafts_of` claims a member's drafts, by its name."""
        self._parts: dict[str, Drafts] = {}
        super().__init__(path, name)
        self._drafts_of, self._state = drafts_of, State()
        self._starts, self._current = [0], 0  # each member's first passage, and then the end

    def resume(self, members: dict[str, Document], languages: Languages) -> tuple[State, SourceChanges]:
        _allow_open_files(len(members))
        own = self.read()
        known, states, changes = set(own.sources), [], SourceChanges()
        gone = {name: self._saved(name) for name in own.sources if name not in members}
        for name, member in members.items():
            drafts = self._parts[name] = self._drafts_of(name)
            saved = drafts.read()
            state, change = resumed(saved, member.passages, name, languages, drafts.back_up)
            if known and name not in known and not any(each.edited for each in saved.segments):
                if former := _renamed(state, gone):
                    log.warning(f"{name} takes the place of {former}")
                    state, change = resumed(
                        gone.pop(former), member.passages, name, languages, drafts.back_up
                    )
                else:
                    state.segments = [replace(each, former="") for each in state.segments]
                    change = SourceChanges(new=len(state.sources))
            states.append(state)
            changes += change
        if gone:
            log.warning(f"no longer in the job, with any work kept for their return: {', '.join(gone)}")
        self._starts = [0, *accumulate(len(state.sources) for state in states)]
        last = own.sources[own.position] if own.position < len(own.sources) else ""
        self._current = list(members).index(last) if last in members else 0
        self._state = in_a_row(states)
        self._state.position = self._first(self._current) + states[self._current].position
        return self._state, changes + SourceChanges(removed=sum(len(each.sources) for each in gone.values()))

    def recall(self) -> State:
        """The work on the members that the job last had."""
        return in_a_row(map(self._saved, self.read().sources))

    def _saved(self, name: str) -> State:
        drafts = self._drafts_of(name)
        try:
            return drafts.read()
        finally:
            drafts.close()

    def close(self) -> None:
        for drafts in self._parts.values():
            drafts.close()
        super().close()

    def start(self, state: State) -> None:
        for k, drafts in enumerate(self._parts.values()):
            (start, end), first = self._starts[k : k + 2], self._first(k)
            segments = [shifted(each, -start) for each in state.segments[first : self._first(k + 1)]]
            stored = {
                s.confirmed: state.stored[s.confirmed]
                for s in segments
                if s.confirmed and s.confirmed in state.stored
            }
            position = state.position - first if k == self._current else 0
            own = State(state.sources[start:end], state.usages[start:end], segments, stored, position)
            drafts.start(replace(own, languages=state.languages))
        super().start(State(list(self._parts), position=self._current, languages=state.languages))

    def replace(self, changes: Sequence[tuple[int, int, Sequence[JobSegment]]]) -> None:
        shares, parts = defaultdict(list), list(self._parts.values())
        for start, end, new in changes:
            k = self._member(new[0])
            first = self._first(k)
            shares[k].append((start - first, end - first, [shifted(each, -self._starts[k]) for each in new]))
        for k, share in shares.items():
            parts[k].replace(share)

    def note_stored(self, pair: Pair, stored: Stored, holders: Sequence[JobSegment]) -> None:
        parts = list(self._parts.values())
        for k in set(map(self._member, holders)):
            parts[k].note_stored(pair, stored, holders)

    def note(self, **record: Any) -> None:
        parts = list(self._parts.values())
        if "position" in record:
            k = self._member(self._state.segments[record["position"]])
            parts[k].note(position=record["position"] - self._first(k))
            if k != self._current:
                self._current = k
                super().note(position=k)
        else:
            for drafts in parts:
                drafts.note(**record)

    def _member(self, segment: JobSegment) -> int:
        return bisect_right(self._starts, segment.passages[0]) - 1

    def _first(self, member: int) -> int:
        return bisect_left(self._state.segments, self._starts[member], key=lambda each: each.passages[0])


def in_a_row(states: Iterable[State]) -> State:
    whole = State()
    for state in states:
        whole.segments += [shifted(each, len(whole.sources)) for each in state.segments]
        whole.sources += state.sources
        whole.usages += state.usages or [""] * len(state.sources)
        whole.stored |= state.stored
    return whole


def _renamed(state: State, gone: dict[str, State]) -> str | None:
    """The vanished file that has most of a new one's sentences, if any has a third of them."""
    sources = set(state.sources)
    shared = {name: len(sources.intersection(each.sources)) for name, each in gone.items()}
    best = max(shared, key=shared.__getitem__, default=None)
    return best if best and 3 * shared[best] >= len(sources) else None


def _allow_open_files(members: int) -> None:
    """Each member's lock is an open file, and macOS begins by allowing 256."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < members + 256:
            with suppress(ValueError, OSError):  # opening one too many then names the cause
                resource.setrlimit(resource.RLIMIT_NOFILE, (members + 256, hard))
