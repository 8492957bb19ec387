"""A unit's earlier states."""

from collections.abc import Iterable

from textual.containers import VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

import mmtm

from ..bench import workbench
from ..tasks import run
from ..text import MUTED, lines, plain
from ..widgets.attributes import NAMES
from ..widgets.dialogs import Dialog


def attributes_of(unit: "mmtm.Unit") -> str:
    given = ((name, getattr(unit, name, None)) for name in NAMES)
    return " · ".join(f"{name.replace('_', ' ')}: {value}" for name, value in given if value)


def _state(title: str, unit: "mmtm.Unit | None") -> list[Content]:
    rows = [plain(title, "bold $text-accent")]
    for variant in unit.variants if unit else ():
        who = ", ".join(filter(None, (variant.origin, variant.translator)))
        rows.append(plain(f"{variant.language}: {variant.segment.text}") + plain(f"  ({who})", MUTED))
    return [*rows, plain(attributes_of(unit) if unit else "It had been deleted.", MUTED), Content()]


class History(Dialog[None]):
    """A dialog that lists a unit's earlier states."""

    def __init__(self, unit_id: int) -> None:
        super().__init__(f"History of unit {unit_id}", classes="wide")
        self._unit_id = unit_id

    def body(self) -> Iterable[Widget]:
        yield VerticalScroll(Static("Reading…", id="states"))

    def on_mount(self) -> None:
        run(self, self._read, self.query_one("#states", Static).update)

    def _read(self) -> Content:
        units = workbench(self).memory.units
        rows = _state("Now", units.get(self._unit_id))
        for each in reversed(units.history(self._unit_id)):
            when = f"{each.time.astimezone():%Y-%m-%d %H:%M}"
            rows += _state(f"Before {each.user or 'someone'} {each.action} it, {when}", each.before)
        return lines(rows)
