"""Which of a job's segments belong to which file."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from mmtm.formats.documents import Passage
from mmtm.jobs.workbench.segments import JobSegment


class JobFile(NamedTuple):
    """A file of a job, by its path within the job, and the indexes of its segments."""

    name: str
    segments: range


def first_passages(passages: Sequence[Passage], name: str) -> dict[int, str]:
    """Each file's name, by the index of its first passage. `name` is that of a document of one file."""
    return {n: p.file or name for n, p in enumerate(passages) if not n or p.file != passages[n - 1].file}


def files_of(segments: Sequence[JobSegment], firsts: dict[int, str]) -> list[JobFile]:
    starts = [bisect_left(segments, first, key=lambda each: each.passages[0]) for first in firsts]
    ends = [*starts[1:], len(segments)] if starts else []
    return [JobFile(name, range(a, b)) for name, a, b in zip(firsts.values(), starts, ends, strict=True)]


def stored_places(files: Sequence[JobFile], wanted: Iterable[int]) -> dict[int, tuple[str, int]]:
    """The document and position under which some segments are stored: as if its file had been opened alone.

    Files of the same name keep their folders, or the memory would take them for one text.
    """
    short = [PurePosixPath(file.name).name for file in files]
    uses, places = Counter(short), {}
    for n in wanted if files else ():
        k = bisect_right(files, n, key=lambda file: file.segments.start) - 1
        places[n] = short[k] if uses[short[k]] == 1 else files[k].name, n - files[k].segments.start
    return places
