"""Cuts the translations of a sentence's phrases out of the aligned corpus, along the word links."""

import numpy as np

from mmtm.compiled import compiled, in_place
from mmtm.decoding.features import FEATURES, Feature
from mmtm.decoding.ngrams import ROOT, Array, frequency, mix
from mmtm.decoding.occurrences import CONTENT, Postings, Text, longer, nearest

SAMPLE = 60  # occurrences that are read for a phrase: those in the units most like the sentence
ENOUGH = 8  # with so many of the phrase itself, its other inflected forms are not read
DISSENT = 1  # unseen occurrences that are taken to disagree, so that one sighting is no certainty
AFFINITY = 5.0  # an occurrence weighs exp(AFFINITY * its unit's similarity)
UNIT = 250  # the strength of a certain link

# Where the source of the neighbouring piece stands, seen in the direction of the target.
NEXT, SWAPPED, AHEAD, BEHIND = range(4)
USUAL_ORDER = (0.6, 0.1, 0.15, 0.15)
# The columns that describe a translation: its span in the sentence, and in the corpus for one occurrence.
START, END, FOUND, TARGET_START, TARGET_END = range(5)
# And its counts: weighted, plain, the best similarity, that occurrence's fit, weight in other shapes.
WEIGHT, COUNT, NEAREST, FIT, MISFIT = range(5)


@in_place
def project(source: Text, target: Text, start: int, end: int) -> tuple[int, int]:
    """The target tokens of a source span: none if it has no link, and -1 if a link leads out of it."""
    row = source.row[start]
    low, high = 1 << 14, -1
    for at in range(start, end):
        low, high = min(low, source.low[at]), max(high, source.high[at])
    if high < 0:
        return 0, 0
    left, right = source.starts[row], target.starts[row]
    for at in range(right + low, right + high + 1):
        if target.high[at] >= 0 and (left + target.low[at] < start or left + target.high[at] >= end):
            return -1, -1
    return right + low, right + high + 1


@in_place
def _order(source: Text, target: Text, start: int, end: int, at: int, step: int) -> int:
    """Where the source of the next linked target word stands, going from `at` by `step`."""
    row = source.row[start]
    left, last = source.starts[row], source.starts[row + 1]
    while target.starts[row] <= at < target.starts[row + 1] and target.high[at] < 0:
        at += step
    if target.starts[row] <= at < target.starts[row + 1]:
        low, high = left + target.low[at], left + target.high[at] + 1
    else:
        low = high = left if step < 0 else last
    after = low >= end
    touching = True
    for between in range(end, low) if after else range(high, start):
        touching = touching and source.high[between] < 0 and source.kind[source.form[between]] != CONTENT
    if after == (step > 0):
        return NEXT if touching else AHEAD
    return SWAPPED if touching else BEHIND


@in_place
def _first_link(source: Text, target: Text, at: int) -> int:
    """The lemma of the first word that a source token is linked to, or -1."""
    if source.high[at] < 0:
        return -1
    return int(target.lemma[target.form[target.starts[source.row[at]] + source.low[at]]])


@in_place
def _word_translations(
    source: Text, target: Text, sample: Array, similarity: Array, lemmas: Array, shares: Array
) -> None:
    """Fills in the lemmas that a word is linked to, and their probabilities."""
    total = 0.0
    for n, at in enumerate(sample):
        lemmas[n], shares[n] = _first_link(source, target, at), np.exp(AFFINITY * similarity[source.row[at]])
        total += shares[n]
    for n in range(len(sample)):
        shares[n] *= len(sample) / (len(sample) + DISSENT) / total


@compiled
def _tally(
    new: Text, source: Text, target: Text, start: int, end: int, sample: Array, similarity: Array
) -> tuple[Array, Array, Array, float]:
    """A sample's distinct translations: their spans, counts and orders, and the sample's whole weight."""
    room = 6 * len(sample)
    spans, counts, orders = np.zeros((room, 5), np.int64), np.zeros((room, 5)), np.zeros((room, 2, 4))
    keys, size, total = np.zeros(room, np.int64), 0, 0.0
    digits, content = 0, False
    for i in range(start, end):
        digits, content = digits + new.digits[i], content or new.kind[i] == CONTENT
    for found in sample:
        stop, row = found + end - start, source.row[found]
        weight = np.exp(AFFINITY * similarity[row])
        low, high = project(source, target, found, stop)
        total += weight if low >= 0 else weight / 2
        if low < 0 or (low == high and (content or end - start > 1)):
            continue
        misfits = 0
        for i in range(end - start):
            misfits += new.shape[start + i] != source.shape[found + i]
        before = _order(source, target, found, stop, low - 1, -1) if low < high else NEXT
        after = _order(source, target, found, stop, high, 1) if low < high else NEXT
        # Words without a link at either end may belong to the phrase or not.
        for first in range(low, low - 3, -1):
            if first < low and (low == high or first < target.starts[row] or target.high[first] >= 0):
                break
            for last in range(high, high + 2):
                if last > high and (low == high or last > target.starts[row + 1] or target.high[high] >= 0):
                    break
                key, own_digits = ROOT, 0
                for at in range(first, last):
                    key, own_digits = (
                        mix(key, target.word[target.form[at]]),
                        own_digits + target.digits[target.form[at]],
                    )
                if own_digits != digits:
                    continue
                n = 0
                while n < size and keys[n] != key:
                    n += 1
                fit = similarity[row] - misfits - (first == target.starts[row]) / 8
                if n == size or fit > counts[n, FIT]:
                    spans[n, START], spans[n, END], spans[n, FOUND] = start, end, found
                    spans[n, TARGET_START], spans[n, TARGET_END], counts[n, FIT] = first, last, fit
                keys[n], size = key, max(size, n + 1)
                counts[n, WEIGHT] += weight
                counts[n, COUNT] += 1
                counts[n, NEAREST] = max(counts[n, NEAREST], similarity[row])
                counts[n, MISFIT] += weight * (misfits > 0)
                orders[n, 0, before] += weight
                orders[n, 1, after] += weight
    return spans[:size], counts[:size], orders[:size], total


@in_place
def _describe(source: Text, target: Text, span: Array, lemmas: Array, shares: Array, features: Array) -> None:
    """`lemmas` and `shares` are the usual translations of each word of the sentence."""
    for i in range(span[START], span[END]):
        at = span[FOUND] + i - span[START]
        content, lemma, share = source.kind[source.form[at]] == CONTENT, _first_link(source, target, at), 0.02
        if source.high[at] >= 0:
            features[Feature.WEAK_LINKS.value] += (1 - source.strength[at] / UNIT) * content
        elif content:
            features[Feature.SOURCE_CONTENT_UNLINKED.value] += 1
        else:
            features[Feature.SOURCE_FUNCTION_UNLINKED.value] += 1
        for n in range(SAMPLE):
            share += shares[i, n] * (lemmas[i, n] == lemma)
        features[Feature.LEXICAL.value] += np.log(share)
    for at in range(span[TARGET_START], span[TARGET_END]):
        if target.high[at] < 0 and target.kind[target.form[at]] == CONTENT:
            features[Feature.TARGET_CONTENT_UNLINKED.value] += 1
        elif target.high[at] < 0:
            features[Feature.TARGET_FUNCTION_UNLINKED.value] += 1
    features[Feature.DROPPED.value] = span[TARGET_START] == span[TARGET_END]


@compiled
def extract(
    new: Text, source: Text, target: Text, ngrams: Array, postings: Postings, similarity: Array
) -> tuple[Array, Array, Array]:
    """Spans, features and log probabilities of order for the translations of every phrase of the sentence."""
    positions, length, size = postings.positions, len(new.word), 0
    samples = [nearest(positions[a:b], source.row, similarity, SAMPLE) for a, _, b in postings.bounds]
    lemmas, shares = np.zeros((length, SAMPLE), np.int64), np.zeros((length, SAMPLE))
    for i in range(length):
        _word_translations(source, target, samples[postings.lists[i]], similarity, lemmas[i], shares[i])
    spans, features, orders = np.zeros((256, 5), np.int64), np.zeros((256, FEATURES)), np.zeros((256, 2, 4))
    for start in range(length):
        first, middle, last = postings.bounds[postings.lists[start]]
        found, same, scale = positions[first:last], middle - first, postings.scales[postings.lists[start]]
        for end in range(start + 1, length + 1):
            if end > start + 1:
                found, same, scale = longer(new, source, postings, start, end, found, scale)
            if not len(found):
                break
            for other_form in range(1 + (same < ENOUGH)):
                occurrences = found[same:] if other_form else found[:same]
                if end == start + 1 and len(occurrences) == len(found):
                    sample = samples[postings.lists[start]]
                else:
                    sample = nearest(occurrences, source.row, similarity, SAMPLE)
                cut, counts, seen_orders, total = _tally(new, source, target, start, end, sample, similarity)
                while size + len(cut) > len(spans):
                    spans, features, orders = _double(spans), _double(features), _double(orders)
                for n in range(len(cut)):
                    span, row, count = cut[n], features[size], counts[n, COUNT]
                    spans[size] = span
                    _describe(source, target, span, lemmas, shares, row)
                    row[Feature.FORWARD.value] = np.log(
                        counts[n, WEIGHT] / total * len(sample) / (len(sample) + DISSENT)
                    )
                    if span[TARGET_START] < span[TARGET_END]:
                        words = _words(target, span[TARGET_START], span[TARGET_END])
                        seen = frequency(ngrams, words)
                        row[Feature.BACKWARD.value] = np.log(
                            min(1, count * scale * len(occurrences) / len(sample) / (seen + DISSENT))
                        )
                    row[Feature.RARITY.value] = 1 / count
                    row[Feature.SIMILARITY.value] = counts[n, NEAREST] * (end - start)
                    row[Feature.OTHER_FORM.value] = other_form
                    row[Feature.OTHER_SHAPE.value] = counts[n, MISFIT] / counts[n, WEIGHT]
                    for side in range(2):
                        for order in range(4):
                            share = seen_orders[n, side, order] / counts[n, WEIGHT]
                            orders[size, side, order] = np.log(
                                (share * count + USUAL_ORDER[order]) / (count + 1)
                            )
                    size += 1
    return spans[:size], features[:size], orders[:size]


@compiled
def _words(text: Text, start: int, end: int) -> Array:
    words = np.empty(end - start, np.int64)
    for at in range(start, end):
        words[at - start] = text.word[text.form[at]]
    return words


@compiled
def _double(array: Array) -> Array:
    return np.concatenate((array, np.zeros_like(array)))
