"""The command line: one module for each group of commands."""

import atexit
import gc
import io
import logging
import os
import sys
from importlib import import_module
from types import ModuleType, SimpleNamespace
from typing import cast

import typer

import mmtm
from mmtm.cli.output import Notices, notice, with_flags
from mmtm.cli.wildcards import expand_paths

# Loading libraries makes objects by the hundred thousand, and the collector would go over them often.
GC_THRESHOLD = 500_000
SHELL_LEAVES_WILDCARDS = sys.platform == "win32"
GROUPS = ("storing", "lookup", "documents", "checking", "aligning", "evaluating", "serving", "interface")
NAMED_GROUPS = ("lexicon", "memory", "review", "aligner", "rules")


def application(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(
        help="A translation memory that assembles new translations from your earlier work.",
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    # Setting up every command would be a tenth of the time that an exact match takes.
    for group in ["lookup"] if arguments[:1] == ["suggest"] else GROUPS + NAMED_GROUPS:
        app.add_typer(import_module(f"mmtm.cli.{group}").app, name=group if group in NAMED_GROUPS else None)
    return app


def run() -> None:
    """The program's entry point."""
    gc.set_threshold(GC_THRESHOLD)
    atexit.register(gc.freeze)
    # For one function that we never call, spaCy would import its whole command line: a third of its time.
    sys.modules.setdefault("spacy.cli.info", cast(ModuleType, SimpleNamespace(info=None, __spec__=None)))
    main()


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=stream.errors)
    log = logging.getLogger("mmtm")
    log.addHandler(handler := Notices())
    log.setLevel(logging.INFO)
    try:
        # Left to read them itself, Typer would on Windows expand wildcards, ~ and %NAME% in sentences too.
        arguments = sys.argv[1:] if arguments is None else arguments
        command = typer.main.get_command(application(arguments))
        if SHELL_LEAVES_WILDCARDS:
            expand_paths(command)
        command(arguments, prog_name="mmtm")
    except mmtm.MmtmError as error:
        notice(with_flags(f"mmtm: {error}"))
        sys.exit(1)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or the flush at exit would fail again
        notice(f"mmtm: {error}")
        sys.exit(1)
    finally:
        log.removeHandler(handler)
