"""The model's parameters, from defaults at first and then from the links of the pass before."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from math import lgamma

import numpy as np

from mmtm.alignment.sentences import SentenceLink
from mmtm.alignment.sentences.lattice import LONGEST, MOST_WORDS, SHAPES, SHARPNESS, Evidence
from mmtm.alignment.sentences.sides import MARK, Floats, Ints, Lists, Side
from mmtm.alignment.sentences.translations import WordPair

SHAPE_SHARES = np.array([0.015, 0.015, 0.86, 0.045, 0.045, 0.01, 0.005, 0.005])
SPREAD = 1.2  # of the difference in length, for each square root of a letter
TRUST = 20  # a default counts as so many links
ACROSS_PARAGRAPHS = 0.1  # how much rarer a link is that crosses from one paragraph into the next
MOST_RELIABLE = 0.95


def shape_priors(links: Sequence[SentenceLink]) -> Floats:
    """An omission counts only beside a link: a long run of them is the other states' business."""
    counts = 2 * TRUST * SHAPE_SHARES
    numbers = {(a, b): n for n, (a, b) in enumerate(SHAPES.tolist())}
    after_link = True
    for link in links:
        if (paired := bool(link.source and link.target)) or after_link:
            counts[numbers[len(link.source), len(link.target)]] += link.confidence
        after_link = paired
    # Tangles are never counted. They are as common as their parts suggest.
    _, _, plain, split, joined, crossed, split_twice, joined_twice = counts
    tangles = [2 * crossed * split / plain, 2 * crossed * joined / plain]
    tangles += [split_twice**2 / (split + split_twice) * 2, joined_twice**2 / (joined + joined_twice) * 2]
    weights = (np.array([*counts, *tangles]) / counts.sum()) ** SHARPNESS
    # A toll on each sentence brings their sum back to 1, or any two texts would seem to be linked.
    sizes, toll = SHAPES.sum(axis=1), 0.0
    for _ in range(10):
        toll += np.log(np.sum(weights * np.exp(-toll * sizes))) / 2
    priors: Floats = np.log(weights) - toll * sizes
    return priors


def length_model(source: Side, target: Side, links: Sequence[SentenceLink]) -> tuple[float, float]:
    """The target's length for each letter of the source, and the spread around that."""
    # An annex distorts the totals, and another way of splitting distorts the means.
    totals = target.lengths.sum() / source.lengths.sum()
    guess = float(np.median([1, totals, totals * source.size / target.size]))
    if not links:
        return guess, 1.3 * SPREAD
    left = np.array([source.lengths[link.source.start : link.source.stop].sum() for link in links])
    right = np.array([target.lengths[link.target.start : link.target.stop].sum() for link in links])
    ratio = float((right.sum() + 200 * guess) / (left.sum() + 200))
    left, right = left * ratio**0.5, right / ratio**0.5
    deviation = np.abs(left - right) / np.sqrt((left + right) / 2 + 10)
    return ratio, float((deviation.sum() * 1.05 + TRUST * SPREAD) / (len(links) + TRUST))


def expectations(side: Side, pairs: Iterable[WordPair]) -> list[tuple[int, ...]]:
    """For each sentence, the words of the other side that translate one of its own."""
    translations = defaultdict(list)
    for word, other in pairs:
        translations[word].append(other)
    return [tuple({other for word in words for other in translations.get(word, ())}) for words in side.words]


def evidence(
    side: Side,
    scale: float,
    expected: Sequence[Collection[int]],
    explained: Sequence[Collection[int]],
    learned: Collection[int],
    spans: Sequence[tuple[range, range]],
) -> Evidence:
    """`expected` are this side's expectations and `explained` the other's. Spans have this side first."""
    places = np.bincount(Lists.of(explained).items, minlength=len(side.ids))
    chance = (places + 0.5) / (len(explained) + 5)
    reliability = _reliability(side, places, chance, explained, learned, spans)
    gains, misses = reliability / (1 - reliability) / chance, np.log1p(-reliability)
    worth = (reliability * np.log1p(gains)).tolist()
    words = [
        sorted((word for word in own if worth[word] > 0), key=worth.__getitem__)[-MOST_WORDS:]
        for own in side.words
    ]
    costs, offsets = misses.tolist(), np.concatenate([[0], np.cumsum(side.lengths * scale)])
    return Evidence(
        offsets,
        _background(offsets),
        _joins(side, [own for own, _ in spans]),
        Lists.of(words),
        gains,
        np.array([sum(costs[word] for word in own) for own in words], np.float64),
        Lists.of(expected),
    )


def _reliability(
    side: Side,
    places: Ints,
    chance: Floats,
    explained: Sequence[Collection[int]],
    learned: Collection[int],
    spans: Sequence[tuple[range, range]],
) -> Floats:
    """How often each word's translation stands in the linked sentences, beyond chance."""
    seen: list[int] = []
    found: list[int] = []
    for own, other in spans:
        words = set().union(*(side.words[n] for n in own))
        seen += words
        found += words.intersection(chain.from_iterable(explained[n] for n in other))
    tries, hits = (np.bincount(np.array(ids, np.int64), minlength=len(side.ids)) for ids in (seen, found))
    # A pair that was learned from these links must not vouch for them: its first meeting does not count.
    own_proof = np.zeros(len(side.ids))
    own_proof[list(learned)] = 1
    beyond = np.maximum(hits - own_proof - tries * chance, 0)
    prior = np.array([_prior(stem) for stem in side.ids]) * np.minimum(1, places / side.counts)
    reliability: Floats = np.minimum((beyond + 2 * prior) / (tries * (1 - chance) + 2), MOST_RELIABLE)
    return reliability * (places > 0)


def _prior(stem: str) -> float:
    if stem.isdecimal() or stem.startswith(MARK):
        return 0.8
    return 0.2 if stem.isalpha() and len(stem) < 4 else 0.5


def _background(offsets: Floats) -> Floats:
    """Lengths follow a gamma distribution, and so their sums do too. A broad floor allows for the rest."""
    lengths = np.diff(offsets)
    mean = lengths.mean()
    shape = (len(lengths) + 5) / (len(lengths) * lengths.var() / mean**2 + 5 / 2)
    table = np.zeros((LONGEST, len(offsets)))
    for count in range(1, LONGEST + 1):
        sums, k, scale = offsets[count:] - offsets[:-count], count * shape, mean / shape
        gamma = (k - 1) * np.log(sums) - sums / scale - lgamma(k) - k * np.log(scale)
        broad = np.log(count * mean) - 2 * np.log(count * mean + sums)
        table[count - 1, count:] = np.logaddexp(gamma + np.log(0.9), broad + np.log(0.1))
    return table


def _joins(side: Side, spans: Sequence[range]) -> Floats:
    """Learns, for instance, that this document's links often run on after a semicolon."""
    kinds = side.boundaries.max() + 1
    inside = np.bincount(side.boundaries[[n for span in spans for n in span[1:]]], minlength=kinds)
    between = np.bincount(side.boundaries[[span.start for span in spans]], minlength=kinds)
    usual = (inside.sum() + 1) / (between.sum() + 10)
    prior = np.where(side.breaks, ACROSS_PARAGRAPHS, 1.0)
    odds = (inside[side.boundaries] + 2 * prior) / (between[side.boundaries] * usual + 2)
    joins: Floats = np.log(odds)
    return joins
