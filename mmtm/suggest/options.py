"""The ways in which each span of a sentence may be translated."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mmtm.analysis.wordlist import closed_class
from mmtm.corpus.phrasebook import CAPITAL, UPPER, Phrases, kind
from mmtm.corpus.words import Word
from mmtm.decoding.context import NOUN
from mmtm.decoding.extraction import USUAL_ORDER
from mmtm.decoding.features import FEATURES, WEIGHTS, Feature
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import CONTENT, FUNCTION, MARK
from mmtm.suggest.forms import inflected, number_of
from mmtm.suggest.gloss import copy, from_entries, usable
from mmtm.suggest.meaning import negations
from mmtm.suggest.pieces import Piece
from mmtm.suggest.query import Query
from mmtm.suggest.symbols import has_symbol
from mmtm.suggest.terminology import Terminology

PER_SPAN = 8
PER_ENTRY = 3  # senses of a dictionary's word
NO_ORDER = np.log([USUAL_ORDER] * 2)


class Option(NamedTuple):
    span: tuple[int, int]
    piece: Piece
    features: Array
    heads: tuple[
        tuple[int, int], ...
    ] = ()  # content words of the source, and which of its words bears each one's form
    order: Array = NO_ORDER


def features(values: Mapping[Feature, float], base: Array | None = None) -> Array:
    vector = np.zeros(FEATURES) if base is None else base.copy()
    for feature, value in values.items():
        vector[feature] = value
    return vector


def lemmas(words: Iterable[Word]) -> tuple[str, ...]:
    return tuple(word.reading.lemma.lower() for word in words if word.reading.pos != "DET")


def options(query: Query, terms: Terminology, verbatim: set[int]) -> list[Option]:
    """From the memory, from the lexicon, and as copies. Examples suggest that words in `verbatim` stay."""
    found = [*_stored(query, query.phrases)]
    vital = _vital(query, found)
    found += _from_lexicon(query, found)
    found = [o for o in found if terms.admits(o.piece) and (o.piece.words or o.span[0] not in vital)]
    return found + [o for o in _copies(query, found, verbatim) if o.piece.words or o.span[0] not in vital]


def _vital(query: Query, stored: list[Option]) -> set[int]:
    """Words that may not go without a translation, minor as they look. An unknown one may be mistagged."""
    listed, met = closed_class(query.corpus.scope.source), {option.span for option in stored}
    return negations(query) | {
        i
        for i, token in enumerate(query.tela.tokens)
        if token.pos == "CCONJ"
        or has_symbol(token.text)
        or (token.text.isalnum() and token.text.lower() not in listed and (i, i + 1) not in met)
    }


def _stored(query: Query, phrases: Phrases) -> Iterable[Option]:
    bitext, tokens = query.corpus.bitext, query.tela.tokens
    source, target = map(query.corpus.phrasebook.text, (bitext.source, bitext.target))
    taken: defaultdict[tuple[int, int], set[str]] = defaultdict(set)
    best = np.argsort(-(phrases.features @ WEIGHTS), kind="stable")
    for n, (start, end, found, first, last) in zip(best.tolist(), phrases.spans[best].tolist(), strict=True):
        if len(taken[start, end]) >= PER_SPAN:
            continue
        row, heads = source.row[found], []
        words = list(bitext.target.words(first, last)) if first < last else []
        for at, i in enumerate(range(start, end), found):
            if source.high[at] < 0:
                continue
            low, high = (int(target.starts[row] - first + ends[at]) for ends in (source.low, source.high))
            if source.kind[at] == CONTENT:
                heads.append((i, high if target.part[first + high] >= NOUN else low))
            if source.shape[at] != phrases.shapes[i] < UPPER:
                words[low] = _recased(words[low], source.shape[at], phrases.shapes[i], tokens[i].text)
        unlinked = tuple(
            i
            for at, i in enumerate(range(start, end), found)
            if source.high[at] < 0 and source.kind[at] == CONTENT
        )
        piece = Piece(tuple(words), "phrase", (start, end), (bitext.key(row),), unlinked=unlinked)
        if phrases.features[n, Feature.OTHER_FORM] and words and tokens[end - 1].pos == "NOUN":
            (old,) = bitext.source.words(found + end - start - 1, found + end - start)
            if (number := number_of(tokens[end - 1].readings[0])) != number_of(old.reading):
                piece = inflected(query.corpus, piece, {"Number": number})
        if (text := piece.text.lower()) not in taken[start, end]:
            taken[start, end].add(text)
            yield Option((start, end), piece, phrases.features[n], tuple(heads), phrases.orders[n])


def _recased(word: Word, stored_shape: int, shape: int, source: str) -> Word:
    """A translation that was found for a word with other capitals."""
    if stored_shape == UPPER and word.text.isupper():
        word = word._replace(text=word.text.lower())
    return word.capitalised() if shape == CAPITAL else word.lowered() if source.islower() else word


def _from_lexicon(query: Query, stored: list[Option]) -> list[Option]:
    """Entries that the memory does not bear out. Those that it does are marked on the stored phrases."""
    by_span = defaultdict(list)
    for option in stored:
        by_span[option.span].append(option)
    found, tokens = [], query.tela.tokens
    for match in query.matches:
        span = match.start, match.end
        for rank, entry in enumerate(usable(match, tokens)):
            if rank >= PER_ENTRY and not entry.binding:
                continue
            piece = from_entries(query.corpus, [entry], *span)
            same = [option for option in by_span[span] if lemmas(option.piece.words) == lemmas(piece.words)]
            for option in same:
                option.features[Feature.CONFIRMED] = 1
            if (
                tokens[match.end - 1].pos in ("NOUN", "PROPN")
                and number_of(tokens[match.end - 1].readings[0]) == "Plur"
            ):
                piece = inflected(query.corpus, piece, {"Number": "Plur"})
            if query.phrases.shapes[match.start] == CAPITAL:
                piece = replace(piece, words=(piece.words[0].capitalised(), *piece.words[1:]))
            if entry.binding or not same:
                values = {Feature.LEXICON: 1, Feature.FORWARD: -np.log(1 + rank + 3 * len(by_span[span]))}
                found.append(Option(span, piece, features(values), ((match.end - 1, -1),)))
    return found


def _copies(query: Query, known: list[Option], verbatim: set[int]) -> list[Option]:
    """Every word can pass as it is, so that some translation always exists."""
    offered = {(option.span, option.piece.text.lower()) for option in known}
    spans = Counter(option.span for option in known)
    found = []
    for i, token in enumerate(query.tela.tokens):
        span, piece, word_kind = (i, i + 1), copy(query.tela, i), kind(token.text, token.readings[0])
        if (span, token.text.lower()) not in offered and (
            piece.origin == "copied" or not spans[span] or i in verbatim
        ):
            values = {Feature.COPIED if piece.origin == "copied" else Feature.UNTRANSLATED: 1.0}
            found.append(
                Option(
                    span,
                    piece,
                    features(values | {Feature.FORWARD: -np.log(1 + 3 * spans[span])}),
                    ((i, 0),) * (word_kind == CONTENT),
                )
            )
        if word_kind in (FUNCTION, MARK) and (span, "") not in offered:
            values = {
                Feature.DROPPED: 1,
                Feature.FORWARD: -np.log(3 + 6 * spans[span]),
                Feature.SOURCE_FUNCTION_UNLINKED: 1,
            }
            found.append(Option(span, Piece((), "phrase", span), features(values)))
    return found
