"""Chooses the few drafts that are worth an estimate."""

from collections.abc import Iterable, Sequence

import numpy as np

from mmtm.analysis.morphology import Morphology
from mmtm.analysis.tela import Tela
from mmtm.compose.drafts import Draft, draft_of
from mmtm.compose.repair.changes import cautious_repairs, partial_repairs
from mmtm.estimation.consensus import Jury

BY_RISK, BY_MERIT, LEAST_REPAIRS, CAUTIOUS_REPAIRS, PARTIAL_REPAIRS = 9, 2, 3, 3, 5
TAKEN_APART = 2  # repairs of the nearest example


def distinct(drafts: Iterable[Draft]) -> list[Draft]:
    found: dict[str, Draft] = {}
    for draft in drafts:
        found.setdefault(draft.text, draft)
    return list(found.values())


def finalists(
    source: Tela,
    drafts: Sequence[Draft],
    peers: Jury,
    precedents: Jury,
    weight: float,
    morphology: Morphology,
) -> list[Draft]:
    """The untouched match first, if any. `weight` is that of the precedents' vote beside the peers'."""

    def safest(among: Sequence[Draft]) -> list[Draft]:
        texts = [draft.text for draft in among]
        risks = peers.risks(texts) + weight * precedents.risks(texts) if among else np.zeros(0)
        return [among[n] for n in np.argsort(risks, kind="stable").tolist()]

    by_merit = sorted(drafts, key=lambda draft: -draft.merit)
    searched = safest(distinct(draft for draft in by_merit if draft.merit > -np.inf))
    untouched = [draft for draft in drafts if draft.method == "untouched"]
    least = [draft for draft in drafts if draft.method == "least repair"][:LEAST_REPAIRS]
    skeletons = [draft for draft in drafts if draft.method == "skeleton"]
    chosen = distinct([*untouched, *least, *searched[:BY_RISK], *by_merit[:BY_MERIT], *skeletons])
    repairs = safest(distinct(d for d in by_merit if untouched and d.plan is untouched[0].plan))[:TAKEN_APART]
    for take_apart, among, room in [
        (cautious_repairs, [*least[:1], *searched[:TAKEN_APART], *repairs[:1]], CAUTIOUS_REPAIRS),
        (partial_repairs, [*least[:1], *repairs], PARTIAL_REPAIRS),
    ]:
        partial = [
            draft_of(path, repair.plan, "partial repair", source, morphology)
            for repair in distinct(among)
            if len(repair.plan.zones) == 1
            for path in take_apart(repair.path, repair.plan.stored)
        ]
        chosen += safest(distinct([*chosen, *(each for each in partial if each.text)])[len(chosen) :])[:room]
    return chosen
