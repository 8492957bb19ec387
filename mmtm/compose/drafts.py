"""A draft: one whole translation that composition proposes, before it is checked and ranked."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from mmtm.analysis.morphology import Morphology
from mmtm.analysis.tela import Tela
from mmtm.compose.agreement.agreeing import agreeing
from mmtm.compose.cases import declined, reattached
from mmtm.compose.options import TranslationOption
from mmtm.compose.pieces import Piece
from mmtm.compose.rendering import render
from mmtm.compose.repair.changes import Path, recased
from mmtm.compose.repair.plans import RepairPlan
from mmtm.compose.verbs.conjugation import conjugated
from mmtm.decoding.ngrams import Array
from mmtm.text.segment import Span

Method = Literal["search", "least repair", "partial repair", "skeleton", "untouched"]


class Draft(NamedTuple):
    """A text, the options that it is made of, and the example that it follows."""

    text: str
    spans: Sequence[Span]  # of its words
    path: Sequence[TranslationOption]
    plan: RepairPlan
    method: Method
    features: Array
    merit: float  # the weighted sum of those; minus infinity where the search did not find it

    @property
    def pieces(self) -> list[Piece]:
        return [option.piece for option in self.path]


def grammatical(path: Path, plan: RepairPlan, source: Tela, morphology: Morphology) -> Path:
    """The path with what depends on its changed words brought into line."""
    path = conjugated(path, plan, source, morphology)
    if len(plan.zones) == 1:
        path = recased(path, plan.stored, source, morphology.language)
    if plan.demands and len(plan.zones) == 1:
        path = reattached(path, plan.stored, morphology)
    path = declined(path, plan.demands, morphology)
    return agreeing(path, plan, source, morphology)


def draft_of(path: Path, plan: RepairPlan, method: Method, source: Tela, morphology: Morphology) -> Draft:
    path = path if method == "untouched" else grammatical(path, plan, source, morphology)
    text, spans = render([option.piece for option in path], plan.style, morphology)
    return Draft(text, spans, path, plan, method, sum((o.features for o in path), plan.features), -np.inf)
