"""`mmtm memory`, with the commands for single units."""

import re
from dataclasses import asdict
from typing import Annotated

import typer
from typer import Argument, Option

import mmtm
from mmtm.cli import managing, team
from mmtm.cli.lookup import show_linkage
from mmtm.cli.options import Choosing, Common, Labels, Markup, NoAnnotate, Profiling, grouped
from mmtm.cli.output import notice, progress, record, show

app = typer.Typer(help="Work on memories and their units.", no_args_is_help=True)
app.add_typer(team.app)
app.add_typer(managing.app)

UnitId = Annotated[int, Argument(metavar="UNIT")]


@app.command()
@grouped
def browse(
    common: Profiling,
    containing: Annotated[str, Argument(help="Text on either side.")] = "",
    offset: Annotated[int, Option(min=0)] = 0,
    limit: Annotated[int, Option(min=1)] = 100,
) -> None:
    """List units with their ids."""
    document = common.document[0] if common.document and len(common.document) == 1 else None
    with common.open() as memory:
        page = memory.units.browse(containing, document, offset, limit)
    for row in page.rows:
        show(row, common.json, row.id, f"{row.source} | {row.target}")
    if len(page.rows) < page.total:
        notice(f"{len(page.rows)} of {page.total} units; see --offset and --limit")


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
def edit(
    common: Common,
    labels: Labels,
    unit_id: UnitId,
    source_text: Annotated[str | None, Option(metavar="TEXT")] = None,
    target_text: Annotated[str | None, Option(metavar="TEXT")] = None,
    markup: Markup = False,
) -> None:
    """Change a unit's texts or attributes, and mark it as reviewed."""
    with common.open() as memory:
        unit = memory.units.edit(
            unit_id, source_text, target_text, markup=markup, attributes=labels.attributes
        )
    show_unit(unit_id, unit, common.json)


@app.command()
@grouped
def history(common: Common, unit_id: UnitId) -> None:
    """Show who changed a unit, and what it was before."""
    with common.open() as memory:
        for each in memory.units.history(unit_id):
            texts = [f"{v.language}: {v.segment.text}" for v in each.before.variants] if each.before else []
            show(
                each, common.json, f"{each.time:%Y-%m-%d %H:%M} UTC", f"{each.action} by {each.user}", *texts
            )


@app.command()
@grouped
def delete(common: Choosing, unit_id: Annotated[int | None, Argument(metavar="[UNIT]")] = None) -> None:
    """Delete a unit, or all that pass the filters."""
    with common.open() as memory:
        if unit_id is None:
            count = memory.documents.delete(None)
            show({"deleted": count}, common.json, f"deleted {count} units; `mmtm memory undo` restores them")
        elif memory.team.choices.filters:
            raise typer.BadParameter("give a unit or filters, not both")
        else:
            show_unit(unit_id, memory.units.delete(unit_id), common.json)


@app.command()
@grouped
def undo(common: Common, no_annotate: NoAnnotate = False) -> None:
    """Take back your last edit or deletion."""
    with common.open() as memory, progress() as bar:
        ids = memory.units.undo(annotate=not no_annotate, progress=bar)
    show({"restored": ids}, common.json, f"restored {len(ids)} units" if ids else "there is nothing to undo")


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
