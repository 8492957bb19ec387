"""Finds the words of a suggestion that probably need an edit."""

from collections.abc import Iterable, Iterator

from mmtm.analysis.tela import Tela
from mmtm.corpus.pairs import Example
from mmtm.matching.score import compare
from mmtm.retrieval.candidates import Candidate
from mmtm.text.segment import Span
from mmtm.text.words import WORD


def merged(text: str, spans: Iterable[Span]) -> tuple[Span, ...]:
    """In order, and joined where only spaces part them."""
    found: list[Span] = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        if found and not text[found[-1][1] : start].strip():
            start, end = found[-1][0], max(end, found.pop()[1])
        found.append((start, end))
    return tuple(found)


def of_match(source: Tela, candidate: Candidate, example: Example | None) -> tuple[Span, ...]:
    """A stored translation's words whose source has changed. With no links, only copied ones are found."""
    stored, adaptation = candidate.stored, candidate.adaptation
    steps = (compare(source, stored) if adaptation.changes else candidate.comparison).trace
    present, replaced = (
        {token.text.lower() for token in source.tokens},
        [each.source for each in adaptation.changes],
    )
    changed = [
        token
        for j, _, layer in steps
        if j is not None and layer != 1
        for token in [stored.tokens[j]]
        if token.text.lower() not in present
        and not any(a < token.end and token.start < b for a, b in replaced)
    ]
    gone = {word for token in changed for word in WORD.findall(token.text)}
    spans = [word.span() for word in WORD.finditer(candidate.pair.target.text) if word[0] in gone]
    if example:
        starts = {token.start for token in changed}
        linked = (j for i, j, _ in example.alignment.links if example.source.tokens[i].start in starts)
        spans += [example.target.chars(j, j + 1) for j in linked]
    return merged(adaptation.target, _shifted(spans, candidate))


def _shifted(spans: Iterable[Span], candidate: Candidate) -> Iterator[Span]:
    """To where they stand once values are replaced. What was replaced is not in doubt."""
    edits = [edit for change in candidate.adaptation.changes for edit in change.edits]
    for start, end in spans:
        if not any(a < end and start < b for a, b, _ in edits):
            shift = sum(len(text) - (b - a) for a, b, text in edits if b <= start)
            yield start + shift, end + shift
