"""The inline content of a Markdown paragraph, as pieces with their places in the file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from markdown_it.token import Token

from mmtm.formats.documents.html.reader import CODE, INLINE, INLINE_VOID
from mmtm.formats.documents.html.tokens import MARKUP, tag
from mmtm.formats.documents.markdown.parser import masked, parser
from mmtm.formats.documents.pieces import Edge, Piece, nest

EMPHASIS = {"em": "em", "strong": "strong", "s": "del"}  # and their HTML
ADDRESS = re.compile(r"https?://[^\s<>]*[\w/]")
OBJECTS = ("image", "footnote_ref", "attributes", "emoji")  # the other tokens stand for words

Environment = dict[str, Any]


class Inline:
    """`offsets` gives the place in the file of each character of `content`, and of its end."""

    def __init__(self, content: str, offsets: Sequence[int], environment: Environment) -> None:
        self.descriptions: list[tuple[range, list[Piece]]] = []  # of its images, and its inline notes
        self._content, self._offsets, self._environment = content, offsets, environment
        self._untranslated: dict[str, tuple[int, int]] = {}  # open HTML elements: their event and offset
        self.pieces = nest(self._events(parser().inline.parse(masked(content), parser(), environment, [])))

    def _span(self, start: int, end: int) -> range:
        return range(self._offsets[start], self._offsets[end])

    def _events(self, tokens: list[Token]) -> list[Piece | Edge]:
        events: list[Piece | Edge] = []
        end = label = 0
        remaining = iter(tokens)
        for token in remaining:
            name, start = token.type.rpartition("_")[0], end
            if token.markup == "autolink":
                end = next(later for later in remaining if later.type == "link_close").meta["end"]
                events.append(Piece("word", raw=(self._span(start, end),)))
            elif token.type == "text":
                end += len(token.content)
                events += _text(self._content[start:end])
            elif name in EMPHASIS:
                end += len(token.markup)
                events.append(Edge(token.nesting > 0, name, (token.markup,)))
            elif token.type in ("link_open", "span_open"):
                end = label = start + 1
                events.append(Edge(True, name, ("[",), essential=name == "link"))
            else:
                end = token.meta["end"]
                if token.type == "link_close":
                    # [text] and [text][] find their address by the text, which is about to change.
                    short = self._content[start:end] in ("]", "][]")
                    reference = f"][{' '.join(self._content[label:start].split())}]"
                    events.append(Edge(False, name, (reference if short else self._span(start, end),)))
                elif token.type == "span_close":
                    events.append(Edge(False, name, (self._span(start, end),)))
                elif token.type == "attributes" and events and _takes_attributes(events[-1]):
                    events[-1] = replace(events[-1], raw=(*events[-1].raw, self._span(start, end)))
                elif token.type == "html_inline":
                    self._html(events, token.content, self._span(start, end))
                else:
                    events.append(self._leaf(token, start, end))
        return events

    def _leaf(self, token: Token, start: int, end: int) -> Piece:
        raw = (self._span(start, end),)
        if token.type == "softbreak":
            return Piece("text", " ", raw)
        if token.type == "hardbreak":
            return Piece("break", raw=raw)
        if token.type == "text_special" and len(token.content) == 1:
            return Piece("text", token.content, raw)
        if token.type == "text_special" and token.content == self._content[start:end]:
            return Piece("text", token.content)  # a backslash that escapes nothing
        if token.type == "image":
            first, last = start + len("!["), start + len("![") + len(token.content)
            if self._content[last:end] not in ("]", "][]"):
                self._describe(first, last)
        elif self._content.startswith("^[", start):
            self._describe(start + len("^["), end - len("]"))
        return Piece("object" if token.type in OBJECTS else "word", raw=raw)

    def _describe(self, first: int, last: int) -> None:
        inner = Inline(self._content[first:last], self._offsets[first : last + 1], self._environment)
        self.descriptions.append((self._span(first, last), inner.pieces))

    def _html(self, events: list[Piece | Edge], written: str, span: range) -> None:
        match = MARKUP.match(written)
        token = tag(match) if match else None
        if token is None or token.kind == "other":
            events.append(Piece("end", raw=(span,)))
        elif token.name not in INLINE or token.closes_itself:
            events.append(Piece(INLINE_VOID.get(token.name, "break"), raw=(span,)))
        elif token.kind == "start":
            said = token.attributes().get("translate")
            if token.name in CODE or (said and said.value.lower() == "no"):
                self._untranslated[token.name] = len(events), span.start
            events.append(Edge(True, f"<{token.name}>", (span,), token.name == "a", token.alone))
        elif (opened := self._untranslated.pop(token.name, None)) and _balanced(events[opened[0] + 1 :]):
            events[opened[0] :] = [Piece("word", raw=(range(opened[1], span.stop),))]
        else:
            events.append(Edge(False, f"<{token.name}>", (span,), firm=False))


def _takes_attributes(event: Piece | Edge) -> bool:
    return (
        event.name == "link" and not event.opens
        if isinstance(event, Edge)
        else event.role in ("word", "object")
    )


def _balanced(events: list[Piece | Edge]) -> bool:
    return not any(piece.role == "break" for piece in nest(events))


def _text(text: str) -> Iterator[Piece]:
    done = 0
    for match in ADDRESS.finditer(text):
        if match.start() > done:
            yield Piece("text", text[done : match.start()])
        yield Piece("word", raw=(match[0],))
        done = match.end()
    if done < len(text):
        yield Piece("text", text[done:])
