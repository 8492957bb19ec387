"""The words that mmtm predicts for a translator who types the reference, for every set in a folder.

The sets and the work folder are those of quality.py. A word is right if the completion begins with exactly
the rest of it, before it is begun and after its first letter. The peer walks along a plain memory's match.
"""

import argparse
import gc
import re
import time
from collections import defaultdict
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from datasets import BANDS, TOKEN, find_sets
from joblib import Parallel, delayed
from quality import row
from rapidfuzz.distance import Levenshtein
from strict import end_on_errors

from mmtm.jobs.evaluating.keystrokes import total, type_out

MEASURED, LETTERS, SYSTEMS = ("50-99", "0-49"), (0, 1), ("mmtm", "plain")


def steps(reference):
    """The letters typed of a word, all that is typed, and the rest of the word."""
    for word, letters in product(re.finditer(r"(?<!\S)\w+", reference), LETTERS):
        if (caret := word.start() + letters) < word.end():
            yield letters, reference[:caret], reference[caret : word.end()]


def walk(match, typed):
    """The rest of the match, after its beginning that is nearest to the typed words by edit distance.

    A begun word is finished from the next word that begins so. Of equally near places, the last counts.
    """
    begun = re.search(r"\w*\Z", typed)[0]
    done, tokens = TOKEN.findall(typed.removesuffix(begun)), list(TOKEN.finditer(match))
    texts = [token[0] for token in tokens]
    place = min(range(len(texts), -1, -1), key=lambda n: Levenshtein.distance(done, texts[:n]))
    rest = match[tokens[place - 1].end() if place else 0 :]
    if begun or typed[-1:].isspace():
        rest = rest.lstrip()
    found = re.search(rf"(?<!\w){re.escape(begun)}", rest) if begun else re.match("", rest)
    return rest[found.end() :] if found else ""


def words(memory, cases):
    """Whether each word was right, by letters typed and system; and the seconds of all but first calls."""
    right, seconds = defaultdict(list), []
    for case in cases:
        for n, (letters, typed, rest) in enumerate(steps(case.reference)):
            start = time.perf_counter()
            ours = memory.predict(case.source, typed).completion
            if n:
                seconds.append(time.perf_counter() - start)
            for system, completion in zip(SYSTEMS, (ours, walk(case.plain, typed)), strict=True):
                right[letters, system].append(re.match(r"\w*", completion)[0] == rest)
    return right, seconds


def keystrokes(memory, cases):
    """The shares of keys that mmtm saves, of its predictions that are right, and of keys the walk saves."""

    def likely(source, typed):
        return memory.predict(source, typed).likely

    ours = total(type_out(case.reference, partial(likely, case.source)) for case in cases)
    plain = total(type_out(case.reference, partial(walk, case.plain)) for case in cases)
    shares = (ours.saved, ours.characters), (ours.right, ours.shown), (plain.saved, plain.characters)
    return [share(*each) for each in shares]


def share(part, whole):
    return f"{part / whole:.1%}" if whole else ""


def measure(data_set, work, sample, keys):
    end_on_errors()
    gc.set_threshold(100_000)  # as the command does
    cases, cells, seconds = data_set.cases(work), [data_set.name], []
    with data_set.open(work) as memory:
        for low, high in map(BANDS.get, MEASURED):
            chosen = [case for case in cases if low <= case.similarity < high][:sample]
            right, times = words(memory, chosen)
            cells += [len(chosen), *(share(sum(right[k]), len(right[k])) for k in product(LETTERS, SYSTEMS))]
            seconds += times
        cells += [f"{1000 * np.percentile(seconds, rank):.1f}" if seconds else "" for rank in (50, 95)]
        return cells + (keystrokes(memory, cases[:keys]) if keys else [])


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--work", type=Path, default=Path("build/quality"))
    parser.add_argument("--sets", default="", help="a pattern for the names of the sets to measure")
    parser.add_argument("--sample", type=int, help="sentences of each band")
    parser.add_argument("--keys", type=int, default=0, help="sentences, of any band, to count keystrokes on")
    parser.add_argument("--jobs", type=int, default=-1, help="sets at a time; by default, one a core")
    given = parser.parse_args()
    if min(given.sample or 0, given.keys) < 0:
        parser.error("a number of sentences runs from 0")
    if not (sets := [each for each in find_sets(given.data) if re.search(given.sets, each.name)]):
        parser.error(f"{given.data} has no such pair of NAME.memory.tsv and NAME.dev.tsv")
    given.work.mkdir(parents=True, exist_ok=True)
    header = ["set"]
    for band in MEASURED:
        header += [f"{band} sentences", *(f"{system} after {n}" for n, system in product(LETTERS, SYSTEMS))]
    header += ["median ms", "95th ms", *(["keys saved", "shown right", "plain saves"] if given.keys else [])]
    row(header)
    row(["---"] * len(header))
    tasks = (delayed(measure)(each, given.work, given.sample, given.keys) for each in sets)
    for cells in Parallel(given.jobs, return_as="generator")(tasks):
        row(cells)


if __name__ == "__main__":
    main()
