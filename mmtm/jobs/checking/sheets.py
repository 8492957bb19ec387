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
    unedited: int | None = None  # the score of the fuzzy match that the target still is; 0 if it is not known


@dataclass(frozen=True)
class Sheet:
    """Rows in one pair of languages."""

    languages: tuple[str, str]
    rows: Sequence[Row]


def passage_rows(path: Path, passages: Sequence[Passage]) -> list[Row]:
    return [
        Row(
            file_of(path, each),
            n,
            each.source,
            each.target or each.leftover or Segment(""),
            each.usage,
            each.limit,
            each.locked,
            0 if _is_proposal(each) else None,
        )
        for n, each in enumerate(passages, 1)
    ]


def _is_proposal(passage: Passage) -> bool:
    return passage.target is not None and not passage.reviewed and not passage.in_progress


def job_rows(path: Path | None, segments: Sequence[JobSegment], passages: Sequence[Passage]) -> list[Row]:
    rows = []
    for n, each in enumerate(segments, 1):
        passage = passages[each.passages[0]] if passages else Passage(Segment(""))
        fuzzy = each.origin.kind == "fuzzy" and each.origin.score < 100
        proposed = each.origin.kind == "file" and _is_proposal(passage) and not each.done
        rows.append(
            Row(
                file_of(path, passage),
                n,
                parse_markup(each.source),
                parse_markup(each.target),
                passage.usage,
                passage.limit,
                each.status == "locked",
                each.origin.score if (fuzzy or proposed) and not each.revised else None,
            )
        )
    return rows


def file_of(path: Path | None, passage: Passage) -> str:
    return str(path / passage.file) if path else ""
