"""The changes to a segment that leave its target alone."""

from dataclasses import replace

from mmtm.jobs.workbench.segments import JobSegment
from mmtm.jobs.workspace import segment


def confirmed(old: JobSegment, reviewed: bool) -> JobSegment:
    return replace(old, status="confirmed", reviewed=reviewed, edited=True, confirmed=old.pair)


def locked(old: JobSegment) -> JobSegment:
    return old if old.status == "locked" else replace(old, status="locked", unlocked=old.status, edited=True)


def unlocked(old: JobSegment) -> JobSegment:
    """A lock by the file stays."""
    return replace(old, status=old.unlocked, unlocked=None) if old.unlocked else old


def noted(old: JobSegment, note: str) -> JobSegment:
    note = segment(note, markup=False).text.strip()
    return old if note == old.note else replace(old, note=note, edited=True)
