"""The user's terms, and the queue of mined candidates."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from textual.binding import BindingType
from textual.content import Content
from textual.widget import Widget

import mmtm

from ..listing import Listing, key
from ..tasks import run
from ..text import MUTED, counted, lines, plain
from ..widgets.dialogs import with_progress
from ..widgets.files import FilePicker
from ..widgets.table import PagedTable
from .evidence import evidence
from .grammar_form import GrammarForm, grammar
from .ledger import Ledger, identity
from .term_form import TermForm

SIGNS = {
    "approved": ("★", "$text-success"),
    "candidate": ("?", "$text-warning"),
    "forbidden": ("✗", "$text-error"),
}
VIEWS = (None, "approved", "forbidden")


class LexiconScreen(Listing):
    """The screen for editing terms and reviewing mined candidates."""

    HELP = """
★ approved, ? a candidate, ✗ forbidden, - deleted or rejected. Mining never proposes a rejected pair again.
In the review queue, decided entries stay in view until you leave it.
Under the list stand the forms that the translation will take. A * marks what the entry itself gives."""
    BINDINGS: ClassVar[list[BindingType]] = [
        key("n", "add", "New", "Add a term", show=True),
        key("a", "decide('approved')", "Approve", "In the review queue, approve the entry", show=True),
        key("r", "reject", "Reject", "In the review queue, reject it for good", show=True),
        key("f", "decide('forbidden')", "Forbid", "In the review queue, forbid it", show=True),
        key("e,enter", "edit", "Edit", "Edit the entry", show=True),
        key("g", "grammar", "Grammar", "Correct the translation's forms, gender or governed case", show=True),
        key("d,delete", "delete", "Delete", "Delete the entry", show=True),
        key("u,ctrl+z", "undo", "Undo", "Take back the last change to an entry", show=True),
        key("v", "review", "Review", "Enter or leave the queue of candidates", show=True),
        key("m", "mine", "Mine", "Find candidate terms in the memory", show=True),
        key("s", "status", "Filter by status", "Show all entries, the approved, or the forbidden"),
        key("i", "import", "Import terms", "Import a glossary, TBX or a dictionary"),
        key("x", "export", "Export terms", "Export the entries of the status in view"),
    ]

    _status: Any = None

    def body(self) -> Iterable[Widget]:
        self._ledger = Ledger(self, self._settled)
        columns = {"": 1, "Term": 3.0, "Translation": 3.0, "POS": 5, "Domain": 1.0}
        self.table: PagedTable[mmtm.Entry] = PagedTable("Lexicon", columns, self._cells)
        return super().body()

    @property
    def writing(self) -> bool:
        return self._ledger.writing

    @property
    def _reviewing(self) -> bool:
        return bool(self._status == "candidate")

    @property
    def _entry(self) -> "mmtm.Entry | None":
        return self.table.current and self._ledger.now(self.table.current)

    @property
    def selection(self) -> str:
        return self._entry.source if self._entry else ""

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("decide", "reject"):
            return self._reviewing
        return not (self._reviewing and action in ("add", "delete", "grammar"))

    def _cells(self, listed: "mmtm.Entry") -> Iterable[object]:
        if entry := self._ledger.now(listed):
            return plain(*SIGNS[entry.status]), entry.source, entry.target, entry.pos, entry.domain
        return "-", *(plain(text, f"strike {MUTED}") for text in (listed.source, listed.target)), "", ""

    def read(self, cursor: int | None = None) -> None:
        lexicon, text, status = self.memory.lexicon, self.box.value, self._status
        self.table.border_title = "Review queue" if self._reviewing else f"Lexicon: {status or 'all'}"
        self.table.empty = (
            "No entry has this text."
            if text
            else "No candidates are waiting. Press m to mine the memory."
            if self._reviewing
            else "No entries. Press n to add one, i to import a glossary, or m to mine the memory."
        )
        self.set_class(self._reviewing, "reviewing")
        self.refresh_bindings()
        if self._reviewing:  # read once, so that no row shifts under the keys
            at = self.table.cursor if cursor is None else cursor
            self.table.show(())

            def show(found: list["mmtm.Entry"]) -> None:
                if self._reviewing:
                    self._ledger.forget()
                    self.table.show(found, at)

            run(self, lambda: lexicon.entries(text, status=status), show, latest="queue", doing="Reading")
        else:
            self.table.load(
                lambda offset, limit: (
                    lexicon.entries(text, status=status, offset=offset, limit=limit),
                    lexicon.count(text, status=status),
                ),
                cursor,
            )

    def reload(self) -> None:
        self._ledger.forget()
        self.read()

    def _settled(self) -> None:
        self.table.refresh() if self._reviewing else self.read()

    def on_table_moved(self) -> None:
        entry = self._entry or self.table.current
        self.query_one("#details").border_title = "Evidence" if self._reviewing else "Entry"
        if not entry:
            self.details.update()
            return
        head = lines(
            [plain(f"{entry.source} → {entry.target}", "bold"), plain(entry.note or entry.status, MUTED)]
        )
        self.details.update(head)
        self.query_one("#details").scroll_home(animate=False)

        def show(found: Content) -> None:
            if entry == (self._entry or self.table.current):
                self.details.update(lines([head, found]))

        def look() -> None:
            if entry == (self._entry or self.table.current):  # the cursor has come to rest
                run(self, lambda: find(self.memory, entry), show, latest="evidence", doing="Searching")

        find = evidence if self._reviewing else grammar
        self.set_timer(0.1, look)

    def _form(self, form: TermForm | GrammarForm) -> None:
        def stored(entry: "mmtm.Entry | None") -> None:
            if entry:
                self._ledger.note(form.before, entry)
                self.changed()
                self.table.action_step(0) if self._reviewing else self.read(
                    None if form.before else self.table.total
                )

        self.app.push_screen(form, stored)

    def action_add(self) -> None:
        self._form(TermForm(self.box.value))

    def action_edit(self) -> None:
        if self._entry:
            self._form(TermForm(entry=self._entry))

    def action_grammar(self) -> None:
        def show(forms: list["mmtm.WordForm"]) -> None:
            if entry and entry == self._entry and self.is_active:
                self._form(GrammarForm(entry, forms))

        if entry := self._entry:
            run(self, partial(self.memory.lexicon.forms, entry), show, latest="grammar", doing="Inflecting")

    def action_delete(self) -> None:
        if entry := self._entry:
            self._ledger.write(entry, None)
            self.table.refresh()
            self.bench.say(f"Deleted {entry.source} → {entry.target}. Press u to undo.")

    def action_decide(self, status: Any) -> None:
        if entry := self._entry:
            self._ledger.write(entry, replace(entry, status=status))
        self.table.action_step(1)

    def action_reject(self) -> None:
        if entry := self._entry:
            self._ledger.write(entry, None, rejection=True)
        self.table.action_step(1)

    def action_undo(self) -> None:
        change = self._ledger.undo()
        if entry := change and (change.before or change.after):
            self.bench.say(f"Took back the change to {entry.source} → {entry.target}.")
            if self._reviewing:
                self.table.go(
                    next(
                        (n for n, e in enumerate(self.table.rows) if identity(e) == identity(entry)),
                        self.table.cursor,
                    )
                )
        else:
            self.bench.say("There is no change to an entry to take back.")

    def _view(self, status: str | None) -> None:
        self._status = status
        self.read(0)

    def action_review(self) -> None:
        self._view(None if self._reviewing else "candidate")

    def action_status(self) -> None:
        self._view(None if self._reviewing else VIEWS[(VIEWS.index(self._status) + 1) % len(VIEWS)])

    def action_everything(self) -> None:
        if not self.box.value and self.focused is not self.box:
            self._view(None)
        super().action_everything()

    def action_mine(self) -> None:
        def done(found: list["mmtm.TermCandidate"]) -> None:
            self.bench.say(f"Found {counted(len(found), 'new candidate')}.")
            self.changed()
            self._view("candidate")

        with_progress(
            self, "Mining terms", lambda progress: self.memory.lexicon.mine(progress=progress), done
        )

    def action_import(self) -> None:
        def done(report: "mmtm.ImportReport") -> None:
            self.bench.say(
                f"{report.added:,} added, {report.duplicates:,} there already, {report.skipped:,} skipped."
            )
            self.bench.memory_changed()

        def chosen(path: Path | None) -> None:
            if path:
                run(self, lambda: self.memory.lexicon.import_file(path), done, doing=f"Importing {path.name}")

        self.app.push_screen(FilePicker("Import terms"), chosen)

    def action_export(self) -> None:
        lexicon, status = self.memory.lexicon, self._status

        def chosen(path: Path | None) -> None:
            if path:
                run(
                    self,
                    lambda: lexicon.export(path, status=status),
                    lambda count: self.bench.say(f"Wrote {counted(count, 'term')} to {path.name}."),
                    doing="Exporting",
                )

        self.app.push_screen(
            FilePicker(f"Export {status or 'all'} terms: .tbx, .tsv, .csv or .xlsx", save=True), chosen
        )
