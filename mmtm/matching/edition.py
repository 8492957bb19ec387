"""MSSM with insertions: the cheapest way to edit a whole candidate into a segment, over all the layers."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np

from mmtm.compiled import compiled
from mmtm.matching.keys import Array
from mmtm.matching.mssm import Step

Layers = tuple[frozenset[str], ...]

LAYER = 0x7F  # the bits of a value's code that hold its layer


def match_with_insertions(
    candidate: Sequence[Layers],
    segment: Sequence[Layers],
    changes: Callable[[Array], Array],
    deletions: Array,
    insertions: Array,
) -> tuple[float, tuple[Step, ...]]:
    """The cost and the trace.

    `changes` prices each pair of tokens, given the layer on which each agrees. The others price an absence.
    """
    layers = _agreements(*_coded(candidate), *_coded(segment))
    cost, steps = _cheapest(layers, changes(layers), deletions, insertions)
    trace = [Step(None if i < 0 else i, None if j < 0 else j, layer) for i, j, layer in steps.tolist()]
    return float(cost), tuple(reversed(trace))


def _coded(tokens: Sequence[Layers]) -> tuple[Array, Array]:
    """The codes of all their values, and how many each token has."""
    codes = [*map(_codes, tokens)]
    return np.fromiter(chain.from_iterable(codes), np.int64), np.array([*map(len, codes)], np.int64)


@lru_cache(maxsize=1 << 14)
def _codes(token: Layers) -> tuple[int, ...]:
    return tuple(hash(value) & ~LAYER | layer for layer, values in enumerate(token, 1) for value in values)


@compiled
def _agreements(left: Array, left_counts: Array, right: Array, right_counts: Array) -> Array:
    """The lowest layer on which each pair of tokens shares a value, or 0."""
    layers, first = np.zeros((len(left_counts), len(right_counts)), np.int64), 0
    for i in range(len(left_counts)):
        for a in range(first + left_counts[i] - 1, first - 1, -1):
            b = 0
            for j in range(len(right_counts)):
                for _ in range(right_counts[j]):
                    if left[a] == right[b]:
                        layers[i, j] = left[a] & LAYER
                    b += 1
        first += left_counts[i]
    return layers


@compiled
def _cheapest(layers: Array, changes: Array, deletions: Array, insertions: Array) -> tuple[Any, Array]:
    """The cost, and the steps from last to first. A token that is absent is -1."""
    n, m = layers.shape
    costs = np.zeros((n + 1, m + 1))
    for j in range(m):
        costs[0, j + 1] = costs[0, j] + insertions[j]
    for i in range(n):
        costs[i + 1, 0] = costs[i, 0] + deletions[i]
        for j in range(m):
            apart = min(costs[i + 1, j] + insertions[j], costs[i, j + 1] + deletions[i])
            costs[i + 1, j + 1] = min(apart, costs[i, j] + changes[i, j])
    steps, size, i, j = np.zeros((n + m, 3), np.int64), 0, n, m
    while i or j:
        deleted = i > 0 and costs[i, j] == costs[i - 1, j] + deletions[i - 1]
        inserted = not deleted and j > 0 and costs[i, j] == costs[i, j - 1] + insertions[j - 1]
        i, j = i if inserted else i - 1, j if deleted else j - 1
        steps[size, 0], steps[size, 1] = -1 if inserted else i, -1 if deleted else j
        steps[size, 2], size = 0 if deleted or inserted else layers[i, j], size + 1
    return costs[n, m], steps[:size]
