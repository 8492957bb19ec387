"""A sentence's pieces as a segment with tags, and a translated segment as pieces again."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from mmtm.formats.documents.document import Translation
from mmtm.formats.documents.pieces import Mark, Piece, containers, shared
from mmtm.text.markup import composed, pairs
from mmtm.text.segment import Segment, Tag

Marks = tuple[Mark, ...]
VISIBLE = ("text", "word", "object")
UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Sentence:
    """The pieces of one sentence, and the tagged segment that stands for them."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = pieces
        visible = [piece for piece in pieces if piece.role in VISIBLE]
        self._outer = reduce(shared, [containers(piece.marks) for piece in visible])
        self._plain = _plainest(visible)
        self._pairs: dict[str, Marks] = {}  # by tag id: all the inner marks that text there has
        self._objects: dict[str, Piece] = {}
        self.source = self._segment(visible)

    def _inner(self, piece: Piece) -> Marks:
        marks = piece.marks[len(self._outer) :]
        return () if marks == self._plain else tuple(mark for mark in marks if mark not in self._plain)

    def _segment(self, pieces: list[Piece]) -> Segment:
        stacks = list(map(self._inner, pieces))
        if len(pieces) == 1 and not stacks[0] and pieces[0].role == "text":  # as most sentences are
            return composed(pieces[0].text)
        text = ""
        tags: list[Tag] = []
        unclosed: list[tuple[str, int]] = []  # tag ids, each with its last piece
        for n, (piece, stack) in enumerate(zip(pieces, stacks, strict=True)):
            kept = len(shared(stacks[n - 1], stack)) if n else 0
            for depth in range(kept, len(stack)):
                marks, last = stack[: depth + 1], n
                while last + 1 < len(stacks) and stacks[last + 1][: depth + 1] == marks:
                    last += 1
                # Marks that begin and end together share one pair of tags.
                if depth == kept or unclosed[-1][1] != last:
                    unclosed.append((self._next_id(), last))
                    tags.append(Tag(len(text), "open", unclosed[-1][0]))
                self._pairs[unclosed[-1][0]] = marks
            if piece.role != "text":
                tags.append(Tag(len(text), "empty", self._next_id()))
                self._objects[tags[-1].id] = piece
            text += piece.text
            while unclosed and unclosed[-1][1] == n:
                tags.append(Tag(len(text), "close", unclosed.pop()[0]))
        return composed(text, tags)

    def _next_id(self) -> str:
        return str(len(self._pairs) + len(self._objects) + 1)

    def translated(self, translation: Translation, flag: Mark | None) -> list[Piece]:
        """The pieces that take the sentence's place. A `flag` goes around them."""
        around = (*self._outer, *([flag] if flag and translation.segment.text.strip() else []), *self._plain)
        body = self._with_links(self._placed(translation))
        return [
            *(piece for piece in self.pieces if piece.role == "start"),
            *(replace(piece, marks=around + piece.marks) for piece in body),
            *(piece for piece in self.pieces if piece.role == "end"),
        ]

    def _placed(self, translation: Translation) -> list[Piece]:
        """Tags that are unknown or have no partner count for nothing. Each object appears just once."""
        text, tags = UNWRITABLE.sub(" ", translation.segment.text), translation.segment.tags
        spans = {start: end for start, end in pairs(tags).items() if tags[start].id in self._pairs}
        unplaced = dict(self._objects)
        pieces: list[Piece] = []
        inside: list[int] = []
        marks: Marks = ()
        done = 0
        for n, tag in enumerate(tags):
            if words := text[done : tag.position]:
                pieces.append(Piece("text", words, (), marks, translation))
                done = tag.position
            if tag.kind == "empty" and (piece := unplaced.pop(tag.id, None)):
                own = self._inner(piece)
                pieces.append(replace(piece, marks=own if any(m.essential for m in own) else marks))
            inside = [start for start in (*inside, n) if spans.get(start, n) > n]
            # Marks nest only as they did in the source, so no link can end up inside another.
            marks = max((self._pairs[tags[start].id] for start in reversed(inside)), key=len, default=())
        if words := text[done:]:
            pieces.append(Piece("text", words, (), (), translation))
        return pieces + [replace(piece, marks=self._inner(piece)) for piece in unplaced.values()]

    def _with_links(self, pieces: list[Piece]) -> list[Piece]:
        """A sentence's only link, if left out, covers all of it. One of several stays at the end, empty."""
        wanted = {
            mark: marks[: depth + 1]
            for marks in self._pairs.values()
            for depth, mark in enumerate(marks)
            if mark.essential
        }
        present = {mark for piece in pieces for mark in piece.marks}
        missing = [mark for mark in wanted if mark not in present]
        if missing and pieces and len(wanted) == 1:
            return [replace(piece, marks=(*missing, *piece.marks)) for piece in pieces]
        return pieces + [Piece("object", marks=wanted[mark]) for mark in missing]


def _plainest(pieces: list[Piece]) -> Marks:
    """Of the sentence's run formats, the one that needs no tags: the least emphatic, then the most used."""
    runs = [piece for piece in pieces if piece.text and piece.marks and piece.marks[-1].emphasis is not None]
    if len(runs) < 2:
        return runs[0].marks[-1:] if runs else ()
    letters: defaultdict[Mark, int] = defaultdict(int)
    for piece in runs:
        letters[piece.marks[-1]] += sum(map(str.isalnum, piece.text))
    return tuple(sorted(letters, key=lambda mark: (not letters[mark], mark.emphasis, -letters[mark]))[:1])
