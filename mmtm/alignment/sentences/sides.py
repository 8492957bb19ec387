"""A document as the aligner sees it: the length and the stems of each sentence, and its boundaries."""

import unicodedata
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
import regex
from numpy.typing import NDArray

from mmtm.alignment.sentences import Sentence
from mmtm.text.words import UNSPACED

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

STEM = 5  # letters; this needs no analyser, and makes most cognates and names equal
TOKEN = regex.compile(rf"\d+|[[\p{{L}}\p{{M}}]--[{UNSPACED}]]+|[^\s.,'’\-]", regex.V1)
QUOTE = regex.compile(r"[\p{Pi}\p{Pf}„「」]")
ENUMERATION = regex.compile(r"\(?(\d{1,3}(?:\.\d{1,3})*|\p{L}|[ivxIVX]{2,5}) ?[.)]\s")
DENSE = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}]")
# Letters that spell one sound in the loan words of many languages.
SPELLINGS = str.maketrans("cyzw", "kisv")
MARK = "\0"  # begins a feature that is no word


class Lists(NamedTuple):
    """Lists of numbers, end to end: list n is items[starts[n] : starts[n + 1]]."""

    starts: Ints
    items: Ints

    @classmethod
    def of(cls, lists: Sequence[Collection[int]]) -> "Lists":
        starts = np.cumsum([0, *map(len, lists)], dtype=np.int64)
        return cls(starts, np.fromiter(chain.from_iterable(lists), np.int64, starts[-1]))


class Side:
    """One of the two documents, as the lengths and stems of its sentences."""

    def __init__(self, sentences: Sequence[Sentence], remembered: Collection[str] = ()) -> None:
        """A text among `remembered` is a feature of its own, which the memory can pair with another."""
        self.size = len(sentences)
        self.lengths = np.array([length(sentence.text) for sentence in sentences], np.float64)
        self.has_paragraphs = 1 < len({sentence.paragraph for sentence in sentences}) < self.size
        opens = [True, *(a.paragraph != b.paragraph for a, b in pairwise(sentences))]
        self.ids: dict[str, int] = {}
        self.words: list[tuple[int, ...]] = []
        for sentence, first in zip(sentences, opens, strict=True):
            features = [*stems(sentence.text), *_anchors(sentence, first and self.has_paragraphs)]
            if sentence.text in remembered:
                features.append(whole(sentence.text))
            self.words.append(
                tuple(self.ids.setdefault(feature, len(self.ids)) for feature in dict.fromkeys(features))
            )
        self.features = list(self.ids)
        self.counts = np.bincount(Lists.of(self.words).items, minlength=len(self.ids))
        # Boundary n comes before sentence n. Boundaries of one kind are equally likely to lie inside a link.
        self.breaks = np.array(opens) & self.has_paragraphs
        kinds: dict[object, int] = {}
        inner = [_boundary(a, b, self.has_paragraphs) for a, b in pairwise(sentences)]
        self.boundaries = np.array([kinds.setdefault(kind, len(kinds)) for kind in (None, *inner)])


def length(text: str) -> int:
    """In letters, roughly. A character that stands for a syllable or a word counts as three."""
    return max(1, sum(map(len, text.split())) + (0 if text.isascii() else 2 * len(DENSE.findall(text))))


def stems(text: str) -> list[str]:
    return [stem for token in TOKEN.findall(text) if (stem := _stem(token))]


def whole(text: str) -> str:
    return f"{MARK}={text}"


@lru_cache(maxsize=1 << 16)
def _stem(token: str) -> str:
    if token.isdecimal():
        return "".join(str(int(digit)) for digit in token).lstrip("0") or "0"
    if QUOTE.match(token):
        return '"'
    if DENSE.match(token):
        return token[:2]
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", token.casefold()) if not unicodedata.combining(c)
    )
    return plain.replace("ph", "f").replace("th", "t").replace("sz", "s").translate(SPELLINGS)[:STEM]


def _anchors(sentence: Sentence, opens_paragraph: bool) -> Iterable[str]:
    """What a translation keeps, beyond numbers, names and punctuation."""
    if opens_paragraph:
        yield f"{MARK}paragraph"
    if sentence.style:
        yield f"{MARK}style {sentence.style.casefold()}"
    if item := ENUMERATION.match(sentence.text):
        yield f"{MARK}item {item[1].casefold()}"
    if sentence.text[-1:].isalnum():
        yield f"{MARK}no full stop"
    for word in sentence.text.split():
        if word.isupper() and len(acronym := word.strip("().,;:")) > 1:
            yield f"{MARK}acronym {acronym}"


def _boundary(before: Sentence, after: Sentence, has_paragraphs: bool) -> object:
    if has_paragraphs and before.paragraph != after.paragraph:
        return "paragraph"
    end = before.text.rstrip()[-1:]
    return "" if end.isalnum() else end, after.text[:1].islower()
