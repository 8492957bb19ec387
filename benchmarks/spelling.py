"""How many published translations the spelling check flags, and how many seeded typos it finds.

python benchmarks/spelling.py en-hu.dev.tsv.gz ...

Each table has the languages as its header. A typo drops, doubles, swaps or replaces a letter in a word of
four letters or more.
"""

import argparse
import gzip
import random
import time
from collections import Counter
from pathlib import Path

import regex

from mmtm.analysis.hunspell.dictionary import load
from mmtm.analysis.hunspell.installed import serving
from mmtm.checks.spelling import Speller
from mmtm.text.segment import Segment


def mistyped(text: str, chance: random.Random) -> tuple[str, int] | None:
    """The text with one typo, and its place."""
    if not (words := list(regex.finditer(r"\p{L}\p{Ll}{3,}", text))):
        return None
    word = chance.choice(words)
    at = chance.randrange(word.start() + 1, word.end() - 1)
    a, b = text[at : at + 2]
    typos = [b, a + a + b, b + a, chance.choice(word[0][1:]) + b]
    return text[:at] + chance.choice([each for each in typos if each != a + b]) + text[at + 2 :], at


def measure(table: Path, limit: int, shown: int) -> None:
    with (gzip.open if table.suffix == ".gz" else open)(table, "rt", encoding="utf-8") as file:
        (_, language), *pairs = [line.rstrip("\n").split("\t")[:2] for line in file if "\t" in line]
    if not (files := serving(language)):
        print(f"{table}: no dictionary")
        return
    chance = random.Random(0)
    pairs = chance.sample(pairs, min(limit, len(pairs)))
    began, speller = time.process_time(), Speller([load(each) for each in files], ())
    found = [speller.misspellings(source, Segment(target)) for source, target in pairs]
    seconds = time.process_time() - began
    caught = [
        any(each.start <= typo[1] <= each.end for each in speller.misspellings(source, Segment(typo[0])))
        for source, target in pairs[:1000]
        if (typo := mistyped(target, chance))
    ]
    print(
        f"{table}: {len(pairs):,} segments in {seconds:.1f} s, "
        f"{sum(map(bool, found)) / len(pairs):.1%} flagged, "
        f"{sum(caught) / max(len(caught), 1):.1%} of {len(caught):,} typos found"
    )
    if shown:
        print(
            "   ", *(word for word, _ in Counter(m.word for each in found for m in each).most_common(shown))
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", type=Path)
    parser.add_argument("--limit", type=int, default=10_000, help="segments of each table")
    parser.add_argument("--show", type=int, default=0, help="list so many of the flagged words")
    arguments = parser.parse_args()
    for each in arguments.tables:
        measure(each, arguments.limit, arguments.show)
