"""The exact stage. It needs no analyser, so it answers at once from a cold start."""

from mmtm.store.pairs import Pair
from mmtm.suggest.query import Outcome, Query, used
from mmtm.suggest.suggestion import Part, Suggestion, Trace, WordMatch
from mmtm.text.words import WORD


def exact(query: Query) -> Outcome:
    pairs: dict[str, Pair] = {}
    for pair in query.corpus.exact(query.text):
        pairs.setdefault(pair.target.text, pair)
    if not pairs:
        return Outcome([], "no unit has this source")
    words = tuple(WordMatch(m[0], m[0], "word", m.span(), m.span()) for m in WORD.finditer(query.text))
    suggestions = [
        Suggestion(
            target,
            "exact",
            100,
            Trace(units=used([pair]), words=words, parts=(whole(pair),)),
            matched_source=pair.source.text,
            competing=len(pairs) > 1,
        )
        for target, pair in pairs.items()
    ]
    return Outcome(
        suggestions, f"{len(pairs)} competing translations" if len(pairs) > 1 else "a unit has this source"
    )


def whole(pair: Pair) -> Part:
    return Part(pair.target.text, (0, len(pair.target.text)), "example", pair.source.text, (pair.unit_id,))
