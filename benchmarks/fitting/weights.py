"""Tunes the search's weights, so that a draft drawn by its merit needs few edits (minimum risk training)."""

import numpy as np
from rapidfuzz.distance import Indel, Levenshtein

from mmtm.decoding.features import FAR, FITTED, SMALL, WEIGHTS, Feature

ENTROPY = 0.12  # keeps merits meaningful as log probabilities, which the drafts' vote relies on
CAUTION = 0.006  # keeps the weights near those that made the drafts
FOR_SMALL = [feature for feature in Feature if SMALL[feature]]
FOR_FAR = [feature for feature in Feature if FAR[feature]]


def fit(records, work):
    records = [record for record in records if len(record.searched) > 1 and not record.only_values]
    vectors = [np.array([row for _, row in record.searched]) for record in records]
    vectors = [
        np.hstack([v, r.smallness * v[:, FOR_SMALL], r.far * v[:, FOR_FAR]])
        for v, r in zip(vectors, records, strict=True)
    ]
    losses = [np.array([_loss(text, record.case) for text, _ in record.searched]) for record in records]
    start, corpora = (
        np.hstack([WEIGHTS, SMALL[FOR_SMALL], FAR[FOR_FAR]]),
        sorted({record.corpus for record in records}),
    )
    for left_out in [None, *(corpora if len(corpora) > 1 else ())]:
        kept = [n for n, record in enumerate(records) if record.corpus != left_out]
        tuned = _lower_risk([vectors[n] for n in kept], [losses[n] for n in kept], start)
        _save(tuned, work / f"without-{left_out}.toml" if left_out else FITTED)
        if not left_out:
            before, after = (
                np.mean([c[np.argmax(v @ w)] for v, c in zip(vectors, losses, strict=True)])
                for w in (start, tuned)
            )
            print(f"weights: the best draft's loss goes from {before:.3f} to {after:.3f}")


def _loss(text, case):
    """Mostly edits. A dropped word costs a little more than a wrong one, so that brevity does not win."""
    edits = 0.6 * Levenshtein.distance(text, case.reference) + 0.4 * Indel.distance(text, case.reference)
    return (edits + 2 * (text != case.reference)) * (1 + case.similarity) / np.sqrt(len(case.reference) + 10)


def _lower_risk(pools, losses, start, steps=150):
    sizes = np.array([len(pool) for pool in pools])
    firsts, owner = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(pools)), sizes)
    vectors = np.vstack([pool - pool.mean(axis=0) for pool in pools]).astype(np.float32)
    losses, weights, spread, mean, square = (
        np.concatenate(losses),
        start.copy(),
        vectors.std(axis=0) + 0.3,
        0,
        0,
    )
    for step in range(1, steps + 1):  # Adam
        scores = vectors @ weights.astype(np.float32)
        shares = np.exp(scores - np.maximum.reduceat(scores, firsts)[owner])
        shares /= np.add.reduceat(shares, firsts)[owner]
        costs = losses + ENTROPY * np.log(shares + 1e-30)
        excess = shares * (costs - np.add.reduceat(shares * costs, firsts)[owner])
        slope = excess.astype(np.float32) @ vectors / len(pools) + CAUTION * (weights - start) * spread
        mean, square = 0.9 * mean + 0.1 * slope, 0.99 * square + 0.01 * slope**2
        move = mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-8)
        weights -= 0.03 / spread * move * (1 - step / steps)
    return weights


def _save(weights, path):
    lines = ["# Written by benchmarks/fit.py. features.py says what each weighs."]
    for table, names, values in [
        ("features", Feature, weights),
        ("small", FOR_SMALL, weights[len(Feature) :]),
        ("far", FOR_FAR, weights[len(Feature) + len(FOR_SMALL) :]),
    ]:
        lines += [
            "",
            f"[{table}]",
            *(f"{f.name.lower()} = {v:.3f}" for f, v in zip(names, values, strict=False)),
        ]
    path.write_text("\n".join(lines) + "\n")
