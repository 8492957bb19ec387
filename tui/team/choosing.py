"""What look-ups consult: filters, the direction, and saved profiles."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from textual.binding import BindingType
from textual.dom import DOMNode

import mmtm

from ..bench import workbench
from ..listing import key
from ..widgets.dialogs import Confirm
from ..widgets.fields import Field, Fields, Values, number
from .browser import Browser


def choose(memory: "mmtm.Memory", **changes: Any) -> str:
    new = replace(memory.team.choices, **changes)
    memory.team.choose(memory=dict(new.memories), filters=new.filters, direction=new.direction)
    return f"Look-ups use {described(new) or 'everything'}."


def described(choices: "mmtm.Choices") -> str:
    """Empty where nothing has been chosen."""
    parts = [f"{name} -{penalty}" if penalty else name for name, penalty in choices.memories]
    for name, value in vars(choices.filters).items():
        if value:
            label = name.replace("exclude_", "not ").replace("_", " ")
            parts.append(f"{label} {value if isinstance(value, int) else ' or '.join(value)}")
    return ", ".join(parts + [f"{choices.direction} direction"] * (choices.direction != "this"))


def joined(values: Iterable[str]) -> str:
    csv.writer(text := io.StringIO(), delimiter=";").writerow(values)
    return text.getvalue().removesuffix("\r\n")


def parted(text: str) -> list[str]:
    rows = csv.reader(io.StringIO(text), delimiter=";", skipinitialspace=True)
    return [value.strip() for row in rows for value in row if value.strip()]


def filters(node: DOMNode) -> None:
    app = workbench(node)
    now = app.memory.team.choices
    old = vars(now.filters)
    fields = [Field(name, value if name.startswith("year") else joined(value)) for name, value in old.items()]

    def work(values: Values) -> str:
        given: dict[str, Any] = {
            name: number(text, "year") if name.startswith("year") else parted(text)
            for name, text in ((f.name, values[f.name]) for f in fields if values[f.name] != f.text)
        }
        return choose(app.memory, filters=mmtm.Filters(**old | given), direction=values["direction"])

    def done(message: str | None) -> None:
        if message:
            app.say(message)
            app.memory_changed()

    direction = Field("direction", now.direction, options=("this", "either", "any"))
    about = (
        "Put ; between values. They must match exactly. The direction “either” adds units that were "
        "translated the other way, and “any” those from a third language too."
    )
    app.push_screen(Fields("Filters and direction", [*fields, direction], work, about), done)


class Profiles(Browser[tuple[str, "mmtm.Choices"]]):
    """Lists the saved choices of what look-ups consult."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "use", "Use", "Use this profile's memories, filters and direction", show=True),
        key("n", "save", "Save current", "Save the choices in use as a profile", show=True),
        key("d,delete", "remove", "Remove", "Remove the profile", show=True),
    ]

    def __init__(self) -> None:
        super().__init__("Profiles", {"": 1, "Profile": 1.0, "Uses": 3.0}, "", wrap=True)

    def read(self) -> Sequence[tuple[str, "mmtm.Choices"]]:
        return [("", mmtm.Choices()), *self.memory.team.profiles().items()]

    def cells(self, row: tuple[str, "mmtm.Choices"]) -> Iterable[object]:
        return (
            "✓" * (row[1] == self.memory.team.choices),
            row[0] or "(none)",
            described(row[1]) or "everything",
        )

    def action_use(self) -> None:
        if row := self.table.current:
            self.write(lambda: choose(self.memory, **vars(row[1])))

    def action_save(self) -> None:
        def work(values: Values) -> str:
            if not (name := values["name"].strip()):
                raise mmtm.MmtmError("a profile needs a name")
            self.memory.team.save_profile(name)
            return f"Saved the profile {name}."

        about = f"It uses {described(self.memory.team.choices) or 'everything'}. A namesake is replaced."
        self.form("Save a profile", [Field("name")], work, about)

    def action_remove(self) -> None:
        def work() -> str:
            self.memory.team.remove_profile(name)
            return f"Removed the profile {name}."

        if name := self.table.current[0] if self.table.current else "":
            self.ask(Confirm(f"Remove the profile {name}?"), work)
