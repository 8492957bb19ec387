"""Writes a paragraph's pieces as Markdown that reads back as the same pieces."""

import re
from dataclasses import replace
from itertools import groupby, product

from mmtm.formats.documents.markdown.inline import EMPHASIS, Environment, Inline
from mmtm.formats.documents.pieces import Piece, shared, unfold
from mmtm.formats.documents.source import Edited

SIGNIFICANT = re.compile(r"[\\`*\[\]<~|]|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])|(?<!\S)#(?=#*\s*$)")
BLOCK_START = re.compile(r"(\d{1,9})(?=[.)](?:\s|$))|(?=[#>=:-]|!!!|\?\?\?|///|\$\$|\+(?:\s|$))")
LINE_START = re.compile(r"(?:\A|[\r\n])[\s>]*\Z")


def written(pieces: list[Piece], edited: Edited, environment: Environment) -> str:
    """Whether * and _ mark emphasis depends on their neighbours. Where they would not, HTML does.

    Likewise, a dollar is escaped only where it would be read as mathematics.
    """
    pieces = _tightened(pieces)
    safe = _markdown(pieces, edited, "html", r"\$")
    if _markdown(pieces, edited, "own", "$") == safe:
        return safe
    meant = _meaning(safe, environment)
    for emphasis, dollar in product(("own", "stars", "html"), ("$", r"\$")):
        if _meaning(text := _markdown(pieces, edited, emphasis, dollar), environment) == meant:
            return text
    return safe


def _meaning(text: str, environment: Environment) -> list[tuple[str, frozenset[str]]]:
    text = re.sub(r"[\r\n][\s>]*", "\n", text)
    meaning: list[tuple[str, frozenset[str]]] = []
    for piece in Inline(text, range(len(text) + 1), environment).pieces:
        names = frozenset(EMPHASIS.get(mark.name, mark.name).strip("<>") for mark in piece.marks)
        meaning += [(character, names) for character in piece.text or "\0"]
    return meaning


def _tightened(pieces: list[Piece]) -> list[Piece]:
    """Emphasis cannot begin or end with a space, and a line's outer spaces can make code or a line break."""
    split = [
        part
        for piece in pieces
        for part in (
            [replace(piece, text=text) for text in _with_margins(piece.text)]
            if piece.translation
            else [piece]
        )
    ]
    runs = [(blank, list(run)) for blank, run in groupby(split, lambda p: _is_space(p.text))]
    result: list[Piece] = []
    for n, (blank, run) in enumerate(runs):
        if not blank:
            result += run
        elif 0 < n < len(runs) - 1:
            before, after = runs[n - 1][1][-1], runs[n + 1][1][0]
            own = [piece for piece in run if not piece.translation]
            if not own and "break" not in (before.role, after.role):
                own = [replace(run[0], text=" ")]
            for piece in own:
                around = shared(shared(before.marks, after.marks), piece.marks)
                result.append(replace(piece, marks=around))
    return result


def _with_margins(text: str) -> list[str]:
    """The text on one line, with the space at either end apart."""
    text = re.sub(r"[ \t\r\n]+", " ", text)
    return [part for part in re.split(r"(\A | \Z)", text) if part]


def _is_space(text: str) -> bool:
    return bool(text) and not text.strip(" \t\r\n")


def _markdown(pieces: list[Piece], edited: Edited, emphasis: str, dollar: str) -> str:
    text = ""
    for event in unfold(pieces):
        if not isinstance(event, Piece):
            edge, mark = event
            part = edited.raw(mark.closing if edge == "close" else mark.opening)
            if mark.name in EMPHASIS and emphasis == "html":
                part = f"<{'/' * (edge == 'close')}{EMPHASIS[mark.name]}>"
            elif mark.name in EMPHASIS and emphasis == "stars":
                part = part.replace("_", "*")
        elif event.translation or (event.text and not event.raw and emphasis == "html"):
            part = SIGNIFICANT.sub(r"\\\g<0>", event.text).replace("$", dollar)
        else:
            part = edited.piece(event)
        is_text = isinstance(event, Piece) and event.text and not event.raw
        # What stood in mid-line may now begin one, where it could start a list or a heading.
        if is_text and LINE_START.search(text[-200:]) and (start := BLOCK_START.match(part)):
            part = f"{start[0]}\\{part[start.end() :]}"
        elif is_text and text.endswith("]") and part.startswith(("(", ":")):  # it would become an address
            part = f"\\{part}"
        elif part.startswith("[") and text.endswith("!") and not text.endswith("\\!"):  # or an image
            text = f"{text[:-1]}\\!"
        text += part
    return text
