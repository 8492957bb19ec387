"""SubRip subtitles. A cue is a paragraph, and everything but its text stays as it was."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import accumulate, groupby
from pathlib import Path

import regex

from mmtm.errors import FileError
from mmtm.formats.documents.document import Document, Settings, Translation
from mmtm.formats.documents.paragraphs import Paragraph, Passages
from mmtm.formats.documents.pieces import Edge, Piece, nest, unfold
from mmtm.formats.documents.source import Edited, Source, list_doubts
from mmtm.formats.documents.txt import LINE, LINE_END, Line
from mmtm.text.joining import WIDE, gap

TIME = r"\d+\s?:\s?\d+(?:\s?:\s?\d+)?(?:\s?[,.:]\s?\d+)?"
TIMING = re.compile(rf"\s*(-?{TIME})\s*[-–—]+\s?>\s*(-?{TIME})")
MARKUP = re.compile(r"(?i)<(/?)(i|b|u|s|font)(?:\s[^<>\r\n]*)?>|\{(?:\\|[a-z]:)[^{}\r\n]*\}|\{/?[ibu]\}")
# Many files close their italics at the end of each line, and open them again on the next.
JOINT = r"</(?P<again>[ibu])>[ \t]*[\r\n]+[ \t]*<(?P=again)>|(?<![ \t])[ \t]*[\r\n]+[ \t]*"
TOKEN = re.compile(rf"(?P<joint>{JOINT})|{MARKUP.pattern.removeprefix('(?i)')}", re.IGNORECASE)
DASH = re.compile(r"(?:[-‐–—](?![-\d])|>>)\s*")  # begins a speaker's turn
OWN_LINE = regex.compile(r"[♪♫]|\p{Lu}[\p{Lu}\d ]+:|[\[(].*[\])]$")  # a song, a speaker's name, a sound
BREAKABLE = regex.compile(rf" +|(?<={WIDE})(?<!\p{{Ps}})(?={WIDE})(?![\p{{P}}ー])")
USUAL_WIDTH = 42  # characters in a line, as most subtitlers' guides have it
TURN = "\0"  # stands for a line end that stays; no text holds it


@dataclass(frozen=True, slots=True)
class Cue:
    """The text of one subtitle, with its place in the file."""

    number: str
    span: range  # from the end of the line before the text
    line_end: str
    paragraph: Paragraph


class Subtitles(Document):
    """An SRT file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._source = Source(path, settings.source, settings.encoding)
        self._cues: list[Cue] = []
        self._width = USUAL_WIDTH
        found, passages = Passages(path, settings), []
        for number, timing, before, lines in _texts(path, list(LINE.finditer(self._source.text))):
            text = self._source.text[lines[0].start() : lines[-1].end(1)]
            paragraph = found.add(nest(list(_events(text, settings.source))), "cue")
            # A line that ends between two sentences does so in the translation too.
            paragraph.parts = [_kept(part) if isinstance(part, Piece) else part for part in paragraph.parts]
            self._cues.append(Cue(number, range(before.end(1), lines[-1].end(1)), before[2], paragraph))
            self._width = max(self._width, *(len(MARKUP.sub("", line[1])) for line in lines))
            passages += [replace(each, notes=(timing,)) for each in found.found[paragraph.first :]]
        super().__init__(path, passages)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        edits, doubtful = [], []
        for cue in self._cues:
            if (pieces := cue.paragraph.translated(translations)) is not None:
                lines = [_harmless(line) for line in self._lines(cue, pieces) if line.strip()]
                edits.append((cue.span.start, cue.span.stop, "".join(cue.line_end + line for line in lines)))
                if any(piece.translation and piece.translation.review for piece in pieces):
                    doubtful.append(cue.number)
        self._source.write(path, Edited(self._source.text, ()).whole(edits))
        list_doubts(path, "subtitles have no review marks; check cue", list(dict.fromkeys(doubtful)))

    def _lines(self, cue: Cue, pieces: list[Piece]) -> Iterator[str]:
        old = [
            p for part in cue.paragraph.parts for p in ([part] if isinstance(part, Piece) else part.pieces)
        ]
        turns = _turns(pieces)
        for new, flat, written in zip(turns, _turns(old), _turns(old, as_read=True), strict=True):
            lines = LINE_END.split(written)
            if new == flat:
                yield from lines
            elif LINE_END.search(new):  # the translator's own line ends
                yield from (line.strip() for line in LINE_END.split(new))
            else:
                overflows = len(turns) == 1 and len(MARKUP.sub("", new)) > self._width
                yield from _balanced(new, max(len(lines), 1 + overflows))


def read_document(path: Path, settings: Settings) -> Document:
    return Subtitles(path, settings)


def _texts(path: Path, lines: list[Line]) -> Iterator[tuple[str, str, Line, list[Line]]]:
    """Each block of text: its cue's number and times, the line before it, and its lines.

    As in a player, a timing begins a cue even where the blank line or the number before it is missing.
    """
    timings = {n: found for n, line in enumerate(lines) if (found := TIMING.match(line[1]))}
    numbers = {n - 1: text for n in timings if n and (text := lines[n - 1][1].strip("\ufeff \t")).isdigit()}
    number, times, count = "", "", 0
    for is_text, group in groupby(
        range(len(lines)), lambda n: n not in timings and n not in numbers and bool(lines[n][1].strip())
    ):
        block = list(group)
        for n in block:
            if n in timings:
                count += 1
                number, times = numbers.get(n - 1, str(count)), " to ".join(timings[n].groups())
            elif is_text and (not times or ("-->" in lines[n][1] and re.search(TIME, lines[n][1]))):
                raise FileError(path, "expected a cue's times, as in 00:00:01,000 --> 00:00:02,500", n + 1)
        if is_text:
            yield number, times, lines[block[0] - 1], lines[block[0] : block[-1] + 1]


def _events(text: str, language: str | None) -> Iterator[Piece | Edge]:
    lines = [MARKUP.sub("", line).strip() for line in LINE_END.split(text)]
    row, done, begun = 0, 0, False
    for token in [*TOKEN.finditer(text), None]:
        words = text[done : token.start() if token else None]
        if not begun and (dash := DASH.match(words, len(words) - len(words.lstrip()))):
            yield Piece("break", raw=(words[: dash.end()],))
            words, begun = words[dash.end() :], True
        if words:
            yield Piece("text", words)
            begun = begun or not words.isspace()
        if not token:
            return
        done = token.end()
        if token["joint"]:
            before, after = lines[row : row + 2]
            row, begun = row + 1, False
            joint = Piece("text", gap(before, after, language), (token[0],))
            ends = DASH.match(after) or OWN_LINE.match(after) or before.endswith(("]", ")", "♪", "♫"))
            yield _kept(joint) if ends else joint
        elif token[4]:
            yield Edge(not token[3], token[4].lower(), (token[0],), alone="object")
        else:
            yield Piece("object", raw=(token[0],))


def _kept(piece: Piece) -> Piece:
    """A line end as one that no translation moves."""
    if piece.role != "text" or not piece.raw:
        return piece
    return replace(piece, role="break", text="", raw=(LINE_END.sub(TURN, piece.raw[0]),))


def _turns(pieces: Iterable[Piece], as_read: bool = False) -> list[str]:
    """The text between the line ends that stay, each on one line unless `as_read`."""
    text = ""
    for item in unfold(pieces):
        if not isinstance(item, Piece):
            text += "".join(item[1].closing if item[0] == "close" else item[1].opening)
        else:
            text += "".join(item.raw) if item.raw and (as_read or item.role != "text") else item.text
    return text.split(TURN)


def _balanced(text: str, count: int) -> list[str]:
    """So many lines of about one length, broken after punctuation where that is near."""
    hidden = {n for found in MARKUP.finditer(text) for n in range(*found.span())}
    seen = list(accumulate((n not in hidden for n in range(len(text))), initial=0))
    words = [n for n, c in enumerate(text) if c.isalnum() and n not in hidden]
    places = [
        place
        for place in BREAKABLE.finditer(text)
        if words and words[0] < place.start() <= words[-1] and place.start() not in hidden
    ]
    if count < 2 or not places:
        return [text]
    width = seen[-1] / count

    def cost(place: regex.Match[str]) -> float:
        return abs(seen[place.start()] - width) - width / 4 * (text[place.start() - 1] in ",;:.!?…、。，")

    best = min(places, key=cost)
    return [text[: best.start()], *_balanced(text[best.end() :], count - 1)]


def _harmless(line: str) -> str:
    """Players begin a new cue at any line that looks like a timing."""
    return re.sub(r"[-–—]+\s?>", "→", line) if re.search(TIME, line) else line
