"""The command that turns documents and their translations into units."""

from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Option, Typer

import mmtm
from mmtm.cli.interface import require_terminal, run_workbench
from mmtm.cli.options import Common, Encoding, NoAnnotate, grouped
from mmtm.cli.output import notice, progress, record, say

app = Typer()

Text = Annotated[str | None, Option(metavar="TEXT", help="An attribute of every unit.")]


@app.command()
@grouped
def align(
    common: Common,
    original: Annotated[Path, Argument(metavar="A", help="A document, or a folder of them.")],
    translations: Annotated[list[Path], Argument(metavar="B...", help="Its translations.")],
    segmented: Annotated[bool, Option("--segmented", help="The files have a sentence a line.")] = False,
    out: Annotated[Path | None, Option("--output", "-o", help="Write TMX, XLIFF, a table or TBX.")] = None,
    glossary: Annotated[bool, Option("--glossary", help="Write the output as a glossary.")] = False,
    markup: Annotated[bool, Option("--markup", help="Write inline tags into a table.")] = False,
    store: Annotated[bool, Option("--store", help="Put the units into the memory.")] = False,
    save: Annotated[Path | None, Option(help="Save the alignment as JSON, to correct it later.")] = None,
    edit: Annotated[bool, Option("--edit", help="Correct the alignment in the terminal UI.")] = False,
    min_confidence: Annotated[
        float, Option(min=0, max=1, help="Write or store only links with this confidence.")
    ] = 0.0,
    document: Annotated[str | None, Option(metavar="NAME", help="Default: the original's name.")] = None,
    domain: Text = None,
    client: Text = None,
    document_type: Text = None,
    year: Annotated[int | None, Option(min=1, max=9999, help="An attribute of every unit.")] = None,
    translator: Text = None,
    encoding: Encoding = None,
    no_annotate: NoAnnotate = False,
) -> None:
    """Align documents with their translations, sentence by sentence."""
    several = len(translations) > 1 or original.is_dir()
    if save and several:
        raise BadParameter("--save takes one document and one translation")
    if edit and (several or out or store or save or common.json or min_confidence):
        raise BadParameter(
            "--edit takes one document and one translation; save, export and store in the editor"
        )
    if edit:
        require_terminal("use --save, and later `mmtm tui --alignment`")
    if (glossary or markup) and not out:
        raise BadParameter("--glossary and --markup need -o")
    mmtm.AlignmentSet.check_outputs(original, *translations, export=out, glossary=glossary, save=save)
    attributes = mmtm.DocumentAttributes(
        document=document,
        domain=domain,
        client=client,
        document_type=document_type,
        year=year,
        translator=translator,
    )
    with common.open() as memory:
        with progress() as bar:
            found = memory.align_all(
                original,
                *translations,
                segmented=segmented,
                encoding=encoding,
                attributes=attributes,
                progress=bar,
            )
        if edit:
            named = {"database": common.db, "source": common.source, "target": common.target}
            run_workbench(memory, None, opened=named, alignment=found.alignments[0])
            return
        if save:
            found.alignments[0].save(save)
        if out:
            count = found.export(out, glossary=glossary, markup=markup, min_confidence=min_confidence)
            notice(f"{out}: {count} units")
        if store:
            report = found.store(min_confidence=min_confidence)
            notice(f"{report.added} added, {report.duplicates} duplicates, {report.skipped} skipped")
        if store and not no_annotate:
            with progress() as bar:
                memory.annotate(retrain=False, progress=bar)
    if common.json or not (out or store or save):
        for alignment in found.alignments:
            _show(alignment, several, common.json)


def _show(alignment: "mmtm.DocumentAlignment", with_files: bool, as_json: bool) -> None:
    files = dict(zip(("source_file", "target_file"), alignment.files, strict=True)) if with_files else {}
    if files and not as_json:
        say(*files.values())
    for row in alignment.rows:
        if as_json:
            link = {
                "source": row.source_lines,
                "target": row.target_lines,
                "confidence": round(row.confidence, 3),
            }
            record(link | {"source_text": row.source, "target_text": row.target} | files)
        else:
            say(f"{row.confidence:.2f}", row.source or "-", "|", row.target or "-")
