"""Opening documents, moving between a job's files, and writing their translations."""

import os
from pathlib import Path
from typing import ClassVar

from textual.binding import Binding, BindingType

import mmtm

from ..bench import Documents, from_recent
from ..tasks import run
from ..text import counted
from ..widgets.dialogs import Choice
from ..widgets.files import DocumentPicker, FilePicker
from .checks.running import Checking


class Files(Checking):
    """The keys that open and save."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "alt+d",
            "files",
            "Go to a file",
            show=False,
            tooltip="List the job's files, and go to one",
            id="translate.files",
        )
    ]

    _saved_as: tuple[Documents, Path] | None = None  # a document, and its translation

    def _loaded(self, job: "mmtm.Job") -> None:
        super()._loaded(job)
        if self.job is job and len(job.files) > 1 and not job.changes:
            self.bench.say(f"{len(job.files):,} files are open as one job. Alt+D lists them.")

    def action_open(self) -> None:
        picker = DocumentPicker("Open documents or a folder")
        self.app.push_screen(picker, lambda _: self.open(picker.chosen) if picker.chosen else None)

    def action_recent(self) -> None:
        jobs = [*map(from_recent, self.bench.settings.recent), None]
        labels = (_label(each) if each else "No document: type sentences" for each in jobs)
        self.app.push_screen(Choice("Open", labels), lambda n: None if n is None else self.open(jobs[n]))

    def action_files(self) -> None:
        if not (job := self.job) or not job.path:
            self.bench.say("No document is open.")
            return
        files = job.files
        undone = [[n for n in file.segments if not job.segments[n].done] for file in files]
        labels = [
            f"{file.name}  ({len(file.segments) - len(left):,} of {len(file.segments):,} done)"
            for file, left in zip(files, undone, strict=True)
        ]
        labels += [f"{name}  (left out: {reason})" for name, reason in job.left_out.items()]

        def go(k: int | None) -> None:
            if k is not None and k < len(files):
                self.go((undone[k] or files[k].segments)[0])

        here = next(k for k, file in enumerate(files) if job.position in file.segments)
        self.app.push_screen(Choice("Go to a file", labels, here), go)

    def action_save(self) -> None:
        if not (job := self.job) or not (given := job.given) or not job.path:
            self.bench.say("No document is open. Confirmed sentences are in the memory already.")
            return
        several = job.path.is_dir()

        def saved(out: Path) -> None:
            self._saved_as = given, out
            left_out = f"; {counted(len(job.left_out), 'file')} left out (Alt+D)" * bool(job.left_out)
            self.say_written(job, f"Saved {out}{left_out}")

        def save(out: Path | None) -> None:
            if out:
                run(self, lambda: job.save(out), lambda _: saved(out), doing="Saving")

        last = self._saved_as[1] if self._saved_as and self._saved_as[0] == given else None
        title = "Save the translations in the folder" if several else "Save the translation as"
        self.app.push_screen(
            FilePicker(title, last or job.offered_output or "", save=True, folders=several), save
        )


def _label(documents: Documents) -> str:
    paths = documents if isinstance(documents, tuple) else (documents,)
    return f"{', '.join(path.name + os.sep * os.path.isdir(path) for path in paths)}  ({paths[0].parent})"
