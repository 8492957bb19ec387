"""Markup that is written out in the text, and tags that are all there but badly placed."""

import re
from collections import Counter
from collections.abc import Iterator

from mmtm.checks.fault import Fault
from mmtm.checks.prose import MARKUP
from mmtm.text.markup import pairs
from mmtm.text.segment import Segment

WRITTEN = re.compile(rf"{MARKUP}|\[/?(?:b|i|u|url|code|quote|color)(?:=[^\]]*)?\]")
NAME = re.compile(r"[\w:.-]+")
KEPT = re.compile(r"""\s(?:id|href|src|class)\s*=\s*["']?([^"'>]*)""")  # others may be translated
VOID = ("br", "hr", "img")


def written(source: str, target: str) -> Iterator[Fault]:
    """HTML, XML and BBCode in a software string. A lone <file> is a word to translate, and no tag."""
    sides = [list(WRITTEN.finditer(text)) for text in (source, target)]
    names = {_name(tag[0]) for side in sides for tag in side if "/" in tag[0] or "=" in tag[0]}.union(VOID)
    ours, theirs = ([tag for tag in side if _name(tag[0]) in names] for side in sides)
    a, b = (Counter(_key(tag[0]) for tag in side) for side in (ours, theirs))
    for tag in ours:
        if a[_key(tag[0])] > b[_key(tag[0])]:
            yield Fault("tag", f"the translation lacks “{tag[0]}”")
    for tag in theirs:
        if b[_key(tag[0])] > a[_key(tag[0])]:
            yield Fault("tag", f"the translation has “{tag[0]}”, which the source lacks", tag.span())
    if a == b and _nests([tag[0] for tag in ours]) and not _nests([tag[0] for tag in theirs]):
        yield Fault("tag", "the translation's tags cross, or close before they open")


def _name(tag: str) -> str:
    return str(NAME.findall(tag)[0]).lower()


def _key(tag: str) -> tuple[object, ...]:
    return tag[1] == "/", _name(tag), *sorted(value.rstrip("/") for value in KEPT.findall(tag))


def _nests(tags: list[str]) -> bool:
    unclosed: list[str] = []
    for tag in tags:
        if tag[1] == "/":
            if not unclosed or unclosed.pop() != _name(tag):
                return False
        elif tag[-2] != "/" and _name(tag) not in VOID:
            unclosed.append(_name(tag))
    return True


def placed(source: Segment, target: Segment) -> Iterator[Fault]:
    ours, theirs = ([(tag.id, tag.kind) for tag in each.tags] for each in (source, target))
    if not ours or sorted(ours) != sorted(theirs):
        return
    if ours != theirs:  # as words change places in translation, so do tags
        yield Fault("tag", "the tags stand in another order than in the source", severity="note")
    inside = _contents(source)
    for id, text in _contents(target).items():
        model = inside.get(id, "")
        if model.strip() and not text.strip():
            yield Fault("tag", f"tag {id!r} encloses nothing", doubtful=True)
        elif text != text.strip() and model == model.strip():
            yield Fault("spacing", f"a space stands just inside tag {id!r}", doubtful=True)


def _contents(segment: Segment) -> dict[str, str]:
    tags = segment.tags
    return {tags[a].id: segment.text[tags[a].position : tags[b].position] for a, b in pairs(tags).items()}
