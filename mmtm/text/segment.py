"""A segment: plain text, with inline tags kept beside it by position."""

from dataclasses import dataclass
from typing import Literal

Span = tuple[int, int]  # [start, end), in characters or in tokens

# Names and values in their order. A name may repeat, as notes and properties do in TMX.
Attributes = tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class Tag:
    """An inline tag, such as the start of bold type, at a position in a segment."""

    position: int  # the offset in the text of the character that follows the tag
    kind: Literal["open", "close", "empty"]
    id: str  # joins an opening tag to its closing one, and both to their counterparts in a translation
    code: str = ""  # what the tag stands for in the original file, such as <b>
    attributes: Attributes = ()


@dataclass(frozen=True, slots=True)
class Segment:
    """A piece of text to translate, usually a sentence, with its inline tags."""

    text: str
    tags: tuple[Tag, ...] = ()  # in text order
