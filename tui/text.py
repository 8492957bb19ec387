"""Users' text for the screen: never markup, never terminal codes."""

from collections.abc import Iterable

from textual.content import Content

import mmtm

MUTED = "$foreground 60%"


def plain(text: object, style: str = "") -> Content:
    """The text on one line. Fit for a Static, a Label, an option, a border title or a table's cell."""
    shown = mmtm.printable(str(text))
    return Content.styled(shown, style) if style else Content(shown)


def marked(text: str, spans: Iterable[tuple[int, int]], style: str = "bold underline") -> Content:
    content = plain(text)
    for start, end in spans:
        content = content.stylize(style, start, end)
    return content


def lines(rows: Iterable[Content]) -> Content:
    return Content("\n").join(rows)


def hanging(content: Content, width: int, first: int, rest: int) -> list[Content]:
    """The lines of a text that is wrapped, and indented after its first."""
    indented = content.pad_left(first)
    head = indented.wrap(max(width, rest + 10))[0]
    tail = indented[len(head.plain.rstrip()) :]
    tail = tail[len(tail) - len(tail.plain.lstrip()) :]
    wrapped = tail.wrap(max(width - rest, 10)) if tail else []
    return [head.rstrip(), *(line.rstrip().pad_left(rest) for line in wrapped)]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
