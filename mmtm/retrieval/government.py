"""Learns from the stored pairs which case a verb or a preposition calls for."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from mmtm.analysis.government import Governor, role_of
from mmtm.analysis.tela import Tela
from mmtm.corpus.bitext import Bitext

Government = Mapping[Governor, Counter[str]]  # how often a noun under each was translated in each case

SAMPLE = 40  # the newest pairs that have the governor's words


def government(bitext: Bitext, source: Tela) -> Government:
    """For the governors in a sentence, and for its prepositions under any verb."""
    roles = filter(None, (role_of(source.tokens, i) for i in range(len(source.tokens))))
    governors = {each for role in roles for each in (role.governor, role.governor._replace(verb=""))}
    return {governor: _cases(bitext, governor) for governor in governors if any(governor)}


def _cases(bitext: Bitext, governor: Governor) -> Counter[str]:
    ours, theirs, found = bitext.source, bitext.target, Counter[str]()
    places = (ours.lemma.positions(ours.id(word)) for word in governor if word)
    rows = [ours.row.values[bitext.newest(ours, each, 50 * SAMPLE)] for each in places]
    for row in np.intersect1d(rows[0], rows[-1])[-SAMPLE:].tolist():
        start, end = ours.starts.values[row : row + 2].tolist()
        tokens = [ours.token(form)[1] for form in ours.form.values[start:end].tolist()]
        for i, linked in enumerate(ours.high.values[start:end].tolist()):
            if linked < 0 or tokens[i].pos != "NOUN" or not (role := role_of(tokens, i)):
                continue
            if role.governor.preposition == governor.preposition and governor.verb in (
                "",
                role.governor.verb,
            ):
                _, head = theirs.token(theirs.form.values[theirs.starts.values[row] + linked])
                found.update(filter(None, [head.readings[0].feature("Case")]))
    return found
