"""The rows of an alignment, and the cells in them. All are immutable, which makes undoing simple."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from typing import Literal

from mmtm.errors import MmtmError
from mmtm.text.joining import gap, join
from mmtm.text.markup import pairs
from mmtm.text.segment import Segment, Tag

Side = Literal["source", "target"]
SIDES: tuple[Side, Side] = ("source", "target")


@dataclass(frozen=True, slots=True)
class Piece:
    """A sentence of a document, or what a person has made of one."""

    segment: Segment
    lines: tuple[int, ...] = ()
    paragraph: int = 0
    style: str = ""


Cell = tuple[Piece, ...]


@dataclass(frozen=True, slots=True)
class AlignedRow:
    """Texts that translate each other. One of them is empty where a sentence has no counterpart."""

    _cells: tuple[Cell, Cell] = field(repr=False)
    confidence: float = 0.0  # the probability that the row is right
    confirmed: bool = False  # a person has checked or changed it

    @property
    def source(self) -> str:
        return text_of(self._cells[0])

    @property
    def target(self) -> str:
        return text_of(self._cells[1])

    @property
    def source_lines(self) -> list[int]:
        """The numbers of its sentences in the document, from 0: lines, if that has a sentence a line."""
        return lines_of(self._cells[0])

    @property
    def target_lines(self) -> list[int]:
        return lines_of(self._cells[1])

    def __repr__(self) -> str:
        return f"AlignedRow({self.source!r}, {self.target!r}, {self.confidence:.2f}, {self.confirmed})"


def cell_of(row: AlignedRow, side: Side) -> Cell:
    if side not in SIDES:
        raise MmtmError(f"{side!r} is not a side; use source or target")
    return row._cells[SIDES.index(side)]


def with_cell(row: AlignedRow, side: Side, cell: Cell, *, confirmed: bool = False) -> AlignedRow:
    """The aligner's confidence was in another row, so this one is either certain or doubtful."""
    cells = (cell, row._cells[1]) if side == "source" else (row._cells[0], cell)
    return AlignedRow(cells, float(confirmed), confirmed)


def text_of(cell: Cell) -> str:
    return join((piece.segment.text for piece in cell), None)


def lines_of(cell: Cell) -> list[int]:
    return list(dict.fromkeys(line for piece in cell for line in piece.lines))


def joined(segments: Iterable[Segment]) -> Segment:
    """As running text. Each sentence numbers its tags from 1, so a number that is taken gives way."""
    text = ""
    tags: list[Tag] = []
    for segment in segments:
        text += gap(text, segment.text, None)
        taken, own = {tag.id for tag in tags}, dict.fromkeys(tag.id for tag in segment.tags)
        ids = {id: id for id in own}
        if not taken.isdisjoint(own):
            free = (str(n) for n in range(1, len(taken) + len(own) + 1) if str(n) not in taken)
            ids = dict(zip(own, free, strict=False))
        tags += [replace(tag, position=tag.position + len(text), id=ids[tag.id]) for tag in segment.tags]
        text += segment.text
    return Segment(text, tuple(tags))


def segment_of(cell: Cell) -> Segment:
    return joined(piece.segment for piece in cell)


def cut(cell: Cell, offset: int) -> tuple[Cell, Cell]:
    """The text before and after an offset, less the spaces there."""
    head: list[Piece] = []
    tail: list[Piece] = []
    last = ""
    for piece in cell:
        text = piece.segment.text
        offset -= len(gap(last, text, None))
        last += text
        if not text[: max(offset, 0)].strip():
            tail.append(piece)
        elif not text[offset:].strip():
            head.append(piece)
        else:
            before, after = _cut(piece.segment, offset)
            head.append(replace(piece, segment=before))
            tail.append(replace(piece, segment=after))
        offset -= len(text)
    return tuple(head), tuple(tail)


def _cut(segment: Segment, offset: int) -> tuple[Segment, Segment]:
    """A pair of tags that spans the cut is closed before it and opened again after it."""
    head, tail, tags = segment.text[:offset].rstrip(), segment.text[offset:].lstrip(), segment.tags
    start = len(segment.text) - len(tail)
    opening = (n for n, tag in enumerate(tags) if tag.position >= len(head) and tag.kind == "open")
    first = min(next(opening, len(tags)), sum(tag.position <= start for tag in tags))
    spanning = [(a, b) for a, b in pairs(tags).items() if a < first <= b]
    before = [replace(tag, position=min(tag.position, len(head))) for tag in tags[:first]]
    before += [replace(tags[b], position=len(head)) for _, b in spanning]
    after = [replace(tags[a], position=0) for a, _ in reversed(spanning)]
    after += [replace(tag, position=max(tag.position - start, 0)) for tag in tags[first:]]
    return Segment(head, tuple(before)), Segment(tail, tuple(after))


def rewritten(cell: Cell, text: str) -> Cell:
    """The cell with other text. Tags stay with the words around them."""
    if not (text := text.strip()):
        return ()
    old = segment_of(cell)
    tags: list[Tag] = []
    changes = SequenceMatcher(None, old.text, text, autojunk=False).get_opcodes() if old.tags else []
    for tag in old.tags:
        position = len(text)
        for kind, start, end, new_start, new_end in changes:
            if start <= tag.position < end or (tag.position == end and tag.kind == "close"):
                inside = new_end if tag.kind == "close" else new_start
                position = new_start + tag.position - start if kind == "equal" else inside
                break
        tags.append(replace(tag, position=max(position, tags[-1].position if tags else 0)))
    first = cell[0] if cell else Piece(old)
    return (replace(first, segment=Segment(text, tuple(tags)), lines=tuple(lines_of(cell))),)
