"""The segments of a job, and how they map onto a document's passages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from typing import Literal

from mmtm.errors import MmtmError
from mmtm.formats.documents import Passage, Translation
from mmtm.text.joining import gap
from mmtm.text.markup import pairs, parse_markup, to_markup
from mmtm.text.segment import Segment

Status = Literal["new", "draft", "confirmed", "repeated", "locked"]
Pair = tuple[str, str]


@dataclass(frozen=True, slots=True)
class JobSegment:
    """Its source and target are XLIFF markup."""

    source: str
    target: str = ""
    status: Status = "new"
    passages: tuple[int, int] = (0, 0)  # the first and last of the document's that it has a share in
    edited: bool = False  # false while it is as the file has it
    confirmed: Pair | None = None  # what it has given the memory, which stays until it is confirmed anew

    @property
    def done(self) -> bool:
        return self.status not in ("new", "draft")

    def drafted(self, target: str) -> "JobSegment":
        return replace(self, target=target, status="draft" if target else "new", edited=True)


def of_passage(n: int, passage: Passage) -> JobSegment:
    target = to_markup(passage.target) if passage.target and passage.target.text.strip() else ""
    status: Status = "new" if not target else "confirmed" if passage.reviewed else "draft"
    return JobSegment(to_markup(passage.source), target, "locked" if passage.locked else status, (n, n))


def split(segment: JobSegment, at: int) -> list[JobSegment]:
    """The first half keeps the target."""
    source = parse_markup(segment.source)
    head, tail = source.text[:at].rstrip(), source.text[at:].lstrip()
    if at < 0 or not head or not tail:
        raise MmtmError("a split needs text on both sides")
    start = len(source.text) - len(tail)
    later = [tag.position > at or (tag.position == at and tag.kind == "open") for tag in source.tags]
    if any(later[opening] != later[closing] for opening, closing in pairs(source.tags).items()):
        raise MmtmError("a segment cannot be split inside a pair of tags")
    sides = list(zip(source.tags, later, strict=True))
    first = [replace(tag, position=min(tag.position, len(head))) for tag, late in sides if not late]
    second = [replace(tag, position=max(tag.position - start, 0)) for tag, late in sides if late]
    return [
        replace(segment.drafted(segment.target), source=to_markup(Segment(head, tuple(first)))),
        JobSegment(to_markup(Segment(tail, tuple(second))), passages=segment.passages, edited=True),
    ]


def joined(first: JobSegment, second: JobSegment) -> JobSegment:
    return replace(
        first.drafted(_run_on([first.target, second.target])),
        source=_run_on([first.source, second.source]),
        passages=(first.passages[0], second.passages[1]),
    )


def _run_on(texts: Sequence[str]) -> str:
    whole = ""
    for text in filter(None, texts):
        whole += gap(parse_markup(whole).text, parse_markup(text).text, None) + text
    return whole


def groups(segments: Sequence[JobSegment]) -> Iterator[tuple[range, list[JobSegment]]]:
    """The shortest runs of segments that cover whole passages, each with those passages."""
    run: list[JobSegment] = []
    last = -1
    for segment in segments:
        if run and segment.passages[0] > last:
            yield range(run[0].passages[0], last + 1), run
            run = []
        run.append(segment)
        last = max(last, segment.passages[1])
    if run:
        yield range(run[0].passages[0], last + 1), run


def translations(segments: Sequence[JobSegment]) -> dict[int, Translation]:
    """Joined passages are written as the first. Any part that has no target keeps its source."""
    found: dict[int, Translation] = {}
    for covered, run in groups(segments):
        if any(segment.edited and segment.target for segment in run):
            review = not all(segment.done for segment in run)
            found |= dict.fromkeys(covered, Translation(Segment(""), review))
            whole = parse_markup(_run_on([segment.target or segment.source for segment in run]))
            found[covered[0]] = Translation(whole, review)
    return found


def carried_over(
    saved: Sequence[JobSegment], old: Sequence[str], fresh: Sequence[JobSegment]
) -> tuple[list[JobSegment], int]:
    """Lays saved work over a document that had the sources `old`. Also counts the targets left behind."""
    new = [segment.source for segment in fresh]
    blocks = [(0, 0, len(new))] if new == list(old) else SequenceMatcher(None, old, new).get_matching_blocks()
    moved = {a + k: b + k for a, b, size in blocks for k in range(size) if fresh[b + k].status != "locked"}
    runs = [[segment] for segment in fresh]
    left: list[JobSegment] = []
    for covered, run in groups(saved):
        if not any(segment.edited for segment in run):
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
    spare = {segment.source: segment.target for segment in left}
    segments = [
        s.drafted(spare[s.source]) if s.status == "new" and s.source in spare else s for r in runs for s in r
    ]
    placed = {(segment.source, segment.target) for segment in segments}
    return segments, sum((segment.source, segment.target) not in placed for segment in left)
