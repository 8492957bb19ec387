"""Sentence skeletons: a sentence with a slot in the place of each noun phrase.

Skeletons come from Hodász and Pohl, section 1.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mmtm.alignment.words.links import Link
from mmtm.analysis.tela import NounPhrase, Tela


class PhrasePair(NamedTuple):
    """A source noun phrase with its translation, if it has one, and their matching score."""

    source: NounPhrase
    target: NounPhrase | None
    score: float  # 0 where there is no target


class Slot(NamedTuple):
    """A source noun phrase, its translation if one was found, and the form that the target gives it."""

    source: NounPhrase
    target: NounPhrase | None
    score: float
    key: str  # of the source phrase
    features: str = ""  # of the target's head: its case, number and possessor
    determiner: str = ""  # the target's, in lower case


class Alignment(NamedTuple):
    """The word links, slots and skeletons of a sentence pair."""

    links: tuple[Link, ...]
    slots: tuple[Slot, ...]
    source_skeleton: str
    target_skeleton: str


def body(tela: Tela, phrase: NounPhrase) -> int:
    """Where a noun phrase starts once its article is set aside."""
    first = tela.tokens[phrase.start]
    article = first.pos == "DET" and first.readings[0].feature("PronType") == "Art"
    return phrase.start + (article and phrase.start < phrase.head)


def phrase_key(tela: Tela, phrase: NounPhrase) -> str:
    """What "the old windows" and "An old window" have in common."""
    start = body(tela, phrase)
    tokens = enumerate(tela.tokens[start : phrase.end], start)
    return " ".join([t.lemma if i == phrase.head else t.text for i, t in tokens]).lower()


def skeleton(tela: Tela, slots: Mapping[NounPhrase, int] | None = None) -> str:
    """The words in lower case, with [1], [2]... for the numbered phrases; by default, for all of them."""
    if slots is None:
        slots = {phrase: n for n, phrase in enumerate(tela.noun_phrases or (), 1)}
    words = [token.text.lower() for token in tela.tokens]
    for phrase in sorted(slots, reverse=True):
        words[phrase.start : phrase.end] = [f"[{slots[phrase]}]"]
    return " ".join(words)


def alignment_of(source: Tela, target: Tela, links: Sequence[Link], pairs: Sequence[PhrasePair]) -> Alignment:
    slots = []
    for pair in pairs:
        slot = Slot(*pair, phrase_key(source, pair.source))
        if phrase := pair.target:
            slot = slot._replace(
                features=target.tokens[phrase.head].readings[0].features,
                determiner=target.phrase(phrase.start, body(target, phrase)).lower(),
            )
        slots.append(slot)
    numbers = {pair.target: n for n, pair in enumerate(pairs, 1) if pair.target}
    return Alignment(tuple(links), tuple(slots), skeleton(source), skeleton(target, numbers))
