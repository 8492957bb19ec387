"""How a predicted word is written: its capitals, and the space before it."""

from collections import defaultdict

import numpy as np

from mmtm.analysis.orthography import glued
from mmtm.suggest.prediction.prefix import Prefix
from mmtm.suggest.prediction.search import OFFERED, Search, Spelt
from mmtm.text.casing import casing_for

ELSEWHERE = 0.01  # the vote of a place in a text where the translator does not stand
OWN = 0.003  # and of the way in which the word was found


def written(search: Search, prefix: Prefix, n: int, letters: str) -> Spelt:
    """As the texts have it, above all at this place. `letters` of it are typed."""
    pool, word = search.pool, search.pool.words[n]
    spaces, texts = defaultdict[str, float](float), defaultdict[str, float](float)
    if prefix.texts:
        spaces["" if glued(prefix.texts[-1], word.text, pool.language) else " "] += 10 * OWN
    texts[word.text] += OWN * (1 + 10 * (n < pool.size and search.ties[OFFERED, n].max()))
    weights = prefix.voices.sum(axis=0)
    for row, at in np.argwhere(search.pointers.words == n).tolist():
        if at < len(search.texts[row]) and (at == 0) == (not prefix.words):
            space, text = search.texts[row][at]
            vote = weights[row] * (prefix.expected[row, at] + ELSEWHERE)
            texts[text] += vote
            if at and (not text[0].isalnum() or search.pointers.words[row, at - 1] == prefix.words[-1]):
                spaces[space] += vote  # a mark knows which way it faces, and a word what stood before it
    text = max(texts, key=lambda each: (each.startswith(letters), texts[each]))
    if not prefix.words and text.islower() and any(word[0].isupper() for _, word in search.texts[0][:1]):
        text = casing_for(pool.language).capitalise(text)
    return max(spaces, key=spaces.__getitem__, default=""), text


def like(text: str, model: str, language: str) -> str:
    """With the capital of the word whose place it takes."""
    return casing_for(language).capitalise(text) if model[:1].isupper() else text
