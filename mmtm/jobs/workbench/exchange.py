"""A job's segments as a reviewer's rows, and what the rows that come back change in them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from mmtm.errors import FileError
from mmtm.formats.documents import Passage, Translation
from mmtm.formats.review import read_rows
from mmtm.formats.review.rows import (
    ORIGIN,
    Key,
    Returned,
    Row,
    note_lines,
    notes_digest,
    rows_of,
    shown,
    target_digest,
)
from mmtm.jobs.workbench import states
from mmtm.jobs.workbench.origin import Origin
from mmtm.jobs.workbench.segments import JobSegment, Languages, translations
from mmtm.text.markup import parse_markup, to_markup
from mmtm.text.segment import Segment

Problem = Literal["", "conflict", "locked", "source", "emptied", "twice", "unknown", "tags"]
PROBLEMS: dict[Problem, str] = {
    "conflict": "not applied: you have changed this target since the export",
    "locked": "not applied: the segment is locked",
    "source": "not applied: the row's source is not the segment's",
    "emptied": "not applied: the reviewer left the target empty",
    "twice": "not applied: the file has this row twice, with different targets",
    "unknown": "not applied: no segment of the job has this row's key",
    "tags": "applied as a draft: its tags are not the source's",
}
TWICE: Problem = "twice"


@dataclass(frozen=True)
class ReviewChange:
    """What a reviewer did to one row. The texts are XLIFF markup."""

    segment: int | None  # its index in the job
    source: str
    before: str  # the job's target
    after: str  # the reviewer's
    status: str = ""  # the segment's new `state`, if it has one
    notes: tuple[str, ...] = ()  # the new ones
    problem: Problem = ""
    message: str = ""  # the problem in words


@dataclass(frozen=True)
class ReviewReport:
    """What came of reading a reviewer's file back."""

    file: str
    changes: tuple[ReviewChange, ...]
    changed: int  # segments of the job
    problems: int
    missing: int  # segments for which the file has no row
    other_version: bool  # the file was made from a document with other sentences


def rows(segments: Sequence[JobSegment], passages: Sequence[Passage], languages: Languages) -> list[Row]:
    sent = ((each.passages[0], parse_markup(each.source), _translation(each, languages)) for each in segments)
    return rows_of(passages, sent, languages)


def _translation(each: JobSegment, languages: Languages) -> Translation:
    locked = each.status == "locked"
    if not each.target:
        return Translation(Segment(""), locked=locked, note=each.note)
    return translations([replace(each, edited=True)], languages)[each.passages[0]]


def read_back(
    path: Path, segments: Sequence[JobSegment], ours: Sequence[Row], overwrite: bool
) -> tuple[dict[int, JobSegment], ReviewReport]:
    """The segments that the file changes, by index. `ours` are the rows that they would be sent as now."""
    places = {row.key.segment: n for n, row in enumerate(ours)}
    found: defaultdict[int, list[tuple[Key, Returned]]] = defaultdict(list)
    returned, strays = read_rows(path), []
    for row in returned:
        if row.key and row.key.segment in places:
            found[places[row.key.segment]].append((row.key, row))
        elif not row.key or _is_touched(row.key, row):
            strays.append(_stray(row))
    jobs = [row.key.job for row in returned if row.key]
    if not jobs:
        raise FileError(path, "has no rows that mmtm exported for review")
    other = set(jobs) != {ours[0].key.job}
    if not found or (other and 2 * len(found) <= len(jobs)):
        raise FileError(path, "was exported from another document or language pair; nothing was changed")
    new: dict[int, JobSegment] = {}
    changes = []
    for n, copies in sorted(found.items()):
        touched = [copy for copy in copies if _is_touched(*copy)] or copies[:1]
        twice = len({shown(row.target) for key, row in touched if _is_rewritten(key, row)}) > 1
        for key, row in touched:
            old = new.get(n, segments[n])
            each, problem = (old, TWICE) if twice else _merged(old, ours[n], key, row, overwrite)
            if notes := _new_notes(key, row, [*ours[n].notes, old.note]):
                each = states.noted(each, "\n".join([old.note, *notes]))
            if each != old:
                new[n] = each
            if each != old or problem:
                after = to_markup(row.target) if problem else each.target
                status, message = each.state * (each.state != old.state), PROBLEMS.get(problem, "")
                changes.append(
                    ReviewChange(n, old.source, old.target, after, status, notes, problem, message)
                )
    changes += [each for each in strays if each.after or each.notes]
    problems, missing = sum(bool(each.problem) for each in changes), len(segments) - len(found)
    return new, ReviewReport(str(path), tuple(changes), len(new), problems, missing, other)


def _stray(row: Returned) -> ReviewChange:
    source, target, notes = to_markup(row.source), to_markup(row.target), tuple(note_lines(row.notes))
    return ReviewChange(None, source, "", target, "", notes, "unknown", PROBLEMS["unknown"])


def _is_rewritten(key: Key, row: Returned) -> bool:
    return target_digest(row.target) != key.target


def _is_touched(key: Key, row: Returned) -> bool:
    restated = bool(shown(row.target)) and row.state not in (None, key.state)
    return _is_rewritten(key, row) or restated or notes_digest(row.notes) != key.notes


def _new_notes(key: Key, row: Returned, known: list[str]) -> tuple[str, ...]:
    old = set(note_lines(known))
    lines = note_lines(row.notes) if notes_digest(row.notes) != key.notes else []
    return tuple(line for line in dict.fromkeys(lines) if line not in old)


def _merged(
    old: JobSegment, ours: Row, key: Key, row: Returned, overwrite: bool
) -> tuple[JobSegment, Problem]:
    """Compares three targets: as it was sent, as it has come back, and as the job has it now."""
    if shown(row.source) != shown(ours.source):
        return old, "source"
    rewritten, same = _is_rewritten(key, row), target_digest(row.target) == ours.key.target
    restated = row.state not in (None, key.state)
    # A file that `translate` wrote has targets which the job has never had.
    blank = not old.target and old.status == "new" and not old.edited
    if not shown(row.target):
        return old, "emptied" if rewritten and not same else ""
    if not (rewritten or restated or blank) or (same and (not restated or ours.key.state != key.state)):
        return old, ""
    if old.status == "locked":
        return old, "" if same or not rewritten else "locked"
    if ours.key.target != key.target and not (same or blank or overwrite):
        return old, "conflict"
    origin = _origin(old, row, rewritten) if blank else old.origin
    new = old if same else old.drafted(_spaced(row.target, old), origin)
    if not same and _tags(row.target) not in (_tags(ours.source), _tags(ours.translation.segment) or None):
        return new, "tags"
    if (rewritten or restated) and (state := row.state or key.state) in ("translated", "reviewed"):
        return states.confirmed(new, state == "reviewed"), ""
    return new.drafted(new.target, new.origin), ""


def _origin(old: JobSegment, row: Returned, rewritten: bool) -> Origin:
    """As the file states it, so that a machine's text does not become the translator's."""
    if not (found := ORIGIN.search(row.origin)):
        return Origin("unknown")
    offered = "" if rewritten or found[1] else _spaced(row.target, old)
    return Origin(found[2], int(found[3] or 0), old.source, offered)


def _spaced(target: Segment, old: JobSegment) -> str:
    """A table cannot show the white space at the ends of a target."""
    model = old.target or old.source
    before, _, after = model.partition(model.strip())
    return before + to_markup(target).strip() + after


def _tags(segment: Segment) -> Counter[tuple[str, str]]:
    return Counter((tag.kind, tag.id) for tag in segment.tags)
