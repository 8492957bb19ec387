"""Boosted regression trees, as plain numbers. benchmarks/fit.py fits them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from mmtm.decoding.ngrams import Array


class Forest:
    """A sum of full binary trees of one depth. Node n has the children 2n + 1 and 2n + 2."""

    def __init__(self, table: Mapping[str, Any]) -> None:
        self.predictors: list[str] = table["predictors"]
        self._columns, self._limits, self._leaves = (
            np.array(table[key]) for key in ("columns", "limits", "leaves")
        )

    def __call__(self, rows: Array) -> Array:
        trees, inner = self._columns.shape
        firsts, starts = np.arange(trees) * inner, np.arange(len(rows))[:, None] * rows.shape[1]
        nodes = np.zeros((len(rows), trees), np.intp)
        for _ in range(inner.bit_length()):
            at = nodes + firsts
            nodes = 2 * nodes + 1 + (rows.take(starts + self._columns.take(at)) > self._limits.take(at))
        return np.asarray(self._leaves[np.arange(trees), nodes - inner].sum(axis=1))
