"""Composes a sentence from a stored one that differs in its noun phrases alone (Hodász and Pohl)."""

from dataclasses import replace
from typing import NamedTuple

from mmtm.alignment.noun_phrases.skeleton import skeleton
from mmtm.corpus.corpus import Example
from mmtm.corpus.words import words_of
from mmtm.suggest.pieces import Piece
from mmtm.suggest.query import Candidate, Query
from mmtm.suggest.slots import fill

TRIED = 6  # stored sentences of the skeleton that are filled for one look-up


class Filled(NamedTuple):
    candidate: Candidate
    example: Example
    pieces: list[Piece]


def fill_skeletons(query: Query) -> tuple[list[Filled], str]:
    """The stored skeletons that could be filled, nearest first, and why there are none if so."""
    if not query.tela.noun_phrases:
        return [], "the sentence has no noun phrase"
    wanted = skeleton(query.tela)
    found = [candidate for candidate in query.candidates if skeleton(candidate.source) == wanted]
    near = {candidate.pair.key for candidate in found}
    others = [key for key in query.corpus.bitext.with_skeleton(wanted, TRIED) if key not in near]
    found += query.compared(query.corpus.pairs(others))
    filled, reasons = [], []
    for candidate in [c for c in found if c.source.text.lower().split() != query.text.lower().split()][
        :TRIED
    ]:
        for example in query.corpus.examples([candidate.pair.key]):
            result = _fill(query, example)
            if isinstance(result, str):
                reasons.append(result)
            else:
                filled.append(Filled(candidate, example, result))
    return filled, reasons[0] if reasons else f"no other unit has the skeleton {wanted}"


def _fill(query: Query, example: Example) -> list[Piece] | str:
    new, slots = query.tela, example.alignment.slots
    if not new.noun_phrases or len(slots) != len(new.noun_phrases):
        return f"the noun phrases of unit {example.pair.unit_id} were corrected to another skeleton"
    fillings = {}
    for number, (phrase, slot) in enumerate(zip(new.noun_phrases, slots, strict=True), 1):
        text, old = new.phrase(*phrase[:2]), example.source.phrase(*slot.source[:2])
        if text.lower() == old.lower():
            continue
        if not slot.target:
            return f"unit {example.pair.unit_id} has the skeleton, but its {old!r} is not aligned"
        if not (pieces := fill(query, phrase, example, slot)):
            return (
                f"unit {example.pair.unit_id} has the skeleton, but no whole translation of {text!r} is known"
            )
        fillings[slot.target] = [replace(piece, slot=number) for piece in pieces]

    def kept(start: int, end: int) -> list[Piece]:
        return [Piece(words_of(example.target, start, end), "example", None, (example.pair.key,))] * (
            start < end
        )

    sentence, position = [], 0
    for phrase in sorted(fillings):
        sentence += kept(position, phrase.start) + fillings[phrase]
        position = phrase.end
    return sentence + kept(position, len(example.target.tokens))
