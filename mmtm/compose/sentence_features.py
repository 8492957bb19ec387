"""Judges a finished draft by what the search, which sees three words at a time, cannot."""

import re
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from mmtm.analysis.tela import Tela
from mmtm.compose.pieces import Piece
from mmtm.decoding.features import Feature
from mmtm.decoding.ngrams import Array
from mmtm.retrieval.examples import Zone

WEIGHTY = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")
BRACKETS = (("(", ")"), ("[", "]"), ("{", "}"), ("<", ">"))
QUOTES = '"„“”«»'
PAIRED = re.compile(f"[{re.escape(QUOTES + ''.join(map(''.join, BRACKETS)))}]")


class SentenceFeatures:
    """The features of whole translations of one source. `best` is its nearest example."""

    def __init__(self, source: Tela, best: Zone | None, expansion: float) -> None:
        self._best = best
        self._end, self._pairs = _end(source.text), _pairs(source.text)
        self._repeats = _repeats([token.lemma for token in source.tokens if token.pos in WEIGHTY])
        self._letters = expansion * len("".join(source.text.split()))

    def add_to(self, features: Array, text: str, pieces: Sequence[Piece]) -> None:
        if self._best:
            distance = Levenshtein.distance(text, self._best.example.target.text)
            features[Feature.DEPARTURE] = distance / 4 * self._best.similarity**6
        lemmas = [w.reading.lemma for piece in pieces for w in piece.words if w.reading.pos in WEIGHTY]
        features[Feature.REPEATS] = max(0, _repeats(lemmas) - self._repeats)
        features[Feature.LENGTH_GAP] = abs(len(text) - text.count(" ") - self._letters) / self._letters**0.5
        features[Feature.OTHER_END] = _end(text) != self._end
        features[Feature.UNPAIRED] = sum(a != b for a, b in zip(_pairs(text), self._pairs, strict=True))


def _repeats(lemmas: list[str]) -> int:
    return len(lemmas) - len(set(map(str.lower, lemmas)))


def _end(text: str) -> str:
    return last if (last := text.rstrip()[-1:]) in ".:;,?!" else ""


def _pairs(text: str) -> list[int]:
    marks = PAIRED.findall(text)
    if not marks:
        return [0] * (len(BRACKETS) + 1)
    return [*(marks.count(a) - marks.count(b) for a, b in BRACKETS), sum(map(marks.count, QUOTES)) % 2]
