"""The composed stage: the new sentence's translation, assembled from stored ones."""

from dataclasses import replace

from mmtm.suggest.assembly import assemble
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.skeletons import Filled, fill_skeletons

# How much a word counts towards the score, by where its translation came from.
TRUST = {"term": 0.95, "noun_phrase": 0.85, "copied": 0.8, "lexicon": 0.7}


def composed(query: Query) -> Outcome:
    filled, reason = fill_skeletons(query)
    if not filled:
        return Outcome([], reason)
    suggestions = []
    for found in sorted(filled, key=lambda found: -_score(query, found))[: query.limit]:
        suggestion = assemble(query, found.pieces, "composed", _score(query, found), found.candidate)
        alignment = found.example.alignment
        trace = replace(
            suggestion.trace,
            source_skeleton=alignment.source_skeleton,
            target_skeleton=alignment.target_skeleton,
        )
        suggestions.append(replace(suggestion, trace=trace))
    passing = [suggestion for suggestion in suggestions if suggestion.score >= query.threshold]
    if not passing:
        return Outcome(
            [], f"the best composition scores {suggestions[0].score}; the threshold is {query.threshold}"
        )
    return Outcome(passing, f"filled the skeleton of unit {passing[0].trace.units[0].id}")


def _score(query: Query, found: Filled) -> int:
    doubt = sum((1 - TRUST[p.origin]) * (p.source[1] - p.source[0]) for p in found.pieces if p.source)
    return min(99, int(100 * (1 - doubt / len(query.tela.tokens))))
