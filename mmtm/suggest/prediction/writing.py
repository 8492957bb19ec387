"""How a predicted word is written: its capitals, and the space before it."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from mmtm.analysis.orthography import glued
from mmtm.compose.rendering import ENDS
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
    for (space, text), places in search.spellings.get(n, {}).items():
        votes = prefix.voices.sum(axis=0)[np.array(places) // prefix.expected.shape[1]]
        votes *= prefix.expected.take(places) + ELSEWHERE
        texts[text] += votes.sum()
        if prefix.words:  # a mark knows which way it faces, and a word only what stood before it
            alike = search.pointers.words.take(np.array(places) - 1) == prefix.words[-1]
            spaces[space] += (votes[alike] if text[0].isalnum() else votes).sum()
    text = max(texts, key=lambda each: (each.startswith(letters), texts[each]))
    if text.islower() and _opens_sentence(search, prefix):
        text = casing_for(pool.language).capitalise(text)
    return max(spaces, key=spaces.__getitem__, default=""), text


def _opens_sentence(search: Search, prefix: Prefix) -> bool:
    if not prefix.texts:
        return any(word[0].isupper() for _, word in search.suggested[:1])
    before, last = ("", *prefix.texts)[-2:]
    several = any(a.text in ENDS and b.text[0].isupper() for a, b in pairwise(search.source.tokens))
    return several and last in ENDS and before.isalpha()  # after a number, a full stop may make an ordinal


def like(text: str, model: str, language: str) -> str:
    """With the capital of the word whose place it takes."""
    return casing_for(language).capitalise(text) if model[:1].isupper() else text
