"""Commands for the noun phrase aligner."""

from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

import mmtm
from mmtm.cli.options import Common, NoAnnotate, grouped
from mmtm.cli.output import progress, record, say

app = typer.Typer(help="Show, choose and fit the noun phrase aligner.")


def show_choice(choice: "mmtm.AlignerChoice") -> None:
    say(f"method {choice.method}, with {'fitted' if choice.fitted else 'default'} coefficients")
    for name, value in choice.coefficients.items():
        say(f"  {name:<14}", f"{value:g}")


def realign(memory: "mmtm.Memory") -> None:
    with progress() as bar:
        memory.annotate(retrain=False, progress=bar)


@app.callback(invoke_without_command=True)
@grouped
def aligner(context: typer.Context, common: Common) -> None:
    if not context.invoked_subcommand:
        with common.open() as memory:
            choice = memory.aligner.current()
        record(choice) if common.json else show_choice(choice)
    elif common != Common():
        raise typer.BadParameter(f"put the options after `{context.invoked_subcommand}`")


@app.command()
@grouped
def select(
    common: Common,
    method: Literal["links", "dictionary"],
    reset: Annotated[bool, Option("--reset", help="Discard the method's fitted coefficients.")] = False,
    no_annotate: NoAnnotate = False,
) -> None:
    """Use word links (the default) or the dictionary alone, and realign the memory."""
    with common.open() as memory:
        choice = memory.aligner.select(method, reset=reset)
        record(choice) if common.json else show_choice(choice)
        if not no_annotate:
            realign(memory)


@app.command()
@grouped
def fit(
    common: Common,
    file: Annotated[Path | None, Argument(help="The output of `link --json`, corrected.")] = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Store nothing.")] = False,
    no_annotate: NoAnnotate = False,
) -> None:
    """Fit the coefficients to the memory's corrections, or to a file's, and realign the memory."""
    with common.open() as memory:
        found = memory.aligner.fit(file, dry_run=dry_run)
        if common.json:
            record(found)
        else:
            show_choice(found.choice)
            say(f"on the {found.phrases} noun phrases that it was fitted to:")
            say(f"  precision {found.precision_before:.1%} before, {found.precision:.1%} after")
            say(f"  recall    {found.recall_before:.1%} before, {found.recall:.1%} after")
        if not dry_run and not no_annotate:
            realign(memory)
