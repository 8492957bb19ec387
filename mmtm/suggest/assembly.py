"""Makes suggestions, with a trace of where each part came from."""

from collections.abc import Sequence
from dataclasses import replace

from mmtm.suggest import meaning, symbols
from mmtm.suggest.pieces import Piece, parts_of, render
from mmtm.suggest.query import Candidate, Query, used
from mmtm.suggest.suggestion import Caution, Kind, Part, Suggestion, Trace


def adapted(query: Query, candidate: Candidate, kind: Kind) -> Suggestion:
    """A stored translation, with the new sentence's values in it."""
    pair, adaptation = candidate.pair, candidate.adaptation
    edits = sorted(
        (*edit, query.text[slice(*change.new)]) for change in adaptation.changes for edit in change.edits
    )
    parts: list[Part] = []
    position = length = 0
    for start, end, text, source in [*edits, (len(pair.target.text), len(pair.target.text), "", "")]:
        kept, old = pair.target.text[position:start], pair.target.text[start:end]
        parts.append(Part(kept, (length, length := length + len(kept)), "example", units=(pair.unit_id,)))
        parts.append(Part(text, (length, length := length + len(text)), "value", source, stored_as=old))
        position = end
    return Suggestion(
        adaptation.target,
        kind,
        candidate.comparison.score,
        replace(query.trace(candidate), parts=tuple(part for part in parts if part.text.strip())),
        matched_source=pair.source.text,
        warnings=(*_doubts(candidate), *meaning.changed(query, candidate.source), *query.penalties(pair)),
    )


def assemble(
    query: Query, pieces: Sequence[Piece], kind: Kind, score: int, example: Candidate | None = None
) -> Suggestion:
    text, spans = render(pieces, query.tela, query.corpus)
    keys = [*([example.pair.key] if example else []), *(key for piece in pieces for key in piece.keys)]
    pairs = query.corpus.pairs(list(dict.fromkeys(keys)))
    parts = parts_of(pieces, text, spans, query.tela, {pair.key: pair.unit_id for pair in pairs})
    warnings = meaning.lost(query, pieces, example.source if example else None)
    warnings += symbols.differing(query.text, text)
    if gaps := [part.text for part in parts if part.origin == "untranslated"]:
        warnings.append(Caution("untranslated", f"left untranslated: {', '.join(gaps)}"))
    if example:
        warnings += query.penalties(example.pair)
    return Suggestion(
        text,
        kind,
        score,
        replace(query.trace(example) if example else Trace(), units=used(pairs), parts=parts),
        matched_source=example.pair.source.text if example else None,
        warnings=tuple(warnings),
    )


def _doubts(candidate: Candidate) -> list[Caution]:
    return [Caution("number", doubt.message) for doubt in candidate.adaptation.doubts]
