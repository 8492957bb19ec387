"""Finds the header of a table, or finds that it has none, and says what each column holds."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.language_names import language_of
from mmtm.formats.reading import Options, Skipped, log, require, served
from mmtm.formats.tables.error_values import ErrorValue, translate_an_error

Row = tuple[int, list[str]]  # a line number, and cells of which at least one is filled

ROLES = {
    **dict.fromkeys(("source", "source text", "source term", "source segment", "src", "original"), 0),
    **dict.fromkeys(
        ("target", "target text", "target term", "target segment", "tgt", "trg", "translation"), 1
    ),
}
NUMBERING = {"id", "no", "nr", "ts"}  # language codes too, but beside two languages seldom meant as such
# de_gender would pass for a language tag.
OF_A_LANGUAGE = (" gender", " forms", " plural", " governs", " status", " forbidden", " def")
OF_A_TERM = ("pos", "note", "status")  # termbases repeat these after each language
TITLE_ROWS = 10  # how far down the header is looked for, comments apart


@dataclass(slots=True)
class Table:
    """What each column of a table holds."""

    languages: dict[str, int]  # the column of each, with the file's source first
    line: int | None = None  # of the header
    headings: list[str] = field(default_factory=list)
    fields: dict[str, int] = field(default_factory=dict)
    others: dict[int, str] = field(default_factory=dict)
    synonyms: dict[int, str] = field(default_factory=dict)  # further columns of a language

    @property
    def terms(self) -> dict[int, str]:
        """The language of each column that holds text."""
        return {n: code for code, n in self.languages.items()} | self.synonyms

    def rows(self, path: Path, rows: Iterator[Row], width: int) -> Iterator[Row | Skipped]:
        """The rows of text, each with `width` cells or more."""
        for line, cells in rows:
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            elif len(cells) > width and any(cells[width:]):
                count = max(n for n, cell in enumerate(cells, 1) if cell)
                cause = (
                    f"the header names {width} columns; is there an unquoted separator inside the text?"
                    if self.line
                    else f"a file with no header has {width} columns; add a header that names them"
                )
                raise FileError(path, f"{count} cells, but {cause}", line)
            yield (
                Skipped(line, "repeats the header")
                if cells[:width] == self.headings
                else self._sound(line, cells)
            )

    def _sound(self, line: int, cells: list[str]) -> Row | Skipped:
        """An error value spoils its row, unless its column means nothing to us."""
        if ErrorValue not in map(type, cells):
            return line, cells
        meant = (
            self.languages.values() if translate_an_error([cells[n] for n in self.languages.values()]) else ()
        )
        for n, cell in enumerate(cells):
            if isinstance(cell, ErrorValue):
                if n not in self.others and n not in meant:
                    return Skipped(line, f"has {cell} in column {n + 1}")
                cells[n] = str(cell) if n in meant else ""
        return line, cells


def key(heading: str) -> str:
    return re.sub(r"[\s_-]+", " ", heading).strip(" :").casefold()


def heading_for(language: str) -> str:
    """A heading that reads back as this language, whatever stands beside it."""
    plain = language not in NUMBERING and language not in ROLES and language_of(language) == language
    return language if plain else f"language ({language})"


def find_table(
    path: Path, rows: Iterator[Row], options: Options, fields: Mapping[str, str]
) -> tuple[Table, list[Row], Iterator[Row]]:
    """The columns, the rows of several cells above the header, and the rows below it."""
    expected = options.asked or list(options.fallback or ())
    above: list[Row] = []
    seen = 0
    for row in rows:
        earlier = [r for r in above if _filled(r) > 1 and not is_comment(r)]
        if _filled(row) > 1 and _is_header(row[1], earlier, expected, fields):
            table = _table(path, row, options, fields)
            if title := next((r for r in above if not is_comment(r) and r not in earlier), None):
                log.info(f"{path}, line {title[0]}: read as a title above the header")
            return table, earlier, rows
        if not earlier:
            _refuse_half_header(path, row, expected, fields)
        above.append(row)
        seen += not is_comment(row) or _filled(row) > 1
        if seen > TITLE_ROWS:
            break
    if not seen:
        raise FileError(path, "holds no rows")
    if all(len(cells) < 2 for _, cells in above):
        cause = "has only one column; put tabs between the columns, or a header such as en;hu above them"
        raise FileError(path, cause, next(r for r in above if not is_comment(r))[0])
    source, target = _unnamed(path, options, [None, None], above[0][0])
    log.info(f"{path}: no header; reading the first column as {source} and the second as {target}")
    return Table({source: 0, target: 1}), [], chain(above, rows)


def has_header(rows: Iterable[Row], options: Options) -> bool:
    """Whether one of the first rows names two languages or roles."""
    expected = options.asked or list(options.fallback or ())
    return any(_is_header(cells, [], expected, {}) for _, cells in islice(rows, TITLE_ROWS + 1))


def is_comment(row: Row) -> bool:
    """A row that begins with #, unless it could be a pair, as "#REF! | #HIV!" is."""
    first = row[1][0]
    return first.startswith("# ") or (first.startswith("#") and _filled(row) == 1)


def _filled(row: Row) -> int:
    return sum(map(bool, row[1]))


def _language(heading: str, expected: list[str]) -> str | None:
    """memoQ writes English (United States) as English_United_States."""
    name, _, region = heading.partition("_")
    if (code := language_of(heading, expected)) or not region:
        return code
    code = language_of(f"{name} ({region.replace('_', ' ')})", expected)
    return code if code and "-" in code else None


def _languages(cells: Sequence[str], expected: list[str], fields: Mapping[str, str]) -> dict[int, str]:
    found = {
        n: code
        for n, cell in enumerate(cells)
        if key(cell) not in fields
        and key(cell) not in ROLES
        and not key(cell).endswith(OF_A_LANGUAGE)
        and (code := _language(cell.rstrip(":"), expected))
    }
    sure = {n: code for n, code in found.items() if key(cells[n]) not in NUMBERING or code in expected}
    return sure if len(sure) + sum(key(cell) in ROLES for cell in cells) > 1 else found


def _is_header(cells: list[str], earlier: list[Row], expected: list[str], fields: Mapping[str, str]) -> bool:
    languages = set(_languages(cells, expected, fields).values())
    roles = {ROLES[key(cell)] for cell in cells if key(cell) in ROLES}
    if len(languages) + len(roles) < 2:
        return False
    # Below rows that could be text, "it | az" is more text, not Italian and Azerbaijani.
    if not earlier:
        return True
    return len(served(expected, languages)) == 2 or all(_filled(r) < _filled((0, cells)) for r in earlier)


def _refuse_half_header(path: Path, row: Row, expected: list[str], fields: Mapping[str, str]) -> None:
    """A row such as "en | document" is a header that lacks a language, not a pair."""
    line, cells = row
    if not any(key(cell) in fields for cell in cells):
        return
    languages = list(_languages(cells, expected, fields).values())
    if served(expected or languages, languages):
        raise FileError(path, f"the header names only one language, {languages[0]}", line)


def _table(path: Path, row: Row, options: Options, fields: Mapping[str, str]) -> Table:
    line, cells = row
    cells = cells[: max(n for n, cell in enumerate(cells, 1) if cell)]
    columns = _languages(cells, options.asked or list(options.fallback or ()), fields)
    if len(set(columns.values())) < 2:
        columns = _by_role(path, row, options, columns)
    elif options.fallback and not options.asked and not served(list(options.fallback), set(columns.values())):
        log.warning(f"{path}, line {line}: read as a header that names {', '.join(columns.values())}")
    table = Table({}, line, cells)
    # "Target (hu)" may stand before "Source (en)".
    for n in sorted(columns, key=lambda n: not key(cells[n]).startswith(("source", "original"))):
        if table.languages.setdefault(columns[n], n) != n:
            table.synonyms[n] = columns[n]
    for n, cell in enumerate(cells):
        if n in columns:
            continue
        if key(cell) not in fields or (fields[key(cell)] in OF_A_TERM and fields[key(cell)] in table.fields):
            table.others[n] = cell or f"column {n + 1}"
        elif table.fields.setdefault(fields[key(cell)], n) != n:
            raise FileError(path, f"two columns hold the {fields[key(cell)].replace('_', ' ')}", line)
    require(path, options, table.languages, line, " (if this line is text, put a header above it)")
    return table


def _by_role(path: Path, row: Row, options: Options, named: dict[int, str]) -> dict[int, str]:
    """The two columns of a header that says "source" or "target" in place of a language."""
    line, cells = row
    places: dict[int, int] = {}
    for n, cell in enumerate(cells):
        if key(cell) in ROLES and places.setdefault(ROLES[key(cell)], n) != n:
            raise FileError(path, f"two columns hold the {('source', 'target')[ROLES[key(cell)]]}", line)
    order = [places[role] if role in places else next(iter(named)) for role in (0, 1)]
    return dict(zip(order, _unnamed(path, options, [named.get(n) for n in order], line), strict=True))


def _unnamed(path: Path, options: Options, known: list[str | None], line: int) -> tuple[str, str]:
    """The languages of the source and target columns, where the file does not give both."""
    source, target = known[0] or options.source, known[1] or options.target
    if not source and not target and options.fallback:
        return options.fallback
    if not source or not target or source == target:
        cause = "the languages are not named; give `source=` and `target=`, or a header such as en<tab>hu"
        raise FileError(path, cause, line)
    return source, target
