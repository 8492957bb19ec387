"""An alignment that a person can correct.

It follows the alignment editor of EURAMIS (Blatt, section 2.4).
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from os import PathLike
from pathlib import Path

from mmtm import formats
from mmtm.errors import MmtmError
from mmtm.formats.extensions import check_folder
from mmtm.jobs.aligning import saved, units
from mmtm.jobs.aligning.links import Languages, link, rows_of
from mmtm.jobs.aligning.rows import SIDES, AlignedRow, Side, cell_of, cut, rewritten, text_of, with_cell
from mmtm.jobs.aligning.units import Sheet
from mmtm.jobs.attributes import DocumentAttributes
from mmtm.jobs.storing import ImportReport
from mmtm.jobs.workspace import Workspace, segment

DOUBTFUL = 0.9
BLANK = AlignedRow(((), ()))


class DocumentAlignment:
    """A document beside its translation, as `Memory.align` returns it. One thread may change it.

    A cell is named by its row's index and "source" or "target". No operation shifts a whole column, so
    the rows below a correction stay as they are. A row that is left empty on both sides disappears.
    """

    def __init__(self, workspace: Workspace, sheet: Sheet) -> None:
        self._workspace, self._sheet = workspace, sheet
        self._past: list[Sheet] = []
        self._future: list[Sheet] = []
        self._kept = sheet

    @property
    def rows(self) -> tuple[AlignedRow, ...]:
        return self._sheet.rows

    @property
    def files(self) -> tuple[str, ...]:
        """The paths of the original and the translation; empty if the rows came from stored units."""
        return self._sheet.files

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._sheet.warnings

    @property
    def modified(self) -> bool:
        """Whether it has changed since it was opened, saved or stored."""
        return self._sheet is not self._kept

    @property
    def attributes(self) -> DocumentAttributes:
        return self._sheet.attributes

    @attributes.setter
    def attributes(self, attributes: DocumentAttributes) -> None:
        self._commit(replace(self._sheet, attributes=attributes))

    @property
    def languages(self) -> Languages:
        """The source and target language. Exporting and storing need both."""
        return self._sheet.languages

    @languages.setter
    def languages(self, languages: Languages) -> None:
        source, target = map(self._workspace.language, languages)
        if source and source == target:
            raise MmtmError(f"the source and the target are both {source}")
        self._commit(replace(self._sheet, languages=(source, target)))

    def confirm(self, row: int, confirmed: bool = True) -> None:
        self._change({row: [replace(self._row(row), confidence=float(confirmed), confirmed=confirmed)]})

    def merge(self, row: int, side: Side) -> None:
        """Appends the next text of this column to the cell."""
        cell = cell_of(self._row(row), side)
        below = next((n for n in range(row + 1, len(self.rows)) if cell_of(self.rows[n], side)), None)
        if below is None:
            raise MmtmError(f"there is no {side} text below this row")
        merged = with_cell(self.rows[row], side, cell + cell_of(self.rows[below], side), confirmed=True)
        self._change({row: [merged], below: [with_cell(self.rows[below], side, ())]})

    def split(self, row: int, side: Side, offset: int) -> None:
        """Moves the text from `offset` on to the cell below if that is empty, else to a new row."""
        head, tail = cut(cell_of(self._row(row), side), offset)
        if not head or not tail:
            raise MmtmError("a cell can be split only inside its text")
        first = with_cell(self.rows[row], side, head, confirmed=True)
        if row + 1 < len(self.rows) and not cell_of(self.rows[row + 1], side):
            self._change({row: [first], row + 1: [with_cell(self.rows[row + 1], side, tail)]})
        else:
            self._change({row: [first, with_cell(BLANK, side, tail)]})

    def delete(self, row: int, side: Side | None = None) -> None:
        """Empties a cell, or removes the whole row."""
        old = self._row(row)
        if side is None or cell_of(old, side):
            self._change({row: [with_cell(old, side, ())] if side else []})

    def move(self, row: int, side: Side, to: int) -> None:
        """Puts a cell's text in another row. What was there comes here, as crossed sentences need."""
        here, there = self._row(row), self._row(to)
        if row != to:
            moved = with_cell(there, side, cell_of(here, side), confirmed=True)
            self._change({to: [moved], row: [with_cell(here, side, cell_of(there, side))]})

    def edit(self, row: int, side: Side, text: str) -> None:
        """Sets a cell's text, and keeps its inline tags."""
        cell, text = cell_of(self._row(row), side), segment(text).text
        cell = cell if text == text_of(cell) else rewritten(cell, text)
        self._change({row: [with_cell(self.rows[row], side, cell, confirmed=True)]})

    def find(
        self, text: str, side: Side | None = None, *, match_case: bool = False
    ) -> list[tuple[int, Side, int, int]]:
        """The row, side, start and end of each occurrence."""
        pattern = _literal(text, match_case)
        return [
            (n, each, *found.span())
            for n, row in enumerate(self.rows)
            for each in ([side] if side else SIDES)
            for found in pattern.finditer(text_of(cell_of(row, each)))
        ]

    def replace(self, old: str, new: str, side: Side | None = None, *, match_case: bool = False) -> int:
        """Replaces everywhere, as one step, and says how often. It confirms no row: nobody read them."""
        found, pattern, new = (
            self.find(old, side, match_case=match_case),
            _literal(old, match_case),
            segment(new).text,
        )
        changed: dict[int, list[AlignedRow]] = {}
        for n, each in dict.fromkeys(place[:2] for place in found):
            (row,) = changed.get(n, [self.rows[n]])
            cell = cell_of(row, each)
            cell = rewritten(cell, segment(pattern.sub(lambda _: new, text_of(cell))).text)
            changed[n] = [replace(row, _cells=with_cell(row, each, cell)._cells)]
        self._change(changed)
        return len(found)

    def next_doubtful(self, after: int = -1, below: float = DOUBTFUL) -> int | None:
        """The next unconfirmed row with less confidence or an empty side, going round at the end."""
        order = ((after + step) % len(self.rows) for step in range(1, len(self.rows) + 1))
        for n in order:
            row = self.rows[n]
            if not row.confirmed and (row.confidence < below or not row.source or not row.target):
                return n
        return None

    def realign(self, row: int) -> None:
        """Confirms this row and aligns all below it afresh, around the rows that are confirmed."""
        rows = [*self.rows[:row], replace(self._row(row), confidence=1.0, confirmed=True)]
        for confirmed, group in groupby(self.rows[row + 1 :], lambda each: each.confirmed):
            stretch = list(group)
            if not confirmed:
                source, target = ([p for each in stretch for p in cell_of(each, side)] for side in SIDES)
                links = link(self._workspace, self.languages, source, target)
                stretch = rows_of(links, source, target)
            rows += stretch
        self._commit(replace(self._sheet, rows=tuple(rows)))

    def undo(self) -> bool:
        """Whether there was anything to undo."""
        return self._step(self._past, self._future)

    def redo(self) -> bool:
        return self._step(self._future, self._past)

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the work so far, for `Memory.open_alignment`."""
        sheet = self._sheet  # another thread may go on correcting
        units.refuse_inputs(self._workspace, [sheet], Path(path))
        saved.save(sheet, Path(path))
        self._kept = sheet

    def resume(self, path: str | PathLike[str]) -> None:
        """Takes up saved work on the same documents, as one step that can be undone."""
        self._commit(saved.load(Path(path)))
        self._kept = self._sheet

    def export(
        self,
        path: str | PathLike[str],
        *,
        glossary: bool = False,
        markup: bool = False,
        min_confidence: float = 0.0,
    ) -> int:
        """Writes the rows that have both texts, in the format that the extension names. Returns how many."""
        sheets = [self._sheet]
        return units.export(self._workspace, sheets, Path(path), glossary, markup, min_confidence)

    def store(self, *, min_confidence: float = 0.0) -> ImportReport:
        """Stores confirmed rows as reviewed and the others as aligned. `Memory.annotate` does the rest."""
        report = units.store(self._workspace, [self._sheet], min_confidence)
        self._kept = self._sheet
        return report

    def _row(self, row: int) -> AlignedRow:
        if not 0 <= row < len(self.rows):
            raise MmtmError(f"there is no row {row}")
        return self.rows[row]

    def _change(self, changes: dict[int, list[AlignedRow]]) -> None:
        rows = list(self.rows)
        for n in sorted(changes, reverse=True):
            rows[n : n + 1] = [row for row in changes[n] if row.source or row.target]
        self._commit(replace(self._sheet, rows=tuple(rows)))

    def _commit(self, sheet: Sheet) -> None:
        if sheet != self._sheet:
            self._past.append(self._sheet)
            self._future.clear()
            self._sheet = sheet

    def _step(self, taken: list[Sheet], given: list[Sheet]) -> bool:
        if not taken:
            return False
        given.append(self._sheet)
        self._sheet = taken.pop()
        return True


class AlignmentSet:
    """Alignments that go out together. Translations of one original merge into multilingual units."""

    def __init__(self, workspace: Workspace, sheets: Sequence[Sheet]) -> None:
        self._workspace = workspace
        self.alignments = tuple(DocumentAlignment(workspace, sheet) for sheet in sheets)

    @staticmethod
    def check_outputs(
        *documents: str | PathLike[str],
        export: str | PathLike[str] | None = None,
        glossary: bool = False,
        save: str | PathLike[str] | None = None,
    ) -> None:
        """Refuses the names that `export` and `save` would, before any time is spent on aligning."""
        for path in (Path(each) for each in (export, save) if each):
            units.refuse_documents(map(Path, documents), path)
            check_folder(path)
        if export:
            formats.check_writable(Path(export), lexicon=units.is_lexicon(Path(export), glossary))
        if save:
            saved.check_name(Path(save))

    def export(
        self,
        path: str | PathLike[str],
        *,
        glossary: bool = False,
        markup: bool = False,
        min_confidence: float = 0.0,
    ) -> int:
        sheets = [alignment._sheet for alignment in self.alignments]
        return units.export(self._workspace, sheets, Path(path), glossary, markup, min_confidence)

    def store(self, *, min_confidence: float = 0.0) -> ImportReport:
        sheets = [alignment._sheet for alignment in self.alignments]
        return units.store(self._workspace, sheets, min_confidence)


def _literal(text: str, match_case: bool) -> re.Pattern[str]:
    if not text:
        raise MmtmError("there is no text to find")
    return re.compile(re.escape(segment(text).text), 0 if match_case else re.IGNORECASE)
