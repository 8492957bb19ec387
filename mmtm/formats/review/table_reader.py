"""The reviewer's Word table as it reads with every tracked change accepted."""

from collections.abc import Iterator
from pathlib import Path

from mmtm.formats.documents.ooxml.package import WORD, Package
from mmtm.formats.review.rows import STATES, Key, Returned, State, from_shown
from mmtm.formats.review.table_writer import NOTE, SEPARATOR, TARGET
from mmtm.formats.xml_stream import Element, name_of
from mmtm.text.segment import Segment

UNSEEN = {"del", "moveFrom", "pPr", "rPr", "drawing", "pict", "AlternateContent", "rt"}
CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "\u2011", "softHyphen": "\u00ad"}
NOTES = {"commentReference": "comments", "footnoteReference": "footnotes"}

Comments = dict[tuple[str, str], str]  # by the name of the reference, and its id


def read_rows(path: Path) -> Iterator[Returned]:
    package = Package(path, WORD)
    body, comments = package.parse(package.main), _comments(package)
    for table in body.iter("{*}tbl"):
        rows = [row for row in _own(table, "tr") if row.find("{*}trPr/{*}del") is None]
        texts = [[_paragraphs(cell) for cell in _own(row, "tc")] for row in rows]
        header = next((cells for cells in texts if _target_column(cells) is not None), None)
        for row, cells in zip(rows, texts, strict=True):
            if cells is not header:
                yield _returned(cells, _target_column(header or []), _taken(row, comments))
    if stray := _taken(body, comments):  # on the title or on a deleted row
        yield Returned(None, Segment(""), Segment(""), None, stray)


def _returned(cells: list[list[str]], column: int | None, comments: list[str]) -> Returned:
    """A column that the reviewer has added holds notes."""
    labelled = next((n for n, cell in enumerate(cells) if cell and Key.find(cell[0])), None)
    if len(cells) == 2:
        column = 0 if labelled == 1 else 1
    if labelled is None or column is None or column == labelled or column >= len(cells):
        text = SEPARATOR.join(line for cell in cells for line in cell)
        return Returned(None, Segment(""), from_shown(text), None, comments)
    label, source, *notes = *cells[labelled], ""
    notes = [note.removeprefix(NOTE) for note in notes]
    notes += [line for n, cell in enumerate(cells) if n not in (labelled, column) for line in cell]
    target = from_shown("\n".join(cells[column]))
    return Returned(Key.find(label), from_shown(source), target, _state(label), [*notes, *comments], label)


def _state(label: str) -> State | None:
    words = label.lower().replace(SEPARATOR.strip(), " ").split()
    return next((state for state in reversed(STATES.values()) if state in words), None)


def _target_column(cells: list[list[str]]) -> int | None:
    """Of the header, wherever sorting has put it."""
    firsts = [cell[0] if cell else "" for cell in cells]
    found = (n for n, text in enumerate(firsts) if text.startswith(f"{TARGET} ("))
    return None if any(map(Key.find, firsts)) else next(found, None)


def _own(parent: Element, name: str) -> Iterator[Element]:
    """Also inside content controls, but not those of a table within."""
    for child in parent:
        if name_of(child) == name:
            yield child
        elif name_of(child) in ("sdt", "sdtContent", "customXml"):
            yield from _own(child, name)


def _paragraphs(cell: Element) -> list[str]:
    found, text = [], ""
    for paragraph in _own(cell, "p"):
        text += _text(paragraph)
        # A paragraph whose mark is deleted runs on into the next.
        if all(paragraph.find(f"{{*}}pPr/{{*}}rPr/{{*}}{gone}") is None for gone in ("del", "moveFrom")):
            found.append(text)
            text = ""
    found.append(text)
    filled = [n for n, each in enumerate(found) if each.strip()]
    return found[filled[0] : filled[-1] + 1] if filled else []


def _text(element: Element) -> str:
    name = name_of(element)
    if name == "t":
        return element.text or ""
    return "" if name in UNSEEN else CHARACTERS.get(name) or "".join(map(_text, element))


def _comments(package: Package) -> Comments:
    found = {}
    for reference, kind in NOTES.items():
        for part in package.related(package.main, kind):
            for comment in package.parse(part):
                author, text = _attribute(comment, "author"), "\n".join(_paragraphs(comment)).strip()
                found[reference, _attribute(comment, "id")] = f"{author}: {text}" if author and text else text
    return found


def _taken(element: Element, comments: Comments) -> list[str]:
    """The comments on it, which leave `comments`."""
    references = element.iter(*(f"{{*}}{name}" for name in NOTES))
    return [
        text for each in references if (text := comments.pop((name_of(each), _attribute(each, "id")), ""))
    ]


def _attribute(element: Element, name: str) -> str:
    return element.get(element.tag.removesuffix(name_of(element)) + name, "")
