"""Learns from the stored pairs which case a verb or a preposition calls for."""

from collections import Counter

import numpy as np

from mmtm.analysis.government import Governor, role_of
from mmtm.corpus.bitext import Bitext

SAMPLE = 40  # the newest pairs that have the governor's words


def cases_under(bitext: Bitext, governor: Governor) -> Counter[str]:
    """How often a noun under the governor was translated in each case."""
    ours, theirs, found = bitext.source, bitext.target, Counter[str]()
    if not any(governor):
        return found
    places = (ours.lemma.positions(ours.id(word)) for word in governor if word)
    rows = [ours.row.values[bitext.newest(ours, each, 50 * SAMPLE)] for each in places]
    for row in np.intersect1d(rows[0], rows[-1])[-SAMPLE:].tolist():
        start, end = ours.starts.values[row : row + 2].tolist()
        tokens = [ours.token(form)[1] for form in ours.form.values[start:end].tolist()]
        after = next(i for i, token in enumerate(tokens) if token.lemma.lower() in governor)
        for i, linked in enumerate(ours.high.values[start + after : end].tolist(), after):
            if linked < 0 or tokens[i].pos != "NOUN" or not (role := role_of(tokens, i)):
                continue
            if role.governor.preposition == governor.preposition and governor.verb in (
                "",
                role.governor.verb,
            ):
                _, head = theirs.token(theirs.form.values[theirs.starts.values[row] + linked])
                found.update(filter(None, [head.readings[0].feature("Case")]))
    return found
