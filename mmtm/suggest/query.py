"""One sentence on its way through the chain. What several stages need is worked out once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mmtm.analysis.tela import LAYERS, Tela
from mmtm.corpus.corpus import Corpus, analyse
from mmtm.matching import mssm
from mmtm.matching.distance import distance_vector
from mmtm.matching.score import Comparison, compare
from mmtm.store.pairs import Key, Pair
from mmtm.suggest.suggestion import Suggestion, Trace, UsedUnit, WordMatch
from mmtm.text.segment import Segment

SHORTLIST = 20


class Outcome(NamedTuple):
    """A stage's suggestions, best first, and why it has them or has none."""

    suggestions: Sequence[Suggestion]
    reason: str


class Candidate(NamedTuple):
    pair: Pair
    source: Tela
    comparison: Comparison


@dataclass
class Query:
    segment: Segment
    corpus: Corpus
    threshold: int
    limit: int

    @property
    def text(self) -> str:
        return self.segment.text

    @cached_property
    def tela(self) -> Tela:
        return analyse(self.text, self.corpus.scope.source)

    @cached_property
    def candidates(self) -> list[Candidate]:
        """The stored pairs that are most like the sentence, best first."""
        return self.compared(self.corpus.nearest(self.text, SHORTLIST + self.limit))

    def compared(self, keys: Sequence[Key]) -> list[Candidate]:
        found = [Candidate(pair, tela, compare(self.tela, tela)) for pair, tela in self.corpus.sources(keys)]
        return sorted(found, key=lambda c: (-c.comparison.score, -c.comparison.similarity, c.pair.precedence))

    def trace(self, candidate: Candidate) -> Trace:
        """How the sentence matches a stored one, word by word."""
        new, stored = ([token.layers for token in tela.tokens] for tela in (self.tela, candidate.source))
        contained = mssm.match(stored, new)
        return Trace(
            units=used([candidate.pair]),
            words=tuple(self._word(step, candidate.source) for step in candidate.comparison.trace),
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


def used(pairs: Iterable[Pair]) -> tuple[UsedUnit, ...]:
    units = (
        UsedUnit(p.unit_id, p.source.text, p.target.text, p.memory, p.document, p.translator, p.origin)
        for p in pairs
    )
    return tuple(dict.fromkeys(units))
