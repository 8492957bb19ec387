"""Turns pieces into a suggestion, with a trace of where each came from."""

from collections.abc import Sequence
from dataclasses import replace

from mmtm.suggest.pieces import Piece, parts_of, render
from mmtm.suggest.query import Candidate, Query, used
from mmtm.suggest.suggestion import Caution, Kind, Suggestion, Trace


def assemble(
    query: Query, pieces: Sequence[Piece], kind: Kind, score: int, example: Candidate | None = None
) -> Suggestion:
    text, spans = render(pieces, query.tela, query.corpus.scope.target)
    keys = [*([example.pair.key] if example else []), *(key for piece in pieces for key in piece.keys)]
    pairs = query.corpus.pairs(list(dict.fromkeys(keys)))
    parts = parts_of(pieces, text, spans, query.tela, {pair.key: pair.unit_id for pair in pairs})
    gaps = [part.text for part in parts if part.origin == "untranslated"]
    return Suggestion(
        text,
        kind,
        score,
        replace(query.trace(example) if example else Trace(), units=used(pairs), parts=parts),
        matched_source=example.pair.source.text if example else None,
        warnings=(Caution("untranslated", f"left untranslated: {', '.join(gaps)}"),) if gaps else (),
    )
