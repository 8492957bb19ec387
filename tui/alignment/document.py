"""The alignment as a whole: where it comes from, and where it goes."""

from collections.abc import Callable, Iterable
from pathlib import Path

from textual.widget import Widget

import mmtm

from .. import transfer
from ..page import Page
from ..text import counted, plain
from ..widgets.attributes import attribute_fields, typed
from ..widgets.dialogs import Choice, Confirm, Progress, with_progress
from ..widgets.fields import Field, Fields, Values
from ..widgets.files import FilePicker
from .columns import Columns, doubtful


class Document(Page):
    """The part of the alignment screen that opens, saves, exports and stores."""

    alignment: "mmtm.DocumentAlignment | None" = None
    _path: Path | None = None  # where it is saved
    _replaces = False  # it came from a stored document

    def body(self) -> Iterable[Widget]:
        self.table = Columns()
        yield self.table

    @property
    def unsaved(self) -> str:
        return "The alignment has unsaved changes." if self.alignment and self.alignment.modified else ""

    def on_screen_resume(self) -> None:
        wanted, self.bench.alignment = self.bench.alignment, None
        if isinstance(wanted, str):
            self._leave(lambda: self._open(lambda _: self.memory.documents.open(wanted), replaces=True))
        elif isinstance(wanted, Path):
            self._open_saved(wanted)
        elif wanted:
            self._take(wanted)
        elif not self.alignment:
            self.table.show(())

    def show(self, cursor: int | None = None) -> None:
        if alignment := self.alignment:
            self.table.found = None
            self.table.show(alignment.rows, cursor)
            name = self._path.name if self._path else alignment.attributes.document or "Alignment"
            state = f"{sum(map(doubtful, alignment.rows)):,} doubtful" + " · unsaved" * alignment.modified
            self.table.border_title = plain(f"{name} · {state}")

    def _take(
        self, alignment: "mmtm.DocumentAlignment", path: Path | None = None, replaces: bool = False
    ) -> None:
        self.alignment, self._path, self._replaces = alignment, path, replaces
        self.table.empty = "No rows are left. Press u to undo."
        self.refresh_bindings()
        self.show(0)
        for warning in alignment.warnings:
            self.bench.say(warning, "warning")

    def _open(
        self,
        work: Callable[[Progress], "mmtm.DocumentAlignment"],
        path: Path | None = None,
        replaces: bool = False,
    ) -> None:
        with_progress(self, "Opening", work, lambda alignment: self._take(alignment, path, replaces))

    def _open_saved(self, path: Path | None) -> None:
        if path:
            self._open(lambda _: self.memory.open_alignment(path), path)

    def _leave(self, then: Callable[[], object]) -> None:
        def chosen(n: int | None) -> None:
            if n == 0:
                self.action_save(then)
            elif n == 1:
                then()

        if self.unsaved:
            self.app.push_screen(Choice(self.unsaved, ("Save them first", "Discard them", "Go back")), chosen)
        else:
            then()

    def action_new(self) -> None:
        def second(original: Path | None) -> None:
            def third(translation: Path | None) -> None:
                if original and translation:
                    self._open(
                        lambda bar: self.memory.align_all(original, translation, progress=bar).alignments[0]
                    )

            if original:
                self.app.push_screen(FilePicker(f"The translation of {original.name}"), third)

        self._leave(lambda: self.app.push_screen(FilePicker("The original"), second))

    def action_open(self) -> None:
        self._leave(lambda: self.app.push_screen(FilePicker("Open a saved alignment"), self._open_saved))

    def action_save(self, then: Callable[[], object] | None = None) -> None:
        self._save(self._path, then) if self._path else self.action_save_as(then)

    def action_save_as(self, then: Callable[[], object] | None = None) -> None:
        if alignment := self.alignment:
            start = self._path or (
                Path(alignment.files[0]).with_suffix(".alignment.json") if alignment.files else ""
            )
            self.app.push_screen(
                FilePicker("Save the alignment", start, save=True), lambda path: self._save(path, then)
            )

    def _save(self, path: Path | None, then: Callable[[], object] | None) -> None:
        def done(_: None) -> None:
            self._path = path
            self.show()
            self.bench.say(f"Saved {path}. Press o on this screen to go on with it later.")
            if then:
                then()

        if path and (alignment := self.alignment):
            with_progress(self, "Saving", lambda _: alignment.save(path), done)

    def action_export(self) -> None:
        def chosen(path: Path | None) -> None:
            if path and (alignment := self.alignment):
                with_progress(
                    self,
                    "Exporting",
                    lambda _: alignment.export(path),
                    lambda count: self.bench.say(f"Wrote {counted(count, 'unit')} to {path.name}."),
                )

        picker = FilePicker("Export: .tmx, .xlf, .po, .tsv, or a .tbx glossary", save=True)
        self._with_languages(lambda: self.app.push_screen(picker, chosen))

    def _with_languages(self, then: Callable[[], object]) -> None:
        then() if self.alignment and all(self.alignment.languages) else self.action_attributes(then)

    def action_attributes(self, then: Callable[[], object] | None = None) -> None:
        if not (alignment := self.alignment):
            return

        def work(values: Values) -> bool:
            attributes = typed(values)
            alignment.languages = values["source_language"].strip(), values["target_language"].strip()
            alignment.attributes = attributes
            return True

        def done(accepted: bool | None) -> None:
            self.show()
            if accepted and then:
                then()

        languages = map(Field, ("source_language", "target_language"), alignment.languages)
        self.app.push_screen(
            Fields("Attributes", [*languages, *attribute_fields(vars(alignment.attributes))], work), done
        )

    def action_store(self) -> None:
        self._with_languages(self._ask_to_store)

    def _ask_to_store(self) -> None:
        if not (alignment := self.alignment):
            return
        whole = [row for row in alignment.rows if row.source and row.target]
        details = [
            f"{sum(row.confirmed for row in whole):,} confirmed, {sum(map(doubtful, whole)):,} doubtful.",
            "Unconfirmed pairs carry a small penalty until they are reviewed.",
            f"{counted(len(alignment.rows) - len(whole), 'row')} with an empty side will be left out.",
            "This replaces the stored document. An unchanged row keeps its unit. A changed row becomes "
            "a new unit with the document's attributes; its other languages stay in the old one."
            if self._replaces
            else "This only adds. Units that were stored earlier stay, even if you have changed their rows.",
        ]

        def done(report: "mmtm.ImportReport") -> None:
            self.show()
            self.bench.say(transfer.summary(report))
            transfer.annotate(self)

        self.app.push_screen(
            Confirm(
                f"Store {counted(len(whole), 'pair')} in the memory?", *details, yes="Store", no="Not now"
            ),
            lambda yes: with_progress(self, "Storing", lambda _: alignment.store(), done) if yes else None,
        )
