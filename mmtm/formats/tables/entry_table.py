"""Lexicon entries as the rows of a table, whatever file holds it."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, compress, dropwhile, product
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.language_names import language_of
from mmtm.formats.parts_of_speech import universal_tag
from mmtm.formats.reading import Entries, Options, Pair, Skipped, choose_pair, log
from mmtm.formats.tables.header import Row, Table, find_table, heading_for, is_comment, key
from mmtm.formats.tables.status_columns import StatusColumns, take_statuses
from mmtm.formats.term_grammar import GrammarReader
from mmtm.formats.term_status import StatusReader, stated
from mmtm.lexicon.entry import Entry, grammar_of, with_grammar
from mmtm.lexicon.grammar import write_grammar

COLUMNS = ("pos", "domain", "note", "status")
FIELDS = {name: name for name in COLUMNS} | {
    "part of speech": "pos",
    "upos": "pos",
    "subject": "domain",
    "notes": "note",
    "comment": "note",
}
GRAMMAR = ("gender", "forms", "governs")
GRAMMAR_FIELDS = {name: name for name in (*GRAMMAR, "plural")} | {
    "grammatical gender": "gender",
    "irregular forms": "forms",
    "governed case": "governs",
}
GRAMMAR_HEADING = re.compile(f"(?:(.+) )??({'|'.join(GRAMMAR_FIELDS)})")

GrammarColumns = dict[str, dict[str, int]]  # by language and field


def read(path: Path, rows: Iterator[Row], options: Options) -> Entries:
    table, above, rows = find_table(path, rows, options, FIELDS)
    pair = choose_pair(path, options, table.languages, table.line)
    grammar = _take_grammar(path, table)
    if not table.line:
        table.fields = {name: n for n, name in enumerate(COLUMNS, 2)}
        rows = dropwhile(lambda row: is_comment(row) and not any(row[1][1:]), rows)
    statuses = take_statuses(table)
    if table.others:
        log.warning(f"{path}: left out the columns {', '.join(map(repr, table.others.values()))}")
    skipped = (Skipped(line, "stands above the header") for line, _ in above)
    return pair, chain(skipped, _entries(path, table, rows, pair, grammar, statuses))


def _take_grammar(path: Path, table: Table) -> GrammarColumns:
    """A heading such as "de gender" names its language. Another's is told by its place, with a notice."""
    codes = list(table.languages)
    sides = {"source": codes[0], "target": codes[1]} | {key(code): code for code in codes}
    found: GrammarColumns = {code: {} for code in codes}
    for n, heading in list(table.others.items()):
        if not (parts := GRAMMAR_HEADING.fullmatch(key(heading))):
            continue
        side, name = parts.groups()
        code = (sides.get(side) or language_of(side, codes)) if side else _by_place(table, n)
        if code in found and found[code].setdefault(GRAMMAR_FIELDS[name], n) == n:
            del table.others[n]
            if not side or side in ("source", "target"):
                log.info(f"{path}: reading the column {heading!r} as {code} {name}")
    return found


def _by_place(table: Table, column: int) -> str:
    """The language that the column follows among others, or else the target."""
    before = sorted((n, code) for code, n in table.languages.items() if n < column)
    after_both = len(before) == len(table.languages) == 2
    return list(table.languages)[1] if after_both or not before else before[-1][1]


def _entries(
    path: Path,
    table: Table,
    rows: Iterator[Row],
    pair: Pair,
    grammar: GrammarColumns,
    statuses: StatusColumns,
) -> Iterator[Entry | Skipped]:
    reader, status_reader = GrammarReader(path), StatusReader(path)
    columns = [[n for n, code in table.terms.items() if code == wanted] for wanted in pair]
    for row in table.rows(path, rows, len(table.headings) or 2 + len(COLUMNS)):
        if isinstance(row, Skipped):
            yield row
            continue
        line, cells = row
        sources, targets = ([n for n in side if cells[n].strip()] for side in columns)
        if not (sources and targets):
            yield Skipped(line, f"has no {pair[bool(sources)]} term")
            continue
        pos, domain, note, status = (
            cells[table.fields[name]] if name in table.fields else "" for name in COLUMNS
        )
        if not table.line and universal_tag(pos) is None and not (domain or note or status):
            pos, note = "", pos  # the third column of an OmegaT glossary
        if (tag := universal_tag(pos) if pos else "") is None:
            raise FileError(path, f"{pos!r} is not a part of speech; use one such as NOUN, VERB or ADJ", line)
        if stated("status", status) == {None}:
            raise FileError(path, f"{status!r} is not a status; use approved, candidate, forbidden", line)
        for terms in product(sources, targets):
            of_source, of_target = (
                [(name, cells[n]) for n, name in statuses[term].items()] for term in terms
            )
            known = status_reader.read(of_source, of_target, line)
            # The columns of grammar speak of a language's first term, and not of its synonyms.
            fields = (
                grammar[code] if n not in table.synonyms else {} for code, n in zip(pair, terms, strict=True)
            )
            sides = (reader.read({name: cells[n] for name, n in side.items()}, line) for side in fields)
            yield with_grammar(Entry(cells[terms[0]], cells[terms[1]], tag, domain, note, known), *sides)
    reader.report()
    status_reader.report()


def tabulate(entries: Iterable[Entry], pair: Pair) -> list[list[str]]:
    """A column of grammar is there only if some entry fills it."""
    header = [*map(heading_for, pair), *COLUMNS, *(f"{code} {name}" for code in pair for name in GRAMMAR)]
    rows = [
        [
            e.source,
            e.target,
            e.pos,
            e.domain,
            e.note,
            e.status,
            *write_grammar(source),
            *write_grammar(target),
        ]
        for e in entries
        for source, target in [grammar_of(e)]
    ]
    kept = [n < 2 + len(COLUMNS) or any(row[n] for row in rows) for n in range(len(header))]
    return [list(compress(row, kept)) for row in (header, *rows)]
