"""The paths that a search has found, and draws from among them."""

from typing import NamedTuple

import numpy as np

from mmtm.compiled import compiled
from mmtm.decoding.features import SEARCHED
from mmtm.decoding.ngrams import Array

# An arc's columns: the node that it leaves, its move, and the next arc that leads to the same place.
ORIGIN, MOVE, SIBLING = range(3)
# After its features: the score of the best path through it so far, and that with what is likely to come.
SCORE, PROMISE = SEARCHED, SEARCHED + 1


class Lattice(NamedTuple):
    """The partial translations of a search as nodes, and the moves between them as arcs."""

    arcs: Array
    values: Array
    entry: Array  # by node, its best arc
    end: int  # an arc that ends a translation; the others are its siblings


@compiled
def paths(lattice: Lattice, count: int, longest: int, temperature: float) -> tuple[Array, Array]:
    """The best path, then others drawn by their scores: their pieces from last to first, and features."""
    moves, features = np.full((count, longest), -1), np.zeros((count, SEARCHED))
    np.random.seed(1)
    for path in range(count):
        noise, steps = temperature if path else 0.0, 0
        arc = _draw(lattice.arcs, lattice.values, lattice.end, noise)
        while arc >= 0:
            for feature in range(SEARCHED):
                features[path, feature] += lattice.values[arc, feature]
            if lattice.arcs[arc, MOVE] >= 0:
                moves[path, steps], steps = lattice.arcs[arc, MOVE], steps + 1
            arc = _draw(lattice.arcs, lattice.values, lattice.entry[lattice.arcs[arc, ORIGIN]], noise)
    return moves, features


@compiled
def _draw(arcs: Array, values: Array, arc: int, temperature: float) -> int:
    """One of an arc and its siblings. Gumbel noise weighs each by exp(score / temperature)."""
    chosen, top = -1, -np.inf
    while arc >= 0:
        drawn = values[arc, SCORE] - temperature * np.log(1e-12 - np.log(np.random.random() + 1e-300))
        if drawn > top:
            chosen, top = arc, drawn
        arc = arcs[arc, SIBLING]
    return chosen
