"""The inside of an XLIFF source or target, in 1.2 and 2.x: text and inline elements."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Literal

from lxml import etree

from mmtm.errors import FileError
from mmtm.formats.limits import DEEPEST, LONGEST_SEGMENT, check_segment
from mmtm.formats.tmx.inline import CONTROL
from mmtm.formats.xml_stream import FORBIDDEN, Element, line_of, name_of
from mmtm.text.markup import composed, escape, nested, pairs
from mmtm.text.segment import Segment, Tag

Kind = Literal["open", "close", "empty"]

KINDS: dict[str, Kind] = {
    **dict.fromkeys(("bx", "bpt", "sc"), "open"),
    **dict.fromkeys(("ex", "ept", "ec"), "close"),
    **dict.fromkeys(("x", "ph", "it"), "empty"),
}
POSITIONS: dict[str | None, Kind] = {"open": "open", "close": "close"}
SPACE = "{http://www.w3.org/XML/1998/namespace}space"
INDENTATION = re.compile(r"[ \t]*\n[ \t\n]*[ \t]")
WHITE = " \t\r\n"
COPY = re.compile(r"(?<=.)-copy\d+$")  # ends the id of a code that is used again
PHRASE = "{http://www.memsource.com/mxlf/2.0}"
# Phrase writes tags as text: {1}, {1>a pair<1}, {b>bold<b}, and {j} where two segments were joined.
PHRASE_TAG = re.compile(r"(\{(?:[1-9]\d*|j)}|\{(?:\d+|[biu_^]{1,4})>|<(?:\d+|[biu_^]{1,4})})")
AS_TEXT = "text-tag"  # the element that stands for such a tag, with its text as `code`
CODE_POINT = re.compile(r"0*(?![dD][89a-fA-F]..$)(10|[0-9a-fA-F])?[0-9a-fA-F]{1,4}")


def inherited(element: Element, attribute: str) -> str | None:
    holder: Element | None = element
    while holder is not None:
        if value := holder.get(attribute):
            return value
        holder = holder.getparent()
    return None


def _is_bare(text: str) -> bool:
    """Whether it reads the same in any dialect and with any xml:space, as most text does."""
    plain = "\n" not in text and "{" not in text and "<" not in text
    return plain and text == text.strip(WHITE) and len(text) <= LONGEST_SEGMENT


class Inline:
    """A segment, the element behind each of its tags, and the white space trimmed from its ends."""

    def __init__(self, path: Path, element: Element, data: Mapping[str, str], protect: bool = False) -> None:
        """`data` has codes by dataRef or xid. With `protect`, text that must not change becomes a tag."""
        self.elements: list[Element] = []
        self.before = self.after = ""
        if not len(element) and _is_bare(text := element.text or ""):
            self.segment = composed(text)
            return
        self._path, self._data, self._protect = path, data, protect
        self._preserve = inherited(element, SPACE) == "preserve"
        self._in_phrase = PHRASE.strip("{}") in element.nsmap.values()
        self._text = ""
        self._tags: list[Tag] = []
        self._partners: dict[str | None, str] = {}  # the id for each rid
        self._bases: dict[str, str] = {}  # the id that each copy stands for
        self._walk(element, 0)
        text, tags = self._text, self._tags
        check_segment(path, text, line_of(element))
        start = 0 if self._preserve else len(text) - len(text.lstrip(WHITE))
        end = len(text) if self._preserve else len(text.rstrip(WHITE))
        if tags:
            start, end = min(start, tags[0].position), max(end, tags[-1].position)
        self.before, self.after = text[:start], text[max(start, end) :]
        moved = [replace(tag, position=tag.position - start) for tag in tags] if start else tags
        self.segment = composed(text[start:end], moved)

    def _add(self, text: str | None) -> None:
        if not text:
            return
        text = text if self._preserve or "\n" not in text else INDENTATION.sub(" ", text)
        for n, piece in enumerate(PHRASE_TAG.split(text) if self._in_phrase else [text]):
            if n % 2:
                kind: Kind = "open" if piece[-1] == ">" else "close" if piece[0] == "<" else "empty"
                self._tag(etree.Element(AS_TEXT, id=piece.strip("{<>}"), code=piece), kind, piece)
            else:
                self._text += piece

    def _walk(self, parent: Element, depth: int) -> None:
        if depth > DEEPEST:
            raise FileError(self._path, f"elements are nested more than {DEEPEST} deep", line_of(parent))
        self._add(parent.text)
        for element in parent:
            if isinstance(element.tag, str):  # not a comment
                self._inline(element, depth + 1)
            self._add(element.tail)

    def _inline(self, element: Element, depth: int) -> None:
        name, get = name_of(element), element.get
        if name == "cp":
            if not CODE_POINT.fullmatch(get("hex", "")):
                raise FileError(self._path, f"<cp hex={get('hex')!r}> is not a character", line_of(element))
            self._text += chr(int(get("hex", ""), 16))
        elif name == "x" and not self._protect and (control := CONTROL.fullmatch(get("ctype", ""))):
            self._text += chr(int(control[1], 16))
        elif name == "x" and (locked := self._data.get(get("xid", ""))) is not None:
            # Trados gives each side's locked content another id, so only its text tells which is which.
            self._tags.append(Tag(len(self._text), "empty", f"locked {locked}", locked))
            self.elements.append(element)
        elif name in KINDS:
            code = self._data.get(get("dataRef", "")) or "".join(map(str, element.itertext()))
            self._tag(element, POSITIONS.get(get("pos"), KINDS[name]), code)
        elif name in ("g", "pc"):
            self._tag(element, "open", self._data.get(get("dataRefStart", ""), ""))
            self._walk(element, depth)
            self._tag(element, "close", self._data.get(get("dataRefEnd", ""), ""))
        elif self._protect and name == "mrk" and (get("mtype") == "protected" or get("translate") == "no"):
            self._tag(element, "empty", "".join(map(str, element.itertext())))
        elif get("mtype") != "x-sdl-deleted":  # annotations are no part of the text, and nor are deletions
            self._walk(element, depth)

    def _tag(self, element: Element, kind: Kind, code: str) -> None:
        id = element.get("startRef") or element.get("id") or element.get("rid") or f"t{len(self._tags)}"
        if rid := element.get("rid"):
            id = self._partners.pop(rid, id) if kind == "close" else self._partners.setdefault(rid, id)
        if base := element.get("copyOf"):
            self._bases[id] = base
        self._tags.append(Tag(len(self._text), kind, COPY.sub("", self._bases.get(id, id)), code))
        self.elements.append(element)


def copy_id(id: str, taken: Container[str]) -> str:
    return next(copy for n in count(2) if (copy := f"{id}-copy{n}") not in taken)


def unique_ids(tags: Sequence[Tag]) -> list[str]:
    """An id for each tag, which only the two halves of a pair share."""
    starts = {end: start for start, end in pairs(tags).items()}
    ids: list[str] = []
    taken: set[str] = set()
    for n, tag in enumerate(tags):
        ids.append(ids[starts[n]] if n in starts else copy_id(tag.id, taken) if tag.id in taken else tag.id)
        taken.add(ids[-1])
    return ids


def pieces(segment: Segment, control: str) -> Iterator[tuple[str, Tag | None, str]]:
    """Each tag with the XML of the text before it, and its role: start, end, first, last or lone.

    A pair that can be one element has a start and an end; any other pair has a first and a last.
    `control` is the format for a character that XML forbids, given its code and a serial number.
    """
    tags = segment.tags
    paired = pairs(tags)
    spans = nested(paired)
    roles = {n: role for pair in paired.items() for n, role in zip(pair, ("first", "last"), strict=True)}
    roles |= {n: role for pair in spans.items() for n, role in zip(pair, ("start", "end"), strict=True)}
    done, serial = 0, count(1)
    for n, tag in enumerate((*tags, None)):
        end = tag.position if tag else len(segment.text)
        text = FORBIDDEN.sub(
            lambda match: control.format(ord(match[0]), next(serial)), escape(segment.text[done:end])
        )
        yield text, tag, roles.get(n, "lone")
        done = end
