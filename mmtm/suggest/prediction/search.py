"""Gathers once, for a sentence, all that its predictions are made from."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mmtm.analysis.tela import Tela
from mmtm.analysis.tokenizer import tokenize
from mmtm.analysis.words import Word
from mmtm.compose.options import TranslationOption
from mmtm.corpus.corpus import Corpus
from mmtm.decoding.features import WEIGHTS
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import CONTENT
from mmtm.decoding.problem import SentenceModels
from mmtm.decoding.tokens import kind
from mmtm.estimation.finalists import distinct
from mmtm.suggest.drafting import Composition
from mmtm.suggest.prediction.coverage import Order
from mmtm.suggest.prediction.neighbours import Neighbours, best, linked, neighbours
from mmtm.suggest.prediction.pointers import Pointers
from mmtm.suggest.prediction.pool import KIND, LEMMA, STEM, Pool
from mmtm.suggest.ranking import TEMPERATURE

DRAFTS, SIMILAR = 24, 10  # the texts that are followed, besides the suggestion and the matches
VOICES = SUGGESTED, DRAFTED, MATCHED, SHARING = range(4)  # the kinds of text
TIES = LINKED, OFFERED, CHOSEN, BY_LEMMA = range(4)  # the ways in which a word is tied to a source word
PART = 0.15  # the least tie of a lemma that is sought inside compounds
Spelt = tuple[str, str]  # the space before a word, and the word


class Search(NamedTuple):
    """A sentence's words and texts, and what ties them to its source."""

    source: Tela
    pool: Pool
    pointers: Pointers
    suggested: Sequence[Spelt]
    spellings: Mapping[
        int, Mapping[Spelt, Sequence[int]]
    ]  # where each word stands in the texts, by flat index
    priors: Array  # the weight of each text among each of the VOICES
    ties: Array  # for each of the TIES, each word and each source word
    sources: Array  # for each word, the chance that it stands for each source word
    stems: Mapping[str, int]  # the source word that each stem translates
    phrases: Mapping[int, Mapping[int, float]]  # the words that follow each one inside an option
    neighbours: Neighbours
    order: Order
    models: SentenceModels
    nearness: float  # the similarity of the best match
    unknown: frozenset[str]  # ordinary source words that the drafts leave untranslated, in lower case
    exact: bool = False  # whether what is suggested is the stored translation of this very sentence


def search(corpus: Corpus, made: Composition, suggested: str) -> Search:
    source, bitext, similarity = made.source, corpus.phrases.bitext, made.similarity
    pool = Pool(bitext.target, corpus.scope.target)
    drafts = distinct(sorted((d for d in made.drafts if d.merit > -np.inf), key=lambda d: -d.merit))[:DRAFTS]
    drafted = list(zip(drafts, _shares([draft.merit for draft in drafts]), strict=True))
    offered = [
        each
        for group in made.options.values()
        for each in zip(group, _shares([float(o.features @ WEIGHTS) for o in group]), strict=True)
    ]
    chosen = [(option, share) for draft, share in drafted for option in draft.path]
    found = [[tie for each in options for tie in _tied(pool, *each)] for options in (offered, chosen)]
    found.insert(LINKED, linked(pool, bitext, source, similarity))
    near = neighbours(pool, bitext, source, corpus.phrases.table.text(bitext.source).kind, similarity)
    phrases = _phrases(pool, offered)

    matches = {each.adaptation.target: each.comparison.similarity for each in made.candidates[::-1]}
    rows = [row for row in best(similarity, SIMILAR).tolist() if similarity[row] > 0]
    voices = [
        [(suggested, 1.0)],
        [(draft.text, share) for draft, share in drafted],
        [(text, each**6 + 1e-9) for text, each in matches.items()],
        [(bitext.target.sentence(row, 0, 0)[0], similarity[row] ** 4) for row in rows],
    ]
    longest = 2 * len(source.tokens) + 10
    texts = [spelt(text, pool.language)[:longest] for voice in voices for text, _ in voice]
    pointers = Pointers([[pool.add_text(word) for _, word in text] for text in texts])
    pool.close()

    ties = _ties(pool, found, len(source.tokens))
    content = np.array([kind(token.text, token.readings[0]) == CONTENT for token in source.tokens])
    firm = (
        ties[BY_LEMMA] * np.where(pool.traits[: pool.size, KIND, None] == CONTENT, 1, 0.2 * ~content)
    ) ** 2
    lemmas = {
        pool.words[n].reading.lemma.lower(): i
        for n, i in np.argwhere(ties[BY_LEMMA] * content > PART).tolist()
    }
    return Search(
        source,
        pool,
        pointers,
        texts[0],
        _spellings(texts, pointers.words),
        np.array([[weight * (voice is own) for voice in voices for _, weight in voice] for own in voices]),
        ties,
        firm / (firm.sum(axis=1, keepdims=True) + 0.002),
        {lemma[: max(STEM, len(lemma) - 1)]: i for lemma, i in lemmas.items() if len(lemma) >= STEM - 1},
        phrases,
        near,
        Order(made.models.swaps, content),
        made.models,
        max(matches.values(), default=0),
        frozenset(o.piece.text.lower() for o, _ in chosen if o.piece.origin == "untranslated"),
    )


def _phrases(pool: Pool, options: Iterable[tuple[TranslationOption, float]]) -> dict[int, dict[int, float]]:
    found: dict[int, dict[int, float]] = {}
    for option, share in options:
        for first, second in pairwise(n for word in option.piece.words for n in _pooled(pool, word)):
            found.setdefault(first, defaultdict(float))[second] += share
    return found


def _spellings(texts: Sequence[Sequence[Spelt]], words: Array) -> dict[int, dict[Spelt, list[int]]]:
    """A text's first word is left out, as its capital may not be its own."""
    found: dict[int, dict[Spelt, list[int]]] = {}
    for row, text in enumerate(texts):
        for at, each in enumerate(text[1:], row * words.shape[1] + 1):
            found.setdefault(words.item(at), defaultdict(list))[each].append(at)
    return found


def spelt(text: str, language: str) -> list[Spelt]:
    found, end = [], 0
    for word, start in tokenize(text, language):
        found.append((text[end:start], word))
        end = start + len(word)
    return found


def _shares(merits: Sequence[float]) -> list[float]:
    weights = np.exp((np.array(merits) - max(merits, default=0)) / TEMPERATURE)
    return list((weights / max(1, weights.sum())).tolist())


def _pooled(pool: Pool, word: Word) -> list[int]:
    """A date or a code may be one word to composition, and several to a typist."""
    if word.text.isalpha() or len(parts := tokenize(word.text, pool.language)) == 1:
        return [pool.add(word)]
    return [pool.add_text(part) for part, _ in parts]


def _tied(pool: Pool, option: TranslationOption, share: float) -> Iterator[tuple[int, int, float]]:
    """A word that is not known to stand for one word of the span is tied loosely to them all."""
    words, span = option.piece.words, range(*option.span)
    for at, word in enumerate(words):
        heads = [i for i, head in option.heads if head % len(words) == at]
        for n in _pooled(pool, word):
            yield from ((n, i, share / (1 if heads else len(span))) for i in heads or span)


def _ties(pool: Pool, found: Iterable[Sequence[tuple[int, int, float]]], length: int) -> Array:
    ties = np.zeros((len(TIES), pool.size, length), np.float32)
    for way, each in enumerate(found):
        table = np.array(each).reshape(-1, 3)
        np.add.at(ties[way], tuple(table[:, :2].T.astype(int)), table[:, 2])
    ties[OFFERED] /= np.maximum(1, ties[OFFERED].max(axis=0))
    lemmas = pool.traits[: pool.size, LEMMA]
    by_lemma = np.zeros((pool.size, length), np.float32)
    np.add.at(by_lemma, lemmas, ties[:BY_LEMMA].mean(axis=0))
    ties[BY_LEMMA] = by_lemma[lemmas].clip(0, 1)
    return ties
