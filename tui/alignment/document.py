"""The alignment as a whole: where it comes from, and where it goes."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from textual.widget import Widget

import mmtm

from .. import transfer
from ..page import Page
from ..tasks import run
from ..text import counted, plain
from ..widgets.attributes import attribute_fields, typed
from ..widgets.dialogs import Choice, Confirm, Progress, with_progress
from ..widgets.fields import Field, Fields, Values
from ..widgets.files import FilePicker
from .columns import Columns, doubtful
from .keeping import Keeper, draft_of


class Document(Page):
    """The part of the alignment screen that opens, saves, exports and stores."""

    alignment: "mmtm.DocumentAlignment | None" = None
    _path: Path | None = None  # the file that the user chose for it
    _draft: Path  # where it is kept until there is one
    _stored = ""  # the name of the stored document that it came from, and will replace
    _writes = 0  # under way
    _failed = False  # the last of them
    _resumed = False

    def body(self) -> Iterable[Widget]:
        self.table, self._keeper = Columns(), Keeper()
        yield self.table

    @property
    def unsaved(self) -> str:
        lost = self._failed and self.alignment and self.alignment.modified
        return "The alignment has unsaved changes." if lost else ""

    @property
    def writing(self) -> bool:
        return bool(self._writes)

    def on_screen_resume(self) -> None:
        wanted, self.bench.alignment = self.bench.alignment, None
        if isinstance(wanted, str):
            self._leave(lambda: self._open(lambda _: self.memory.documents.open(wanted), stored=wanted))
        elif isinstance(wanted, Path):
            self._open_saved(wanted)
        elif wanted:
            self._open(lambda _: wanted)
        elif not self.alignment:
            self.table.show(())
            if not self._resumed:
                self._resume()
        self._resumed = True

    def _resume(self) -> None:
        """Opens what was being corrected when the workbench last ended."""
        path, name = Path(self.bench.settings.alignment), self.bench.settings.aligned_document
        home = self.bench.home

        def unchanged() -> bool:
            with suppress(mmtm.MmtmError):
                return bool(name) and draft_of(self.memory.documents.open(name), home) == path
            return False

        def reopen(as_stored: bool) -> None:
            if as_stored:
                self._open(lambda _: self.memory.documents.open(name), stored=name)
            else:
                self._open_saved(path)

        if path.is_file():
            run(self, unchanged, reopen)

    def _keep(self, alignment: "mmtm.DocumentAlignment") -> None:
        path = self._path or self._draft

        def ended(failed: bool) -> None:
            self._writes, self._failed = self._writes - 1, failed
            self._entitle()

        self._writes += 1
        self.bench.remember(alignment=str(path.absolute()), aligned_document=self._stored)
        run(
            self,
            lambda: self._keeper.write(alignment, path),
            lambda _: ended(False),
            failed=lambda _: ended(True),
            doing="Saving",
        )

    def show(self, cursor: int | None = None) -> None:
        if alignment := self.alignment:
            self.table.found = None
            self.table.show(alignment.rows, cursor)
            if alignment.modified or self._writes:  # an undo may overtake a write
                self._keep(alignment)
            self._entitle()

    @property
    def _named(self) -> Path | None:
        """Its file, unless that is a draft which was opened again."""
        return self._path if self._path and self._path.parent != self._draft.parent else None

    def _entitle(self) -> None:
        if alignment := self.alignment:
            name = self._named.name if self._named else alignment.attributes.document or "Alignment"
            state = f"{sum(map(doubtful, alignment.rows)):,} doubtful" + " · unsaved" * bool(self.unsaved)
            self.table.border_title = plain(f"{name} · {state}")

    def _open(
        self, work: Callable[[Progress], "mmtm.DocumentAlignment"], path: Path | None = None, stored: str = ""
    ) -> None:
        def read(progress: Progress) -> tuple["mmtm.DocumentAlignment", Path]:
            alignment = work(progress)
            draft = draft_of(alignment, self.bench.home)
            if not path and draft.exists():
                try:
                    alignment.resume(draft)
                    self.bench.say("Your earlier corrections are back. Press u to start afresh.")
                except mmtm.MmtmError as error:
                    self.bench.say(str(error), "warning")
            return alignment, draft

        def take(found: tuple["mmtm.DocumentAlignment", Path]) -> None:
            self.alignment, self._draft = found
            self._path, self._stored, self._failed = path, stored, False
            self.table.empty = "No rows are left. Press u to undo."
            self.refresh_bindings()
            self.show(0)
            for warning in self.alignment.warnings:
                self.bench.say(warning, "warning")

        with_progress(self, "Opening", read, take)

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
        self._save(self._path, then) if self._named else self.action_save_as(then)

    def action_save_as(self, then: Callable[[], object] | None = None) -> None:
        if alignment := self.alignment:
            start = self._named or (
                Path(alignment.files[0]).with_suffix(".alignment.json") if alignment.files else ""
            )
            self.app.push_screen(
                FilePicker("Save the alignment", start, save=True), lambda path: self._save(path, then)
            )

    def _save(self, path: Path | None, then: Callable[[], object] | None) -> None:
        def done(_: None) -> None:
            self._path, self._failed = path, False
            self.bench.remember(alignment=str(path), aligned_document=self._stored)
            self.show()
            self.bench.say(f"Saved {path}. Press o on this screen to go on with it later.")
            if then:
                then()

        if path and (alignment := self.alignment):
            kept = None if self._named else self._path or self._draft
            with_progress(self, "Saving", lambda _: self._keeper.move(alignment, path, kept), done)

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
            if self._stored
            else "This only adds. Units that were stored earlier stay, even if you have changed their rows.",
        ]

        def done(report: "mmtm.ImportReport") -> None:
            self.show()
            self.bench.remember(alignment="", aligned_document="")
            self.bench.say(transfer.summary(report))
            transfer.annotate(self)

        self.app.push_screen(
            Confirm(
                f"Store {counted(len(whole), 'pair')} in the memory?", *details, yes="Store", no="Not now"
            ),
            lambda yes: with_progress(self, "Storing", lambda _: alignment.store(), done) if yes else None,
        )
