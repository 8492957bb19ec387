"""Puts a translation into an XLIFF unit, with the source's own inline elements."""

from copy import deepcopy
from dataclasses import replace
from itertools import count

from lxml import etree

from mmtm.formats.xliff.inline import AS_TEXT, SPACE, Inline, copy_id
from mmtm.formats.xliff.segments import UNITS, Part, sentences
from mmtm.formats.xliff.states.trados import SDL
from mmtm.formats.xml_stream import Element, legal, name_of
from mmtm.text.markup import nested, pairs
from mmtm.text.segment import Segment, Tag

SPANS = ("g", "pc")
IDS = ("id", "rid", "startRef")
DATA = ("dataRef", "dataRefStart", "dataRefEnd")


def numbered(segment: Segment, source: Segment) -> Segment:
    """Tags numbered from 1 in the source's order. Half of a pair that does not nest is an empty tag."""
    if not segment.tags:
        return segment
    numbers = count(1)
    names: dict[tuple[str, str], list[str]] = {}
    for which in (source,) if segment is source else (source, segment):
        spans = nested(pairs(which.tags))
        starts = {end: start for start, end in spans.items()}
        unused = {key: list(ids) for key, ids in names.items()}
        again = {key: ids[0] for key, ids in names.items()}  # for a code that is used more often
        tags: list[Tag] = []
        for n, tag in enumerate(which.tags):
            if n in starts:
                tags.append(Tag(tag.position, tag.kind, tags[starts[n]].id, tag.code, tag.attributes))
                continue
            key = (tag.kind, tag.id)
            id = unused[key].pop(0) if unused.get(key) else again.get(key) or str(next(numbers))
            names.setdefault(key, []).append(id)
            tags.append(Tag(tag.position, "open" if n in spans else "empty", id, tag.code, tag.attributes))
    return Segment(segment.text, tuple(tags))


def target_of(part: Part) -> Element:
    """The element that takes the translation, made if there is none."""
    if part.target is not None:
        return part.target
    if name_of(part.source) == "source":
        segmented = part.unit.find("{*}seg-source")
        return _new_target(part.source if segmented is None else segmented)
    segmented = next(part.source.iterancestors("{*}seg-source"))
    if (target := part.unit.find("{*}target")) is None:
        target = _new_target(segmented)
    if not sentences(target):  # it gets the source's frame, with the sentences left empty
        target[:], target.text = [deepcopy(child) for child in segmented], segmented.text
        for sentence in sentences(target).values():
            sentence[:], sentence.text = [], None
    marks, order = sentences(target), list(sentences(segmented))
    if (mid := part.source.get("mid")) not in marks:
        marks[mid] = _shell(target, part.source)
        if later := [marks[other] for other in order[order.index(mid) + 1 :] if other in marks]:
            later[0].addprevious(marks[mid])
        elif (last := marks[mid].getprevious()) is not None and not last.tail:
            last.tail = None if (before := part.source.getprevious()) is None else before.tail
        marks[mid].tail = part.source.tail
    return marks[mid]


def _shell(parent: Element, original: Element) -> Element:
    """A last child with the original's name and attributes, and no content."""
    return etree.SubElement(parent, original.tag, {str(name): str(value) for name, value in original.items()})


def _new_target(after: Element) -> Element:
    parent = after.getparent()
    assert parent is not None
    target = etree.SubElement(parent, after.tag.removesuffix(name_of(after)) + "target")
    if space := after.get(SPACE):
        target.set(SPACE, space)
    previous = after.getprevious()
    indent = parent.text if previous is None else previous.tail
    parent.insert(parent.index(after) + 1, target)
    target.tail, after.tail = after.tail, indent if indent and indent.isspace() else None
    return target


def fill(target: Element, source: Inline, translation: Segment) -> None:
    """Each of the source's tags is written where the translation has it, or else at the end."""
    own = numbered(source.segment, source.segment).tags
    originals = {(tag.kind, tag.id): element for tag, element in zip(own, source.elements, strict=True)}
    first = {(t.kind, t.id): t for t in reversed(translation.tags) if (t.kind, t.id) in originals}
    tags = [
        tag
        for tag in translation.tags
        if (key := (tag.kind, tag.id)) in first and (first[key] is tag or _can_copy(originals[key], tag))
    ]
    starts = {end: start for start, end in nested(pairs(tags)).items()}
    whole = {*starts, *starts.values()}
    kept = [(starts.get(n, n), tag) for n, tag in enumerate(tags) if tag.kind == "empty" or n in whole]
    uses = {tag.id: use for use, tag in reversed(kept) if tag.kind != "close"}  # each code's first
    kept += [(-1, replace(tag, position=len(translation.text))) for tag in own if tag.id not in uses]
    target[:], target.text = [], source.before
    parents, done = [target], 0
    copies: dict[int, list[Element]] = {}
    for use, tag in kept:
        _add_text(parents[-1], translation.text[done : tag.position])
        done, original = tag.position, originals[tag.kind, tag.id]
        if original.tag == AS_TEXT:
            _add_text(parents[-1], original.get("code", ""))
            continue
        if name_of(original) not in SPANS:
            parents[-1].append(element := deepcopy(original))
            element.tail = None
        elif tag.kind == "open":
            parents.append(element := _shell(parents[-1], original))
        else:
            if tag.kind == "close":
                parents.pop()
            continue
        if uses.get(tag.id, use) != use:
            copies.setdefault(use, []).append(element)
    _add_text(target, translation.text[done:] + source.after)
    for halves in copies.values():
        _name_copy(next(target.iterancestors(*(f"{{*}}{name}" for name in UNITS))), halves)


def _can_copy(element: Element, tag: Tag) -> bool:
    """Not protected text, nor half of a pair whose other half is elsewhere, nor what the file forbids."""
    whole = name_of(element) in ("x", "ph") or tag.kind != "empty"
    return whole and "no" not in (element.get("canCopy"), element.get("clone"))


def _name_copy(unit: Element, halves: list[Element]) -> None:
    """Give a code's second use ids of its own."""
    if unit.find(SDL + "seg-defs") is not None:  # there an id names a definition in the header
        return
    taken = {element.get(name, "") for element in unit.iter("{*}*") for name in IDS}
    if name_of(unit) == "unit" and not any(half.get(name) for half in halves for name in DATA):
        halves[0].set("copyOf", halves[0].get("copyOf") or halves[0].get("id", ""))
    for half in halves:
        half.attrib.update({name: copy_id(id, taken) for name in IDS if (id := half.get(name))})


def _add_text(parent: Element, text: str) -> None:
    if len(parent):
        parent[-1].tail = (parent[-1].tail or "") + legal(text)
    else:
        parent.text = (parent.text or "") + legal(text)
