"""Hands what retrieval finds for a sentence to composition."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mmtm import compiled
from mmtm.alignment.noun_phrases.skeleton import skeleton
from mmtm.analysis.tela import Tela
from mmtm.compose.decoder import decode
from mmtm.compose.derived import Ranking, by_span, with_derived
from mmtm.compose.drafts import Draft, draft_of
from mmtm.compose.metamorpho.skeletons import fill_skeleton
from mmtm.compose.options import options_for
from mmtm.compose.repair.demands import demands
from mmtm.compose.repair.plans import RepairPlan, plans_for
from mmtm.compose.verbs.conjugation import with_verb_forms
from mmtm.corpus.corpus import Corpus
from mmtm.decoding.ngrams import Array
from mmtm.decoding.problem import SentenceModels
from mmtm.lexicon.terminology import Terminology, usable
from mmtm.retrieval.candidates import Candidate, compared
from mmtm.retrieval.examples import find_examples
from mmtm.retrieval.phrases import find_phrases
from mmtm.retrieval.skeletons import noun_phrases
from mmtm.suggest.marking import marked_like
from mmtm.text.segment import Segment

FEW_WORDS = 25  # with no more, a search need not wait for the compiler


class Composition(NamedTuple):
    """All the drafts of a sentence, and what they were made from."""

    source: Tela
    candidates: Sequence[Candidate]
    terms: Terminology
    options: Ranking
    models: SentenceModels
    drafts: Sequence[Draft]
    similarity: Array  # of each row of the bitext


def compose(corpus: Corpus, text: str, candidates: Sequence[Candidate]) -> Composition:
    """The untouched match, repairs of each example, filled skeletons, and sentences from phrases alone."""
    marked = marked_like(text, candidates[0].pair.source.text if candidates else "", corpus.scope.source)
    if marked != text:
        candidates = compared(corpus, Segment(marked), [candidate.pair for candidate in candidates])
    source, morphology = corpus.layers.of(marked, corpus.scope.source), corpus.morphology
    compiled.expect(small=len(source.tokens) <= FEW_WORDS)
    phrases = find_phrases(corpus.phrases.table, morphology, source)
    examples = find_examples(corpus, source, candidates, phrases.nearest)
    terms = Terminology(corpus.lexicons.terms, source, corpus.scope.target)

    plans = plans_for(source, examples, terms)
    verbatim = {i for plan in plans for i in plan.verbatim}
    options = options_for(
        source, corpus.scope.source, phrases, corpus.lexicons.whole, terms, verbatim, morphology
    )
    options = with_derived(source, options, corpus.rules, plans, phrases, morphology)
    options = [option for option in options if terms.admits(option.span, option.piece.words)]
    options = with_verb_forms(source, options, plans, morphology)

    if any("Case=" in form for form in phrases.models.noun_forms):
        plans = _with_demands(corpus, source, plans)

    drafts = [*decode(source, options, plans, phrases.models, morphology), *_filled(corpus, source, plans)]
    for plan in plans[1:2]:
        if candidates and [zone.example.pair for zone in plan.zones] == [candidates[0].pair]:
            drafts.append(draft_of(plan.stored, plan, "untouched", source, morphology))
    drafts = [draft for draft in drafts if draft.text]
    return Composition(
        source, candidates, terms, by_span(options), phrases.models, drafts, phrases.similarity
    )


def _with_demands(corpus: Corpus, source: Tela, plans: Sequence[RepairPlan]) -> list[RepairPlan]:
    learned, morphology = corpus.government, corpus.morphology
    listed = {
        match.start: case
        for match in corpus.lexicons.whole.matches(source.tokens)
        for entry in usable(match, source.tokens)[:1]
        if (case := morphology.listed(entry.target).governs)
    }
    return [plan._replace(demands=demands(source, plan.zones, learned, listed, morphology)) for plan in plans]


def _filled(corpus: Corpus, source: Tela, plans: Sequence[RepairPlan]) -> Iterator[Draft]:
    alike = [p for p in plans if [skeleton(zone.example.source) for zone in p.zones] == [skeleton(source)]]
    stored = noun_phrases(corpus, source) if alike else {}
    for plan in alike[:2]:
        if path := fill_skeleton(source, plan, stored, corpus.lexicons.whole, corpus.morphology):
            yield draft_of(path, plan, "skeleton", source, corpus.morphology)
