"""A paragraph in any format: a flat run of pieces, each of which knows the formatting around it.

Formatting that crosses from one sentence into the next then needs no special case, and whatever order a
translation puts the pieces in, they can be written well nested.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from mmtm.errors import MmtmError
from mmtm.formats.documents.document import Translation

DEEPEST = 500

Raw = tuple[Any, ...]  # whatever the format needs to write a thing as it was
Role = Literal[
    "text",
    "word",  # stands for a word, as code or a field does: always a tag
    "object",  # an image or a note's mark: a tag, unless it is at the edge of a sentence
    "break",  # no sentence runs across it
    "start",  # invisible, and no tag: goes before the translation
    "end",  # likewise, after it
    "noise",  # invisible, and of no use in a translation
]


@dataclass(frozen=True, slots=True, eq=False)
class Mark:
    """Formatting around pieces."""

    name: str
    opening: Raw = ()
    closing: Raw = ()
    essential: bool = False  # such as a link: kept even where a translation lacks its tags
    emphasis: int | None = None  # set on a run's format, of which text has just one: how much it stands out


@dataclass(slots=True, unsafe_hash=True)  # never changed, but a frozen one is much slower to make
class Piece:
    """A stretch of text or an inline object, with the formatting around it."""

    role: Role
    text: str = ""
    raw: Raw = ()
    marks: tuple[Mark, ...] = ()  # outermost first
    translation: Translation | None = None  # that which brought this text


@dataclass(frozen=True, slots=True)
class Edge:
    """One end of a mark, as a reader meets it."""

    opens: bool
    name: str
    raw: Raw
    essential: bool = False
    alone: Role = "break"  # what it is without a partner
    firm: bool = True  # whether it closes its partner even across others that are still open


def nest(events: Sequence[Piece | Edge]) -> list[Piece]:
    """The pieces, each inside the marks that the edges around it make."""
    waiting: list[tuple[int, Edge]] = []
    spans: dict[int, tuple[int, Mark]] = {}
    for n, edge in enumerate(events):
        if not isinstance(edge, Edge):
            continue
        if edge.opens:
            waiting.append((n, edge))
            if len(waiting) > DEEPEST:
                raise MmtmError(f"formatting is nested more than {DEEPEST} deep")
            continue
        for depth in reversed(range(0 if edge.firm else max(len(waiting) - 1, 0), len(waiting))):
            start, first = waiting[depth]
            if first.name == edge.name:
                spans[start] = n, Mark(edge.name, first.raw, edge.raw, first.essential)
                del waiting[depth:]
                break
    ends = {end: start for start, (end, _) in spans.items()}
    pieces: list[Piece] = []
    marks: tuple[Mark, ...] = ()
    for n, event in enumerate(events):
        if isinstance(event, Piece):
            pieces.append(Piece(event.role, event.text, event.raw, marks + event.marks) if marks else event)
        elif n in spans:
            marks += (spans[n][1],)
        elif n in ends:
            mark, marks = marks[-1], marks[:-1]
            if ends[n] == n - 1:
                role: Role = "object" if event.alone == "break" else event.alone
                pieces.append(Piece(role, "", mark.opening + mark.closing, marks))
        else:
            pieces.append(Piece(event.alone, "", event.raw, marks))
    return pieces


def shared(a: tuple[Mark, ...], b: tuple[Mark, ...]) -> tuple[Mark, ...]:
    """The outer marks that both have."""
    if a == b:
        return a
    return a[: next((n for n, (x, y) in enumerate(zip(a, b, strict=False)) if x is not y), len(b))]


def containers(marks: tuple[Mark, ...]) -> tuple[Mark, ...]:
    return marks and tuple([mark for mark in marks if mark.emphasis is None])


def unfold(pieces: Iterable[Piece]) -> Iterator[Piece | tuple[Literal["open", "reopen", "close"], Mark]]:
    """The pieces, with the places where their containers open and close."""
    current: tuple[Mark, ...] = ()
    seen: set[Mark] = set()
    for piece in pieces:
        marks = containers(piece.marks)
        kept = len(shared(current, marks))
        for mark in reversed(current[kept:]):
            yield "close", mark
        for mark in marks[kept:]:
            yield ("reopen" if mark in seen else "open"), mark
            seen.add(mark)
        current = marks
        yield piece
    for mark in reversed(current):
        yield "close", mark


def smoothed(pieces: list[Piece]) -> list[Piece]:
    """Spaces and objects between two runs of one format take it, so that they need no tags of their own."""
    last: int | None = None
    for n, piece in enumerate(pieces):
        if not piece.text.strip():
            continue
        if last is not None and pieces[last].marks == piece.marks:
            for between in range(last + 1, n):
                if containers(pieces[between].marks) == containers(piece.marks):
                    pieces[between] = replace(pieces[between], marks=piece.marks)
        last = n
    return pieces


def run_format(piece: Piece) -> Raw:
    """What the reader kept of the format of the piece's run. Empty if it has none."""
    return next((mark.opening for mark in reversed(piece.marks) if mark.emphasis is not None), ())
