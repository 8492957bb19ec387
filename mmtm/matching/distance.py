"""Edit distances: MetaMorpho's vector over layers, and the weighted character distance of EURAMIS.

The first is from Hodász and Pohl, section 2.3, and the second from Blatt, section 9.2.
"""

import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeVar

from rapidfuzz.distance import Levenshtein, Prefix

from mmtm.matching.mssm import Layers

CASE, ACCENT, OTHER = 1, 2, 4

T = TypeVar("T")


def levenshtein(a: Sequence[T], b: Sequence[T], substitution: Callable[[T, T], int], gap: int) -> int:
    row = list(range(0, gap * len(b) + 1, gap))
    for x in a:
        above, row = row, [row[0] + gap]
        for j, y in enumerate(b):
            row.append(min(above[j] + substitution(x, y), above[j + 1] + gap, row[j] + gap))
    return row[-1]


def distance_vector(segment: Sequence[Layers], candidate: Sequence[Layers]) -> tuple[float, ...]:
    """The edit distance on each layer, over the length of the segment to be translated."""
    layers = min(map(len, [*segment, *candidate])) if segment else 0
    return tuple(
        _on_layer([t[f] for t in segment], [t[f] for t in candidate]) / len(segment) for f in range(layers)
    )


def _on_layer(a: list[frozenset[str]], b: list[frozenset[str]]) -> int:
    if max(map(len, a + b)) <= 1:  # then to agree is to be equal
        return Levenshtein.distance(a, b)
    return levenshtein(a, b, lambda x, y: x != y and x.isdisjoint(y), 1)


def _letter_cost(a: str, b: str) -> int:
    if a == b:
        return 0
    if a.lower() == b.lower():
        return CASE
    plain_a, plain_b = (unicodedata.normalize("NFD", letter.lower()) for letter in (a, b))
    # Hangul syllables decompose too, but into letters, not accents.
    marks = all(map(unicodedata.combining, plain_a[1:] + plain_b[1:]))
    return ACCENT if plain_a[0] == plain_b[0] and marks else OTHER


@lru_cache(maxsize=1 << 16)
def character_distance(a: str, b: str) -> int:
    """A change of case costs 1, of accent 2, and any other edit 4."""
    start = Prefix.similarity(a, b)
    a, b = a[start:][::-1], b[start:][::-1]
    end = Prefix.similarity(a, b)
    return levenshtein(a[end:], b[end:], _letter_cost, OTHER)
