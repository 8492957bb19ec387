"""The inline content of a Markdown paragraph, as pieces with their places in the file."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from mmtm.formats.documents.html.reader import CODE, INLINE, INLINE_VOID
from mmtm.formats.documents.html.tokens import MARKUP, tag
from mmtm.formats.documents.pieces import Edge, Piece, nest

DEEPEST = 100
EMPHASIS = {"em": "em", "strong": "strong", "s": "del"}  # and their HTML
# Footnote marks, bare addresses, template variables and heading ids, which CommonMark takes for text.
NOT_TEXT = re.compile(r"(\[\^[^\]\s]{1,99}\]|\{#[\w-]+\})|\{\{[^{}]*\}\}|\{%[^{}]*%\}|https?://[^\s<>]*[\w/]")

Rule = Callable[[StateInline, bool], bool]
Environment = dict[str, Any]


@cache
def parser() -> MarkdownIt:
    """A parser that stops at blocks, and whose inline tokens know where they end."""
    markdown = MarkdownIt("commonmark", {"maxNesting": DEEPEST}).enable(["table", "strikethrough"])
    markdown.core.ruler.disable(["inline", "text_join"])
    ruler = markdown.inline.ruler
    for name, rule in zip(ruler.get_active_rules(), ruler.getRules(""), strict=True):
        if name != "text":
            ruler.at(name, _noting_end(rule))
    return markdown


def _noting_end(rule: Rule) -> Rule:
    def noted(state: StateInline, silent: bool) -> bool:
        count = len(state.tokens)
        matched = rule(state, silent)
        if matched and len(state.tokens) > count:
            state.tokens[-1].meta["end"] = state.pos
        return matched

    return noted


class Inline:
    """`offsets` gives the place in the file of each character of `content`, and of its end."""

    def __init__(self, content: str, offsets: Sequence[int], environment: Environment) -> None:
        self.descriptions: list[tuple[range, list[Piece]]] = []  # of its images
        self._content, self._offsets, self._environment = content, offsets, environment
        self._untranslated: dict[str, tuple[int, int]] = {}  # open HTML elements: their event and offset
        self.pieces = nest(self._events(parser().inline.parse(content, parser(), environment, [])))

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
                events += _text(token.content)
            elif name in EMPHASIS:
                end += len(token.markup)
                events.append(Edge(token.nesting > 0, name, (token.markup,)))
            elif token.type == "link_open":
                end = label = start + 1
                events.append(Edge(True, name, ("[",), essential=True))
            else:
                end = token.meta["end"]
                if token.type == "link_close":
                    # [text] and [text][] find their address by the text, which is about to change.
                    short = self._content[start:end] in ("]", "][]")
                    reference = f"][{' '.join(self._content[label:start].split())}]"
                    events.append(Edge(False, name, (reference if short else self._span(start, end),)))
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
        if token.type != "image":
            return Piece("word", raw=raw)
        first, last = start + len("!["), start + len("![") + len(token.content)
        if self._content[last:end] not in ("]", "][]"):
            inner = Inline(token.content, self._offsets[first : last + 1], self._environment)
            self.descriptions.append((self._span(first, last), inner.pieces))
        return Piece("object", raw=raw)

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
            events.append(Edge(True, f"<{token.name}>", (span,), token.name == "a"))
        elif (opened := self._untranslated.pop(token.name, None)) and _balanced(events[opened[0] + 1 :]):
            events[opened[0] :] = [Piece("word", raw=(range(opened[1], span.stop),))]
        else:
            events.append(Edge(False, f"<{token.name}>", (span,), firm=False))


def _balanced(events: list[Piece | Edge]) -> bool:
    return not any(piece.role == "break" for piece in nest(events))


def _text(text: str) -> Iterator[Piece]:
    done = 0
    for match in NOT_TEXT.finditer(text):
        if match.start() > done:
            yield Piece("text", text[done : match.start()])
        yield Piece("object" if match[1] else "word", raw=(match[0],))
        done = match.end()
    if done < len(text):
        yield Piece("text", text[done:])
