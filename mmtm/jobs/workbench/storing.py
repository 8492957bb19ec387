"""Puts a job's confirmed pairs into the memory, and takes them back."""

from collections.abc import Sequence
from dataclasses import replace

from mmtm.jobs import storing
from mmtm.jobs.managing.units import Units
from mmtm.jobs.workbench.drafts import Stored
from mmtm.jobs.workbench.segments import Pair
from mmtm.jobs.workspace import Workspace
from mmtm.store.pairs import Scope
from mmtm.suggest.checking import check
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Segment, Tag
from mmtm.text.usage import Usage


def store(
    workspace: Workspace,
    scope: Scope,
    pair: Pair,
    tags: Sequence[Tag],
    document: str | None,
    position: int | None,
    usage: Usage,
    before: Stored | None,
) -> Stored:
    """`before` is what came of storing the pair for other contexts or plural forms."""
    source, target = (_with_codes(parse_markup(text), tags) for text in pair)
    with workspace.corpus(scope) as corpus:
        known = {each.unit_id for each in corpus.pairs.exact(source.text)}
        warnings = [caution.message for caution in check(corpus, source, target, usage.form)]
    unit = storing.add(workspace, source, target, document, position, scope, usage=usage.attributes)
    if before:
        return Stored(before.unit, warnings, (*before.usages, usage.attributes))
    return Stored(None if unit in known else unit, warnings, (usage.attributes,))


def retract(workspace: Workspace, scope: Scope, pair: Pair, unit: int | None) -> None:
    """A unit that somebody has changed meanwhile stays."""
    source, target = map(parse_markup, pair)
    with workspace.corpus(scope) as corpus:
        found = [each for each in corpus.pairs.exact(source.text) if each.unit_id == unit]
    if found and found[0].target.text == target.text:
        Units(workspace).delete(found[0].unit_id)


def _with_codes(segment: Segment, originals: Sequence[Tag]) -> Segment:
    """Markup leaves out what a tag stands for in its file."""
    known = {(tag.kind, tag.id): tag for tag in originals}
    tags = (replace(known.get((tag.kind, tag.id), tag), position=tag.position) for tag in segment.tags)
    return Segment(segment.text, tuple(tags))
