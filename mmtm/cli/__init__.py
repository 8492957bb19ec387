"""The command line: one module for each group of commands."""

import atexit
import gc
import io
import logging
import os
import sys

import typer

import mmtm
from mmtm.cli import (
    aligner,
    aligning,
    documents,
    evaluating,
    interface,
    lexicon,
    lookup,
    memory,
    rules,
    storing,
)
from mmtm.cli.output import Notices, notice

app = typer.Typer(
    help="A translation memory that assembles new translations from your earlier work.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for group in (storing, lookup, documents, aligning, evaluating, interface):
    app.add_typer(group.app)
app.add_typer(lexicon.app, name="lexicon")
app.add_typer(memory.app, name="memory")
app.add_typer(aligner.app, name="aligner")
app.add_typer(rules.app, name="rules")


def run() -> None:
    """The program's entry point."""
    # Loading libraries makes objects by the hundred thousand, and the collector would go over them often.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    main()


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    log = logging.getLogger("mmtm")
    log.addHandler(handler := Notices())
    log.setLevel(logging.INFO)
    try:
        app(arguments, prog_name="mmtm")
    except mmtm.MmtmError as error:
        notice(f"mmtm: {error}")
        sys.exit(1)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or the flush at exit would fail again
        notice(f"mmtm: {error}")
        sys.exit(1)
    finally:
        log.removeHandler(handler)
