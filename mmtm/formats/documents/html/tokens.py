"""HTML's tags and text with their places in the file, which parsers that build a tree do not keep."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import unescape
from typing import Literal

from mmtm.formats.documents.pieces import Piece, Role

MARKUP = re.compile(
    r"""<!--(?:-?>|.*?(?:--!?>|\Z)) | <!\[CDATA\[.*?(?:]]>|\Z) | <\?php.*?(?:\?>|\Z) | <[!?][^>]*+>?
    | <(?P<end>/?)(?P<name>[A-Za-z][^\s/>]*+)(?P<attributes>(?>(?:=\s*+"[^"]*+"|=\s*+'[^']*+'|[^>])*))>?""",
    re.DOTALL | re.VERBOSE,
)
ATTRIBUTE = re.compile(r"""([^\s/>=]++)(?:\s*=\s*("[^"]*"|'[^']*'|[^\s>]*))?""")
SPECIAL = re.compile(r"[ \t\r\n\f]{2,}|[\t\r\n\f]|(?<=>) |&#?\w{1,32};?", re.ASCII)
# Nothing inside these is markup.
LITERAL = {"script", "style", "title", "textarea", "xmp", "iframe", "noembed", "noframes"}
FOREIGN = ("svg", "math")  # these, and the elements in them, follow XML's rules


@dataclass(frozen=True, slots=True)
class Attribute:
    """An attribute's value, with its place in the file."""

    value: str
    span: range  # of the value as it is written, with its quotes


@dataclass(frozen=True, slots=True)
class Token:
    """A tag, a stretch of text or other markup, with its place in the file."""

    kind: Literal["text", "start", "end", "other"]
    span: range
    name: str = ""
    written: re.Match[str] | None = None
    closes_itself: bool = False

    @property
    def alone(self) -> Role:
        """What a start tag is without its end tag. With a slash, its author meant it to be empty."""
        return "object" if self.written and _has_slash(self.written) else "break"

    def attributes(self) -> dict[str, Attribute]:
        found: dict[str, Attribute] = {}
        if self.written:
            for match in ATTRIBUTE.finditer(self.written.string, *self.written.span("attributes")):
                value = Attribute(unescape((match[2] or "").strip("\"'")), range(*match.span(2)))
                found.setdefault(match[1].lower(), value)
        return found


def tokens(text: str, xml: bool = False) -> Iterator[Token]:
    done = foreign = 0
    while match := MARKUP.search(text, done):
        if match.start() > done:
            yield Token("text", range(done, match.start()))
        token = tag(match, xml or foreign > 0)
        if token.name in FOREIGN and not token.closes_itself:
            foreign = max(foreign + (1 if token.kind == "start" else -1), 0)
        yield token
        done = match.end()
        if token.kind == "start" and token.name in LITERAL and not token.closes_itself:
            closing = re.compile(rf"</{token.name}[\s/>]", re.IGNORECASE).search(text, done)
            end = closing.start() if closing else len(text)
            yield Token("text", range(done, end))
            done = end
    if done < len(text):
        yield Token("text", range(done, len(text)))


def tag(match: re.Match[str], xml: bool = False) -> Token:
    """In HTML a slash closes nothing."""
    if not match["name"]:
        return Token("other", range(*match.span()))
    name = match["name"].lower()
    closed = (xml or name in FOREIGN) and _has_slash(match)
    return Token("end" if match["end"] else "start", range(*match.span()), name, match, closed)


def _has_slash(match: re.Match[str]) -> bool:
    """One that ends a value without quotes belongs to the value."""
    start, end = match.span("attributes")
    return match[0].endswith("/>") and all(
        a.end() < end for a in ATTRIBUTE.finditer(match.string, start, end)
    )


def text_pieces(text: str, span: range) -> Iterator[Piece]:
    """The text as a browser shows it: references resolved, and each run of white space one space."""
    done = span.start
    for match in SPECIAL.finditer(text, span.start, span.stop):
        shown = " " if match[0].isspace() else unescape(match[0])
        if len(shown) == 1:
            piece = Piece("text", shown, (match[0],))
        elif shown != match[0] or match[0].endswith(";"):  # one that is unknown, or no single character
            piece = Piece("word", raw=(match[0],))
        else:
            continue
        if match.start() > done:
            yield Piece("text", text[done : match.start()])
        yield piece
        done = match.end()
    if done < span.stop:
        yield Piece("text", text[done : span.stop])
