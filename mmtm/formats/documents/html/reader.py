"""Finds the paragraphs of an HTML page, and the attributes that hold text."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.documents.document import Settings
from mmtm.formats.documents.html.tokens import Attribute, Token, text_pieces, tokens
from mmtm.formats.documents.paragraphs import Paragraph, Passages
from mmtm.formats.documents.pieces import DEEPEST, Edge, Piece, Role, nest
from mmtm.formats.documents.source import Source

REVIEW = "mmtm-review"  # the class of our own marks
XHTML = re.compile(r"\s*(?:<\?xml\s|<!DOCTYPE[^>]*XHTML)", re.IGNORECASE)
STYLING = {"b", "i", "u", "em", "strong", "font"}
CODE = {"code", "kbd", "samp", "var", "tt"}
INLINE = {
    *STYLING, *CODE, "a", "abbr", "acronym", "bdi", "bdo", "big", "cite", "data", "del", "dfn", "ins",
    "label", "mark", "math", "nobr", "picture", "q", "rp", "rt", "ruby", "s", "small", "span", "strike",
    "sub", "sup", "svg", "time",
}  # fmt: skip
INLINE_VOID: dict[str, Role] = {
    "br": "break",
    "img": "object",
    "input": "object",
    "source": "object",
    "wbr": "noise",
}
VOID = {*INLINE_VOID, "area", "base", "col", "embed", "frame", "hr", "link", "meta", "param", "track"}
NEVER = {"script", "style", "svg", "math", "xmp", "iframe", "noembed", "noframes", "textarea"}
UNTRANSLATED = {*NEVER, *CODE, "pre", "rt", "rp"}
CELLS = {"td", "th"}
ROWS = {*CELLS, "tr"}
# What a start tag ends, where the end tag may be left out.
ENDS = {
    **dict.fromkeys(("dt", "dd"), frozenset(("dt", "dd"))),
    **dict.fromkeys(CELLS, CELLS),
    **dict.fromkeys(("tbody", "tfoot"), frozenset((*ROWS, "thead", "tbody"))),
    "tr": ROWS,
    "li": {"li"},
    "option": {"option"},
    "body": {"head"},
    "a": {"a"},
}
IN_PARAGRAPH = {*INLINE, *INLINE_VOID, *NEVER, "button", "select", "option", "audio", "video", "object"}
TEXT_ATTRIBUTES = {"title", "alt", "placeholder", "aria-label", "label", "summary", "abbr"}
TEXT_META = {"description", "keywords", "og:title", "og:description"}


@dataclass(frozen=True, slots=True)
class Block:
    """A paragraph of the page, with its place in the file."""

    span: range
    paragraph: Paragraph
    element: str


@dataclass(frozen=True, slots=True)
class Open:
    """An element whose end has not been read yet."""

    name: str
    translated: bool


class Reader:
    """Goes through a page's tokens and collects what is to be translated."""

    def __init__(self, path: Path, source: Source, settings: Settings) -> None:
        self.passages = Passages(path, settings)
        self.blocks: list[Block] = []
        self.values: list[Block] = []  # of attributes
        self.declarations: list[Token] = []  # the tags that may name a language or an encoding
        self._path, self._source = path, source
        self._open = [Open("", True)]
        self._events: list[Piece | Edge] = []
        self._waiting: list[tuple[str, range]] = []  # attributes, which follow their paragraph
        self._start = 0  # of the paragraph
        self._began = -1  # where the latest untranslated inline element did
        self._element = ""
        xml = path.suffix.lower() == ".xhtml" or bool(XHTML.match(source.text))
        for token in tokens(source.text, xml):
            {"text": self._text, "start": self._start_tag, "end": self._end_tag, "other": self._other}[
                token.kind
            ](token)
        self._flush(range(len(source.text), len(source.text)))

    def _text(self, token: Token) -> None:
        if not self._open[-1].translated:
            self._untranslated(token)
            return
        self._events += text_pieces(self._source.text, token.span)

    def _other(self, token: Token) -> None:
        if not self._open[-1].translated:
            self._untranslated(token)
        elif self._source.text.startswith(
            ("<?php", "<?=", "<!--#"), token.span.start
        ):  # a server fills it in
            self._events.append(Piece("word", raw=(token.span,)))
        elif self._source.text.startswith(("<![", "<!--["), token.span.start):  # a condition, or CDATA
            self._events.append(Piece("break", raw=(token.span,)))
        else:
            self._events.append(Piece("end", raw=(token.span,)))

    def _start_tag(self, token: Token) -> None:
        name, attributes = token.name, token.attributes()
        self._end_implied(name)
        translated = self._translates(name, attributes)
        if name in ("html", "head", "meta") or "lang" in attributes or "xml:lang" in attributes:
            self.declarations.append(token)
        opaque = any(element.name in NEVER for element in self._open)
        empty = name in VOID or token.closes_itself
        if not (opaque or name in INLINE or name in INLINE_VOID):
            self._flush(token.span)
        elif not translated and not (name in INLINE_VOID and self._open[-1].translated):
            self._untranslated(token)
        elif empty:
            self._events.append(Piece(INLINE_VOID.get(name, "object"), raw=(token.span,)))
        else:
            self._events.append(
                Edge(True, name, (token.span,), name == "a" or "id" in attributes, token.alone)
            )
        if translated or (name in ("iframe", "textarea") and self._translates("", attributes)):
            self._waiting += [(key, attributes[key].span) for key in _text_attributes(name, attributes)]
        if not empty:
            self._open.append(Open(name, translated))
            self._element = self._block()
        if len(self._open) > DEEPEST:
            line = self._source.line(token.span.start)
            raise FileError(self._path, f"elements are nested more than {DEEPEST} deep", line)

    def _end_tag(self, token: Token) -> None:
        depth = next((n for n in reversed(range(len(self._open))) if self._open[n].name == token.name), 0)
        opaque = any(element.name in NEVER for element in self._open[: depth or None])
        if not (opaque or token.name in INLINE):
            self._flush(token.span)
        elif not self._open[depth or -1].translated:
            self._untranslated(token)
        else:
            self._events.append(Edge(False, token.name, (token.span,)))
        if depth:
            del self._open[depth:]
            self._element = self._block()

    def _block(self) -> str:
        return next(element.name for element in reversed(self._open) if element.name not in INLINE)

    def _end_implied(self, name: str) -> None:
        ended = {*ENDS.get(name, ()), *(() if name in IN_PARAGRAPH else ("p",))}
        for depth in reversed(range(len(self._open))):
            if self._open[depth].name in ended:
                del self._open[depth:]
            elif self._open[depth].name not in INLINE or self._open[depth].name in NEVER:
                break

    def _translates(self, name: str, attributes: dict[str, Attribute]) -> bool:
        if name in NEVER or any(element.name in NEVER for element in self._open):
            return False
        said = attributes["translate"].value.lower() if "translate" in attributes else None
        if said == "no" or ("class" in attributes and "notranslate" in attributes["class"].value.split()):
            return False
        return said in ("yes", "") or (name not in UNTRANSLATED and self._open[-1].translated)

    def _untranslated(self, token: Token) -> None:
        """An untranslated element is one piece. Parts of one, around a translated child, must not move."""
        last = self._events[-1] if self._events else None
        inside = not self._open[-1].translated
        if inside and isinstance(last, Piece) and last.raw and isinstance(last.raw[0], range):
            whole = token.kind == "end" and self._open[-2].translated and self._open[-1].name == token.name
            began = last.raw[0].start
            role: Role = "word" if whole and began == self._began else "break"
            if last.role == "break":
                self._events[-1] = Piece(role, raw=(range(began, token.span.stop),))
                return
        if not inside:
            self._began = token.span.start
        self._events.append(
            Piece("word" if not inside and token.closes_itself else "break", raw=(token.span,))
        )

    def _flush(self, boundary: range) -> None:
        if any(isinstance(event, Piece) and event.text.strip() for event in self._events):
            pieces = _collapsed(nest(self._merged()))
            paragraph = self.passages.add(pieces, self._element)
            self.blocks.append(Block(range(self._start, boundary.start), paragraph, self._element))
        for name, span in self._waiting:
            quoted = self._source.text[span.start] in "\"'"
            inner = range(span.start + quoted, span.stop - quoted)
            paragraph = self.passages.add(list(text_pieces(self._source.text, inner)), f"@{name}")
            self.values.append(Block(span, paragraph, name))
        self._events, self._waiting, self._start = [], [], boundary.stop

    def _merged(self) -> list[Piece | Edge]:
        """Makes one run of <b>a</b><b>b</b>."""
        events: list[Piece | Edge] = []
        opened: dict[str, str] = {}
        for event in self._events:
            if isinstance(event, Edge) and event.opens and event.name in STYLING:
                written = self._source.text[event.raw[0].start : event.raw[0].stop]
                last = events[-1] if events else None
                closed = isinstance(last, Edge) and not last.opens and last.name == event.name
                if last and closed and opened.get(event.name) == written:
                    events[-1] = Piece("noise", raw=last.raw + event.raw)
                    continue
                opened[event.name] = written
            events.append(event)
        return events


def _collapsed(pieces: list[Piece]) -> list[Piece]:
    """A space shows only once, even with tags between two of them."""
    after_space = False
    for n, piece in enumerate(pieces):
        if after_space and piece.text == " ":
            pieces[n] = replace(piece, role="noise", text="", raw=piece.raw or (" ",))
        elif piece.role in ("text", "word", "object", "break"):
            after_space = piece.text.endswith(" ")
    return pieces


def _text_attributes(element: str, attributes: dict[str, Attribute]) -> list[str]:
    def value(name: str) -> str:
        return attributes[name].value.lower() if name in attributes else ""

    names = set() if element == "link" or value("class") == REVIEW else set(TEXT_ATTRIBUTES)
    if element == "meta" and (value("name") or value("property")) in TEXT_META:
        names.add("content")
    if element == "input" and value("type") in ("button", "reset", "submit"):
        names.add("value")
    return [name for name in attributes if name in names and value(name)]
