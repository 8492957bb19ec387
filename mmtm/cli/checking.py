"""The command for quality assurance."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, BadParameter, Option

import mmtm
from mmtm.cli.options import Common, Encoding, Markup, grouped
from mmtm.cli.output import notice, progress, record, say, show, with_flags

FOUND_ERRORS, UNREADABLE = 1, 2

app = typer.Typer()


@app.command()
@grouped
def check(
    common: Common,
    files: Annotated[list[Path] | None, Argument(metavar="FILE...", show_default=False)] = None,
    off: Annotated[list[str] | None, Option(metavar="KIND", help="Switch a check off; repeatable.")] = None,
    severity: Annotated[
        list[str] | None, Option(metavar="KIND=LEVEL", help="error, warning, note or off; repeatable.")
    ] = None,
    save: Annotated[bool, Option("--save", help="Keep --off and --severity for later runs.")] = False,
    settings: Annotated[Path | None, Option(help="A further checks.toml, such as a client's.")] = None,
    kinds: Annotated[bool, Option("--kinds", help="List the checks with your severities.")] = False,
    dismiss: Annotated[list[str] | None, Option(metavar="ID", help="Hide this finding from now on.")] = None,
    restore: Annotated[list[str] | None, Option(metavar="ID", help="Take a dismissal back.")] = None,
    dismissed: Annotated[bool, Option("--dismissed", help="List dismissed findings too.")] = False,
    drafts: Annotated[
        bool, Option("--drafts/--no-drafts", help="Check a document as the workbench left it.")
    ] = True,
    markup: Markup = False,
    encoding: Encoding = None,
) -> None:
    """Check translations: XLIFF, packages, PO, TMX, tables, or a document that has drafts.

    The exit status is 1 when an error is found, and 2 when something cannot be read.
    """
    if not (files or save or kinds or dismiss or restore):
        raise BadParameter("name a file to check")
    if malformed := [each for each in severity or () if "=" not in each]:
        raise BadParameter(f"write --severity as KIND=LEVEL, such as spacing=note, not {malformed[0]!r}")
    severities = dict(each.split("=", 1) for each in severity or ())
    severities |= {kind: "off" for listed in off or () for kind in listed.split(",")}
    try:
        with common.open() as memory, progress() as bar:
            for kind, level in severities.items() if save else ():
                memory.checks.set_severity(kind, level)
            for id in dismiss or ():
                memory.checks.dismiss(id)
            for id in restore or ():
                memory.checks.restore(id)
            for kind, level in memory.checks.severities.items() if kinds else ():
                show({"kind": kind, "severity": level}, common.json, f"{kind:<12}", level)
            if not files:
                return
            findings = memory.checks.files(
                *files,
                severities=severities,
                settings=settings,
                dismissed=dismissed,
                drafts=drafts,
                encoding=encoding,
                markup=markup,
                progress=bar,
            )
    except mmtm.MmtmError as error:
        notice(with_flags(f"mmtm: {error}"))
        raise typer.Exit(UNREADABLE) from None
    counts = Counter(finding.severity for finding in findings if not finding.dismissed)
    if common.json:
        for finding in findings:
            record(finding)
    else:
        _report(findings)
        say(", ".join(f"{counts[s]} {s}{'s' * (counts[s] != 1)}" for s in ("error", "warning", "note")))
    raise typer.Exit(FOUND_ERRORS if counts["error"] else 0)


def _report(findings: "list[mmtm.Finding]") -> None:
    last = None
    for each in findings:
        if last != (last := (each.file, each.segment, each.target)):
            say(f"{each.file}, segment {each.segment}")
            say("  source ", each.source)
            say(*filter(None, ("  target ", each.target)))
        state = "dismissed" if each.dismissed else each.severity
        say(f"  {state:<7}", f"{each.kind}: {each.message}", f"[{each.id}]")
