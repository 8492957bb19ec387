"""The memories and virtual groups, and which of them look-ups consult."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, NamedTuple

from textual.binding import BindingType

import mmtm

from ..listing import key
from ..widgets.dialogs import Confirm
from ..widgets.fields import Field, Values, number
from .browser import Browser
from .choosing import choose, described, joined, parted

LEVELS = ("personal", "group", "reference")


class Row(NamedTuple):
    """A memory or a virtual group in the list."""

    name: str
    info: "mmtm.MemoryInfo | None" = None  # None: a virtual group
    members: tuple[str, ...] = ()


class Memories(Browser[Row]):
    """Lists the memories and virtual groups, to choose and to manage them."""

    HELP = "With none ticked, look-ups use all. New pairs go to the first, or to your own if that is a group."
    BINDINGS: ClassVar[list[BindingType]] = [
        key("space,enter", "toggle_use", "Use", "Consult this memory, or stop doing so", show=True),
        key("p", "penalty", "Penalty", "Take points off this memory's matches", show=True),
        key("w", "first", "Write here", "Put it first, so that new pairs go to it", show=True),
        key("n", "new", "New", "Create a memory", show=True),
        key("g", "group", "Group", "Create a virtual group of memories", show=True),
        key(
            "e",
            "edit",
            "Edit",
            "Change the name, level, privacy, owner and writers, or the members",
            show=True,
        ),
        key("d,delete", "remove", "Remove", "Remove an empty memory, or a virtual group", show=True),
    ]

    def __init__(self) -> None:
        columns = {"Use": 3, "Memory": 1.0, "Penalty": 7, "Level": 9, "Private": 7, "Units": 9, "People": 1.0}
        super().__init__("Memories", columns, "No memories yet. Press n to create one.")

    @property
    def _used(self) -> dict[str, int]:
        return dict(self.memory.team.choices.memories)

    def read(self) -> Sequence[Row]:
        groups = (Row(name, None, members) for name, members in self.memory.team.groups().items())
        return [*(Row(info.name, info) for info in self.memory.team.memories()), *groups]

    def cells(self, row: Row) -> Iterable[object]:
        used, info = self._used, row.info
        chosen = (
            f"✓{list(used).index(row.name) + 1}" if row.name in used else "",
            row.name,
            used.get(row.name) or "",
        )
        if info:
            people = ", ".join((info.owner, *info.writers))
            return *chosen, info.level, "yes" if info.private else "", f"{info.units:>9,}", people
        return *chosen, "virtual", "", "", ", ".join(row.members)

    def about(self, row: Row) -> str:
        chosen = described(self.memory.team.choices) or "all memories"
        private = " No engine is sent this memory's units." if row.info and row.info.private else ""
        return f"Look-ups use {chosen}. New pairs go to {'✓1' if self._used else 'your own'}.{private}"

    def _use(self, memories: dict[str, int]) -> str:
        choose(self.memory, memories=tuple(memories.items()))
        return ""

    def _without(self, name: str) -> dict[str, int]:
        return {each: penalty for each, penalty in self._used.items() if each != name}

    def action_toggle_use(self) -> None:
        if row := self.table.current:
            self.write(
                lambda: self._use(
                    self._without(row.name) if row.name in self._used else self._used | {row.name: 0}
                )
            )

    def action_first(self) -> None:
        if row := self.table.current:
            self.write(lambda: self._use({row.name: 0} | self._all_in_use()))

    def _all_in_use(self) -> dict[str, int]:
        """Naming one memory must not shut out the others, nor divert new pairs from the user's own."""
        if self._used:
            return self._used
        own = ("default", self.memory.team.user)
        names = [row.name for row in self.table.rows if row.info]
        return dict.fromkeys(sorted(names, key=lambda name: own.index(name) if name in own else 2), 0)

    def action_penalty(self) -> None:
        if row := self.table.current:
            field = Field("penalty", self._used.get(row.name, 0), "points, from 0 to 100")
            self.form(
                f"Penalty of {row.name}",
                [field],
                lambda v: self._use(self._all_in_use() | {row.name: number(v["penalty"], "penalty") or 0}),
            )

    def action_new(self) -> None:
        def work(values: dict[str, Any]) -> str:
            name = values["name"].strip()
            switches = {switch: values[switch] == "yes" for switch in ("directional", "private")}
            self.memory.team.create(name, level=values["level"], **switches)
            return f"Created {name}."

        self.form("New memory", _fields("", "personal", True, False), work)

    def action_group(self, row: Row | None = None) -> None:
        def work(values: Values) -> str:
            self.memory.team.set_group(row.name if row else values["name"].strip(), parted(values["members"]))
            return ""

        members = Field("members", joined(row.members if row else ()), "memories or people, with ; between")
        self.form(
            row.name if row else "New virtual group", [members] if row else [Field("name"), members], work
        )

    def action_edit(self) -> None:
        if not (row := self.table.current):
            return
        if not (info := row.info):
            self.action_group(row)
            return
        fields = _fields(info.name, info.level, info.directional, info.private)
        fields += [
            Field("owner", info.owner),
            Field("writers", joined(info.writers), "roles, with ; between"),
        ]

        def work(values: Values) -> str:
            given: dict[str, Any] = {
                f.name: values[f.name].strip() for f in fields if values[f.name] != f.text
            }
            for name, read in (("directional", "yes".__eq__), ("private", "yes".__eq__), ("writers", parted)):
                if name in given:
                    given[name] = read(given[name])
            self.memory.team.change(row.name, **given)
            new = given.get("name", row.name)
            return self._use({new if name == row.name else name: p for name, p in self._used.items()})

        self.form(row.name, fields, work)

    def action_remove(self) -> None:
        def work() -> str:
            assert row
            self.memory.team.remove(row.name) if row.info else self.memory.team.set_group(row.name, ())
            return self._use(self._without(row.name))

        if row := self.table.current:
            loss = "Its deleted units can then no longer be restored." if row.info else "Its members stay."
            self.ask(Confirm(f"Remove {row.name}?", loss), work)


def _fields(name: str, level: str, directional: bool, private: bool) -> list[Field]:
    return [
        Field("name", name),
        Field("level", level, options=LEVELS),
        Field("directional", "yes" if directional else "no", options=("yes", "no")),
        Field("private", "yes" if private else "no", options=("yes", "no")),
    ]
