"""The text of a document that is written back by changing only some stretches of it."""

import codecs
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.documents.pieces import Piece, Raw
from mmtm.formats.files import faults, read_chunks, write_bytes
from mmtm.formats.reading import Options, log

LARGEST = 50_000_000  # bytes
MOST_LISTED = 100
UNICODE = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")

Edit = tuple[int, int, str]  # start, end and the new text


def read_bytes(path: Path) -> bytes:
    with faults(path), path.open("rb") as file:
        data = file.read(LARGEST + 1)
    if len(data) > LARGEST:
        raise FileError(path, f"is larger than {LARGEST // 10**6} MB; divide it")
    if data.startswith(b"\x1f\x8b"):
        raise FileError(path, "is packed with gzip; unpack it first")
    return data


def list_doubts(path: Path, lead: str, places: Sequence[object]) -> None:
    """A notice in the place of review marks, for a format where any mark would be delivered with the text."""
    if places:
        more = f" and {len(places) - MOST_LISTED:,} more" if len(places) > MOST_LISTED else ""
        log.warning(f"{path}: {lead} {', '.join(map(str, places[:MOST_LISTED]))}{more}")


class Source:
    """A file's decoded text, which can be written again with some stretches replaced."""

    def __init__(
        self, path: Path, language: str | None, encoding: str | None, errors: str | None = None
    ) -> None:
        """`errors` names a handler for the bytes that `encoding` lacks."""
        self.data, self.text = read_bytes(path), ""
        if encoding and errors:
            with suppress(UnicodeDecodeError):  # the usual reading names the line
                self.text = self.data.decode(encoding, errors)
        self.text = self.text or "".join(read_chunks(path, Options(source=language, encoding=encoding)))
        if "\0" in self.text:
            raise FileError(path, "holds a NUL, so it is not text; if it is UTF-16, give `encoding=`")
        forms = ((bom, name) for name in UNICODE for bom in ("", "\ufeff"))
        self._form = next(((b, n) for b, n in forms if codecs.encode(b + self.text, n) == self.data), None)

    @property
    def will_be_utf8(self) -> bool:
        return not self._form or self._form[1] == "utf-8"

    def line(self, offset: int) -> int:
        before = self.text[:offset]
        return 1 + before.count("\n") + before.count("\r") - before.count("\r\n")

    def write(self, path: Path, text: str) -> None:
        """A Unicode file keeps its form. A code page, which may lack the target's letters, becomes UTF-8."""
        bom, name = self._form or ("", "utf-8")
        with write_bytes(path) as file:
            file.write(self.data if text == self.text else (bom + text).encode(name))
        if text != self.text and not self._form:
            log.info(f"{path} is written in UTF-8")


class Edited:
    """A text with edits, which do not overlap. In these formats, raw parts are ranges of the text."""

    def __init__(self, text: str, edits: Iterable[Edit]) -> None:
        self._text, self._edits = text, sorted(edits)

    def raw(self, parts: Raw) -> str:
        return "".join(
            part if isinstance(part, str) else self._part(part, self._within(part)) for part in parts
        )

    def piece(self, piece: Piece) -> str:
        return self.raw(piece.raw) if piece.raw else piece.text

    def whole(self, rewritten: Iterable[Edit]) -> str:
        """All of the text, with more edits. These hold whichever of the first edits fall inside them."""
        parts: list[range | str] = []
        done = 0
        for start, end, text in sorted(rewritten):
            parts += [range(done, start), text]
            done = end
        return self.raw((*parts, range(done, len(self._text))))

    def _within(self, span: range) -> list[Edit]:
        return self._edits[bisect_left(self._edits, (span.start,)) : bisect_left(self._edits, (span.stop,))]

    def _part(self, span: range, edits: list[Edit]) -> str:
        parts, done = [], span.start
        for start, end, text in edits:
            parts += [self._text[done:start], text]
            done = end
        return "".join(parts) + self._text[done : span.stop]
