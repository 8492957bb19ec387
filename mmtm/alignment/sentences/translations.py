"""Which stems translate which: cognates, the lexicon's pairs, and those that keep meeting in links."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product
from math import log

import numpy as np

from mmtm.alignment.sentences.sides import MARK, STEM, Ints, Lists, Side, stems, whole
from mmtm.compiled import compiled

WordPair = tuple[int, int]
Bags = tuple[Collection[int], Collection[int]]  # the words of a link's two sides

LONGEST_TERM = 3  # words; in a longer term, too many pairs of words would be false
LEAST_ASSOCIATION = 14.0  # Dunning's G squared; chance reaches this once in 5,000 pairs
LEAST_DICE = 0.2


def cognates(source: Side, target: Side) -> Iterator[WordPair]:
    """Equal stems, and those of which one lacks the other's last letter, as a short word's does."""
    for stem, word in source.ids.items():
        if stem in target.ids:
            yield word, target.ids[stem]
        if _is_full(stem) and stem[:-1] in target.ids:
            yield word, target.ids[stem[:-1]]
    for stem, word in target.ids.items():
        if _is_full(stem) and stem[:-1] in source.ids:
            yield source.ids[stem[:-1]], word


def _is_full(stem: str) -> bool:
    return len(stem) == STEM and stem.isalpha()


def from_terms(terms: Iterable[tuple[str, str]], source: Side, target: Side) -> Iterator[WordPair]:
    """A short word in its dictionary form also stands for the stems that it begins."""
    left, right = _beginnings(source), _beginnings(target)
    for term, translation in terms:
        here = stems(term)
        if len(here) <= LONGEST_TERM and all(stem in left for stem in here):
            there = stems(translation)
            if len(there) <= LONGEST_TERM and all(stem in right for stem in there):
                for a, b in product(here, there):
                    yield from product(left[a], right[b])


def _beginnings(side: Side) -> dict[str, list[int]]:
    found = defaultdict(list)
    for stem, word in side.ids.items():
        if not stem.startswith(MARK):
            for size in range(min(3, len(stem)) if stem.isalpha() else len(stem), len(stem) + 1):
                found[stem[:size]].append(word)
    return found


def from_examples(examples: Iterable[tuple[str, str]], source: Side, target: Side) -> Iterator[WordPair]:
    """Whole sentences that the memory has as translations of each other."""
    for a, b in examples:
        if whole(a) in source.ids and whole(b) in target.ids:
            yield source.ids[whole(a)], target.ids[whole(b)]


def bag(text: str, side: Side) -> set[int]:
    return {side.ids[stem] for stem in stems(text) if stem in side.ids}


def learned(links: Sequence[Bags], source: Side, target: Side) -> Iterator[WordPair]:
    """The pairs in which each word is the other's closest associate, or one is and the other's second."""
    left, right = Lists.of([a for a, _ in links]), Lists.of([b for _, b in links])
    forth = _associates(_inverted(left, len(source.ids)), right, len(target.ids)).tolist()
    back = _associates(_inverted(right, len(target.ids)), left, len(source.ids)).tolist()
    for word, (first, second) in enumerate(forth):
        if first >= 0 and word in back[first]:
            yield word, first
        if second >= 0 and word == back[second][0]:
            yield word, second


def _inverted(bags: Lists, size: int) -> Lists:
    owners = np.repeat(np.arange(len(bags.starts) - 1), np.diff(bags.starts))
    starts = np.concatenate([[0], np.cumsum(np.bincount(bags.items, minlength=size))])
    return Lists(starts, owners[np.argsort(bags.items, kind="stable")])


@compiled
def _associates(places: Lists, bags: Lists, size: int) -> Ints:
    """For each word, the two words of the other side that its links hold most remarkably often, or -1."""
    total = len(bags.starts) - 1
    counts, together = np.zeros(size, np.int64), np.zeros(size, np.int64)
    for other in bags.items:
        counts[other] += 1
    best = np.full((len(places.starts) - 1, 2), -1, np.int64)
    for word in range(len(best)):
        links = places.items[places.starts[word] : places.starts[word + 1]]
        for link in links:
            for n in range(bags.starts[link], bags.starts[link + 1]):
                together[bags.items[n]] += 1
        first = second = LEAST_ASSOCIATION
        for link in links:
            for n in range(bags.starts[link], bags.starts[link + 1]):
                other = bags.items[n]
                both, together[other] = together[other], 0
                if both < 2 or 2 * both < LEAST_DICE * (len(links) + counts[other]):
                    continue
                strength = _association(both, len(links), counts[other], total)
                if strength > first:
                    best[word, 1], best[word, 0] = best[word, 0], other
                    first, second = strength, first
                elif strength > second:
                    best[word, 1], second = other, strength
    return best


@compiled
def _association(both: int, left: int, right: int, total: int) -> float:
    if both * total <= left * right:
        return 0.0
    cells = _n_log_n(both) + _n_log_n(left - both) + _n_log_n(right - both)
    margins = _n_log_n(left) + _n_log_n(right) + _n_log_n(total - left) + _n_log_n(total - right)
    return 2 * (cells + _n_log_n(total - left - right + both) + _n_log_n(total) - margins)


@compiled
def _n_log_n(n: int) -> float:
    return n * log(n) if n else 0.0
