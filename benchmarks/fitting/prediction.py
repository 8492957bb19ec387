"""Fits the network that predicts the next word, on the references of the sentences that were set aside."""

import gc
import json
import random
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mmtm.suggest.prediction import network
from mmtm.suggest.prediction.choices import choices
from mmtm.suggest.prediction.clues import clues, votes
from mmtm.suggest.prediction.predictor import searched
from mmtm.suggest.prediction.prefix import begin, extended
from mmtm.suggest.prediction.search import spelt
from mmtm.text.segment import Segment

HIDDEN = 96, 32
EPOCHS, BATCH, RATE, DECAY = 8, 128, 0.004, 0.02
LONGEST = 40  # words of a reference that are typed


class Step(NamedTuple):
    rows: np.ndarray  # the clues of each choice, and of none
    right: int
    letters: int
    near: bool


def collect(data_set, work, sample):
    gc.set_threshold(100_000)
    with data_set.open(work) as memory, memory._workspace.corpus() as corpus:
        steps = [step for case in data_set.cases(work)[:sample] for step in _typed(corpus, case)]
    rows, right, letters, near = zip(*steps, strict=True) if steps else [()] * 4
    np.savez(
        work / f"{data_set.name}.steps.npz",
        *rows and [np.concatenate(rows)],
        sizes=[*map(len, rows)],
        right=right,
        letters=letters,
        near=near,
    )
    print(f"{data_set.name}: {len(steps)} steps", flush=True)


def _typed(corpus, case):
    """Each word is asked for before it is begun and after its first letter, and some later on too."""
    search, chance = searched([corpus], Segment(case.source))[1], random.Random(case.source)
    prefix = begin(search)
    for space, word in [*spelt(case.reference, corpus.scope.target), ("", "")][:LONGEST]:
        voted, begun = votes(search, prefix), [0, 1] if word[:1].isalnum() else [0]
        if len(word) > 1 and chance.random() < 0.3:
            begun.append(chance.randint(2, len(word)))
        for letters in begun:
            words = choices(search, prefix, voted, word[:letters], corpus.phrases.bitext, corpus.morphology)
            if len(words):
                spaced = bool(space) and (letters > 0 or chance.random() < 0.6)
                rows = clues(search, prefix, voted, words, letters, spaced).astype(np.float16)
                right = [*words.tolist(), search.pool.find(word)].index(search.pool.find(word))
                yield Step(rows, right, letters, case.similarity >= 0.5)
        prefix = extended(search, prefix, word) if word else prefix


def load(data_set, work):
    kept = np.load(work / f"{data_set.name}.steps.npz")
    rows = np.split(kept["arr_0"], kept["sizes"].cumsum()[:-1]) if len(kept["sizes"]) else []
    return list(map(Step, rows, kept["right"], kept["letters"], kept["near"]))


def fit(by_set):
    """Learns from seven steps in eight of each set, the first ones, and reports on the rest."""
    layers = train([step for steps in by_set.values() for step in steps[: len(steps) * 7 // 8]])
    rounded = [layer.astype(float).round(3).tolist() for layer in layers]
    network.FITTED.write_text(json.dumps(rounded, separators=(",", ":")) + "\n")
    print("| set | steps | right, with no letter | among the choices | right, with one | among the choices |")
    for name, steps in by_set.items():
        held = steps[len(steps) * 7 // 8 :]
        shares = [
            share
            for letters in (0, 1)
            for share in accuracy(layers, [s for s in held if s.letters == letters])
        ]
        print(f"| {name} | {len(held)} |", *(f"{share:.1%} |" for share in shares))


def accuracy(layers, steps):
    right = sum(
        network.activations(layers, s.rows.astype(np.float32))[-1][:-1].argmax() == s.right for s in steps
    )
    return right / max(1, len(steps)), sum(s.right < len(s.rows) - 1 for s in steps) / max(1, len(steps))


def train(steps):
    """Minimises the cross-entropy of the right choice, by AdamW."""
    rng, sizes = np.random.default_rng(0), [steps[0].rows.shape[1], *HIDDEN, 1]
    layers = [
        each.astype(np.float32)
        for before, after in pairwise(sizes)
        for each in (rng.normal(0, before**-0.5, (before, after)), np.zeros(after))
    ]
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    batches = [
        b for _ in range(EPOCHS) for b in np.array_split(rng.permutation(len(steps)), len(steps) // BATCH + 1)
    ]
    for n, batch in enumerate(batches):
        rate = RATE * min((n + 1) / 200, 1 - n / len(batches))
        for at, gradient in enumerate(_gradients(layers, [steps[each] for each in batch])):
            means[at] += 0.1 * (gradient - means[at])
            squares[at] += 0.01 * (gradient**2 - squares[at])
            layers[at] -= rate * (means[at] / (np.sqrt(squares[at]) + 1e-8) + DECAY * layers[at])
    return layers


def _gradients(layers, steps):
    sizes = np.array([len(step.rows) for step in steps])
    starts = sizes.cumsum() - sizes
    *inputs, scores = network.activations(layers, np.concatenate([s.rows for s in steps], dtype=np.float32))
    error = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes, axis=0))
    error /= np.repeat(np.add.reduceat(error, starts), sizes, axis=0)
    error[starts + [step.right for step in steps]] -= 1
    gradients = []
    for n in reversed(range(len(inputs))):
        gradients += [error.sum(axis=0), inputs[n].T @ error]
        error = error @ layers[2 * n].T * (inputs[n] > 0) if n else None
    return gradients[::-1]
