"""HTML. Only the stretches that are translated change, with the page's language and encoding."""

import re
from collections.abc import Iterator, Mapping
from html import escape
from pathlib import Path

from mmtm.formats.documents.document import Document, Settings, Translation
from mmtm.formats.documents.html.encoding import AS_BROWSERS, HEAD, XML_ENCODING, charset, declared
from mmtm.formats.documents.html.reader import REVIEW, Reader
from mmtm.formats.documents.html.tokens import tokens
from mmtm.formats.documents.pieces import Mark, Piece, unfold
from mmtm.formats.documents.scripts import right_to_left
from mmtm.formats.documents.source import Edit, Edited, Source, read_bytes
from mmtm.text.language import base

ID = re.compile(r"""\sid\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]+)""", re.IGNORECASE)
TEXT_ONLY = ("title", "option")
DOCTYPE = re.compile(r"\s*<!DOCTYPE[^>]*>", re.IGNORECASE)


class Page(Document):
    """An HTML file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._settings = settings
        codec = None if settings.encoding else declared(path, read_bytes(path))
        self._source = Source(path, settings.source, settings.encoding or codec, codec and AS_BROWSERS)
        self._read = Reader(path, self._source, settings)
        super().__init__(path, self._read.passages.found)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        text = self._source.text
        if translations:
            edited = Edited(text, [*self._values(translations), *self._languages(), *self._encoding()])
            rewritten = []
            for block in self._read.blocks:
                flag = None if block.element in TEXT_ONLY else review_mark
                if (pieces := block.paragraph.translated(translations, flag)) is not None:
                    rewritten.append((block.span.start, block.span.stop, _markup(pieces, edited)))
            text = edited.whole(rewritten)
            if self._source.will_be_utf8 and not text.isascii() and not any(self._encoding()):
                text = _with_charset(text)
        self._source.write(path, text)

    def _values(self, translations: Mapping[int, Translation]) -> Iterator[Edit]:
        original = Edited(self._source.text, ())
        for block in self._read.values:
            if (pieces := block.paragraph.translated(translations)) is not None:
                quote = "'" if self._source.text[block.span.start] == "'" else '"'
                value = "".join(escape(p.text, False) if p.translation else original.piece(p) for p in pieces)
                yield block.span.start, block.span.stop, quote + value.replace(quote, escape(quote)) + quote

    def _languages(self) -> Iterator[Edit]:
        """The page's language, and that of any element said to be in the source language, is the target."""
        source, target = self._settings.source, self._settings.target
        if not target:
            return
        direction = "rtl" if right_to_left(target) else "ltr"
        for token in self._read.declarations:
            attributes, is_root = token.attributes(), token.name == "html"
            for name in ("lang", "xml:lang"):
                old = attributes.get(name)
                if old and old.span and (is_root or (source and base(old.value.lower()) == base(source))):
                    yield old.span.start, old.span.stop, f'"{target}"'
            if is_root:
                added = "" if "lang" in attributes else f' lang="{target}"'
                if "dir" not in attributes:
                    added += ' dir="rtl"' if direction == "rtl" else ""
                elif attributes["dir"].value.lower() in ("ltr", "rtl"):
                    yield attributes["dir"].span.start, attributes["dir"].span.stop, f'"{direction}"'
                yield token.span.start + len("<html"), token.span.start + len("<html"), added

    def _encoding(self) -> Iterator[Edit]:
        if self._source.will_be_utf8:
            found = [XML_ENCODING.match(self._source.text), *map(charset, self._read.declarations)]
            for match in filter(None, found):
                yield *match.span(1), match[1] if match[1].lower() == "utf-8" else "utf-8"


def read_document(path: Path, settings: Settings) -> Document:
    return Page(path, settings)


def review_mark(translation: Translation) -> Mark:
    """Its title says where the text came from. Only a suggestion has a score."""
    title = translation.kind
    if title not in ("typed", "repeated") and translation.score:
        title += f" {translation.score}"
    if translation.edited and translation.kind != "typed":
        title = f"edited from {title}"
    return Mark("mark", (f'<mark class="{REVIEW}" title="{escape(title)}">',), ("</mark>",))


def _markup(pieces: list[Piece], edited: Edited) -> str:
    parts = []
    for event in unfold(pieces):
        if isinstance(event, Piece):
            parts.append(escape(event.text, False) if event.translation else edited.piece(event))
        else:
            edge, mark = event
            written = edited.raw(mark.closing if edge == "close" else mark.opening)
            parts.append(ID.sub("", written) if edge == "reopen" else written)
    return "".join(parts)


def _with_charset(text: str) -> str:
    """Without a declaration a browser would guess. A fragment is left for its host page to declare."""
    starts = {t.name: t.span.stop for t in tokens(text[:HEAD]) if t.kind == "start"}
    meta = '<meta charset="utf-8"/>'
    if end := starts.get("head") or starts.get("html"):
        return (
            text[:end]
            + (meta if "head" in starts or "title" in starts else f"<head>{meta}</head>")
            + text[end:]
        )
    doctype = DOCTYPE.match(text)
    return doctype[0] + meta + text[doctype.end() :] if doctype else text
