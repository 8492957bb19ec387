"""Cuts the translations of a sentence's phrases out of the stored pairs."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mmtm.analysis.morphology import Morphology, number_of
from mmtm.analysis.tela import Reading, Tela
from mmtm.analysis.words import Word, text_of, tokens_of
from mmtm.corpus.phrase_table import Extracted, PhraseTable
from mmtm.decoding.context import NOUN
from mmtm.decoding.features import WEIGHTS, Feature
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import CONTENT
from mmtm.decoding.problem import SentenceModels
from mmtm.decoding.tokens import CAPITAL, UPPER
from mmtm.store.pairs import Key
from mmtm.text.casing import casing_for

PER_SPAN = 8
WORSE = 6.0  # a translation that scores so far below the best for its span is left out
SHORT, AGREED = 4, np.log(0.45)  # the other tokens of a unit, and a translation's least probability
DOTTED = re.compile(r"[^\W\d_][^\W_]+(?:[._][^\W_]+)+")  # a name such as DATE.VALUE
PART = re.compile(r"[^\W_]+")


class StoredPhrase(NamedTuple):
    """A span of the new sentence, and one translation that the memory has for it."""

    span: tuple[int, int]
    words: tuple[Word, ...]
    key: Key  # of the pair that it was cut from
    features: Array
    order: Array  # log probabilities of its place relative to its neighbours
    heads: tuple[tuple[int, int], ...]  # each content word of the span, and the word that bears its form
    unlinked: tuple[int, ...]  # content words of the span for which no word is known to stand
    stored_as: str | None  # where it was found in the other number
    evident: bool  # it stands in a unit so short that its links can hardly be wrong, and no other disagrees


class Phrases(NamedTuple):
    """What the memory as a whole says about one sentence."""

    pairs: Sequence[StoredPhrase]  # best first
    nearest: Sequence[Key]  # the stored pairs that share the most of its rare words
    models: SentenceModels
    parts: Mapping[str, str]  # a translation for each part of its dotted names
    similarity: Array  # of each row of the bitext, by the rare words that it shares


def find_phrases(table: PhraseTable, morphology: Morphology, tela: Tela) -> Phrases:
    extracted, rows, models, similarity = table.look_up(tela)
    pairs = list(_pairs(table, morphology, tela, extracted, models.shapes))
    nearest = [table.bitext.key(row) for row in rows]
    return Phrases(pairs, nearest, models, _parts(table, morphology, tela), similarity)


def _parts(table: PhraseTable, morphology: Morphology, tela: Tela) -> dict[str, str]:
    parts = [
        part for token in tela.tokens if DOTTED.fullmatch(token.text) for part in PART.findall(token.text)
    ]
    if not parts:
        return {}
    words = [Word(part.lower(), " ", Reading(part.lower(), "NOUN")) for part in parts]
    apart = Tela("".join(word.space + word.text for word in words), tuple(tokens_of(words)))
    extracted, _, models, _ = table.look_up(apart)
    found: dict[str, str] = {}
    for (start, end), written, *_ in _pairs(table, morphology, apart, extracted, models.shapes):
        if end - start == len(written) == 1 and PART.fullmatch(written[0].reading.lemma):
            found.setdefault(parts[start], written[0].reading.lemma)
    return found


def _pairs(
    table: PhraseTable, morphology: Morphology, tela: Tela, extracted: Extracted, shapes: Array
) -> Iterator[StoredPhrase]:
    bitext, tokens = table.bitext, tela.tokens
    source, target = map(table.text, (bitext.source, bitext.target))
    taken: defaultdict[tuple[int, int], set[str]] = defaultdict(set)
    scores, tops = extracted.features @ WEIGHTS, dict[tuple[int, int], float]()
    best = np.argsort(-scores, kind="stable")
    kinds, parts = source.kind, target.part
    for n, score, (start, end, found, first, last) in zip(
        best.tolist(), scores[best].tolist(), extracted.spans[best].tolist(), strict=True
    ):
        if len(taken[start, end]) >= PER_SPAN or score < tops.setdefault((start, end), score) - WORSE:
            continue
        row, heads, unlinked, stored_as = source.row.item(found), [], [], None
        words = list(bitext.target.words(first, last)) if first < last else []
        offset = target.starts.item(row) - first
        for at, i in enumerate(range(start, end), found):
            content, high = kinds.item(source.form.item(at)) == CONTENT, source.high.item(at)
            if high < 0:
                unlinked += [i] if content else []
                continue
            low, high = offset + source.low.item(at), offset + high
            if content:
                heads.append((i, high if parts.item(target.form.item(first + high)) >= NOUN else low))
            if (shape := source.shape.item(at)) != shapes.item(i) < UPPER:
                words[low] = _recased(words[low], shape, shapes.item(i), tokens[i].text, morphology.language)
        features = extracted.features[n]
        if features[Feature.OTHER_FORM] and words and tokens[end - 1].pos == "NOUN":
            (old,) = bitext.source.words(found + end - start - 1, found + end - start)
            number = number_of(tokens[end - 1].readings[0])
            if number != number_of(old.reading) and (
                head := morphology.inflected(words[-1], {"Number": number})
            ):
                stored_as, words[-1] = text_of(words), head
        if (text := text_of(words).lower()) not in taken[start, end]:
            taken[start, end].add(text)
            rest = source.starts.item(row + 1) - source.starts.item(row) - (end - start)
            alone = features[Feature.FORWARD] > AGREED and not features[Feature.TARGET_CONTENT_UNLINKED]
            evident = bool(rest <= SHORT and alone and heads and not unlinked)
            key, order = bitext.key(row), extracted.orders[n]
            yield StoredPhrase(
                (start, end),
                tuple(words),
                key,
                features,
                order,
                tuple(heads),
                tuple(unlinked),
                stored_as,
                evident,
            )


def _recased(word: Word, stored_shape: int, shape: int, source: str, language: str) -> Word:
    """A translation that was found for a word with other capitals."""
    if stored_shape == UPPER and word.text.isupper():
        word = word._replace(text=casing_for(language).lower(word.text))
    return word.capitalised(language) if shape == CAPITAL else word.lowered() if source.islower() else word
