"""Chooses the stored pairs that are worth analysing and scoring.

The index knows neither penalties, nor numbers, nor word endings, nor which translation was confirmed last. So
where its shortlist is full, it may have cut off a better pair, and is asked again.
"""

from functools import partial
from typing import TYPE_CHECKING

from mmtm.corpus.corpus import Corpus
from mmtm.matching.score import SAME_POS, percent, plain_similarity, spelling_similarity
from mmtm.retrieval.candidates import Candidate, compared, is_exact
from mmtm.retrieval.penalties import penalty
from mmtm.store.pairs import Pair, Scope
from mmtm.text.segment import Segment

if TYPE_CHECKING:  # it loads numpy
    from mmtm.corpus.sentences import Hit

SHORTLIST, FEWEST = 12, 8
BEHIND = 0.25
FLOOR = 0.2  # the least similarity of a sentence worth comparing
SPARE = 2  # candidates beyond those asked for, as the index and the score do not rank quite alike
SLACK = 0.02  # for endings and marks
ALIKE = 2  # pairs that are taken by their letters
TIES = 200  # equally near pairs, the newest, among which the best are chosen
LEAST_MATCH = 0.5


def nearest(corpus: Corpus, new: Segment, threshold: int, limit: int) -> list[Candidate]:
    """The stored pairs that are most like the sentence, best first: enough of them to compose from."""
    return _shortlist(
        corpus,
        new,
        threshold,
        max(FEWEST, limit + SPARE),
        SHORTLIST + limit,
        min(FLOOR, _floor_for(threshold)),
    )


def passing(corpus: Corpus, new: Segment, threshold: int, limit: int) -> list[Candidate]:
    """At least those that may reach the threshold. Where the index has none, no analyser runs."""
    return _shortlist(corpus, new, threshold, limit + SPARE, limit + SPARE, _floor_for(threshold))


def _floor_for(score: int) -> float:
    """The index charges a whole word for every change, where the score charges less for some."""
    return max(0, 1 - (1 - score / 100) / SAME_POS - SLACK)


def _shortlist(
    corpus: Corpus, new: Segment, threshold: int, least: int, size: int, floor: float
) -> list[Candidate]:
    index = corpus.sentences
    hits = index.nearest(new.text, size, floor)
    cut = hits[-1].similarity if len(hits) >= size else 0  # no pair that was left out is nearer
    if cut and all(hit.similarity == cut or is_exact(new, hit.pair) for hit in hits):
        tied = index.nearest(new.text, size + TIES, cut)
        hits = sorted(tied, key=partial(_by_index, corpus.scope, new.text))[:size]
    # Those far behind the best would be outvoted, and never followed.
    pairs = [
        hit.pair for n, hit in enumerate(hits) if n < least or hit.similarity >= hits[0].similarity - BEHIND
    ]
    alike = (pair for pair in index.alike(new.text, ALIKE) if pair not in pairs)
    pairs += [pair for pair in alike if spelling_similarity(new.text, pair.source.text)]
    found = compared(corpus, new, pairs)
    missed = [pair for pair in _crowded_out(corpus, new, threshold, found, cut) if pair not in pairs]
    return compared(corpus, new, pairs + missed) if missed else found


def _crowded_out(
    corpus: Corpus, new: Segment, threshold: int, found: list[Candidate], cut: float
) -> list[Pair]:
    """The pairs that are likeliest to beat the best so far, where any can."""
    best = max((c.comparison.score for c in found if not is_exact(new, c.pair)), default=0)
    wanted = max(best + 1, threshold)
    penalised = any(penalty(corpus.scope, candidate.pair) for candidate in found)
    floor = max(_floor_for(wanted), LEAST_MATCH) if penalised else wanted / 100
    if wanted > 99 or cut < floor - 1e-9:
        return []
    hits = [hit for hit in corpus.sentences.down_to(new.text, floor) if not is_exact(new, hit.pair)]
    ranks = (partial(rank, corpus.scope, new.text) for rank in (_by_words, _by_index))
    return list(dict.fromkeys(min(hits, key=rank).pair for rank in ranks if hits))


def _by_words(scope: Scope, text: str, hit: "Hit") -> tuple[float, ...]:
    score = percent(plain_similarity(text, hit.pair.source.text))
    return penalty(scope, hit.pair) - score, *hit.pair.precedence


def _by_index(scope: Scope, text: str, hit: "Hit") -> tuple[float, ...]:
    return penalty(scope, hit.pair) - percent(hit.similarity), *_by_words(scope, text, hit)
