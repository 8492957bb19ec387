"""The command that measures suggestions."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import mmtm
from mmtm.cli.options import Consulting, Encoding, Machine, Threshold, grouped
from mmtm.cli.output import progress, record, say

app = typer.Typer()


@app.command()
@grouped
def evaluate(
    common: Consulting,
    machine: Machine,
    test: Annotated[list[Path], Argument(help="A memory in any format, or two line-parallel files.")],
    out: Annotated[Path | None, Option("--out", "-o", help="Write an HTML report too.")] = None,
    replay: Annotated[
        bool, Option("--replay", help="Learn each reference in turn, in a scratch copy of the database.")
    ] = False,
    threshold: Threshold = 70,
    cases: Annotated[int, Option(min=0, help="How many best and worst cases to list.")] = 10,
    typing: Annotated[
        int, Option(min=0, help="The most segments to type, to count the keystrokes saved. 0 for none.")
    ] = 200,
    encoding: Encoding = None,
) -> None:
    """Compare composed, fuzzy and machine suggestions with your own translations. Stores nothing."""
    # Said before the run, which may be long.
    if out and out.suffix.lower() not in (".html", ".htm"):
        raise typer.BadParameter("the report is an HTML page; end its name in .html, or use --json")
    if out and not out.parent.is_dir():
        raise mmtm.MmtmError(f"{out.parent}: no such folder")
    with common.open(**machine.choice) as memory, progress() as bar:
        report = memory.evaluate(
            *test,
            replay=replay,
            threshold=threshold,
            cases=cases,
            typing=typing,
            encoding=encoding,
            progress=bar,
        )
    record(report) if common.json else show_evaluation(report)
    if out:
        report.save(out)


def show_table(header: str, rows: Iterable[Sequence[object]], labels: int) -> None:
    """The first columns are labels, and the others numbers."""
    lines = [header.split("|"), *(["-" if cell is None else str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    say()
    for line in lines:
        say(*(c.ljust(widths[i]) if i < labels else c.rjust(widths[i]) for i, c in enumerate(line)))


def show_evaluation(report: "mmtm.Evaluation") -> None:
    replayed = ", replayed in order," * report.replay
    say(f"{report.file}: {report.segments} segments{replayed} against {report.stored} stored pairs")
    columns = "band|system|segments|coverage%|chrF|TER|edit rate|fuzzy there|perfect%|worse%|harmed%"
    show_table(columns, map(astuple, report.figures), 2)
    if report.gains:
        columns = "engine|segments|without|with|came first%|answered%|alone|without there"
        show_table(columns, map(astuple, report.gains), 1)
        say(f"edit rates of the first suggestion without and with {report.engine}, and of its answers alone")
    if report.scores:
        columns = "score|suggestions|edit rate|harmed%|plain matches|their edit rate"
        show_table(columns, map(astuple, report.scores), 1)
    if report.keystrokes:
        columns = "keystrokes|segments|characters|typed|accepting|saved%|shown|right%"
        show_table(columns, map(astuple, report.keystrokes), 1)
        if (typed := report.keystrokes[-1].segments) < report.segments:
            say(f"typed {typed} of {report.segments} segments, evenly spread; --typing sets how many")
    show_table("reuse|units|of stored%", map(astuple, report.reuse), 1)
    if report.calibration:
        bins = ((b.kind, f"{b.low}-{b.high}", b.suggestions, b.stated, b.actual) for b in report.calibration)
        show_table("kind|confidence|suggestions|stated%|actual%", bins, 2)
    for label, cases in (("best", report.best), ("worst", report.worst)):
        for case in cases:
            say()
            say(f"{label}: {case.edits} edits, against {case.fuzzy_edits} for the fuzzy match")
            say("  source   ", case.source)
            say("  reference", case.reference)
            say(f"  {case.kind:<9}", case.first)
            say("  fuzzy    ", case.fuzzy)
    say()
    for name, signature in report.signatures.items():
        say(f"{name}: {signature}")
