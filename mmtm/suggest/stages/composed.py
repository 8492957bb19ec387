"""The composed stage: the new sentence's translation, assembled from stored ones."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from mmtm.corpus.corpus import Corpus
from mmtm.matching.score import percent
from mmtm.retrieval.candidates import Candidate, is_exact
from mmtm.retrieval.penalties import penalty
from mmtm.store.pairs import Scope
from mmtm.suggest.checking import forbidden_terms
from mmtm.suggest.drafting import Composition
from mmtm.suggest.offering import offered
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.ranking import Ranked
from mmtm.suggest.tracing import adapted
from mmtm.text.accelerators import unmarked
from mmtm.text.words import words

UNCONFIRMED = 5  # points, where some word's form could not be confirmed
REPLACED = 0.95  # the confidence where only values were replaced


def composed(
    corpus: Corpus,
    query: Query,
    candidates: Sequence[Candidate],
    compose: Callable[[], tuple[Composition, list[Ranked]]],
) -> Outcome:
    """Succeeds where the best draft reaches the threshold, or is expected to beat a match that does."""
    if not candidates:
        return Outcome([], "no unit is like this sentence")
    if outcome := _by_values(corpus, query, candidates):
        return outcome
    match, (made, ranked) = candidates[0], compose()
    if not ranked:
        return Outcome([], "every draft has a forbidden term")
    if ranked[0].draft.method == "untouched":
        return Outcome([], f"no change to the translation in unit {match.pair.unit_id} is expected to help")
    top = _score(corpus.scope, ranked[0])
    beaten = 0 if is_exact(query.segment, match.pair) else match.comparison.score
    if ranked[0].draft.plan.similarity < 1:  # the example may be a part of a unit, or two joined
        beaten = max(beaten, percent(ranked[0].draft.plan.similarity) - _penalty(corpus.scope, ranked[0]))
    if max(top, beaten) < query.threshold:
        return Outcome([], f"the best composition scores {top}; the threshold is {query.threshold}")
    scored = [
        (each, min(top, _score(corpus.scope, each))) for each in ranked if each.draft.method != "untouched"
    ]
    found = [
        offered(corpus, made, each, "composed", score)
        for each, score in scored[: query.limit]
        if score >= min(top, query.threshold)
    ]
    followed = " and ".join(f"unit {zone.example.pair.unit_id}" for zone in ranked[0].draft.plan.zones)
    done = "filled the skeleton of" if ranked[0].draft.method == "skeleton" else "repaired"
    return Outcome(found, f"{done} {followed}" if followed else "assembled from stored phrases")


def _score(scope: Scope, ranked: Ranked) -> int:
    unconfirmed = any(piece.unconfirmed for piece in ranked.draft.pieces)
    return max(0, ranked.estimate.score - UNCONFIRMED * unconfirmed - _penalty(scope, ranked))


def _penalty(scope: Scope, ranked: Ranked) -> int:
    return max((penalty(scope, zone.example.pair) for zone in ranked.draft.plan.zones), default=0)


def _by_values(corpus: Corpus, query: Query, candidates: Sequence[Candidate]) -> Outcome | None:
    """The outcome where no word differs from the best match, and None where some does."""
    best = candidates[0]
    if is_exact(query.segment, best.pair):
        return None
    plain = unmarked(query.text, corpus.scope.source)
    same = [c for c in candidates if unmarked(c.adaptation.source, corpus.scope.source) == plain]
    if same and same[0] is best:
        whole = [c for c in same if not c.adaptation.doubts]
        whole = [c for c in whole if c.comparison.score >= query.threshold]
        if allowed := [c for c in whole if not forbidden_terms(corpus, query.segment, c.adaptation.target)]:
            source = corpus.layers.of(query.text, corpus.scope.source)
            found = [adapted(corpus.scope, source, c, "composed") for c in allowed]
            found = [replace(each, confidence=REPLACED) for each in found]
            return Outcome(found, f"only values or tags differ from unit {allowed[0].pair.unit_id}")
        if whole:
            return Outcome([], f"the translation in unit {whole[0].pair.unit_id} has a forbidden term")
    if best.adaptation.doubts and corpus.rules.mask(best.pair.source.text) == corpus.rules.mask(query.text):
        return Outcome([], f"only values differ from unit {best.pair.unit_id}, but where they go is unclear")
    same_words = words(best.adaptation.source.lower()) == words(query.text.lower())
    if same_words and best.comparison.score >= query.threshold:
        return Outcome([], f"only capitals or spaces differ from unit {best.pair.unit_id}")
    return None
