"""Sets pages of a memory aside, so that weights can be tuned without touching its test sentences."""

import gzip
import random
import zlib
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

import mmtm
from mmtm.text.words import words


class Case(NamedTuple):
    source: str
    reference: str
    plain: str  # what a plain memory offers: the translation of the nearest source by word edit distance
    similarity: float


def cases(memory, test):
    """The test's new sentences of four words or more, in a fixed shuffle."""
    targets, codes = defaultdict(Counter), {}
    for source, target, *_ in memory:
        targets[source][target] += 1

    def encode(text):
        return "".join(chr(0x10000 + codes.setdefault(word, len(codes))) for word in words(text.lower()))

    sources, found = list(targets), []
    encoded = [encode(source) for source in sources]
    for source, reference in {s: t for s, t, *_ in test if s not in targets and len(s.split()) >= 4}.items():
        _, score, at = process.extractOne(encode(source), encoded, scorer=Levenshtein.normalized_similarity)
        found.append(Case(source, reference, targets[sources[at]].most_common(1)[0][0], score))
    random.Random(1).shuffle(found)
    return found


def read(path):
    with gzip.open(path, "rt", encoding="utf-8", newline="\n") as file:
        return [line.rstrip("\n").split("\t") for line in file]


def split(path: Path, work: Path, units: int = 0) -> tuple[mmtm.Memory, list[Case]]:
    """A memory of seven pages in eight, kept in `work`, and the cases of the rest.

    With `units`, the memory has only so many: those nearest to the cases, to have some to repair.
    """
    header, *rows = read(path)
    kept = [row for row in rows if zlib.crc32(row[2].encode()) % 8]
    test = [row for row in rows if not zlib.crc32(row[2].encode()) % 8]
    found = cases(kept, test)
    if units:
        nearest = set([case.plain for case in found if case.similarity >= 0.5][:units])
        known = {row[0] for row in kept}
        kept = [row for row in kept if row[1] in nearest]
        found = cases(kept, [row for row in test if row[0] not in known])
    name = path.name.split(".")[0] + (f"-{units}" if units else "")
    work.mkdir(parents=True, exist_ok=True)
    (work / f"{name}.tsv").write_text("".join("\t".join(row) + "\n" for row in [header, *kept]), "utf-8")
    memory = mmtm.open(work / f"{name}.db")
    if not memory.team.memories():
        memory.import_file(work / f"{name}.tsv", annotate=False)
    memory.annotate()
    return memory, found
