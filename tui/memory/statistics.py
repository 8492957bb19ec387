"""The memory in figures."""

from collections.abc import Iterable

from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

from ..bench import workbench
from ..tasks import run
from ..text import lines, plain
from ..widgets.dialogs import Dialog


class Statistics(Dialog[None]):
    """A dialog that shows the memory in figures."""

    def __init__(self) -> None:
        super().__init__("Statistics")

    def body(self) -> Iterable[Widget]:
        yield Static("Counting…", id="figures")

    def on_mount(self) -> None:
        run(self, self._count, self.query_one("#figures", Static).update)

    def _count(self) -> Content:
        memory = workbench(self).memory
        found = memory.units.statistics()
        figures = {
            "Units": found.units,
            "  annotated": found.annotated,
            "  waiting for annotation": found.units - found.annotated,
            "  aligned and not reviewed": found.unreviewed,
            "Documents": found.documents,
        }
        if found.memories > 1:
            figures["Memories"] = found.memories
        if memory.languages:
            figures["Lexicon entries"] = memory.lexicon.count()
            figures["  waiting for review"] = memory.lexicon.count(status="candidate")
        return lines(plain(f"{name:<28}") + plain(f"{count:>10,}", "bold") for name, count in figures.items())
