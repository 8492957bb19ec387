"""The exact stage. It needs no analyser, so it answers at once from a cold start."""

from mmtm.corpus.corpus import Corpus
from mmtm.retrieval.candidates import is_exact
from mmtm.retrieval.penalties import penalty
from mmtm.store.pairs import Pair
from mmtm.suggest.fitness import is_own, misfits
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.suggestion import Part, Suggestion, Trace, WordMatch
from mmtm.suggest.tracing import penalised, used
from mmtm.text.words import WORD


def exact(corpus: Corpus, query: Query) -> Outcome:
    same = corpus.pairs.exact(query.text)
    scored = [(_score(corpus, query, pair), pair) for pair in same if is_exact(query.segment, pair)]
    scored.sort(
        key=lambda item: (len(misfits(item[1], query.usage)), -item[0], not is_own(item[1], query.usage))
    )
    best: dict[str, tuple[int, Pair]] = {}
    for score, pair in scored:
        ceiling = min((each for each, _ in best.values()), default=score)  # what fits stays first
        best.setdefault(pair.target.text, (min(score, ceiling), pair))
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
            warnings=(*penalised(corpus.scope, pair), *misfits(pair, query.usage)),
        )
        for text, (score, pair) in best.items()
    ]
    return Outcome(
        suggestions, f"{len(best)} competing translations" if len(best) > 1 else "a unit has this source"
    )


def _score(corpus: Corpus, query: Query, pair: Pair) -> int:
    if points := penalty(corpus.scope, pair):
        return max(0, 100 - points)
    if misfits(pair, query.usage):
        return 99
    if is_own(pair, query.usage):
        return 101
    return 100 + bool(query.context and corpus.pairs.stood_beside(pair, *query.context))
