"""Commands for stored documents and their attributes."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, fields
from typing import Annotated, Any

import typer
from typer import Argument, BadParameter

import mmtm
from mmtm.cli.options import Choosing, Profiling, grouped
from mmtm.cli.output import record, say, show

app = typer.Typer()

NONE = "<none>"


def _listed(values: Iterable[object]) -> str:
    return ", ".join(NONE if value is None else str(value) for value in values)


@app.command()
@grouped
def documents(common: Choosing) -> None:
    """List the documents, with their languages and attributes."""
    with common.open() as memory:
        for info in memory.documents.inventory():
            versions = (code + f" ({_listed(names)})" * bool(names) for code, names in info.languages.items())
            shared = {name: getattr(info, name) for name in ("client", "document_type", "domain", "year")}
            attributes = (f"{name}: {_listed(values)}" for name, values in shared.items() if any(values))
            counts = f"{info.units} units in {info.memory}"
            show(info, common.json, info.name or NONE, counts, _listed(versions), *attributes)


@app.command()
@grouped
def values(common: Choosing) -> None:
    """List each attribute's values, with their counts of units."""
    with common.open() as memory:
        for each in memory.documents.values():
            show(each, common.json, f"{each.attribute:<13}", f"{each.units:>8}", _listed([each.value]))


@app.command()
@grouped
def change(
    common: Choosing,
    assignments: Annotated[list[str], Argument(metavar="ATTRIBUTE=VALUE...", help="No value clears it.")],
) -> None:
    """Set attributes on all the units that pass the filters."""
    names = [field.name for field in fields(mmtm.DocumentAttributes)]
    given: dict[str, Any] = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals or (name := name.replace("-", "_")) not in names:
            raise BadParameter(f"write {assignment!r} as ATTRIBUTE=VALUE, with one of {', '.join(names)}")
        given[name] = int(value) if name == "year" and value.isdecimal() else value
    attributes = mmtm.DocumentAttributes(**given)
    with common.open() as memory:
        count = memory.documents.change(None, attributes)
    show({"changed": count}, common.json, f"changed {count} units")


@app.command()
@grouped
def duplicates(common: Profiling) -> None:
    """List units with the same source and translation."""
    with common.open() as memory:
        _show_sets(memory.documents.duplicates(), common.json)


@app.command()
@grouped
def conflicts(common: Profiling) -> None:
    """List sources that are translated in several ways."""
    with common.open() as memory:
        _show_sets(memory.documents.conflicts(), common.json)


def _show_sets(sets: Iterable[Sequence["mmtm.UnitRow"]], as_json: bool) -> None:
    for rows in sets:
        if as_json:
            record({"source": rows[0].source, "units": [*map(asdict, rows)]})
            continue
        say(rows[0].source)
        for row in rows:
            say(
                f"  {row.id}",
                row.target,
                f"({_listed(filter(None, [row.memory, row.document, row.translator]))})",
            )
