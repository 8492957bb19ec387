"""Generates many translations of a sentence: along each of several examples, and from phrases alone."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mmtm.analysis.tela import Tela
from mmtm.corpus.phrasebook import kind, symbols
from mmtm.decoding import context, lattice, problem, search
from mmtm.decoding.features import FEATURES, SEARCHED, SMALL, TUNED, WEIGHTS, Feature, smallness
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import FUNCTION, MARK
from mmtm.suggest.derived import compounds, other_forms, with_values
from mmtm.suggest.forms import NOMINAL, Form, has_form
from mmtm.suggest.frames import Template, Zone, template
from mmtm.suggest.options import Option, options
from mmtm.suggest.pieces import Piece, render
from mmtm.suggest.query import Query
from mmtm.suggest.review import Review
from mmtm.suggest.terminology import Terminology

FAITHFUL = 3.0  # the bonus for each kept word in a second search, which so finds the least repair
WORTH_KEEPING = 0.5  # the least similarity of an example for that search
BEAM, FREE_BEAM = 6, 30  # along an example, and without one
DRAWS, FREE_DRAWS = 14, 50


class Draft(NamedTuple):
    text: str
    pieces: Sequence[Piece]
    zones: Sequence[Zone]  # the examples that it follows
    features: Array
    score: float


class Table(NamedTuple):
    """Options as arrays."""

    spans: Array
    features: Array
    order: Array
    lengths: Array
    words: Array

    @classmethod
    def of(cls, found: Sequence[Option], query: Query) -> "Table":
        language = query.corpus.scope.target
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
        scores = context.form_scores(
            query.phrases.forms, query.phrases.contexts, sources, table.words[places, 1]
        )
        np.add.at(table.features[:, Feature.FORM_BY_CLASS : Feature.FORM_BY_WORD + 1], owners, scores)
        return table


class Drafter:
    def __init__(self, query: Query, examples: Sequence[Sequence[Zone]]) -> None:
        self._query = query
        self._weights = WEIGHTS + SMALL * smallness(query.corpus.bitext.size)
        self._terms = Terminology(query.corpus.terms, query.tela)
        self._templates = [
            template(query.tela, zones, self._terms.barred(zones)) for zones in [(), *examples]
        ]
        wanted: defaultdict[int, set[Form]] = defaultdict(set)
        for found in self._templates:
            for i, form in found.forms.items():
                wanted[i].add(form)
        verbatim = {i for found in self._templates for i in found.verbatim}
        known = with_values(query, options(query, self._terms, verbatim))
        known += [*other_forms(query, known, wanted)]
        known += [*compounds(query, known)]
        self.options = [option for option in known if self._terms.admits(option.piece)]
        self._table = Table.of(self.options, query)
        self._sentence = _sentence(query.tela, query.phrases.swaps)
        self._table.features[:, Feature.PIECES] = 1
        best = max(found.features[Feature.EXAMPLE_SIMILARITY] for found in self._templates)
        for found in self._templates[1:]:
            found.features[Feature.EXAMPLE_RANK] = best - found.features[Feature.EXAMPLE_SIMILARITY]
        self._copies = defaultdict(list)
        for n, option in enumerate(self.options):
            if option.piece.text == query.tela.phrase(*option.span) and option.span[1] - option.span[0] == 1:
                self._copies[option.span[0]].append(n)
        self._review = Review(query, examples)
        self._nouns = [
            (n, option.span[1] - 1, option.piece.words[-1].reading)
            for n, option in enumerate(self.options)
            if option.piece.words and option.piece.words[-1].reading.pos in NOMINAL
        ]

    def drafts(self) -> list[Draft]:
        found = [draft for each in self._templates for draft in self._along(each)]
        return [draft for draft in found if draft.text and self._terms.allows(draft.pieces)]

    def best_options(self) -> list[Option]:
        return [self.options[n] for n in np.argsort(-(self._table.features @ self._weights), kind="stable")]

    def _along(self, example: Template) -> list[Draft]:
        query, choices = self._query, [*self.options, *example.words]
        table = Table(*map(np.concatenate, zip(self._table, Table.of(example.words, query), strict=True)))
        for n, last, reading in self._nouns:
            if last in example.forms:
                agrees = has_form(reading, example.forms[last])
                table.features[n, Feature.FORM_AGREES if agrees else Feature.FORM_DIFFERS] = 1
        for n in (n for i in example.verbatim for n in self._copies[i]):
            table.features[n, Feature.COPY_AGREES] = 1
        replacing = np.isin(table.spans[:, 0], list(example.replacing))
        table.features[:, Feature.DROPS_REPLACED] = replacing & (table.lengths == 0)
        starts, ends = table.spans.T.copy()
        bounds = np.concatenate([[0], table.lengths.cumsum()])
        scores, models = table.features @ self._weights, query.phrases.models
        searches = (
            [(0, BEAM, DRAWS), (FAITHFUL, BEAM, DRAWS // 2)]
            if example.zones
            else [(0, FREE_BEAM, FREE_DRAWS)]
        )
        if example.features[Feature.EXAMPLE_SIMILARITY] < WORTH_KEEPING:
            del searches[1:]
        fluency, drawn = (
            problem.context_free(models, self._weights, bounds, table.words),
            list[tuple[Array, Array]](),
        )
        for bonus, beam, draws in searches:
            biased, weights = (
                scores + bonus * (np.arange(len(scores)) >= len(self.options)),
                self._weights.copy(),
            )
            weights[Feature.DISPLACED] -= bonus
            pieces = problem.Pieces(starts, ends, biased, table.order, bounds, table.words)
            found = search.search(
                models, weights, self._sentence, pieces, biased + fluency, example.frame, beam
            )
            drawn += zip(
                *lattice.paths(found, draws, sum(example.frame.covers.shape), TUNED["drawing"]), strict=True
            )

        least = tuple(word.text for n in drawn[-draws][0][::-1] if n >= 0 for word in choices[n].piece.words)
        drafts: dict[tuple[str, ...], Draft] = {}
        for path, order_features in drawn:
            path = path[path >= 0][::-1]
            chosen = [choices[n].piece for n in path.tolist()]
            if (key := tuple(word.text for piece in chosen for word in piece.words)) not in drafts:
                features = example.features + table.features[path].sum(axis=0)
                features[:SEARCHED] = order_features
                text, _ = render(chosen, query.tela, query.corpus)
                self._review.add_features(features, text, chosen)
                if len(searches) > 1 and key == least:
                    features[Feature.LEAST_REPAIR] = features[Feature.EXAMPLE_SIMILARITY] ** 4
                drafts[key] = Draft(text, chosen, example.zones, features, float(features @ self._weights))
        return list(drafts.values())


def _sentence(tela: Tela, swaps: Array) -> problem.Sentence:
    kinds = np.array([kind(token.text, token.readings[0]) for token in tela.tokens])
    weight = np.where(kinds == FUNCTION, 0.4, 1)
    apart = np.abs(np.subtract.outer(np.arange(len(kinds)), np.arange(len(kinds))))
    regret = np.clip(swaps - swaps.T, 0, 4) * np.outer(weight, weight) / np.sqrt(1 + apart)
    return problem.Sentence(np.concatenate([[0], (kinds == MARK).cumsum()]), kinds == FUNCTION, regret)
