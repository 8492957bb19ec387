"""Makes suggestions, with a trace of where each part came from."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

from mmtm.analysis.tela import LAYERS, Tela
from mmtm.analysis.words import tokens_of
from mmtm.checks import meaning, symbols
from mmtm.checks.caution import Caution
from mmtm.compose.pieces import Piece
from mmtm.corpus.corpus import Corpus
from mmtm.matching import mssm
from mmtm.matching.distance import distance_vector
from mmtm.matching.score import compare
from mmtm.retrieval.candidates import Candidate
from mmtm.retrieval.penalties import penalties
from mmtm.store.pairs import Pair, Scope
from mmtm.suggest.doubts import merged
from mmtm.suggest.suggestion import Kind, Part, Suggestion, Trace, UsedUnit, WordMatch
from mmtm.text.accelerators import unmarked
from mmtm.text.segment import Span


def adapted(scope: Scope, source: Tela, candidate: Candidate, kind: Kind) -> Suggestion:
    """A stored translation, with the new sentence's values in it."""
    pair, adaptation = candidate.pair, candidate.adaptation
    edits = sorted(
        (*edit, source.text[slice(*change.new)]) for change in adaptation.changes for edit in change.edits
    )
    parts: list[Part] = []
    position = length = 0
    for start, end, text, value in [*edits, (len(pair.target.text), len(pair.target.text), "", "")]:
        kept, old = pair.target.text[position:start], pair.target.text[start:end]
        parts.append(Part(kept, (length, length := length + len(kept)), "example", units=(pair.unit_id,)))
        parts.append(Part(text, (length, length := length + len(text)), "value", value, stored_as=old))
        position = end
    reworded = unmarked(source.text, scope.source) != unmarked(adaptation.source, scope.source)
    return Suggestion(
        adaptation.target,
        kind,
        candidate.comparison.score,
        replace(_matched(source, candidate), parts=tuple(part for part in parts if part.text.strip())),
        matched_source=pair.source.text,
        warnings=(
            *(Caution("number", doubt.message) for doubt in adaptation.doubts),
            *(meaning.changed(source, candidate.source, scope.source) if reworded else ()),
            *penalised(scope, pair),
        ),
    )


def assembled(
    corpus: Corpus,
    source: Tela,
    pieces: Sequence[Piece],
    text: str,
    words: Sequence[Span],
    kind: Kind,
    score: int,
    example: Candidate | None = None,
    unsaid: Sequence[int] = (),
) -> Suggestion:
    """`words` are the characters of the pieces' words, and `unsaid` source words that none stands for."""
    ends = list(accumulate(len(piece.words) for piece in pieces))
    written = [
        [(a, b) for a, b in words[start:end] if a < b] for start, end in zip([0, *ends], ends, strict=False)
    ]
    spans = [(each[0][0], each[-1][1]) if each else (0, 0) for each in written]
    keys = [*([example.pair.key] if example else []), *(key for piece in pieces for key in piece.keys)]
    pairs = corpus.pairs.by_key(list(dict.fromkeys(keys)))
    units = {pair.key: pair.unit_id for pair in pairs}
    parts = tuple(
        Part(
            text[start:end],
            (start, end),
            piece.origin,
            source.phrase(*piece.source) if piece.source else "",
            tuple(units[key] for key in piece.keys if key in units),
            piece.slot,
            piece.stored_as,
            piece.alternatives,
            piece.reason,
        )
        for piece, (start, end) in zip(pieces, spans, strict=True)
        if start < end
    )
    warnings = _lost(corpus.scope, source, pieces, example, unsaid) + symbols.differing(source.text, text)
    if gaps := [part.text for part in parts if part.origin == "untranslated"]:
        warnings.append(Caution("untranslated", f"left untranslated: {', '.join(gaps)}"))
    if example:
        warnings += penalised(corpus.scope, example.pair)
    return Suggestion(
        text,
        kind,
        score,
        replace(_matched(source, example) if example else Trace(), units=used(pairs), parts=parts),
        matched_source=example.pair.source.text if example else None,
        warnings=tuple(warnings),
        doubts=merged(text, (part.chars for part in parts if part.origin == "untranslated")),
    )


def _lost(
    scope: Scope, source: Tela, pieces: Sequence[Piece], example: Candidate | None, unsaid: Sequence[int]
) -> list[Caution]:
    """The meaning that an assembled text may have lost."""
    cautions = meaning.changed(source, example.source, scope.source) if example else []
    if all(caution.kind != "negation" for caution in cautions):
        target = tokens_of(word for piece in pieces for word in piece.words)
        cautions += meaning.negated_alike(source.tokens, target, (scope.source, scope.target))
    cautions += meaning.omitted([source.tokens[i] for i in unsaid])
    if not example:
        written = {i for piece in pieces if piece.words and piece.source for i in range(*piece.source)}
        cautions += meaning.dropped_modals(
            (t for i, t in enumerate(source.tokens) if i not in written), scope.source
        )
    return cautions


def penalised(scope: Scope, pair: Pair) -> list[Caution]:
    return [Caution("penalty", f"{points} points off: {cause}") for points, cause in penalties(scope, pair)]


def used(pairs: Iterable[Pair]) -> tuple[UsedUnit, ...]:
    units = (
        UsedUnit(
            p.unit_id, p.source.text, p.target.text, p.memory, p.document, p.translator, p.origin, p.direction
        )
        for p in pairs
    )
    return tuple(dict.fromkeys(units))


def _matched(source: Tela, candidate: Candidate) -> Trace:
    """How the sentence matches a stored one, word by word."""
    new, stored = ([token.layers for token in tela.tokens] for tela in (source, candidate.stored))
    comparison = compare(source, candidate.stored) if candidate.adaptation.changes else candidate.comparison
    contained = mssm.match(stored, new)
    return Trace(
        units=used([candidate.pair]),
        words=tuple(_word(step, source, candidate.stored) for step in comparison.trace),
        match=candidate.comparison.score,
        distance=tuple(round(share, 3) for share in distance_vector(new, stored)),
        similarity=tuple(round(share, 3) for share in contained.similarity) if contained else (),
    )


def _word(step: mssm.Step, source: Tela, stored: Tela) -> WordMatch:
    new = None if step.input is None else source.tokens[step.input]
    old = None if step.candidate is None else stored.tokens[step.candidate]
    layer = LAYERS[step.layer - 1] if 0 < step.layer <= len(LAYERS) else f"layer {step.layer}"
    return WordMatch(
        new.text if new else None,
        old.text if old else None,
        layer if step.layer else None,
        (new.start, new.end) if new else None,
        (old.start, old.end) if old else None,
    )
