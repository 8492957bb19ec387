"""One sentence on its way through the chain. What several stages need is worked out once."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from rapidfuzz.distance import Levenshtein

from mmtm.alignment.tags import retag
from mmtm.analysis.tela import LAYERS, Tela
from mmtm.corpus.corpus import Corpus, Example, analyse
from mmtm.lexicon.index import Match
from mmtm.matching import mssm
from mmtm.matching.distance import distance_vector
from mmtm.matching.score import Comparison, compare
from mmtm.rules import Adaptation, Value
from mmtm.store.pairs import Key, Pair
from mmtm.suggest.shortlist import floor_for, shortlist
from mmtm.suggest.suggestion import Caution, Suggestion, Trace, UsedUnit, WordMatch
from mmtm.text.language import region
from mmtm.text.markup import to_markup
from mmtm.text.segment import Segment

if TYPE_CHECKING:
    from mmtm.corpus.phrasebook import Phrases
    from mmtm.suggest.generation import Generation

SHORTLIST = 12
FLOOR = 0.2  # the least similarity of a sentence worth comparing
SPARE = 2  # candidates beyond those asked for, as the index and the score do not rank quite alike
REGIONAL_PENALTY, ALIGNED_PENALTY = 2, 3


class Outcome(NamedTuple):
    """A stage's suggestions, best first, and why it has them or has none."""

    suggestions: Sequence[Suggestion]
    reason: str


class Candidate(NamedTuple):
    pair: Pair
    stored: Tela
    adaptation: Adaptation  # the pair with the new sentence's numbers, dates and codes
    source: Tela  # of that
    comparison: Comparison


@dataclass
class Query:
    segment: Segment
    corpus: Corpus
    threshold: int
    limit: int
    context: tuple[int, str] | None = None  # a neighbouring source, and where it stands: -1 before, 1 after

    @property
    def text(self) -> str:
        return self.segment.text

    @cached_property
    def tela(self) -> Tela:
        return self.corpus.layers(self.text, self.corpus.scope.source)

    @cached_property
    def candidates(self) -> list[Candidate]:
        """The stored pairs that are most like the sentence, best first."""
        return shortlist(self, SHORTLIST + self.limit, min(FLOOR, floor_for(self.threshold)))

    @property
    def passing(self) -> list[Candidate]:
        """At least those that may reach the threshold. Where the index has none, no analyser runs."""
        if "candidates" in vars(self):
            return self.candidates
        return shortlist(self, self.limit + SPARE, floor_for(self.threshold))

    @cached_property
    def matches(self) -> list[Match]:
        return self.corpus.lexicon.matches(self.tela.tokens)

    @cached_property
    def phrases(self) -> "Phrases":
        return self.corpus.phrasebook.look_up(self.tela)

    @cached_property
    def values(self) -> list[Value]:
        return self.corpus.rules.values(self.text)

    @cached_property
    def generation(self) -> "Generation":
        from mmtm.suggest.generation import Generation  # it builds on this module, and loads numba

        return Generation(self)

    def is_exact(self, pair: Pair) -> bool:
        """The same text, and tags at the same places if the sentence has any."""
        new, stored = self.segment, pair.source
        if new.text != stored.text or not new.tags:
            return new.text == stored.text
        return retag(new, stored, pair.target) is not None or to_markup(new) == to_markup(stored)

    def _penalties(self, pair: Pair) -> Iterator[tuple[int, str]]:
        scope = self.corpus.scope
        for asked, stored in ((scope.source, pair.source_language), (scope.target, pair.target_language)):
            if len({region(asked), region(stored)} - {None}) > 1:
                yield REGIONAL_PENALTY, f"it is {stored}, not {asked}"
        if pair.penalty:
            yield pair.penalty, f"it comes from the memory {pair.memory}"
        if pair.origin == "aligned":
            yield ALIGNED_PENALTY, "it was aligned automatically and has not been reviewed"

    def penalty(self, pair: Pair) -> int:
        return sum(points for points, _ in self._penalties(pair))

    def penalties(self, pair: Pair) -> list[Caution]:
        return [
            Caution("penalty", f"{points} points off: {cause}") for points, cause in self._penalties(pair)
        ]

    def candidate(self, key: Key) -> Candidate | None:
        known = [candidate for candidate in self.candidates if candidate.pair.key == key]
        return next(iter(known or self.compared(self.corpus.pairs([key]))), None)

    def example(self, candidate: Candidate) -> Example:
        for stored in () if candidate.adaptation.changes else self.corpus.examples([candidate.pair.key]):
            if stored.source == candidate.source:  # or else another analyser has been at one of them
                return stored
        target = analyse(candidate.adaptation.target, self.corpus.scope.target)
        return Example(
            candidate.pair, candidate.source, target, self.corpus.aligner.align(candidate.source, target)
        )

    def compared(self, stored: Sequence[Pair]) -> list[Candidate]:
        """Scores are taken after values are replaced."""
        if not stored:
            return []
        self.corpus.recall(stored)
        adapted = [self.corpus.rules.adapt(self.text, pair.source.text, pair.target.text) for pair in stored]
        texts = [self.text, *(pair.source.text for pair in stored), *(each.source for each in adapted)]
        telas, found = self.corpus.analysed(texts), []
        for pair, adaptation in zip(stored, adapted, strict=True):
            comparison = compare(self.tela, telas[adaptation.source], pair.source.text)
            score = min(comparison.score, 100 if self.is_exact(pair) else 99)
            comparison = replace(comparison, score=max(0, score - self.penalty(pair)))
            found.append(
                Candidate(pair, telas[pair.source.text], adaptation, telas[adaptation.source], comparison)
            )
        return _typical_first(sorted(found, key=_rank))

    def trace(self, candidate: Candidate) -> Trace:
        """How the sentence matches a stored one, word by word."""
        new, stored = ([token.layers for token in tela.tokens] for tela in (self.tela, candidate.stored))
        steps = (
            compare(self.tela, candidate.stored) if candidate.adaptation.changes else candidate.comparison
        ).trace
        contained = mssm.match(stored, new)
        return Trace(
            units=used([candidate.pair]),
            words=tuple(self._word(step, candidate.stored) for step in steps),
            distance=tuple(round(share, 3) for share in distance_vector(new, stored)),
            similarity=tuple(round(share, 3) for share in contained.similarity) if contained else (),
        )

    def _word(self, step: mssm.Step, stored: Tela) -> WordMatch:
        new = None if step.input is None else self.tela.tokens[step.input]
        old = None if step.candidate is None else stored.tokens[step.candidate]
        layer = LAYERS[step.layer - 1] if 0 < step.layer <= len(LAYERS) else f"layer {step.layer}"
        return WordMatch(
            new.text if new else None,
            old.text if old else None,
            layer if step.layer else None,
            (new.start, new.end) if new else None,
            (old.start, old.end) if old else None,
        )


def _typical_first(ranked: list[Candidate]) -> list[Candidate]:
    """Of different sources that match equally well, first the one translated most like the rest."""
    marks = [(c.comparison.score, len(c.adaptation.changes)) for c in ranked]
    tied = [c for c, mark in zip(ranked, marks, strict=True) if mark == marks[0] and not c.adaptation.doubts]
    if len({candidate.pair.source.text for candidate in tied}) < 3:
        return ranked
    oddness: dict[str, int] = {}
    for candidate in tied:
        distances = (Levenshtein.distance(candidate.adaptation.target, c.adaptation.target) for c in tied)
        oddness.setdefault(candidate.pair.source.text, sum(distances))
    tied.sort(key=lambda candidate: oddness[candidate.pair.source.text])
    return tied + [candidate for candidate in ranked if candidate not in tied]


def _rank(candidate: Candidate) -> tuple[float, ...]:
    comparison, adaptation = candidate.comparison, candidate.adaptation
    effort = len(adaptation.doubts), len(adaptation.changes)
    return -comparison.score, -comparison.similarity, *effort, *candidate.pair.precedence


def used(pairs: Iterable[Pair]) -> tuple[UsedUnit, ...]:
    units = (
        UsedUnit(
            p.unit_id, p.source.text, p.target.text, p.memory, p.document, p.translator, p.origin, p.direction
        )
        for p in pairs
    )
    return tuple(dict.fromkeys(units))
