"""The exact stage. It needs no analyser, so it answers at once from a cold start."""

from mmtm.corpus.corpus import Corpus
from mmtm.retrieval.candidates import is_exact
from mmtm.retrieval.penalties import penalty
from mmtm.store.pairs import Pair
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.suggestion import Part, Suggestion, Trace, WordMatch
from mmtm.suggest.tracing import penalised, used
from mmtm.text.words import WORD


def exact(corpus: Corpus, query: Query) -> Outcome:
    same = corpus.pairs.exact(query.text)
    scored = [(_score(corpus, query, pair), pair) for pair in same if is_exact(query.segment, pair)]
    best: dict[str, tuple[int, Pair]] = {}
    for score, pair in sorted(scored, key=lambda item: -item[0]):
        best.setdefault(pair.target.text, (score, pair))
    if not best:
        return Outcome(
            [],
            f"unit {same[0].unit_id} has this text, with other tags" if same else "no unit has this source",
        )
    words = tuple(WordMatch(m[0], m[0], "word", m.span(), m.span()) for m in WORD.finditer(query.text))
    suggestions = [
        Suggestion(
            text,
            "exact",
            score,
            Trace(
                units=used([pair]),
                words=words,
                parts=(Part(text, (0, len(text)), "example", units=(pair.unit_id,)),),
            ),
            matched_source=pair.source.text,
            competing=len(best) > 1,
            warnings=tuple(penalised(corpus.scope, pair)),
        )
        for text, (score, pair) in best.items()
    ]
    return Outcome(
        suggestions, f"{len(best)} competing translations" if len(best) > 1 else "a unit has this source"
    )


def _score(corpus: Corpus, query: Query, pair: Pair) -> int:
    if points := penalty(corpus.scope, pair):
        return max(0, 100 - points)
    return 100 + bool(query.context and corpus.pairs.stood_beside(pair, *query.context))
