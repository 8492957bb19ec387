"""Sentence pairs in flat arrays, so that a large memory fits, with very long pairs cut into blocks."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mmtm.alignment.words.counts import Bytes, Ints
from mmtm.alignment.words.forms import WIDTH, Form, forms
from mmtm.alignment.words.priors import hints
from mmtm.analysis.tela import Tela
from mmtm.lexicon.index import Lexicon

MOST_CELLS = 300 * 300


class Block(NamedTuple):
    """A sentence pair, or a part of a long one."""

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


@dataclass(frozen=True)
class Packed:
    """Blocks as training reads them, in four bytes a word and two a possible link."""

    vocabulary: Ints  # a row for each distinct word
    words: Ints  # block after block, its source and then its target
    shapes: Ints  # of each block: its numbers of source and target words
    hints: Bytes
    counted: Bytes

    def __iter__(self) -> Iterator[Block]:
        words, word, cell = self.vocabulary.take(self.words, 0), 0, 0
        for n, m in self.shapes.tolist():
            grids = (cells[cell : cell + n * m].reshape(n, m) for cells in (self.hints, self.counted))
            yield Block(words[word : word + n], words[word + n : word + n + m], *grids)
            word, cell = word + n + m, cell + n * m


def pack(pairs: Iterable[tuple[Tela, Tela]], lexicon: Lexicon) -> Packed:
    numbers: dict[Form, int] = {}
    words, shapes, cells = array("i"), array("i"), bytearray()
    for source, target in pairs:
        left, right = forms(source), forms(target)
        for s, t in blocks(left, right):
            table = hints(source.tokens[s], target.tokens[t], left[s], right[t], lexicon)
            words.extend([numbers.setdefault(word, len(numbers)) for word in left[s] + right[t]])
            shapes.extend(table.shape)
            cells += table.tobytes()
    grids = np.array(cells, np.uint8), np.zeros(len(cells), np.uint8)
    return Packed(rows(list(numbers)), np.array(words), np.array(shapes).reshape(-1, 2), *grids)
