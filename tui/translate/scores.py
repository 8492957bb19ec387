"""Match scores for the grid: what a target began as, or what the memory has for an empty one."""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

import mmtm

from ..page import Page
from ..tasks import in_thread
from .adviser import Adviser
from .questions import Question

LEAST = 50  # below it, a match is no help
PAUSE = 0.25  # seconds without a key, before the work begins
UNSCORED = {"machine": "MT", "repeated": "rep", "file": "doc", "assisted": "aid"}
WIDTH = 4
LEGEND = (
    "Scores: 85 the match that a target began as, c85 composed, MT machine, rep repetition, doc the file's "
    "own, + edited since; none if typed, aid if typed with predictions. Beside an empty target, the best "
    f"stored match; – under {LEAST}."
)


def of_origin(segment: "mmtm.JobSegment") -> str:
    kind, score = segment.origin.kind, segment.origin.score
    if kind in ("typed", "unknown"):
        return ""
    return (UNSCORED.get(kind) or "c" * (kind == "composed") + str(score)) + "+" * segment.revised


class Scorer:
    """Finds the best matches of the rows in view, but only while the user and the adviser rest."""

    def __init__(self, page: Page, adviser: Adviser, scored: Callable[[], object]) -> None:
        self._page, self._adviser, self._scored = page, adviser, scored
        self._scores: dict[Question, tuple[int | None, int]] = {}  # each with the adviser's generation
        self._last_key, self._working = 0.0, False

    def label(self, asked: Question) -> str:
        """An old score stands until the new one comes."""
        score, _ = self._scores.get(asked, (None, 0))
        return "" if score is None else str(score or "–")

    def forget(self) -> None:
        self._scores.clear()

    def give_way(self) -> None:
        self._last_key = time.monotonic()

    @property
    def may_work(self) -> bool:
        rested = time.monotonic() - self._last_key > PAUSE
        return (
            rested and bool(self._adviser.answers) and not (self._adviser.working or self._page.bench.is_busy)
        )

    def want(self, questions: Sequence[Question]) -> None:
        generation = self._adviser.generation
        stale = [each for each in questions if self._scores.get(each, (0, -1))[1] != generation]
        if stale and not self._working:
            self._working = True
            self._page.run_worker(self._score(stale, generation))

    async def _score(self, questions: Sequence[Question], generation: int) -> None:
        memory, found = self._page.memory, {}

        def work() -> None:
            with unlogged():
                for asked in questions:
                    if self.may_work:
                        found[asked] = _best(memory, asked), generation

        await in_thread(work)
        self._scores.update(found)
        self._working = False
        self._scored()


def _best(memory: "mmtm.Memory", asked: Question) -> int | None:
    with suppress(Exception):  # the segment's own look-up reports the same fault
        for kind in ("exact", "fuzzy"):
            if found := asked.put_to(memory, only=kind, threshold=LEAST, limit=1).suggestions:
                return found[0].score
        return 0
    return None


@contextmanager
def unlogged() -> Iterator[None]:
    """For work that nobody asked for. The segment's own look-up gives the same notices, once."""
    log, thread = logging.getLogger("mmtm"), threading.get_ident()

    def from_elsewhere(record: logging.LogRecord) -> bool:
        return record.thread != thread

    log.addFilter(from_elsewhere)
    try:
        yield
    finally:
        log.removeFilter(from_elsewhere)
