"""Commands that put units in, annotate them and take them out."""

from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

import mmtm
from mmtm.cli.inputs import lines
from mmtm.cli.options import (
    Common,
    Consulting,
    Encoding,
    Input,
    Labels,
    Markup,
    NoAnnotate,
    Tokenized,
    grouped,
)
from mmtm.cli.output import notice, progress, show

app = typer.Typer()


def show_import(report: "mmtm.ImportReport", as_json: bool) -> None:
    counts = f"{report.added} added, {report.duplicates} duplicates, {report.skipped} skipped"
    show(report, as_json, f"{report.file}: {counts}")


@app.command("import")
@grouped
def import_(
    common: Common,
    labels: Labels,
    files: list[Path],
    no_annotate: NoAnnotate = False,
    encoding: Encoding = None,
    markup: Markup = False,
    parallel: Annotated[
        bool, typer.Option("--parallel", help="The files are line-parallel, whatever their names.")
    ] = False,
) -> None:
    """Store the units of memory files, folders or archives, then annotate and align them."""
    if parallel and len(files) < 2:
        raise typer.BadParameter("--parallel needs a file for each language")
    with common.open() as memory:
        for group in [tuple(files)] if parallel else memory.group_files(files):
            with progress() as bar:
                report = memory.import_file(
                    *group,
                    annotate=False,
                    encoding=encoding,
                    markup=markup,
                    attributes=labels.attributes,
                    progress=bar,
                )
            show_import(report, common.json)
        if not no_annotate:
            with progress() as bar:
                memory.annotate(retrain=False, progress=bar)


@app.command()
@grouped
def add(
    common: Common,
    labels: Labels,
    source_text: Annotated[str, typer.Argument(metavar="SOURCE")],
    target_text: Annotated[str, typer.Argument(metavar="TARGET")],
    markup: Markup = False,
) -> None:
    """Store, annotate and align one pair."""
    with common.open() as memory:
        unit_id = memory.add(source_text, target_text, markup=markup, attributes=labels.attributes)
        warnings = memory.check(source_text, target_text, markup=markup)
    for warning in warnings:
        notice(f"warning: {warning.message}")
    show({"id": unit_id, "warnings": [*map(asdict, warnings)]}, common.json, f"stored as unit {unit_id}")


@app.command()
@grouped
def annotate(
    common: Common,
    lang: Annotated[str | None, typer.Option(metavar="LANG", help="The language of --input.")] = None,
    file: Input = None,
    tokenized: Tokenized = False,
) -> None:
    """Annotate what is pending, or write --input as CoNLL-U."""
    if lang and file:
        notice(mmtm.analyser_of(lang))
        remaining = lines(file)
        while batch := list(islice(remaining, 100_000 if file.is_file() else 200)):
            texts = [line for line in batch if line.strip()]
            for line in mmtm.to_conllu(texts, lang, tokenized=tokenized).split("\n")[:-1]:
                print("\t".join(map(mmtm.printable, line.split("\t"))))
    elif lang or file or tokenized:
        raise typer.BadParameter("CoNLL-U needs both --lang and --input")
    else:
        with common.open() as memory, progress() as bar:
            report = memory.annotate(progress=bar)
        show(report, common.json, f"{report.analysed} segments analysed, {report.aligned} pairs aligned")


@app.command()
@grouped
def export(
    common: Consulting,
    out: Path,
    markup: Markup = False,
    xliff_version: Annotated[str, typer.Option(metavar="1.2|2.0", help="For .xlf and .xliff.")] = "1.2",
) -> None:
    """Write the memory in the format that the extension names."""
    with common.open() as memory:
        count = memory.export(out, markup=markup, xliff_version=xliff_version)
    show({"file": str(out), "units": count}, common.json, f"{out}: {count} units")
