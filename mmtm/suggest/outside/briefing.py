"""Chooses what an engine is told about a sentence."""

from collections.abc import Callable, Sequence

from mmtm.analysis.words import text_of
from mmtm.corpus.corpus import Corpus
from mmtm.engines.engine import Brief, Pairs
from mmtm.lexicon.terminology import Terminology
from mmtm.retrieval.candidates import Candidate
from mmtm.store.pairs import Pair
from mmtm.suggest.outside.glossary import Glossary, content_words
from mmtm.text.segment import Segment
from mmtm.text.words import words

EXAMPLES, PHRASES = 5, 8
ROOM = 1500  # characters of the examples beyond the nearest, as a local model's context is short
NEAR = 70  # the score of a match that needs only to be changed
LONGEST_PHRASE = 3  # words


def brief(
    corpus: Corpus,
    segment: Segment,
    known: Glossary,
    candidates: Sequence[Candidate],
    may_send: Callable[[Pair], bool],
) -> Brief:
    """`candidates` are the nearest pairs, best first."""
    source, scope = known.source, corpus.scope
    matches = [each for each in candidates if may_send(each.pair)]
    # A pair that holds a stored phrase may cover what the nearest ones do not.
    holders = corpus.pairs.by_key(list(dict.fromkeys(phrase.key for phrase in known.phrases))[:40])
    holders = [pair for pair in holders if may_send(pair)]
    chosen = _covering(segment.text, [each.pair for each in matches], holders)
    covered = {word for pair in chosen for word in words(pair.source.text.lower())}
    terms = Terminology(corpus.lexicons.terms, source, scope.target)
    left = {i for i in content_words(source) if source.tokens[i].text.lower() not in covered}
    left -= {i for term in terms.required for i in term.span}
    return Brief(
        segment,
        scope.source,
        scope.target,
        examples=tuple((pair.source.text, pair.target.text) for pair in reversed(chosen)),
        near=bool(matches) and matches[0].comparison.score >= NEAR,
        terms=tuple(dict.fromkeys((e.source, e.target) for term in terms.required for e in term.entries)),
        forbidden=tuple(
            dict.fromkeys((e.source, e.target) for term in terms.forbidden for e in term.entries)
        ),
        phrases=_phrases(known, left, holders, terms),
    )


def _grams(text: str) -> set[tuple[str, ...]]:
    tokens = [word for word in words(text.lower()) if word.isalnum()]
    return {tuple(tokens[at : at + n]) for n in (1, 2, 3) for at in range(len(tokens) - n + 1)}


def _covering(text: str, nearest: Sequence[Pair], others: Sequence[Pair]) -> list[Pair]:
    """The nearest pair, then each time the one that adds the most of the sentence's n-grams that are left.

    An n-gram weighs less the more of the pairs have it, so a rare word counts for more than "of the".
    """
    wanted = _grams(text)
    shared = {pair: _grams(pair.source.text) & wanted for pair in (*nearest, *others)}
    weights = {gram: 1 / (1 + sum(gram in each for each in shared.values())) for gram in wanted}
    chosen, room = list(nearest[:1]), ROOM

    def size(pair: Pair) -> int:
        return len(pair.source.text) + len(pair.target.text)

    def gain(pair: Pair) -> float:
        return float(sum(weights[gram] for gram in sorted(shared[pair] & wanted)) / (200 + size(pair)) ** 0.5)

    while len(chosen) < EXAMPLES:
        wanted = wanted.difference(*(shared[pair] for pair in chosen))
        best = max((pair for pair in shared if size(pair) <= room), key=gain, default=None)
        if not best or not gain(best):
            break
        chosen.append(best)
        room -= size(best)
    return chosen


def _phrases(known: Glossary, left: set[int], holders: Sequence[Pair], terms: Terminology) -> Pairs:
    """The best stored phrase for each word that is `left`."""
    found, allowed = [], {pair.key for pair in holders}
    for phrase in known.phrases:
        span = range(*phrase.span)
        fit = phrase.key in allowed and phrase.heads and not phrase.unlinked and len(span) <= LONGEST_PHRASE
        if fit and not left.isdisjoint(span) and terms.admits(phrase.span, phrase.words):
            left = left.difference(span)
            found.append((phrase.span, known.source.phrase(*phrase.span), text_of(phrase.words)))
    return tuple((source, target) for _, source, target in sorted(found[:PHRASES]))
