"""Shares a long task out among cores and machines, a batch at a time."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from itertools import groupby
from typing import Any, TypeVar

from mmtm.corpus.corpus import Corpus
from mmtm.corpus.progress import Progress
from mmtm.corpus.workers import spread
from mmtm.store.claims import claim, queueing
from mmtm.store.pairs import Key

Task = Callable[[Corpus, Any], int]  # does what is still pending of a batch, and counts that

T = TypeVar("T")

BATCH = 500
WORTH_WORKERS = 2000  # fewer items are done before a worker has loaded its models


def run(name: str, task: Task, corpus: Corpus, items: Sequence[Any], progress: Progress) -> int:
    """The items are variants or pairs, in order. Returns how many of them this process did."""
    if not items:
        return 0
    with corpus.database.write(progress):  # a wait at the start can be cancelled
        pass
    # Batches go by id, so that every machine draws the same ones.
    batches = [(n, list(batch)) for n, batch in groupby(items, lambda i: (_first_id(i) - 1) // (2 * BATCH))]
    results = mapper(len(items))(partial(_claimed, name, task, corpus), batches)
    progress(name, done := 0, len(items))
    own, elsewhere = 0, []
    with queueing(corpus.database) if len(items) >= WORTH_WORKERS else nullcontext():
        for count, (number, batch) in zip(results, batches, strict=True):
            if count is None:
                elsewhere.append((number, batch))
            else:
                own += count
                progress(name, done := done + len(batch), len(items))
    for number, batch in elsewhere:  # waits for the other worker, and does the batch if that one died
        own += _claimed(name, task, corpus, (number, batch), wait=True) or 0
        progress(name, done := done + len(batch), len(items))
    return own


def mapper(items: int) -> Callable[[Callable[[Any], T], Sequence[Any]], Iterator[T]]:
    return map if items < WORTH_WORKERS else spread


def _first_id(item: int | Key) -> int:
    return item if isinstance(item, int) else item.source


def _claimed(
    name: str, task: Task, corpus: Corpus, numbered: tuple[int, Any], wait: bool = False
) -> int | None:
    number, batch = numbered
    with claim(corpus.database, f"{name} {corpus.scope.source} {corpus.scope.target}", number, wait) as held:
        return task(corpus, batch) if held else None
