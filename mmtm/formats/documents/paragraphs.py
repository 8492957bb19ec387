"""Cuts paragraphs into passages, and puts translations in their places."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.documents.document import Passage, Settings, Translation
from mmtm.formats.documents.pieces import Mark, Piece
from mmtm.formats.documents.sentence import Sentence
from mmtm.text.joining import gap
from mmtm.text.sentences import PLACEHOLDER, splitter, without_notes

LONGEST_PARAGRAPH = 1_000_000
MOST_PIECES = 10_000  # in one sentence

Flag = Callable[[Translation], Mark]  # makes the mark that asks for a review


@dataclass(slots=True)
class Paragraph:
    """A paragraph as its sentences and the pieces between them."""

    parts: list[Piece | Sentence]
    first: int = 0  # the index of its first passage in the document
    source: str | None = None  # the languages, which decide what joins its sentences
    target: str | None = None

    @property
    def sentences(self) -> list[Sentence]:
        return [part for part in self.parts if isinstance(part, Sentence)]

    def translated(
        self, translations: Mapping[int, Translation], flag: Flag | None = None
    ) -> list[Piece] | None:
        """Its new pieces, or None where none of it is translated."""
        if not any(self.first + n in translations for n in range(len(self.sentences))):
            return None
        pieces: list[Piece] = []
        index, end = self.first, 0  # `end`: how many of the pieces reach to the end of the last sentence
        last_source = last_text = ""
        for part in self.parts:
            if isinstance(part, Piece):
                pieces.append(part)
                continue
            translation = translations.get(index)
            if translation is None:
                new = part.pieces
            else:
                new = part.translated(translation, flag(translation) if flag and translation.review else None)
            text = "".join(piece.text for piece in new)
            if not text and index > self.first and pieces and pieces[-1].text.isspace():
                pieces.pop()  # it was joined to the sentence before
            elif text and (last_text, text) != (last_source, part.source.text):
                wanted = gap(last_text, text, self.target)
                if wanted != gap(last_source, part.source.text, self.source):
                    pieces[end:] = _respaced(pieces[end:], wanted, part)
            pieces += new
            if text:
                last_source, last_text, end = part.source.text, text, len(pieces)
            index += 1
        return pieces


def _respaced(between: list[Piece], space: str, following: Sentence) -> list[Piece]:
    """What stands between two sentences, with a space or with none. Line breaks and marks stay."""
    text = "".join(piece.text for piece in between)
    if "\n" in text or any(piece.role in ("break", "word") for piece in between):
        return between
    if not space:
        return [replace(p, text=p.text.rstrip(" ")) if p.text else p for p in between if set(p.text) != {" "}]
    if text[-1:].isspace():
        return between
    return [*between, Piece("text", space, (), following.pieces[0].marks, Translation(following.source))]


class Passages:
    """Gathers a document's passages as its reader finds paragraphs."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self.found: list[Passage] = []
        self._path = path
        self._languages = settings.source, settings.target
        self._split = splitter(settings.source, settings.srx)

    def add(self, pieces: Sequence[Piece], style: str) -> Paragraph:
        return self.number(self.cut(pieces), style)

    def number(self, paragraph: Paragraph, style: str) -> Paragraph:
        paragraph.first = len(self.found)
        number = self.found[-1].paragraph + 1 if self.found else 0
        self.found += [Passage(s.source, paragraph=number, style=style) for s in paragraph.sentences]
        return paragraph

    def cut(self, pieces: Sequence[Piece]) -> Paragraph:
        if sum(len(piece.text) for piece in pieces) > LONGEST_PARAGRAPH:
            raise FileError(self._path, f"a paragraph is longer than {LONGEST_PARAGRAPH:,} characters")
        parts: list[Piece | Sentence] = []
        for is_break, group in groupby(pieces, lambda piece: piece.role == "break"):
            run = list(group)
            parts += run if is_break else self._sentences(run)
        return Paragraph(parts, 0, *self._languages)

    def _sentences(self, pieces: list[Piece]) -> list[Piece | Sentence]:
        text = "".join(map(_seen, pieces))
        spans = [without_notes(text, span) for span in self._split(text)]
        spans = [(a, b) for a, b in spans if any(map(str.isalnum, text[a:b]))]
        pieces = list(_divided(pieces, [edge for span in spans for edge in span]))
        offsets = list(accumulate(map(len, map(_seen, pieces)), initial=0))
        parts: list[Piece | Sentence] = []
        done = 0
        for start, end in spans:
            # Whatever has no width and stands at either edge stays outside.
            first, last = bisect_right(offsets, start) - 1, bisect_left(offsets, end)
            if last - first > MOST_PIECES:
                raise FileError(self._path, f"a sentence has more than {MOST_PIECES:,} runs of text and tags")
            parts += [*pieces[done:first], Sentence(pieces[first:last])]
            done = last
        return parts + pieces[done:]


def _seen(piece: Piece) -> str:
    return PLACEHOLDER if piece.role == "word" else piece.text


def _divided(pieces: list[Piece], cuts: list[int]) -> Iterator[Piece]:
    start = 0
    for piece in pieces:
        end = start + len(_seen(piece))
        if inside := cuts[bisect_right(cuts, start) : bisect_left(cuts, end)]:
            for a, b in pairwise(sorted({start, *inside, end})):
                yield Piece(piece.role, piece.text[a - start : b - start], piece.raw, piece.marks)
        else:
            yield piece
        start = end
