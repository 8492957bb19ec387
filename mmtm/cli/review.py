"""Commands that send a job to a reviewer and read the answer."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from mmtm.cli.options import Common, Encoding, Srx, grouped
from mmtm.cli.output import notice, record, say, show

app = typer.Typer(help="Send a job to a reviewer, and read the answer back.", no_args_is_help=True)

Documents = Annotated[list[Path], Argument(help="The job's document, documents or folder.")]
Drafts = Annotated[Path | None, Option(help="The folder of saved jobs. Default: the workbench's.")]


@app.command()
@grouped
def export(
    common: Common,
    files: Documents,
    out: Annotated[Path, Option("--output", "-o", help="A Word table (.docx) or a bilingual XLIFF (.xlf).")],
    drafts: Drafts = None,
    encoding: Encoding = None,
    srx: Srx = None,
) -> None:
    """Write a job as you left it in the workbench, with its states and notes."""
    with common.open() as memory, memory.open_job(files, drafts=drafts, encoding=encoding, srx=srx) as job:
        job.export_review(out)
        count, empty = len(job.segments), sum(not each.target for each in job.segments)
    fields = {"file": str(out), "segments": count, "untranslated": empty}
    show(fields, common.json, f"{out}: {count} segments, {empty} untranslated")


@app.command("import")
@grouped
def import_(
    common: Common,
    files: Documents,
    reviewed: Annotated[Path, Argument(help="The table or XLIFF that the reviewer sent back.")],
    overwrite: Annotated[bool, Option("--overwrite", help="Also where you changed a target since.")] = False,
    dry_run: Annotated[bool, Option("--dry-run", help="Only list the changes.")] = False,
    drafts: Drafts = None,
    encoding: Encoding = None,
    srx: Srx = None,
) -> None:
    """Bring a reviewer's targets, states and notes into the job, and list them."""
    with common.open() as memory, memory.open_job(files, drafts=drafts, encoding=encoding, srx=srx) as job:
        report = job.import_review(reviewed, overwrite=overwrite, dry_run=dry_run)
        if not dry_run:
            job.store()
    if report.other_version:
        notice(f"{reviewed}: was exported from another version of the document")
    if common.json:
        record(report)
        return
    for change in report.changes:
        number = "?" if change.segment is None else change.segment + 1
        say(*filter(None, (number, change.source, change.status and f"({change.status})")))
        texts = [("-", change.before), ("+", change.after)] * (change.before != change.after)
        for sign, text in [*texts, *(("note:", note) for note in change.notes), ("!", change.message)]:
            if text:
                say(f"  {sign} {text}")
    changed = f"{report.changed} {'would change' if dry_run else 'changed'}"
    say(f"{reviewed}: {changed}, {report.problems} to look at, {report.missing} not in the file")
