"""An alignment to go on with: from the JSON file that the editor saves, or from stored units."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

from mmtm.errors import FileError, MmtmError
from mmtm.formats.extensions import check_extension
from mmtm.formats.files import read_blocks, write_text
from mmtm.formats.reading import closest
from mmtm.jobs.aligning.rows import SIDES, AlignedRow, Cell, Piece, cell_of
from mmtm.jobs.aligning.units import Sheet
from mmtm.jobs.attributes import DocumentAttributes
from mmtm.jobs.workspace import checked
from mmtm.text.language import normalise
from mmtm.text.segment import Segment, Tag
from mmtm.text.unit import Unit

T = TypeVar("T")

FORMAT, VERSION = "mmtm alignment", 1


def check_name(path: Path) -> None:
    check_extension(path, "a saved alignment", [".json"], packs=True)


def save(sheet: Sheet, path: Path) -> None:
    check_name(path)
    rows = [
        {side: [asdict(piece) for piece in cell_of(row, side)] for side in SIDES}
        | {"confidence": row.confidence, "confirmed": row.confirmed}
        for row in sheet.rows
    ]
    head = {"format": FORMAT, "version": VERSION, "languages": sheet.languages, "files": sheet.files}
    with write_text(path) as file:
        body = {"attributes": asdict(sheet.attributes), "warnings": sheet.warnings, "rows": rows}
        json.dump(head | body, file)


def load(path: Path) -> Sheet:
    try:
        data = json.loads(b"".join(read_blocks(path)))
        if data["format"] != FORMAT:
            raise ValueError
        if data["version"] > VERSION:
            raise FileError(path, "was saved by a newer release of mmtm; upgrade mmtm to open it")
        source, target = (normalise(code) if code else None for code in data["languages"])
        files, warnings = (tuple(_of(str, text) for text in data[key]) for key in ("files", "warnings"))
        attributes = DocumentAttributes(**data["attributes"])
        return Sheet(tuple(map(_row, data["rows"])), (source, target), attributes, files, warnings)
    except FileError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, MmtmError):
        raise FileError(path, "is not a saved alignment, or is damaged") from None


def _of(kind: type[T], value: object) -> T:
    if not isinstance(value, kind):
        raise TypeError
    return value


def _row(data: Any) -> AlignedRow:
    source, target = (tuple(map(_piece, data[side])) for side in SIDES)
    if not 0 <= data["confidence"] <= 1:
        raise ValueError
    return AlignedRow((source, target), data["confidence"], _of(bool, data["confirmed"]))


def _piece(data: Any) -> Piece:
    text, tags = checked(_of(str, data["segment"]["text"])), tuple(map(_tag, data["segment"]["tags"]))
    positions = [0, *(tag.position for tag in tags), len(text)]
    if positions != sorted(positions):
        raise ValueError
    lines = tuple(_of(int, line) for line in data["lines"])
    return Piece(Segment(text, tags), lines, _of(int, data["paragraph"]), _of(str, data["style"]))


def _tag(data: Any) -> Tag:
    if data["kind"] not in ("open", "close", "empty"):
        raise ValueError
    attributes = tuple((_of(str, name), _of(str, value)) for name, value in data["attributes"])
    id, code = _of(str, data["id"]), _of(str, data["code"])
    return Tag(_of(int, data["position"]), data["kind"], id, code, attributes)


def of_units(units: Iterable[Unit], languages: tuple[str, str]) -> Sheet:
    """A row for each unit, in the order given. The attributes are the first unit's."""
    rows: list[AlignedRow] = []
    attributes = DocumentAttributes()
    for n, unit in enumerate(units):
        variants = {variant.language: variant for variant in unit.variants}
        source, target = (variants.get(closest(code, variants) or "") for code in languages)
        cells: list[Cell] = [(Piece(v.segment, (n,), n),) if v else () for v in (source, target)]
        reviewed = bool(source and target and target.origin != "aligned")
        if not rows:
            attributes = DocumentAttributes(
                document=unit.document,
                domain=unit.domain,
                client=unit.client,
                document_type=unit.document_type,
                year=unit.year or None,
                translator=target.translator if target else None,
            )
        if source or target:
            rows.append(AlignedRow((cells[0], cells[1]), float(reviewed), reviewed))
    return Sheet(tuple(rows), languages, attributes)
