"""The segments of a job, and how they map onto a document's passages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

import regex

from mmtm.errors import MmtmError
from mmtm.formats.documents import Passage, Translation
from mmtm.jobs.workbench.origin import BY_HAND, TYPED, Origin, weakest
from mmtm.text.joining import gap
from mmtm.text.markup import escape, pairs, parse_markup, to_markup
from mmtm.text.segment import Segment

Status = Literal["new", "draft", "confirmed", "repeated", "locked"]
Pair = tuple[str, str]
Languages = tuple[str, str]

UNSPACED_WORDS = regex.compile(r"\p{Line_Break=Complex_Context}")  # as in Thai


@dataclass(frozen=True, slots=True)
class JobSegment:
    """Its source and target are XLIFF markup."""

    source: str
    target: str = ""
    status: Status = "new"
    passages: tuple[int, int] = (0, 0)  # the first and last of the document's that it has a share in
    edited: bool = False  # false while it is as the file has it
    confirmed: Pair | None = None  # what it has given the memory, which stays until it is confirmed anew
    origin: Origin = BY_HAND
    gap: str | None = None  # after a split, the white space that stood before its source
    note: str = ""  # the user's own, and not the file's
    unlocked: Status | None = None  # the status under a lock that the user set; None under the file's
    reviewed: bool = False  # a reviewer has passed it; it is confirmed too
    # After a revision: the source that it had, which is its own if it has only moved, or "" if it is new.
    former: str | None = field(default=None, compare=False)

    @property
    def done(self) -> bool:
        return self.status not in ("new", "draft")

    @property
    def state(self) -> str:
        """The status, or "reviewed" for a confirmed segment that has been passed."""
        return "reviewed" if self.reviewed and self.status == "confirmed" else self.status

    @property
    def pair(self) -> Pair:
        return self.source, self.target

    @property
    def revised(self) -> bool:
        """Whether a person has changed the suggestion, or the file's target, that it began as."""
        return bool(self.target) and self.origin.kind not in TYPED and self.origin.differs_from(*self.pair)

    @property
    def suggested(self) -> bool:
        """Whether it is a draft that is a suggestion word for word, as pre-translation leaves it."""
        return (
            self.status == "draft"
            and self.origin.kind not in (*TYPED, "file", "unknown")
            and not self.revised
        )

    def drafted(self, target: str, origin: Origin | None = None) -> "JobSegment":
        origin = origin if origin and target else BY_HAND
        status: Status = "draft" if target else "new"
        return replace(self, target=target, status=status, edited=True, origin=origin, reviewed=False)


def shifted(segment: JobSegment, by: int) -> JobSegment:
    return replace(segment, passages=(segment.passages[0] + by, segment.passages[1] + by)) if by else segment


def of_passage(n: int, passage: Passage) -> JobSegment:
    source = to_markup(passage.source)
    target = to_markup(passage.target) if passage.target and passage.target.text.strip() else ""
    status: Status = "new" if not target else "confirmed" if passage.reviewed else "draft"
    passed, status = status == "confirmed" and passage.approved, "locked" if passage.locked else status
    origin = Origin("file", 0, source, target) if target else BY_HAND
    return JobSegment(source, target, status, (n, n), origin=origin, reviewed=passed)


def split(segment: JobSegment, at: int) -> list[JobSegment]:
    """The first half keeps the target. The halves and the gap between them are the source, exactly."""
    source = parse_markup(segment.source)
    text, tags = source.text, source.tags
    if at < 0 or not text[:at].strip() or not text[at:].strip():
        raise MmtmError("a split needs text on both sides")
    later = (n for n, tag in enumerate(tags) if (tag.position, tag.kind == "open") > (at, False))
    cut = next(later, len(tags))
    if any(opening < cut <= closing for opening, closing in pairs(tags).items()):
        raise MmtmError("a segment cannot be split inside a pair of tags")
    end = max([len(text[:at].rstrip()), *(tag.position for tag in tags[:cut])])
    start = min([len(text) - len(text[at:].lstrip()), *(tag.position for tag in tags[cut:])])
    head = Segment(text[:end], tags[:cut])
    tail = Segment(text[start:], tuple(replace(tag, position=tag.position - start) for tag in tags[cut:]))
    return [
        replace(segment.drafted(segment.target, segment.origin), source=to_markup(head)),
        JobSegment(to_markup(tail), passages=segment.passages, edited=True, gap=escape(text[end:start])),
    ]


def joined(first: JobSegment, second: JobSegment, languages: Languages) -> JobSegment:
    """Halves that nobody has changed since their split are again what they were."""
    if first.target and second.target:
        whole = first.drafted(_run_on([first, second], languages), weakest([first.origin, second.origin]))
    else:
        filled = first if first.target else second
        whole = first.drafted(filled.target, filled.origin)
    source = first.source + _source_gap(first, second, languages[0]) + second.source
    note = "\n".join(filter(None, (first.note, second.note)))
    whole = replace(whole, source=source, passages=(first.passages[0], second.passages[1]), note=note)
    if whole.confirmed == whole.pair:
        return replace(whole, status="confirmed")
    if whole.origin.kind == "repeated" and not whole.revised:
        return replace(whole, status="repeated")
    return whole


def _run_on(run: Sequence[JobSegment], languages: Languages) -> str:
    """Their targets as one. Any that has no target keeps its source."""
    rest = (_target_gap(a, b, languages) + (b.target or b.source) for a, b in pairwise(run))
    return (run[0].target or run[0].source) + "".join(rest)


def gap_between(
    first: JobSegment, second: JobSegment, passages: Sequence[Passage], languages: Languages
) -> str | None:
    before, after = passages[first.passages[1]], passages[second.passages[0]]
    same = (before.file, before.paragraph) == (after.file, after.paragraph)
    return _target_gap(first, second, languages).replace("&#13;", "") if same else None


def _source_gap(first: JobSegment, second: JobSegment, language: str) -> str:
    return _gap(first.source, second.source, language) if second.gap is None else second.gap


def _target_gap(first: JobSegment, second: JobSegment, languages: Languages) -> str:
    """The target language says whether there is a space, and the source which: it may be a no-break one."""
    between = _source_gap(first, second, languages[0])
    if "\n" in between or all(each.target in ("", each.source) for each in (first, second)):
        return between
    space = _gap(first.target or first.source, second.target or second.source, languages[1])
    within_word = (
        not between
        and _gap(first.source, second.source, languages[0])
        and not UNSPACED_WORDS.search(first.source + second.source)
    )
    return "" if within_word or not space else between or space


def _gap(before: str, after: str, language: str) -> str:
    return gap(parse_markup(before).text, parse_markup(after).text, language)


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


def translations(
    segments: Sequence[JobSegment], languages: Languages, passages: Sequence[Passage] = ()
) -> dict[int, Translation]:
    """Joined passages are written as the first. Any part that has no target keeps its source."""
    found: dict[int, Translation] = {}
    for covered, run in groups(segments):
        note = "\n".join(segment.note for segment in run if segment.note)
        locked = all(segment.status == "locked" for segment in run) and run[0].edited
        if any(segment.edited and segment.target for segment in run):
            statuses = {segment.unlocked or segment.status for segment in run}
            origin = weakest(segment.origin for segment in run)
            kind = "typed" if origin.kind == "unknown" else origin.kind  # which claims no match
            whole = Translation(
                parse_markup(_run_on(run, languages)),
                review=bool(statuses & {"new", "draft"}),
                score=0 if kind == "machine" else origin.score,  # an estimate, which is no match
                kind=kind,
                edited=kind not in TYPED and (len(run) > 1 or run[0].revised),
                confirmed=statuses == {"confirmed"},
                approved=all(segment.reviewed for segment in run),
                locked=locked,
                note=note,
            )
            found |= dict.fromkeys(covered, replace(whole, segment=Segment("")))
            found[covered[0]] = whole
        elif (note or locked) and passages and passages[covered[0]].bilingual:
            found[covered[0]] = Translation(Segment(""), locked=locked, note=note)
    return found
