"""Proposes lexicon entries from the aligned noun phrases and words of a memory."""

import logging
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from math import log2
from typing import NamedTuple

from mmtm import resources
from mmtm.corpus.corpus import Corpus
from mmtm.corpus.pairs import Example
from mmtm.corpus.progress import Progress
from mmtm.jobs.terms.forms import Usage, dictionary_forms
from mmtm.jobs.terms.sightings import NOMINAL, Phrase, Sighting, sightings, with_prefixes
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon, key
from mmtm.store import alignments
from mmtm.store.codec import batched

BATCH = 500
EXAMPLES = 3
TELLING_LENGTH = 8  # tokens of an example that shows a term in use and is soon read
LEAST_PROBABILITY = 0.3
# What is left of a candidate's termhood for each sign that it belongs to the general language.
NOT_A_NOUN, EVERYDAY_WORD, FREE_MODIFIER, WORD_FOR_WORD = 0.5, 0.6, 0.4, 0.7

Place = tuple[int, int]  # how far a sentence is from the telling length, and its unit


@dataclass(frozen=True)
class TermCandidate:
    """A proposed lexicon entry, with the counts that speak for it."""

    entry: Entry
    score: float  # termhood times consistency; it only ranks
    count: int  # distinct sentences that translate it so
    probability: float  # of the translation, given the term
    reverse_probability: float
    units: tuple[int, ...]  # short examples


class Term(NamedTuple):
    """What the inflected forms of a term share: a key and a part of speech."""

    key: str
    pos: str


@dataclass
class Tally:
    """The forms and places in which one term was translated by another."""

    sources: Counter[Phrase] = field(default_factory=Counter)
    targets: Counter[Phrase] = field(default_factory=Counter)
    whole: int = 0
    examples: list[Place] = field(default_factory=list)


class Evidence:
    """How often each term and each pair of terms stands in the memory."""

    def __init__(self, examples: Iterable[Example], languages: tuple[str, str]) -> None:
        self.pairs: defaultdict[tuple[Term, Term], Tally] = defaultdict(Tally)
        self.sources: Counter[Term] = Counter()
        self.targets: Counter[Term] = Counter()
        self.usage = Usage(languages[0]), Usage(languages[1])
        # Forms are grouped into terms only when all the text has had its say on their lemmas.
        for sighting, places in self._sighted(examples, languages).items():
            source, target = sighting.source, sighting.target
            self.sources[left := self._term(0, source)] += len(places)
            if target:
                self.targets[right := self._term(1, target)] += len(places)
                tally = self.pairs[left, right]
                tally.sources[source] += len(places)
                tally.targets[target] += len(places)
                tally.whole += sighting.whole * len(places)
                tally.examples += places

    def _term(self, side: int, phrase: Phrase) -> Term:
        return Term(phrase.key(self.usage[side].lemma(phrase)), phrase.pos)

    def _sighted(
        self, examples: Iterable[Example], languages: tuple[str, str]
    ) -> dict[Sighting, list[Place]]:
        separable = [set(resources.grammar(code, "terms.toml").get("separable", ())) for code in languages]
        sighted, read = defaultdict(list), set()
        for pair, source, target, alignment in examples:
            if (source.text, target.text) in read:  # boilerplate is one witness, however often it is stored
                continue
            read.add((source.text, target.text))
            self.usage[0].add(source)
            self.usage[1].add(target)
            place = abs(len(source.tokens) - TELLING_LENGTH), pair.unit_id
            found = sightings(
                with_prefixes(source, separable[0]), with_prefixes(target, separable[1]), alignment
            )
            for sighting in {(s.source.key(), s.target and s.target.key()): s for s in found}.values():
                sighted[sighting].append(place)
        return sighted


def mine(
    corpus: Corpus, rejected: Collection[tuple[str, str]], min_count: int, progress: Progress
) -> list[TermCandidate]:
    """Best first. `rejected` holds the keys of both sides."""
    evidence = Evidence(_examples(corpus, progress), (corpus.scope.source, corpus.scope.target))
    known = {(key(entry.source), key(entry.target)) for entry in corpus.lexicons.whole.entries}.union(
        rejected
    )
    everyday = Lexicon(entry for entry in corpus.lexicons.whole.entries if entry.id is None)
    found = []
    for (left, right), tally in evidence.pairs.items():
        count = tally.sources.total()
        forward, backward = count / evidence.sources[left], count / evidence.targets[right]
        if count < min_count or forward < LEAST_PROBABILITY or not tally.whole or _copied(tally):
            continue
        source, target = dictionary_forms((tally.sources, tally.targets), evidence.usage)
        if key(source) == key(target) or (key(source), key(target)) in known:
            continue
        score = _termhood(tally, everyday) * 2 * forward * backward / (forward + backward)
        units = tuple(unit for _, unit in sorted(set(tally.examples))[:EXAMPLES])
        note = f"mined from {count} sentences, {forward:.0%} and {backward:.0%} back; units "
        entry = Entry(source, target, left.pos, "", note + ", ".join(map(str, units)), "candidate")
        found.append(
            TermCandidate(entry, round(score, 2), count, round(forward, 3), round(backward, 3), units)
        )
    distinct: dict[tuple[str, str], TermCandidate] = {}
    for candidate in sorted(found, key=lambda c: (-c.score, c.entry.source, c.entry.target)):
        distinct.setdefault((key(candidate.entry.source), key(candidate.entry.target)), candidate)
    return list(distinct.values())


def _examples(corpus: Corpus, progress: Progress) -> Iterator[Example]:
    with corpus.database.read() as connection:
        states = alignments.states(connection, corpus.scope)
    keys = [state.key for state in states if state.made_by]
    if pending := len(states) - len(keys):
        logging.getLogger("mmtm").warning(f"{pending} pairs are not aligned yet; run `mmtm annotate`")
    for number, batch in enumerate(batched(keys, BATCH)):
        progress("Mining terms", number * BATCH, len(keys))
        yield from corpus.pairs.examples(batch)


def _copied(tally: Tally) -> bool:
    """A name or a piece of code, even where the two analysers give it different lemmas."""
    sources, targets = (
        {"".join(text for _, text, _ in phrase.words).lower() for phrase in side}
        for side in (tally.sources, tally.targets)
    )
    return not sources.isdisjoint(targets)


def _termhood(tally: Tally, everyday: Lexicon) -> float:
    """After the C-value: it grows with length, and with use outside longer noun phrases."""
    source, target = (side.most_common(1)[0][0] for side in (tally.sources, tally.targets))
    count = tally.sources.total()
    value = log2(1 + tally.whole + (count - tally.whole) / 4) * (1.25 if len(source.words) > 1 else 1)
    if source.pos != "NOUN":
        value *= NOT_A_NOUN
    if len(source.words) == 1:
        return value * (EVERYDAY_WORD if everyday.approved(key(source.key())) else 1)
    if len(target.words) == 1:  # the translators made one word of it
        return value
    _, first, reading = source.words[0]
    if reading.pos == "VERB" or (reading.pos not in NOMINAL and everyday.approved(key(first))):
        return value * FREE_MODIFIER
    return value * WORD_FOR_WORD
