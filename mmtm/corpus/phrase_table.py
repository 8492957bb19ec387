"""The aligned corpus as the decoder needs it: phrases to cut out, and models of the target language."""

from collections import Counter
from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np

from mmtm.analysis.tela import Tela, Token
from mmtm.corpus.bitext import Bitext
from mmtm.corpus.columns import Column
from mmtm.corpus.postings import postings_of
from mmtm.corpus.side import Side
from mmtm.corpus.snapshots import Arrays, packed, unpacked
from mmtm.decoding import context, extraction, occurrences
from mmtm.decoding.ngrams import Array, NGrams
from mmtm.decoding.occurrences import MARK, Text
from mmtm.decoding.problem import Models, SentenceModels
from mmtm.decoding.tokens import CAPITAL, PLAIN, SPACING, UPPER, digits, kind, symbols

LOCAL = 30  # the most similar units, which make the local language model
ORDER_SAMPLE = 40_000  # pairs from which word order is learned; more add little
PARTS = {
    **dict.fromkeys(("DET", "ADJ", "NUM", "X", "SYM"), context.MODIFIER),
    **dict.fromkeys(("NOUN", "PROPN"), context.NOUN),
    "VERB": context.VERB,
}
# What is known of each form. `capitals` is its own shape, and `spaced` whether a space stands before it.
TRAITS = {
    "kind": "i1",
    "digits": "i8",
    "part": "i1",
    "role": "i8",
    "word": "i8",
    "capitals": "i1",
    "letters": "i4",
    "spaced": "i1",
}
AT_ONCE = 100_000  # pairs
NOUN_FORMS = 8


class Extracted(NamedTuple):
    """The translations that were found for a sentence's phrases, a row each."""

    spans: Array
    features: Array
    orders: Array


def _traits(forms: Sequence[tuple[str, Token]], language: str) -> dict[str, Array]:
    rows = []
    for space, (text, _, (reading, *_), _) in forms:
        shape = UPPER if text.isupper() and len(text) > 1 else CAPITAL if text[0].isupper() else PLAIN
        word, role, _ = symbols(text, reading, language)
        part = PARTS.get(reading.pos, context.OTHER)
        rows.append((kind(text, reading), digits(text), part, role, word, shape, len(text), bool(space)))
    columns = np.array(rows, np.int64).reshape(-1, len(TRAITS)).T
    return {name: values.astype(TRAITS[name]) for name, values in zip(TRAITS, columns, strict=True)}


def _shapes(traits: dict[str, Array], forms: Array, starts: Array) -> Array:
    """A capital counts where it begins a run of them inside a sentence, as the name of a command does."""
    first = np.zeros(len(forms), bool)
    first[starts[starts < len(forms)]] = True
    own, spaced = traits["capitals"][forms], traits["spaced"][forms] | first
    follows = np.roll((own == CAPITAL) & ~first, 1)
    shapes = np.where((own == CAPITAL) & (first | follows), PLAIN, own)
    shapes = np.where(traits["kind"][forms] == MARK, SPACING + spaced + 2 * np.roll(spaced, -1), shapes)
    return shapes.astype(np.int8)


class PhraseTable:
    """Looks phrases up on demand, as with a suffix array, and follows its Bitext as that grows."""

    def __init__(self, bitext: Bitext, source: str, target: str) -> None:
        self.bitext, self._languages = bitext, (source, target)
        self._words, self._classes, self._forms = NGrams(), NGrams(), NGrams()
        self._order = np.zeros((context.SLOTS, 2), np.float32)
        self._rows = 0
        self._letters = [200, 200]  # on each side; the start keeps a small memory from jumping to conclusions
        self._traits = [{name: Column(dtype) for name, dtype in TRAITS.items()} for _ in self._languages]
        self._shapes = Column(np.int8)  # of each source token
        self.noun_forms: Counter[str] = Counter()  # how many nouns have been seen with each set of features

    def _parts(self) -> tuple[list[Column], list[NGrams]]:
        columns = [self._shapes, *(column for side in self._traits for column in side.values())]
        return columns, [self._words, self._classes, self._forms]

    def state(self) -> Arrays:
        self._catch_up()
        columns, models = self._parts()
        for model in models:
            model.resize()
        order = self._order.clip(max=np.finfo(np.float16).max).astype(np.float16)
        self._order = order.astype(np.float32)  # so that this process answers as those that read the file
        arrays = {f"column {n}": column.values for n, column in enumerate(columns)}
        arrays |= {f"model {n}": model.table for n, model in enumerate(models)}
        rest = self._rows, self._letters, self.noun_forms, [model.room for model in models]
        return arrays | {"order": order, "rest": packed(rest)}

    def restore(self, arrays: Arrays) -> None:
        columns, models = self._parts()
        self._rows, self._letters, noun_forms, rooms = unpacked(arrays["rest"])
        self._order, self.noun_forms = arrays["order"].astype(np.float32), Counter(noun_forms)
        for n, column in enumerate(columns):
            column.restore(arrays[f"column {n}"])
        for n, model in enumerate(models):
            model.table, model.room = arrays[f"model {n}"], rooms[n]

    def _catch_up(self) -> None:
        if self._rows == self.bitext.size:
            return
        sides = self.bitext.source, self.bitext.target
        for side, known, language in zip(sides, self._traits, self._languages, strict=True):
            forms = [side.token(form) for form in range(len(known["kind"].values), len(side.lines))]
            traits = _traits(forms, language)
            if side is self.bitext.source:  # where a phrase is looked for, numbers are not all alike
                traits["word"] = side.word.of_form.values[len(known["kind"].values) :]
            for name, values in traits.items():
                known[name].extend(values)
        self.noun_forms.update(token.readings[0].features for _, token in forms if token.pos == "NOUN")
        for first in range(self._rows, self.bitext.size, AT_ONCE):
            self._learn(first, min(first + AT_ONCE, self.bitext.size))
        self._rows = self.bitext.size

    def _learn(self, first: int, last: int) -> None:
        for is_target, side in enumerate((self.bitext.source, self.bitext.target)):
            traits = {name: column.values for name, column in self._traits[is_target].items()}
            starts = side.starts.values[first : last + 1]
            forms, starts = side.form.values[starts[0] : starts[-1]], starts - starts[0]
            self._letters[is_target] += int(traits["letters"][forms].sum())
            if is_target:
                self._words.add(traits["word"][forms], starts)
                self._classes.add(traits["role"][forms], starts)
            else:
                self._shapes.extend(_shapes(traits, forms, starts))
        source, target = map(self.text, (self.bitext.source, self.bitext.target))
        self._forms.count(context.form_events(source, target, first, last))
        rows = np.random.default_rng(0).permutation(np.arange(first, last))
        context.learn_order(self._order, source, rows[: ceil(ORDER_SAMPLE * len(rows) / last)])

    def text(self, side: Side) -> Text:
        traits = self._traits[side is self.bitext.target]
        columns = {name: traits.get(name) or getattr(side, name, None) for name in Text._fields}
        columns |= {"lemma": side.lemma.of_form, "shape": self._shapes}
        return Text(**{name: column.values for name, column in columns.items() if column})

    def look_up(self, tela: Tela) -> tuple[Extracted, list[int], SentenceModels, Array]:
        """The phrases, the rows that share the most of its rare words, the models, and each row's share."""
        self._catch_up()
        side, tokens = self.bitext.source, tela.tokens
        source, target = self.text(side), self.text(self.bitext.target)
        traits = _traits([(tela.space(i), token) for i, token in enumerate(tokens)], self._languages[0])
        forms = np.arange(len(tokens), dtype=np.int32)
        new = source._replace(
            **{name: traits[name] for name in ("kind", "digits", "role", "part")},
            word=np.array([side.id(token.text) for token in tokens], np.int64),
            lemma=np.array([side.id(token.lemma) for token in tokens], np.int32),
            form=forms,
            shape=_shapes(traits, forms, forms[:1]),
        )
        postings = postings_of(self.bitext, source, new)
        similarity = occurrences.similarities(source, postings)
        rows = occurrences.most_similar(similarity, LOCAL).tolist()
        extracted = extraction.extract(new, source, target, self._words.table, postings, similarity)
        models = SentenceModels(
            Models.of(self._words.table, self._classes.table, _local(target, rows)),
            new.shape,
            context.word_order(self._order, new, 0, len(tokens), False),
            context.contexts(new, 0, len(tokens)),
            self._forms.table,
            [features for features, _ in self.noun_forms.most_common(NOUN_FORMS)],
            self._letters[1] / self._letters[0],
            self.bitext.pairs,
        )
        return Extracted(*extracted), rows, models, similarity


def _local(target: Text, rows: Sequence[int]) -> Array:
    sentences = [target.form[target.starts[row] : target.starts[row + 1]] for row in rows]
    words = target.word[np.concatenate([target.form[:0], *sentences])]
    model = NGrams(256 + 8 * len(words))
    model.add(words, np.cumsum([0, *map(len, sentences)], dtype=np.int32))
    return model.table
