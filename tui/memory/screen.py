"""The stored units."""

from collections.abc import Iterable
from typing import ClassVar

from textual.binding import BindingType
from textual.widget import Widget

import mmtm

from .. import tags, transfer
from ..listing import Listing, key
from ..tasks import run
from ..team import choosing, sharing
from ..team.inventories import Documents, Sets, Values
from ..team.memories import Memories
from ..text import MUTED, counted, lines, plain
from ..unit.pair_form import PairForm
from ..unit.screen import UnitView
from ..widgets.dialogs import Choice
from ..widgets.table import PagedTable
from .statistics import Statistics

# Behind one key, so that a translator who works alone need not meet them.
MORE = (
    key("x", "export", "Export the memory", "Write the units of the memories and filters in use"),
    key("D", "documents", "Documents", "List documents; change, export, realign or delete one"),
    key("V", "values", "Attribute values", "List clients, domains and so on; rename one everywhere"),
    key("R", "sets('duplicates')", "Duplicates", "List pairs that are stored more than once"),
    key("C", "sets('conflicts')", "Conflicts", "List sources that are translated in several ways"),
    key("M", "memories", "Memories", "Choose memories and their penalties; create memories and groups"),
    key("F", "filters", "Filters and direction", "Include or exclude units in every look-up"),
    key("P", "profiles", "Profiles", "Use, save or remove a set of memories, filters and direction"),
    key("H", "harvest", "Harvest", "Copy confirmed units into a group's memory"),
    key("B", "backup", "Back up", "Copy the whole database to a file or a server"),
    key("L", "restore", "Load a backup", "Fill an empty database from a backup"),
)


class MemoryScreen(Listing):
    """The screen for browsing, correcting and importing units."""

    HELP = "≈ marks a unit that was aligned automatically, and that nobody has reviewed."
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "inspect", "Links", "Inspect the unit's layers, and correct its links", show=True),
        key("n", "add", "New", "Add a pair", show=True),
        key("e", "edit", "Edit", "Edit the unit's texts", show=True),
        key("d,delete", "delete", "Delete", "Delete the unit", show=True),
        key("u,ctrl+z", "undo", "Undo", "Take back your last edit or deletion", show=True),
        key("i", "import", "Import", "Import TMX, XLIFF, PO or a table", show=True),
        key("a", "annotate", "Annotate", "Analyse and align the units that wait for it"),
        key("s", "statistics", "Statistics", "Count units, documents and terms"),
        key("m", "more", "More", "List the other commands", show=True),
        *MORE,
    ]

    _document: str | None = None
    _deleting = _added = False

    def body(self) -> Iterable[Widget]:
        self.table: PagedTable[mmtm.UnitRow] = PagedTable(
            "Units",
            {"": 1, "Source": 1.0, "Target": 1.0},
            lambda row: ("≈" * (row.origin == "aligned"), tags.shown(row.source), tags.shown(row.target)),
        )
        return super().body()

    @property
    def writing(self) -> bool:
        return self._deleting

    def read(self, cursor: int | None = None) -> None:
        memory, text, document = self.memory, self.box.value, self._document
        narrowed = "; ".join(filter(None, (document, choosing.described(memory.team.choices))))
        self.table.border_title = plain(f"Units: {narrowed}" if narrowed else "Units")
        self.table.empty = (
            "No unit fits."
            if text or narrowed
            else "No units yet. Press i to import a file, or n to add a pair."
        )

        def fetch(offset: int, limit: int) -> tuple[tuple["mmtm.UnitRow", ...], int]:
            if not memory.languages:
                return (), 0
            page = memory.units.browse(text, document, offset, limit, markup=True)
            return page.rows, page.total

        self.table.load(fetch, cursor)

    def on_table_moved(self) -> None:
        row, pane = self.table.current, self.query_one("#details")
        pane.border_title = f"Unit {row.id}" if row else ""
        if row:
            about = (row.origin, row.translator, row.document, row.memory != "default" and f"in {row.memory}")
            rows = [tags.shown(row.source).stylize("bold"), tags.shown(row.target)]
            self.details.update(lines([*rows, plain(" · ".join(each for each in about if each), MUTED)]))
        else:
            self.details.update()

    def action_everything(self) -> None:
        if self._document and not self.box.value:
            self._document = None
            self.read(0)
        super().action_everything()

    def action_inspect(self) -> None:
        if row := self.table.current:
            self.app.push_screen(UnitView(row.id))

    def _stored(self, unit_id: int | None, cursor: int | None = None) -> None:
        if unit_id:
            self._added = cursor is not None
            self.bench.say(f"Stored unit {unit_id}.")
            self.changed()
            self.read(cursor)

    def action_add(self) -> None:
        self.app.push_screen(PairForm(), lambda unit_id: self._stored(unit_id, self.table.total))

    def action_edit(self) -> None:
        if row := self.table.current:
            self.app.push_screen(PairForm(row), self._stored)

    def action_delete(self) -> None:
        def ended(result: object) -> None:
            self._deleting = self._added = False
            if isinstance(result, mmtm.Unit):
                self.bench.say(
                    f"Deleted a unit in {counted(len(result.variants), 'language')}. Press u to undo."
                )
            self.bench.memory_changed()

        if (row := self.table.current) and not self._deleting:
            self._deleting = True
            run(self, lambda: self.memory.units.delete(row.id), ended, failed=ended, doing="Deleting")

    def action_undo(self) -> None:
        if self._added:  # undoing would reach past it, to an edit that the user may have forgotten
            self._added = False
            self.bench.say("Additions are removed with d. Press u again to undo the last edit or deletion.")
        else:
            transfer.undo(self)

    def action_import(self) -> None:
        self._added = True
        transfer.import_file(self)

    def action_export(self) -> None:
        transfer.export(self, self._document)

    def action_annotate(self) -> None:
        transfer.annotate(self, asked=True)

    def action_statistics(self) -> None:
        self.app.push_screen(Statistics())

    def action_more(self) -> None:
        offered = [b for b in self.BINDINGS if not isinstance(b, tuple) and not b.show]

        async def chosen(n: int | None) -> None:
            if n is not None:
                await self.run_action(offered[n].action)

        self.app.push_screen(Choice("More", (f"{b.key}  {b.description}" for b in offered)), chosen)

    def action_documents(self) -> None:
        def chosen(name: str | None) -> None:
            if name:
                self._document = name
                self.read(0)

        self.app.push_screen(Documents(), chosen)

    def action_values(self) -> None:
        self.app.push_screen(Values())

    def action_sets(self, kind: str) -> None:
        self.app.push_screen(Sets(kind))

    def action_memories(self) -> None:
        self.app.push_screen(Memories())

    def action_filters(self) -> None:
        choosing.filters(self)

    def action_profiles(self) -> None:
        self.app.push_screen(choosing.Profiles())

    def action_harvest(self) -> None:
        sharing.harvest(self)

    def action_backup(self) -> None:
        sharing.backup(self)

    def action_restore(self) -> None:
        sharing.restore(self)
