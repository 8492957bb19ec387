"""Sentence pairs in flat arrays, so that a large memory fits, with very long pairs cut into blocks."""

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mmtm.alignment.word_counts import Bytes, Ints
from mmtm.alignment.word_forms import WIDTH, Form, forms
from mmtm.alignment.word_priors import hints
from mmtm.analysis.tela import Tela
from mmtm.lexicon.index import Lexicon

MOST_CELLS = 300 * 300


class Block(NamedTuple):
    """A sentence pair, or a part of a long one."""

    source_start: int
    target_start: int
    source: Ints  # a row for each word
    target: Ints
    hints: Bytes
    counted: Bytes  # its share of the model's counts


def rows(words: Sequence[Form]) -> Ints:
    return np.array([word.row for word in words], np.int64).reshape(-1, WIDTH)


def blocks(
    source: Sequence[Form], target: Sequence[Form], i: int = 0, j: int = 0
) -> Iterator[tuple[slice, slice]]:
    """Halve a pair until its parts are small, so that time and space grow with its length, not its square."""
    n, m = len(source), len(target)
    if n * m > MOST_CELLS and min(n, m) > 1:
        a, b = _middle(source, target)
        yield from blocks(source[:a], target[:b], i, j)
        yield from blocks(source[a:], target[b:], i + a, j + b)
    elif n and m:
        yield slice(i, i + n), slice(j, j + m)


def _middle(source: Sequence[Form], target: Sequence[Form]) -> tuple[int, int]:
    """A cut after a word or mark that stands equally often on both sides; failing that, the very middle."""
    n, m = len(source), len(target)
    places: dict[str, tuple[list[int], list[int]]] = {}
    for side, words in enumerate((source, target)):
        for at, word in enumerate(words):
            if word.pieces:
                places.setdefault(word.words[0], ([], []))[side].append(at + 1)
    anchors = [
        (i, j)
        for left, right in places.values()
        if len(left) == len(right)
        for i, j in zip(left, right, strict=True)
        if n < 4 * i < 3 * n and m < 4 * j < 3 * m
    ]
    # Words are seldom moved across punctuation. The median drift outvotes chance likenesses.
    anchors = [(i, j) for i, j in anchors if source[i - 1].pos == "PUNCT"] or anchors
    anchors.sort(key=lambda anchor: anchor[0] * m - anchor[1] * n)
    return anchors[len(anchors) // 2] if anchors else (n // 2, m // 2)


class Corpus:
    """Takes four bytes a word and two a possible link. Add every pair before reading any."""

    def __init__(self) -> None:
        self._numbers: dict[Form, int] = {}
        self._words = array("i")
        self._hints = bytearray()
        self._pairs = array("i")  # source words, target words, blocks
        self._blocks = array("i")  # source start, target start, source words, target words
        self._counted: Bytes | None = None

    def add(self, source: Tela, target: Tela, lexicon: Lexicon) -> None:
        left, right, numbers = forms(source), forms(target), self._numbers
        self._words.extend([numbers.setdefault(word, len(numbers)) for word in left + right])
        parts = list(blocks(left, right))
        self._pairs.extend((len(left), len(right), len(parts)))
        for s, t in parts:
            table = hints(source.tokens[s], target.tokens[t], left[s], right[t], lexicon)
            self._blocks.extend((s.start, t.start, *table.shape))
            self._hints += table.tobytes()

    def __iter__(self) -> Iterator[tuple[list[Form], list[Form], list[Block]]]:
        """Each pair's source words, target words and blocks."""
        vocabulary = list(self._numbers)
        table, words = rows(vocabulary), np.frombuffer(self._words, np.intc)
        cells = np.frombuffer(self._hints, np.uint8)
        if self._counted is None:
            self._counted = np.zeros_like(cells)
        word = cell = block = 0
        for at in range(0, len(self._pairs), 3):
            n, m, size = self._pairs[at : at + 3]
            both = table.take(words[word : word + n + m], 0)
            parts = []
            for _ in range(size):
                i, j, a, b = self._blocks[block : block + 4]
                grids = (
                    cells[cell : cell + a * b].reshape(a, b),
                    self._counted[cell : cell + a * b].reshape(a, b),
                )
                parts.append(Block(i, j, both[i : i + a], both[n + j : n + j + b], *grids))
                cell, block = cell + a * b, block + 4
            found = [vocabulary[number] for number in self._words[word : word + n + m]]
            yield found[:n], found[n:], parts
            word += n + m
