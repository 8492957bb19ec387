"""The whole job against the memory: pre-translation, and the analysis."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import ClassVar

from textual import on
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.widget import Widget
from textual.widgets import Button, Checkbox, Input, Static

import mmtm

from ..bench import workbench
from ..text import counted, lines, plain
from ..widgets.dialogs import Dialog, with_progress
from .desk import Desk


class Options(Dialog[tuple[int, bool]]):
    """Asks for the threshold, and whether machine drafts fill the rest."""

    def __init__(self, empty: int, threshold: int, machine: bool) -> None:
        super().__init__(f"Pre-translate {counted(empty, 'empty segment')}")
        self._threshold = Input(str(threshold), compact=True)
        self._machine = Checkbox("Fill the rest with machine drafts", machine, compact=True)

    def body(self) -> Iterable[Widget]:
        yield Static("The lowest score of a match, from 0 to 100:")
        yield self._threshold
        yield self._machine
        with Horizontal(classes="buttons"):
            yield Button("Pre-translate", "primary", compact=True)

    @on(Input.Submitted)
    @on(Button.Pressed)
    def _begin(self) -> None:
        typed = self._threshold.value
        if re.fullmatch(r"\s*[0-9]{1,3}\s*", typed) and int(typed) <= 100:
            self.dismiss((int(typed), self._machine.value))
        else:
            workbench(self).fail("The threshold runs from 0 to 100.")


class Analysis(Dialog[None]):
    """The counts by match band, in total and by file."""

    def __init__(self, report: "mmtm.DocumentReport", threshold: int) -> None:
        super().__init__(f"Analysis, with matches from {threshold}", classes="wide")
        self._report = report

    def body(self) -> Iterable[Widget]:
        whole = self._report
        files = whole.files if len(whole.files) > 1 else ()
        with VerticalScroll():
            yield from _table(f"All {len(files)} files" if files else Path(whole.file).name, whole)
            for each in files:
                yield from _table(Path(each.file).relative_to(whole.file).as_posix(), each)


def _table(title: str, report: "mmtm.DocumentReport") -> Iterable[Widget]:
    def row(name: str, segments: int, words: int) -> str:
        return f"  {name:<12}{segments:>10,}{words:>10,}{words / (report.words or 1):>8.0%}"

    done = next(each for each in report.bands if each.band == "translated")
    yield Static(plain(title), classes="heading")
    yield Static(
        lines(
            [
                plain(f"{'segments':>24}{'words':>10}{'share':>8}"),
                *(plain(row(each.band, each.segments, each.words)) for each in report.bands),
                plain(row("total", report.segments, report.words)),
                plain(row("left to do", report.segments - done.segments, report.words - done.words), "bold"),
            ]
        )
    )


class Matching(Desk):
    """The keys that look up every segment."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "alt+p",
            "pretranslate",
            "Pre-translate",
            show=False,
            tooltip="Fill the empty segments with drafts",
            id="translate.pretranslate",
        ),
        Binding(
            "alt+a",
            "analyze",
            "Analysis",
            show=False,
            tooltip="Count words by match band, and what is left to do",
            id="translate.analyze",
        ),
    ]

    _pretranslation: tuple[int, bool] | None = None  # as last chosen

    @property
    def _options(self) -> tuple[int, bool]:
        return self._pretranslation or (self.bench.settings.threshold, False)

    def action_pretranslate(self) -> None:
        if not (job := self.job) or not job.path:
            self.bench.say("No document is open.")
            return
        if not (empty := sum(each.status == "new" for each in job.segments)):
            self.bench.say("No segment is empty.")
            return

        def done(filled: int) -> None:
            self.show_all()
            undo = " Ctrl+Z takes them back." * bool(filled)
            self.bench.say(f"Filled {filled:,} of {counted(empty, 'empty segment')}.{undo}")

        def begin(options: tuple[int, bool] | None) -> None:
            if options:
                self._pretranslation, (threshold, machine), memory = options, options, self.memory
                with_progress(
                    self,
                    "Pre-translating",
                    lambda bar: memory.pretranslate(job, threshold=threshold, machine=machine, progress=bar),
                    done,
                    failed=lambda _: self.show_all(),  # drafts that could not be written stand all the same
                )

        self.app.push_screen(Options(empty, *self._options), begin)

    def action_analyze(self) -> None:
        if not (job := self.job) or not job.path:
            self.bench.say("No document is open.")
            return
        memory, threshold = self.memory, self._options[0]
        with_progress(
            self,
            "Analysing",
            lambda bar: memory.analyze(job, threshold=threshold, progress=bar),
            lambda report: self.app.push_screen(Analysis(report, threshold)),
        )
