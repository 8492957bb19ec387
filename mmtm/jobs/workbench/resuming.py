"""Lays a job's saved work over its document, which may have changed meanwhile."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import zip_longest
from pathlib import Path

from mmtm.formats.documents import Passage
from mmtm.jobs.workbench.drafts import State
from mmtm.jobs.workbench.segments import JobSegment, groups, of_passage
from mmtm.jobs.workbench.states import noted

Key = tuple[str, str]  # a passage's source, and its context and plural form

log = logging.getLogger("mmtm")


def resumed_pad(saved: State) -> State:
    """Typed sentences stay until they are in the memory."""
    unfinished = [s for s in saved.segments if any(s.pair) and not (s.done and s.confirmed in saved.stored)]
    return State(segments=[*unfinished, JobSegment("")])


def resumed(saved: State, passages: Sequence[Passage], name: str, back_up: Callable[[], Path]) -> State:
    """`back_up` keeps a copy of the drafts, where some of their work no longer fits."""
    fresh = [of_passage(n, passage) for n, passage in enumerate(passages)]
    sources = [each.source for each in fresh]
    usages = [f"{p.usage.context or ''}\4{p.usage.form or ''}".strip("\4") for p in passages]
    old = list(zip_longest(saved.sources, saved.usages, fillvalue=""))
    new = list(zip_longest(sources, usages if saved.usages else (), fillvalue=""))
    segments, left = carried_over(saved.segments, old, fresh, new)
    state = State(sources, usages, segments)
    if left or (old != new and any(each.edited for each in saved.segments)):
        fate = f"{left} translations no longer fit, and are kept in {back_up()}" if left else ""
        log.warning(f"{name} has changed; {fate or 'every translation was carried over'}")
    state.stored = {
        s.confirmed: saved.stored[s.confirmed]
        for s in segments
        if s.confirmed and s.confirmed in saved.stored
    }
    was = saved.segments[saved.position].source if 0 <= saved.position < len(saved.segments) else None
    state.position = min(
        range(len(segments)), key=lambda n: (segments[n].source != was, abs(n - saved.position))
    )
    return state


def carried_over(
    saved: Sequence[JobSegment], old: Sequence[Key], fresh: Sequence[JobSegment], new: Sequence[Key]
) -> tuple[list[JobSegment], int]:
    """Lays saved work over a document that had the passages `old`. Also counts the targets left behind."""
    blocks = (
        [(0, 0, len(new))]
        if list(new) == list(old)
        else SequenceMatcher(None, old, new).get_matching_blocks()
    )
    same = {a + k: b + k for a, b, size in blocks for k in range(size)}
    moved = {a: b for a, b in same.items() if fresh[b].status != "locked"}
    runs = [[segment] for segment in fresh]
    left: list[JobSegment] = []
    for covered, run in groups(saved):
        if not any(segment.edited for segment in run):
            continue
        if run[0].status == "locked" and not run[0].unlocked:  # by the file, so only its note is the user's
            if (at := same.get(covered[0])) is not None:
                runs[at] = [noted(fresh[at], run[0].note)]
            continue
        shift = moved.get(covered[0], 0) - covered[0]
        if all(moved.get(n) == n + shift for n in covered):
            for n in covered:
                runs[n + shift] = []
            runs[covered[0] + shift] = [
                replace(s, passages=(s.passages[0] + shift, s.passages[1] + shift)) for s in run
            ]
        else:
            left += [segment for segment in run if segment.target]
    # A sentence that has moved gets its translation back as a draft, for its context is new.
    usages = {n: usage for n, (_, usage) in enumerate(old)}
    spare = {(s.source, usages.get(s.passages[0], "")): (s.target, s.origin) for s in left}
    segments = [
        s.drafted(*found)
        if s.status == "new" and (found := spare.get((s.source, new[s.passages[0]][1])))
        else s
        for r in runs
        for s in r
    ]
    placed = {segment.pair for segment in segments}
    return segments, sum(segment.pair not in placed for segment in left)
