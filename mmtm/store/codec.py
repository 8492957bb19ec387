"""How values are laid out in columns."""

import json
import struct
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from hashlib import blake2b
from itertools import islice
from typing import Any, TypeVar

from mmtm.alignment.words.links import Link
from mmtm.analysis.tela import NounPhrase, Reading, Tela, Token
from mmtm.text.segment import Attributes, Segment, Tag

LINK = struct.Struct("<HHH")  # source, target, strength in thousandths
UNSPACED = '[""'  # how the line of a token begins if no space stands before it

T = TypeVar("T")


def batched(items: Iterable[T], size: int = 1000) -> Iterator[list[T]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def text_hash(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), signed=True)


def encode_tags(segment: Segment) -> list[Any] | None:
    return [[t.position, t.kind, t.id, t.code, t.attributes] for t in segment.tags] or None


def decode_segment(text: str, tags: list[Any] | None) -> Segment:
    return Segment(
        text, tuple(Tag(at, kind, id, code, decode_attributes(a)) for at, kind, id, code, a in tags or ())
    )


def decode_attributes(pairs: list[list[str]] | None) -> Attributes:
    return tuple((name, value) for name, value in pairs or ())


def encode_tokens(tela: Tela) -> str:
    """A line of JSON a token, with the space before it and no offset, so equal words give equal lines."""
    return "\n".join(_line(tela.space(i), t.text, t.readings, t.extra) for i, t in enumerate(tela.tokens))


@lru_cache(maxsize=1 << 16)
def _line(*fields: Any) -> str:
    return json.dumps(fields, ensure_ascii=False, separators=(",", ":"))


def token_lines(tokens: str) -> list[str]:
    return tokens.split("\n") if tokens else []


@lru_cache(maxsize=1 << 17)
def decode_token(line: str) -> tuple[str, Token]:
    """The space before a token, and the token without its offset."""
    space, text, readings, extra = json.loads(line)
    readings = tuple(Reading(lemma, pos, features, tuple(parts)) for lemma, pos, features, parts in readings)
    return space, Token(text, 0, readings, tuple(map(tuple, extra)))


def decode_tokens(tokens: str) -> tuple[Token, ...]:
    placed, end = [], 0
    for space, (word, _, readings, extra) in map(decode_token, token_lines(tokens)):
        placed.append(
            tuple.__new__(Token, (word, end := end + len(space), readings, extra))
        )  # twice as quick
        end += len(word)
    return tuple(placed)


def decode_tela(text: str, tokens: str, phrases: list[list[int]] | None) -> Tela:
    return Tela(
        text, decode_tokens(tokens), None if phrases is None else tuple(NounPhrase(*p) for p in phrases)
    )


def encode_links(links: Sequence[Link]) -> bytes:
    return b"".join(LINK.pack(link.source, link.target, round(link.strength * 1000)) for link in links)


def decode_links(data: bytes) -> tuple[Link, ...]:
    return tuple(Link(source, target, strength / 1000) for source, target, strength in LINK.iter_unpack(data))
