"""Fits the forests that estimate edits, the threshold of doubt and the scale of the score."""

import json
from collections import defaultdict

import lightgbm
import numpy as np
from rapidfuzz.distance import LCSseq, Levenshtein

from mmtm.estimation.estimator import FITTED, Estimator
from mmtm.estimation.evidence import DRAFT_PREDICTORS, WORD_PREDICTORS
from mmtm.text.words import WORD

DEPTH = 5
# What it costs to do worse than a plain match, beyond the edits, in characters.
WORSE, HARMED = 9, 11
WORDS_OF = 4  # finalists of each sentence, whose words the word forest learns from
BANDS = (95, 85, 70, 50)
MARGIN = 0.88  # domains differ, and the promise of a score should hold in each
REACH = 1.3  # and no sentence of a band is expected to need more than so many times its promise


def fit(records, work):
    records = [record for record in records if not record.only_values]
    corpora = sorted({record.corpus for record in records})
    folds = np.array([corpora.index(r.corpus) if len(corpora) > 1 else n % 2 for n, r in enumerate(records)])
    # Each forest learns from what the one before it says of a corpus that it has not seen.
    labels = [wrong_words(record) for record in records]
    rng = np.random.default_rng(0)
    taken = [np.isin(r.evidence.owners, rng.permutation(len(r.finalists))[:WORDS_OF]) for r in records]
    words = [
        (r.evidence.words[t], y[t], np.ones(t.sum())) for r, y, t in zip(records, labels, taken, strict=True)
    ]
    word_models, wrong = _cross_fitted(words, [r.evidence.words for r in records], folds, "binary", 140)
    rows = [record.evidence.draft_rows(each) for record, each in zip(records, wrong, strict=True)]
    costs, rates = zip(*map(targets, records, rows), strict=True)
    cost_models, cost = _cross_fitted(costs, rows, folds, "l2", 260)
    rate_models, rate = _cross_fitted(rates, rows, folds, "l2", 140)

    chosen = [
        int(np.argmin(np.where(r.eligible, each, np.inf))) for r, each in zip(records, cost, strict=True)
    ]
    for fold, left_out in enumerate([*(corpora if len(corpora) > 1 else [None] * 2), ""]):
        kept = np.flatnonzero(folds != fold)
        own = [records[n].evidence.owners == chosen[n] for n in kept]
        marks = [
            np.concatenate(
                [each[n][o] for n, o in zip(kept, own, strict=True) if rate[n][chosen[n]] < 0.4] or [[]]
            )
            for each in (wrong, labels)
        ]
        table = {
            "words": _plain(word_models[fold], WORD_PREDICTORS),
            "costs": _plain(cost_models[fold], DRAFT_PREDICTORS),
            "rates": _plain(rate_models[fold], DRAFT_PREDICTORS),
            "doubt": _best_threshold(*marks),
            "scale": _scale(
                [records[n] for n in kept],
                [chosen[n] for n in kept],
                np.array([rate[n][chosen[n]] for n in kept]),
            ),
        }
        if left_out is not None:
            path = work / f"without-{left_out}.json" if left_out else FITTED
            path.write_text(json.dumps(table, separators=(",", ":")) + "\n")
    assert np.allclose(Estimator(table).costs(rows[0]), cost_models[-1].predict(rows[0]), atol=0.02)
    report(records, chosen)


def _scale(records, chosen, rates):
    """The estimated edit rates at which the bands end: each needs fewer edits than its plain matches."""
    rows = [(*edits_of(record), n, record.case.similarity) for record, n in zip(records, chosen, strict=True)]
    ours, plain, length, similarity = np.array([(e[n], p, size, s) for e, p, size, n, s in rows]).T
    order, scale, above = np.argsort(rates), [[0, 99]], 2
    for score in BANDS:
        band, above = (score / 100 <= similarity) & (similarity < above), score / 100
        rest = order[rates[order] > scale[-1][0]]
        promised = MARGIN * plain[band].sum() / max(1, length[band].sum())
        within = rest[ours[rest].cumsum() <= promised * length[rest].cumsum()]
        end = min(rates[within[-1]] if len(within) else 0, REACH * promised)
        scale.append([round(float(np.clip(end, scale[-1][0] + 0.01, 0.9 + len(scale) / 100)), 3), score])
    return [*scale, [1, 0]]


def wrong_words(record):
    """For each word of each finalist, whether the reference lacks it in that place."""
    wanted, found = WORD.findall(record.case.reference), []
    for text, spans in record.finalists:
        tokens, wrong = list(WORD.finditer(text)), np.zeros(len(text) + 1, bool)
        for edit in LCSseq.editops([token[0] for token in tokens], wanted):
            if edit.tag == "delete":
                wrong[slice(*tokens[edit.src_pos].span())] = True
        found += [wrong[start:end].any() for start, end in spans]
    return np.array(found)


def edits_of(record):
    case = record.case
    edits = np.array([Levenshtein.distance(text, case.reference) for text, _ in record.finalists])
    return edits, Levenshtein.distance(case.plain, case.reference), len(case.reference)


def targets(record, rows):
    """Rows, values and weights: for the cost of each finalist beside its rivals', and for its edit rate."""
    edits, plain, length = edits_of(record)
    cost = edits / (length + 10)
    if record.case.similarity >= 0.5:
        cost += (WORSE * (edits > plain) + HARMED * (edits - plain >= max(5, length / 10))) / (length + 10)
    weights = np.full(len(edits), np.sqrt(length + 10))
    return (rows, cost - cost.mean(), weights), (
        rows[::3],
        (edits / length).clip(0, 1.2)[::3],
        weights[::3] * np.sqrt(min(length, 150)),
    )


def _cross_fitted(examples, asked, folds, objective, trees):
    """A model without each fold and one with all, and each record's prediction with its fold left out."""
    rows, values, weights = (np.concatenate(each) for each in zip(*examples, strict=True))
    fold_of = np.repeat(folds, [len(each[1]) for each in examples])
    settings = {
        "objective": objective,
        "max_depth": DEPTH,
        "num_leaves": 2**DEPTH,
        "learning_rate": (16 if objective == "binary" else 12) / trees,
        "min_data_in_leaf": 150,
        "feature_fraction": 0.4,
        "max_bin": 63,
        "deterministic": True,
        "force_col_wise": True,
        "feature_pre_filter": False,
        "verbose": -1,
    }
    data = lightgbm.Dataset(
        rows, values, weight=weights / weights.mean(), params=settings, free_raw_data=False
    )
    models, predicted = [], [None] * len(asked)
    for fold in range(folds.max() + 2):
        models.append(lightgbm.train(settings, data.subset(np.flatnonzero(fold_of != fold)), trees))
        if own := np.flatnonzero(folds == fold).tolist():
            flat = models[-1].predict(np.vstack([asked[n] for n in own]))
            for n, each in zip(own, np.split(flat, np.cumsum([len(asked[n]) for n in own])), strict=False):
                predicted[n] = each
    return models, predicted


def _plain(model, predictors):
    """Each tree filled out to the full depth."""
    table = {"predictors": predictors, "columns": [], "limits": [], "leaves": []}
    for tree in model.dump_model()["tree_info"]:
        level, inner = [tree["tree_structure"]], []
        for _ in range(DEPTH):
            inner += level
            level = [node.get(side, node) for node in level for side in ("left_child", "right_child")]
        table["columns"].append([node.get("split_feature", 0) for node in inner])
        table["limits"].append([float(f"{node.get('threshold', 0):.5g}") for node in inner])
        table["leaves"].append([round(node["leaf_value"], 5) for node in level])
    return table


def _best_threshold(chances, wrong):
    """By Matthews correlation."""
    useful = [t for t in np.arange(0.1, 0.9, 0.02) if 0 < (chances > t).sum() < len(chances) and wrong.std()]
    return round(max(useful, key=lambda t: np.corrcoef(chances > t, wrong)[0, 1], default=0.5), 2)


def report(records, chosen):
    by_set = defaultdict(list)
    for record, n in zip(records, chosen, strict=True):
        edits, plain, length = edits_of(record)
        if record.case.similarity >= 0.5:
            by_set[record.data_set].append((edits[n], plain, length, edits[record.eligible].min()))
    print("| set, its corpus left out | sentences | ratio | worse | harmed | in hindsight |")
    for name, rows in by_set.items():
        ours, plain, length, least = np.array(rows).T
        worse, harmed = np.mean(ours > plain), np.mean(ours - plain >= np.maximum(5, length / 10))
        ratio, hindsight = np.array([ours.sum(), least.sum()]) / max(plain.sum(), 1)
        print(f"| {name} | {len(rows)} | {ratio:.3f} | {worse:.1%} | {harmed:.1%} | {hindsight:.3f} |")
