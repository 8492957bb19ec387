"""Runs batches of work on all cores."""

import gc
import logging
import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from logging.handlers import BufferingHandler
from typing import Any, TypeVar

T = TypeVar("T")

log = logging.getLogger("mmtm")


def spread(task: Callable[..., T], batches: Sequence[tuple[Any, ...]]) -> Iterator[T]:
    """Yields `task(*batch)` for each batch, in order. The task and its arguments must pickle."""
    # Unlike multiprocessing, joblib neither forks a threaded UI nor runs the caller's script again.
    from joblib import Parallel, delayed, parallel_config

    with parallel_config("loky", n_jobs=-1, initializer=_follow, initargs=(os.getpid(),)):
        results = Parallel(return_as="generator", batch_size=1)(
            delayed(_run)(task, b, os.getpid()) for b in batches
        )
        with closing(results):
            for result, notices in results:
                for notice in notices:
                    log.warning(notice)
                yield result


def _run(task: Callable[..., T], batch: tuple[Any, ...], parent: int) -> tuple[T, list[str]]:
    if os.getpid() == parent:  # with one core there are no workers
        return task(*batch), []
    log.addHandler(handler := BufferingHandler(capacity=2**31))
    try:
        return task(*batch), [record.getMessage() for record in handler.buffer]
    finally:
        log.removeHandler(handler)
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
