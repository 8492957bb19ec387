"""How far a draft departs from the match, word by word."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import LCSseq

from mmtm.compose.drafts import Draft
from mmtm.decoding.features import Feature
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import CONTENT
from mmtm.decoding.tokens import kind
from mmtm.retrieval.candidates import Candidate

EQUALLY_NEAR = 0.03  # in similarity
SHORT = 3  # letters


class Departure(NamedTuple):
    """The words that one draft has added to another and removed from it."""

    added: Array  # for each of its words
    removed: Array  # for each of the other's
    unwarranted: int  # letters of content words that it moves or rewords, though their source is unchanged
    minor: int  # letters of short words and marks, likewise


def departures(drafts: Sequence[Draft], candidates: Sequence[Candidate]) -> list[Departure]:
    """Of each draft from the first. Only where that is the untouched match can a change be unwarranted."""
    first, found = drafts[0], []
    old = _words(first)
    own = [(word, option.features) for option in first.path for word in option.piece.words]
    minor = np.array(
        [len(t) * (len(t) <= SHORT) * f[Feature.KEPT] for t, (_, f) in zip(old, own, strict=True)]
    )
    rivals = _equally_near(candidates)
    settled = [
        (n, word)
        for n, (word, features) in enumerate(own if first.method == "untouched" else ())
        if features[Feature.KEPT]
        and not features[Feature.KEPT_OTHER_FORM]
        and kind(word.text, word.reading) == CONTENT
        if sum(word.text.lower() not in rival for rival in rivals)
        < max(2, len(rivals) / 2)  # or it is outvoted
    ]
    for draft in drafts:
        new = _words(draft)
        added, removed = np.zeros(len(new), bool), np.zeros(len(old))
        for edit in LCSseq.editops(old, new):
            if edit.tag == "delete":
                removed[edit.src_pos] = 1
            else:
                added[edit.dest_pos] = True
        words = [word for piece in draft.pieces for word in piece.words]
        texts, lemmas = {w.text.lower() for w in words}, {w.reading.lemma.lower() for w in words}
        # A word that is there in another form agrees with a changed one.
        unwarranted = sum(
            len(word.text)
            for n, word in settled
            if removed[n] and (word.text.lower() in texts or word.reading.lemma.lower() not in lemmas)
        )
        found.append(Departure(added, removed, unwarranted, int(removed @ minor)))
    return found


def _words(draft: Draft) -> list[str]:
    return [draft.text[start:end].lower() for start, end in draft.spans]


def _equally_near(candidates: Sequence[Candidate]) -> list[str]:
    best = max((candidate.comparison.similarity for candidate in candidates), default=0)
    return [c.adaptation.target.lower() for c in candidates if c.comparison.similarity >= best - EQUALLY_NEAR]
