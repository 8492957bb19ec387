"""Where a segment's target came from, which a bilingual file reports and an agency pays by."""

from collections.abc import Iterable
from dataclasses import dataclass

from mmtm.text.markup import parse_markup

TYPED = ("typed", "assisted")  # the kinds that began as no other text


@dataclass(frozen=True, slots=True)
class Origin:
    """What a target began as.

    `kind` is a suggestion's kind, or "typed", "assisted" (typed, with words taken from predictions),
    "repeated" (filled from a repetition), "file" (the document's own target) or
    "unknown" (in drafts that did not record it).
    """

    kind: str = "typed"
    score: int = 0
    source: str = ""  # the markup that it was offered for
    target: str = ""  # and that was offered

    def differs_from(self, source: str, target: str) -> bool:
        return not (same_content(self.source, source) and same_content(self.target, target))


BY_HAND = Origin()


def weakest(origins: Iterable[Origin]) -> Origin:
    """For a target made of several: it claims no more than any part, and hides no machine translation."""
    least = min(origins, key=lambda o: (o.kind != "machine", o.score, o.kind == "file", o.kind != "assisted"))
    return Origin(least.kind, least.score)


def same_content(first: str, second: str) -> bool:
    """An editor drops the attributes of tags, which is no edit."""
    return first == second or _content(first) == _content(second)


def _content(markup: str) -> object:
    segment = parse_markup(markup)
    return segment.text, [(tag.position, tag.kind, tag.id) for tag in segment.tags]
