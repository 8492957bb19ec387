"""Links between the words of a sentence pair."""

from collections.abc import Sequence
from typing import NamedTuple

from mmtm.alignment.words.forms import Form


class Link(NamedTuple):
    """A source token and a target token that translate each other."""

    source: int
    target: int
    strength: float  # the posterior probability, 0 to 1


def without_repeats(links: list[Link], source: Sequence[Form], target: Sequence[Form]) -> list[Link]:
    """Where a word is linked to several occurrences of one lemma, keep the strongest link.

    One direction alone lets a word explain a repeat that its own side left out or put otherwise.
    """
    seen: set[tuple[int, str] | tuple[str, int]] = set()
    kept = []
    for link in sorted(links, key=lambda link: -link.strength):
        claims = (link.source, target[link.target].words[0]), (source[link.source].words[0], link.target)
        if seen.isdisjoint(claims):
            seen.update(claims)
            kept.append(link)
    return kept
