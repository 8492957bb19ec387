"""Commands for memories and their units."""

import re
from dataclasses import asdict
from typing import Annotated, Literal

import typer
from typer import Argument, Option

import mmtm
from mmtm.cli.lookup import show_linkage
from mmtm.cli.options import Common, grouped
from mmtm.cli.output import record, show

app = typer.Typer(help="Work on memories and their units.", no_args_is_help=True)

UnitId = Annotated[int, Argument(metavar="UNIT")]


@app.command("list")
@grouped
def list_(common: Common) -> None:
    """List the memories in the database."""
    with common.open() as memory:
        for info in memory.memories():
            direction = "directional" if info.directional else "any direction"
            show(
                info,
                common.json,
                info.name,
                f"{info.units} units",
                f"({info.level}, {direction}, {info.owner})",
            )


@app.command()
@grouped
def create(
    common: Common,
    name: str,
    level: Literal["personal", "group", "reference"] = "personal",
    directional: Annotated[bool, Option(help="Whether units serve only their own direction.")] = True,
) -> None:
    """Create a memory."""
    with common.open() as memory:
        memory.create_memory(name, level=level, directional=directional)
    show({"name": name}, common.json, f"created {name}")


def show_unit(unit_id: int, unit: "mmtm.Unit", as_json: bool) -> None:
    texts = (f"{variant.language}: {variant.segment.text}" for variant in unit.variants)
    show({"id": unit_id, **asdict(unit)}, as_json, unit_id, *texts)


@app.command("show")
@grouped
def show_(common: Common, unit_id: UnitId) -> None:
    """Show a unit with its tokens, links and noun phrases."""
    with common.open() as memory:
        unit, linkage = memory.units.get(unit_id), memory.units.links(unit_id)
    if common.json:
        record({"id": unit_id, **asdict(unit), **asdict(linkage)})
    else:
        show_unit(unit_id, unit, as_json=False)
        show_linkage(linkage)


@app.command()
@grouped
def delete(common: Common, unit_id: UnitId) -> None:
    """Delete a unit, and show what it was."""
    with common.open() as memory:
        show_unit(unit_id, memory.units.delete(unit_id), common.json)


@app.command()
@grouped
def correct(
    common: Common,
    unit_id: UnitId,
    phrase: Annotated[
        str, Argument(metavar="START:END", help="Source tokens, as `memory show` numbers them.")
    ],
    translation: Annotated[str | None, Argument(metavar="[START:END]", help="Target tokens, if any.")] = None,
) -> None:
    """Correct the alignment of a noun phrase."""
    with common.open() as memory:
        memory.units.correct(unit_id, _span(phrase), _span(translation) if translation else None)
        linkage = memory.units.links(unit_id)
    record(linkage) if common.json else show_linkage(linkage)


def _span(text: str) -> tuple[int, int]:
    if not (found := re.fullmatch(r"(\d{1,6}):(\d{1,6})", text)):
        raise typer.BadParameter(f"{text!r} is not a span of tokens, such as 1:3")
    return int(found[1]), int(found[2])
