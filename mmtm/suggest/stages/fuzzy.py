"""The fuzzy stage: stored translations of similar sentences, with nothing changed but their values."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mmtm.corpus.corpus import Corpus
from mmtm.retrieval.candidates import Candidate, is_exact
from mmtm.suggest.doubts import of_match
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.tracing import adapted


def fuzzy(corpus: Corpus, query: Query, candidates: Sequence[Candidate], aligning: bool) -> Outcome:
    """Doubts rest on word links. Without `aligning`, no model is loaded to link an unannotated unit."""
    others: dict[tuple[str, str], Candidate] = {}
    for candidate in candidates:
        if not is_exact(query.segment, candidate.pair):
            others.setdefault((candidate.pair.source.text, candidate.pair.target.text), candidate)
    if not others:
        return Outcome([], f"no other unit comes near the threshold of {query.threshold}")
    source = corpus.layers.of(query.text, corpus.scope.source)
    translations = Counter(text for text, _ in others)
    passing = [c for c in others.values() if c.comparison.score >= query.threshold][: query.limit]
    keys = [c.pair.key for c in passing if aligning or not corpus.has_pending]
    examples = {example.pair.key: example for example in corpus.pairs.examples(keys)}
    suggestions = [
        replace(
            adapted(corpus.scope, source, c, "fuzzy"),
            competing=translations[c.pair.source.text] > 1,
            doubts=of_match(source, c, examples.get(c.pair.key)),
        )
        for c in passing
    ]
    best = next(iter(others.values())).comparison.score
    return Outcome(suggestions, f"the best match scores {best}; the threshold is {query.threshold}")
