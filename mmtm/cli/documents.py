"""Commands for whole documents."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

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
    file: Path,
    out: Annotated[Path, Option("--output", "-o", help="The translated copy.")],
    threshold: Threshold = 70,
    use_machine: Annotated[bool, Option("--machine/--no-machine", help="Fill what has no match.")] = True,
    reference: References = None,
    encoding: Encoding = None,
    srx: Srx = None,
) -> None:
    """Pre-translate a document. All but exact matches are marked for review."""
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
    """Count a document's segments and words by match band."""
    with common.open() as memory:
        add_references(memory, reference)
        for file in files:
            with progress() as bar:
                report = memory.analyze(file, threshold=threshold, encoding=encoding, srx=srx, progress=bar)
            if common.json:
                record(report)
                continue
            say(report.file)
            rows = [
                (b.band, b.segments, b.words, f"{b.words / (report.words or 1):.0%}") for b in report.bands
            ]
            for name, *counts in [
                ("", "segments", "words", "share"),
                *rows,
                ("total", report.segments, report.words),
            ]:
                say(f"  {name:<12}", *(f"{count:>8}" for count in counts))
