"""The words that may come up in one sentence's translation, numbered so that arrays can speak of them."""

from collections.abc import Hashable

import numpy as np

from mmtm.analysis.orthography import spellings
from mmtm.analysis.tela import Reading
from mmtm.analysis.words import Word
from mmtm.corpus.side import Side
from mmtm.decoding.ngrams import EDGE, Array
from mmtm.decoding.occurrences import MARK
from mmtm.decoding.tokens import kind, symbols

END = 0  # the word that stands for the end of the sentence
KIND, LEMMA, CLASS, STORED, SYMBOLS = range(5)  # the columns of `Pool.traits`
STEM = 4  # the fewest letters of a lemma by which an unknown word is known


class Pool:
    """Words that differ only in capitals, or as a and az do, are one. It grows as new words are typed."""

    def __init__(self, side: Side, language: str) -> None:
        self._side, self.language, self._spellings = side, language, spellings(language)
        self.keys, self.words = [""], [Word("", "", Reading("", "PUNCT"))]
        self._ids = {"": END}
        self._lemmas: dict[Hashable, int] = {"": 0}
        self._classes: dict[Hashable, int] = {EDGE: 0}
        self._known: list[str] = []  # the lemmas at the time of `close`, the longest first
        self.traits = np.zeros((256, SYMBOLS + 3), np.int64)
        self.traits[END] = MARK, 0, 0, -1, EDGE, EDGE, EDGE
        self.size = 0  # of the words that the search found; later ones are no candidates by themselves

    def key(self, text: str) -> str:
        return self._spellings.get(lower := text.lower(), lower)

    def find(self, text: str) -> int:
        return self._ids.get(self.key(text), -1)

    def add(self, word: Word) -> int:
        if (n := self._ids.get(key := self.key(word.text))) is not None:
            return n
        n = self._ids[key] = len(self.keys)
        self.keys.append(key)
        self.words.append(word)
        if n == len(self.traits):
            self.traits = np.concatenate([self.traits, self.traits])
        own = symbols(word.text, word.reading, self.language)
        lemma = self._lemmas.setdefault(word.reading.lemma.lower(), len(self._lemmas))
        word_class = self._classes.setdefault(own[1], len(self._classes))
        self.traits[n] = kind(word.text, word.reading), lemma, word_class, self._side.id(key), *own
        return n

    def add_text(self, text: str) -> int:
        """A bare word is read as the memory last read it, or else as a form of a word in the pool."""
        if (n := self.find(text)) >= 0:
            return n
        if len(places := self._side.word.positions(self._side.id(text))):
            return self.add_stored(places.item(-1))
        lower = text.lower()
        lemma = next((each for each in self._known if lower.startswith(each[:-1])), lower)
        return self.add(Word(text, " ", Reading(lemma, "X")))

    def add_stored(self, at: int) -> int:
        """The word at a position in the memory's translations."""
        return self.add(self._side.words(at, at + 1)[0])

    def close(self) -> None:
        self.size = len(self.keys)
        self._known = sorted(
            (str(each) for each in self._lemmas if len(str(each)) > STEM), key=len, reverse=True
        )

    def summed(self, column: int, values: Array) -> Array:
        """For each lemma or class, the sum of its words' values. `values` are for the words of the search."""
        length = len(self._lemmas if column == LEMMA else self._classes)
        return np.bincount(self.traits[: self.size, column], values, length)
