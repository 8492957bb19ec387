"""The segments to check, from a bilingual file or a job."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from mmtm.formats.documents import Passage
from mmtm.jobs.workbench.segments import JobSegment
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Segment
from mmtm.text.usage import ANYWHERE, Usage


@dataclass(frozen=True, slots=True)
class Row:
    """A segment with what the checks need to know of it."""

    file: str
    number: int  # from 1
    source: Segment
    target: Segment
    usage: Usage = ANYWHERE
    limit: int | None = None
    locked: bool = False
    unedited: int | None = None  # the score of the fuzzy match that the target still is


@dataclass(frozen=True)
class Sheet:
    """Rows in one pair of languages."""

    languages: tuple[str, str]
    rows: Sequence[Row]


def job_rows(path: Path | None, segments: Sequence[JobSegment], passages: Sequence[Passage]) -> list[Row]:
    rows = []
    for n, each in enumerate(segments, 1):
        passage = passages[each.passages[0]] if passages else Passage(Segment(""))
        fuzzy = each.origin.kind == "fuzzy" and each.origin.score < 100 and not each.revised
        rows.append(
            Row(
                file_of(path, passage),
                n,
                parse_markup(each.source),
                parse_markup(each.target),
                passage.usage,
                passage.limit,
                each.status == "locked",
                each.origin.score if fuzzy else None,
            )
        )
    return rows


def file_of(path: Path | None, passage: Passage) -> str:
    return str(path / passage.file) if path else ""
