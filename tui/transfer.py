"""Long work on the whole memory."""

from pathlib import Path

from textual.dom import DOMNode

import mmtm

from .bench import workbench
from .tasks import Cancelled, run
from .text import counted
from .widgets.dialogs import Confirm, Progress, with_progress
from .widgets.files import FilePicker


def summary(report: "mmtm.ImportReport") -> str:
    return f"{report.added:,} added, {report.duplicates:,} there already, {report.skipped:,} skipped."


def annotate(node: DOMNode, *, asked: bool = False) -> None:
    """Goes on in the background. Being `asked` for it meanwhile offers to stop."""
    app = workbench(node)
    if asked and app.annotation.running:
        question = Confirm("Stop annotating?", "What is done is kept.", yes="Stop", no="Go on")
        app.push_screen(question, lambda yes: app.annotation.stop() if yes else None)
    else:
        app.memory_changed()  # new units are listed and matched before they are annotated
        app.annotation.start(asked=asked)


def import_file(node: DOMNode) -> None:
    app = workbench(node)

    def done(report: "mmtm.ImportReport") -> None:
        app.say(summary(report))
        annotate(node)

    def stopped(error: Exception) -> None:
        # Where parts of a very large file are stored, the error has a note, and the log has said so.
        if isinstance(error, Cancelled) and not hasattr(error, "__notes__"):
            app.say("The import was cancelled. Nothing of the file is stored.")
        app.memory_changed()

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
