"""What a person should know about an alignment as a whole."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from mmtm.alignment.sentences import SentenceLink

LONG_GAP = 4  # sentences in a row


def unrelated(links: Sequence[SentenceLink]) -> bool:
    """Whether less than a third of even the shorter document can be expected to be rightly linked."""
    paired = [link for link in links if link.source and link.target]
    right = sum(min(len(link.source), len(link.target)) * link.confidence for link in paired)
    return 3 * right < min(sum(len(link.source) for link in links), sum(len(link.target) for link in links))


def gaps(links: Sequence[SentenceLink]) -> Iterator[tuple[int, range]]:
    """The long stretches with no counterpart, each with its side: 0 for the source, 1 for the target."""
    for paired, group in groupby(links, lambda link: bool(link.source and link.target)):
        run = [] if paired else list(group)
        for side, spans in enumerate(([link.source for link in run], [link.target for link in run])):
            if len(alone := [n for span in spans for n in span]) >= LONG_GAP:
                yield side, range(alone[0], alone[-1] + 1)
