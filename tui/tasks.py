"""Slow work, kept off the thread that draws."""

import asyncio
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, TypeVar, cast

from textual.dom import DOMNode

import mmtm

if TYPE_CHECKING:
    from .app import Workbench

T = TypeVar("T")


class Cancelled(Exception):
    """Raised inside work that the user has stopped."""


def workbench(node: DOMNode) -> "Workbench":
    return cast("Workbench", node.app)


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
    doing: str = "Working",
) -> None:
    """Calls `work` in a thread, then `done` with its result on the UI thread, if `node` is still there.

    A fault is shown as a message, and `failed` is called. Of the calls that name the same `latest`,
    only the last is answered: use it for reading, never for writing.
    """
    app = workbench(node)

    async def wait() -> None:
        try:
            with app.busy(doing):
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
