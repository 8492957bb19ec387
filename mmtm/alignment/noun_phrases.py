"""Pairs the noun phrases of a sentence with those of its translation (Hodász and Pohl, section 3)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mmtm.alignment.links import Link
from mmtm.alignment.phrase_evidence import Counts, Evidence
from mmtm.analysis.tela import NounPhrase, Tela
from mmtm.lexicon.index import Lexicon


class PhrasePair(NamedTuple):
    source: NounPhrase
    target: NounPhrase | None
    score: float


@dataclass(frozen=True, slots=True)
class Coefficients:
    dictionary: float = 1.0
    elsewhere: float = 0.9
    cognate: float = 0.5
    pos: float = 0.25
    function_word: float = 0.1
    linked: float = 0.5
    crossing: float = 1.0
    threshold: float = 0.3


def align_noun_phrases(
    source: Tela,
    target: Tela,
    lexicon: Lexicon,
    links: Sequence[Link] | None = None,
    model: object | None = None,
    coefficients: Coefficients | None = None,
) -> list[PhrasePair]:
    """One pair for every source noun phrase, in order. Target phrases do not overlap."""
    coefficients = coefficients or Coefficients()
    weights = [getattr(coefficients, name) for name in Counts._fields]
    scored = [
        PhrasePair(found.source, found.target, sum(w * c for w, c in zip(weights, found.counts, strict=True)))
        for found in Evidence(source, target, lexicon, links).candidates()
    ]
    chosen: dict[NounPhrase, PhrasePair] = {}
    taken: set[int] = set()
    for pair in sorted(scored, key=lambda pair: -pair.score):
        span = range(*pair.target[:2]) if pair.target else ()
        if pair.score >= coefficients.threshold and pair.source not in chosen and taken.isdisjoint(span):
            chosen[pair.source] = pair
            taken.update(span)
    return [chosen.get(phrase, PhrasePair(phrase, None, 0.0)) for phrase in source.noun_phrases or ()]
