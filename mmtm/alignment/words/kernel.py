"""The word model's arithmetic: counts and hints become link probabilities. Compiled by numba."""

from typing import cast

import numpy as np

from mmtm.alignment.words.counts import EDGE, JUMPS, UNIT, Bytes, Counts, Floats, Ints
from mmtm.alignment.words.forms import COMPOUND, LEMMA, STEMS, TAG, WIDTH
from mmtm.alignment.words.hmm import posteriors
from mmtm.alignment.words.priors import SHARED_PIECE, Priors
from mmtm.alignment.words.tally import LINKED, SEEN, count, tally
from mmtm.compiled import compiled

# How many observations each prior is worth.
TAG_PRIOR, STEM_PRIOR, LEMMA_PRIOR, JUMP_PRIOR, LINKED_PRIOR = 50.0, 2.0, 4.0, 10.0, 5.0
JUMP_FLOOR = 0.1  # the share of the prior that no amount of counting removes
VOCABULARY = 500.0  # an empty model takes each word for one of so many
UNLINKED = 0.3  # the weight of no link, for a word that never has one
DISCOUNT = 0.5  # damps the counts of pairs that were barely seen
NOISE = 0.001
LEAST_COUNTED = 0.03
LEAST_SECONDED = 0.05
LEAST_LINKED = 0.45  # just under a half: one sure direction is enough, as for the second word of a compound

# numba would compile a function anew for each plain constant that it is called with.
SOURCE, TARGET, ADD, REMOVE = cast(list[int], np.array([0, 1, 1, -1]))


@compiled
def _describe(
    counts: Counts, priors: Priors, side: int, words: Ints
) -> tuple[Floats, Floats, Floats, Floats]:
    """For each word: how often its forms were seen, their rarity, the weight of no link, and its jumps."""
    m = len(words)
    table, tags, jump_counts, usual_jumps = counts.table, counts.tags, counts.jumps, priors.jumps
    total = 0.0
    for tag in range(EDGE):
        total += tags[side, tag, 0]
    seen, rarity, unlinked = np.zeros((m, WIDTH)), np.zeros((m, WIDTH)), np.zeros(m)
    for j in range(m):
        tag = words[j, TAG]
        seen[j, TAG] = tags[side, tag, 0]
        rarity[j, TAG] = (total + TAG_PRIOR) / (seen[j, TAG] + TAG_PRIOR / EDGE)
        for column in range(LEMMA, WIDTH):
            if words[j, column]:
                seen[j, column] = count(table, words[j, column], SEEN + side)
                rarity[j, column] = (total + VOCABULARY) / (seen[j, column] + 1)
        usual = (tags[side, tag, 1] + LINKED_PRIOR) / (seen[j, TAG] + 2 * LINKED_PRIOR)
        linked = count(table, words[j, LEMMA], LINKED + side) + LINKED_PRIOR * usual
        unlinked[j] = UNLINKED * (1.02 - linked / (seen[j, LEMMA] + LINKED_PRIOR))
    jumps = np.zeros((m + 1, JUMPS))
    for j in range(m + 1):
        previous, tag = words[j - 1, TAG] if j else EDGE, words[j, TAG] if j < m else EDGE
        total = JUMP_PRIOR
        for d in range(JUMPS):
            total += jump_counts[side, previous, tag, d]
        for d in range(JUMPS):
            learned = (jump_counts[side, previous, tag, d] + JUMP_PRIOR * usual_jumps[d]) / total
            jumps[j, d] = (1 - JUMP_FLOOR) * learned + JUMP_FLOOR * usual_jumps[d]
    return seen, rarity, unlinked, jumps


@compiled
def _together(table: Ints, source: int, target: int) -> float:
    both = count(table, source, target)
    return both * both / (both + DISCOUNT) if both else 0.0


@compiled
def _directions(
    counts: Counts, priors: Priors, source: Ints, target: Ints, hints: Bytes
) -> tuple[Floats, Floats]:
    """Posteriors as [target, source] when the source generates the target, and the other way round.

    An emission is a word's probability given the other word, over its probability alone. It backs off from
    lemmas to stems, and from stems to hints and parts of speech. Both directions read the same counts.
    """
    n, m = hints.shape
    table, tag_pairs = counts.table, counts.tag_pairs
    tag_odds, belief, floor, trust = priors.tag_odds, priors.belief, priors.floor, priors.trust
    s_seen, s_rarity, s_unlinked, s_jumps = _describe(counts, priors, SOURCE, source)
    t_seen, t_rarity, t_unlinked, t_jumps = _describe(counts, priors, TARGET, target)
    forward, reverse = np.zeros((m, n)), np.zeros((n, m))
    for i in range(n):
        for j in range(m):
            hint, both = hints[i, j], tag_pairs[source[i, TAG], target[j, TAG]]
            odds = TAG_PRIOR * tag_odds[source[i, TAG], target[j, TAG]]
            f_base = (both * t_rarity[j, TAG] + odds) / (s_seen[i, TAG] + TAG_PRIOR)
            r_base = (both * s_rarity[i, TAG] + odds) / (t_seen[j, TAG] + TAG_PRIOR)
            f_base = STEM_PRIOR * (f_base + belief[hint] * t_rarity[j, LEMMA])
            r_base = STEM_PRIOR * (r_base + belief[hint] * s_rarity[i, LEMMA])
            f = r = ever = 0.0
            for a in range(STEMS, WIDTH):
                if not source[i, a]:
                    break
                for b in range(STEMS, WIDTH):
                    if not target[j, b]:
                        break
                    both = _together(table, source[i, a], target[j, b])
                    ever += both
                    f = max(f, (both * t_rarity[j, b] + f_base) / (s_seen[i, a] + STEM_PRIOR))
                    r = max(r, (both * s_rarity[i, a] + r_base) / (t_seen[j, b] + STEM_PRIOR))
            both = _together(table, source[i, LEMMA], target[j, LEMMA]) if ever else 0.0
            f = (both * t_rarity[j, LEMMA] + LEMMA_PRIOR * f) / (s_seen[i, LEMMA] + LEMMA_PRIOR)
            r = (both * s_rarity[i, LEMMA] + LEMMA_PRIOR * r) / (t_seen[j, LEMMA] + LEMMA_PRIOR)
            forward[j, i] = trust[hint] * f + floor[hint] * t_rarity[j, LEMMA] + NOISE
            reverse[i, j] = trust[hint] * r + floor[hint] * s_rarity[i, LEMMA] + NOISE
    return posteriors(forward, t_unlinked, t_jumps), posteriors(reverse, s_unlinked, s_jumps)


@compiled
def align(
    counts: Counts, priors: Priors, source: Ints, target: Ints, hints: Bytes, counted: Bytes, sweep: int
) -> Bytes:
    """The strength of each link, 0 where there is none.

    Sweep 0 only aligns. The sweeps of training, from 1, align a pair by what all the other pairs say:
    `counted`, its share of the counts, is taken out first. Its new share is what both directions agree on
    (Liang, Taskar and Klein 2006).
    """
    n, m = hints.shape
    if sweep > 1:
        tally(counts, source, target, counted, REMOVE)
    forward, reverse = _directions(counts, priors, source, target, hints)
    strengths = np.zeros((n, m), np.uint8)
    for i in range(n):
        for j in range(m):
            f, r = forward[j, i], reverse[i, j]
            # A compound stands for two words, but as one word it has only one link to share between them.
            if target[j, COMPOUND] and r > LEAST_SECONDED:
                f = min(2 * f, 1.0)
            if source[i, COMPOUND] and f > LEAST_SECONDED:
                r = min(2 * r, 1.0)
            if hints[i, j] == SHARED_PIECE:  # Ctrl+Shift+F9 may be one token here and five there
                f = r = max(f, r)
            mean = (f + r) / 2
            strengths[i, j] = int(mean * UNIT + 0.5) if mean > LEAST_LINKED else 0
            if sweep:
                agreed = forward[j, i] * reverse[i, j]
                counted[i, j] = int(np.sqrt(agreed) * UNIT + 0.5) if agreed > LEAST_COUNTED**2 else 0
    if sweep:
        tally(counts, source, target, counted, ADD)
    return strengths


@compiled
def association(table: Ints, source: int, target: int) -> float:
    """How steadily two lemmas translate each other, 0 to 1. One meeting, the pair in hand, says nothing."""
    rarer = min(count(table, source, SEEN + SOURCE), count(table, target, SEEN + TARGET))
    return min(max(count(table, source, target) - 1, 0.0) / max(rarer, 1.0), 1.0)
