"""The composed stage: the new sentence's translation, assembled from stored ones."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from mmtm.alignment.noun_phrases.skeleton import skeleton
from mmtm.analysis.tela import Tela
from mmtm.compose.metamorpho.skeletons import fill_skeleton, trust
from mmtm.corpus.corpus import Corpus
from mmtm.decoding.features import TUNED
from mmtm.retrieval.candidates import Candidate, is_exact
from mmtm.retrieval.penalties import penalty
from mmtm.retrieval.skeletons import noun_phrases, same_skeleton
from mmtm.store.pairs import Scope
from mmtm.suggest.checking import forbidden_terms
from mmtm.suggest.drafting import Drafts, best_of, offered
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.ranking import Ranked
from mmtm.suggest.suggestion import Suggestion
from mmtm.suggest.tracing import adapted, assembled
from mmtm.text.words import words

LEAST_SIMILARITY = 0.45  # with no example so near, a translation is the machine stage's business
LEAST_CHANCE = (75, 85), (0.5, 0.79)  # by match score: the better the match, the surer a change must be
NEAR = 85  # so good a match is repaired, not set aside for loose phrases
SMALL = 500  # pairs; a smaller memory has too few statistics to overrule a filled skeleton


def composed(
    corpus: Corpus, query: Query, candidates: Sequence[Candidate], drafts: Callable[[], Drafts]
) -> Outcome:
    if candidates and (outcome := _by_values(corpus, query, candidates)):
        return outcome
    filled, why_not = _filled(corpus, query, candidates) if corpus.phrases.bitext.size < SMALL else ([], "")
    if filled:
        return Outcome(filled, f"filled the skeleton of unit {filled[0].trace.units[0].id}")
    repaired, reason = (
        _repaired(corpus, query, drafts()) if candidates else ([], "no unit is like this sentence")
    )
    return Outcome(repaired, f"{why_not}; {reason}" if why_not and not repaired else reason)


def _by_values(corpus: Corpus, query: Query, candidates: Sequence[Candidate]) -> Outcome | None:
    """The outcome where no word differs from the best match, and None where some does."""
    best = candidates[0]
    if is_exact(query.segment, best.pair):
        return None
    if best.adaptation.source == query.text:
        whole = [c for c in candidates if c.adaptation.source == query.text and not c.adaptation.doubts]
        whole = [c for c in whole if c.comparison.score >= query.threshold]
        if allowed := [c for c in whole if not forbidden_terms(corpus, query.segment, c.adaptation.target)]:
            found = [adapted(corpus.scope, c.source, c, "composed") for c in allowed]
            found = [replace(each, confidence=TUNED["replaced"]) for each in found]
            return Outcome(found, f"only values or tags differ from unit {allowed[0].pair.unit_id}")
        if whole:
            return Outcome([], f"the translation in unit {whole[0].pair.unit_id} has a forbidden term")
    if best.adaptation.doubts and corpus.rules.mask(best.pair.source.text) == corpus.rules.mask(query.text):
        return Outcome([], f"only values differ from unit {best.pair.unit_id}, but where they go is unclear")
    same_words = words(best.adaptation.source.lower()) == words(query.text.lower())
    if same_words and best.comparison.score >= query.threshold:
        return Outcome([], f"only capitals or spaces differ from unit {best.pair.unit_id}")
    return None


def _filled(corpus: Corpus, query: Query, candidates: Sequence[Candidate]) -> tuple[list[Suggestion], str]:
    """The stored skeletons that could be filled, and why there are none if so."""
    source: Tela = corpus.layers.of(query.text, corpus.scope.source)
    if not source.noun_phrases:
        return [], "the sentence has no noun phrase"
    if not (alike := same_skeleton(corpus, query.segment, source, candidates)):
        return [], f"no other unit has the skeleton {skeleton(source)}"
    stored, filled, reasons = noun_phrases(corpus, source), [], []
    for candidate, example in alike:
        pieces = fill_skeleton(source, example, stored, corpus.lexicons.whole, corpus.morphology)
        if isinstance(pieces, str):
            reasons.append(pieces)
        else:
            filled.append((trust(source, pieces), candidate, example.alignment, pieces))
    suggestions = []
    for share, candidate, alignment, pieces in sorted(filled, key=lambda each: -each[0])[: query.limit]:
        score = min(99, int(100 * share)) - penalty(corpus.scope, candidate.pair)
        found = assembled(corpus, source, pieces, "composed", score, candidate)
        trace = replace(
            found.trace, source_skeleton=alignment.source_skeleton, target_skeleton=alignment.target_skeleton
        )
        suggestions.append(replace(found, trace=trace, confidence=round(share * TUNED["filled"], 2)))
    reason = reasons[0] if reasons else f"no other unit has the skeleton {skeleton(source)}"
    return [suggestion for suggestion in suggestions if suggestion.score >= query.threshold], reason


def _repaired(corpus: Corpus, query: Query, drafts: Drafts) -> tuple[list[Suggestion], str]:
    match, among = drafts.candidates[0], drafts.found
    if match.comparison.score >= NEAR:
        among = [draft for draft in among if draft.zones] or among
    ranked = best_of(drafts, among, corpus.rules, query.limit)
    if not ranked or drafts.similarity < LEAST_SIMILARITY:
        return [], "no unit is near enough to be repaired"
    if (top := _score(corpus.scope, drafts.similarity, ranked[0])) < query.threshold:
        return [], f"the best composition scores {top}; the threshold is {query.threshold}"
    if query.threshold <= match.comparison.score < 100:
        if ranked[0].draft.text == match.adaptation.target:
            return [], f"no change to the translation in unit {match.pair.unit_id} was found to help"
        if ranked[0].chance < np.interp(match.comparison.score, *LEAST_CHANCE):
            return [], f"the best composition is not expected to beat unit {match.pair.unit_id} as it stands"
    scored = [(each, min(top, _score(corpus.scope, drafts.similarity, each))) for each in ranked]
    scored.sort(key=lambda pair: -pair[1])
    found = [
        offered(corpus, query, drafts, each, "composed", score)
        for each, score in scored
        if score >= query.threshold
    ]
    followed = " and ".join(f"unit {zone.example.pair.unit_id}" for zone in ranked[0].draft.zones)
    return found, f"repaired {followed}" if followed else "assembled from stored phrases"


def _score(scope: Scope, similarity: float, ranked: Ranked) -> int:
    """The match score, and of what it lacks the share that the repair is trusted to have made good."""
    off = max((penalty(scope, zone.example.pair) for zone in ranked.draft.zones), default=0)
    return min(99, int(100 * (similarity + (1 - similarity) * ranked.confidence**2))) - off
