"""A piece of a translation, and where it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from mmtm.analysis.morphology import Morphology
from mmtm.analysis.words import Word, text_of
from mmtm.store.pairs import Key

PartOrigin = Literal[
    "example", "term", "noun_phrase", "phrase", "lexicon", "value", "copied", "untranslated", "engine"
]


@dataclass(frozen=True)
class Piece:
    """Target words of one origin."""

    words: tuple[Word, ...]
    origin: PartOrigin
    source: tuple[int, int] | None = None  # the tokens of the new sentence that it translates
    keys: tuple[Key, ...] = ()  # the pairs that it comes from
    slot: int | None = None
    stored_as: str | None = None
    alternatives: tuple[str, ...] = ()
    unlinked: tuple[int, ...] = ()  # content words of its source for which no word of it is known to stand
    evident: bool = False  # the memory leaves no room for doubt that it translates its source
    reason: str | None = None  # why it has this form: "accusative, as fájlt was"
    unconfirmed: bool = False  # the form that it needs is unknown, or could not be made
    position: int | None = None  # of a word that is kept, in the example's translation

    def follows(self, other: "Piece") -> bool:
        return other.position is not None and (self.position, self.keys) == (other.position + 1, other.keys)

    @property
    def foreign(self) -> bool:
        """Whether it is left in the source language, and may be an ordinary word there."""
        return self.origin == "untranslated" or (
            self.origin == "copied" and self.text.istitle() and self.text.isalpha()
        )

    @property
    def text(self) -> str:
        return text_of(self.words)


def inflected(piece: Piece, form: Mapping[str, str | None], morphology: Morphology, head: int = -1) -> Piece:
    """The piece with these features changed on its head; the very same piece where that makes no new word."""
    if not (word := morphology.inflected(piece.words[head], form, piece.origin in ("copied", "value"))):
        return piece
    words = list(piece.words)
    words[head] = word
    return replace(piece, words=tuple(words), stored_as=piece.stored_as or piece.text)
