"""Offers the source's inline tags as the words around them are translated."""

from collections.abc import Sequence

from mmtm.analysis.tela import Tela
from mmtm.decoding.ngrams import Array
from mmtm.text.markup import TAG, pairs, quote, to_markup
from mmtm.text.segment import Segment, Tag

SURE = 0.5  # that a source word is translated


class Tags:
    """The tags of a source that one prediction still has to write."""

    def __init__(
        self, source: Segment, tela: Tela, content: Array, typed: Sequence[Tag], markup: str
    ) -> None:
        """`typed` are the tags of `markup`, the typed text."""
        self._source, self._content = source, content
        self._written = [match[0] for match in TAG.finditer(to_markup(source))]
        self._at = [sum(token.end <= tag.position for token in tela.tokens) for tag in source.tags]
        self._ends = pairs(source.tags)
        places = {(tag.kind, tag.id): n for n, tag in enumerate(source.tags)}
        done = [places[tag.kind, tag.id] for tag in typed if (tag.kind, tag.id) in places]
        self._open = [n for n in done if n in self._ends and self._ends[n] not in done]
        self._due = [n for n in range(len(source.tags)) if n not in done and n not in self._ends.values()]
        for n in self._open:  # a pair ends as the typed text began it
            id = quote(source.tags[n].id)
            self._written[self._ends[n]] = f"<ex id={id}/>" if f"<bx id={id}" in markup else "</g>"

    def _span(self, n: int) -> slice:
        return slice(self._at[n], self._at[self._ends.get(n, n)])

    def closing(self, done: Array) -> str:
        """The ends of the pairs whose words are all translated."""
        text = ""
        while self._open:
            span = self._span(self._open[-1])
            if (done[span][self._content[span] | ~self._content[span].any()] < SURE).any():
                break
            text += self._written[self._ends[self._open.pop()]]
        return text

    def before(self, space: str, gain: Array | None) -> str:
        """What stands before a word that translates these source words, or with None before the end."""
        text = after = ""
        while self._open and (gain is None or gain.sum() - gain[self._span(self._open[-1])].sum() > SURE):
            text += self._written[self._ends[self._open.pop()]]
        for n in list(self._due):
            span, position = self._span(n), self._source.tags[n].position
            if span.start < span.stop:
                if gain is not None and gain[span].sum() > SURE:
                    self._due.remove(n)
                    self._open.append(n)
                    after += self._written[n]
            elif gain is None or not span.start or gain[span.start :].sum() > SURE:
                self._due.remove(n)
                whole = self._written[n] + (self._written[self._ends[n]] if n in self._ends else "")
                if after or self._source.text[:position][-1:].isspace():
                    after += whole
                else:
                    text += whole
        return text + space + after
