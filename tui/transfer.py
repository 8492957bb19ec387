"""Long work on the whole memory."""

from pathlib import Path

from textual.dom import DOMNode

import mmtm

from .bench import workbench
from .tasks import Cancelled, run
from .text import counted
from .widgets.dialogs import Progress, with_progress
from .widgets.files import FilePicker


def summary(report: "mmtm.ImportReport") -> str:
    return f"{report.added:,} added, {report.duplicates:,} there already, {report.skipped:,} skipped."


def annotate(node: DOMNode, *, asked: bool = False) -> None:
    """Unless the user has `asked` for it, word links are learned afresh only if much is new."""
    app = workbench(node)

    def done(report: "mmtm.AnnotationReport") -> None:
        if asked:
            app.say(
                f"Analysed {counted(report.analysed, 'text')}, aligned {counted(report.aligned, 'pair')}."
            )
        app.memory_changed()

    def stopped(_: Exception) -> None:
        app.say("Annotation has stopped, and the units are kept. To go on, press F5, then a.", "warning")
        app.memory_changed()

    with_progress(
        app, "Annotating", lambda bar: app.memory.annotate(retrain=asked, progress=bar), done, failed=stopped
    )


def import_file(node: DOMNode) -> None:
    app = workbench(node)

    def done(report: "mmtm.ImportReport") -> None:
        app.say(summary(report))
        annotate(node)

    def stopped(error: Exception) -> None:
        if isinstance(error, Cancelled):
            app.say("The import was cancelled. Nothing of the file is stored.")

    def chosen(path: Path | None) -> None:
        def work(progress: Progress) -> "mmtm.ImportReport":
            assert path
            return app.memory.import_file(path, annotate=False, progress=progress)

        if path:
            with_progress(node, f"Importing {path.name}", work, done, failed=stopped)

    app.push_screen(FilePicker("Import a memory: a file, an archive or a folder", folders=True), chosen)


def export(node: DOMNode, document: str | None = None) -> None:
    app = workbench(node)

    def chosen(path: Path | None) -> None:
        if path:
            run(
                app,
                lambda: app.memory.export(path, document=document),
                lambda count: app.say(f"Wrote {counted(count, 'unit')} to {path.name}."),
                doing="Exporting",
            )

    app.push_screen(
        FilePicker(f"Export {document or 'the memory'}: .tmx, .xlf, .po or .tsv", save=True), chosen
    )


def undo(node: DOMNode) -> None:
    app = workbench(node)

    def done(ids: list[int]) -> None:
        app.say(
            f"Restored {counted(len(ids), 'unit')}." if ids else "There is no edit or deletion to take back."
        )
        annotate(node) if ids else None

    with_progress(app, "Taking it back", lambda _: app.memory.units.undo(annotate=False), done)
