"""Posteriors of a hidden Markov model of word order (Vogel, Ney and Tillmann 1996), compiled by numba."""

import numpy as np

from mmtm.alignment.words.counts import JUMPS, REACH, Floats
from mmtm.compiled import compiled


@compiled
def posteriors(emission: Floats, unlinked: Floats, jumps: Floats) -> Floats:
    """The probability that word j comes from position i, as [j, i].

    emission[j, i] weighs that link and unlinked[j] its absence, which keeps the position. jumps[j, REACH + d]
    is the probability of moving d positions to reach word j; one more row leads to the end.
    """
    m, n = emission.shape
    size = n + 2  # with a position before the sentence and one after it
    share = np.zeros(size)  # what each far position gets of the far jumps, by the distance to the edge
    for far in range(size):
        share[far] = 1.0 / max(far - REACH + 1, 1)
    forward = np.zeros((m + 1, size))
    arrived = np.zeros((m, size))
    forward[0, 0] = 1.0
    scale = np.zeros(m)
    for j in range(m):
        here, there, weights = forward[j], arrived[j], jumps[j]
        for d in range(1 - REACH, REACH):
            weight, low, high = weights[REACH + d], max(0, -d), min(size, size - d)
            origin, goal = here[low:high], there[low + d : high + d]
            for i in range(high - low):
                goal[i] += origin[i] * weight
        ahead = behind = 0.0
        for i in range(size - REACH):
            ahead += here[i] * share[size - 1 - i]
            there[i + REACH] += ahead * weights[JUMPS - 1]
            behind += here[size - 1 - i] * share[size - 1 - i]
            there[size - 1 - i - REACH] += behind * weights[0]
        there[0] = there[size - 1] = total = 0.0
        for i in range(n):
            there[i + 1] *= emission[j, i]
            total += there[i + 1]
        scale[j] = 1.0 / (total + unlinked[j])
        for i in range(size):
            forward[j + 1, i] = (there[i] + here[i] * unlinked[j]) * scale[j]

    result = np.zeros((m, n))
    backward, there = np.zeros(size), np.zeros(size)
    there[size - 1] = 1.0
    for j in range(m, 0, -1):
        weights = jumps[j]
        for d in range(1 - REACH, REACH):
            weight, low, high = weights[REACH + d], max(0, -d), min(size, size - d)
            origin, goal = backward[low:high], there[low + d : high + d]
            for i in range(high - low):
                origin[i] += goal[i] * weight
        ahead = behind = 0.0
        for i in range(size - REACH):
            ahead += there[size - 1 - i]
            backward[size - 1 - i - REACH] += ahead * weights[JUMPS - 1] * share[i + REACH]
            behind += there[i]
            backward[i + REACH] += behind * weights[0] * share[i + REACH]
        total = 0.0
        for i in range(size):
            total += backward[i] * forward[j, i]
        norm = 1.0 / total
        there[size - 1] = 0.0
        for i in range(n):
            result[j - 1, i] = arrived[j - 1, i + 1] * scale[j - 1] * backward[i + 1] * norm
            there[i + 1] = backward[i + 1] * norm * emission[j - 1, i]
        for i in range(size):
            backward[i] *= norm * unlinked[j - 1]
    return result
