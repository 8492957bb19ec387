"""The ways in which each span of a sentence may be translated."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mmtm.analysis.morphology import Morphology, number_of
from mmtm.analysis.tela import Tela
from mmtm.analysis.wordlist import closed_class
from mmtm.analysis.words import Word
from mmtm.checks.meaning import negations
from mmtm.checks.symbols import has_symbol
from mmtm.compose.gloss import copy, from_entries
from mmtm.compose.pieces import Piece, inflected
from mmtm.decoding.extraction import USUAL_ORDER
from mmtm.decoding.features import FEATURES, Feature
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import CONTENT, FUNCTION, MARK
from mmtm.decoding.tokens import CAPITAL, kind
from mmtm.lexicon.index import Lexicon
from mmtm.lexicon.terminology import Terminology, usable
from mmtm.retrieval.phrases import Phrases, StoredPhrase

PER_ENTRY = 3  # senses of a dictionary's word
NO_ORDER = np.log([USUAL_ORDER] * 2)


class TranslationOption(NamedTuple):
    """One way to translate a span of the new sentence, with the features that the search weighs."""

    span: tuple[int, int]
    piece: Piece
    features: Array
    heads: tuple[tuple[int, int], ...] = ()  # each content word of the span, and the word that bears its form
    order: Array = NO_ORDER


def features(values: Mapping[Feature, float], base: Array | None = None) -> Array:
    vector = np.zeros(FEATURES) if base is None else base.copy()
    for feature, value in values.items():
        vector[feature] = value
    return vector


def lemmas(words: Iterable[Word]) -> tuple[str, ...]:
    return tuple(word.reading.lemma.lower() for word in words if word.reading.pos != "DET")


def options_for(
    source: Tela,
    language: str,
    phrases: Phrases,
    lexicon: Lexicon,
    terms: Terminology,
    verbatim: Container[int],
    morphology: Morphology,
) -> list[TranslationOption]:
    """From the memory, from the lexicon, and as copies. Examples suggest that words in `verbatim` stay."""
    found = [*map(_stored, phrases.pairs)]
    vital = _vital(source, language, found)
    found += _from_lexicon(source, phrases.models.shapes, lexicon, found, morphology)
    found = [
        o for o in found if terms.admits(o.span, o.piece.words) and (o.piece.words or o.span[0] not in vital)
    ]
    return found + [o for o in _copies(source, found, verbatim) if o.piece.words or o.span[0] not in vital]


def _vital(source: Tela, language: str, stored: list[TranslationOption]) -> set[int]:
    """Words that may not go without a translation, minor as they look. An unknown one may be mistagged."""
    listed, met = closed_class(language), {option.span for option in stored}
    return negations(source, language) | {
        i
        for i, token in enumerate(source.tokens)
        if token.pos == "CCONJ"
        or has_symbol(token.text)
        or (token.text.isalnum() and token.text.lower() not in listed and (i, i + 1) not in met)
    }


def _stored(pair: StoredPhrase) -> TranslationOption:
    piece = Piece(
        pair.words,
        "phrase",
        pair.span,
        (pair.key,),
        stored_as=pair.stored_as,
        unlinked=pair.unlinked,
        evident=pair.evident,
    )
    return TranslationOption(pair.span, piece, pair.features.copy(), pair.heads, pair.order)


def _from_lexicon(
    source: Tela, shapes: Array, lexicon: Lexicon, stored: list[TranslationOption], morphology: Morphology
) -> list[TranslationOption]:
    """Entries that the memory does not bear out. Those that it does are marked on the stored phrases."""
    by_span = defaultdict(list)
    for option in stored:
        by_span[option.span].append(option)
    found, tokens = [], source.tokens
    for match in lexicon.matches(tokens):
        span = match.start, match.end
        for rank, entry in enumerate(usable(match, tokens)):
            if rank >= PER_ENTRY and not entry.binding:
                continue
            piece = from_entries([entry], *span, morphology.language)
            same = [option for option in by_span[span] if lemmas(option.piece.words) == lemmas(piece.words)]
            for option in same:
                option.features[Feature.CONFIRMED] = 1
            if (
                tokens[match.end - 1].pos in ("NOUN", "PROPN")
                and number_of(tokens[match.end - 1].readings[0]) == "Plur"
            ):
                piece = inflected(piece, {"Number": "Plur"}, morphology)
            if shapes[match.start] == CAPITAL:
                piece = replace(
                    piece, words=(piece.words[0].capitalised(morphology.language), *piece.words[1:])
                )
            if entry.binding or not same:
                values = {Feature.LEXICON: 1, Feature.FORWARD: -np.log(1 + 3 * rank + 3 * len(by_span[span]))}
                found.append(TranslationOption(span, piece, features(values), ((match.end - 1, -1),)))
    return found


def _copies(
    source: Tela, known: list[TranslationOption], verbatim: Container[int]
) -> list[TranslationOption]:
    """Every word can pass as it is, so that some translation always exists."""
    offered = {(option.span, option.piece.text.lower()) for option in known}
    spans = Counter(option.span for option in known)
    found = []
    for i, token in enumerate(source.tokens):
        span, piece, word_kind = (i, i + 1), copy(source, i), kind(token.text, token.readings[0])
        if (
            i in verbatim and not token.text.islower() and (i or token.pos == "PROPN")
        ):  # a name in the place of a name
            piece = replace(piece, origin="copied")
        if (span, token.text.lower()) not in offered and (
            piece.origin == "copied" or not spans[span] or i in verbatim
        ):
            values = {Feature.COPIED if piece.origin == "copied" else Feature.UNTRANSLATED: 1.0}
            found.append(
                TranslationOption(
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
            found.append(TranslationOption(span, Piece((), "phrase", span), features(values)))
    return found
