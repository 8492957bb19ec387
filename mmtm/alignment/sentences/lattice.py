"""The compiled core: a pair hidden Markov model over a band of the table of source and target sentences.

Cell (i, j) means that i source and j target sentences are behind. Every score is a log likelihood ratio
against sentences that have nothing to do with each other, so a sentence left out scores 0.
"""

from math import exp, lgamma, log, log1p, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmtm.alignment.sentences.sides import Floats, Ints, Lists
from mmtm.compiled import compiled

Table = NDArray[np.float32]

# Omissions, links, and larger tangles. A tangle is never chosen, but it casts doubt on the links inside it.
SHAPES = np.array(
    [(1, 0), (0, 1), (1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 1), (2, 3), (3, 2), (1, 4), (4, 1)]
)
FIRST_LINK, FIRST_TANGLE, LONGEST = 2, 8, 4
# State 0 makes links. The others pass over a stretch of the source, of the target, or of both.
STEPS = np.array([(0, 0), (1, 0), (0, 1), (1, 1)])
STATES = len(STEPS)
OPEN, STAY = log(2e-4), log(0.95)
LEAVE, BEGIN = log(0.02), log(0.05)
NEVER = -1e30
WORD_WEIGHT = 0.4  # each pair of words is counted from both sides, and words are not independent
SHARPNESS = 0.55  # the clues overlap, and taken at face value they would make the model too sure
FREEDOM = 5.0  # of Student's t for lengths: free translations make the tails heavy
T_SCALE = lgamma((FREEDOM + 1) / 2) - lgamma(FREEDOM / 2) - log(FREEDOM * np.pi) / 2
MOST_WORDS = 62  # a sentence's words are bits of one number


class Band(NamedTuple):
    """Row i has the columns [low[i], high[i]), and cell (i, j) is number first[i] + j - low[i]."""

    low: Ints
    high: Ints
    first: Ints


class Evidence(NamedTuple):
    """What is known of one side."""

    offsets: Floats  # the length of all that comes before each sentence, in a unit that both sides share
    background: Floats  # [sentences - 1, end]: the log density of such a span's length, by chance
    joins: Floats  # the log odds that the boundary before a sentence lies inside a link, against the usual
    words: Lists  # of each sentence, MOST_WORDS at most
    gains: Floats  # by word: the odds that its translation is found, over the chance of that in any sentence
    misses: Floats  # by sentence: the score if none of its words is found
    expected: Lists  # by sentence: the words of the other side that it would explain


@compiled
def _cell(band: Band, i: int, j: int) -> int:
    if 0 <= i < len(band.low) and band.low[i] <= j < band.high[i]:
        return int(band.first[i] + j - band.low[i])
    return -1


@compiled
def _found(band: Band, source: Evidence, target: Evidence) -> Ints:
    """For the two sentences that end at each cell, the words of each that the other explains, as bits."""
    found = np.zeros((band.first[-1], 2), np.int64)
    bits, expected = np.zeros(len(source.gains), np.int64), np.zeros(len(target.gains), np.int64)
    for i in range(1, len(band.low)):
        own = source.words.items[source.words.starts[i - 1] : source.words.starts[i]]
        for n in range(len(own)):
            bits[own[n]] = 1 << n
        for n in range(source.expected.starts[i - 1], source.expected.starts[i]):
            expected[source.expected.items[n]] = i
        for j in range(max(1, band.low[i]), band.high[i]):
            left = right = 0
            for n in range(target.expected.starts[j - 1], target.expected.starts[j]):
                left |= bits[target.expected.items[n]]
            for n in range(target.words.starts[j - 1], target.words.starts[j]):
                if expected[target.words.items[n]] == i:
                    right |= 1 << (n - target.words.starts[j - 1])
            cell = band.first[i] + j - band.low[i]
            found[cell, 0], found[cell, 1] = left, right
        bits[own] = 0
    return found


@compiled
def _gain(words: Ints, gains: Floats, at: int, bits: int, room: float) -> float:
    """A word is found by chance more often in a long span: `room` is its length in usual sentences."""
    total, product = 0.0, 1.0
    while bits:
        if bits & 1:
            product *= 1 + gains[words[at]] / room
            if product > 1e200:
                total, product = total + log(product), 1.0
        bits >>= 1
        at += 1
    return total + log(product)


@compiled
def scores(band: Band, source: Evidence, target: Evidence, priors: Floats, spread: float) -> Table:
    """The score of each shape of link that ends at each cell."""
    found = _found(band, source, target)
    table = np.full((band.first[-1], len(SHAPES)), NEVER, np.float32)
    usual_source = source.offsets[-1] / (len(source.offsets) - 1)
    usual_target = target.offsets[-1] / (len(target.offsets) - 1)
    source_starts, source_words = source.words
    target_starts, target_words = target.words
    near = np.zeros((LONGEST, LONGEST, 2), np.int64)
    for i in range(len(band.low)):
        for j in range(band.low[i], band.high[i]):
            cell = band.first[i] + j - band.low[i]
            for x in range(LONGEST):
                for y in range(LONGEST):
                    other = _cell(band, i - x, j - y)
                    for side in range(2):
                        near[x, y, side] = found[other, side] if other >= 0 else 0
            for shape in range(len(SHAPES)):
                a, b = SHAPES[shape, 0], SHAPES[shape, 1]
                if a > i or b > j:
                    continue
                if shape < FIRST_LINK:
                    table[cell, shape] = priors[shape]
                    continue
                left = source.offsets[i] - source.offsets[i - a]
                right = target.offsets[j] - target.offsets[j - b]
                scale = spread * sqrt((left + right) / 2 + 10)
                score = (
                    T_SCALE - log(scale) - (FREEDOM + 1) / 2 * log1p(((left - right) / scale) ** 2 / FREEDOM)
                )
                score -= (source.background[a - 1, i] + target.background[b - 1, j]) / 2
                words = 0.0
                for x in range(a):
                    bits = 0
                    for y in range(b):
                        bits |= near[x, y, 0]
                    room = 0.2 * b + 0.8 * right / usual_target
                    words += source.misses[i - x - 1]
                    words += _gain(source_words, source.gains, source_starts[i - x - 1], bits, room)
                    score += source.joins[i - x] if x else 0.0
                for y in range(b):
                    bits = 0
                    for x in range(a):
                        bits |= near[x, y, 1]
                    room = 0.2 * a + 0.8 * left / usual_source
                    words += target.misses[j - y - 1]
                    words += _gain(target_words, target.gains, target_starts[j - y - 1], bits, room)
                    score += target.joins[j - y] if y else 0.0
                table[cell, shape] = priors[shape] + SHARPNESS * (score + WORD_WEIGHT * words)
    return table


@compiled
def _plus(a: float, b: float) -> float:
    high, low = max(a, b), min(a, b)
    return high if high - low > 20 else high + log1p(exp(low - high))


@compiled
def _turn(before: int, after: int) -> float:
    if before == after:
        return STAY if before else 0.0
    return LEAVE if before else OPEN


@compiled
def to_posteriors(band: Band, table: Table) -> None:
    """Turns each link's score into its probability, by the forward-backward algorithm."""
    cells = len(table)
    forward = np.full((cells, STATES), NEVER)  # by the state of the step that leaves the cell
    arriving = np.empty(STATES)
    for i in range(len(band.low)):
        for j in range(band.low[i], band.high[i]):
            cell = band.first[i] + j - band.low[i]
            arriving[:] = NEVER
            if cell == 0:
                arriving[:] = BEGIN
                arriving[0] = 0.0
            for shape in range(len(SHAPES)):
                other = _cell(band, i - SHAPES[shape, 0], j - SHAPES[shape, 1])
                if other >= 0:
                    arriving[0] = _plus(arriving[0], forward[other, 0] + table[cell, shape])
            for state in range(1, STATES):
                other = _cell(band, i - STEPS[state, 0], j - STEPS[state, 1])
                if other >= 0:
                    arriving[state] = forward[other, state]
            for before in range(STATES):
                for after in range(STATES):
                    forward[cell, after] = _plus(
                        forward[cell, after], arriving[before] + _turn(before, after)
                    )
    total = NEVER
    for state in range(STATES):
        total = _plus(total, arriving[state])
    # Going back, a cell's forward scores make way for its backward ones, by the state that arrives.
    backward, leaving = forward, arriving
    for i in range(len(band.low) - 1, -1, -1):
        for j in range(band.high[i] - 1, band.low[i] - 1, -1):
            cell = band.first[i] + j - band.low[i]
            leaving[:] = NEVER
            for shape in range(len(SHAPES)):
                other = _cell(band, i + SHAPES[shape, 0], j + SHAPES[shape, 1])
                if other >= 0:
                    rest = table[other, shape] + backward[other, 0]
                    leaving[0] = _plus(leaving[0], rest)
                    table[other, shape] = exp(forward[cell, 0] + rest - total)
            for state in range(1, STATES):
                other = _cell(band, i + STEPS[state, 0], j + STEPS[state, 1])
                if other >= 0:
                    leaving[state] = backward[other, state]
            for before in range(STATES):
                rest = 0.0 if cell == cells - 1 else NEVER
                for after in range(STATES):
                    rest = _plus(rest, _turn(before, after) + leaving[after])
                backward[cell, before] = rest


@compiled
def best_path(band: Band, table: Table) -> Floats:
    """The path that puts the most sentences in their right link, as rows of i, j, shape and probability."""
    rows, columns = len(band.low) - 1, band.high[-1] - 1
    source_alone, target_alone = np.ones(rows + 1), np.ones(columns + 1)
    for i in range(rows + 1):
        for j in range(band.low[i], band.high[i]):
            for shape in range(FIRST_LINK, len(SHAPES)):
                a, b = SHAPES[shape, 0], SHAPES[shape, 1]
                if _cell(band, i - a, j - b) >= 0:
                    probability = table[band.first[i] + j - band.low[i], shape]
                    for x in range(a):
                        source_alone[i - x] -= probability
                    for y in range(b):
                        target_alone[j - y] -= probability
    best, chosen = np.full(len(table), NEVER), np.zeros(len(table), np.int8)
    best[0] = 0.0
    for i in range(rows + 1):
        for j in range(band.low[i], band.high[i]):
            cell = band.first[i] + j - band.low[i]
            table[cell, 0], table[cell, 1] = max(source_alone[i], 0.0), max(target_alone[j], 0.0)
            for shape in range(FIRST_TANGLE):
                a, b = SHAPES[shape, 0], SHAPES[shape, 1]
                other = _cell(band, i - a, j - b)
                if other >= 0 and best[other] + (a + b) * table[cell, shape] > best[cell]:
                    best[cell], chosen[cell] = best[other] + (a + b) * table[cell, shape], shape
    path = np.zeros((rows + columns, 4))
    i, j, at = rows, columns, len(path)
    while i or j:
        cell, at = _cell(band, i, j), at - 1
        shape = chosen[cell]
        path[at, 0], path[at, 1], path[at, 2], path[at, 3] = i, j, shape, table[cell, shape]
        i, j = i - SHAPES[shape, 0], j - SHAPES[shape, 1]
    return path[at:]
