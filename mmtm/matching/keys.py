"""What the index knows of a segment. It needs no analyser, so a unit can be found as soon as it is stored."""

import zlib
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmtm.text.words import letters, words

Array = NDArray[Any]

STEM = 5  # words are cut to so many letters, which lets most inflected forms meet
NUMBER = "_number_"  # as the rules mask one
SLOTS, ALPHABET = 47, 41  # of the fuzzy key of EURAMIS


class Keys(NamedTuple):
    """Of several segments."""

    ids: Array
    lengths: Array
    words: Array  # a hash of each word, segment after segment
    trigrams: Array  # a fuzzy key for each segment

    @classmethod
    def of(cls, ids: Sequence[int], texts: Sequence[str], by_letters: bool = True) -> "Keys":
        split = [*map(hashes, texts)]
        joined = np.fromiter(chain.from_iterable(split), np.uint32)
        trigrams = fuzzy_keys(texts) if by_letters else np.zeros((len(texts), SLOTS), np.uint8)
        return cls(np.array(ids, np.int32), np.array([*map(len, split)], np.int32), joined, trigrams)

    @classmethod
    def joined(cls, parts: Sequence["Keys"]) -> "Keys":
        return cls(*map(np.concatenate, zip(cls.of([], []), *parts, strict=True)))


def hashes(text: str) -> list[int]:
    """Equal words get equal hashes wherever they stand, so no two texts are less alike here than by words."""
    return [*map(_hash, words(text.lower()))]


@lru_cache(maxsize=1 << 16)
def _hash(word: str) -> int:
    return zlib.crc32((NUMBER if word.isdecimal() else word)[:STEM].encode())


def fuzzy_keys(texts: Sequence[str]) -> Array:
    """For each text, how many of its letter trigrams fall in each slot (Blatt, section 9.1)."""
    plain = [letters(text) for text in texts]
    places = (np.frombuffer("".join(plain).encode("utf-32-le"), np.int32) - ord("a") + 1) % ALPHABET
    rows = np.repeat(np.arange(len(plain)), [len(text) for text in plain])
    slots = ((places[:-2] * ALPHABET + places[1:-1]) * ALPHABET + places[2:]) % SLOTS
    counts = np.bincount((rows[2:] * SLOTS + slots)[rows[2:] == rows[:-2]], minlength=len(plain) * SLOTS)
    return counts.clip(max=255).astype(np.uint8).reshape(-1, SLOTS)
