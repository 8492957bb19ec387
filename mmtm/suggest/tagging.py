"""Carries the new sentence's inline tags into a suggestion."""

from dataclasses import replace

from mmtm.alignment.tags import carry_tags, retag
from mmtm.corpus.corpus import Corpus
from mmtm.retrieval.candidates import is_exact
from mmtm.suggest.suggestion import Suggestion
from mmtm.text.segment import Segment
from mmtm.text.words import words


def parted(segment: Segment) -> Segment:
    """With a space after each standalone tag between two words: it is mostly a line break or a tab."""
    text, tags = segment.text, list(segment.tags)
    for at in sorted({tag.position for tag in tags if tag.kind == "empty"}, reverse=True):
        if (
            len(words(text[max(0, at - 1) : at + 1])) == 1
            and 0 < at < len(text)
            and text[at - 1 : at + 1].isalnum()
        ):
            text = f"{text[:at]} {text[at:]}"
            tags = [replace(tag, position=tag.position + (tag.position > at)) for tag in tags]
    return Segment(text, tuple(tags))


def tagged(corpus: Corpus, segment: Segment, suggestion: Suggestion) -> Segment:
    if not segment.tags:
        return Segment(suggestion.target)
    if suggestion.kind == "exact":
        for pair in corpus.pairs.exact(segment.text):
            if pair.unit_id == suggestion.trace.units[0].id and is_exact(segment, pair):
                return retag(segment, pair.source, pair.target) or pair.target
    source = corpus.layers.of(segment.text, corpus.scope.source)
    target = corpus.layers.of(suggestion.target, corpus.scope.target)
    links = corpus.models.aligner.align(source, target).links
    spans = [(source.chars(i, i + 1), target.chars(j, j + 1), strength) for i, j, strength in links]
    return carry_tags(segment, suggestion.target, spans)
