"""Puts a translation into an XLIFF unit, with the source's own inline elements, and says how sure it is."""

from copy import deepcopy
from dataclasses import replace
from itertools import count
from pathlib import Path

from lxml import etree

from mmtm.formats.documents.document import Translation
from mmtm.formats.xliff.inline import SPACE, Inline
from mmtm.formats.xliff.segments import MEMOQ, SDL, Part, parts, sentences
from mmtm.formats.xml_stream import Element, legal, name_of
from mmtm.text.markup import nested, pairs
from mmtm.text.segment import Segment, Tag

SPANS = ("g", "pc")


def numbered(segment: Segment, source: Segment) -> Segment:
    """Tags numbered from 1 in the source's order. Half of a pair that does not nest is an empty tag."""
    numbers = count(1)
    names: dict[tuple[str, str], list[str]] = {}
    for which in (source, segment):
        spans = nested(pairs(which.tags))
        starts = {end: start for start, end in spans.items()}
        unused = {key: list(ids) for key, ids in names.items()}
        tags: list[Tag] = []
        for n, tag in enumerate(which.tags):
            if n in starts:
                tags.append(replace(tag, id=tags[starts[n]].id))
                continue
            key = (tag.kind, tag.id)
            id = unused[key].pop(0) if unused.get(key) else str(next(numbers))
            names.setdefault(key, []).append(id)
            tags.append(replace(tag, id=id, kind="open" if n in spans else "empty"))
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
    """Each of the source's tags is written once: where the translation has it, or else at the end."""
    own = numbered(source.segment, source.segment).tags
    originals = {(tag.kind, tag.id): element for tag, element in zip(own, source.elements, strict=True)}
    known = {(t.kind, t.id): t for t in reversed(translation.tags) if (t.kind, t.id) in originals}
    tags = [tag for tag in translation.tags if known.get((tag.kind, tag.id)) is tag]
    whole = {n for span in nested(pairs(tags)).items() for n in span}
    tags = [tag for n, tag in enumerate(tags) if tag.kind == "empty" or n in whole]
    placed = {tag.id for tag in tags}
    tags += [replace(tag, position=len(translation.text)) for tag in own if tag.id not in placed]
    target[:], target.text = [], source.before
    parents, done = [target], 0
    for tag in tags:
        _add_text(parents[-1], translation.text[done : tag.position])
        done, original = tag.position, originals[tag.kind, tag.id]
        if name_of(original) not in SPANS:
            parents[-1].append(copy := deepcopy(original))
            copy.tail = None
        elif tag.kind == "open":
            parents.append(_shell(parents[-1], original))
        elif tag.kind == "close":
            parents.pop()
    _add_text(target, translation.text[done:] + source.after)


def _add_text(parent: Element, text: str) -> None:
    if len(parent):
        parent[-1].tail = (parent[-1].tail or "") + legal(text)
    else:
        parent.text = (parent.text or "") + legal(text)


def mark(path: Path, unit: Element, translated: list[tuple[Part, Translation]]) -> None:
    """A state belongs to a segment in 2.x and SDLXLIFF; otherwise to the unit, and its weakest decides."""
    for part, translation in translated:
        if part.record is None:
            continue
        if part.record.tag == SDL + "seg":
            _mark_trados(part.record, translation)
        else:
            _set(part.record, "state", "initial" if translation.review else "translated")
            _set(part.record, "subState", "mmtm:needs-review" if translation.review else None)
    if all(part.record is not None for part, _ in translated):
        return
    weakest = min((translation for _, translation in translated), key=lambda t: (not t.review, t.score))
    written = {part.source for part, _ in translated}
    others = [p for p in parts(unit) if p.source not in written and _has_text(path, p.source)]
    review = weakest.review or any(part.doubt or not _has_text(path, part.target) for part in others)
    if unit.get(MEMOQ + "status"):
        unit.set(MEMOQ + "status", "PartiallyEdited" if review else "PreTranslated")
        unit.set(MEMOQ + "percent", str(weakest.score))
    target = unit.find("{*}target")
    assert target is not None
    origin = (
        "mt-suggestion" if weakest.kind == "machine" else "fuzzy-match" if weakest.review else "exact-match"
    )
    target.set("state", "needs-review-translation" if review else "translated")
    target.set("state-qualifier", origin)
    if review and unit.get("approved") == "yes":
        unit.set("approved", "no")


def _has_text(path: Path, element: Element | None) -> bool:
    return element is not None and bool(Inline(path, element, {}).segment.text.strip())


def _mark_trados(record: Element, translation: Translation) -> None:
    machine = translation.kind == "machine"
    record.set("conf", "Draft" if translation.review else "Translated")
    record.set("origin", "mt" if machine else "tm")
    record.set("origin-system", "mmtm")
    _set(record, "percent", None if machine else str(min(translation.score, 100)))
    _set(record, "text-match", "SourceAndTarget" if translation.score > 100 else None)


def _set(element: Element, name: str, value: str | None) -> None:
    if value is not None:
        element.set(name, value)
    elif name in element.attrib:
        del element.attrib[name]
