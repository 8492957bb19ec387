"""Hands what retrieval finds for a sentence to composition, and offers the best of the drafts."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from mmtm.alignment.noun_phrases.skeleton import skeleton
from mmtm.analysis.tela import Tela
from mmtm.checks.symbols import differing
from mmtm.compose.derived import with_derived
from mmtm.compose.drafts import Alternatives, Draft, alternatives, decode, described
from mmtm.compose.options import options_for
from mmtm.compose.repair.plans import plans_for
from mmtm.corpus.corpus import Corpus
from mmtm.lexicon.terminology import Terminology
from mmtm.retrieval.candidates import Candidate, compared
from mmtm.retrieval.examples import EXAMPLES, find_examples
from mmtm.retrieval.phrases import find_phrases
from mmtm.rules import Rules
from mmtm.suggest.query import Query
from mmtm.suggest.ranking import Ranked, rank
from mmtm.suggest.suggestion import Kind, Suggestion
from mmtm.suggest.tracing import assembled
from mmtm.text.segment import Segment

RIVALS, CLOSE = 3, 0.7  # whole translations that are offered, and how far below the first they may score


class Drafts(NamedTuple):
    """All the translations that composition made of a sentence, and what they were made from."""

    source: Tela
    candidates: Sequence[Candidate]
    similarity: float  # of the nearest example, be it a whole sentence, a part of one or two joined
    found: Sequence[Draft]
    alternatives: Alternatives


def draft(corpus: Corpus, text: str, candidates: Sequence[Candidate]) -> Drafts:
    source, morphology = corpus.layers.of(text, corpus.scope.source), corpus.morphology
    phrases = find_phrases(corpus.phrases.table, morphology, source)
    examples = find_examples(corpus, source, candidates, phrases.nearest)
    terms = Terminology(corpus.lexicons.terms, source)

    plans = plans_for(source, examples, terms)
    verbatim = {i for plan in plans for i in plan.verbatim}
    options = options_for(
        source, corpus.scope.source, phrases, corpus.lexicons.whole, terms, verbatim, morphology
    )
    options = with_derived(source, options, corpus.rules, plans, phrases.models.noun_forms, morphology)
    options = [option for option in options if terms.admits(option.span, option.piece.words)]
    found, scores = decode(source, options, plans, phrases.models, morphology)

    found = [each for each in found if each.text and terms.allows(w for p in each.pieces for w in p.words)]
    similarity = max((fmean(zone.similarity for zone in zones) for zones in examples), default=0.0)
    return Drafts(source, candidates, similarity, found, alternatives(options, scores))


def best_of(drafts: Drafts, among: Sequence[Draft], rules: Rules, limit: int) -> list[Ranked]:
    """The best, and any that is about as likely. One that loses a value is offered only if all do."""
    source = drafts.source.text
    matches = [(c.adaptation.target, c.comparison.similarity) for c in drafts.candidates[:EXAMPLES]]
    ranked = rank(among, matches, len(drafts.source.tokens))[:20]
    sound = [
        each
        for each in ranked
        if not (differing(source, each.draft.text) or rules.check(Segment(source), Segment(each.draft.text)))
    ]
    ranked = (sound or ranked)[: min(limit, RIVALS)]
    return [each for each in ranked if each.draft.score >= ranked[0].draft.score - CLOSE]


def offered(
    corpus: Corpus, query: Query, drafts: Drafts, ranked: Ranked, kind: Kind, score: int
) -> Suggestion:
    zones, example = ranked.draft.zones, None
    if len(zones) == 1:
        pair = zones[0].example.pair
        known = [candidate for candidate in drafts.candidates if candidate.pair.key == pair.key]
        example = (known or compared(corpus, query.segment, [pair]))[0]
    pieces = described(drafts.source, ranked.draft.pieces, drafts.alternatives, numbered=bool(example))
    suggestion = assembled(corpus, drafts.source, pieces, kind, score, example)
    trace = suggestion.trace
    if example:
        target_skeleton = zones[0].example.alignment.target_skeleton
        trace = replace(trace, source_skeleton=skeleton(example.source), target_skeleton=target_skeleton)
    return replace(suggestion, trace=trace, confidence=round(ranked.confidence, 2))
