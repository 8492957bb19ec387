"""The fuzzy stage: stored translations of similar sentences, with nothing changed but their values."""

from collections import Counter
from dataclasses import replace

from mmtm.suggest.assembly import adapted
from mmtm.suggest.query import Candidate, Outcome, Query


def fuzzy(query: Query) -> Outcome:
    others: dict[tuple[str, str], Candidate] = {}
    for candidate in query.passing:
        if not query.is_exact(candidate.pair):
            others.setdefault((candidate.pair.source.text, candidate.pair.target.text), candidate)
    if not others:
        return Outcome([], f"no other unit comes near the threshold of {query.threshold}")
    translations = Counter(source for source, _ in others)
    passing = [c for c in others.values() if c.comparison.score >= query.threshold]
    suggestions = [
        replace(adapted(query, candidate, "fuzzy"), competing=translations[candidate.pair.source.text] > 1)
        for candidate in passing[: query.limit]
    ]
    best = next(iter(others.values())).comparison.score
    return Outcome(suggestions, f"the best match scores {best}; the threshold is {query.threshold}")
