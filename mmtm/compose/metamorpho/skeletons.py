"""Composes a sentence from a stored one that differs in its noun phrases alone.

Hodász and Pohl, "MetaMorpho TM: a linguistically enriched translation memory", sections 1 and 4.
"""

from collections.abc import Mapping, Sequence

from mmtm.analysis.morphology import Morphology
from mmtm.analysis.tela import NounPhrase, Tela
from mmtm.compose.metamorpho.slots import fill
from mmtm.compose.options import TranslationOption, features
from mmtm.compose.pieces import Piece
from mmtm.compose.repair.changes import Change, applied
from mmtm.compose.repair.plans import RepairPlan
from mmtm.decoding.features import Feature
from mmtm.lexicon.index import Lexicon
from mmtm.retrieval.skeletons import StoredNounPhrase


def fill_skeleton(
    new: Tela,
    plan: RepairPlan,
    stored: Mapping[NounPhrase, Sequence[StoredNounPhrase]],
    lexicon: Lexicon,
    morphology: Morphology,
) -> list[TranslationOption] | None:
    """The example's translation with the new sentence's noun phrases in its slots, if all are known."""
    example, changes = plan.zones[0].example, []
    if len(new.noun_phrases or ()) != len(example.alignment.slots):  # a person has corrected them
        return None
    for phrase, slot in zip(new.noun_phrases or (), example.alignment.slots, strict=True):
        if new.phrase(*phrase[:2]).lower() == example.source.phrase(*slot.source[:2]).lower():
            continue
        if not slot.target or not (
            pieces := fill(new, phrase, example, slot, stored[phrase], lexicon, morphology)
        ):
            return None
        changes.append(Change(*slot.target[:2], [*map(_option, pieces)]))
    return applied(sorted(changes, key=lambda change: change.start), plan.stored) if changes else None


def _option(piece: Piece) -> TranslationOption:
    values = {
        Feature.LEXICON: piece.origin in ("term", "lexicon"),
        Feature.COPIED: piece.origin == "copied",
        Feature.INFLECTED: bool(piece.stored_as),
        Feature.FORM_AGREES: 1,
    }
    return TranslationOption(piece.source or (0, 0), piece, features(values))
