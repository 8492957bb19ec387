"""Commands for whole documents."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

import mmtm
from mmtm.cli.options import (
    Consulting,
    Encoding,
    Machine,
    References,
    Srx,
    Threshold,
    add_references,
    grouped,
)
from mmtm.cli.output import progress, record, say, show

app = typer.Typer()


@app.command()
@grouped
def translate(
    common: Consulting,
    machine: Machine,
    file: list[Path],
    out: Annotated[Path, Option("--output", "-o", help="The translated copy; for several files, a folder.")],
    threshold: Threshold = 70,
    use_machine: Annotated[bool, Option("--machine/--no-machine", help="Fill what has no match.")] = True,
    reference: References = None,
    encoding: Encoding = None,
    srx: Srx = None,
) -> None:
    """Pre-translate documents or a folder. All but exact matches are marked for review."""
    with common.open(**machine.choice) as memory, progress() as bar:
        add_references(memory, reference)
        report = memory.translate(
            file, out, threshold=threshold, machine=use_machine, encoding=encoding, srx=srx, progress=bar
        )
    counts = (
        f"{report.segments} segments, {report.to_review} to review, {report.untranslated} left untranslated"
    )
    show(report, common.json, f"{out}: {counts}")


@app.command()
@grouped
def analyze(
    common: Consulting,
    files: list[Path],
    threshold: Threshold = 70,
    reference: References = None,
    encoding: Encoding = None,
    srx: Srx = None,
) -> None:
    """Count segments and words by match band, with repetitions across the files."""
    with common.open() as memory, progress() as bar:
        add_references(memory, reference)
        whole = memory.analyze(files, threshold=threshold, encoding=encoding, srx=srx, progress=bar)
    for report in whole.files or [whole]:
        record(report) if common.json else _say_bands(report.file, report)
    if len(whole.files) > 1 and not common.json:
        _say_bands(f"all {len(whole.files)} files", whole)


def _say_bands(title: str, report: "mmtm.DocumentReport") -> None:
    say(title)
    rows = [(b.band, b.segments, b.words, f"{b.words / (report.words or 1):.0%}") for b in report.bands]
    for name, *counts in [
        ("", "segments", "words", "share"),
        *rows,
        ("total", report.segments, report.words),
    ]:
        say(f"  {name:<12}", *(f"{count:>8}" for count in counts))
