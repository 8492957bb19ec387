"""Slow work, kept off the thread that draws."""

import asyncio
import re
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import TypeVar, cast

from textual.app import App
from textual.dom import DOMNode
from textual.notifications import SeverityLevel

import mmtm

ARGUMENT = re.compile(r'`([a-z_]+)=(?:True|"(\w+)")?`')  # as mmtm.errors describes

T = TypeVar("T")


class Cancelled(Exception):
    """Raised inside work that the user has stopped."""


class TaskApp(App[None]):
    """An application that says what work is going on, and how it ended."""

    def __init__(self) -> None:
        super().__init__()
        self._said = "", 0.0
        self._work: dict[object, tuple[float, str]] = {}

    def say(self, message: str, severity: SeverityLevel = "information") -> None:
        """May be called from any thread."""
        message = ARGUMENT.sub(lambda found: f"the {found[1]} option {found[2] or ''}".rstrip(), message)
        seconds = {"information": 3, "warning": 6, "error": 10}[severity] + len(message) / 40
        if self._said[0] == message and time.monotonic() < self._said[1]:  # it is still in view
            return
        self._said = message, time.monotonic() + seconds
        self.notify(mmtm.printable(message), severity=severity, timeout=seconds, markup=False)

    def fail(self, message: str) -> None:
        self.say(message, "error")

    @contextmanager
    def busy(self, doing: str) -> Iterator[None]:
        self._work[token := object()] = time.monotonic(), doing
        try:
            yield
        finally:
            del self._work[token]

    @property
    def is_busy(self) -> bool:
        return bool(self._work)

    @property
    def doing(self) -> str:
        """The oldest work that has lasted long enough to be noticed."""
        return next((what for since, what in self._work.values() if time.monotonic() - since > 0.3), "")


def describe(error: Exception) -> str:
    if isinstance(error, mmtm.MmtmError | OSError):
        return str(error)
    place = traceback.extract_tb(error.__traceback__)[-1:]
    where = "".join(f" in {frame.name}, line {frame.lineno}" for frame in place)
    return f"a fault in mmtm itself: {type(error).__name__}{where}: {error}"


async def in_thread(work: Callable[[], T]) -> T:
    """Unlike a pool's, this thread cannot keep the program alive once the user has quit."""
    loop = asyncio.get_running_loop()
    future: asyncio.Future[T] = loop.create_future()

    def settle(outcome: Callable[[], object]) -> None:
        with suppress(RuntimeError):  # the loop has closed
            loop.call_soon_threadsafe(lambda: future.done() or outcome())

    def call() -> None:
        try:
            result = work()
        except Exception as error:
            fault = error
            settle(lambda: future.set_exception(fault))
        else:
            settle(lambda: future.set_result(result))

    threading.Thread(target=call, daemon=True).start()
    return await future


def run(
    node: DOMNode,
    work: Callable[[], T],
    done: Callable[[T], object] | None = None,
    *,
    failed: Callable[[Exception], object] | None = None,
    latest: str | None = None,
    doing: str | None = "Working",
) -> None:
    """Calls `work` in a thread, then `done` with its result on the UI thread, if `node` is still there.

    A fault is shown as a message, and `failed` is called. Of the calls that name the same `latest`,
    only the last is answered: use it for reading, never for writing. Without `doing`, the work is in the
    background: it has no spinner, and no key waits for it.
    """
    app = cast(TaskApp, node.app)

    async def wait() -> None:
        try:
            with app.busy(doing) if doing else nullcontext():
                result = await in_thread(work)
        except Exception as error:
            if not isinstance(error, Cancelled):
                app.fail(describe(error))
            if failed:
                failed(error)
        else:
            if done:
                done(result)

    node.run_worker(wait, group=latest or "default", exclusive=bool(latest))  # type: ignore[arg-type]
