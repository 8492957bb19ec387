"""Scores stored pairs against a new sentence."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mmtm.alignment.tags import retag
from mmtm.analysis.tela import Tela
from mmtm.corpus.corpus import Corpus
from mmtm.matching.score import Comparison, compare
from mmtm.retrieval.penalties import penalty
from mmtm.retrieval.revalued import revalued_source
from mmtm.rules import Adaptation
from mmtm.store.pairs import Pair
from mmtm.text.accelerators import unmarked
from mmtm.text.markup import to_markup
from mmtm.text.segment import Segment


class Candidate(NamedTuple):
    """A stored pair, and how it matches the new sentence."""

    pair: Pair
    stored: Tela  # the layers of its source
    adaptation: Adaptation  # the pair with the new sentence's numbers, dates and codes
    source: Tela  # the layers of that
    comparison: Comparison


def is_exact(new: Segment, pair: Pair) -> bool:
    """The same text, and tags at the same places if the sentence has any."""
    stored = pair.source
    if new.text != stored.text or not new.tags:
        return new.text == stored.text
    return retag(new, stored, pair.target) is not None or to_markup(new) == to_markup(stored)


def compared(corpus: Corpus, new: Segment, pairs: Sequence[Pair]) -> list[Candidate]:
    """Best first. Scores are taken after values are replaced."""
    if not pairs:
        return []
    adapted = [corpus.rules.adapt(new.text, pair.source.text, pair.target.text) for pair in pairs]
    texts = [new.text, *(pair.source.text for pair in pairs)]
    telas = corpus.layers.of_sources(texts, {pair.source.text: pair.key.source for pair in pairs})
    for pair, each in zip(pairs, adapted, strict=True):
        if each.source not in telas and (
            made := revalued_source(telas[pair.source.text], each, telas[new.text], corpus.scope.source)
        ):
            telas[each.source] = made
    plain = {
        text: unmarked(text, corpus.scope.source) for text in [*texts, *(each.source for each in adapted)]
    }
    telas |= corpus.layers.of_sources([text for text in [*plain, *plain.values()] if text not in telas])
    found = []
    for pair, adaptation in zip(pairs, adapted, strict=True):
        comparison = compare(telas[new.text], telas[adaptation.source], pair.source.text)
        if (ours := plain[new.text], theirs := plain[adaptation.source]) != (new.text, adaptation.source):
            # Accelerator marks cost nothing, but the trace must count the tokens as they are stored.
            unsplit = compare(telas[ours], telas[theirs], plain[pair.source.text])
            comparison = replace(unsplit, trace=comparison.trace)
        score = min(comparison.score, 100 if is_exact(new, pair) else 99)
        comparison = replace(comparison, score=max(0, score - penalty(corpus.scope, pair)))
        found.append(
            Candidate(pair, telas[pair.source.text], adaptation, telas[adaptation.source], comparison)
        )
    return _typical_first(sorted(found, key=_rank))


def _typical_first(ranked: list[Candidate]) -> list[Candidate]:
    """Of different sources that match equally well, first the one translated most like the rest."""
    marks = [(c.comparison.score, len(c.adaptation.changes)) for c in ranked]
    tied = [c for c, mark in zip(ranked, marks, strict=True) if mark == marks[0] and not c.adaptation.doubts]
    if len({candidate.pair.source.text for candidate in tied}) < 3:
        return ranked
    oddness: dict[str, int] = {}
    for candidate in tied:
        distances = (Levenshtein.distance(candidate.adaptation.target, c.adaptation.target) for c in tied)
        oddness.setdefault(candidate.pair.source.text, sum(distances))
    tied.sort(key=lambda candidate: oddness[candidate.pair.source.text])
    return tied + [candidate for candidate in ranked if candidate not in tied]


def _rank(candidate: Candidate) -> tuple[float, ...]:
    comparison, adaptation = candidate.comparison, candidate.adaptation
    effort = len(adaptation.doubts), len(adaptation.changes)
    return -comparison.score, -comparison.similarity, *effort, *candidate.pair.precedence
