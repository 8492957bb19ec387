"""The TELA structure: a sentence as parallel layers of surface forms, lemmas, parts of speech and more.

It comes from Planas and Furuse, section 1.1.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

LAYERS = ("word", "lemma", "pos")
NOUNS = ("NOUN", "PROPN")
FUNCTION_POS = frozenset({"ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ"})


class Reading(NamedTuple):
    """One analysis of a word: its lemma, part of speech and features."""

    lemma: str
    pos: str  # a Universal Dependencies tag; X where it is unknown
    features: str = ""  # as in CoNLL-U: Case=Acc|Number=Sing
    parts: tuple[str, ...] = ()  # stems inside a compound, prefixed or derived word: merev, lemez

    def feature(self, name: str) -> str | None:
        return self.features.partition(f"{name}=")[2].partition("|")[0] or None


class Token(NamedTuple):
    """A word or mark in a text, with its readings."""

    text: str
    start: int  # character offset
    readings: tuple[Reading, ...]  # at least one, the likeliest first
    extra: tuple[tuple[str, ...], ...] = ()  # the values on each layer above the part of speech

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def lemma(self) -> str:
        return self.readings[0].lemma

    @property
    def pos(self) -> str:
        return self.readings[0].pos

    @property
    def stems(self) -> frozenset[str]:
        """The forms under which a dictionary may list this token."""
        return _stems(self.text, self.readings)

    @property
    def layers(self) -> tuple[frozenset[str], ...]:
        """The values on each layer. Two tokens agree on a layer when they share a value there."""
        return _layers(self.text, self.readings, self.extra)


@lru_cache(maxsize=1 << 15)
def _stems(text: str, readings: tuple[Reading, ...]) -> frozenset[str]:
    return frozenset([text.lower(), *(reading.lemma.lower() for reading in readings)])


@lru_cache(maxsize=1 << 14)
def _layers(
    text: str, readings: tuple[Reading, ...], extra: tuple[tuple[str, ...], ...]
) -> tuple[frozenset[str], ...]:
    return (
        frozenset([text]),
        frozenset(reading.lemma.lower() for reading in readings),
        frozenset(reading.pos for reading in readings) - {"X"},
        *map(frozenset, extra),
    )


class NounPhrase(NamedTuple):
    """The tokens [start, end), determiner included."""

    start: int
    end: int
    head: int


@dataclass(frozen=True, slots=True)
class Tela:
    """An analysed text: its tokens on all layers, and its noun phrases."""

    text: str
    tokens: tuple[Token, ...]
    # In order and not overlapping. None where the language has no chunker.
    noun_phrases: tuple[NounPhrase, ...] | None = None

    def chars(self, start: int, end: int) -> tuple[int, int]:
        """The character span of the tokens [start, end)."""
        return self.tokens[start].start, self.tokens[end - 1].end

    def phrase(self, start: int, end: int) -> str:
        return self.text[slice(*self.chars(start, end))] if start < end else ""

    def space(self, i: int) -> str:
        """What stands between token i and the one before it."""
        return self.text[self.tokens[i - 1].end if i else 0 : self.tokens[i].start]

    def covering(self, start: int, end: int) -> tuple[int, int] | None:
        """The tokens that the characters [start, end) touch."""
        touched = [i for i, token in enumerate(self.tokens) if token.start < end and token.end > start]
        return (touched[0], touched[-1] + 1) if touched else None
