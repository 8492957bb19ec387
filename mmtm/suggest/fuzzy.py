"""The fuzzy stage: stored translations of similar sentences, as they are."""

from collections import Counter
from dataclasses import replace

from mmtm.suggest.exact import whole
from mmtm.suggest.query import Candidate, Outcome, Query
from mmtm.suggest.suggestion import Suggestion


def fuzzy(query: Query) -> Outcome:
    others: dict[tuple[str, str], Candidate] = {}
    for candidate in query.candidates:
        if candidate.comparison.score < 100:
            others.setdefault((candidate.pair.source.text, candidate.pair.target.text), candidate)
    if not others:
        return Outcome([], "no other unit is like this sentence")
    translations = Counter(source for source, _ in others)
    passing = [c for c in others.values() if c.comparison.score >= query.threshold]
    suggestions = [
        Suggestion(
            candidate.pair.target.text,
            "fuzzy",
            candidate.comparison.score,
            replace(query.trace(candidate), parts=(whole(candidate.pair),)),
            matched_source=candidate.pair.source.text,
            competing=translations[candidate.pair.source.text] > 1,
        )
        for candidate in passing[: query.limit]
    ]
    best = next(iter(others.values())).comparison.score
    return Outcome(suggestions, f"the best match scores {best}; the threshold is {query.threshold}")
