"""Word links, learned from the memory: two hidden Markov models, one each way, trained to agree."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import Self

import numpy as np

from mmtm.alignment.words import counts
from mmtm.alignment.words.corpus import Block, Packed, blocks, rows
from mmtm.alignment.words.counts import UNIT, Bytes
from mmtm.alignment.words.endings import with_endings
from mmtm.alignment.words.forms import LEMMA, STEMS, WIDTH, form, forms
from mmtm.alignment.words.links import Link, without_repeats
from mmtm.alignment.words.priors import PRIORS, hints
from mmtm.analysis.tela import Tela, Token
from mmtm.errors import MmtmError
from mmtm.lexicon.index import Lexicon

__all__ = ["VERSION", "Link", "WordModel"]

VERSION = "3"  # change it with anything that changes links, noun phrase pairs or the stored form of a model
SWEEPS = 3
LEAST_KEPT = UNIT // 5  # smaller counts are pruned after training
ROWS_A_LINK = 1 + (WIDTH - STEMS) ** 2
LINKS_A_WORD = (
    17  # the most that training can count: its weights sum to a half a word, and none is under 0.03
)


@lru_cache(maxsize=1 << 18)
def _link(source: int, target: int, strength: int) -> Link:
    """Equal links are one object, which saves most of the space that a large memory's links take."""
    return Link(source, target, strength / UNIT)


class WordModel:
    """Counts that are learned from sentence pairs. An empty model aligns by its priors alone.

    Many threads may align at once; `add` needs the model to itself.
    """

    def __init__(self) -> None:
        self._counts = counts.empty()

    @classmethod
    def learn(cls, parts: Sequence[Packed], earlier: bytes | None = None) -> Self:
        """A model of pairs that were packed apart, as on several cores. It may go on from a stored one."""
        model = cls.from_bytes(earlier) if earlier else cls()
        for sweep, part in product(range(1, SWEEPS + 1), parts):
            for block in part:
                model._strengths(block, sweep)
        model._counts = counts.rebuilt(model._counts, least=LEAST_KEPT)
        return model

    def align(self, source: Tela, target: Tela, lexicon: Lexicon) -> tuple[Link, ...]:
        """The links of a pair, in source order. The model does not change."""
        left, right = forms(source), forms(target)
        links: list[Link] = []
        for s, t in blocks(left, right):
            table = hints(source.tokens[s], target.tokens[t], left[s], right[t], lexicon)
            block = Block(rows(left[s]), rows(right[t]), table, np.zeros_like(table))
            strengths = self._strengths(block, sweep=0)
            i, j = strengths.nonzero()
            links += map(_link, (i + s.start).tolist(), (j + t.start).tolist(), strengths[i, j].tolist())
        return tuple(with_endings(without_repeats(links, left, right), left, right))

    def add(self, source: Tela, target: Tela, links: Sequence[Link]) -> None:
        """Count a pair and its links."""
        from mmtm.alignment.words.tally import tally

        left, right = forms(source), forms(target)
        for link in links:
            if not (
                0 <= link.source < len(left) and 0 <= link.target < len(right) and 0 <= link.strength <= 1
            ):
                raise MmtmError(f"{link} does not fit a pair of {len(left)} and {len(right)} tokens")
        for s, t in blocks(left, right):
            table = np.zeros((s.stop - s.start, t.stop - t.start), np.uint8)
            for i, j, strength in links:
                if s.start <= i < s.stop and t.start <= j < t.stop:
                    table[i - s.start, j - t.start] = round(strength * UNIT)
            self._make_room(sum(table.shape), int(np.count_nonzero(table)))
            tally(self._counts, rows(left[s]), rows(right[t]), table, 1)

    def association(self, source: Token, target: Token) -> float:
        """How steadily the memory translates the one word by the other, 0 to 1."""
        from mmtm.alignment.words.kernel import association

        left, right = form(source.text, source.readings), form(target.text, target.readings)
        return association(self._counts.table, left.row[LEMMA], right.row[LEMMA])

    def to_bytes(self) -> bytes:
        return counts.to_bytes(self._counts, VERSION)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Raises MmtmError where the data is damaged or of another VERSION."""
        model = cls()
        model._counts = counts.from_bytes(data, VERSION)
        return model

    def _make_room(self, words: int, links: int) -> None:
        room = words * WIDTH + links * ROWS_A_LINK
        if 5 * (self._counts.used.item() + room) > 3 * len(self._counts.table):
            self._counts = counts.rebuilt(self._counts, room)

    def _strengths(self, block: Block, sweep: int) -> Bytes:
        from mmtm.alignment.words.kernel import align

        if sweep:
            words = len(block.source) + len(block.target)
            self._make_room(words, min(block.hints.size, words * LINKS_A_WORD))
        return align(self._counts, PRIORS, block.source, block.target, block.hints, block.counted, sweep)
