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
SMALL, TINY = 900, 80  # sentences whose matches make up a memory to fit on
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
    test: Path | None  # None: documents are set aside from the memory instead, to fit on
    size: str = "whole"  # small: only the test sentences' matches of 50 or more; tiny: those of a few

    @property
    def corpus(self):
        return self.name.partition(".")[0]

    def cases(self, work):
        """The test's new sentences of four words or more, in a fixed shuffle."""
        path = self._kept(work, ".cases.json")
        if not path.exists():
            memory, test = self._rows()
            path.write_text(json.dumps(cases(memory[1:], test)))
        return [Case(*each) for each in json.loads(path.read_text())]

    def database(self, work):
        return self._kept(work, ".db")

    def open(self, work):
        """Imports the memory unless the work folder has it, and annotates what is out of date."""
        memory = mmtm.open(self.database(work))
        if not memory.team.memories():
            path = self._kept(work, ".tsv")
            path.write_text("".join("\t".join(row) + "\n" for row in self._rows()[0]), "utf-8")
            memory.import_file(path, annotate=False)
        memory.annotate()
        return memory

    def _kept(self, work, suffix):
        """Named by the content of the files, so that changed data is imported anew."""
        content = self.memory.read_bytes() + (self.test.read_bytes() if self.test else b"")
        return work / f"{self.name}-{zlib.crc32(content):08x}{suffix}"

    def _rows(self):
        """The memory, with its header, and the test."""
        header, *rows = read(self.memory)
        rows, test = (rows, read(self.test)[1:]) if self.test else set_aside(rows)
        if self.size == "whole":
            return [header, *rows], test
        near = [case for case in cases(rows, test, shuffled=not self.test) if case.similarity >= 0.5]
        near = near[:TINY] if self.size == "tiny" else near if self.test else near[:SMALL]
        # What is fitted on must be new to the whole memory, as test sentences are.
        test = test if self.test else [(case.source, case.reference) for case in near]
        return [header[:2], *dict.fromkeys((case.matched, case.plain) for case in near)], test


def set_aside(rows):
    """Seven documents in eight, and the rest. Where no column names them, a run of rows stands for one."""
    run = len(rows) // 64 + 1
    held = [
        zlib.crc32(row[2].encode()) % 8 == 0 if row[2:] else n // run % 8 == 3 for n, row in enumerate(rows)
    ]
    return tuple(
        [row for row, aside in zip(rows, held, strict=True) if aside == side] for side in (False, True)
    )


def find_sets(folder, fitting=False):
    for memory in sorted([*folder.rglob("*.memory.tsv"), *folder.rglob("*.memory.tsv.gz")]):
        name = ".".join(memory.relative_to(folder).parts).partition(".memory.")[0]
        if fitting:
            yield from (
                DataSet(f"{name}.fit-{size}", memory, None, size) for size in ("whole", "small", "tiny")
            )
        elif (test := memory.with_name(memory.name.replace(".memory.", ".dev."))).exists():
            yield DataSet(name, memory, test)
            yield DataSet(f"{name}.small", memory, test, "small")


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
