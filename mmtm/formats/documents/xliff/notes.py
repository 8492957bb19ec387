"""The notes on a segment: <note> in 1.2 and 2.x, and the comments of Trados and memoQ."""

from collections.abc import Iterator
from datetime import UTC, datetime
from uuid import uuid4

from lxml import etree

from mmtm.formats.xliff.segments import Part
from mmtm.formats.xliff.states.memoq import MEMOQ, STATUS
from mmtm.formats.xliff.states.trados import SDL
from mmtm.formats.xml_stream import Element, legal, name_of
from mmtm.text.markup import composed

AUTHOR = "translator"
ANCHOR = "x-sdl-comment"
HOLDERS = ("{*}note", "{*}mrk", MEMOQ + "comment", SDL + "cmt")  # a unit with none of these has no notes


class Notes:
    """Trados keeps the comments' text at the head of the file, and marks their places in the segments."""

    def __init__(self, root: Element) -> None:
        self._root = root
        self._comments = {each.get("id"): each for each in root.iterfind(f"{SDL}doc-info//{SDL}cmt-def")}
        self.changed: set[Element] = set()  # outside the units
        self._noted = {each for holder in root.iter(*HOLDERS) for each in holder.iterancestors()}

    def read(self, part: Part) -> tuple[str, ...]:
        if part.unit not in self._noted:
            return ()
        texts = (composed(text).text.strip() for text in self._texts(part))
        return tuple(dict.fromkeys(filter(None, texts)))

    def _texts(self, part: Part) -> Iterator[str]:
        unit = part.unit
        found = [*unit.iterchildren("{*}note"), *unit.iterfind("{*}notes/{*}note")]
        found += [each for each in unit.iter(MEMOQ + "comment") if each.get("deleted") != "true"]
        ids = [each.get("id") for each in unit.iterchildren(SDL + "cmt")]
        for id in (*ids, *anchors(part.source), *anchors(part.target)):
            if id in self._comments:
                found += self._comments[id].iter("{*}Comment")
        yield from ("".join(map(str, each.itertext())) for each in found)
        for side in (part.source, part.target):
            for mark in () if side is None else side.iter("{*}mrk"):
                yield mark.get("value", "") if mark.get("type") == "comment" else mark.get("comment", "")

    def add(self, part: Part, target: Element | None, text: str) -> None:
        """`target` is the segment's, which may be newer than `part`."""
        unit, text, now = part.unit, legal(text), f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
        own = unit.tag.removesuffix(name_of(unit))
        if name_of(part.source) == "mrk" and part.record is not None and part.record.tag == SDL + "seg":
            comments = etree.SubElement(self._definition(id := str(uuid4())), SDL + "Comments")
            note = etree.SubElement(
                comments, SDL + "Comment", severity="Low", user=AUTHOR, date=now, version="1.0"
            )
            anchor(part.source if target is None or not (target.text or len(target)) else target, id)
        elif unit.get(STATUS):
            said = {"id": str(uuid4()), "creatoruser": AUTHOR, "time": now, "deleted": "false"}
            comments = _child(unit, MEMOQ + "comments", len(unit))
            note = etree.SubElement(
                comments, MEMOQ + "comment", said, category="0", appliesto="Row", origin="User"
            )
        elif name_of(unit) == "unit":  # after the modules' elements, and before the rest
            first = next(unit.iterchildren(own + "*"))
            note = etree.SubElement(_child(unit, own + "notes", unit.index(first)), own + "note")
        else:
            *_, last = unit.iterchildren(*(own + name for name in ("source", "seg-source", "target", "note")))
            note = _inserted(unit, own + "note", unit.index(last) + 1)
            note.set("from", AUTHOR)
        note.text = text
        self._noted.add(unit)

    def _definition(self, id: str) -> Element:
        if (head := self._root.find(SDL + "doc-info")) is None:
            head = etree.Element(SDL + "doc-info", nsmap={None: SDL.strip("{}")})  # type: ignore[dict-item]
            self._root.insert(0, head)
        self.changed.add(head)
        return etree.SubElement(_child(head, SDL + "cmt-defs", len(head)), SDL + "cmt-def", id=id)


def anchors(side: Element | None) -> list[str]:
    """The ids of the Trados comments on a source or target."""
    marks = () if side is None else side.iter("{*}mrk")
    return list(dict.fromkeys(mark.get(SDL + "cid", "") for mark in marks if mark.get("mtype") == ANCHOR))


def anchor(side: Element, id: str) -> None:
    """Puts a Trados comment on all of a source or target."""
    content = list(side)
    mark = etree.SubElement(
        side, side.tag.removesuffix(name_of(side)) + "mrk", {"mtype": ANCHOR, SDL + "cid": id}
    )
    mark.text, side.text = side.text, None
    mark.extend(content)


def _child(parent: Element, tag: str, at: int) -> Element:
    return _inserted(parent, tag, at) if (found := parent.find(tag)) is None else found


def _inserted(parent: Element, tag: str, at: int) -> Element:
    """A new child, indented like the others."""
    indent = parent.text if parent.text and parent.text.isspace() else None
    parent.insert(at, child := etree.SubElement(parent, tag))
    child.tail = indent
    if (previous := child.getprevious()) is not None:
        child.tail, previous.tail = previous.tail, indent
    return child
