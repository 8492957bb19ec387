"""Completes what a translator is typing, from the memory's target side."""

import numpy as np

from mmtm.corpus.bitext import Bitext
from mmtm.corpus.columns import Ints
from mmtm.corpus.side import Side
from mmtm.text.words import words

CONTEXT = 3  # words before the one being typed
SHORTEST = 3  # letters that must be typed where the context is unknown
LONGEST = 5  # words offered
AGREEMENT = 0.6  # the share of the places that must go on alike for a further word to be offered


def complete(bitext: Bitext, typed: str) -> str:
    side, tokens = bitext.target, words(typed.lower())
    begun = tokens.pop() if tokens and typed[-1].isalnum() else ""
    if not begun:
        return ""
    ids = [i for word, i in side.vocabulary.items() if word.startswith(begun)]
    places = np.flatnonzero(side.word.where(ids)).astype(np.int32)
    places = places[bitext.live.values[side.row.values[places]]]
    known = False
    for back, before in enumerate(reversed(tokens[-CONTEXT:]), 1):
        inside = places[places - back >= side.starts.values[side.row.values[places]]]
        if not len(fitting := inside[side.word[inside - back] == side.id(before)]):
            break
        places, known = fitting, known or before.isalnum()
    if not len(places) or (not known and len(begun) < SHORTEST):
        return ""
    places = _commonest(side, places)
    text = side.words(places[0], places[0] + 1)[0].text[len(begun) :]
    for _ in range(LONGEST - 1):
        going_on = places[places + 1 < side.starts.values[side.row.values[places] + 1]] + 1
        if not len(going_on) or len(alike := _commonest(side, going_on)) < AGREEMENT * len(places):
            break
        (word,) = side.words(alike[0], alike[0] + 1)
        if word.space + word.text != "-" and not word.text[0].isalpha():
            break
        text, places = text + word.space + word.text, alike
    return text.rstrip("-")


def _commonest(side: Side, places: Ints) -> Ints:
    ids = side.word[places]
    return np.asarray(places[ids == np.bincount(ids).argmax()], np.int32)
