"""Commands for the lexicon."""

from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

import mmtm
from mmtm.cli.options import Common, Encoding, NoAnnotate, grouped
from mmtm.cli.output import progress, record, say, show
from mmtm.cli.storing import show_import

app = typer.Typer(help="Work on the lexicon.", no_args_is_help=True)

Status = Literal["approved", "candidate", "forbidden"]
Id = Annotated[int, Argument(metavar="ID")]
Ids = Annotated[list[int], Argument(metavar="ID...")]
Gender = Annotated[str | None, Option(help="The translation's gender: m, f or n.")]
Forms = Annotated[
    list[str] | None, Option("--form", help="An irregular form, as in 'plural: lovak'. Repeat it for more.")
]
Governs = Annotated[str | None, Option(help="The case of the translation's object, such as dative.")]
OfTerm = Annotated[str | None, Option(help="The same of the term, for the other direction.")]
TermForms = Annotated[list[str] | None, Option("--term-form", help="The same of the term.")]


def show_entry(entry: "mmtm.Entry", as_json: bool) -> None:
    grammar = [entry.gender, entry.governs and f"governs {entry.governs}", *(word for _, word in entry.forms)]
    details = ", ".join(filter(None, [entry.status, entry.pos, *grammar, entry.domain, entry.note]))
    label = entry.id or ("new" if entry.status == "candidate" else "starter")
    show(entry, as_json, f"{label:>7}", f"{entry.source} = {entry.target}", f"({details})")


@app.command("import")
@grouped
def import_(
    common: Common, files: list[Path], encoding: Encoding = None, no_annotate: NoAnnotate = False
) -> None:
    """Store the entries of lexicon files, then realign the units that they affect."""
    with common.open() as memory:
        for file in files:
            show_import(memory.lexicon.import_file(file, encoding=encoding), common.json)
        if not no_annotate:
            with progress() as bar:
                memory.annotate(retrain=False, progress=bar)


@app.command()
@grouped
def export(common: Common, out: Path, status: Status | None = None) -> None:
    """Write your entries in the format that the extension names."""
    with common.open() as memory:
        count = memory.lexicon.export(out, status=status)
    show({"file": str(out), "entries": count}, common.json, f"{out}: {count} entries")


@app.command()
@grouped
def add(
    common: Common,
    term: str,
    translation: str,
    pos: str = "",
    domain: str = "",
    note: str = "",
    status: Status = "approved",
    gender: Gender = None,
    forms: Forms = None,
    governs: Governs = None,
    term_gender: OfTerm = None,
    term_forms: TermForms = None,
    term_governs: OfTerm = None,
) -> None:
    """Add an entry, with both sides in dictionary form."""
    with common.open() as memory:
        entry = memory.lexicon.add(
            term,
            translation,
            pos=pos,
            domain=domain,
            note=note,
            status=status,
            gender=gender or "",
            forms=";".join(forms or ()),
            governs=governs or "",
            source_gender=term_gender or "",
            source_forms=";".join(term_forms or ()),
            source_governs=term_governs or "",
        )
    show_entry(entry, common.json)


@app.command()
@grouped
def edit(
    common: Common,
    entry_id: Id,
    term: str | None = None,
    translation: str | None = None,
    pos: str | None = None,
    domain: str | None = None,
    note: str | None = None,
    status: Status | None = None,
    gender: Gender = None,
    forms: Forms = None,
    governs: Governs = None,
    term_gender: OfTerm = None,
    term_forms: TermForms = None,
    term_governs: OfTerm = None,
) -> None:
    """Change the given fields of an entry. The forms given replace those that it lists."""
    with common.open() as memory:
        entry = memory.lexicon.edit(
            entry_id,
            source=term,
            target=translation,
            pos=pos,
            domain=domain,
            note=note,
            status=status,
            gender=gender,
            forms=";".join(forms) if forms else None,
            governs=governs,
            source_gender=term_gender,
            source_forms=";".join(term_forms) if term_forms else None,
            source_governs=term_governs,
        )
    show_entry(entry, common.json)


@app.command("forms")
@grouped
def forms_(common: Common, entry_id: Id) -> None:
    """Show the forms that an entry's translation will take."""
    with common.open() as memory:
        forms = memory.lexicon.forms(entry_id)
    for form in forms:
        show(form, common.json, f"{form.name}: {form.text}", *["(listed)"] * form.listed)
    if not forms and not common.json:
        say("no forms are generated for it; if it is a noun or a verb, say so with --pos")


@app.command()
@grouped
def remove(common: Common, entry_id: Id) -> None:
    """Remove an entry, and show what it was."""
    with common.open() as memory:
        show_entry(memory.lexicon.remove(entry_id), common.json)


@app.command("list")
@grouped
def list_(
    common: Common,
    containing: Annotated[str, Argument()] = "",
    status: Status | None = None,
    offset: Annotated[int, Option(min=0, help="Pass over so many entries.")] = 0,
    limit: Annotated[int | None, Option(min=1, help="The most entries to show.")] = None,
) -> None:
    """List your entries, or those that contain some text."""
    with common.open() as memory:
        for entry in memory.lexicon.entries(containing, status=status, offset=offset, limit=limit):
            show_entry(entry, common.json)


@app.command()
@grouped
def lookup(common: Common, text: str) -> None:
    """Find the entries that stand in a text, in any inflected form."""
    with common.open() as memory:
        for entry in memory.lexicon.look_up(text):
            show_entry(entry, common.json)


@app.command()
@grouped
def mine(
    common: Common,
    limit: Annotated[int, Option(min=1, help="The most candidates to propose.")] = 100,
    min_count: Annotated[int, Option(min=1, help="The fewest sentences that must bear one out.")] = 3,
    dry_run: Annotated[bool, Option("--dry-run", help="Store nothing.")] = False,
) -> None:
    """Propose terms from the memory, best first, and store them as candidates."""
    with common.open() as memory, progress() as bar:
        found = memory.lexicon.mine(limit=limit, min_count=min_count, dry_run=dry_run, progress=bar)
    for candidate in found:
        record(candidate) if common.json else show_entry(candidate.entry, False)
    if not found and not common.json:
        say(f"no new term is translated alike in {min_count} sentences or more")


@app.command()
@grouped
def approve(common: Common, entry_ids: Ids) -> None:
    """Make entries binding terms."""
    set_status(common, entry_ids, "approved")


@app.command()
@grouped
def forbid(common: Common, entry_ids: Ids) -> None:
    """Keep these translations out of generated suggestions."""
    set_status(common, entry_ids, "forbidden")


def set_status(common: Common, entry_ids: list[int], status: Status) -> None:
    with common.open() as memory:
        for entry_id in entry_ids:
            show_entry(memory.lexicon.edit(entry_id, status=status), common.json)


@app.command()
@grouped
def reject(common: Common, entry_ids: Ids) -> None:
    """Remove candidates, and never propose them again."""
    with common.open() as memory:
        for entry_id in dict.fromkeys(entry_ids):
            entry = memory.lexicon.reject(entry_id)
            show(entry, common.json, f"{entry_id:>7}", f"{entry.source} = {entry.target}", "(rejected)")
