"""Sending the job to a reviewer, and reading the answer back."""

from collections.abc import Iterable
from pathlib import Path
from typing import ClassVar, Literal

from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widget import Widget
from textual.widgets import OptionList, Static

import mmtm

from .. import tags
from ..tasks import run
from ..text import MUTED, counted, lines, plain
from ..widgets.dialogs import Choice, Dialog
from ..widgets.files import FilePicker
from . import marks
from .checks.running import Checking

KINDS = {"A Word table of two columns (.docx)": ".docx", "A bilingual XLIFF (.xlf)": ".xlf"}

Answer = int | Literal["overwrite", "undo"]


class Changes(Dialog[Answer]):
    """Lists what a reviewer changed, the problems first. Answers with a segment to go to, or what to do."""

    DEFAULT_CSS = "Changes OptionList { height: 1fr; max-height: 100%; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("u", "answer('undo')", "Undo all"),
        Binding("o", "answer('overwrite')", "Overwrite my later changes"),
    ]

    def __init__(self, report: "mmtm.ReviewReport") -> None:
        super().__init__(f"Review: {Path(report.file).name}", classes="wide")
        self._report, self._changes = report, sorted(report.changes, key=lambda each: not each.problem)

    def body(self) -> Iterable[Widget]:
        yield Static(plain(f"{_summary(self._report)} Enter goes to a segment."))
        options = OptionList(*map(_entry, self._changes), compact=True)
        options.highlighted = 0
        yield options

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if parameters == ("overwrite",):
            return any(each.problem == "conflict" for each in self._changes)
        return parameters != ("undo",) or bool(self._report.changed)

    def action_answer(self, answer: Answer) -> None:
        self.dismiss(answer)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if (n := self._changes[event.option_index].segment) is not None:
            self.dismiss(n)


class Exchange(Checking):
    """The keys for a reviewer's files."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, action, name, show=False, tooltip=tooltip, id=f"translate.{action}")
        for key, action, name, tooltip in (
            ("alt+e", "export_review", "Export for review", "Write a Word table or a bilingual XLIFF"),
            ("alt+g", "import_review", "Read a review back", "Bring in a reviewer's changes and comments"),
        )
    ]

    _sent: tuple["mmtm.Job", Path] | None = None

    def action_export_review(self) -> None:
        if not (job := self.job):
            return

        def written(out: Path) -> None:
            self._sent = job, out
            self.say_written(job, f"Exported {out}")

        def write(out: Path | None) -> None:
            if out:
                run(self, lambda: job.export_review(out), lambda _: written(out), doing="Exporting")

        def name(kind: int | None) -> None:
            if kind is not None:
                own = (job.path or Path("sentences")).absolute()
                offered = own.with_name(f"{own.stem}.{job.languages[1]}.review{[*KINDS.values()][kind]}")
                self.app.push_screen(FilePicker("Export for review as", offered, save=True), write)

        self.app.push_screen(Choice("Export for review", KINDS), name)

    def action_import_review(self) -> None:
        if self.job:
            last = self._sent[1] if self._sent and self._sent[0] is self.job else ""
            picker = FilePicker("Read a review back", last)
            self.app.push_screen(picker, lambda path: self._read_review(path) if path else None)

    def _read_review(self, path: Path, overwrite: bool = False) -> None:
        # Not in a thread: only one may edit a job, and a key pressed meanwhile must not be overwritten.
        self.attempt(lambda job: self._show_review(job.import_review(path, overwrite=overwrite)))

    def _show_review(self, report: "mmtm.ReviewReport") -> None:
        def answered(answer: Answer | None) -> None:
            if isinstance(answer, int):
                self.go(answer)
            elif answer:
                if report.changed:  # so that all of a review stays one step
                    self.attempt(lambda job: job.undo())
                if answer == "overwrite":
                    self._read_review(Path(report.file), overwrite=True)
                    return
                self.show_all()
            if self.job:
                self.adviser.store(self.job)

        self.show_all()
        if report.changes:
            self.app.push_screen(Changes(report), answered)
        else:
            self.bench.say(_summary(report))


def _summary(report: "mmtm.ReviewReport") -> str:
    return (
        f"{counted(report.changed, 'segment')} changed"
        + f", {report.problems:,} to look at" * bool(report.problems)
        + f", {report.missing:,} not in the file" * bool(report.missing)
        + ". The file is from another version of the document" * report.other_version
        + "."
    )


def _entry(change: "mmtm.ReviewChange") -> Content:
    number = "?" if change.segment is None else f"{change.segment + 1}"
    difference, count = marks.edits(tags.text_of(change.before), tags.text_of(change.after))
    if not count or change.problem == "tags":  # a difference of words would not show it
        difference = Content(" → ").join(map(tags.shown, dict.fromkeys([change.before, change.after])))
    status = plain(f"  now {change.status}" * bool(change.status), MUTED)
    rows = [
        difference,
        *(plain(f"Note: {note}", "italic") for note in change.notes),
        plain(f"! {change.message}" * bool(change.message), "bold $text-warning"),
    ]
    head = plain(f"{number} ", "bold") + tags.shown(change.source).stylize(MUTED) + status
    return lines([head, *(plain("  ") + row for row in rows if row.plain)])
