"""A memory named .txt, told apart by its content: Wordfast, Trados Workbench, or else a table."""

from collections.abc import Iterator
from pathlib import Path

from mmtm.formats import wordfast, workbench
from mmtm.formats.files import first_lines
from mmtm.formats.reading import Options, Skipped
from mmtm.formats.tables import tsv
from mmtm.text.unit import Unit


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    first = next((line.strip() for line in first_lines(path, options, 10) if line.strip()), "")
    if wordfast.START.match(first):
        return wordfast.read_units(path, options)
    if workbench.START.match(first):
        return workbench.read_units(path, options)
    return tsv.read_units(path, options)
