"""Where to look: a band around a rough path, which keeps time and memory linear in the documents' length."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mmtm.alignment.sentences.lattice import Band
from mmtm.alignment.sentences.sides import Floats, Ints, Side

Point = tuple[int, int]

RARE = 3  # a word in so few sentences of each side may link any two of them
SPARSE = 30  # sentences between two landmarks
PROBES, PROBE_LENGTH, PROBE_CORRELATION = 100, 14, 0.92
MOST_CELLS = 120  # for each sentence between two points; up to this, all between them is searched


def around(points: Iterable[Point], rows: int, columns: int, width: int | Ints) -> Band:
    """The cells within `width`, which may vary by row, of a path through rising points."""
    low, high = np.full(rows + 1, columns), np.zeros(rows + 1, np.int64)
    for (i, j), (k, m) in pairwise([(0, 0), *points, (rows, columns)]):
        if (k - i) * (m - j) <= MOST_CELLS * (k - i + m - j):
            first, last = np.array(j), np.array(m)
        else:
            line = np.linspace(j, m, k - i + 2).astype(np.int64)
            first, last = np.maximum(line[:-1] - MOST_CELLS, j), np.minimum(line[1:] + MOST_CELLS, m)
        np.minimum(low[i : k + 1], first, out=low[i : k + 1])
        np.maximum(high[i : k + 1], last, out=high[i : k + 1])
    at = np.arange(rows + 1)
    low = np.maximum(low[np.maximum(at - width, 0)] - width, 0)
    high = np.minimum(high[np.minimum(at + width, rows)] + width, columns) + 1
    return Band(low, high, np.concatenate([[0], np.cumsum(high - low)]))


def strays(points: Iterable[Point], band: Band, margin: int) -> list[int]:
    """The rows where a path comes so near the band's edge that a better one may lie outside."""
    end = band.high[-1]
    return [
        i for i, j in points if band.low[i] > max(j - margin, 0) or band.high[i] < min(j + margin + 1, end)
    ]


def landmarks(source: Side, target: Side) -> list[Point]:
    """The longest rising chain of sentences that share a rare word, or a rhythm of long and short."""
    everywhere = _shared(source, target, range(source.size), range(target.size))
    coarse = _rising({*everywhere, *_rhythms(source.lengths, target.lengths)})
    # Few words are rare in a long document, but many are between two of its landmarks.
    points = list(coarse)
    for (i, j), (k, m) in pairwise([(-1, -1), *coarse, (source.size, target.size)]):
        if (size := min(k - i, m - j)) > SPARSE:
            fine = _rising(set(_shared(source, target, range(i + 1, k), range(j + 1, m))))
            points += fine if len(fine) > size / 5 else []  # chance gives a short chain too
    return sorted(points)


def _shared(source: Side, target: Side, rows: range, columns: range) -> Iterator[Point]:
    right = _places(target, columns)
    for feature, here in _places(source, rows).items():
        there = right.get(feature, [])
        if len(here) == len(there):
            yield from zip(here, there, strict=True)
        elif max(len(here), len(there)) <= RARE:
            yield from product(here, there)


def _places(side: Side, span: range) -> dict[str, list[int]]:
    places = defaultdict(list)
    for n in span:
        for word in side.words[n]:
            places[side.features[word]].append(n)
    return places


def _rhythms(source: Floats, target: Floats) -> Iterator[Point]:
    """For languages that share no words: a fixed number of stretches, each sought in the whole target."""
    if min(len(source), len(target)) < PROBE_LENGTH:
        return
    left, right = _windows(source), _windows(target)
    for i in range(0, len(left), max(PROBE_LENGTH // 2, len(left) // PROBES)):
        correlations = np.einsum("jk,k->j", right, left[i])
        j = int(correlations.argmax())
        # A stretch that fits two places equally well says nothing.
        if correlations[j] > PROBE_CORRELATION and np.sum(correlations > correlations[j] - 0.01) == 1:
            yield from ((i + n, j + n) for n in range(0, PROBE_LENGTH, 3))


def _windows(lengths: Floats) -> Floats:
    windows = sliding_window_view(np.sqrt(lengths), PROBE_LENGTH)
    centred: Floats = windows - windows.mean(axis=1, keepdims=True)
    centred /= np.linalg.norm(centred, axis=1, keepdims=True) + 1e-9
    return centred


def _rising(points: Iterable[Point]) -> list[Point]:
    ordered: Sequence[Point] = sorted(points, key=lambda point: (point[0], -point[1]))
    columns: list[int] = []  # the lowest end of a chain of each length
    ends: list[int] = []
    previous = []
    for n, (_, j) in enumerate(ordered):
        size = bisect_left(columns, j)
        previous.append(ends[size - 1] if size else -1)
        columns[size : size + 1], ends[size : size + 1] = [j], [n]
    chain, n = [], ends[-1] if ends else -1
    while n >= 0:
        chain.append(ordered[n])
        n = previous[n]
    return chain[::-1]
