"""An OpenDocument paragraph as pieces. Nested spans count as one format, as a run has in Word."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mmtm.formats.documents.odt.styles import OFF, OFFICE, STYLE_NAME, TEXT, Styles
from mmtm.formats.documents.paragraphs import LONGEST_PARAGRAPH
from mmtm.formats.documents.pieces import Edge, Mark, Piece, Role, nest, smoothed
from mmtm.formats.xml_stream import Element, name_of

CONTAINERS = {f"{TEXT}a", f"{TEXT}meta"}
ROLES: dict[str, Role] = {
    "soft-page-break": "noise",
    "note": "object",
    **dict.fromkeys(("tab", "line-break"), "break"),
    **dict.fromkeys(("bookmark", "reference-mark", "number", "annotation"), "start"),
    **dict.fromkeys(("change", "annotation-end"), "end"),
    **{
        f"{index}-mark{end}": "start"
        for index in ("toc", "alphabetical-index", "user-index")
        for end in ("", "-start")
    },
    **{f"{index}-mark-end": "end" for index in ("toc", "alphabetical-index", "user-index")},
}
RANGE = re.compile("(bookmark|reference-mark|change)-(start|end)")
OWN_BOOKMARKS = ("__RefHeading", "_GoBack", "_Hlk", "_Toc", "OLE_LINK")  # these may grow to the sentence
UNSEEN = re.compile("(paragraph-)?rsid|(rfc-)?language.*|country.*|script.*")
EMPHATIC = (
    "font-weight", "font-style", "text-underline-style", "text-line-through-style", "text-position",
    "background-color", "font-variant", "text-transform",
)  # fmt: skip
WHITE = re.compile("[ \t\r\n]+")

Around = tuple[Element, ...]  # spans, the outermost first


class Inline(NamedTuple):
    """The raw part of a piece."""

    spans: Around
    content: Element | str


class Spans:
    """Turns the paragraphs of one part into pieces."""

    def __init__(self, styles: Styles) -> None:
        self._styles = styles
        self._formats: dict[object, Mark] = {}
        self._after_space = True
        self._spaces = 0

    def pieces(self, paragraph: Element) -> list[Piece]:
        self._after_space, self._spaces = True, 0
        return smoothed(nest(list(self._events(paragraph, ()))))

    def _events(self, parent: Element, spans: Around) -> Iterator[Piece | Edge]:
        yield from self._written(parent.text, spans)
        for child in parent:
            raw = (Inline(spans, child),)
            if child.tag == f"{TEXT}span":
                yield from self._events(child, (*spans, child))
            elif child.tag in CONTAINERS and (child.text or len(child)):
                yield Edge(True, child.tag, raw, essential=True)
                yield from self._events(child, spans)
                yield Edge(False, child.tag, ())
            elif child.tag == f"{TEXT}s":
                self._after_space = False
                yield self._text(self._run_of_spaces(child.get(f"{TEXT}c", "")), spans)
            elif ranged := RANGE.fullmatch(name_of(child)):
                yield _edge(child, ranged[1], ranged[2] == "start", raw)
            else:
                is_field = child.tag.startswith(TEXT) and child.tag not in CONTAINERS
                role = ROLES.get(name_of(child), "word" if is_field else "object")
                self._after_space &= role in ("start", "end", "noise") and not child.tag.startswith(OFFICE)
                yield Piece(role, raw=raw)
            yield from self._written(child.tail, spans)

    def _run_of_spaces(self, number: str) -> str:
        """No more than it takes for the paragraph to be refused as too long."""
        wanted = int(number[:9]) if number.isdecimal() else 1
        wanted = min(wanted, LONGEST_PARAGRAPH + 1 - self._spaces)
        self._spaces += wanted
        return " " * wanted

    def _written(self, text: str | None, spans: Around) -> Iterator[Piece]:
        """White space in the XML counts as one space, even across spans, and as none at the start."""
        text = WHITE.sub(" ", text or "")
        if text := text.removeprefix(" ") if self._after_space else text:
            self._after_space = text.endswith(" ")
            yield self._text(text, spans)

    def _text(self, text: str, spans: Around) -> Piece:
        look = {name: value for name, value in self._styles.look(spans).items() if not UNSEEN.fullmatch(name)}
        if look.get("display") == "none":
            return Piece("end", raw=(Inline(spans, text),))
        named = tuple(filter(None, (self._styles.common("text", span.get(STYLE_NAME, "")) for span in spans)))
        if (key := (named, *sorted(look.items()))) not in self._formats:
            emphasis = len(named) + sum(look.get(name, "none") not in OFF for name in EMPHATIC)
            self._formats[key] = Mark("run", spans, emphasis=emphasis)
        return Piece("text", text, (Inline(spans, text),), (self._formats[key],))


def _edge(element: Element, kind: str, opens: bool, raw: tuple[Inline]) -> Piece | Edge:
    """One end of a bookmark, of what a cross-reference quotes, or of a tracked insertion."""
    name = element.get(f"{TEXT}name") or element.get(f"{TEXT}change-id", "")
    if name.startswith(OWN_BOOKMARKS):
        return Piece("start" if opens else "end", raw=raw)
    if opens:
        return Edge(True, f"{kind} {name}", raw, essential=kind != "change", alone="start")
    return Edge(False, f"{kind} {name}", raw, alone="end", firm=False)
