"""Quality, calibration and speed of sentence alignment, beside NLTK's Gale-Church where it is installed.

    python benchmarks/sentence_alignment.py gold A B LINKS
    python benchmarks/sentence_alignment.py made PAIRS.tsv.gz [--sizes 5000 50000] [--no-shared-words]

LINKS has a line such as [0, 1]:[0] for each link. `made` takes the first two columns of a table with a
header, joins and drops sentences at random, and puts an annex in the middle of the target.
"""

import argparse
import csv
import gzip
import json
import random
import resource
import time
from importlib.util import find_spec
from itertools import cycle, groupby
from pathlib import Path

from mmtm.alignment.sentences import Sentence
from mmtm.alignment.sentences.aligner import align

Link = tuple[tuple[int, ...], tuple[int, ...]]
PEER_LIMIT = 1000  # sentences; the peer's time is quadratic
BINS = ((0.0, 0.5), (0.5, 0.7), (0.7, 0.9), (0.9, 0.99), (0.99, 1.01))


def f1(found: set[Link], gold: set[Link]) -> float:
    return 200 * len(found & gold) / (len(found) + len(gold))


def aligned(source: list[str], target: list[str]) -> dict[Link, float]:
    links = align([Sentence(text) for text in source], [Sentence(text) for text in target])
    return {(tuple(s), tuple(t)): confidence for s, t, confidence in links if s and t}


def peer(source: list[str], target: list[str]) -> set[Link]:
    from nltk.translate.gale_church import align_blocks

    pairs = align_blocks(list(map(len, source)), list(map(len, target)))
    rows = [(i, tuple(j for _, j in group)) for i, group in groupby(sorted(pairs), lambda pair: pair[0])]
    return {(tuple(i for i, _ in group), js) for js, group in groupby(rows, lambda row: row[1])}


def report(source: list[str], target: list[str], gold: set[Link]) -> None:
    start = time.process_time()
    found = aligned(source, target)
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"{len(source)} x {len(target)}: F1 {f1(set(found), gold):.1f}, {seconds:.1f} s, peak {peak} MB")
    for low, high in BINS:
        if links := [link for link, confidence in found.items() if low <= confidence < high]:
            said, right = sum(found[link] for link in links), len(gold.intersection(links))
            print(f"  {len(links):6} links say {said / len(links):.3f}; right: {right / len(links):.3f}")
    if find_spec("nltk") and len(source) <= PEER_LIMIT:
        start = time.process_time()
        print(f"  NLTK: F1 {f1(peer(source, target), gold):.1f}, {time.process_time() - start:.1f} s")


def made(pairs: list[list[str]], size: int) -> tuple[list[str], list[str], set[Link]]:
    chance, rows = random.Random(size), cycle(pairs)
    source: list[str] = []
    target: list[str] = []
    gold, annex = set(), size // 10
    while len(source) < size:
        if annex and len(source) >= size // 2:
            target += [next(rows)[1] for _ in range(annex)]
            annex = 0
        (a, b), luck = next(rows), chance.random()
        left, right = [a] * (not 0.01 < luck < 0.02), [b] * (luck > 0.01)
        if luck > 0.9:
            c, d = next(rows)
            left, right = ([a, c], [f"{b} {d}"]) if luck > 0.95 else ([f"{a} {c}"], [b, d])
        sides = ((source, left), (target, right))
        if left and right:
            i, j = (tuple(range(len(side), len(side) + len(new))) for side, new in sides)
            gold.add((i, j))
        source += left
        target += right
    return source, target, gold


def disguised(text: str) -> str:
    """In another script, digits and punctuation too, so that only lengths are left to start from."""
    return "".join(chr(0x430 + ord(c.lower()[0]) % 32) if c.isalnum() else " " for c in text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kind", choices=("gold", "made"))
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--sizes", type=int, nargs="+", default=[5000, 50000])
    parser.add_argument("--no-shared-words", action="store_true")
    arguments = parser.parse_args()
    aligned(["Load the compiled code."], ["Before the clock starts."])
    if arguments.kind == "gold":
        source, target, links = (path.read_text(encoding="utf-8").splitlines() for path in arguments.files)
        sides = ([tuple(json.loads(side)) for side in line.split(":")[:2]] for line in links)
        report(
            [s.strip() for s in source], [t.strip() for t in target], {(s, t) for s, t in sides if s and t}
        )
        return
    with gzip.open(arguments.files[0], "rt", encoding="utf-8") as file:
        _, *rows = csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
    pairs = [[a, disguised(b) if arguments.no_shared_words else b] for a, b, *_ in rows]
    for size in arguments.sizes:
        report(*made(pairs, size))


if __name__ == "__main__":
    main()
