"""What speaks for each word as the next one. The network weighs these clues."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mmtm.analysis.orthography import mend
from mmtm.decoding import context
from mmtm.decoding.ngrams import EDGE, Array
from mmtm.decoding.occurrences import CONTENT, MARK
from mmtm.decoding.problem import word_scores
from mmtm.suggest.prediction.neighbours import CONTEXT, best
from mmtm.suggest.prediction.pool import CLASS, END, KIND, LEMMA, SYMBOLS
from mmtm.suggest.prediction.prefix import Prefix, ties_of
from mmtm.suggest.prediction.search import BY_LEMMA, Search

SHORTLIST = 20
FAINT = 1e-4  # a vote this small counts as none


class Votes(NamedTuple):
    """A column for each word of the search."""

    voices: Array  # as the next word of the texts, in each voice
    left: Array  # as a word that is still unused in them
    followers: Array  # as a follower of the last words, in the neighbours and in the options
    contexts: Array  # how much the neighbours have to say of those words
    promise: Array  # a rough sum, by which the shortlist is drawn up


def votes(search: Search, prefix: Prefix) -> Votes:
    size, words, near = search.pool.size, search.pointers.words.ravel(), search.neighbours

    def counted(weights: Array, voices: Array) -> Array:
        return np.array([np.bincount(words, (weights * each[:, None]).ravel(), size) for each in voices])

    voices, left = counted(prefix.expected, prefix.voices), counted(prefix.unused, prefix.voices[-3:-1])
    followers, contexts = np.zeros((CONTEXT + 2, size)), np.zeros(CONTEXT + 1)
    history = (*prefix.words[::-1], *[END] * CONTEXT)
    fitting, due = np.arange(len(near.words)), np.append(1.05 - prefix.coverage.done, 0.7)
    for n in range(CONTEXT):
        fitting = fitting[near.before[n, fitting] == history[n]]
        weights = near.similarity[fitting] ** 3 * due[near.sources[fitting]]
        contexts[n] = weights.sum()
        followers[n] = np.bincount(near.words[fitting], weights, size) / (contexts[n] + 0.01)
    weights = near.similarity**4
    followers[CONTEXT] = np.bincount(near.words, weights, size) / (weights[near.words == END].sum() + 0.01)
    for n, share in search.phrases.get(history[0], {}).items():
        followers[-1, n], contexts[-1] = share, contexts[-1] + share
    tied = search.ties.sum(axis=0) @ (0.03 * prefix.views[0] + 0.2 * prefix.views[[1, 2, -1]].sum(axis=0))
    promise = voices.sum(axis=0) + followers[:CONTEXT].sum(axis=0) + followers[-1] + tied / 2
    return Votes(voices, left, followers, contexts, promise + 0.03 * (followers[CONTEXT] + left[0]))


def shortlist(voted: Votes, among: Array) -> Array:
    return np.asarray(among[best(voted.promise[among], SHORTLIST)])


def clues(
    search: Search,
    prefix: Prefix,
    voted: Votes,
    words: Array,
    letters: int,
    spaced: bool,
    preferred: Mapping[int, str] = {},
) -> Array:
    """A row for each word, and a last one for the chance that it is none of them.

    So many `letters` of it have been typed; `spaced` says that a space before it has.
    """
    pool, traits = search.pool, search.pool.traits[words]
    own, found = np.where(words < pool.size, words, 0), words < pool.size
    ties = ties_of(search, words)
    shares = [
        np.vstack([voted.voices, voted.left, voted.followers])[:, own] * found,
        [
            pool.summed(LEMMA, each)[traits[:, LEMMA]]
            for each in (*voted.voices[[0, -3, -2]], *voted.followers[:1])
        ],
        [
            pool.summed(CLASS, each)[traits[:, CLASS]]
            for each in (*voted.voices[[0, -3, -2]], *voted.followers[:1])
        ],
        (ties @ prefix.views.T).transpose(0, 2, 1).reshape(-1, len(words)),
    ]
    columns = np.vstack(
        [
            _faint(np.vstack(shares)),
            _fluency(search, prefix, traits[:, SYMBOLS:]) / 8,
            _place(search, prefix, ties[BY_LEMMA], traits[:, SYMBOLS + 1]),
            _nature(search, prefix, words, preferred),
        ]
    )
    situation = _situation(search, prefix, voted, letters, spaced)
    rows = np.zeros((len(words) + 1, len(columns) + len(situation) + 1), np.float32)
    rows[:-1, : len(columns)], rows[:, len(columns) : -1], rows[-1, -1] = columns.T, situation, 1
    return rows


def _faint(shares: Array) -> Array:
    """From 0 for no vote to 1 for all, by ratio."""
    return np.asarray(np.log1p(shares / FAINT) / np.log(1 / FAINT))


def _fluency(search: Search, prefix: Prefix, symbols: Array) -> Array:
    """Under each language model, after the last words. One text that repeats them asks for all at once."""
    history = search.pool.traits[[END] * CONTEXT + list(prefix.words[-CONTEXT:]), SYMBOLS:][-CONTEXT:]
    text = np.full((len(symbols), CONTEXT + 1, symbols.shape[1]), EDGE)
    text[:, :-1], text[:, -1] = history, symbols
    return word_scores(search.models.language, text.reshape(-1, symbols.shape[1]))[CONTEXT :: CONTEXT + 1].T


def _place(search: Search, prefix: Prefix, ties: Array, classes: Array) -> Array:
    """Of the source word that each most likely stands for: where it is, and whether the form suits it."""
    order, coverage = search.order, prefix.coverage
    claims = ties * (0.02 + 0.1 * prefix.views[0] + prefix.views[[1, 2, -1]].sum(axis=0))
    sources, regret = claims.argmax(axis=1), order.regret(coverage)
    jump = coverage.last @ order.gap if coverage.last.any() else order.gap[0] + 1
    skipped = np.cumsum((1 - coverage.done) * order.weight)
    forms = context.form_scores(search.models.forms, search.models.contexts, sources, classes.copy())
    by_source = [np.tanh(jump / 4), np.tanh(regret / 6), np.tanh(skipped / 4), coverage.done, order.content]
    return np.asarray(
        np.vstack([np.array(by_source)[:, sources], 1 + forms.T / 8]) * (claims.max(axis=1) > FAINT)
    )


def _nature(search: Search, prefix: Prefix, words: Array, preferred: Mapping[int, str]) -> Array:
    pool, typed = search.pool, np.array(prefix.words, np.int64)
    kinds, lemmas = pool.traits[words, KIND], pool.traits[:, LEMMA]
    copies, last, own = {token.text.lower() for token in search.source.tokens}, "".join(prefix.texts[-1:]), []
    for n in words.tolist():
        key, word = pool.keys[n], pool.words[n]
        misfit = _misfit(last, preferred.get(n, word.text), pool.language)
        own.append((key in copies, min(2, len(key) / 12), key[:1].isdigit(), not word.space, misfit))
    same = words[:, None] == typed
    repeats = same.any(axis=1), same[:, -1:].any(axis=1), (lemmas[words, None] == lemmas[typed]).any(axis=1)
    return np.vstack([kinds == CONTENT, kinds == MARK, words == END, *repeats, np.array(own).T])


@lru_cache(maxsize=1 << 14)
def _misfit(last: str, word: str, language: str) -> bool:
    """Whether the last word would have been spelt otherwise before this one."""
    return mend([last, word], language)[0] != last


def _situation(search: Search, prefix: Prefix, voted: Votes, letters: int, spaced: bool) -> Sequence[float]:
    due, last = prefix.views[0] @ search.order.content, prefix.words[-1] if prefix.words else END
    return [
        letters > 0,
        min(letters, 6) / 6,
        spaced,
        last == END,
        search.pool.traits[last, KIND] == CONTENT,
        search.pool.traits[last, KIND] == MARK,
        np.tanh(due / 3),
        due / (search.order.content.sum() + 1),
        search.nearness,
        np.log1p(search.models.pairs) / 10,
        *np.tanh(prefix.voices[[0, -3, -2]] @ prefix.place.fit / 8),
        *_faint(voted.contexts),
        *voted.voices[[0, -3, -2]].max(axis=1),
    ]
