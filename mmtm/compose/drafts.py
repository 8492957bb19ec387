"""Generates many translations of a sentence: along each of several examples, and from phrases alone."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mmtm.alignment.noun_phrases.skeleton import body
from mmtm.analysis.morphology import NOMINAL, Morphology, has_form
from mmtm.analysis.tela import Tela
from mmtm.compose.options import TranslationOption
from mmtm.compose.pieces import Piece, render
from mmtm.compose.repair.plans import RepairPlan
from mmtm.compose.sentence_features import SentenceFeatures
from mmtm.decoding import context, lattice, problem, search
from mmtm.decoding.features import FEATURES, SEARCHED, SMALL, TUNED, WEIGHTS, Feature, smallness
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import FUNCTION, MARK
from mmtm.decoding.problem import SentenceModels
from mmtm.decoding.tokens import kind, symbols
from mmtm.retrieval.examples import Zone

Alternatives = Mapping[tuple[int, int], Sequence[str]]  # the translations of each span, best first

FAITHFUL = 3.0  # the bonus for each kept word in a second search, which so finds the least repair
WORTH_KEEPING = 0.5  # the least similarity of an example for that search
BEAM, FREE_BEAM = 6, 30  # along an example, and without one
DRAWS, FREE_DRAWS = 14, 50
ALTERNATIVES = 4  # for a piece


class Draft(NamedTuple):
    """One whole translation that composition proposes, before it is ranked and checked."""

    text: str
    pieces: Sequence[Piece]
    zones: Sequence[Zone]  # the examples that it follows
    features: Array
    score: float


class Table(NamedTuple):
    """Translation options as arrays."""

    spans: Array
    features: Array
    order: Array
    lengths: Array
    words: Array

    @classmethod
    def of(cls, found: Sequence[TranslationOption], models: SentenceModels, language: str) -> "Table":
        words = [
            symbols(word.text, word.reading, language) for option in found for word in option.piece.words
        ]
        table = cls(
            np.array([option.span for option in found], np.int64).reshape(-1, 2),
            np.array([option.features for option in found]).reshape(-1, FEATURES),
            np.array([option.order for option in found]).reshape(-1, 2, 4),
            np.array([len(option.piece.words) for option in found], np.int64),
            np.array(words, np.int64).reshape(-1, problem.MODELS),
        )
        table.features[:, Feature.WORDS] = table.lengths
        table.features[:, Feature.LETTERS] = [
            sum(len(w.text) for w in option.piece.words) / 10 for option in found
        ]
        firsts = (table.lengths.cumsum() - table.lengths).tolist()
        heads = [
            (n, i, firsts[n] + at % len(o.piece.words)) for n, o in enumerate(found) for i, at in o.heads
        ]
        owners, sources, places = np.array(heads, np.int64).reshape(-1, 3).T.copy()
        scores = context.form_scores(models.forms, models.contexts, sources, table.words[places, 1])
        np.add.at(table.features[:, Feature.FORM_BY_CLASS : Feature.FORM_BY_WORD + 1], owners, scores)
        return table


def decode(
    source: Tela,
    options: Sequence[TranslationOption],
    plans: Sequence[RepairPlan],
    models: SentenceModels,
    morphology: Morphology,
) -> tuple[list[Draft], Array]:
    """The drafts along every plan, and each option's score out of context."""
    weights = WEIGHTS + SMALL * smallness(models.pairs)
    table = Table.of(options, models, morphology.language)
    table.features[:, Feature.PIECES] = 1
    sentence = _sentence(source, models.swaps)
    best = plans[1].zones[0] if len(plans) > 1 and len(plans[1].zones) == 1 else None
    whole = SentenceFeatures(source, best, models.expansion)
    drafts = []
    for plan in plans:
        choices = [*options, *plan.words]
        along = Table(
            *map(np.concatenate, zip(table, Table.of(plan.words, models, morphology.language), strict=True))
        )
        _fit_to(plan, source, options, along)
        paths, least = _search(plan, along, sentence, models.language, weights)
        keys = [tuple(word.text for n in path for word in choices[n].piece.words) for path, _ in paths]
        seen = set()
        for key, (path, order_features) in zip(keys, paths, strict=True):
            if key in seen:
                continue
            seen.add(key)
            pieces = [choices[n].piece for n in path]
            features = plan.features + along.features[path].sum(axis=0)
            features[:SEARCHED] = order_features
            text, _ = render(pieces, source, morphology)
            whole.add_to(features, text, pieces)
            if least and key == keys[least]:
                features[Feature.LEAST_REPAIR] = features[Feature.EXAMPLE_SIMILARITY] ** 4
            drafts.append(Draft(text, pieces, plan.zones, features, float(features @ weights)))
    return drafts, table.features @ weights


def _fit_to(plan: RepairPlan, source: Tela, options: Sequence[TranslationOption], table: Table) -> None:
    """Notes how each option compares with what it would replace in the example."""
    for n, option in enumerate(options):
        (start, end), words = option.span, option.piece.words
        if end - 1 in plan.forms and words and words[-1].reading.pos in NOMINAL:
            agrees = has_form(words[-1].reading, plan.forms[end - 1])
            table.features[n, Feature.FORM_AGREES if agrees else Feature.FORM_DIFFERS] = 1
        if start in plan.verbatim and end - start == 1 and option.piece.text == source.tokens[start].text:
            table.features[n, Feature.COPY_AGREES] = 1
    replacing = np.isin(table.spans[:, 0], list(plan.replacing))
    table.features[:, Feature.DROPS_REPLACED] = replacing & (table.lengths == 0)


def _search(
    plan: RepairPlan, table: Table, sentence: problem.Sentence, models: problem.Models, weights: Array
) -> tuple[list[tuple[list[int], Array]], int]:
    """Paths through the table with their features of order, and which is the least repair (0: none is)."""
    starts, ends = table.spans.T.copy()
    bounds = np.concatenate([[0], table.lengths.cumsum()])
    scores = table.features @ weights
    searches = [(0.0, BEAM, DRAWS)] if plan.zones else [(0.0, FREE_BEAM, FREE_DRAWS)]
    if plan.features[Feature.EXAMPLE_SIMILARITY] >= WORTH_KEEPING:
        searches.append((FAITHFUL, BEAM, DRAWS // 2))
    fluency, paths = problem.context_free(models, weights, bounds, table.words), []
    for bonus, beam, draws in searches:
        biased = scores + bonus * (np.arange(len(scores)) >= len(scores) - len(plan.words))
        tilted = weights.copy()
        tilted[Feature.DISPLACED] -= bonus
        pieces = problem.Pieces(starts, ends, biased, table.order, bounds, table.words)
        found = search.search(models, tilted, sentence, pieces, biased + fluency, plan.guide, beam)
        moves, features = lattice.paths(
            found, draws, sum(plan.guide.covers.shape), TUNED["sampling_temperature"]
        )
        paths += [(path[path >= 0][::-1].tolist(), each) for path, each in zip(moves, features, strict=True)]
    return paths, DRAWS * (len(searches) - 1)


def _sentence(tela: Tela, swaps: Array) -> problem.Sentence:
    kinds = np.array([kind(token.text, token.readings[0]) for token in tela.tokens])
    weight = np.where(kinds == FUNCTION, 0.4, 1)
    apart = np.abs(np.subtract.outer(np.arange(len(kinds)), np.arange(len(kinds))))
    regret = np.clip(swaps - swaps.T, 0, 4) * np.outer(weight, weight) / np.sqrt(1 + apart)
    return problem.Sentence(np.concatenate([[0], (kinds == MARK).cumsum()]), kinds == FUNCTION, regret)


def alternatives(options: Sequence[TranslationOption], scores: Array) -> Alternatives:
    found: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
    for option in (options[n] for n in np.argsort(-scores, kind="stable").tolist()):
        if option.piece.words:
            found[option.span][option.piece.text] = None
    return {span: list(texts) for span, texts in found.items()}


def described(source: Tela, pieces: Sequence[Piece], others: Alternatives, numbered: bool) -> list[Piece]:
    """Joins the example's words into stretches, and gives each new piece its slot and alternatives."""
    found: list[Piece] = []
    for piece in filter(lambda piece: piece.words, pieces):
        if piece.origin == "example":
            if found and (found[-1].origin, found[-1].keys) == (piece.origin, piece.keys):
                piece = replace(piece, words=found.pop().words + piece.words)
            found.append(replace(piece, source=None))
            continue
        start, end = piece.source or (0, 0)
        for number, phrase in enumerate(source.noun_phrases or (), 1):
            if phrase.start <= start and end <= phrase.end:
                whole = piece.origin == "phrase" and start <= body(source, phrase) and end == phrase.end
                piece = replace(
                    piece, slot=number if numbered else None, origin="noun_phrase" if whole else piece.origin
                )
        rivals = [text for text in others.get((start, end), ()) if text.lower() != piece.text.lower()]
        found.append(replace(piece, alternatives=tuple(rivals[:ALTERNATIVES])))
    return found
