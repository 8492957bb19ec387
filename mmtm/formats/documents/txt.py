"""Plain text: paragraphs that are wrapped over several lines, and lines that stand alone."""

import re
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby, pairwise
from pathlib import Path

from mmtm.formats.documents.document import Document, Passage, Settings, Translation
from mmtm.formats.documents.paragraphs import Paragraph, Passages
from mmtm.formats.documents.pieces import Piece
from mmtm.formats.documents.sentence import UNWRITABLE
from mmtm.formats.documents.source import Edited, Source, list_doubts
from mmtm.text.markup import composed

LINE = re.compile(r"(?!\Z)([^\r\n]*)(\r\n|\r|\n|\Z)")
LINE_END = re.compile(r"[\r\n]+")
LEAD = re.compile(r"\s*(?P<bullet>(?:[-*+•◦▪–]|\(?(?:\d{1,3}|[a-z])\))\s+|\d{1,2}\.\s+(?=[^\Wa-z\d]))?")
SPACE = re.compile(r"((?<! ) *+[\t\r\n]\s*)")
CLOSED = re.compile(r"[.!?:;…。！？]\W*$")
WIDTHS = range(40, 133)  # at which text is wrapped

Line = re.Match[str]


@dataclass(frozen=True, slots=True)
class Block:
    """A paragraph of the text, with its place and layout in the file."""

    span: range
    paragraph: Paragraph
    lead: str  # the indent or bullet of its first line
    joint: str  # the line end and indent between its lines, if it has several


class Text(Document):
    """A plain text file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._source = Source(path, settings.source, settings.encoding)
        text = self._source.text
        lines = list(LINE.finditer(text))
        self._width = _width(lines)
        self._blocks: list[Block] = []
        passages = Passages(path, settings)
        for first, *rest in _paragraphs(lines, self._width):
            lead = _lead(first)[0]
            span = range(first.start() + len(lead), [first, *rest][-1].end(1))
            pieces = [
                Piece("break", raw=(part,))
                if n % 2 and not LINE_END.search(part)
                else Piece("text", " ", (part,))
                if n % 2
                else Piece("text", part)
                for n, part in enumerate(SPACE.split(text[span.start : span.stop]))
            ]
            joint = first[2] + _lead(rest[0])[0] if rest else ""
            self._blocks.append(Block(span, passages.add(pieces, "li" if lead.strip() else "p"), lead, joint))
        super().__init__(path, passages.found)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        original = Edited(self._source.text, ())
        edits, doubtful = [], []
        line, done = 1, 0
        for block in self._blocks:
            if (pieces := block.paragraph.translated(translations)) is None:
                continue
            text = "".join(_one_line(piece.text) or original.piece(piece) for piece in pieces)
            rows = self._wrapped(text, block) if block.joint else [text]
            edits.append((block.span.start, block.span.stop, block.joint.join(rows)))
            line += len(re.findall(r"\r\n|\r|\n", self._source.text[done : block.span.start]))
            if any(piece.translation and piece.translation.review for piece in pieces):
                doubtful.append(line)
            line, done = line + len(rows) - 1, block.span.stop
        self._source.write(path, original.whole(edits))
        list_doubts(path, "plain text has no review marks; check the paragraphs at line", doubtful)

    def _wrapped(self, text: str, block: Block) -> list[str]:
        width = max(self._width - max(len(block.lead), len(block.joint.lstrip("\r\n"))), WIDTHS.start // 2)
        wrapper = textwrap.TextWrapper(
            width, expand_tabs=False, replace_whitespace=False, break_long_words=False, break_on_hyphens=False
        )
        return wrapper.wrap(text) or [""]


class Lines(Document):
    """A sentence a line. Passage n is line n, blank or not, and a translation never adds a line."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._source = Source(path, settings.source, settings.encoding)
        self._spans: list[tuple[int, int]] = []
        passages = []
        for number, line in enumerate(LINE.finditer(self._source.text)):
            text = line[1].strip()
            start = line.start() + line[1].index(text)
            self._spans.append((start, start + len(text)))
            passages.append(Passage(composed(text), paragraph=number))
        super().__init__(path, passages)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        edits = [(*self._spans[n], _one_line(new.segment.text)) for n, new in translations.items()]
        self._source.write(path, Edited(self._source.text, ()).whole(edits))


def read_document(path: Path, settings: Settings) -> Document:
    return Lines(path, settings) if settings.segmented else Text(path, settings)


def _one_line(text: str) -> str:
    return LINE_END.sub(" ", UNWRITABLE.sub(" ", text))


def _lead(line: Line) -> re.Match[str]:
    lead = LEAD.match(line[1])
    assert lead  # it matches nothing too
    return lead


def _length(line: Line) -> int:
    return len(composed(line[1].rstrip()).text)


def _runs_on(line: Line, following: Line) -> bool:
    """Whether a sentence plainly goes on in the next line."""
    begins_small = following[1].lstrip()[:1].islower() and not _lead(following)["bullet"]
    return begins_small and not CLOSED.search(line[1][-20:])


def _width(lines: list[Line]) -> int:
    """The width at which the file is wrapped, judged by the long lines that end in mid-sentence; or 0."""
    long = [(a, b) for a, b in pairwise(lines) if _length(a) >= WIDTHS.start * 3 // 4 and b[1].strip()]
    cut = sorted(_length(a) for a, b in long if _runs_on(a, b))
    # A list of phrases in lower case looks the same, but has no full stops.
    if not cut or len(cut) * 4 < len(long) or not any(CLOSED.search(line[1][-20:]) for line in lines):
        return 0
    width = cut[len(cut) * 9 // 10]
    return max(width, WIDTHS.start) if width < WIDTHS.stop else 0


def _paragraphs(lines: list[Line], width: int) -> Iterator[list[Line]]:
    for filled, group in groupby(lines, lambda line: bool(line[1].strip())):
        if not filled:
            continue
        first, *rest = group
        paragraph = [first]
        for line in rest:
            if not (width and _continues(paragraph[-1], line, width)):
                yield paragraph
                paragraph = []
            paragraph.append(line)
        yield paragraph


def _continues(line: Line, following: Line, width: int) -> bool:
    """Whether the line ended only because the next word would not fit."""
    if _lead(following)["bullet"] or "\t" in line[1].strip() or not any(map(str.isalnum, following[1])):
        return False
    needed = _length(line) + 1 + len(following[1].split()[0])
    return any(map(str.isalnum, line[1])) and needed > width * (0.6 if _runs_on(line, following) else 0.9)
