"""Joins pieces of target text into a sentence: spacing, articles and capitals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from mmtm.analysis.morphology import Morphology
from mmtm.analysis.orthography import glued, mend
from mmtm.analysis.tela import Tela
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


def render(
    pieces: Sequence[Piece], source: Tela, morphology: Morphology
) -> tuple[str, list[tuple[int, int]]]:
    """The sentence, and the characters that each piece takes in it."""
    words, language = [word for piece in pieces for word in piece.words], morphology.language
    owners = [number for number, piece in enumerate(pieces) for _ in piece.words]
    seams = {i for i, (a, b) in enumerate(pairwise(owners)) if a != b}
    # An article agrees with the first word after it, which may stand past a quote and a seam.
    junctions = {
        i
        for i, word in enumerate(words[:-1])
        if (i in seams or i + 1 in seams) and word.reading.pos != "PRON"
    }
    texts = mend([word.text for word in words], language, at=junctions, gender=morphology.gender)
    capital = next((letter.isupper() for letter in source.text if letter.isalpha()), False)
    shouted = (
        source.text.isupper()
        and sum(word.isalpha() and len(word) > 1 for word in source.text.strip(".!?:").split()) > 1
    )
    several = any(a.text in ".!?" and b.text[0].isupper() for a, b in pairwise(source.tokens))

    text, spans = "", [(0, 0)] * len(pieces)
    last, previous = "", -1
    for i, (word, written) in enumerate(zip(words, texts, strict=True)):
        if not written:
            continue
        opens = capital if not text else several and last in (".", "!", "?") and word.space
        if opens and written.islower():
            written = written[0].upper() + written[1:]
        written = written.upper() if shouted and word.reading.pos != "NUM" else written
        if text and owners[i] == previous and last == words[i - 1].text:
            text += word.space
        elif text:
            text += _space(words[i - 1]._replace(text=last), word._replace(text=written), language)
        start = spans[owners[i]][0] if owners[i] == previous else len(text)
        text += written
        spans[owners[i]], last, previous = (start, len(text)), written, owners[i]
    return text, spans


def _space(left: Word, right: Word, language: str) -> str:
    """Marks keep the spacing that they had where they were found; only they know which way they face."""
    if not right.text[0].isalnum() and right.reading.pos != "X":
        return "" if left.tight and not left.text[-1].isalnum() else right.space
    if not left.text[-1].isalnum() and left.tight:
        return ""
    return "" if glued(left.text, right.text, language) and left.text[-1] != '"' else right.space or " "
