"""One language's half of the aligned pairs. A token is kept as the number of its form."""

from bisect import bisect_left
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmtm.analysis.tela import Token
from mmtm.analysis.words import Word, lift
from mmtm.corpus.columns import Column, Ints, Layer
from mmtm.corpus.snapshots import Arrays, named, packed, unpacked, within
from mmtm.store.codec import UNSPACED, decode_token, token_lines

UNLINKED = (1 << 15) - 1  # `low` of a token that has no link; its `high` is -1


class Side:
    """One language's half. Words and lemmas, in lower case, share one vocabulary."""

    def __init__(self) -> None:
        self.vocabulary: dict[str, int] = {}
        self.lines: list[str] = []  # each distinct token, as it is stored
        self.form = Column(np.int32)
        self.word, self.lemma = Layer(self.form), Layer(self.form)
        self.row = Column(np.int32)  # the pair that each token is in
        self.starts = Column(np.int32)  # where each pair begins, and where the last ends
        self.starts.extend([0])
        # The first and last token that each is linked to, from the start of the other sentence.
        self.low, self.high = Column(np.int16), Column(np.int16)
        self.strength = Column(np.uint8)  # of its strongest link, where UNIT is certainty
        self._alphabet: list[str] = []  # the vocabulary in order, as it once was
        self._counts = np.zeros(0, np.int64)  # of those words

    def _columns(self) -> list[Column]:
        return [self.form, self.row, self.starts, self.low, self.high, self.strength]

    @cached_property
    def _form_ids(self) -> dict[str, int]:
        return {line: n for n, line in enumerate(self.lines)}

    def state(self) -> Arrays:
        arrays = {str(n): column.values for n, column in enumerate(self._columns())}
        arrays |= named("word ", self.word.state()) | named("lemma ", self.lemma.state())
        return arrays | {"vocabulary": packed(list(self.vocabulary)), "lines": packed("\n".join(self.lines))}

    def restore(self, arrays: Arrays) -> None:
        for n, column in enumerate(self._columns()):
            column.restore(arrays[str(n)])
        self.word.restore(within(arrays, "word "))
        self.lemma.restore(within(arrays, "lemma "))
        self.lines = token_lines(unpacked(arrays["lines"]))
        self.vocabulary = {word: n for n, word in enumerate(unpacked(arrays["vocabulary"]))}

    def token(self, form: int) -> tuple[str, Token]:
        """The space before a form, and the form."""
        return decode_token(self.lines[form])

    def id(self, word: str) -> int:
        return self.vocabulary.get(word.lower(), -1)

    def count(self, word: str) -> int:
        return self.word.count(self.id(word))

    def beginning_with(self, letters: str, limit: int) -> list[Ints]:
        """The positions of each of the commonest words that begin so."""
        if len(self.vocabulary) > 1.02 * len(self._alphabet):
            self._alphabet = sorted(self.vocabulary)
            counts = self.word.counts(len(self.vocabulary))
            self._counts = counts[[self.vocabulary[word] for word in self._alphabet]]
        first, last = (bisect_left(self._alphabet, letters + end) for end in ("", "\U0010ffff"))
        words = [
            self._alphabet[first + n] for n in np.argsort(-self._counts[first:last], kind="stable")[:limit]
        ]
        newer = islice(reversed(self.vocabulary), len(self.vocabulary) - len(self._alphabet))
        words += islice((word for word in newer if word.startswith(letters)), limit)
        return [self.word.positions(self.id(word)) for word in words]

    def words(self, start: int, end: int) -> tuple[Word, ...]:
        row = self.row.values.item(start)
        first, last = self.starts.values.item(row), self.starts.values.item(row + 1)
        lines = [self.lines[form] for form in self.form.values[start : min(end + 1, last)].tolist()]
        tight = [line.startswith(UNSPACED) for line in lines[1:]] + [False]
        return tuple([_word(lines[i], tight[i], start + i == first) for i in range(end - start)])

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

    def _new_form(self, line: str) -> int:
        self._form_ids[line], form = len(self.lines), decode_token(line)
        self.lines.append(line)
        for layer, text in ((self.word, form[1].text), (self.lemma, form[1].lemma)):
            layer.of_form.extend([self.vocabulary.setdefault(text.lower(), len(self.vocabulary))])
        return self._form_ids[line]


@lru_cache(maxsize=1 << 16)
def _word(line: str, tight: bool, first: bool) -> Word:
    space, token = decode_token(line)
    return lift(token, space, tight, first)
