"""Harvesting, backup and restore."""

from collections.abc import Callable
from datetime import date
from os.path import expanduser

from textual.dom import DOMNode

import mmtm

from .. import transfer
from ..bench import workbench
from ..tasks import run
from ..widgets.dialogs import Choice, Progress, with_progress
from ..widgets.fields import Field, Fields, Values
from .choosing import described


def harvest(node: DOMNode, document: str | None = None) -> None:
    app = workbench(node)
    team, filters = app.memory.team, mmtm.Filters(document=document) if document else None

    def done(report: "mmtm.HarvestReport") -> None:
        app.say(
            f"{report.added:,} harvested, {report.duplicates:,} there already, "
            f"{report.unconfirmed:,} left out as unconfirmed."
        )
        transfer.annotate(node)

    def offer(memories: list["mmtm.MemoryInfo"]) -> None:
        names = [each.name for each in memories if each.level != "personal"]

        def chosen(n: int | None) -> None:
            def work(progress: Progress) -> "mmtm.HarvestReport":
                return team.harvest(names[n or 0], filters, annotate=False, progress=progress)

            if n is not None:
                with_progress(node, "Harvesting", work, done)

        if names:
            what = document or described(team.choices) or "all personal memories"
            app.push_screen(Choice(f"Harvest {what} into", names), chosen)
        else:
            app.say("There is no group memory to harvest into. Create one under Memories.", "warning")

    run(node, team.memories, offer)


def backup(node: DOMNode) -> None:
    field = Field("to", f"mmtm-{date.today()}.db")
    _copy(
        node,
        "Back up",
        field,
        workbench(node).memory.team.backup,
        "A new file, or the URL of an empty database.",
    )


def restore(node: DOMNode) -> None:
    about = "A backup, or any database's URL. The database in use must be empty."
    _copy(node, "Load a backup", Field("from"), workbench(node).memory.team.restore, about)


def _copy(node: DOMNode, title: str, field: Field, copy: Callable[[str], None], about: str) -> None:
    app = workbench(node)

    def work(values: Values) -> bool:
        if not (place := values[field.name].strip()):
            raise mmtm.MmtmError("name a file or a URL")
        copy(expanduser(place))
        return True

    def done(copied: bool | None) -> None:
        if copied:
            app.say("The copy is complete.")
            app.memory_changed()

    app.push_screen(Fields(title, [field], work, about), done)
