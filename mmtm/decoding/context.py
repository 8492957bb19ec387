"""What a word's place in the source sentence says about its translation: where it goes, and in what form.

Both models are learned from the word links of the user's own memory.
"""

import numpy as np

from mmtm.compiled import compiled, in_place
from mmtm.decoding.ngrams import EDGE, ROOT, Array, log_probability, mix
from mmtm.decoding.occurrences import CONTENT, MARK, Text

# What a word does in its noun phrase, if it is in one.
OTHER, MODIFIER, NOUN, VERB = range(4)

WINDOW = 16  # words that are farther apart are not compared
SLOTS = 1 << 20
CLUES = 13
RATE = 0.12


@compiled
def _governors(text: Text, start: int, end: int) -> Array:
    """For each word, the nearest before it that is outside its noun phrase, such as a preposition; or -1."""
    found, last = np.empty(end - start, np.int64), -1
    for at in range(start, end):
        found[at - start] = last
        if text.part[text.form[at]] == OTHER or text.part[text.form[at]] == VERB:
            last = at
    return found


@in_place
def _or_edge(forms: Array, values: Array, at: int, start: int, end: int) -> int:
    return int(values[forms[at]]) if start <= at < end else EDGE


@compiled
def contexts(text: Text, start: int, end: int) -> Array:
    """For each word, two histories, by class and by word, from which to predict its translation's class."""
    found, governors = np.empty((end - start, 2, 3), np.int64), _governors(text, start, end)
    for at in range(start, end):
        governor, row = governors[at - start], found[at - start]
        modifies = _or_edge(text.form, text.part, at + 1, start, end) == NOUN
        row[0, 0], row[0, 1] = (
            _or_edge(text.form, text.role, at + 1, start, end),
            _or_edge(text.form, text.role, governor, start, end),
        )
        row[1, 0], row[1, 1] = text.word[text.form[at]], _or_edge(text.form, text.word, governor, start, end)
        row[0, 2], row[1, 2] = (
            mix(mix(ROOT, text.role[text.form[at]]), modifies),
            mix(mix(ROOT, text.role[text.form[at]]), 2 + modifies),
        )
    return found


@compiled
def form_events(source: Text, target: Text, first: int, last: int) -> Array:
    """Each linked content word's histories with the class of its translation, for the pairs [first, last)."""
    events, size = np.empty((2 * (source.starts[last] - source.starts[first]), 4), np.int64), 0
    for row in range(first, last):
        start = source.starts[row]
        found = contexts(source, start, source.starts[row + 1])
        for i in range(len(found)):
            if source.kind[source.form[start + i]] == CONTENT and source.high[start + i] >= 0:
                at = target.starts[row] + head(target, row, source.low[start + i], source.high[start + i])
                for view in range(2):
                    for column in range(3):
                        events[size, column] = found[i, view, column]
                    events[size, 3], size = target.role[target.form[at]], size + 1
    return events[:size]


@in_place
def head(target: Text, row: int, low: int, high: int) -> int:
    """Of the two ends of a word's translation, the one that bears its form."""
    return high if target.part[target.form[target.starts[row] + high]] >= NOUN else low


@compiled
def form_scores(table: Array, histories: Array, words: Array, classes: Array) -> Array:
    scores = np.empty((len(words), 2))
    for n in range(len(words)):
        for view in range(2):
            history = histories[words[n], view]
            scores[n, view] = max(
                -8.0, log_probability(table, history[0], history[1], history[2], classes[n])
            )
    return scores


@in_place
def _clues(
    text: Text, start: int, end: int, governors: Array, i: int, j: int, between: int, first: int, slots: Array
) -> None:
    """Where the weights stand that say whether words i < j change places."""
    forms, roles, words = text.form, text.role, text.word
    a, b, gap = roles[forms[i]], roles[forms[j]], min(j - i, 5 + (j - i) // 8)
    left, right, above_a, above_b = (
        words[forms[i]],
        words[forms[j]],
        governors[i - start],
        governors[j - start],
    )
    over_a, over_b = _or_edge(forms, roles, above_a, start, end), _or_edge(forms, roles, above_b, start, end)
    before_a, after_a = _or_edge(forms, roles, i - 1, start, end), _or_edge(forms, roles, i + 1, start, end)
    after_b = _or_edge(forms, roles, j + 1, start, end)
    word_a, word_b = _or_edge(forms, words, above_a, start, end), _or_edge(forms, words, above_b, start, end)
    # No loop over a tuple of these: numba reads one of mixed types wrongly, and says nothing.
    slots[0] = _slot(0, gap, between, 0, 0)
    slots[1] = _slot(1, a, b, gap, 0)
    slots[2] = _slot(2, a, b, between, 0)
    slots[3] = _slot(3, over_a, over_b, between, 0)
    slots[4] = _slot(4, a, over_a, over_b, first)
    slots[5] = _slot(5, left, between, first, 0)
    slots[6] = _slot(6, left, before_a, b, 0)
    slots[7] = _slot(7, right, a, over_b, 0)
    slots[8] = _slot(8, left, right, 0, 0)
    slots[9] = _slot(9, before_a, a, b, after_b)
    slots[10] = _slot(10, first, after_a, between, gap)
    slots[11] = _slot(11, words[forms[start]], over_a, first, between)
    slots[12] = _slot(12, word_a, word_b, first, 0)


@in_place
def _slot(clue: int, a: int, b: int, c: int, d: int) -> int:
    return int(mix(mix(mix(mix(mix(ROOT, clue), a), b), c), d) >> 8) & (SLOTS - 1)


@compiled
def word_order(weights: Array, text: Text, start: int, end: int, learn: bool) -> Array:
    """The log odds that each word comes after each later one in the translation (Tromble and Eisner 2009).

    With `learn`, the sentence's links then move the weights, by a step of AdaGrad.
    """
    odds, slots = np.zeros((0, 0) if learn else (end - start, end - start)), np.empty(CLUES, np.int64)
    governors = _governors(text, start, end)
    for i in range(start, end):
        # Which of marks, verbs and other governors part them, and the first that does.
        between, first = 0, EDGE
        for j in range(i + 1, min(i + WINDOW, end)):
            if not learn or (text.high[i] >= 0 and text.high[j] >= 0 and text.low[i] != text.low[j]):
                _clues(text, start, end, governors, i, j, between, first, slots)
                total = 0.0
                for slot in slots:
                    total += float(weights[slot, 0])
                if learn:
                    error = (text.low[j] < text.low[i]) - 1 / (1 + np.exp(-total))
                    for slot in slots:
                        weights[slot, 1] += error * error
                        weights[slot, 0] += RATE * error / np.sqrt(1 + weights[slot, 1])
                else:
                    odds[i - start, j - start] = total
            part, kind = text.part[text.form[j]], text.kind[text.form[j]]
            if part == OTHER or part == VERB:  # noqa: SIM109
                between |= 1 if kind == MARK else 2 if part == VERB else 8 if between & 4 else 4
                first = text.role[text.form[j]] if first == EDGE else first
    return odds


@compiled
def learn_order(weights: Array, text: Text, rows: Array) -> None:
    for row in rows:
        word_order(weights, text, text.starts[row], text.starts[row + 1], True)
