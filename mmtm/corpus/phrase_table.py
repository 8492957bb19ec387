"""The aligned corpus as the decoder needs it: phrases to cut out, and models of the target language."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mmtm.analysis.tela import Tela, Token
from mmtm.corpus.bitext import Bitext, Column, Side
from mmtm.corpus.snapshots import Arrays, packed, unpacked
from mmtm.decoding import context, extraction, occurrences
from mmtm.decoding.ngrams import Array, NGrams
from mmtm.decoding.occurrences import CONTENT, MARK, Postings, Text
from mmtm.decoding.problem import Models, SentenceModels
from mmtm.decoding.tokens import CAPITAL, PLAIN, SPACING, UPPER, digits, kind, symbols

LOCAL = 30  # the most similar units, which make the local language model
ORDER_SAMPLE = 40_000  # pairs from which word order is learned at one time; more add little
PARTS = {
    **dict.fromkeys(("DET", "ADJ", "NUM", "X", "SYM"), context.MODIFIER),
    **dict.fromkeys(("NOUN", "PROPN"), context.NOUN),
    "VERB": context.VERB,
}
COLUMNS = {"kind": "i1", "digits": "i8", "shape": "i1", "part": "i1", "role": "i8", "word": "i8"}
TRAITS = len(COLUMNS) + 2
NOUN_FORMS = 8


class Extracted(NamedTuple):
    """The translations that were found for a sentence's phrases, a row each."""

    spans: Array
    features: Array
    orders: Array


def _traits(space: str, token: Token, language: str) -> tuple[int, ...]:
    """A value for each of COLUMNS, then its length, and whether a space stands before it."""
    text, reading = token.text, token.readings[0]
    shape = UPPER if text.isupper() and len(text) > 1 else CAPITAL if text[0].isupper() else PLAIN
    word, role, _ = symbols(text, reading, language)
    part = PARTS.get(token.pos, context.OTHER)
    return kind(text, reading), digits(text), shape, part, role, word, len(text), bool(space)


def _columns(traits: Array, starts: Array) -> dict[str, Array]:
    columns = dict(zip(COLUMNS, traits.T, strict=False))
    first = np.isin(np.arange(len(traits)), starts)
    columns["shape"] = _shapes(columns["kind"], columns["shape"], traits[:, -1] | first, first)
    return {name: values.astype(COLUMNS[name]) for name, values in columns.items()}


def _shapes(kinds: Array, own: Array, spaced: Array, first: Array) -> Array:
    """A capital counts where it begins a run of them inside a sentence, as the name of a command does."""
    follows = np.roll((own == CAPITAL) & ~first, 1)
    shapes = np.where((own == CAPITAL) & (first | follows), PLAIN, own)
    return np.where(kinds == MARK, SPACING + spaced + 2 * np.roll(spaced, -1), shapes)


class PhraseTable:
    """Looks phrases up on demand, as with a suffix array, and follows its Bitext as that grows."""

    def __init__(self, bitext: Bitext, source: str, target: str) -> None:
        self.bitext, self._languages = bitext, (source, target)
        self._words, self._classes, self._forms = NGrams(), NGrams(), NGrams()
        self._order = np.zeros((context.SLOTS, 2), np.float32)
        self._rows = 0
        self._letters = [200, 200]  # on each side; the start keeps a small memory from jumping to conclusions
        self._traits = Column(np.int64), Column(np.int64)  # TRAITS for each form
        self._columns = [{name: Column(dtype) for name, dtype in COLUMNS.items()} for _ in self._languages]
        self.noun_forms: Counter[str] = Counter()  # how many nouns have been seen with each set of features

    def _parts(self) -> tuple[list[Column], list[NGrams]]:
        columns = [*self._traits, *(column for side in self._columns for column in side.values())]
        return columns, [self._words, self._classes, self._forms]

    def state(self) -> Arrays:
        self._catch_up()
        columns, models = self._parts()
        arrays = {f"column {n}": column.values for n, column in enumerate(columns)}
        arrays |= {f"model {n}": model.table for n, model in enumerate(models)}
        rest = self._rows, self._letters, self.noun_forms, [model.room for model in models]
        return arrays | {"order": self._order, "rest": packed(rest)}

    def restore(self, arrays: Arrays) -> None:
        columns, models = self._parts()
        self._rows, self._letters, noun_forms, rooms = unpacked(arrays["rest"])
        self._order, self.noun_forms = arrays["order"], Counter(noun_forms)
        for n, column in enumerate(columns):
            column.restore(arrays[f"column {n}"])
        for n, model in enumerate(models):
            model.table, model.room = arrays[f"model {n}"], rooms[n]

    def _catch_up(self) -> None:
        if self._rows == self.bitext.size:
            return
        sides = self.bitext.source, self.bitext.target
        for is_target, side in enumerate(sides):
            known = self._traits[is_target]
            forms = [side.token(form) for form in range(len(known.values) // TRAITS, len(side.lines))]
            known.extend([trait for form in forms for trait in _traits(*form, self._languages[is_target])])
            first = side.starts.values[self._rows]
            starts = side.starts.values[self._rows :] - first
            traits = known.values.reshape(-1, TRAITS)[side.form.values[first:]]
            new = _columns(traits, starts)
            if is_target:
                self._words.add(new["word"], starts)
                self._classes.add(new["role"], starts)
                self.noun_forms.update(
                    token.readings[0].features for _, token in forms if token.pos == "NOUN"
                )
            else:  # where a phrase is looked for, numbers are not all alike
                new["word"] = side.word.ids.values[first:]
            self._letters[is_target] += int(traits[:, -2].sum())
            for name, values in new.items():
                self._columns[is_target][name].extend(values)
        source, target = map(self.text, sides)
        self._forms.count(context.form_events(source, target, self._rows))
        rows = np.random.default_rng(0).permutation(np.arange(self._rows, self.bitext.size))
        context.learn_order(self._order, source, rows[:ORDER_SAMPLE])
        self._rows = self.bitext.size

    def text(self, side: Side) -> Text:
        own = {name: column.values for name, column in self._columns[side is self.bitext.target].items()}
        shared = {name: getattr(side, name).values for name in ("row", "starts", "low", "high", "strength")}
        return Text(lemma=side.lemma.ids.values, **own, **shared)

    def look_up(self, tela: Tela) -> tuple[Extracted, list[int], SentenceModels, Array]:
        """The phrases, the rows that share the most of its rare words, the models, and each row's share."""
        self._catch_up()
        side, tokens = self.bitext.source, tela.tokens
        source, target = self.text(side), self.text(self.bitext.target)
        traits = np.array(
            [_traits(tela.space(i), t, self._languages[0]) for i, t in enumerate(tokens)], np.int64
        )
        new = source._replace(**_columns(traits, np.zeros(1)))._replace(
            word=np.array([side.id(token.text) for token in tokens], np.int64),
            lemma=np.array([side.id(token.lemma) for token in tokens], np.int32),
        )
        postings = self._postings(new)
        similarity = occurrences.similarities(source, postings)
        rows = _best(similarity, LOCAL)
        extracted = extraction.extract(new, source, target, self._words.table, postings, similarity)
        models = SentenceModels(
            Models.of(self._words.table, self._classes.table, self._local(rows)),
            new.shape,
            context.word_order(self._order, new, 0, len(tokens), False),
            context.contexts(new, 0, len(tokens)),
            self._forms.table,
            [features for features, _ in self.noun_forms.most_common(NOUN_FORMS)],
            self._letters[1] / self._letters[0],
            self.bitext.size,
        )
        return Extracted(*extracted), rows, models, similarity

    def _postings(self, new: Text) -> Postings:
        side, live, numbers = self.bitext.source, self.bitext.live.values, dict[tuple[int, int], int]()
        lemmas = np.where(new.kind == CONTENT, new.lemma, -1)  # only content words have other forms
        lists = [numbers.setdefault(each, len(numbers)) for each in zip(new.word, lemmas, strict=True)]
        found = []
        for word, lemma in numbers:
            others = side.lemma.positions(lemma)
            found += [side.word.positions(word), others[side.word.ids.values[others] != word]]
        if not live.all():
            found = [positions[live[side.row.values[positions]]] for positions in found]
        edges = np.cumsum([0, *map(len, found)])
        bounds = np.stack([edges[:-2:2], edges[1::2], edges[2::2]], axis=1)
        return Postings(np.concatenate(found), bounds, np.array(lists))

    def _local(self, rows: Sequence[int]) -> Array:
        words, starts, model = self._columns[1]["word"].values, self.bitext.target.starts.values, NGrams()
        sentences = [words[starts[row] : starts[row + 1]] for row in rows]
        model.add(
            np.concatenate([words[:0], *sentences]), np.cumsum([0, *map(len, sentences)], dtype=np.int32)
        )
        return model.table


def _best(similarity: Array, limit: int) -> list[int]:
    """The rows with the highest similarity, best first and the earlier on a tie."""
    rows = np.arange(len(similarity), dtype=np.int32)
    best = occurrences.nearest(rows[::-1].copy(), rows, similarity, limit)
    return list(best[similarity[best] > 0].tolist())
