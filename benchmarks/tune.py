"""Tunes mmtm/decoding/weights.toml on pages set aside from memories, and rewrites that file.

usage: tune.py WORK ROUNDS MEMORY.tsv.gz:SENTENCES[:UNITS]...

SENTENCES are taken from each band of match. With UNITS, the memory is cut down to that many, so that a small
one is tuned for too. Each round decodes the sentences, pools the drafts with those of earlier rounds, and
lowers the edits to be expected of a draft drawn by its score (minimum risk training). With 0 rounds the
ranking stays, and only the confidence is fitted.
"""

import sys
from pathlib import Path

import numpy as np
from held_out import split
from rapidfuzz.distance import Indel, Levenshtein

from mmtm.decoding import features
from mmtm.decoding.features import SMALL, TUNED, WEIGHTS, Feature, smallness
from mmtm.retrieval import shortlist
from mmtm.suggest.drafting import best_of
from mmtm.suggest.drafting import draft as draft_all
from mmtm.suggest.ranking import GAIN_PREDICTORS, PREDICTORS
from mmtm.text.segment import Segment

BANDS = {"85-99": (0.85, 2), "70-84": (0.7, 0.85), "50-69": (0.5, 0.7), "0-49": (0, 0.5)}
ENTROPY = 0.12  # keeps scores meaningful as probabilities, which the consensus relies on
CAUTION = 0.012  # keeps a round near the weights that made its drafts
FOR_SMALL = [Feature[name.upper()] for name in TUNED["small"]]


def loss(text, case):
    """Mostly edits. A dropped word costs a little more than a wrong one, so that brevity does not win."""
    edits = 0.7 * Levenshtein.distance(text, case.reference) + 0.3 * Indel.distance(text, case.reference)
    return (edits + 2 * (text != case.reference)) * (1 + case.similarity) / np.sqrt(len(case.reference) + 10)


def lower_risk(pools, start, steps=300):
    sizes = np.array([len(pool) for pool in pools])
    firsts, owner = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(pools)), sizes)
    vectors = np.array([vector for pool in pools for vector, _ in pool.values()])
    losses = np.array([cost for pool in pools for _, cost in pool.values()])
    vectors = (vectors - (np.add.reduceat(vectors, firsts) / sizes[:, None])[owner]).astype(np.float32)
    weights, spread, mean, square = start.copy(), vectors.std(axis=0) + 0.3, 0, 0
    for step in range(1, steps + 1):  # Adam
        scores = vectors @ weights.astype(np.float32)
        shares = np.exp(scores - np.maximum.reduceat(scores, firsts)[owner])
        shares /= np.add.reduceat(shares, firsts)[owner]
        costs = losses + ENTROPY * np.log(shares + 1e-30)
        excess = shares * (costs - np.add.reduceat(shares * costs, firsts)[owner])
        slope = excess.astype(np.float32) @ vectors / len(pools) + CAUTION * (weights - start) * spread
        mean, square = 0.9 * mean + 0.1 * slope, 0.99 * square + 0.01 * slope**2
        move = mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-8)
        weights -= 0.02 / spread * move * (1 - step / steps)
    return weights


def logistic(predictors, outcomes):
    predictors, weights = np.array(predictors), np.zeros(len(predictors[0]))
    for _ in range(25):  # Newton
        predicted = 1 / (1 + np.exp(-predictors @ weights))
        curvature = (predictors.T * (predicted * (1 - predicted))) @ predictors + 0.1 * np.eye(len(weights))
        weights += np.linalg.solve(curvature, predictors.T @ (np.array(outcomes) - predicted) - 0.1 * weights)
    return weights


def save():
    TUNED["features"] = {feature.name.lower(): WEIGHTS[feature] for feature in Feature}
    TUNED["small"] = {feature.name.lower(): SMALL[feature] for feature in FOR_SMALL}
    lines = ["# Written by benchmarks/tune.py. features.py and suggest/ranking.py say what each weighs.", ""]
    lines += [f"{name} = {value}" for name, value in TUNED.items() if not isinstance(value, dict)]
    for name, table in TUNED.items():
        if isinstance(table, dict):
            lines += ["", f"[{name}]", *(f"{key} = {value:.2f}" for key, value in table.items())]
    Path(features.__file__).with_name("weights.toml").write_text("\n".join(lines) + "\n")


def report(name, results):
    cells = []
    for band, (low, high) in BANDS.items():
        edits = [
            [Levenshtein.distance(text, case.reference) for text in (ours, case.plain)]
            for case, ours in results
            if low <= case.similarity < high
        ]
        ours, plain = np.array(edits).reshape(-1, 2).T
        ratio, worse = ours.sum() / plain.sum(), np.mean(ours > plain)
        cells.append(f"{band}: {ratio:.3f}, worse {worse:.0%}, perfect {sum(ours == 0)}")
    print(name, *cells, sep=" | ", flush=True)


def main(work, rounds, *memories):
    sets = {}
    for given in memories:
        path, count, *units = given.split(":")
        memory, cases = split(Path(path), Path(work), *map(int, units))
        chosen = [
            c
            for low, high in BANDS.values()
            for c in [c for c in cases if low <= c.similarity < high][: int(count)]
        ]
        sets[Path(given).name] = memory, chosen
    pools = {}
    for number in range(int(rounds) + 1):
        kept, gains = [], []
        for name, (memory, cases) in sets.items():
            results = []
            for case in cases:
                with memory._workspace.corpus() as corpus:
                    candidates = shortlist.nearest(corpus, Segment(case.source), 70, 1)
                    made, small = (
                        draft_all(corpus, case.source, candidates),
                        smallness(corpus.phrases.bitext.size),
                    )
                    (best,) = best_of(made, drafts := made.found, corpus.rules, 1)
                for draft in drafts:
                    vector = np.append(draft.features, small * draft.features[FOR_SMALL])
                    key = draft.text, *(zone.example.pair.key for zone in draft.zones)
                    pools.setdefault((name, case), {})[key] = vector, loss(draft.text, case)
                results.append((case, best.draft.text))
                edits = Levenshtein.distance(best.draft.text, case.reference)
                kept.append((best.predictors, 1 - edits / max(len(best.draft.text), len(case.reference))))
                for match in (c for c in candidates[:1] if c.comparison.score >= 60):
                    if change := edits - Levenshtein.distance(match.adaptation.target, case.reference):
                        gains.append((best.gain_predictors, change < 0))
            report(f"{number} {name}", results)
        if number < int(rounds):
            tuned = lower_risk(list(pools.values()), np.append(WEIGHTS, SMALL[FOR_SMALL]))
            WEIGHTS[:], SMALL[FOR_SMALL] = tuned[: len(WEIGHTS)], tuned[len(WEIGHTS) :]
        TUNED["confidence"] = dict(zip(PREDICTORS, logistic(*zip(*kept, strict=True)), strict=True))
        TUNED["gain"] = dict(zip(GAIN_PREDICTORS, logistic(*zip(*gains, strict=True)), strict=True))
        save()


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 3 else sys.exit(__doc__)
