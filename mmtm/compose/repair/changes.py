"""Takes a repair apart into its changes, so that each can be made or left."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mmtm.analysis.tela import Tela
from mmtm.compose.options import TranslationOption

Path = Sequence[TranslationOption]


class Change(NamedTuple):
    """What a repair writes in place of the example's words [start, end)."""

    start: int
    end: int
    written: Path


def changes_in(path: Path, length: int) -> list[Change]:
    """`length` is that of the example's translation."""
    found, start, written = [], 0, list[TranslationOption]()
    for option in path:
        if (position := option.piece.position) is None:
            written.append(option)
            continue
        if start < position or any(each.piece.words for each in written):
            found.append(Change(start, position, written))
        start, written = position + 1, []
    if start < length or any(each.piece.words for each in written):
        found.append(Change(start, length, written))
    return found


def applied(changes: Sequence[Change], stored: Path) -> list[TranslationOption]:
    path, position = list[TranslationOption](), 0
    for start, end, written in changes:
        path += [*stored[position:start], *written]
        position = end
    return [*path, *stored[position:]]


def partial_repairs(path: Path, stored: Path) -> Iterator[list[TranslationOption]]:
    """The repair with each of its changes left out, and with each alone."""
    changes = changes_in(path, len(stored))
    for n, change in enumerate(changes if len(changes) > 1 else ()):
        yield applied(changes[:n] + changes[n + 1 :], stored)
        if len(changes) > 2:
            yield applied([change], stored)


def cautious_repairs(path: Path, stored: Path) -> Iterator[list[TranslationOption]]:
    """Where a new word has no translation: the repair without that change, and without just that word."""
    changes = changes_in(path, len(stored))
    known = [each._replace(written=[o for o in each.written if not o.piece.foreign]) for each in changes]
    if any(option.piece.foreign for option in path):
        yield applied(
            [a for a, b in zip(known, changes, strict=True) if len(a.written) == len(b.written)], stored
        )
        yield applied([a for a, b in zip(known, changes, strict=True) if a.written or not b.written], stored)


def recased(path: Path, stored: Path, source: Tela, language: str) -> Path:
    """A label that replaces one with a single capital is written likewise, whichever word comes first."""
    written = {}
    for start, end, options in changes_in(path, len(stored)):
        old, new = [o.piece.words[0].text for o in stored[start:end]], [o for o in options if o.piece.words]
        if not (start and old and new and old[0].istitle() and not any(map(str.istitle, old[1:]))):
            continue
        if source.tokens[min(option.span[0] for option in new)].text.istitle():
            for option in new:
                first, *rest = option.piece.words
                first = (
                    first.capitalised(language)
                    if option is new[0]
                    else first
                    if option.piece.foreign
                    else first.lowered()
                )
                written[id(option)] = option._replace(piece=replace(option.piece, words=(first, *rest)))
    return [written.get(id(option), option) for option in path]
