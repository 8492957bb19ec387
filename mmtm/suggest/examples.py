"""Chooses the stored sentences that a new one is built along."""

from collections.abc import Sequence
from dataclasses import replace

from mmtm.matching import mssm
from mmtm.matching.score import compare
from mmtm.suggest.frames import Zone
from mmtm.suggest.query import Candidate, Query

EXAMPLES = 5
LEAST = 30  # the score below which an example has nothing to teach
FAIR = 48  # and below which the best two are enough
CONTAINING = 2  # further units, which have the sentence's words among many more
LEAST_PART = 0.6  # the similarity that each of two joined examples needs
SHORTEST_PART = 3
OUT_OF_CONTEXT = 0.8  # what a match with a part of a sentence is worth


def examples(query: Query, candidates: Sequence[Candidate]) -> list[list[Zone]]:
    """Each is one stored sentence, or two that are joined."""
    distinct: dict[str, Candidate] = {}
    for candidate in candidates:
        if candidate.comparison.score >= LEAST:
            distinct.setdefault(candidate.pair.target.text, candidate)
    chosen = list(distinct.values())[:EXAMPLES]
    chosen = chosen[:2] + [candidate for candidate in chosen[2:] if candidate.comparison.score >= FAIR]
    found = [
        [Zone(example, candidate.comparison.trace, candidate.comparison.similarity)]
        for candidate in chosen
        for example in [query.example(candidate)]
    ]
    return found + _containing(query, chosen) + _joined(query)


def _containing(query: Query, chosen: Sequence[Candidate]) -> list[list[Zone]]:
    """Stored sentences that the new one is a part of: MSSM's matching zone."""
    keys = [query.corpus.bitext.key(row) for row in query.phrases.nearest[:CONTAINING]]
    layers, found = [token.layers for token in query.tela.tokens], []
    near = {c.pair.key for c in chosen if c.comparison.similarity >= OUT_OF_CONTEXT * LEAST_PART}
    for example in query.corpus.examples([key for key in keys if key not in near]):
        # The last mark of a sentence has no counterpart in the middle of another.
        body = layers[:-1] if query.tela.tokens[-1].pos == "PUNCT" else layers
        if body and (match := mssm.match([token.layers for token in example.source.tokens], body)):
            steps = [*match.trace, *(mssm.Step(None, i, 0) for i in range(len(body), len(layers)))]
            if (similarity := match.similarity[1] * match.similarity[-2]) >= LEAST_PART:
                found.append([Zone(example, steps, OUT_OF_CONTEXT * similarity)])
    return found


def _joined(query: Query) -> list[list[Zone]]:
    """A stored sentence for each half, where a mark or conjunction parts the new one."""
    tokens, found = query.tela.tokens, []
    cuts = [
        i + (token.pos == "PUNCT")
        for i, token in enumerate(tokens)
        if SHORTEST_PART <= i < len(tokens) - SHORTEST_PART
        and (token.text in ".,;:!?" or token.pos == "CCONJ")
    ]
    for cut in sorted(set(cuts), key=lambda cut: abs(2 * cut - len(tokens)))[:3]:
        if (left := _part(query, 0, cut)) and (right := _part(query, cut, len(tokens))):
            found.append([left, right])
    return sorted(found, key=lambda zones: -sum(zone.similarity for zone in zones))[:1]


def _part(query: Query, start: int, end: int) -> Zone | None:
    part = replace(query.tela, text=query.tela.phrase(start, end), tokens=query.tela.tokens[start:end])
    nearest = query.corpus.sentences.nearest(part.text, 1, LEAST_PART - 0.1)
    for example in query.corpus.examples([pair.key for _, pair in nearest]):
        if (comparison := compare(part, example.source)).similarity >= LEAST_PART:
            steps = [
                step if step.input is None else step._replace(input=step.input + start)
                for step in comparison.trace
            ]
            return Zone(example, steps, comparison.similarity)
    return None
