"""What a search is given, and what it works out before it starts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mmtm.compiled import compiled, in_place
from mmtm.decoding.ngrams import EDGE, ROOT, Array, log_probability, mix

HOPELESS = -1e4
UNKNOWN = -2  # a word before a piece that is scored out of context
MODELS = 3

REMEMBERED = 1 << 15


class Models(NamedTuple):
    """The language models, and what they lately said. A search asks the same again and again."""

    tables: tuple[Array, ...]
    asked: Array  # a hash of each n-gram and its model
    answers: Array

    @classmethod
    def of(cls, *tables: Array) -> "Models":
        return cls(tables, np.zeros(REMEMBERED, np.int64), np.empty(REMEMBERED))


class SentenceModels(NamedTuple):
    """What the memory's statistical models say about one sentence."""

    language: Models
    shapes: Array  # of its tokens
    swaps: Array  # the log odds that each word and each later one change places
    contexts: Array  # of each word, for the model of forms
    forms: Array  # that model
    noun_forms: Sequence[str]  # the features that the translations' nouns have most often
    expansion: float  # how many letters of translation a letter of source makes
    pairs: int  # how many they were learned from


class Pieces(NamedTuple):
    """The phrases in the order of their first source words, and after them the example's words."""

    start: Array  # the source words that it covers; for an example's word, from its first link to its last
    end: Array
    score: Array
    order: Array  # log probabilities of the order before and after it
    bounds: Array  # its words, in `words`
    words: Array  # a column for each language model


class Guide(NamedTuple):
    """An example, as the search sees it."""

    covers: Array  # whether each of its words translates each source word
    distance: Array  # from each gap between its words to where each source word belongs; -1 if too far
    inserted: Array  # for each source word: the example has nothing for it to replace
    optional: Array  # and: it may stay without a translation, as it did in the example


class Sentence(NamedTuple):
    """The new sentence, as the search sees it."""

    marks: Array  # how many marks of punctuation stand before each position
    minor: Array  # whether each word is a function word
    regret: Array  # the odds against putting each word before each other one, where they are against it


@in_place
def model_scores(models: Models, history: Array, words: Array, scores: Array) -> None:
    for model in range(MODELS):
        total = 0.0
        third, second, last = history[model, 0], history[model, 1], history[model, 2]
        for at in range(len(words)):
            word = words[at, model]
            key = mix(mix(mix(mix(mix(ROOT, model), third), second), last), word)
            slot = (key >> 8) & (REMEMBERED - 1)
            if models.asked[slot] != key:
                models.asked[slot] = key
                models.answers[slot] = log_probability(models.tables[model], third, second, last, word)
            total += models.answers[slot]
            third, second, last = second, last, word
        scores[model] = total


@compiled
def context_free(models: Models, weights: Array, bounds: Array, words: Array) -> Array:
    """Each piece's weighted score under the language models, out of context."""
    result, history, scores = np.zeros(len(bounds) - 1), np.full((MODELS, 3), UNKNOWN), np.zeros(MODELS)
    for piece in range(len(result)):
        model_scores(models, history, words[bounds[piece] : bounds[piece + 1]], scores)
        for model in range(MODELS):
            result[piece] += weights[model] * scores[model]
    return result


@compiled
def word_scores(models: Models, words: Array) -> Array:
    """The log probability of each word of a sentence, and of its end, under each language model."""
    scores, padded = np.zeros((len(words) + 1, MODELS)), np.full((len(words) + 4, MODELS), EDGE)
    for at in range(len(scores)):
        for model in range(MODELS):
            padded[at + 3, model] = words[at, model] if at < len(words) else EDGE
            third, second, last = padded[at, model], padded[at + 1, model], padded[at + 2, model]
            scores[at, model] = log_probability(
                models.tables[model], third, second, last, padded[at + 3, model]
            )
    return scores


@compiled
def outlook(pieces: Pieces, estimate: Array, guide: Guide) -> Array:
    """What each source word is likely to add to the score, if it is still open at each gap of the example."""
    kept, length = guide.covers.shape
    phrases = len(estimate) - kept
    best = np.full(length, HOPELESS)
    for piece in range(phrases):
        for i in range(pieces.start[piece], pieces.end[piece]):
            best[i] = max(best[i], estimate[piece] / (pieces.end[piece] - pieces.start[piece]))
    table, covered = np.zeros((kept + 1, length)), np.zeros(kept)
    for gap in range(kept):
        for i in range(length):
            covered[gap] += guide.covers[gap, i]
    for i in range(length):
        ahead, coming, reachable = 0.0, False, False
        for gap in range(kept, -1, -1):
            if gap < kept and guide.covers[gap, i]:
                ahead, coming = ahead + estimate[phrases + gap] / covered[gap], True
            reachable = reachable or guide.distance[gap, i] >= 0
            if coming:
                table[gap, i] = max(ahead, best[i])
            elif not guide.optional[i]:
                table[gap, i] = best[i] if reachable else HOPELESS
    return table
