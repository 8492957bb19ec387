"""Import, annotation, look-ups and browsing at one size of memory, beside a scan that misses nothing.

    python benchmarks/scale.py DATABASE MEMORY.tsv QUERIES.txt [STEP...]

The steps are import, fuzzy, misspelt, annotate, chain and browse; by default, all. QUERIES has a sentence a
line, and those that the memory holds are left out. A later run can take the database up at any step.
"""

import gc
import json
import os
import random
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from statistics import fmean, median, quantiles

from against import on_disk
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein
from strict import end_on_errors

import mmtm
from mmtm.cli import GC_THRESHOLD
from mmtm.text.words import words

STRICT = Path(__file__).with_name("strict.py")
FUZZY, SCANNED, COMPOSED = 2000, 100, 200  # sentences
STARTING = 40  # answers, by which the command has loaded its models


def sources(tsv):
    with tsv.open(encoding="utf-8") as rows:
        yield from (line.split("\t")[0] for line in islice(rows, 1, None))


def spread(items, count):
    return items[:: max(1, len(items) // count)][:count]


def timed(job, items):
    """Milliseconds for each item, and the results."""
    times, results = [], []
    for item in items:
        start = time.perf_counter()
        results.append(job(item))
        times.append(1000 * (time.perf_counter() - start))
    return times, results


def summary(times):
    slow = quantiles(times, n=20)[-1]
    return f"median {median(times):.1f} ms, mean {fmean(times):.1f}, 95th percentile {slow:.1f}"


def peak(whose=resource.RUSAGE_SELF):
    return f"{resource.getrusage(whose).ru_maxrss / 1024:.0f} MB at the peak"


def command(database, *arguments):
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, STRICT, *arguments, "--db", database], check=True, stdout=subprocess.DEVNULL
    )
    seconds = time.perf_counter() - start
    print(
        f"{arguments[0]}: {seconds:.0f} s, {peak(resource.RUSAGE_CHILDREN)}",
        f"{on_disk(database):.0f} MB on disk",
        sep=", ",
    )


def fuzzy(database, tsv, queries):
    """The command on one core, and the scan on the same one. The two take turns, some sentences at a time."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    queries, codes = spread(queries, FUZZY), {}

    def encode(text):
        return "".join([chr(0x10000 + codes.setdefault(word, len(codes))) for word in words(text.lower())])

    scan = partial(process.extractOne, scorer=Levenshtein.normalized_similarity, score_cutoff=0.7)
    stored, times, scans, found, missed = [*map(encode, sources(tsv))], [], [], 0, 0
    options = ["--only", "fuzzy", "--threshold", "70", "--json", "--input", "-", "--db", database]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([sys.executable, STRICT, "suggest", *options], **pipes) as ours:

        def ask(query):
            print(query, file=ours.stdin, flush=True)
            return ours.stdout.readline()

        timed(ask, [f"{text} again" for text in islice(sources(tsv), STARTING)])
        turn = max(1, len(queries) // SCANNED)
        for first in range(0, len(queries), turn):
            spent, answers = timed(ask, queries[first : first + turn])
            (scanning,), (hit,) = timed(lambda query: scan(encode(query), stored), [queries[first]])
            times, scans, found = times + spent, [*scans, scanning], found + bool(hit)
            best = max([0, *(each["score"] for each in json.loads(answers[0])["suggestions"])])
            # A match of the same words, in other capitals, need only be found.
            missed += bool(hit) and best < (int(100 * hit[1]) if hit[1] < 1 else 1)
    print(f"fuzzy, {len(times)} sentences: {summary(times)}")
    print(f"the scan, {len(scans)} of them: {summary(scans)}; of its {found} matches, ours misses {missed}")
    print(f"{fmean(scans) / fmean(times):.0f} times faster by the mean")


def misspelt(database, tsv, _):
    """Short stored sentences, with two words run together and a letter changed."""
    rng = random.Random(1)

    def altered(text):
        parts = text.split()
        at = rng.randrange(len(parts) - 1)
        parts[at : at + 2] = [parts[at] + parts[at + 1]]
        longest = max(parts, key=len)
        return " ".join(parts).replace(longest, longest[:2] + "x" + longest[3:], 1)

    short = [text for text in islice(sources(tsv), 5000) if 3 <= len(text.split()) <= 5][:300]
    asked = [*map(altered, short)]
    with mmtm.open(database) as memory, memory._workspace.corpus() as corpus:
        for name, search in {
            "words": lambda query: [hit.pair for hit in corpus.sentences.nearest(query, 3, 0.7)],
            "trigrams": lambda query: corpus.sentences.alike(query, 3),
        }.items():
            times, found = timed(search, asked)
            hits = [text in [p.source.text for p in pairs] for text, pairs in zip(short, found, strict=True)]
            print(f"misspelt, by {name}: recall {fmean(hits):.0%} in the first three, {summary(times)}")


def chain(database, _, queries):
    with mmtm.open(database) as memory:
        (first, *_), _ = timed(memory.suggest, [each for each in queries if len(each.split()) >= 5][-3:])
        print(f"the first suggestion: {first / 1000:.1f} s")
        print("the whole chain:", summary(timed(memory.suggest, spread(queries, COMPOSED))[0]))
        print('search "the":', summary(timed(memory.search, ["the"] * 3)[0]), f"\n{peak()}")


def browse(database, tsv, _):
    last = sum(1 for _ in sources(tsv)) * 99 // 100
    with mmtm.open(database) as memory:
        calls = {
            "statistics": memory.units.statistics,
            "the first page": memory.units.browse,
            "a late page": partial(memory.units.browse, offset=last),
            "documents": memory.documents.inventory,
        }
        for name, milliseconds in zip(calls, timed(lambda call: call(), calls.values())[0], strict=True):
            print(f"{name}: {milliseconds:.0f} ms")


def importing(database, tsv, _):
    command(database, "import", tsv, "--no-annotate")


def annotating(database, *_):
    command(database, "annotate")


STEPS = {"import": importing, "fuzzy": fuzzy, "misspelt": misspelt, "annotate": annotating}
STEPS |= {"chain": chain, "browse": browse}


def take(step, *arguments):
    end_on_errors()
    gc.set_threshold(GC_THRESHOLD)  # as the command does
    STEPS[step](*arguments)
    sys.stdout.flush()


def main(database, tsv, queries, *steps):
    new = dict.fromkeys(Path(queries).read_text("utf-8").splitlines())
    for text in sources(tsv := Path(tsv)):
        new.pop(text, None)
    for step in steps or STEPS:
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:  # so that its memory can be measured
            fresh.submit(take, step, Path(database), tsv, list(new)).result()


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 3 and set(sys.argv[4:]) <= set(STEPS) else sys.exit(__doc__)
