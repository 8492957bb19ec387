"""Finds stored sentences with a sentence's skeleton, and stored translations of its noun phrases."""

from collections.abc import Sequence

from mmtm.alignment.noun_phrases.skeleton import Slot, phrase_key, skeleton
from mmtm.analysis.tela import NounPhrase, Tela
from mmtm.corpus.corpus import Corpus
from mmtm.corpus.pairs import Example
from mmtm.retrieval.candidates import Candidate, compared
from mmtm.store import alignments, borrowed
from mmtm.text.segment import Segment

StoredNounPhrase = tuple[Example, Slot]  # a noun phrase, in the sentence where it stands

TRIED = 6  # stored sentences of the skeleton that are compared for one look-up
SAMPLE = 12  # stored translations that are read for one noun phrase


def same_skeleton(corpus: Corpus, source: Tela, candidates: Sequence[Candidate]) -> list[Candidate]:
    """Nearest first. A skeleton with no word outside its slots has nothing to teach."""
    wanted = skeleton(source)
    if not source.noun_phrases or not any(map(str.isalpha, wanted)):
        return []
    near = [candidate for candidate in candidates if skeleton(candidate.source) == wanted]
    keys = [] if near else corpus.phrases.bitext.with_skeleton(wanted, TRIED)
    return near or compared(corpus, Segment(source.text), corpus.pairs.by_key(keys) if keys else [])


def noun_phrases(corpus: Corpus, tela: Tela) -> dict[NounPhrase, list[StoredNounPhrase]]:
    return {phrase: _stored(corpus, phrase_key(tela, phrase)) for phrase in tela.noun_phrases or ()}


def _stored(corpus: Corpus, key: str) -> list[StoredNounPhrase]:
    with corpus.database.read() as connection:
        keys = alignments.with_phrase(connection, corpus.scope, key, SAMPLE)
        borrows = len(keys) < SAMPLE and borrowed.possible(connection, corpus.scope)
    if borrows:  # the noun phrases of reverse and indirect pairs are not stored
        keys += corpus.phrases.bitext.holding(key.split(), SAMPLE)
    examples = corpus.pairs.examples(dict.fromkeys(keys))
    return [(e, slot) for e in examples for slot in e.alignment.slots if slot.key == key and slot.target]
