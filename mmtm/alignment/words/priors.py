"""What speaks for a link before any counting: the lexicon, cognates, parts of speech and order."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from rapidfuzz import fuzz, process

from mmtm.alignment.words.counts import Bytes, Floats
from mmtm.alignment.words.forms import TAGS, Form, stem
from mmtm.analysis.tela import FUNCTION_POS, Token
from mmtm.lexicon.index import Lexicon

# A hint is one byte: the likeness of two words in percent, or one of these, the strongest last.
RELATED, SHARED_PIECE, MINOR_ENTRY, IDENTICAL, ENTRY = range(101, 106)
LEAST_LIKENESS = 55
OUTRANKED = 1  # the lexicon gives the source word another partner


class Priors(NamedTuple):
    """What the word model believes before it has counted anything."""

    jumps: Floats  # from far back to far ahead
    tag_odds: Floats  # [source tag, target tag]
    belief: Floats  # by hint: the probability of a translation, until counts say otherwise
    floor: Floats  # by hint: what is added to that probability, whatever the counts
    trust: Floats  # by hint: the weight of the counts


def _tag_odds(one: str, other: str) -> float:
    if "X" in (one, other):
        return 1.0
    if one == other:
        return 3.0
    alike = all((one in kind) == (other in kind) for kind in (FUNCTION_POS, ("PUNCT", "SYM")))
    return 0.7 if alike else 0.15


def _priors() -> Priors:
    belief, trust = np.zeros(ENTRY + 1), np.ones(ENTRY + 1)
    belief[LEAST_LIKENESS:RELATED] = 0.3 * np.linspace(0.1, 1, RELATED - LEAST_LIKENESS) ** 3
    belief[[RELATED, SHARED_PIECE, MINOR_ENTRY, IDENTICAL, ENTRY]] = 0.1, 0.3, 0.3, 1.0, 1.0
    floor = 0.3 * belief
    floor[ENTRY], trust[OUTRANKED] = 30.0, 0.02
    jumps = np.array([6, 2, 2.5, 3.5, 6, 8, 40, 13, 7, 4, 8]) / 100
    return Priors(jumps, np.array([[_tag_odds(a, b) for b in TAGS] for a in TAGS]), belief, floor, trust)


PRIORS = _priors()


@lru_cache(maxsize=1 << 16)
def _stems(translations: frozenset[str]) -> frozenset[str]:
    return frozenset(stem(word) for word in translations if " " not in word)


def hints(
    source: Sequence[Token],
    target: Sequence[Token],
    source_forms: Sequence[Form],
    target_forms: Sequence[Form],
    lexicon: Lexicon,
) -> Bytes:
    """The strongest hint for each source and target token."""
    table: Bytes = process.cdist(
        [form.sound or "<" for form in source_forms],
        [form.sound or ">" for form in target_forms],
        scorer=fuzz.ratio,
        score_cutoff=LEAST_LIKENESS,
        dtype=np.uint8,
    )
    by_stem: dict[str, list[int]] = {}
    by_piece: dict[str, list[int]] = {}
    for j, form in enumerate(target_forms):
        for found in form.stems:
            by_stem.setdefault(found, []).append(j)
        for found in form.pieces:
            by_piece.setdefault(found, []).append(j)
    stems = set(by_stem)
    for i, form in enumerate(source_forms):
        for word in form.words:
            for found in _stems(lexicon.approved(word)) & stems:
                for j in by_stem[found]:
                    table[i, j] = RELATED
        for found in form.pieces:
            for j in by_piece.get(found, ()):
                same = form.words[0] == target_forms[j].words[0] or source[i].text == target[j].text
                table[i, j] = IDENTICAL if same else SHARED_PIECE
    settled = set()
    for (start, end), span in lexicon.translated(source, target):
        for i in range(start, end):
            for j in range(*span):
                minor = source[i].pos in FUNCTION_POS or target[j].pos in FUNCTION_POS
                # An entry of several words on both sides does not say which word is which.
                hint = RELATED if end - start > 1 < span[1] - span[0] else MINOR_ENTRY if minor else ENTRY
                if hint > table[i, j]:
                    table[i, j] = hint
                if hint == ENTRY:
                    settled.add(i)
    if settled:
        rows = list(settled)
        table[rows] = np.maximum(table[rows], OUTRANKED)
    return table
