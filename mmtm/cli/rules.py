"""Commands for replacement rules."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import mmtm
from mmtm.cli.output import notice, show

app = typer.Typer(help="Work on replacement rules.", no_args_is_help=True)


@app.command()
def check(
    files: Annotated[list[Path] | None, Argument(help="Default: all shipped and user files.")] = None,
    as_json: Annotated[bool, Option("--json", help="Write JSON.")] = False,
) -> None:
    """Run the examples of each rule, and name the file and line of any that fails."""
    report = mmtm.check_rules(files or ())
    for failure in () if as_json else report.failures:
        notice(str(failure))
    failures = [vars(failure) | {"file": str(failure.file)} for failure in report.failures]
    summary = f"{report.rules} rules, {report.examples} examples, {len(failures)} failures"
    show(vars(report) | {"failures": failures}, as_json, summary)
    if failures:
        raise typer.Exit(1)
