"""Trados memories (.sdltm): SQLite databases whose segments are XML.

<Segment><Elements>
  <Tag><Type>Start</Type><Anchor>1</Anchor><AlignmentAnchor>1</AlignmentAnchor></Tag>
  <Text><Value>OK</Value></Text>
  <Tag><Type>End</Type><Anchor>1</Anchor></Tag>
</Elements><LastElement>a copy of the last one</LastElement><CultureName>en-US</CultureName></Segment>
"""

import sqlite3
import unicodedata
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from heapq import merge
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Literal

from mmtm.errors import FileError
from mmtm.formats.files import faults
from mmtm.formats.reading import (
    Options,
    Positions,
    Skipped,
    document_name,
    language,
    log,
    original_language,
    require,
)
from mmtm.formats.tmx.units import unit_fields
from mmtm.formats.xml_stream import DECLARATION, FORBIDDEN_REFERENCE, legal, name_of, parse
from mmtm.text.markup import composed
from mmtm.text.segment import Segment, Tag
from mmtm.text.unit import Unit, Variant

KINDS: dict[str | None, Literal["open", "close", "empty"]] = {"Start": "open", "End": "close"}
UNITS = """
    SELECT u.id, source_language, target_language, source_segment, target_segment,
        u.creation_user, u.creation_date, change_user, change_date, last_used_date, usage_counter
    FROM translation_units u JOIN translation_memories m ON m.id = u.translation_memory_id ORDER BY u.id
"""
FIELDS = {
    **{
        table: f"SELECT translation_unit_id, name, value FROM {table} JOIN attributes a ON a.id=attribute_id"
        for table in ("string_attributes", "numeric_attributes", "date_attributes")
    },
    "picklist_attributes": """
        SELECT translation_unit_id, name, value FROM picklist_attributes
        JOIN picklist_values v ON v.id = picklist_value_id JOIN attributes a ON a.id = v.attribute_id
    """,
}


def languages(path: Path) -> list[str]:
    with _opened(path) as database:
        pairs = database.execute("SELECT source_language, target_language FROM translation_memories")
        return list(dict.fromkeys(language(path, str(code)) for pair in pairs for code in pair))


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    """A skipped unit is named by its id in the place of a line."""
    require(path, options, languages(path))
    positions, size = Positions(), path.stat().st_size
    with _opened(path) as database:
        (total,) = database.execute("SELECT count(*) FROM translation_units").fetchone()
        if not total:
            log.warning(f"{path}: holds no text")
        for done, (row, facts) in enumerate(_with_fields(database), 1):
            if options.progress and (done % 1000 == 0 or done == total):
                options.progress(size * done // total, size)
            try:
                source, target = (_segment(path, row[f"{side}_segment"]) for side in ("source", "target"))
            except FileError:
                yield Skipped(row["id"], "its text is damaged")
                continue
            if not source.text.strip() or not target.text.strip():
                yield Skipped(
                    row["id"], "has no translation" if source.text.strip() else "has no source text"
                )
                continue
            variants = _variant(path, row, "source", source), _variant(path, row, "target", target)
            codes = [variant.language for variant in variants]
            fields, attributes = unit_fields([*_use(row), *facts])
            document, year = fields.get("x-document", document_name(path)), fields.get("x-year")
            yield Unit(
                variants,
                original_language(options, codes, codes[0]),
                document,
                positions.next(document),
                fields.get("x-domain"),
                fields.get("x-document-type"),
                fields.get("x-client"),
                int(year) if year else None,
                attributes,
            )


@contextmanager
def _opened(path: Path) -> Iterator[sqlite3.Connection]:
    with faults(path), path.open("rb") as file:
        header = file.read(20)
    if not header.startswith(b"SQLite format 3\0"):
        raise FileError(path, "is not a Trados memory, or is encrypted; export it from Trados as TMX")
    # Even read-only, SQLite would leave files beside a database in WAL mode, which it needs only in use.
    idle = header[18:19] == b"\2" and not Path(f"{path}-wal").exists()
    uri = f"{path.absolute().as_uri()}?{'immutable=1' if idle else 'mode=ro'}"
    try:
        with closing(sqlite3.connect(uri, uri=True)) as database:
            database.row_factory = sqlite3.Row
            yield database
    except sqlite3.Error as error:
        cause = (
            "is in use; close it in Trados" if "locked" in str(error) else "is damaged, or no Trados memory"
        )
        raise FileError(path, f"{cause}: {str(error)[:80]}") from None


def _with_fields(database: sqlite3.Connection) -> Iterator[tuple[sqlite3.Row, list[tuple[str, str]]]]:
    """Each unit with its fields, under the names that Trados gives them in TMX, less their types."""
    tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
    queries = [f"{query} ORDER BY 1" for table, query in FIELDS.items() if table in tables]
    rows = merge(*map(database.execute, [UNITS, *queries]), key=itemgetter(0))  # a unit before its fields
    for _, (unit, *fields) in groupby(rows, itemgetter(0)):
        if "source_segment" in unit.keys():  # noqa: SIM118  # fields may outlive their unit
            yield unit, [(f"x-{name}", _normal(value)) for _, name, value in fields if value is not None]


def _normal(value: object) -> str:
    return unicodedata.normalize("NFC", legal(str(value)))


def _use(row: sqlite3.Row) -> Iterator[tuple[str, str]]:
    if used := _date(row["last_used_date"]):
        yield "@lastusagedate", f"{used:%Y%m%dT%H%M%SZ}"
    if row["usage_counter"]:
        yield "@usagecount", str(row["usage_counter"])


def _variant(path: Path, row: sqlite3.Row, side: str, segment: Segment) -> Variant:
    creator, translator = _normal(row["creation_user"] or ""), _normal(row["change_user"] or "")
    return Variant(
        language(path, row[f"{side}_language"]),
        segment,
        translator or creator or None,
        _date(row["creation_date"]),
        _date(row["change_date"]),
        attributes=(("@creationid", creator),) if creator and translator not in ("", creator) else (),
    )


def _date(text: object) -> datetime | None:
    try:
        date = datetime.fromisoformat(str(text))
        return date.astimezone(UTC) if date.tzinfo else date.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None


def _segment(path: Path, xml: object) -> Segment:
    root = parse(path, legal(FORBIDDEN_REFERENCE.sub(" ", DECLARATION.sub("", str(xml or "<Segment/>")))))
    text, tags, ids = "", list[Tag](), dict[str | None, str]()
    for element in root.iterfind("{*}Elements/{*}*"):
        if name_of(element) != "Tag":
            text += element.findtext("{*}Value") or ""
            continue
        kind = KINDS.get(element.findtext("{*}Type"), "empty")
        # An anchor joins a start to its end; an alignment anchor, both to their like in the other language.
        anchor, shared = element.findtext("{*}Anchor"), element.findtext("{*}AlignmentAnchor")
        if kind != "close" or anchor not in ids:
            ids[anchor] = shared if shared and shared != "0" else f"t{anchor}"
        tags.append(Tag(len(text), kind, ids[anchor], element.findtext("{*}TextEquivalent") or ""))
    return composed(text, tags)
