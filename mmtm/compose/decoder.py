"""Generates many translations of a sentence: along each of several examples, and from phrases alone."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mmtm.analysis.morphology import NOMINAL, Morphology, has_form
from mmtm.analysis.tela import Tela
from mmtm.compose.drafts import Draft, Method, grammatical
from mmtm.compose.options import TranslationOption
from mmtm.compose.rendering import render
from mmtm.compose.repair.plans import RepairPlan
from mmtm.compose.sentence_features import SentenceFeatures
from mmtm.decoding import context, lattice, problem, search
from mmtm.decoding.features import FAR, FEATURES, SEARCHED, SMALL, WEIGHTS, Feature, smallness
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import FUNCTION, MARK
from mmtm.decoding.problem import SentenceModels
from mmtm.decoding.tokens import kind, symbols

# The bonus for each kept word in further searches along a near example. The last finds the least repair.
FAITHFUL, STRICT = 2.5, 8.0
WORTH_KEEPING = 0.5  # the least similarity of an example for those
WORTH_FOLLOWING, OUTCLASSED = 0.42, 0.2  # that for any search along it, and how far below the best it may be
STRICTLY_KEPT = 3  # examples
TEMPERATURE = 1.5  # at which paths are drawn from the lattice
WRITTEN, FEWEST = 40, 12  # the best paths, which are written out as drafts
HOPELESS = 7.0  # the merit by which a further one may fall short
BEAM, FREE_BEAM = 6, 20  # along an example, and without one
DRAWS, FREE_DRAWS = 14, 50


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
) -> list[Draft]:
    """The best drafts along all the plans, and the least repair of each near example."""
    weights = WEIGHTS + SMALL * smallness(models.pairs) + FAR * is_far(plans)
    options = sorted(options, key=lambda option: option.span[0])
    table = Table.of(options, models, morphology.language)
    table.features[:, Feature.PIECES] = 1
    sentence, found = _sentence(source, models.swaps), list[tuple[Draft, Array]]()
    spelt = [[word.text for word in option.piece.words] for option in options]
    least = max(WORTH_FOLLOWING, max(plan.similarity for plan in plans) - OUTCLASSED)
    for number, plan in enumerate(plans):
        if plan.zones and plan.similarity < (WORTH_FOLLOWING if number == 1 else least):
            continue
        kept = Table.of(plan.words, models, morphology.language)
        along = Table(*map(np.concatenate, zip(table, kept, strict=True)))
        _fit_to(plan, source, options, along)
        choices = [*options, *plan.words]
        texts = [*spelt, *([word.text for word in option.piece.words] for option in plan.words)]
        seen = set()
        for method, path, order in _search(
            plan, number <= STRICTLY_KEPT, along, sentence, models.language, weights
        ):
            if (key := tuple([text for n in path for text in texts[n]])) not in seen:
                seen.add(key)
                features = plan.features + along.features[path].sum(axis=0)
                features[:SEARCHED] = order
                features[Feature.LEAST_REPAIR] = plan.similarity**4 * (method == "least repair")
                draft = Draft("", (), [choices[n] for n in path], plan, method, features, features @ weights)
                found.append((draft, along.features[path]))

    merits = sorted((draft.merit for draft, _ in found), reverse=True)[:WRITTEN] or [0]
    floor = max(merits[-1], min(merits[0] - HOPELESS, *merits[:FEWEST]))
    whole = SentenceFeatures(source, plans[1].zones[0] if len(plans) > 1 else None, models.expansion)
    drafts = []
    for (_, _, chosen, plan, method, features, merit), rows in found:
        if merit >= floor or method == "least repair":
            fitted = [TranslationOption(*o[:2], row, *o[3:]) for o, row in zip(chosen, rows, strict=True)]
            written = grammatical(fitted, plan, source, morphology)
            text, spans = render(pieces := [option.piece for option in written], plan.style, morphology)
            whole.add_to(features, text, pieces)
            drafts.append(Draft(text, spans, written, plan, method, features, float(features @ weights)))
    return drafts


def is_far(plans: Iterable[RepairPlan]) -> bool:
    return all(plan.similarity < WORTH_KEEPING for plan in plans)


def _fit_to(plan: RepairPlan, source: Tela, options: Sequence[TranslationOption], table: Table) -> None:
    """Notes how each option compares with what it would replace in the example."""
    ends = table.spans[: len(options), 1] - 1
    for n in np.flatnonzero(_among(ends, [*plan.forms, *plan.verbatim], len(source.tokens))).tolist():
        (start, end), words = (option := options[n]).span, option.piece.words
        if end - 1 in plan.forms and words and words[-1].reading.pos in NOMINAL:
            agrees = has_form(words[-1].reading, plan.forms[end - 1])
            table.features[n, Feature.FORM_AGREES if agrees else Feature.FORM_DIFFERS] = 1
        if end - 1 in plan.verbatim and (option.piece.stored_as or option.piece.text) == source.phrase(
            start, end
        ):
            table.features[n, Feature.COPY_AGREES] = 1
    replacing = _among(
        table.spans[:, 0], [*plan.replacing, *plan.guide.covers.nonzero()[1]], len(source.tokens)
    )
    table.features[:, Feature.DROPS_REPLACED] = replacing & (table.lengths == 0)


def _among(tokens: Array, wanted: list[int], length: int) -> Array:
    marked = np.zeros(length, bool)
    marked[wanted] = True
    return marked[tokens]


def _search(
    plan: RepairPlan,
    strictly: bool,
    table: Table,
    sentence: problem.Sentence,
    models: problem.Models,
    weights: Array,
) -> Iterator[tuple[Method, list[int], Array]]:
    """Paths through the table, each with its features of order."""
    starts, ends = table.spans.T.copy()
    bounds = np.concatenate([[0], table.lengths.cumsum()])
    scores = table.features @ weights
    searches = [(0.0, BEAM, DRAWS)] if plan.zones else [(0.0, FREE_BEAM, FREE_DRAWS)]
    if plan.similarity >= WORTH_KEEPING:
        searches = [(STRICT, BEAM, DRAWS // 4)] * strictly + [(FAITHFUL, BEAM, DRAWS // 2), *searches]
    fluency = problem.context_free(models, weights, bounds, table.words)
    shares = np.concatenate([np.zeros(len(scores) - len(plan.words)), _shares(plan.guide.covers)])
    for bonus, beam, draws in searches:
        biased = scores + bonus * shares
        tilted = weights.copy()
        tilted[Feature.DISPLACED] -= bonus
        pieces = problem.Pieces(starts, ends, biased, table.order, bounds, table.words)
        found = search.search(models, tilted, sentence, pieces, biased + fluency, plan.guide, beam)
        moves, features = lattice.paths(found, draws, sum(plan.guide.covers.shape), TEMPERATURE)
        for n, path in enumerate(moves.tolist()):
            if path[0] >= 0:  # or else the search found no way through
                method: Method = "least repair" if bonus == STRICT and not n else "search"
                yield method, [move for move in reversed(path) if move >= 0], features[n]


def _shares(covers: Array) -> Array:
    """Each kept word's share of the bonus.

    The search looks ahead only to source words that are still open, so it would put off the first word of a
    longer translation in hope of the rest. That word therefore carries their bonus too.
    """
    own = covers / covers.sum(axis=1, keepdims=True).clip(1)
    later = own[::-1].cumsum(axis=0)[::-1] - own
    first = covers & (covers.cumsum(axis=0) == 1)
    return np.asarray(1 + (later * first).sum(axis=1))


def _sentence(tela: Tela, swaps: Array) -> problem.Sentence:
    kinds = np.array([kind(token.text, token.readings[0]) for token in tela.tokens])
    weight = np.where(kinds == FUNCTION, 0.4, 1)
    apart = np.abs(np.subtract.outer(np.arange(len(kinds)), np.arange(len(kinds))))
    regret = np.clip(swaps - swaps.T, 0, 4) * np.outer(weight, weight) / np.sqrt(1 + apart)
    return problem.Sentence(np.concatenate([[0], (kinds == MARK).cumsum()]), kinds == FUNCTION, regret)
