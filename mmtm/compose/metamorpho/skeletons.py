"""Composes a sentence from a stored one that differs in its noun phrases alone.

Hodász and Pohl, "MetaMorpho TM: a linguistically enriched translation memory", sections 1 and 4.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from mmtm.analysis.morphology import Morphology
from mmtm.analysis.tela import NounPhrase, Tela
from mmtm.analysis.words import words_of
from mmtm.compose.metamorpho.slots import fill
from mmtm.compose.pieces import Piece
from mmtm.corpus.pairs import Example
from mmtm.lexicon.index import Lexicon
from mmtm.retrieval.skeletons import StoredNounPhrase

# How far a word in a slot is trusted, by where its translation came from.
TRUST = {"term": 0.95, "noun_phrase": 0.85, "copied": 0.8, "lexicon": 0.7}


def fill_skeleton(
    new: Tela,
    example: Example,
    stored: Mapping[NounPhrase, Sequence[StoredNounPhrase]],
    lexicon: Lexicon,
    morphology: Morphology,
) -> list[Piece] | str:
    """The example's translation with the new sentence's noun phrases in its slots, or why it cannot be."""
    slots, unit = example.alignment.slots, example.pair.unit_id
    if not new.noun_phrases or len(slots) != len(new.noun_phrases):
        return f"the noun phrases of unit {unit} were corrected to another skeleton"
    fillings = {}
    for number, (phrase, slot) in enumerate(zip(new.noun_phrases, slots, strict=True), 1):
        text, old = new.phrase(*phrase[:2]), example.source.phrase(*slot.source[:2])
        if text.lower() == old.lower():
            continue
        if not slot.target:
            return f"unit {unit} has the skeleton, but its {old!r} is not aligned"
        if not (pieces := fill(new, phrase, example, slot, stored[phrase], lexicon, morphology)):
            return f"unit {unit} has the skeleton, but no whole translation of {text!r} is known"
        fillings[slot.target] = [replace(piece, slot=number) for piece in pieces]

    def kept(start: int, end: int) -> list[Piece]:
        words = words_of(example.target, start, end)
        return [Piece(words, "example", None, (example.pair.key,))] if words else []

    sentence, position = [], 0
    for phrase in sorted(fillings):
        sentence += kept(position, phrase.start) + fillings[phrase]
        position = phrase.end
    return sentence + kept(position, len(example.target.tokens))


def trust(new: Tela, pieces: Sequence[Piece]) -> float:
    doubt = sum((1 - TRUST[p.origin]) * (p.source[1] - p.source[0]) for p in pieces if p.source)
    return 1 - doubt / len(new.tokens)
