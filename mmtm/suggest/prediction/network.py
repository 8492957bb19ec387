"""A small neural network that turns clues into chances. benchmarks/fit.py fits it."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from mmtm.decoding.ngrams import Array

FITTED = Path(__file__).with_name("network.json")


@cache
def fitted() -> list[Array]:
    """The weights and the biases of each layer in turn."""
    return [np.array(each, np.float32) for each in json.loads(FITTED.read_text(encoding="utf-8"))]


def activations(layers: Sequence[Array], rows: Array) -> list[Array]:
    """Those of each layer, from the clues to the score."""
    found = [rows]
    for n in range(0, len(layers), 2):
        values = found[-1] @ layers[n] + layers[n + 1]
        found.append(np.maximum(values, 0) if n + 2 < len(layers) else values)
    return found


def chances(rows: Array) -> Array:
    scores = activations(fitted(), rows)[-1][:, 0]
    weights = np.exp(scores - scores.max())
    return np.asarray(weights / weights.sum())
