"""Segments written with the inline tags of XLIFF 1.2: Press <g id="1">OK</g>.<x id="2"/>"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from mmtm.errors import MmtmError
from mmtm.text.segment import Segment, Tag

TAG = re.compile(
    r"""<(/?)([A-Za-z][\w:.-]*)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(/?)>|</?[A-Za-z]"""
)
ATTRIBUTE = re.compile(r"""([\w:.-]+)\s*=\s*(["'])(.*?)\2""", re.DOTALL)
ENTITY = re.compile(r"&(#[0-9]{1,8}|#x[0-9A-Fa-f]{1,8}|amp|lt|gt|quot|apos);")
NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
ELEMENTS = {"open": "bx", "close": "ex", "empty": "x"}
NOT_XLIFF = {"element", "i", "type", "assoc", "xml"}  # attributes that other formats leave on a tag
AS_BX = ("element", "bx")  # keeps a <bx/> and its <ex/> from coming back as a <g>


def parse_markup(text: str, unfinished: bool = False) -> Segment:
    """The text in NFC, and its tags. An & or < that begins no entity or tag is text.

    An `unfinished` text may leave a <g> open.
    """
    if "<" not in text:
        return composed(unescape(text))
    plain, end = "", 0
    tags: list[Tag] = []
    unclosed: list[str] = []
    lone: set[int] = set()
    for match in TAG.finditer(text):
        plain += unescape(text[end : match.start()])
        end = match.end()
        closing, name, listed, empty = match.groups()
        where = f"at character {match.start() + 1}"
        if name not in ("g", *ELEMENTS.values()):
            fault = f"unknown tag <{name}>" if name else "broken tag"
            raise MmtmError(f"{fault} {where}; markup has <g>, <x/>, <bx/> and <ex/>, and &lt; for a plain <")
        if name != "g" and not empty:
            raise MmtmError(f'<{name}> {where} must be empty, as in <{name} id="1"/>')
        if closing:
            if name != "g" or not unclosed:
                raise MmtmError(f"</{name}> {where} closes nothing")
            tags.append(Tag(len(plain), "close", unclosed.pop()))
            continue
        attributes = {key: unescape(value) for key, _, value in ATTRIBUTE.findall(listed)}
        if not (id := attributes.pop("id", "")):
            raise MmtmError(f"<{name}> {where} has no id")
        if name == "bx":
            lone.add(len(tags))
        tags.append(
            Tag(
                len(plain),
                "empty" if name == "x" else "close" if name == "ex" else "open",
                id,
                attributes=tuple(attributes.items()),
            )
        )
        if name == "g" and empty:
            tags.append(Tag(len(plain), "close", id))
        elif name == "g":
            unclosed.append(id)
    if unclosed and not unfinished:
        raise MmtmError(f"<g> with id {unclosed[-1]!r} is never closed")
    while mistaken := lone.intersection(_groups(tags)):
        for n in mistaken:
            tags[n] = replace(tags[n], attributes=(*tags[n].attributes, AS_BX))
    return composed(plain + unescape(text[end:]), tags)


def to_markup(segment: Segment) -> str:
    """The inverse of `parse_markup`. Pairs that overlap, and halves of pairs, become <bx/> and <ex/>."""
    if not segment.tags:
        return escape(segment.text)
    groups = _groups(segment.tags)
    ends = set(groups.values())
    pieces, end = [], 0
    for n, tag in enumerate(segment.tags):
        pieces.append(escape(segment.text[end : tag.position]))
        end = tag.position
        attributes = [("id", tag.id), *(pair for pair in tag.attributes if pair[0] not in NOT_XLIFF)]
        listed = "".join(f" {name}={quote(value)}" for name, value in attributes)
        pieces.append(
            "</g>" if n in ends else f"<g{listed}>" if n in groups else f"<{ELEMENTS[tag.kind]}{listed}/>"
        )
    return "".join(pieces) + escape(segment.text[end:])


def composed(text: str, tags: Sequence[Tag] = ()) -> Segment:
    """A segment in NFC, its tags moved to match."""
    normal = unicodedata.normalize("NFC", text)
    if normal != text:
        tags = [
            replace(tag, position=len(unicodedata.normalize("NFC", text[: tag.position]))) for tag in tags
        ]
    return Segment(normal, tuple(tags))


def pairs(tags: Sequence[Tag]) -> dict[int, int]:
    """The index of each opening tag that is closed, and that of its closing tag, in closing order."""
    waiting: dict[str, list[int]] = {}
    found = {}
    for n, tag in enumerate(tags):
        if tag.kind == "open":
            waiting.setdefault(tag.id, []).append(n)
        elif tag.kind == "close" and waiting.get(tag.id):
            found[waiting[tag.id].pop()] = n
    return found


def nested(spans: dict[int, int]) -> dict[int, int]:
    """The pairs that can be XML elements: of two that cross, the one that opens first."""
    kept: dict[int, int] = {}
    ends: list[int] = []
    for start, end in sorted(spans.items()):
        while ends and ends[-1] < start:
            ends.pop()
        if not ends or end < ends[-1]:
            kept[start] = end
            ends.append(end)
    return kept


def _groups(tags: Sequence[Tag]) -> dict[int, int]:
    # A marked <bx/> still takes its <ex/>, which must not close a <g> of the same id.
    return nested({start: end for start, end in pairs(tags).items() if AS_BX not in tags[start].attributes})


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def quote(value: str) -> str:
    return '"' + escape(value).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;") + '"'


def unescape(text: str) -> str:
    return ENTITY.sub(_character, text)


def _character(entity: re.Match[str]) -> str:
    name = entity[1]
    if name in NAMED:
        return NAMED[name]
    number = int(name[2:], 16) if name[1] == "x" else int(name[1:])
    if not 0 < number <= 0x10FFFF or 0xD800 <= number <= 0xDFFF:
        raise MmtmError(f"{entity[0]} is not a character")
    return chr(number)
