"""Lays a job's saved work over its document, which may have changed meanwhile."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from mmtm.formats.documents import Passage
from mmtm.jobs.workbench.carrying import Key, SourceChanges, carried_over
from mmtm.jobs.workbench.drafts import State, Stored
from mmtm.jobs.workbench.segments import JobSegment, Languages, Pair, of_passage

log = logging.getLogger("mmtm")


def resumed_pad(saved: State) -> State:
    """Typed sentences stay until they are in the memory."""
    unfinished = [s for s in saved.segments if any(s.pair) and not (s.done and s.confirmed in saved.stored)]
    return State(segments=[*unfinished, JobSegment("")], stored=_given_up(saved))


def resumed(
    saved: State, passages: Sequence[Passage], name: str, languages: Languages, back_up: Callable[[], Path]
) -> tuple[State, SourceChanges]:
    """`back_up` keeps a copy of the drafts, where the source has changed under some work."""
    fresh = [of_passage(n, passage) for n, passage in enumerate(passages)]
    usages = [f"{p.usage.context or ''}\4{p.usage.form or ''}".strip("\4") for p in passages]
    state = State([each.source for each in fresh], usages, fresh)
    if not saved.sources and not saved.segments:
        return state, SourceChanges(kept=len(fresh))
    changes, left = _take_over(saved, state, languages)
    state.stored |= _given_up(saved)
    if left or (changes != SourceChanges(len(fresh)) and any(each.edited for each in saved.segments)):
        copy = back_up() if left or changes.changed else None
        fate = f"{left} translations no longer fit, and are kept in {copy}" if left else ""
        log.warning(f"{name} has changed ({changes}); {fate or 'every translation was carried over'}")
    was = saved.segments[saved.position].source if 0 <= saved.position < len(saved.segments) else None
    state.position = min(
        range(len(state.segments)), key=lambda n: (state.segments[n].source != was, abs(n - saved.position))
    )
    return state, changes


def revise(previous: State, state: State, languages: Languages) -> SourceChanges:
    """Adds the work on an earlier version under another name, and the targets that only its file holds."""
    held = {each.source for each in state.segments if each.target}
    segments = [
        replace(s, edited=True) if s.target and s.status != "locked" and s.source not in held else s
        for s in previous.segments
    ]
    state.segments = [replace(each, former=None) for each in state.segments]
    return _take_over(replace(previous, segments=segments), state, languages)[0]


def _take_over(saved: State, state: State, languages: Languages) -> tuple[SourceChanges, int]:
    new = _keys(state.sources, state.usages if saved.usages else ())
    old = _keys(saved.sources, saved.usages)
    state.segments, changes, left = carried_over(saved.segments, old, state.segments, new, languages)
    # Any other pair stays in the memory: it is a true translation of the source that it had.
    confirmed = {s.confirmed for s in state.segments}
    state.stored = {pair: each for pair, each in saved.stored.items() if pair in confirmed} | state.stored
    return changes, left


def _given_up(saved: State) -> dict[Pair, Stored]:
    """Pairs that were replaced, corrected or undone, and that `store` has yet to take out of the memory."""
    confirmed = {s.confirmed for s in saved.segments}
    return {pair: each for pair, each in saved.stored.items() if pair not in confirmed}


def _keys(sources: Sequence[str], usages: Sequence[str]) -> list[Key]:
    return list(zip_longest(sources, usages, fillvalue=""))
