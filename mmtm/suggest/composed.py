"""The composed stage: the new sentence's translation, assembled from stored ones."""

from dataclasses import replace

import numpy as np

from mmtm.decoding.features import TUNED
from mmtm.suggest.assembly import adapted, assemble
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.ranking import Ranked
from mmtm.suggest.skeletons import Filled, fill_skeletons
from mmtm.suggest.suggestion import Suggestion
from mmtm.suggest.terminology import Terminology
from mmtm.text.words import words

LEAST_SIMILARITY = 0.45  # with no example so near, a translation is the machine stage's business
LEAST_CHANCE = (75, 85), (0.5, 0.79)  # by match score: the better the match, the surer a change must be
NEAR = 85  # so good a match is repaired, not set aside for loose phrases
SMALL = 500  # pairs; a smaller memory has too few statistics to overrule a filled skeleton
# How far a word in a skeleton's slot is trusted, by where its translation came from.
TRUST = {"term": 0.95, "noun_phrase": 0.85, "copied": 0.8, "lexicon": 0.7}


def composed(query: Query) -> Outcome:
    best = query.candidates[0] if query.candidates else None
    if best and best.adaptation.source == query.text and not query.is_exact(best.pair):
        whole = [c for c in query.candidates if c.adaptation.source == query.text and not c.adaptation.doubts]
        whole = [c for c in whole if c.comparison.score >= query.threshold]
        if allowed := [c for c in whole if not _has_forbidden_term(query, c.adaptation.target)]:
            found = [replace(adapted(query, c, "composed"), confidence=TUNED["replaced"]) for c in allowed]
            return Outcome(found, f"only values or tags differ from unit {allowed[0].pair.unit_id}")
        if whole:
            return Outcome([], f"the translation in unit {whole[0].pair.unit_id} has a forbidden term")
    if best and not query.is_exact(best.pair):
        if best.adaptation.doubts and query.corpus.rules.mask(
            best.pair.source.text
        ) == query.corpus.rules.mask(query.text):
            return Outcome(
                [], f"only values differ from unit {best.pair.unit_id}, but where they go is unclear"
            )
        if (
            words(best.adaptation.source.lower()) == words(query.text.lower())
            and best.comparison.score >= query.threshold
        ):
            return Outcome([], f"only capitals or spaces differ from unit {best.pair.unit_id}")

    filled, why_not_filled = _filled(query) if query.corpus.bitext.size < SMALL else ([], "")
    if filled:
        return Outcome(filled, f"filled the skeleton of unit {filled[0].trace.units[0].id}")
    repaired, reason = _repaired(query)
    return Outcome(repaired, f"{why_not_filled}; {reason}" if why_not_filled and not repaired else reason)


def _has_forbidden_term(query: Query, target: str) -> bool:
    if not query.corpus.terms.entries:
        return False
    terms = Terminology(query.corpus.terms, query.tela)
    return bool(
        terms.forbidden and terms.breaches(query.corpus.layers(target, query.corpus.scope.target).tokens)
    )


def _filled(query: Query) -> tuple[list[Suggestion], str]:
    filled, reason = fill_skeletons(query)
    suggestions = []
    for found in sorted(filled, key=lambda found: -_trust(query, found))[: query.limit]:
        trust, alignment = _trust(query, found), found.example.alignment
        score = min(99, int(100 * trust)) - query.penalty(found.candidate.pair)
        suggestion = assemble(query, found.pieces, "composed", score, found.candidate)
        trace = replace(
            suggestion.trace,
            source_skeleton=alignment.source_skeleton,
            target_skeleton=alignment.target_skeleton,
        )
        suggestions.append(replace(suggestion, trace=trace, confidence=round(trust * TUNED["filled"], 2)))
    return [suggestion for suggestion in suggestions if suggestion.score >= query.threshold], reason


def _trust(query: Query, found: Filled) -> float:
    doubt = sum((1 - TRUST[p.origin]) * (p.source[1] - p.source[0]) for p in found.pieces if p.source)
    return 1 - doubt / len(query.tela.tokens)


def _repaired(query: Query) -> tuple[list[Suggestion], str]:
    if not query.candidates:
        return [], "no unit is like this sentence"
    match = query.candidates[0]
    drafts = query.generation.drafts
    if match.comparison.score >= NEAR:
        drafts = [draft for draft in drafts if draft.zones] or drafts
    ranked = query.generation.ranked(drafts)
    if not ranked or query.generation.similarity < LEAST_SIMILARITY:
        return [], "no unit is near enough to be repaired"
    if (top := _score(query, ranked[0])) < query.threshold:
        return [], f"the best composition scores {top}; the threshold is {query.threshold}"
    if query.threshold <= match.comparison.score < 100:
        if ranked[0].draft.text == match.adaptation.target:
            return [], f"no change to the translation in unit {match.pair.unit_id} was found to help"
        if ranked[0].chance < np.interp(match.comparison.score, *LEAST_CHANCE):
            return [], f"the best composition is not expected to beat unit {match.pair.unit_id} as it stands"
    scored = [(each, min(top, _score(query, each))) for each in ranked]
    scored.sort(key=lambda pair: -pair[1])
    found = [
        query.generation.suggestion(each, "composed", score)
        for each, score in scored
        if score >= query.threshold
    ]
    followed = " and ".join(f"unit {zone.example.pair.unit_id}" for zone in ranked[0].draft.zones)
    return found, f"repaired {followed}" if followed else "assembled from stored phrases"


def _score(query: Query, ranked: Ranked) -> int:
    """The match score, and of what it lacks the share that the repair is trusted to have made good."""
    similarity = query.generation.similarity
    penalty = max((query.penalty(zone.example.pair) for zone in ranked.draft.zones), default=0)
    return min(99, int(100 * (similarity + (1 - similarity) * ranked.confidence**2))) - penalty
