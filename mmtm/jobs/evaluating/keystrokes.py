"""A simulated translator, who types a known translation and takes every prediction that is right."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

NEXT_WORD = re.compile(r"\s*\S*")


class Keys(NamedTuple):
    """What it took to write some text."""

    characters: int = 0
    typed: int = 0  # keys that wrote a character
    accepting: int = 0  # keys that took a word, or all that was shown
    shown: int = 0  # predictions
    right: int = 0  # those that were right to their end

    @property
    def saved(self) -> int:
        return self.characters - self.typed - self.accepting


def type_out(reference: str, predict: Callable[[str], str]) -> Keys:
    """`predict` gives what is shown after a text. It is asked again once that is used up or departed from."""
    counts, caret, shown = Counter[str](), 0, ""
    while caret < len(reference):
        if not shown and (shown := predict(reference[:caret])):
            counts.update(shown=1, right=int(reference.startswith(shown, caret)))
        offers = (shown, *NEXT_WORD.findall(shown)[:1])
        taken = next((text for text in offers if reference.startswith(text, caret)), "")
        counts["accepting" if taken else "typed"] += 1
        written = taken or reference[caret]
        caret += len(written)
        shown = shown[len(written) :] if shown.startswith(written) else ""
    return Keys(len(reference), **counts)


def total(keys: Iterable[Keys]) -> Keys:
    return Keys(*map(sum, zip(*keys, strict=True)))


def spread(count: int, most: int) -> set[int]:
    """The places of a sample among `count` items: the middle of each of `most` equal stretches."""
    size = min(count, most)
    return {(2 * n + 1) * count // (2 * size) for n in range(size)}
