"""The aligned pairs of a memory as flat arrays: one entry a token, so it grows in step with the corpus.

Phrases are not stored. They are found, and cut out along the word links, when they are asked for.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from mmtm.alignment.words.counts import UNIT
from mmtm.analysis.agreement.nouns import Sighting
from mmtm.corpus.columns import Column, Ints
from mmtm.corpus.side import Side
from mmtm.corpus.snapshots import Arrays, named, within
from mmtm.store.alignments import Linked
from mmtm.store.codec import batched, text_hash
from mmtm.store.pairs import Key

SIGHTINGS, CONTEXT = 40, 4  # how many uses of a word are read, and how many words before each


class Bitext:
    """Both sides of the aligned pairs, a row for each pair."""

    def __init__(self) -> None:
        self.source, self.target = Side(), Side()
        self.keys = Column(np.int64)  # of each pair, its source's id in the high half
        self.kept = Column(np.bool_)  # false once a pair is deleted or replaced
        self.live = Column(np.bool_)  # kept, and in the scope of the look-up
        self._units, self._stamps, self._skeletons = Column(np.int32), Column(np.uint32), Column(np.int64)

    def _columns(self) -> list[Column]:
        return [self.keys, self.kept, self._units, self._stamps, self._skeletons]

    def state(self) -> Arrays:
        own = {str(n): column.values for n, column in enumerate(self._columns())}
        return own | named("source ", self.source.state()) | named("target ", self.target.state())

    def restore(self, arrays: Arrays) -> None:
        for n, column in enumerate(self._columns()):
            column.restore(arrays[str(n)])
        self.live.restore(self.kept.values.copy())
        self.source.restore(within(arrays, "source "))
        self.target.restore(within(arrays, "target "))

    def add(self, pairs: Iterable[Linked]) -> None:
        for batch in batched(pairs, 5000):
            links = (
                np.frombuffer(b"".join(pair.links for pair in batch), "<u2").reshape(-1, 3).astype(np.int32)
            )
            rows = np.repeat(np.arange(len(batch), dtype=np.int32), [len(pair.links) // 6 for pair in batch])
            left, right, strength = *links.T[:2], np.rint(links[:, 2] * UNIT / 1000)
            self.source.extend([pair.source_tokens for pair in batch], rows, left, right, strength)
            self.target.extend([pair.target_tokens for pair in batch], rows, right, left, strength)
            self.keys.extend(_numbers(pair.key for pair in batch))
            self.kept.extend([True] * len(batch))
            self.live.extend([True] * len(batch))
            self._units.extend([pair.unit_id for pair in batch])
            self._stamps.extend([pair.stamp for pair in batch])
            self._skeletons.extend([pair.skeleton for pair in batch])

    def reconcile(self, stamps: Mapping[Key, int], unit_ids: Collection[int] | None) -> list[Key]:
        """Drops what is gone from some units or all, given what they hold now. Returns what it lacks."""
        lacking = dict(stamps)
        for row in self._rows_of(unit_ids).tolist():
            if lacking.get(key := self.key(row)) == self._stamps.values.item(row):
                del lacking[key]
            else:
                self.kept.values[row] = self.live.values[row] = False
        return list(lacking)

    def confine(self, keys: Iterable[Key], unit_ids: Collection[int] | None) -> None:
        """Of the pairs in some units or all, only these are found from now on."""
        rows = self._rows_of(unit_ids)
        self.live.values[rows] = np.isin(self.keys.values[rows], _numbers(keys))

    def _rows_of(self, unit_ids: Collection[int] | None) -> NDArray[np.intp]:
        among = unit_ids is None or np.isin(self._units.values, list(unit_ids))
        return np.flatnonzero(self.kept.values & among)

    @contextmanager
    def without(self, keys: Iterable[Key]) -> Iterator[None]:
        """Meanwhile, no phrase is found in these pairs."""
        wanted = _numbers(keys)
        rows = np.flatnonzero(np.isin(self.keys.values, wanted) & self.live.values if len(wanted) else [])
        self.live.values[rows] = False
        try:
            yield
        finally:
            self.live.values[rows] = True

    def with_skeleton(self, skeleton: str, limit: int) -> list[Key]:
        """The newest pairs whose source has this skeleton."""
        rows = np.flatnonzero((self._skeletons.values == text_hash(skeleton)) & self.live.values)
        return [self.key(row) for row in rows[np.argsort(-self.keys.values[rows])][:limit].tolist()]

    def holding(self, words: list[str], limit: int) -> list[Key]:
        """The newest pairs whose source has all these words or lemmas."""
        side, counts = self.source, np.zeros(self.size, np.int32)
        for word in words:
            found = np.concatenate([layer.positions(side.id(word)) for layer in (side.word, side.lemma)])
            counts[side.row.values[found]] += 1  # once for a row, however often it comes up
        rows = np.flatnonzero((counts == len(words)) & self.live.values)
        return [self.key(row) for row in rows[::-1][:limit].tolist()]

    def newest(self, side: Side, places: Ints, limit: int) -> Ints:
        """The last so many places that are in live pairs."""
        tried = limit
        while True:
            last = places[-tried:]
            found: Ints = last[self.live.values[side.row.values[last]]]
            if len(found) >= limit or tried >= len(places):
                return found[-limit:]
            tried *= 4

    def sightings(self, word: str) -> list[Sighting]:
        """The newest uses of a word or lemma in the translations."""
        source, target = self.source, self.target
        if target.id(word) < 0:
            return []
        lists = (layer.positions(target.id(word)) for layer in (target.word, target.lemma))
        found = np.union1d(*(self.newest(target, each, SIGHTINGS) for each in lists))
        sightings = []
        for at in found[-SIGHTINGS:].tolist():
            row, number = target.row.values.item(at), None
            if (linked := target.high.values.item(at)) >= 0:
                token = source.token(source.form.values.item(source.starts.values.item(row) + linked))[1]
                number = token.readings[0].feature("Number") if token.pos == "NOUN" else None
            first = target.starts.values.item(row)
            sightings.append(
                Sighting(target.words(max(first, at - CONTEXT), at + 1), at - CONTEXT <= first, number)
            )
        return sightings

    @property
    def size(self) -> int:
        return len(self.keys.values)

    @property
    def pairs(self) -> int:
        return int(np.count_nonzero(self.live.values))

    def key(self, row: int) -> Key:
        return Key(*divmod(self.keys.values.item(row), 1 << 32))

    def mirrored_in(self, other: "Bitext", rows: Ints) -> NDArray[np.bool_]:
        """Whether the other holds each of these rows' pairs the other way round."""
        sources, targets = np.divmod(self.keys.values[rows], 1 << 32)
        return np.isin(targets << 32 | sources, other.keys.values[other.live.values])

    def holds(self, keys: Iterable[Key]) -> NDArray[np.bool_]:
        return np.isin(_numbers(keys), self.keys.values[self.live.values])

    def unit_of(self, row: int) -> int:
        return int(self._units.values[row])


def _numbers(keys: Iterable[Key]) -> NDArray[np.int64]:
    return np.fromiter((source << 32 | target for source, target in keys), np.int64)
