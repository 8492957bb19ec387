"""Memories with sentences to test them on, and what a plain memory offers for each."""

import gzip
import json
import random
import re
import zlib
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

import mmtm

BANDS = {"85-99": (0.85, 2), "50-99": (0.5, 2), "0-49": (0, 0.5)}
TOKEN = re.compile(r"\w+|[^\w\s]")


class Case(NamedTuple):
    source: str
    reference: str
    similarity: float  # of the nearest stored source, by word edit distance
    matched: str  # that source
    plain: str  # and its commonest translation, which is what a plain memory offers


class DataSet(NamedTuple):
    name: str
    memory: Path
    test: Path
    small: bool

    def cases(self, work):
        """The test's new sentences of four words or more, in a fixed shuffle."""
        path = self._kept(work, ".cases.json")
        if not path.exists():
            path.write_text(json.dumps(cases(self._rows()[1:], read(self.test)[1:])))
        return [Case(*each) for each in json.loads(path.read_text())]

    def open(self, work):
        """Imports the memory unless the work folder has it, and annotates what is out of date."""
        memory = mmtm.open(self._kept(work, ".db"))
        if not memory.team.memories():
            path = self._kept(work, ".tsv")
            path.write_text("".join("\t".join(row) + "\n" for row in self._rows()), "utf-8")
            memory.import_file(path, annotate=False)
        memory.annotate(retrain=False)
        return memory

    def _kept(self, work, suffix):
        """Named by the content of the files, so that changed data is imported anew."""
        return (
            work / f"{self.name}-{zlib.crc32(self.memory.read_bytes() + self.test.read_bytes()):08x}{suffix}"
        )

    def _rows(self):
        header, *rows = read(self.memory)
        if not self.small:
            return [header, *rows]
        whole = cases(rows, read(self.test)[1:], shuffled=False)
        return [header[:2], *dict.fromkeys((c.matched, c.plain) for c in whole if c.similarity >= 0.5)]


def find_sets(folder):
    for memory in sorted([*folder.rglob("*.memory.tsv"), *folder.rglob("*.memory.tsv.gz")]):
        if (test := memory.with_name(memory.name.replace(".memory.", ".dev."))).exists():
            name = ".".join(memory.relative_to(folder).parts).partition(".memory.")[0]
            yield DataSet(name, memory, test, small=False)
            yield DataSet(f"{name}.small", memory, test, small=True)


def cases(memory, test, shuffled=True):
    targets, codes = defaultdict(Counter), {}
    for source, target, *_ in memory:
        targets[source][target] += 1

    def encode(text):
        return "".join(
            chr(0x10000 + codes.setdefault(word, len(codes))) for word in TOKEN.findall(text.lower())
        )

    sources, found = list(targets), []
    encoded = [encode(source) for source in sources]
    for source, reference in {s: t for s, t, *_ in test if s not in targets and len(s.split()) >= 4}.items():
        if best := process.extractOne(encode(source), encoded, scorer=Levenshtein.normalized_similarity):
            matched = sources[best[2]]
            found.append(Case(source, reference, best[1], matched, targets[matched].most_common(1)[0][0]))
    if shuffled:
        random.Random(1).shuffle(found)
    return found


def read(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8", newline="\n") as file:
        return [line.rstrip("\r\n").split("\t") for line in file]
