"""The aligned pairs of a memory as flat arrays: one entry a token, so it grows in step with the corpus.

Phrases are not stored. They are found, and cut out along the word links, when they are asked for.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmtm.analysis.agreement.nouns import Sighting
from mmtm.analysis.tela import Token
from mmtm.analysis.words import Word, lift
from mmtm.corpus.snapshots import Arrays, named, packed, unpacked, within
from mmtm.store.alignments import Linked
from mmtm.store.codec import batched, decode_token, text_hash, token_lines
from mmtm.store.pairs import Key

Ints = NDArray[np.int32]

UNLINKED = 1 << 15  # `low` of a token that has no link; its `high` is -1
UNSORTED = 20_000  # new tokens that are scanned before the postings are sorted again
SIGHTINGS, CONTEXT = 40, 4  # how many uses of a word are read, and how many words before each


class Column:
    """An array that grows at its end."""

    def __init__(self, dtype: Any) -> None:
        self._buffer: NDArray[Any] = np.zeros(16, dtype)
        self.values = self._buffer[:0]

    def extend(self, values: Any) -> None:
        start, end = len(self.values), len(self.values) + len(values)
        if end > len(self._buffer):
            self._buffer = np.resize(self._buffer, end + end // 2)
        self._buffer[start:end] = values
        self.values = self._buffer[:end]

    def restore(self, values: NDArray[Any]) -> None:
        self._buffer = self.values = values


class Layer:
    """An id for each token, and the positions at which each id stands."""

    def __init__(self) -> None:
        self.ids = Column(np.int32)
        self._order = np.zeros(0, np.int32)
        self._bounds = np.zeros(1, np.int64)

    def state(self) -> Arrays:
        self._sort()
        return {"ids": self.ids.values, "order": self._order, "bounds": self._bounds}

    def restore(self, arrays: Arrays) -> None:
        self.ids.restore(arrays["ids"])
        self._order, self._bounds = arrays["order"], arrays["bounds"]

    def _sort(self) -> None:
        self._order = np.argsort(self.ids.values, kind="stable").astype(np.int32)
        self._bounds = np.concatenate([[0], np.cumsum(np.bincount(self.ids.values))])

    def positions(self, wanted: int) -> Ints:
        ids = self.ids.values
        if len(ids) > len(self._order) + UNSORTED:
            self._sort()
        known = 0 <= wanted < len(self._bounds) - 1
        found = self._order[self._bounds[wanted] : self._bounds[wanted + 1]] if known else self._order[:0]
        if len(ids) == len(self._order):
            return found
        recent = np.flatnonzero(ids[len(self._order) :] == wanted) + len(self._order)
        return np.concatenate([found, recent], dtype=np.int32) if len(recent) else found


class Side:
    """One language's half. Words and lemmas, in lower case, share one vocabulary."""

    def __init__(self) -> None:
        self.vocabulary: dict[str, int] = {}
        self.lines: list[str] = []  # each distinct token, as it is stored
        self._form_ids: dict[str, int] = {}
        self._of_form = Column(np.int32), Column(np.int32)
        self.form, self.word, self.lemma = Column(np.int32), Layer(), Layer()
        self.row = Column(np.int32)  # the pair that each token is in
        self.starts = Column(np.int32)  # where each pair begins, and where the last ends
        self.starts.extend([0])
        # The first and last token that each is linked to, from the start of the other sentence.
        self.low, self.high = Column(np.int32), Column(np.int32)
        self.strength = Column(np.float32)  # of its strongest link
        self._alphabet: list[str] = []  # the vocabulary in order, as it once was
        self._counts = np.zeros(0, np.int64)  # of those words

    def _columns(self) -> list[Column]:
        linked = self.low, self.high, self.strength
        return [*self._of_form, self.form, self.row, self.starts, *linked]

    def state(self) -> Arrays:
        arrays = {str(n): column.values for n, column in enumerate(self._columns())}
        arrays |= named("word ", self.word.state()) | named("lemma ", self.lemma.state())
        return arrays | {"vocabulary": packed(list(self.vocabulary)), "lines": packed(self.lines)}

    def restore(self, arrays: Arrays) -> None:
        for n, column in enumerate(self._columns()):
            column.restore(arrays[str(n)])
        self.word.restore(within(arrays, "word "))
        self.lemma.restore(within(arrays, "lemma "))
        self.lines = unpacked(arrays["lines"])
        self._form_ids = {line: n for n, line in enumerate(self.lines)}
        self.vocabulary = {word: n for n, word in enumerate(unpacked(arrays["vocabulary"]))}

    def token(self, form: int) -> tuple[str, Token]:
        """The space before a form, and the form."""
        return decode_token(self.lines[form])

    def id(self, word: str) -> int:
        return self.vocabulary.get(word.lower(), -1)

    def count(self, word: str) -> int:
        return len(self.word.positions(self.id(word)))

    def beginning_with(self, letters: str, limit: int) -> list[int]:
        """The last position of each of the commonest words that begin so."""
        if len(self.vocabulary) > 1.02 * len(self._alphabet):
            self._alphabet = sorted(self.vocabulary)
            counts = np.bincount(self.word.ids.values, minlength=len(self.vocabulary))
            self._counts = counts[[self.vocabulary[word] for word in self._alphabet]]
        first, last = (bisect_left(self._alphabet, letters + end) for end in ("", "\U0010ffff"))
        words = [
            self._alphabet[first + n] for n in np.argsort(-self._counts[first:last], kind="stable")[:limit]
        ]
        newer = islice(reversed(self.vocabulary), len(self.vocabulary) - len(self._alphabet))
        words += islice((word for word in newer if word.startswith(letters)), limit)
        return [at for word in words for at in self.word.positions(self.id(word))[-1:].tolist()]

    def words(self, start: int, end: int) -> tuple[Word, ...]:
        row = self.row.values.item(start)
        first, last = self.starts.values[row : row + 2].tolist()
        lines = [self.lines[form] for form in self.form.values[start : min(end + 1, last)].tolist()]
        tight = [not decode_token(line)[0] for line in lines[1:]] + [False]
        return tuple(_word(lines[i], tight[i], start + i == first) for i in range(end - start))

    def sentence(self, row: int, start: int, end: int) -> tuple[str, tuple[int, int]]:
        """A row's text, and the characters of its tokens [start, end)."""
        forms = [
            self.token(form) for form in self.form.values[slice(*self.starts.values[row : row + 2])].tolist()
        ]
        spelt = [space + token.text for space, token in forms]
        gap = forms[start][0] if start < end else ""
        return "".join(spelt), (len("".join(spelt[:start]) + gap), len("".join(spelt[:end])))

    def extend(
        self, sentences: list[str], rows: Ints, own: Ints, other: Ints, strength: NDArray[Any]
    ) -> None:
        """Adds sentences. A link is given by its row among them and by its token on each side."""
        lines = [token_lines(tokens) for tokens in sentences]
        known = self._form_ids
        forms = np.array([known[x] if x in known else self._new_form(x) for s in lines for x in s], np.int32)
        lengths = np.array([len(sentence) for sentence in lines], np.int32)
        ends = np.cumsum(lengths)
        at = (ends - lengths)[rows] + own
        for column, blank, combine, values in [
            (self.low, UNLINKED, np.minimum, other),
            (self.high, -1, np.maximum, other),
            (self.strength, 0, np.maximum, strength),
        ]:
            filled = np.full(len(forms), blank, column.values.dtype)
            combine.at(filled, at, values.astype(filled.dtype))
            column.extend(filled)
        self.row.extend(np.repeat(np.arange(len(lines)) + len(self.starts.values) - 1, lengths))
        self.starts.extend(ends + len(self.form.values))
        self.form.extend(forms)
        for layer, of_form in zip((self.word, self.lemma), self._of_form, strict=True):
            layer.ids.extend(of_form.values[forms])

    def _new_form(self, line: str) -> int:
        self._form_ids[line], form = len(self.lines), decode_token(line)
        self.lines.append(line)
        for column, text in zip(self._of_form, (form[1].text, form[1].lemma), strict=True):
            column.extend([self.vocabulary.setdefault(text.lower(), len(self.vocabulary))])
        return self._form_ids[line]


@lru_cache(maxsize=1 << 16)
def _word(line: str, tight: bool, first: bool) -> Word:
    space, token = decode_token(line)
    return lift(token, space, tight, first)


class Bitext:
    """Both sides of the aligned pairs, a row for each pair."""

    def __init__(self) -> None:
        self.source, self.target = Side(), Side()
        self.keys = Column(np.int64)  # of each pair, its source's id in the high half
        self.live = Column(np.bool_)  # false once a pair is deleted or replaced
        self._units, self._stamps, self._skeletons = Column(np.int32), Column(np.uint32), Column(np.int64)

    def _columns(self) -> list[Column]:
        return [self.keys, self.live, self._units, self._stamps, self._skeletons]

    def state(self) -> Arrays:
        own = {str(n): column.values for n, column in enumerate(self._columns())}
        return own | named("source ", self.source.state()) | named("target ", self.target.state())

    def restore(self, arrays: Arrays) -> None:
        for n, column in enumerate(self._columns()):
            column.restore(arrays[str(n)])
        self.source.restore(within(arrays, "source "))
        self.target.restore(within(arrays, "target "))

    def add(self, pairs: Iterable[Linked]) -> None:
        for batch in batched(pairs, 5000):
            links = (
                np.frombuffer(b"".join(pair.links for pair in batch), "<u2").reshape(-1, 3).astype(np.int32)
            )
            rows = np.repeat(np.arange(len(batch), dtype=np.int32), [len(pair.links) // 6 for pair in batch])
            left, right, strength = links.T
            self.source.extend([pair.source_tokens for pair in batch], rows, left, right, strength / 1000)
            self.target.extend([pair.target_tokens for pair in batch], rows, right, left, strength / 1000)
            self.keys.extend([pair.key.source << 32 | pair.key.target for pair in batch])
            self.live.extend([True] * len(batch))
            self._units.extend([pair.unit_id for pair in batch])
            self._stamps.extend([pair.stamp for pair in batch])
            self._skeletons.extend([pair.skeleton for pair in batch])

    def reconcile(self, stamps: Mapping[Key, int], unit_ids: Collection[int] | None) -> list[Key]:
        """Drops what is gone from some units or all, given what they hold now. Returns what it lacks."""
        among = self.live.values & (unit_ids is None or np.isin(self._units.values, list(unit_ids)))
        lacking = dict(stamps)
        for row in np.flatnonzero(among).tolist():
            if lacking.get(key := self.key(row)) == self._stamps.values.item(row):
                del lacking[key]
            else:
                self.live.values[row] = False
        return list(lacking)

    @contextmanager
    def without(self, keys: Iterable[Key]) -> Iterator[None]:
        """Meanwhile, no phrase is found in these pairs."""
        wanted = [source << 32 | target for source, target in keys]
        rows = np.flatnonzero(np.isin(self.keys.values, wanted) & self.live.values if wanted else [])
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
        side, rows = self.source, np.flatnonzero(self.live.values)
        for word in words:
            found = np.concatenate([layer.positions(side.id(word)) for layer in (side.word, side.lemma)])
            rows = np.intersect1d(rows, side.row.values[found])
        return [self.key(row) for row in rows[::-1][:limit].tolist()]

    def sightings(self, word: str) -> list[Sighting]:
        """The newest uses of a word or lemma in the translations."""
        source, target = self.source, self.target
        if target.id(word) < 0:
            return []
        found = np.union1d(
            *(layer.positions(target.id(word))[-SIGHTINGS:] for layer in (target.word, target.lemma))
        )
        sightings = []
        for at in found[self.live.values[target.row.values[found]]][-SIGHTINGS:].tolist():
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

    def key(self, row: int) -> Key:
        return Key(*divmod(self.keys.values.item(row), 1 << 32))

    def mirrored_in(self, other: "Bitext", rows: Ints) -> NDArray[np.bool_]:
        """Whether the other holds each of these rows' pairs the other way round."""
        sources, targets = np.divmod(self.keys.values[rows], 1 << 32)
        return np.isin(targets << 32 | sources, other.keys.values[other.live.values])

    def holds(self, keys: Iterable[Key]) -> NDArray[np.bool_]:
        wanted = np.array([source << 32 | target for source, target in keys], np.int64)
        return np.isin(wanted, self.keys.values[self.live.values])

    def unit_of(self, row: int) -> int:
        return int(self._units.values[row])
