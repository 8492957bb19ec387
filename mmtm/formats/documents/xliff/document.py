"""XLIFF 1.2 and 2.x, also of Trados, memoQ and Phrase. A passage is a segment of the file, never split."""

import codecs
import re
from collections import ChainMap, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from lxml import etree

from mmtm.errors import FileError
from mmtm.formats.documents.document import Document, Passage, Settings, Translation
from mmtm.formats.documents.xliff.locked import LockedUnits
from mmtm.formats.documents.xliff.marking import lock, mark
from mmtm.formats.documents.xliff.notes import Notes, anchor, anchors
from mmtm.formats.documents.xliff.target import fill, numbered, target_of
from mmtm.formats.files import read_blocks, read_chunks, write_text
from mmtm.formats.reading import Options, language
from mmtm.formats.xliff.inline import Inline
from mmtm.formats.xliff.segments import UNITS, Part, languages, original_data, parts, resource_name
from mmtm.formats.xliff.sizes import limit
from mmtm.formats.xliff.states.standing import Standing
from mmtm.formats.xml_stream import (
    DECLARATION,
    FORBIDDEN,
    FORBIDDEN_REFERENCE,
    Element,
    elements,
    name_of,
    parse,
)
from mmtm.text.language import compatible
from mmtm.text.markup import to_markup
from mmtm.text.segment import Segment
from mmtm.text.usage import ANYWHERE, Usage

# Trados writes control characters, which XML forbids. While the file is a tree, noncharacters stand in.
FIRST_STAND_IN = 0xFDD0
STAND_IN = re.compile(f"[{chr(FIRST_STAND_IN)}-{chr(FIRST_STAND_IN + 31)}]")
REWRITTEN = ("doc-info", *UNITS)  # whole; of the other landmarks, only the start tag is
LANDMARKS = ("xliff", "file", *REWRITTEN)
LANDMARK = re.compile(
    r"<!--.*?-->|<!\[CDATA\[.*?]]>|<\?.*?\?>"
    rf"""|<(/?)(?:[\w.-]+:)?({"|".join(LANDMARKS)})(?=[\s/>])(?>(?:[^>"']|"[^"]*"|'[^']*')*)>""",
    re.DOTALL,
)
UNSTATED = Standing()

Languages = tuple[str | None, str | None]


def document_languages(path: Path) -> Languages:
    # Language codes are ASCII, and Latin-1 reads any bytes.
    for unit in elements(path, Options(encoding=_any_encoding(path), quiet=True), "xliff", *UNITS, huge=True):
        source, target = (language(path, code) if code else None for code in languages(unit))
        return source, target
    return None, None


def _any_encoding(path: Path) -> str | None:
    head = next(read_blocks(path), b"")
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeError:
        return None if b"\0" in head else "latin-1"
    return None


def read_document(path: Path, settings: Settings) -> Document:
    return Xliff(path, settings)


def _stand_in(match: re.Match[str]) -> str:
    found = match[0]
    number = ord(found) if len(found) == 1 else int(found[3:-1], 16) if found[2] in "xX" else int(found[2:-1])
    return chr(FIRST_STAND_IN + number) if number < 32 else " "


def _reference(stand_in: re.Match[str]) -> str:
    return f"&#x{ord(stand_in[0]) - FIRST_STAND_IN:X};"


def _landmarks(xml: str) -> list[slice]:
    """Where each unit is written, and each start tag that may name the languages."""
    found: list[slice] = []
    unclosed: list[int] = []
    for match in LANDMARK.finditer(xml):
        if match[2] and not match[1]:
            if match[2] in REWRITTEN and not match[0].endswith("/>"):
                unclosed.append(len(found))
            found.append(slice(*match.span()))
        elif match[2] in REWRITTEN and unclosed:
            n = unclosed.pop()
            found[n] = slice(found[n].start, match.end())
    return found


class Xliff(Document):
    """An XLIFF file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self.path, self._settings = path, settings
        text = "".join(read_chunks(path, Options(settings.source, settings.target, settings.encoding)))
        declaration = match[0] if (match := DECLARATION.match(text)) else ""
        self._crlf = 2 * text.count("\r\n") > text.count("\n")
        self._text = text[len(declaration) :]
        self._xml = FORBIDDEN.sub(_stand_in, FORBIDDEN_REFERENCE.sub(_stand_in, self._text))
        self._start = re.sub(
            r"""(?i)(encoding\s*=\s*["'])(?!utf-8)[^"']*""", r"\1UTF-8", declaration.lstrip()
        )
        if next(read_blocks(path), b"").startswith(codecs.BOM_UTF8):
            self._start = "\ufeff" + self._start
        root = parse(path, self._xml)
        if name_of(root) != "xliff":
            raise FileError(path, f"its root element is <{name_of(root)}>, not <xliff>")
        self._locked_texts = LockedUnits(root).texts()
        notes, of_group = Notes(root), cache(languages)
        passages = [
            self._passage(n, part, source, notes, of_group(part.unit.getparent()))
            for n, part, source in self._parts(root)
        ]
        super().__init__(path, passages)

    def _parts(self, root: Element) -> Iterator[tuple[int, Part, Inline]]:
        for n, unit in enumerate(list(root.iter(*(f"{{*}}{name}" for name in UNITS)))):
            for part in list(parts(unit)):
                source = self._inline(unit, part.source)
                if source.segment.text.strip():
                    yield n, part, source

    def _inline(self, unit: Element, element: Element) -> Inline:
        own, locked = original_data(unit) if len(element) else {}, self._locked_texts
        return Inline(self.path, element, ChainMap(own, locked) if own else locked, protect=True)

    def _passage(
        self, paragraph: int, part: Part, source: Inline, notes: Notes, of_group: Languages
    ) -> Passage:
        foreign = self._in_other_languages(part, of_group)
        standing = UNSTATED if part.target is None else part.standing
        target = held = None
        if part.target is not None and not foreign:
            found = self._inline(part.unit, part.target).segment
            held = _plain(numbered(found, source.segment)) if found.text.strip() else None
            # Tools fill a new target with the source, so a copy counts only where it is said to be meant.
            meant = standing.stated and (standing.finished or standing.awaits_step)
            if (part.locked or not standing.untranslated) and (meant or found.text != source.segment.text):
                target = held
        return Passage(
            _plain(numbered(source.segment, source.segment)),
            target,
            reviewed=target is not None and standing.finished,
            locked=part.locked or foreign,
            paragraph=paragraph,
            style=part.unit.get("restype", ""),
            usage=Usage(resource=name) if (name := resource_name(part.unit)) is not None else ANYWHERE,
            in_progress=target is not None and not standing.finished and not standing.proposed,
            approved=target is not None and standing.approved,
            notes=tuple([STAND_IN.sub(" ", note) for note in notes.read(part)]),
            limit=limit(part.unit),
            bilingual=True,
            leftover=None if target else held,
        )

    def _in_other_languages(self, part: Part, of_group: Languages) -> bool:
        """An XLIFF 1.2 file may hold several language pairs."""
        named = of_group if all(of_group) else languages(part.unit)
        asked = self._settings.source, self._settings.target
        return named != asked and any(
            wanted and code and not compatible(language(self.path, code), wanted)
            for wanted, code in zip(asked, named, strict=True)
        )

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        with write_text(path) as out:
            out.writelines(self.translated(translations))

    def translated(self, translations: Mapping[int, Translation]) -> Iterator[str]:
        """The text of the file with these translations."""
        root = parse(self.path, self._xml)
        places, locked = self._places(root, self._text), LockedUnits(root)
        done: dict[Element, list[tuple[Part, Translation]]] = {}
        notes, locks = Notes(root), defaultdict[Element, list[Part]](list)
        changed: set[Element] = set()
        for n, (_, part, source) in enumerate(list(self._parts(root))):
            passage, translation, target = self.passages[n], translations.get(n), part.target
            if not translation:
                continue
            if translation.segment.text and not passage.locked:
                target = target_of(part)
                if news := _put(target, source, passage, translation):
                    done.setdefault(part.unit, []).append((part, news))
            if translation.locked and not passage.locked:
                locks[part.unit].append(part)
            if translation.note and translation.note not in notes.read(part):
                notes.add(part, target, translation.note)
                changed.add(part.unit)
        locked.settle()
        changed |= {*done, *notes.changed, *(unit for unit in locks if lock(unit, locks[unit]))}
        for unit, translated in done.items():
            mark(self.path, unit, translated)
            if self._settings.target and not languages(unit)[1]:
                file = next(unit.iterancestors("{*}file"), root)
                holder, name = (root, "trgLang") if name_of(unit) == "unit" else (file, "target-language")
                holder.set(name, self._settings.target)
                changed.add(holder)
        return self._spliced(root, places, changed)

    def _places(self, root: Element, xml: str) -> dict[Element, slice]:
        elements, places = list(root.iter(*(f"{{*}}{name}" for name in LANDMARKS))), _landmarks(xml)
        if len(elements) != len(places):
            raise FileError(self.path, "has units inside an entity, where they cannot be translated")
        return dict(zip(elements, places, strict=True))

    def _spliced(self, root: Element, old: dict[Element, slice], changed: set[Element]) -> Iterator[str]:
        """The file's own text, but for the elements that changed, came or went."""
        xml = STAND_IN.sub(_reference, etree.tostring(root, encoding="unicode"))
        new = self._places(root, xml)
        edits = [(place.start, place.stop, "") for element, place in old.items() if element not in new]
        start = len(self._text)
        for element, place in reversed(new.items()):
            if element not in old:  # a locked unit before the one that it copies, or the comments
                edits.append((start, start, xml[place]))
                continue
            start = old[element].start
            if element in changed:
                edits.append((start, old[element].stop, xml[place]))
        yield self._start
        done = 0
        for start, stop, text in sorted(edits):
            if start >= done:
                yield self._text[done:start]
                yield text.replace("\n", "\r\n") if self._crlf else text
                done = stop
        yield self._text[done:]


def _put(target: Element, source: Inline, passage: Passage, new: Translation) -> Translation | None:
    """Returns what is to be said of the target, unless the file says that already."""
    own = new.kind == "file" and not new.edited and passage.target is not None
    # The file's own target keeps its tracked changes, and a higher approval.
    if own and passage.target and to_markup(new.segment) == to_markup(passage.target):
        same = new.review != passage.reviewed and new.approved in (None, passage.approved)
        return None if same else new
    comments = anchors(target)
    fill(target, source, new.segment)
    for id in reversed(comments):
        anchor(target, id)
    return replace(new, edited=True) if own else new


def _plain(segment: Segment) -> Segment:
    return (
        Segment(STAND_IN.sub(" ", segment.text), segment.tags) if STAND_IN.search(segment.text) else segment
    )
