"""Cuts paragraphs into passages, and puts translations in their places."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise
from pathlib import Path

import regex

from mmtm.errors import FileError
from mmtm.formats.documents.document import Passage, Settings, Translation
from mmtm.formats.documents.pieces import Mark, Piece
from mmtm.formats.documents.sentence import Sentence
from mmtm.text.sentences import PLACEHOLDER, splitter

LONGEST_PARAGRAPH = 1_000_000
MOST_PIECES = 10_000  # in one sentence
UNSPACED_END = regex.compile(r"[\u3000-\u303f\uff00-\uffef\p{Han}\p{Hiragana}\p{Katakana}][\p{Pe}\p{Pf}]*$")

Flag = Callable[[Translation], Mark]  # makes the mark that asks for a review


@dataclass(slots=True)
class Paragraph:
    """A paragraph as its sentences and the pieces between them."""

    parts: list[Piece | Sentence]
    first: int = 0  # the index of its first passage in the document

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
        index, abuts = self.first, False
        for part in self.parts:
            if isinstance(part, Piece):
                pieces.append(part)
                abuts = abuts and not part.text and part.role != "break"
                continue
            translation = translations.get(index)
            if translation is None:
                new = part.pieces
            else:
                new = part.translated(translation, flag(translation) if flag and translation.review else None)
            text = "".join(piece.text for piece in new)
            if not text and index > self.first and pieces and pieces[-1].text.isspace():
                pieces.pop()  # it was joined to the sentence before
            elif text and abuts:  # Chinese and Japanese leave no space between sentences
                pieces.append(Piece("text", " ", (), part.pieces[0].marks, Translation(part.source)))
            pieces += new
            if text:
                was_unspaced = UNSPACED_END.search(part.source.text)
                abuts = bool(was_unspaced and not UNSPACED_END.search(text) and not text[-1].isspace())
            index += 1
        return pieces


class Passages:
    """Gathers a document's passages as its reader finds paragraphs."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self.found: list[Passage] = []
        self._path = path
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
        return Paragraph(parts)

    def _sentences(self, pieces: list[Piece]) -> Iterator[Piece | Sentence]:
        text = "".join(map(_seen, pieces))
        spans = [(a, b) for a, b in self._split(text) if any(map(str.isalnum, text[a:b]))]
        pieces = list(_divided(pieces, [edge for span in spans for edge in span]))
        offsets = list(accumulate((len(_seen(piece)) for piece in pieces), initial=0))
        done = 0
        for start, end in spans:
            # Whatever has no width and stands at either edge stays outside.
            first, last = bisect_right(offsets, start) - 1, bisect_left(offsets, end)
            if last - first > MOST_PIECES:
                raise FileError(self._path, f"a sentence has more than {MOST_PIECES:,} runs of text and tags")
            yield from pieces[done:first]
            yield Sentence(pieces[first:last])
            done = last
        yield from pieces[done:]


def _seen(piece: Piece) -> str:
    return PLACEHOLDER if piece.role == "word" else piece.text


def _divided(pieces: list[Piece], cuts: list[int]) -> Iterator[Piece]:
    start = 0
    for piece in pieces:
        end = start + len(_seen(piece))
        if inside := cuts[bisect_right(cuts, start) : bisect_left(cuts, end)]:
            for a, b in pairwise(sorted({start, *inside, end})):
                yield replace(piece, text=piece.text[a - start : b - start])
        else:
            yield piece
        start = end
