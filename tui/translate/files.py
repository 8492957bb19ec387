"""Opening documents and writing their translations."""

from pathlib import Path

from ..tasks import run
from ..text import counted
from ..widgets.dialogs import Choice
from ..widgets.files import FilePicker
from .desk import Desk


class Files(Desk):
    """The keys that open and save."""

    _saved_as: tuple[Path, Path] | None = None  # a document, and its translation

    def action_open(self) -> None:
        self.app.push_screen(FilePicker("Open a document"), lambda path: self.open(path) if path else None)

    def action_recent(self) -> None:
        paths = [*map(Path, self.bench.settings.recent), None]
        labels = (
            f"{path.name}  ({path.parent})" if path else "No document: type sentences" for path in paths
        )
        self.app.push_screen(Choice("Open", labels), lambda n: None if n is None else self.open(paths[n]))

    def action_save(self) -> None:
        if not (job := self.job) or not (path := job.path):
            self.bench.say("No document is open. Confirmed sentences are in the memory already.")
            return

        def saved(out: Path) -> None:
            self._saved_as, left = (path, out), sum(not each.done for each in job.segments)
            self.bench.say(f"Saved {out}" + f"; {counted(left, 'segment')} not done" * bool(left))

        def save(out: Path | None) -> None:
            if out:
                run(self, lambda: job.save(out), lambda _: saved(out), doing="Saving")

        last = self._saved_as[1] if self._saved_as and self._saved_as[0] == path else None
        offered = last or job.offered_output or path
        self.app.push_screen(FilePicker("Save the translation as", offered, save=True), save)
