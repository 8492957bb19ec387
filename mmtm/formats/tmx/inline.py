"""The inside of a TMX <seg>: text, and the inline elements of level 2.

A tag's id is its `x`, which TMX shares between languages; failing that, its `i` or a free number.
"""

import re
from collections.abc import Collection, Iterable
from itertools import count

from lxml import etree

from mmtm.formats.xml_stream import FORBIDDEN, Element, legal, listed, name_of
from mmtm.text.markup import composed, escape, nested, pairs
from mmtm.text.segment import Segment, Tag

ALLOWED = {"bpt": ("type",), "ept": (), "it": ("type",), "ph": ("type", "assoc"), "hi": ("type",), "ut": ()}
# XML cannot hold a control character, so one travels as an empty placeholder of this type.
CONTROL = re.compile(r"x-control-(00[01][0-9A-F]|FFF[EF])")


def read_segment(seg: Element) -> Segment:
    if not len(seg):
        return composed(seg.text or "")
    reader = _Reader(seg)
    reader.walk(seg)
    return composed(reader.text, reader.tags)


class _Reader:
    def __init__(self, seg: Element) -> None:
        self.text = ""
        self.tags: list[Tag] = []
        self._shared = {x for element in seg.iter() if (x := element.get("x"))}
        self._taken = self._shared | {i for element in seg.iter() if (i := element.get("i"))}
        self._numbers = map(str, count(1))
        self._open: dict[str | None, str] = {}  # the id for each `i`

    def walk(self, parent: Element) -> None:
        self.text += parent.text or ""
        for element in parent:
            self._inline(element)
            self.text += element.tail or ""

    def _inline(self, element: Element) -> None:
        name, i = name_of(element), element.get("i")
        if name == "ph" and (control := CONTROL.fullmatch(element.get("type", ""))):
            self.text += chr(int(control[1], 16))
            return
        id = self._open.pop(i) if name == "ept" and i in self._open else self._id(element)
        attributes = [(key, value) for key in ALLOWED.get(name, ()) if (value := element.get(key))]
        if name in ("hi", "ut"):
            attributes.append(("element", name))
        if name == "hi" or name not in ALLOWED:  # what an unknown element holds is text too
            self.tags.append(Tag(len(self.text), "open", id, "", tuple(attributes)))
            self.walk(element)
            self.tags.append(Tag(len(self.text), "close", id))
            return
        if name == "bpt":
            self._open[i] = id
            if i and i != id:
                attributes.append(("i", i))
        if len(element):  # a <sub>: text to translate inside the code
            inner = "".join(etree.tostring(child, encoding="unicode") for child in element)
            attributes.append(("xml", escape(element.text or "") + inner))
        code = "".join(map(str, element.itertext()))
        side = {"bpt": "begin", "ept": "end"}.get(name) or element.get("pos")
        self.tags.append(
            Tag(
                len(self.text),
                "open" if side == "begin" else "close" if side == "end" else "empty",
                id,
                code,
                tuple(attributes),
            )
        )

    def _id(self, element: Element) -> str:
        if x := element.get("x"):
            return x
        if (i := element.get("i")) and i not in self._shared:
            return i
        return next(number for number in self._numbers if number not in self._taken)


def numbering(segments: Iterable[Segment]) -> dict[str, str]:
    """A number for each tag id in a unit, since `x` and `i` must be numbers."""
    ids = dict.fromkeys(tag.id for segment in segments for tag in segment.tags)
    free = (number for number in map(str, count(1)) if number not in ids)
    return {id: id if id.isascii() and id.isdecimal() else next(free) for id in ids}


def write_segment(segment: Segment, numbers: dict[str, str]) -> str:
    tags = segment.tags
    closing = pairs(tags)
    opening = {end: start for start, end in closing.items()}
    spans = nested(
        {start: end for start, end in closing.items() if ("element", "hi") in tags[start].attributes}
    )
    internal: dict[int, str] = {}  # the `i` of each bpt, unique in the segment
    pieces, done = [], 0
    for n, tag in enumerate(tags):
        pieces.append(_text(segment.text[done : tag.position]))
        done = tag.position
        given, x = dict(tag.attributes), numbers[tag.id]
        if n in spans:
            pieces.append(_start("hi", {"x": x}, given))
            continue
        if opening.get(n) in spans:
            pieces.append("</hi>")
            continue
        if n in closing:
            internal[n] = _unused(given.get("i", x), internal.values())
            name, own = "bpt", {"i": internal[n], "x": x}
        elif n in opening:
            name, own = "ept", {"i": internal[opening[n]]}
        elif tag.kind == "empty":
            name, own = "ut" if given.get("element") == "ut" else "ph", {"x": x}
        else:
            name, own = "it", {"pos": "begin" if tag.kind == "open" else "end", "x": x}
        pieces.append(f"{_start(name, own, given)}{_code(tag.code, given.get('xml'))}</{name}>")
    return "".join(pieces) + _text(segment.text[done:])


def _unused(number: str, used: Collection[str]) -> str:
    return number if number not in used else next(n for n in map(str, count(1)) if n not in used)


def _start(name: str, own: dict[str, str], given: dict[str, str]) -> str:
    attributes = own | {key: given[key] for key in ALLOWED[name] if key in given}
    return f"<{name}{listed(attributes)}>"


def _code(code: str, xml: str | None) -> str:
    if xml:
        try:
            etree.fromstring(f"<code>{xml}</code>")
        except etree.XMLSyntaxError:
            pass  # not from a TMX file after all
        else:
            return xml
    return escape(legal(code))


def _text(text: str) -> str:
    return FORBIDDEN.sub(lambda match: f'<ph type="x-control-{ord(match[0]):04X}"/>', escape(text))
