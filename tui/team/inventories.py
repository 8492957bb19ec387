"""Units by the document, by the attribute, and where they repeat each other."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

from textual.binding import BindingType

import mmtm

from .. import transfer
from ..bench import workbench
from ..listing import key
from ..text import counted
from ..unit.screen import UnitView
from ..widgets.attributes import attribute_fields, changes
from ..widgets.dialogs import Confirm
from ..widgets.fields import Field
from . import sharing
from .browser import Browser, T
from .choosing import choose


def _listed(values: Iterable[object]) -> str:
    shown = ["(none)" if value is None else str(value) for value in values]
    return "" if shown == ["(none)"] else ", ".join(shown)


class Inventory(Browser[T]):
    """A list whose rows stand for many units, which are changed together."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("u,ctrl+z", "undo", "Undo", "Take back your last edit or deletion", show=True)
    ]

    def action_undo(self) -> None:
        transfer.undo(self)

    def change(self, title: str, fields: list[Field], filters: "mmtm.Filters", about: str) -> None:
        def work(values: dict[str, str]) -> str:
            count = self.memory.documents.change(filters, changes(fields, values))
            return f"Changed {counted(count, 'unit')}." + " Press u to undo." * bool(count)

        self.form(title, fields, work, about)


class Documents(Inventory["mmtm.DocumentInfo"]):
    """Answers with a document to browse."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "browse", "Units", "List the document's units in order", show=True),
        key("e", "change", "Edit", "Change the attributes of all its units", show=True),
        key("o", "align", "Realign", "Open it in the alignment editor", show=True),
        key("x", "export", "Export", "Write it to a file, in its order", show=True),
        key("h", "harvest", "Harvest", "Copy its confirmed units into a group's memory", show=True),
        key("d,delete", "delete", "Delete", "Delete its units", show=True),
    ]

    def __init__(self) -> None:
        columns = {"Document": 4.0, "Memory": 1.0, "Units": 7, "Client": 1.0, "Domain": 1.0, "Year": 4}
        super().__init__("Documents", columns, "There are no documents.")

    def read(self) -> Sequence["mmtm.DocumentInfo"]:
        return self.memory.documents.inventory()

    def cells(self, row: "mmtm.DocumentInfo") -> Iterable[object]:
        values = map(_listed, (row.client, row.domain, row.year))
        return row.name or "(no document)", row.memory, f"{row.units:>7,}", *values

    def about(self, row: "mmtm.DocumentInfo") -> str:
        languages = (f"{code} ({', '.join(who)})" if who else code for code, who in row.languages.items())
        values = map(_listed, (row.document_type, row.client, row.domain, row.year))
        return " · ".join(filter(None, (row.name, ", ".join(languages), *values)))

    def _chosen(self) -> str:
        if (row := self.table.current) and not row.name:
            workbench(self).say("These units belong to no document.")
        return (row and row.name) or ""

    def _extent(self, name: str) -> str:
        """A name stands for that document in every memory in use."""
        parts = (
            f"{counted(row.units, 'unit')} in {row.memory}" for row in self.table.rows if row.name == name
        )
        return f"It has {' and '.join(parts)}."

    def action_browse(self) -> None:
        if name := self._chosen():
            self.dismiss(name)

    def action_change(self) -> None:
        if (name := self._chosen()) and (row := self.table.current):
            known = {
                each: _listed(getattr(row, each)) for each in ("client", "domain", "document_type", "year")
            }
            known |= {
                "document": name,
                "translator": _listed(sorted({t for ts in row.languages.values() for t in ts})),
            }
            about = f"{self._extent(name)} Only the fields that you alter are changed."
            self.change(name, attribute_fields(known), mmtm.Filters(document=name), about)

    def action_align(self) -> None:
        if name := self._chosen():
            app = workbench(self)
            app.alignment = name
            self.dismiss(None)
            app.call_later(app.action_go, "alignment")

    def action_export(self) -> None:
        if name := self._chosen():
            transfer.export(self, name)

    def action_harvest(self) -> None:
        if name := self._chosen():
            sharing.harvest(self, name)

    def action_delete(self) -> None:
        def work() -> str:
            count = self.memory.documents.delete(mmtm.Filters(document=name))
            return f"Deleted {counted(count, 'unit')}. Press u to undo."

        if name := self._chosen():
            self.ask(
                Confirm(
                    f"Delete {name}?", self._extent(name), "Units that another document shares stay there."
                ),
                work,
            )


class Values(Inventory["mmtm.AttributeValue"]):
    """Lists the values of the attributes, to rename or to filter by."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("e,enter", "rename", "Rename", "Change or clear this value in all its units", show=True),
        key("o", "filter('')", "Only these", "Use only units with this value", show=True),
        key("x", "filter('exclude_')", "Exclude", "Keep units with this value out of look-ups", show=True),
    ]

    def __init__(self) -> None:
        super().__init__(
            "Attribute values", {"Attribute": 13, "Value": 1.0, "Units": 9}, "There are no units."
        )

    def read(self) -> Sequence["mmtm.AttributeValue"]:
        return self.memory.documents.values()

    def cells(self, row: "mmtm.AttributeValue") -> Iterable[object]:
        return row.attribute.replace("_", " "), row.value or "(none)", f"{row.units:>9,}"

    def _chosen(self) -> "mmtm.AttributeValue | None":
        if (row := self.table.current) and not row.value:
            workbench(self).say("These units have no such value. Give them one by the document.")
            return None
        return row

    def action_rename(self) -> None:
        if row := self._chosen():
            only: dict[str, Any] = {row.attribute: row.value}
            about = f"In {counted(row.units, 'unit')}. An empty field clears it."
            self.change("Rename a value", [Field(row.attribute, row.value)], mmtm.Filters(**only), about)

    def action_filter(self, prefix: str) -> None:
        if row := self._chosen():
            name, old = prefix + row.attribute, vars(self.memory.team.choices.filters)
            if name not in old:
                workbench(self).say("A year cannot be excluded. Set a first or last year under Filters.")
                return
            new: dict[str, Any] = old | {name: (*old[name], row.value) if prefix else row.value}
            self.write(lambda: choose(self.memory, filters=mmtm.Filters(**new)))


class Sets(Inventory[tuple[int, "mmtm.UnitRow"]]):
    """Duplicates, or conflicts."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "open", "Open", "Inspect or edit the unit", show=True),
        key("d,delete", "delete", "Delete", "Delete the unit", show=True),
    ]

    def __init__(self, kind: str) -> None:
        columns = {"Set": 4, "Source": 3.0, "Target": 3.0, "Where": 1.5}
        super().__init__(kind.capitalize(), columns, f"There are no {kind}.", wrap=True)
        self._kind = kind

    def read(self) -> Sequence[tuple[int, "mmtm.UnitRow"]]:
        documents = self.memory.documents
        sets = documents.conflicts() if self._kind == "conflicts" else documents.duplicates()
        return [(n, row) for n, rows in enumerate(sets, 1) for row in rows]

    def cells(self, row: tuple[int, "mmtm.UnitRow"]) -> Iterable[object]:
        return row[0], row[1].source, row[1].target, row[1].memory

    def about(self, row: tuple[int, "mmtm.UnitRow"]) -> str:
        unit = row[1]
        return " · ".join(filter(None, (f"Unit {unit.id}", unit.origin, unit.translator, unit.document)))

    def action_open(self) -> None:
        if row := self.table.current:
            self.app.push_screen(UnitView(row[1].id))

    def action_delete(self) -> None:
        def work() -> str:
            assert row
            self.memory.units.delete(row[1].id)
            return f"Deleted unit {row[1].id}. Press u to undo."

        if row := self.table.current:
            self.write(work)
