"""A job's segments as a document to match, and the matches as drafts."""

from collections.abc import Sequence
from dataclasses import replace

from mmtm.formats.documents import Passage
from mmtm.jobs.bands import Match
from mmtm.jobs.workbench.origin import Origin
from mmtm.jobs.workbench.segments import JobSegment
from mmtm.text.markup import parse_markup, to_markup


def as_passages(segments: Sequence[JobSegment], passages: Sequence[Passage]) -> list[Passage]:
    """What is done counts as translated, and a draft by its match, for it is still to be done."""
    return [
        replace(
            passages[each.passages[0]],
            source=parse_markup(each.source),
            target=parse_markup(each.target) if each.done and each.target else None,
            reviewed=(each.unlocked or each.status) not in ("new", "draft"),
            locked=each.status == "locked",
        )
        for each in segments
    ]


def filled(
    matched: Sequence[JobSegment], matches: Sequence[Match], now: Sequence[JobSegment]
) -> dict[int, JobSegment]:
    """The empty segments with their matches, by index. `now` may have been edited since it was `matched`."""
    offers = {}
    for n, (each, match) in enumerate(zip(matched, matches, strict=True)):
        # A unit whose one sentence translates several would leave the others to be translated twice.
        run = [later.translation for later in matches[n : n + 2] if later.translation]
        if match.translation and all(translation.segment.text.strip() for translation in run):
            offers[each.passages, each.source] = match.translation
    drafts = {}
    for n, each in enumerate(now):
        if each.status == "new" and not each.target and (offer := offers.get((each.passages, each.source))):
            target = to_markup(offer.segment)
            draft = each.drafted(target, Origin(offer.kind, offer.score, each.source, target))
            drafts[n] = replace(draft, status="repeated") if offer.kind == "repeated" else draft
    return drafts
