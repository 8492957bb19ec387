"""Puts a job's confirmed pairs into the memory, and takes them back."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from mmtm.formats.documents import Passage
from mmtm.jobs import storing
from mmtm.jobs.managing.units import Units
from mmtm.jobs.workbench.drafts import Drafts, State, Stored
from mmtm.jobs.workbench.files import files_of, stored_places
from mmtm.jobs.workbench.segments import JobSegment, Pair
from mmtm.jobs.workspace import Workspace
from mmtm.store.pairs import Scope
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Attributes, Segment, Tag
from mmtm.text.usage import Usage


def settle(
    workspace: Workspace,
    scope: Scope,
    state: State,
    drafts: Drafts,
    passages: Sequence[Passage],
    firsts: dict[int, str],
    check: Callable[[Sequence[int]], Mapping[Pair, Sequence[str]]],
) -> list[int]:
    """Brings the memory in line with the confirmations. Returns the segments that it stored."""

    def give_up(pair: Pair) -> None:
        retract(workspace, scope, pair, stored[pair].unit)
        del stored[pair]
        drafts.note(retracted=pair)

    stored, done = state.stored, []
    wanted: dict[tuple[Pair, Attributes], tuple[int, Passage]] = {}
    segments = list(state.segments)
    holders: defaultdict[Pair, list[JobSegment]] = defaultdict(list)
    for n, each in enumerate(segments):
        if each.confirmed:
            passage = passages[each.passages[0]] if passages else Passage(Segment(""))
            wanted[each.confirmed, passage.usage.attributes] = n, passage
            holders[each.confirmed].append(each)
    # A pair that one of its contexts has given up is stored afresh for the others.
    for pair in [p for p in stored if p in holders and any((p, u) not in wanted for u in stored[p].usages)]:
        give_up(pair)
    due = [(p, *wanted[p, usage]) for p, usage in wanted if p not in stored or usage not in stored[p].usages]
    warnings = check([n for _, n, _ in due]) if due else {}
    places = stored_places(files_of(segments, firsts), [n for _, n, _ in due])
    for pair, n, passage in due:
        tags, (document, at) = passage.source.tags, places.get(n, (None, None))
        added = store(workspace, scope, pair, tags, document, at, passage.usage, stored.get(pair))
        stored[pair] = added._replace(warnings=warnings.get(pair, ()))
        drafts.note_stored(pair, stored[pair], holders[pair])
        done.append(n)
    for pair in stored.keys() - holders.keys():
        give_up(pair)
    return done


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
    unit = storing.add(workspace, source, target, document, position, scope, usage=usage.attributes)
    if before:
        return Stored(before.unit, (), (*before.usages, usage.attributes))
    return Stored(None if unit in known else unit, (), (usage.attributes,))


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
