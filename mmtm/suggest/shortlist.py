"""Chooses the stored pairs that are worth analysing and scoring.

The index knows neither penalties, nor numbers, nor word endings, nor which translation was confirmed last. So
where its shortlist is full, it may have cut off a better pair, and is asked again.
"""

from functools import partial
from typing import TYPE_CHECKING

from mmtm.matching.score import SAME_POS, percent, plain_similarity, spelling_similarity
from mmtm.store.pairs import Pair

if TYPE_CHECKING:
    from mmtm.corpus.sentences import Hit
    from mmtm.suggest.query import Candidate, Query

SLACK = 0.02  # for endings and marks
ALIKE = 2  # pairs that are taken by their letters
TIES = 200  # equally near pairs, the newest, among which the best are chosen
LEAST_MATCH = 0.5


def floor_for(score: int) -> float:
    """The index charges a whole word for every change, where the score charges less for some."""
    return max(0, 1 - (1 - score / 100) / SAME_POS - SLACK)


def shortlist(query: "Query", size: int, floor: float) -> list["Candidate"]:
    index = query.corpus.sentences
    hits = index.nearest(query.text, size, floor)
    cut = hits[-1].similarity if len(hits) >= size else 0  # no pair that was left out is nearer
    if cut and all(hit.similarity == cut or query.is_exact(hit.pair) for hit in hits):
        hits = sorted(index.nearest(query.text, size + TIES, cut), key=partial(_by_index, query))[:size]
    pairs = [hit.pair for hit in hits]
    alike = (pair for pair in index.alike(query.text, ALIKE) if pair not in pairs)
    pairs += [pair for pair in alike if spelling_similarity(query.text, pair.source.text)]
    found = query.compared(pairs)
    missed = [pair for pair in _crowded_out(query, found, cut) if pair not in pairs]
    return query.compared(pairs + missed) if missed else found


def _crowded_out(query: "Query", found: list["Candidate"], cut: float) -> list[Pair]:
    """The pairs that are likeliest to beat the best so far, where any can."""
    best = max((c.comparison.score for c in found if not query.is_exact(c.pair)), default=0)
    wanted = max(best + 1, query.threshold)
    penalised = any(query.penalty(candidate.pair) for candidate in found)
    floor = max(floor_for(wanted), LEAST_MATCH) if penalised else wanted / 100
    if wanted > 99 or cut < floor - 1e-9:
        return []
    hits = [hit for hit in query.corpus.sentences.down_to(query.text, floor) if not query.is_exact(hit.pair)]
    firsts = (min(hits, key=partial(rank, query)).pair for rank in (_by_words, _by_index) if hits)
    return list(dict.fromkeys(firsts))


def _by_words(query: "Query", hit: "Hit") -> tuple[float, ...]:
    score = percent(plain_similarity(query.text, hit.pair.source.text))
    return query.penalty(hit.pair) - score, *hit.pair.precedence


def _by_index(query: "Query", hit: "Hit") -> tuple[float, ...]:
    return query.penalty(hit.pair) - percent(hit.similarity), *_by_words(query, hit)
