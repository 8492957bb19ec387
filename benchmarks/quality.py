"""The edits that mmtm's first suggestion saves, for every memory and its test sentences in a folder.

A set is a pair of files NAME.memory.tsv and NAME.dev.tsv, gzipped or not, with the languages as their header.
Each is measured whole, and as a small memory that has only the test sentences' matches of 50 or more.
The databases stay in the work folder for the next run, beside each set's suggestions as JSON Lines.
"""

import argparse
import gc
import json
import re
import time
from dataclasses import asdict
from pathlib import Path

import numpy as np
from datasets import BANDS, TOKEN, find_sets
from joblib import Parallel, delayed
from rapidfuzz.distance import Levenshtein
from strict import end_on_errors

from mmtm.decoding import features
from mmtm.estimation import estimator

COLUMNS = {
    "50-99": ("sentences", "ratio", "word ratio", "worse", "harmed"),
    "85-99": ("sentences", "ratio", "harmed"),
    "0-49": ("sentences", "ratio"),
}


def answer(data_set, work, sample, low, left_out):
    """Each case with its first suggestion, and the median milliseconds of a look-up."""
    end_on_errors()
    gc.set_threshold(100_000)  # as the command does
    if left_out:
        features.use(work / f"without-{data_set.corpus}.toml")
        estimator.FITTED = work / f"without-{data_set.corpus}.json"
        estimator.estimator.cache_clear()
    cases = data_set.cases(work)
    chosen = [case for case in cases if case.similarity >= 0.5][:sample]
    chosen += [case for case in cases if case.similarity < 0.5][: sample if low is None else low]
    answers, seconds = [], []
    with data_set.open(work) as memory, (work / f"{data_set.name}.jsonl").open("w", encoding="utf-8") as out:
        for case in chosen:
            start = time.perf_counter()
            lookup = memory.suggest(case.source, limit=1)
            seconds.append(time.perf_counter() - start)
            print(json.dumps(asdict(lookup), ensure_ascii=False), file=out)
            answers.append((case, next(iter(lookup.suggestions), None)))
    return answers, 1000 * np.median(seconds or [0])


def figures(answers):
    """Against a plain memory's match. Harmed is worse by 5 characters and a tenth of the reference."""
    rows = [
        [len(case.reference)]
        + [Levenshtein.distance(text, case.reference) for text in texts]
        + [Levenshtein.distance(TOKEN.findall(text), TOKEN.findall(case.reference)) for text in texts]
        for case, first in answers
        for texts in [(first.target if first else "", case.plain)]
    ]
    length, ours, plain, our_words, plain_words = np.array(rows).reshape(-1, 5).T
    if not plain.sum():
        return {"sentences": len(rows)}
    return {
        "sentences": len(rows),
        "ratio": f"{ours.sum() / plain.sum():.3f}",
        "word ratio": f"{our_words.sum() / max(1, plain_words.sum()):.3f}",
        "worse": f"{np.mean(ours > plain):.1%}",
        "harmed": f"{np.mean(ours - plain >= np.maximum(5, length / 10)):.1%}",
    }


def row(cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def arguments(description, **patterns):
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--work", type=Path, default=Path("build/quality"))
    parser.add_argument("--sets", default="", help="a pattern for the names of the sets to measure")
    parser.add_argument("--sample", type=int, help="sentences of each set that match at 50 or more")
    parser.add_argument("--low", type=int, help="sentences that match below 50; by default, as many")
    parser.add_argument("--left-out", action="store_true", help="use what fit.py fitted without each corpus")
    parser.add_argument("--jobs", type=int, default=-1, help="sets at a time; by default, one a core")
    for name, purpose in patterns.items():
        parser.add_argument(f"--{name}", default="", help=purpose)
    given = parser.parse_args()
    if not (sets := [each for each in find_sets(given.data) if re.search(given.sets, each.name)]):
        parser.error(f"{given.data} has no such pair of NAME.memory.tsv and NAME.dev.tsv")
    given.work.mkdir(parents=True, exist_ok=True)
    return given, sets


def main():
    given, sets = arguments(__doc__)
    header = [
        f"{band} {name}" if name == "sentences" else name for band, names in COLUMNS.items() for name in names
    ]
    row(["set", *header, "unanswered", "ms"])
    row(["---"] * (len(header) + 3))
    tasks = (delayed(answer)(each, given.work, given.sample, given.low, given.left_out) for each in sets)
    for data_set, (answers, milliseconds) in zip(
        sets, Parallel(given.jobs, return_as="generator")(tasks), strict=True
    ):
        cells = [data_set.name]
        for band, names in COLUMNS.items():
            low, high = BANDS[band]
            found = figures([each for each in answers if low <= each[0].similarity < high])
            cells += [found.get(name, "") for name in names]
        row([*cells, sum(not first for _, first in answers), round(milliseconds)])


if __name__ == "__main__":
    main()
