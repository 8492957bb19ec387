"""Annotation in the background, and how far it is, whichever process does it."""

import time
from collections.abc import Callable
from contextlib import suppress

import mmtm

from .tasks import Cancelled, TaskApp, in_thread, run
from .text import counted

FIRST, OFTEN, SELDOM = 3.0, 10.0, 60.0  # seconds until a count: at the start, while many units wait, and else
PATIENCE = 20  # times as long as a count took, at the least, until the next
MANY = 1000  # waiting units; fewer are done before a figure could tell anything


class Annotation:
    """Runs the workbench's own annotation, and counts the annotated units now and then."""

    def __init__(
        self, app: TaskApp, memory: Callable[[], "mmtm.Memory"], changed: Callable[[], None]
    ) -> None:
        self._app, self._memory, self._changed = app, memory, changed
        self.running = self._stopped = self._again = False
        self._step = ""
        self._share: int | None = None  # per cent of the units, while many wait

    @property
    def label(self) -> str:
        """How far it is; empty if there is nothing to say."""
        share = "" if self._share is None else f"{self._share}% of the memory is annotated"
        step = "" if not self.running else "Stopping…" if self._stopped else self._step
        return " · ".join(filter(None, (share, step)))

    def watch(self) -> None:
        self._app.set_timer(FIRST, self._count_in_turn)

    def _count_in_turn(self) -> None:
        async def count() -> None:
            start = time.monotonic()
            await self.count()
            usual = OFTEN if self.label else SELDOM
            self._app.set_timer(max(usual, PATIENCE * (time.monotonic() - start)), self._count_in_turn)

        self._app.run_worker(count, group="annotation")  # type: ignore[arg-type]

    async def count(self) -> None:
        # Nobody has asked for the figure, so a fault is left for the work that they do ask for to report.
        with suppress(Exception):
            found = await in_thread(self._memory().units.statistics)
            was, waiting = self._share, found.units - found.annotated
            self._share = 100 * found.annotated // found.units if waiting >= MANY else None
            if was is not None and self._share is None and not self.running:
                self._changed()  # another process has finished, so there are better suggestions

    def start(self, *, asked: bool = False) -> None:
        """Unless the user has `asked` for it, word links are learned afresh only if much is new."""
        if self.running:  # it may have listed its work before the newest units came
            self._again = True
            return
        app, memory = self._app, self._memory()
        self.running, self._stopped, self._again, self._step = True, False, False, "Annotating"

        def report(task: str, done: int, total: int) -> None:
            if self._stopped or self._memory() is not memory:
                raise Cancelled
            self._step = f"{task} {100 * done // total}%" if total else task

        def done(found: "mmtm.AnnotationReport") -> None:
            if asked:
                app.say(
                    f"Analysed {counted(found.analysed, 'text')}, aligned {counted(found.aligned, 'pair')}."
                )
            self._share = None
            self._end(go_on=self._again)

        def failed(_: Exception) -> None:
            reopened = self._memory() is not memory and not self._stopped
            if not reopened:
                app.say(
                    "Annotation has stopped, and the units are kept. To go on, press F5, then a.", "warning"
                )
            self._end(go_on=reopened)

        run(app, lambda: memory.annotate(retrain=asked, progress=report), done, failed=failed, doing=None)

    def _end(self, go_on: bool) -> None:
        self.running = False
        self._changed()
        if go_on and not self._stopped:
            self.start()

    def stop(self) -> None:
        """At the end of the batch in hand."""
        self._stopped = True
