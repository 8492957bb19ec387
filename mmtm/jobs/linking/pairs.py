"""Shows how a pair aligns, and takes people's corrections."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from mmtm.alignment.noun_phrases.skeleton import Alignment
from mmtm.analysis.builder import builder_for
from mmtm.analysis.conllu import conllu
from mmtm.analysis.tela import Tela
from mmtm.corpus import annotation, workers
from mmtm.corpus.aligner import corrected_pairs
from mmtm.corpus.corpus import Corpus
from mmtm.corpus.pairs import Example
from mmtm.errors import MmtmError
from mmtm.formats.language_names import code_of
from mmtm.jobs.linking.settings import Method, aligner_for
from mmtm.jobs.workspace import Workspace, segment
from mmtm.store import alignments, pairs, units
from mmtm.store.alignments import Correction
from mmtm.store.codec import batched
from mmtm.text.segment import Span

Spans = tuple[Span, Span | None]  # a source phrase's tokens, and its translation's

BATCH = 100  # texts; an analyser is several times quicker on many at once


@dataclass(frozen=True)
class NounPhraseLink:
    """A source noun phrase and the target phrase that translates it, if any does."""

    source: Span  # tokens
    target: Span | None
    score: float
    source_text: str
    target_text: str | None


@dataclass(frozen=True)
class Linkage:
    """How a pair aligns: its word links, noun phrase pairs and skeletons."""

    links: tuple[tuple[int, int], ...]
    noun_phrases: tuple[NounPhraseLink, ...]
    source_tokens: tuple[str, ...]
    target_tokens: tuple[str, ...]
    source_skeleton: str
    target_skeleton: str


def _build(plain: list[str], language: str, tokenized: bool) -> list[Tela]:
    builder = builder_for(language)
    if not tokenized:
        return builder.build(plain)
    # Only the plain space parts tokens: "10 000" with a no-break space is one.
    return builder.build_tokenized([list(filter(None, text.split(" "))) for text in plain])


def link_all(
    workspace: Workspace,
    texts: Iterable[tuple[str, str]],
    tokenized: bool,
    markup: bool,
    method: Method | None,
) -> Iterator[Linkage]:
    plain, fault = workers.until_fault(lambda pair: [segment(text, markup).text for text in pair], texts)
    for linkages in workers.each(partial(_link, workspace, tokenized, method), list(batched(plain, BATCH))):
        yield from linkages
    if fault:
        raise fault


def _link(
    workspace: Workspace, tokenized: bool, method: Method | None, texts: list[list[str]]
) -> list[Linkage]:
    with workspace.corpus() as corpus:
        aligner = aligner_for(corpus, method)
        sources = _build([source for source, _ in texts], corpus.scope.source, tokenized)
        targets = _build([target for _, target in texts], corpus.scope.target, tokenized)
        return [linkage(s, t, aligner.align(s, t)) for s, t in zip(sources, targets, strict=True)]


def linkage(source: Tela, target: Tela, alignment: Alignment) -> Linkage:
    phrases = (
        NounPhraseLink(
            slot.source[:2],
            slot.target and slot.target[:2],
            round(slot.score, 3),
            source.phrase(*slot.source[:2]),
            slot.target and target.phrase(*slot.target[:2]),
        )
        for slot in alignment.slots
    )
    return Linkage(
        tuple(link[:2] for link in alignment.links),
        tuple(phrases),
        tuple(token.text for token in source.tokens),
        tuple(token.text for token in target.tokens),
        alignment.source_skeleton,
        alignment.target_skeleton,
    )


def example_of(corpus: Corpus, unit_id: int) -> Example:
    with corpus.database.read() as connection:
        units.get(connection, unit_id)
        found = pairs.of_unit(connection, corpus.scope, unit_id)
    if not found:
        raise MmtmError(
            f"unit {unit_id} is not a translation from {corpus.scope.source} to {corpus.scope.target}"
        )
    return corpus.pairs.examples([found[0].key])[0]


def corrections_of(corpus: Corpus, unit_id: int) -> list[Spans]:
    example = example_of(corpus, unit_id)
    with corpus.database.read() as connection:
        stored = alignments.corrections_of(connection, [example.pair.key]).get(example.pair.key, [])
    found = corrected_pairs(example.source, example.target, stored)
    return [(pair.source[:2], pair.target and pair.target[:2]) for pair in found]


def correct(corpus: Corpus, unit_id: int, spans: Iterable[Spans], *, afresh: bool = False) -> None:
    """With `afresh`, these take the place of all the unit's earlier corrections."""
    example = example_of(corpus, unit_id)
    corrections = [_correction(example, *each) for each in spans]
    with corpus.database.write() as connection:
        if afresh:
            alignments.drop_corrections(connection, example.pair.key)
        for correction in corrections:
            alignments.correct(connection, example.pair.key, correction)
        alignments.mark_stale(connection, [example.pair.key])
    annotation.annotate_unit(corpus, unit_id)


def _correction(example: Example, source: Span, target: Span | None) -> Correction:
    for tela, span in ((example.source, source), (example.target, target)):
        if span and not 0 <= span[0] < span[1] <= len(tela.tokens):
            raise MmtmError(
                f"{span[0]}:{span[1]} is not a span of the {len(tela.tokens)} tokens of {tela.text!r}"
            )
    return Correction(example.source.chars(*source), target and example.target.chars(*target))


def to_conllu(texts: list[str], language: str, *, tokenized: bool = False) -> str:
    """The layers of each text as a CoNLL-U sentence. Needs no database."""
    return "".join(
        workers.each(partial(_conllu, code_of(language), tokenized), list(batched(texts, BATCH)) or [[]])
    )


def _conllu(language: str, tokenized: bool, texts: list[str]) -> str:
    return "".join(map(conllu, _build([segment(text).text for text in texts], language, tokenized)))


def analyser_of(language: str) -> str:
    """Which analyser serves a language, and how to get a better one."""
    return builder_for(code_of(language)).description
