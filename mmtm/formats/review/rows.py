"""A segment on its way to a reviewer and back, with the key by which it is known again.

The key holds digests of what was sent. So a job needs no record of its exports to tell whether the reviewer
changed a target, or the translator did meanwhile, or both.
"""

import hashlib
import re
from base64 import b32encode
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from mmtm.formats.documents.document import Passage, Translation
from mmtm.formats.documents.sentence import UNWRITABLE
from mmtm.text.language import general
from mmtm.text.markup import composed, parse_markup, to_markup
from mmtm.text.segment import Segment, Tag

State = Literal["new", "draft", "translated", "reviewed"]
STATES: dict[str, State] = {"n": "new", "d": "draft", "t": "translated", "r": "reviewed"}
KEY = re.compile(r"\b(\d{1,9})-([a-z2-7]{3})([a-z2-7]{8})([a-z2-7]{5})([a-z2-7]{5})([ndtr])\b")
TOKEN = re.compile(r"‹(/\d+|\d+/?)›")
ORIGIN = re.compile(r"(edited from )?(exact|fuzzy|composed|machine|repeated)(?: (\d{1,3}))?")
JOINER = "\u2060"  # invisible; after a bracket, it keeps text from passing for a tag


class Key(NamedTuple):
    """Names a segment, and says how it stood when it was sent."""

    number: int  # for people only: a split or a join changes it
    job: str
    segment: str
    target: str
    notes: str
    state: State

    def __str__(self) -> str:
        return f"{self.number}-{self.job}{self.segment}{self.target}{self.notes}{self.state[0]}"

    @staticmethod
    def find(text: str) -> "Key | None":
        found = KEY.search(text.lower())
        return Key(int(found[1]), found[2], found[3], found[4], found[5], STATES[found[6]]) if found else None


@dataclass(frozen=True, slots=True)
class Row:
    """A segment as it is sent."""

    key: Key
    source: Segment
    translation: Translation
    passage: Passage

    @property
    def notes(self) -> list[str]:
        return note_lines([*self.passage.notes, self.translation.note])


@dataclass(frozen=True, slots=True)
class Returned:
    """A segment as it comes back."""

    key: Key | None
    source: Segment
    target: Segment
    state: State | None  # None where the file no longer says
    notes: Sequence[str] = ()
    origin: str = ""  # holds the words of `origin`


Sent = tuple[int, Segment, Translation]  # the index of a segment's first passage, its source and its target


def rows_of(passages: Sequence[Passage], segments: Iterable[Sent], languages: tuple[str, str]) -> list[Row]:
    """With no passages, the segments are typed sentences."""
    names = list(_counted((passage.file, shown(passage.source)) for passage in passages))
    job, sent = _digest((general(*languages), names), 3), list(segments)
    places = _counted(
        (general(*languages), names[n] if names else "", shown(source)) for n, source, _ in sent
    )
    rows = []
    for number, (place, (n, source, translation)) in enumerate(zip(places, sent, strict=True), 1):
        passage = passages[n] if passages else Passage(source)
        target, notes = target_digest(translation.segment), notes_digest([*passage.notes, translation.note])
        key = Key(number, job, _digest(place, 8), target, notes, _state(translation))
        rows.append(Row(key, source, translation, passage))
    return rows


def of_document(passages: Sequence[Passage], translations: Mapping[int, Translation]) -> Iterable[Sent]:
    """A passage with no new translation is sent as its file has it."""
    for n, passage in enumerate(passages):
        own = Translation(
            passage.target or Segment(""),
            review=not passage.reviewed,
            kind="file",
            confirmed=passage.reviewed,
            approved=passage.approved,
            locked=passage.locked,
        )
        new = translations.get(n, own)
        yield n, _bare(passage.source), replace(new, segment=_bare(new.segment))


def _bare(segment: Segment) -> Segment:
    """Without the codes of its own format."""
    return parse_markup(to_markup(segment))


def _state(translation: Translation) -> State:
    if not shown(translation.segment):
        return "new"
    return "draft" if translation.review else "reviewed" if translation.approved else "translated"


def origin(translation: Translation) -> str:
    """Such as "edited from fuzzy 80"."""
    kind = "from the file" if translation.kind == "file" else translation.kind
    score = f" {translation.score}" * (kind in ("exact", "fuzzy", "composed"))
    return f"edited {'from ' * (translation.kind != 'file')}" * translation.edited + kind + score


def shown(segment: Segment) -> str:
    """The text with its tags as ‹1›, ‹/1› and ‹2/›, and with nothing that a word processor would lose."""
    parts, done = [], 0
    for tag in (*segment.tags, None):
        text = segment.text[done : tag.position if tag else None]
        parts.append(TOKEN.sub(rf"‹{JOINER}\1›", text))
        if tag:
            parts.append(f"‹{'/' * (tag.kind == 'close')}{tag.id}{'/' * (tag.kind == 'empty')}›")
            done = tag.position
    return re.sub(r"\r\n?", "\n", UNWRITABLE.sub(" ", "".join(parts))).strip()


def from_shown(text: str) -> Segment:
    plain, tags = "", []
    for n, part in enumerate(TOKEN.split(text.strip())):
        if n % 2:
            kind: Literal["open", "close", "empty"]
            kind = "close" if part[0] == "/" else "empty" if part[-1] == "/" else "open"
            tags.append(Tag(len(plain), kind, part.strip("/")))
        else:
            plain += part.replace(f"‹{JOINER}", "‹")
    return composed(plain, tags)


def note_lines(notes: Iterable[str]) -> list[str]:
    lines = (" ".join(UNWRITABLE.sub(" ", line).split()) for note in notes for line in note.splitlines())
    return [composed(line).text for line in lines if line]


def target_digest(target: Segment) -> str:
    return _digest(shown(target), 5)


def notes_digest(notes: Iterable[str]) -> str:
    return _digest(note_lines(notes), 5)


def _digest(value: object, length: int) -> str:
    return b32encode(hashlib.sha256(ascii(value).encode()).digest()[:5]).decode()[:length].lower()


def _counted(values: Iterable[object]) -> Iterable[object]:
    """Each with the number of its repetition."""
    seen = Counter[object]()
    for value in values:
        seen[value] += 1
        yield value, seen[value]
