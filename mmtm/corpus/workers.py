"""Runs work on all cores.

A task and its items must pickle. Each worker unpickles the task once, so a database, corpus or workspace that
the task holds is opened once there.
"""

import gc
import logging
import os
import pickle
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from functools import lru_cache, partial
from statistics import median
from typing import Any, TypeVar
from uuid import UUID, uuid4

from mmtm.errors import MmtmError
from mmtm.store.codec import batched
from mmtm.store.database import release_reopened

Item = TypeVar("Item")
T = TypeVar("T")

TRIAL = 15  # items that are timed, unless a few already take long
WORTH_WORKERS = 15  # seconds; a worker needs several to load its models
SHARE = 1.5  # seconds of work that a worker is given at a time
THREADS = 4

log = logging.getLogger("mmtm")


def each(task: Callable[[Item], T], items: Sequence[Item], portable: bool = True) -> Iterator[T]:
    """`map`, which moves to all cores once the rest looks long enough. A fault is raised in its turn."""
    seconds: list[float] = []
    for done, item in enumerate(items):
        recent = seconds[max(1, done - TRIAL) :]  # the first item loads the models
        tried = len(recent) == TRIAL or (len(recent) > 2 and sum(recent) > WORTH_WORKERS)
        if portable and tried and median(recent) * (len(items) - done - 1) > WORTH_WORKERS:
            shares = list(batched(items[done:], 1 + int(SHARE / median(recent))))
            for results, fault in spread(partial(until_fault, task), shares):
                yield from results
                if fault:
                    raise fault
            return
        start = time.perf_counter()
        result = task(item)
        seconds.append(time.perf_counter() - start)
        yield result


def ahead(task: Callable[[Item, threading.Event], T], items: Iterable[Item]) -> Iterator[T]:
    """`map` on a few threads, for work that mostly waits. The event is set once no more is wanted."""
    cancel, running = threading.Event(), deque[Future[T]]()
    with ThreadPoolExecutor(THREADS) as threads:
        try:
            for item in items:
                running.append(threads.submit(task, item, cancel))
                if len(running) == THREADS:
                    yield running.popleft().result()
            yield from (each.result() for each in running)
        finally:
            cancel.set()


def until_fault(task: Callable[[Item], T], items: Iterable[Item]) -> tuple[list[T], MmtmError | None]:
    results = []
    for item in items:
        try:
            results.append(task(item))
        except MmtmError as fault:
            return results, fault
    return results, None


def spread(task: Callable[[Item], T], items: Sequence[Item]) -> Iterator[T]:
    """`map` on all cores."""
    # Unlike multiprocessing, joblib neither forks a threaded UI nor runs the caller's script again.
    from joblib import Parallel, cpu_count, delayed, parallel_config

    if cpu_count() == 1:
        yield from map(task, items)
        return
    # A fault, Ctrl-C or a closed pipe leaves work undone, and has a message of its own.
    warnings.filterwarnings("ignore", ".*adjusting the input task iterator", UserWarning)
    pickled, run = pickle.dumps(task), (os.getcwd(), uuid4())
    with parallel_config("loky", n_jobs=-1, initializer=_follow, initargs=(os.getpid(),)):
        results = Parallel(return_as="generator", batch_size=1)(
            delayed(_run)(pickled, run, item) for item in items
        )
        with closing(results):
            for result, notices in results:
                for level, notice in notices:
                    log.log(level, notice)
                yield result


@lru_cache(maxsize=1)
def _task(pickled: bytes, run: tuple[str, UUID]) -> Any:
    os.chdir(run[0])  # a worker may be left from an earlier run, in another folder
    return pickle.loads(pickled)


def _run(pickled: bytes, run: tuple[str, UUID], item: Any) -> tuple[Any, list[tuple[int, str]]]:
    from logging.handlers import BufferingHandler

    log.addHandler(handler := BufferingHandler(capacity=2**31))
    try:
        return _task(pickled, run)(item), [(record.levelno, record.getMessage()) for record in handler.buffer]
    finally:
        log.removeHandler(handler)
        release_reopened()
        # joblib collects garbage after every batch. Frozen, the loaded models are not gone over each time.
        gc.collect()
        gc.freeze()


def _follow(parent: int) -> None:
    """Sets a worker up, and ends it if its parent is killed."""
    gc.set_threshold(100_000)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
