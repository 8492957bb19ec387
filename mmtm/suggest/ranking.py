"""Ranks the drafts of a sentence by the edits that each is expected to need."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mmtm.analysis.morphology import Morphology
from mmtm.checks.symbols import differing
from mmtm.compose.drafts import Draft
from mmtm.compose.sentence_features import SentenceFeatures
from mmtm.decoding.features import Feature
from mmtm.estimation.consensus import Jury, ballot
from mmtm.estimation.estimator import FITTED_FROM, Estimate, estimator
from mmtm.estimation.evidence import Evidence, gather
from mmtm.estimation.finalists import distinct, finalists
from mmtm.rules import Rules
from mmtm.suggest.drafting import Composition
from mmtm.suggest.eligibility import eligible
from mmtm.text.segment import Segment

TEMPERATURE = 1.5  # of the drafts' vote
PRECEDENT, SHARPNESS = 1.5, 6  # the weight of the nearest units' vote, and how it falls with their similarity
PLAINEST = 0.3  # what the plainest repairs gain, at most, in a memory too small for the estimator
RIVALS, CLOSE = 3, 0.04  # whole translations that are offered, and how much more than the first they may cost


class Ranked(NamedTuple):
    """A draft, and what is expected of it."""

    draft: Draft
    estimate: Estimate


def rank(made: Composition, among: Sequence[Draft], rules: Rules, morphology: Morphology) -> list[Ranked]:
    """The best, and any that is about as good."""
    drafts, allowed, evidence = assess(made, among, rules, morphology)
    if not evidence:
        return []
    ranked = [
        Ranked(*each)
        for each, may in zip(zip(drafts, estimator()(evidence), strict=True), allowed, strict=True)
        if may
    ]
    bonus = PLAINEST * max(0, 1 - made.models.pairs / FITTED_FROM)

    # With no match to repair, the plainest draft is the search's own best.
    plainest = [each.draft for each in ranked if each.draft.method in ("least repair", "skeleton")]
    if drafts[0].method != "untouched":
        plainest = [max((each.draft for each in ranked), key=lambda draft: draft.merit)]

    def cost(each: Ranked) -> float:
        nearness = 1 - each.draft.plan.features[Feature.EXAMPLE_RANK]  # 1 along the nearest example
        return float(each.estimate.cost - bonus * nearness * any(each.draft is draft for draft in plainest))

    ranked.sort(key=cost)
    return [each for each in ranked[:RIVALS] if cost(each) <= cost(ranked[0]) + CLOSE]


def assess(
    made: Composition, among: Sequence[Draft], rules: Rules, morphology: Morphology
) -> tuple[list[Draft], list[bool], Evidence | None]:
    """The finalists, whether each may be offered, and the evidence on them."""
    source, terms = made.source, made.terms
    among = [
        d for d in among if d.method == "untouched" or terms.allows(w for p in d.pieces for w in p.words)
    ]
    voters = distinct(sorted((d for d in among if d.merit > -np.inf), key=lambda draft: -draft.merit))
    merits = np.array([draft.merit - voters[0].merit for draft in voters])
    similarities = np.array([candidate.comparison.similarity for candidate in made.candidates])
    peers = Jury([ballot(draft, made.models.expansion) for draft in voters], np.exp(merits / TEMPERATURE))
    precedents = Jury([candidate.adaptation.target for candidate in made.candidates], similarities**SHARPNESS)
    weight = PRECEDENT * similarities.max(initial=0)
    if not (drafts := finalists(source, among, peers, precedents, weight, morphology)):
        return [], [], None
    whole = SentenceFeatures(source, None, made.models.expansion)
    for draft in drafts:
        whole.add_to(draft.features, draft.text, draft.pieces)
    faults = [
        len(differing(source.text, d.text)) + len(rules.check(Segment(source.text), Segment(d.text)))
        for d in drafts
    ]
    evidence = gather(
        source, drafts, faults, made.candidates, (peers, precedents), made.models, morphology.language
    )
    return drafts, eligible(made, drafts, faults, evidence.column("unwarranted").tolist()), evidence
