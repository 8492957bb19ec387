"""The 0-100 match score. docs/translator/matching.md explains it to users."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from rapidfuzz.distance import Levenshtein

from mmtm.analysis.tela import Tela, Token
from mmtm.matching.distance import OTHER, character_distance
from mmtm.matching.mssm import Step
from mmtm.text.words import letters, words

if TYPE_CHECKING:
    from mmtm.matching.edition import Layers
    from mmtm.matching.keys import Array

PUNCTUATION = 0.5  # the weight of a mark, where a word weighs 1
ENDING = 0.5  # the most that another form of the same lemma costs
SAME_POS = 0.9
SAME_WORDS = 0.9  # the least similarity of texts that differ in capitals and spaces alone
LOW, BY_SPELLING = 0.7, 0.79  # below the first by its words, a match may reach the second by its letters


@dataclass(frozen=True)
class Comparison:
    """The match score of two segments, with the trace that explains it."""

    score: int
    similarity: float  # the score before rounding, from 0 to 1
    trace: tuple[Step, ...]


def weight(token: Token) -> float:
    return 1.0 if any(map(str.isalnum, token.text)) else PUNCTUATION


def compare(new: Tela, stored: Tela, unadapted: str | None = None) -> Comparison:
    """`unadapted` is the stored text before its values were replaced."""
    # These load numpy, which an exact match does without.
    import numpy as np

    from mmtm.matching.edition import match_with_insertions

    (old, deletions), (now, insertions) = _described(stored), _described(new)

    def changes(layers: "Array") -> "Array":
        costs = np.where(layers == 3, SAME_POS, layers != 1)
        for i, j in np.argwhere(layers == 2).tolist():
            a, b = stored.tokens[i].text, new.tokens[j].text
            costs[i, j] = min(ENDING, character_distance(a, b) / (OTHER * max(len(a), len(b))))
        return costs * np.maximum.outer(deletions, insertions)

    cost, trace = match_with_insertions(old, now, changes, np.array(deletions), np.array(insertions))
    similarity = max(0.0, 1 - cost / (max(sum(deletions), sum(insertions)) or 1))
    # What a plain memory would call a match is one here too, however the analyser cut its marks.
    plain = max(plain_similarity(new.text, text) for text in {stored.text, unadapted or stored.text})
    similarity = max(similarity, plain if plain < 1 else SAME_WORDS)
    if similarity < LOW:
        similarity = max(similarity, min(BY_SPELLING, spelling_similarity(new.text, stored.text)))
    score = 100 if new.text == stored.text else min(99, percent(similarity))
    return Comparison(score, similarity, trace)


def percent(similarity: float) -> int:
    return int(100 * similarity + 1e-9)


def plain_similarity(a: str, b: str) -> float:
    """By word edit distance, as other memories measure it."""
    return Levenshtein.normalized_similarity(_words(a), _words(b))


@lru_cache(maxsize=256)
def _words(text: str) -> list[str]:
    return words(text.lower())


def spelling_similarity(a: str, b: str) -> float:
    """For texts whose words are spelt or joined otherwise. An edit costs double; 0 if they are far apart."""
    longer = max(len(a), len(b), 1)
    if Levenshtein.distance(letters(a), letters(b), score_cutoff=longer // 6) > longer // 6:
        return 0.0
    similarity = 1 - 2 * character_distance(a, b) / (OTHER * longer)
    return similarity if similarity >= LOW else 0.0


def _described(tela: Tela) -> tuple[list["Layers"], list[float]]:
    tokens = [_token(text, readings, extra) for text, _, readings, extra in tela.tokens]
    return [layers for layers, _ in tokens], [weight for _, weight in tokens]


@lru_cache(maxsize=1 << 14)
def _token(text: str, *analysis: Any) -> tuple["Layers", float]:
    """A word counts among its own lemmas, so that a change of case is cheap however it was analysed."""
    token = Token(text, 0, *analysis)
    return (token.layers[0], token.stems, *token.layers[2:]), weight(token)
