"""The paths that a search has found, and draws from among them."""

from typing import NamedTuple

import numpy as np

from mmtm.compiled import compiled, in_place
from mmtm.decoding.features import SEARCHED
from mmtm.decoding.ngrams import ROOT, Array, mix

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
    seed = np.full(1, ROOT)
    for path in range(count):
        noise, steps = temperature if path else 0.0, 0
        arc = _draw(lattice.arcs, lattice.values, lattice.end, noise, seed)
        while arc >= 0:
            for feature in range(SEARCHED):
                features[path, feature] += lattice.values[arc, feature]
            if lattice.arcs[arc, MOVE] >= 0:
                moves[path, steps], steps = lattice.arcs[arc, MOVE], steps + 1
            arc = _draw(lattice.arcs, lattice.values, lattice.entry[lattice.arcs[arc, ORIGIN]], noise, seed)
    return moves, features


@in_place
def _draw(arcs: Array, values: Array, arc: int, temperature: float, seed: Array) -> int:
    """One of an arc and its siblings. Gumbel noise weighs each by exp(score / temperature)."""
    chosen, top = -1, -np.inf
    while arc >= 0:
        drawn = values[arc, SCORE]
        if temperature:
            seed[0] = mix(seed[0] + ROOT, arc)
            drawn -= temperature * np.log(-np.log(((seed[0] >> 20 & 0xFFFFFFFF) + 0.5) / 2**32))
        if drawn > top:
            chosen, top = arc, drawn
        arc = arcs[arc, SIBLING]
    return chosen
