"""The text of a workbook's sheets. Each cell has its own passages, even where cells share a string."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from mmtm.errors import FileError
from mmtm.formats.documents.ooxml.package import Package
from mmtm.formats.documents.ooxml.runs import Formats
from mmtm.formats.documents.paragraphs import Paragraph, Passages
from mmtm.formats.documents.xlsx import formulas, strings
from mmtm.formats.documents.xlsx.cells import Address, area, typed_text
from mmtm.formats.xml_stream import Element


@dataclass(frozen=True, slots=True)
class Text:
    """That of a cell or a comment."""

    paragraph: Paragraph
    plain: str
    shared: int | None = None  # its place among the shared strings

    @property
    def passages(self) -> range:
        return range(self.paragraph.first, self.paragraph.first + len(self.paragraph.sentences))


@dataclass(slots=True)
class Sheet:
    """A sheet's text, and the parts that hold it."""

    name: str
    part: str
    tables: list[str]
    computes_text: bool  # some formula gives text
    compared: set[str] = field(default_factory=set)  # what its formulas, lists and filters look for
    cells: dict[Address, Text] = field(default_factory=dict)
    comments: dict[str, dict[int, tuple[Address, Text]]] = field(default_factory=dict)  # by part and position

    def texts(self) -> Iterator[tuple[Address, Text]]:
        yield from self.cells.items()
        for part in self.comments.values():
            yield from part.values()

    def cite(self, address: Address) -> str:
        return f"{self.name}!{address}"


class Sheets:
    """Reads the sheets of one workbook."""

    def __init__(self, package: Package, passages: Passages) -> None:
        self._package, self._passages, self._formats = package, passages, Formats(strings.UNSEEN)
        shared, styles = (package.related(package.main, kind) for kind in ("sharedStrings", "styles"))
        self._strings = package.parse(shared[0]).findall("{*}si") if shared else []
        self._fonts = strings.cell_fonts(package.parse(styles[0])) if styles else {}
        self._cut: dict[tuple[int, Element | None], Text] = {}

    def read(self, name: str, part: str) -> Sheet:
        package, root = self._package, self._package.parse(part)
        computes_text = root.find("{*}sheetData/{*}row/{*}c[@t='str']/{*}f") is not None
        sheet = Sheet(name, part, package.related(part, "table"), computes_text)
        for each in (root, *map(package.parse, sheet.tables)):
            sheet.compared.update(formulas.compared(each))
        for address, cell in typed_text(root):
            font = self._fonts.get(cell.get("s", "0"))
            if cell.get("t") != "s":
                text = self._text(next(cell.iterfind("{*}is"), cell), font)
            elif not (index := (cell.findtext("{*}v") or "").strip()):
                continue
            elif not index.isdecimal() or len(index) > 9 or int(index) >= len(self._strings):
                raise FileError(package.path, f"is damaged: the text of {sheet.cite(address)} is missing")
            else:
                text = self._shared(int(index), font)
            sheet.cells[address] = self._numbered(text, "cell")
        sheet.comments = {notes: self._comments(notes) for notes in package.related(part, "comments")}
        return sheet

    def _comments(self, part: str) -> dict[int, tuple[Address, Text]]:
        """A threaded comment has a stand-in here, which Excel writes anew."""
        root = self._package.parse(part)
        threads = {str(n) for n, a in enumerate(root.iter("{*}author")) if (a.text or "").startswith("tc=")}
        return {
            n: (area(comment.get("ref", "")).first, self._numbered(self._text(string, None), "comment"))
            for n, comment in enumerate(root.iter("{*}comment"))
            if comment.get("authorId") not in threads and (string := comment.find("{*}text")) is not None
        }

    def _shared(self, index: int, font: Element | None) -> Text:
        if (index, font) not in self._cut:
            self._cut[index, font] = replace(self._text(self._strings[index], font), shared=index)
        return self._cut[index, font]

    def _text(self, string: Element, font: Element | None) -> Text:
        pieces = strings.read_pieces(string, self._formats, font)
        return Text(self._passages.cut(pieces), strings.written(pieces))

    def _numbered(self, text: Text, style: str) -> Text:
        return replace(text, paragraph=self._passages.number(replace(text.paragraph), style))
