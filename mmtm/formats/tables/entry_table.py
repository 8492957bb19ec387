"""Lexicon entries as the rows of a table, whatever file holds it."""

from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile
from pathlib import Path
from typing import get_args

from mmtm.errors import FileError
from mmtm.formats.parts_of_speech import universal_tag
from mmtm.formats.reading import Entries, Options, Pair, Skipped, choose_pair, log
from mmtm.formats.tables.header import Row, Table, find_table, heading_for, is_comment
from mmtm.lexicon.entry import Entry, Status

COLUMNS = ("pos", "domain", "note", "status")
FIELDS = {name: name for name in COLUMNS} | {
    "part of speech": "pos",
    "upos": "pos",
    "subject": "domain",
    "notes": "note",
    "comment": "note",
}
STATUSES: dict[str, Status] = {status: status for status in get_args(Status)}


def read(path: Path, rows: Iterator[Row], options: Options) -> Entries:
    table, above, rows = find_table(path, rows, options, FIELDS)
    pair = choose_pair(path, options, table.languages, table.line)
    if table.others:
        log.warning(f"{path}: left out the columns {', '.join(map(repr, table.others.values()))}")
    if not table.line:
        table.fields = {name: n for n, name in enumerate(COLUMNS, 2)}
        rows = dropwhile(lambda row: is_comment(row) and not any(row[1][1:]), rows)
    skipped = (Skipped(line, "stands above the header") for line, _ in above)
    return pair, chain(skipped, _entries(path, table, rows, pair))


def _entries(path: Path, table: Table, rows: Iterator[Row], pair: Pair) -> Iterator[Entry | Skipped]:
    for row in table.rows(path, rows, len(table.headings) or 2 + len(COLUMNS)):
        if isinstance(row, Skipped):
            yield row
            continue
        line, cells = row
        source, target = (cells[table.languages[code]] for code in pair)
        if not (source.strip() and target.strip()):
            yield Skipped(line, f"has no {pair[bool(source.strip())]} term")
            continue
        pos, domain, note, status = (
            cells[table.fields[name]] if name in table.fields else "" for name in COLUMNS
        )
        if not table.line and universal_tag(pos) is None and not (domain or note or status):
            pos, note = "", pos  # the third column of an OmegaT glossary
        if (tag := universal_tag(pos) if pos else "") is None:
            raise FileError(path, f"{pos!r} is not a part of speech; use one such as NOUN, VERB or ADJ", line)
        if (known := STATUSES.get(status.lower() or "approved")) is None:
            raise FileError(path, f"{status!r} is not a status; use {', '.join(STATUSES)}", line)
        yield Entry(source, target, tag, domain, note, known)


def tabulate(entries: Iterable[Entry], pair: Pair) -> list[list[str]]:
    header = [*map(heading_for, pair), *COLUMNS]
    return [header, *([e.source, e.target, e.pos, e.domain, e.note, e.status] for e in entries)]
