"""Puts translations into the parts of a workbook, and keeps what depends on the cells in step."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from lxml import etree

from mmtm.errors import FileError
from mmtm.formats.documents.document import Translation
from mmtm.formats.documents.ooxml.package import Package
from mmtm.formats.documents.ooxml.runs import beside
from mmtm.formats.documents.pieces import Piece
from mmtm.formats.documents.xlsx import formulas, strings, tables
from mmtm.formats.documents.xlsx.cells import Address, area, cells, typed_text
from mmtm.formats.documents.xlsx.sheets import Sheet, Text
from mmtm.formats.xml_stream import Element

LONGEST_CELL = 32_767


class Writer:
    """Gathers the changed parts, beginning with the `drawn` ones."""

    def __init__(
        self, package: Package, translations: Mapping[int, Translation], drawn: Iterable[tuple[str, Element]]
    ) -> None:
        self._package, self._translations = package, translations
        self._parts = dict(drawn)
        self._users: dict[int, list[tuple[Element, list[Piece]]]] = defaultdict(list)
        self._kept: set[int] = set()
        self._renames: dict[str, dict[str, str]] = {}
        self.changed: list[tuple[str, str]] = []  # each cell whose text differs now, with its old text
        self.mended: list[str] = []  # the headers that could not stay as they were translated

    def parts(self, sheets: Sequence[Sheet]) -> dict[str, Element]:
        main = self._package.main
        for sheet in sheets:
            self._cells(sheet)
            self._comments(sheet)
        if self._users:
            strings.share(
                self._edit(self._package.related(main, "sharedStrings")[0]), self._users, self._kept
            )
        if any(self._renames.values()):
            for name in (main, *self._package.of_kind("chart")):
                self._rename(name, [])
            for sheet in sheets:
                for name in (sheet.part, *sheet.tables):
                    self._rename(name, sheet.tables)
        # Or a formula that repeats a cell would still show the source.
        if self.changed and any(sheet.computes_text for sheet in sheets):
            for calculation in self._edit(main).iterfind("{*}calcPr"):
                calculation.set("fullCalcOnLoad", "1")
        return self._parts

    def _edit(self, name: str) -> Element:
        if name not in self._parts:
            self._parts[name] = self._package.parse(name)
        return self._parts[name]

    def _translated(self, sheet: Sheet, address: Address, text: Text) -> list[Piece] | None:
        pieces = text.paragraph.translated(self._translations)
        if pieces and (size := strings.length(strings.written(pieces))) > LONGEST_CELL:
            cause = f"the translation of {sheet.cite(address)} has {size:,} characters"
            raise FileError(self._package.path, f"{cause}, and Excel holds {LONGEST_CELL:,}; shorten it")
        return pieces

    def _cells(self, sheet: Sheet) -> None:
        new: dict[Address, list[Piece]] = {}
        for address, text in sheet.cells.items():
            if (pieces := self._translated(sheet, address, text)) is not None:
                new[address] = pieces
            elif text.shared is not None:
                self._kept.add(text.shared)
        if not new:
            return
        for table in map(self._edit, sheet.tables):
            self._renames[tables.table_name(table).casefold()], mended = tables.follow(table, new)
            self.mended += map(sheet.cite, mended)
        for address, cell in typed_text(self._edit(sheet.part)):
            if address not in new:
                continue
            text, pieces = sheet.cells[address], new[address]
            if text.shared is None:
                cell[:] = [
                    strings.fill(etree.Element(beside(cell, "is")), pieces),
                    *cell.findall("{*}extLst"),
                ]
                cell.set("t", "inlineStr")
            else:
                self._users[text.shared] += [(value, pieces) for value in cell.iterfind("{*}v")]
            if strings.written(pieces) != text.plain:
                self.changed.append((sheet.cite(address), text.plain))

    def _comments(self, sheet: Sheet) -> None:
        for part, comments in sheet.comments.items():
            new = {n: self._translated(sheet, *comment) for n, comment in comments.items()}
            if any(pieces is not None for pieces in new.values()):
                for n, comment in enumerate(list(self._edit(part).iter("{*}comment"))):
                    if (pieces := new.get(n)) is not None:
                        strings.fill(comment.findall("{*}text")[0], pieces)

    def _rename(self, part: str, own_tables: Sequence[str]) -> None:
        """Mends the formulas that name a column. Inside a table, they need not name the table."""
        root = self._parts[part] if part in self._parts else self._package.parse(part)
        homes = dict.fromkeys(root.iter(), tables.table_name(root)) if part in own_tables else {}
        for table in map(self._package.parse, own_tables):
            place = area(table.get("ref", ""))
            inside = (cell for address, cell in cells(root) if place.holds(address))
            homes |= {formula: tables.table_name(table) for cell in inside for formula in cell}
        if sum(formulas.rename(f, self._renames, homes.get(f, "")) for f in root.iter(*formulas.FORMULAS)):
            self._parts[part] = root
