"""Chooses the stored sentences that a new one is built along."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mmtm.analysis.tela import Tela
from mmtm.corpus.corpus import Corpus
from mmtm.corpus.pairs import Example
from mmtm.matching import mssm
from mmtm.matching.score import compare, plain_similarity
from mmtm.retrieval.candidates import Candidate
from mmtm.retrieval.revalued import revalued
from mmtm.retrieval.skeletons import same_skeleton
from mmtm.store.pairs import Key

EXAMPLES = 5
LEAST = 30  # the score below which an example has nothing to teach
FAIR = 48  # and below which the best two are enough
CONTAINING = 2  # further units, which have the sentence's words among many more
LEAST_PART = 0.6  # the similarity that each of two joined examples needs
SHORTEST_PART = 3
OUT_OF_CONTEXT = 0.8  # what a match with a part of a sentence is worth


class Zone(NamedTuple):
    """An example and how it matches the sentence, or a stretch of it: MSSM's matching zone."""

    example: Example
    steps: Sequence[mssm.Step]
    similarity: float


def find_examples(
    corpus: Corpus, source: Tela, candidates: Sequence[Candidate], sharing: Sequence[Key]
) -> list[list[Zone]]:
    """Each is one stored sentence, or two that are joined. `sharing` have the most of its rare words."""
    distinct: dict[str, Candidate] = {}
    for candidate in candidates:
        if candidate.comparison.score >= LEAST:
            distinct.setdefault(candidate.pair.target.text, candidate)
    chosen = list(distinct.values())[:EXAMPLES]
    chosen = chosen[:2] + [candidate for candidate in chosen[2:] if candidate.comparison.score >= FAIR]
    # What a plain memory would offer is always among them.
    plain = sorted(
        [*chosen, *distinct.values()], key=lambda c: -plain_similarity(source.text, c.pair.source.text)
    )
    for each in [*plain[:1], *same_skeleton(corpus, source, candidates)[:1]]:
        chosen += [each] * (each not in chosen)
    stored = {
        e.pair.key: e for e in corpus.pairs.examples([*(c.pair.key for c in chosen), *sharing[:CONTAINING]])
    }
    found = [
        [
            Zone(
                _example(stored[c.pair.key], c, corpus.scope.target),
                c.comparison.trace,
                c.comparison.similarity,
            )
        ]
        for c in chosen
        if c.pair.key in stored  # or it has just been deleted
    ]
    return found + _containing(corpus, source, sharing[:CONTAINING], chosen) + _joined(corpus, source)


def _example(stored: Example, candidate: Candidate, language: str) -> Example:
    """Its source may differ even with no value replaced, if another analyser has been at one of them."""
    if stored.source == candidate.source and not candidate.adaptation.changes:
        return stored
    return revalued(stored, candidate.adaptation, candidate.source, language)


def _containing(
    corpus: Corpus, source: Tela, keys: Sequence[Key], chosen: Sequence[Candidate]
) -> list[list[Zone]]:
    """Stored sentences that the new one is a part of."""
    layers, found = [token.layers for token in source.tokens], []
    near = {c.pair.key for c in chosen if c.comparison.similarity >= OUT_OF_CONTEXT * LEAST_PART}
    for example in corpus.pairs.examples([key for key in keys if key not in near]):
        # The last mark of a sentence has no counterpart in the middle of another.
        body = layers[:-1] if source.tokens[-1].pos == "PUNCT" else layers
        if body and (match := mssm.match([token.layers for token in example.source.tokens], body)):
            steps = [*match.trace, *(mssm.Step(None, i, 0) for i in range(len(body), len(layers)))]
            if (similarity := match.similarity[1] * match.similarity[-2]) >= LEAST_PART:
                found.append([Zone(example, steps, OUT_OF_CONTEXT * similarity)])
    return found


def _joined(corpus: Corpus, source: Tela) -> list[list[Zone]]:
    """A stored sentence for each half, where a mark or conjunction parts the new one."""
    tokens, found = source.tokens, []
    cuts = [
        i + (token.pos == "PUNCT")
        for i, token in enumerate(tokens)
        if SHORTEST_PART <= i < len(tokens) - SHORTEST_PART
        and (token.text in ".,;:!?" or token.pos == "CCONJ")
    ]
    for cut in sorted(set(cuts), key=lambda cut: abs(2 * cut - len(tokens)))[:3]:
        if (left := _part(corpus, source, 0, cut)) and (right := _part(corpus, source, cut, len(tokens))):
            found.append([left, right])
    return sorted(found, key=lambda zones: -sum(zone.similarity for zone in zones))[:1]


def _part(corpus: Corpus, source: Tela, start: int, end: int) -> Zone | None:
    part = replace(source, text=source.phrase(start, end), tokens=source.tokens[start:end])
    nearest = corpus.sentences.nearest(part.text, 1, LEAST_PART - 0.1)
    for example in corpus.pairs.examples([pair.key for _, pair in nearest]):
        if (comparison := compare(part, example.source)).similarity >= LEAST_PART:
            steps = [
                step if step.input is None else step._replace(input=step.input + start)
                for step in comparison.trace
            ]
            return Zone(example, steps, comparison.similarity)
    return None
