"""A tagger over Hunspell: every plausible reading of each word, ordered by its neighbours."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from mmtm import resources
from mmtm.analysis.grammar_faults import reported
from mmtm.analysis.hunspell.dictionary import Dictionary, find
from mmtm.analysis.hunspell.words import Costed, WordReader
from mmtm.analysis.tela import Reading
from mmtm.analysis.wordlist import closed_class

EDGE = "<edge>"  # what the rules see beyond either end of the sentence
SIDES = ("before", "after", "after_next")


def describe(word: str, reading: Reading) -> str:
    """The text in which context rules search."""
    return f"{reading.pos} {reading.features} word={word} lemma={reading.lemma.lower()} "


class Tagger:
    """Gives each word of a sentence its readings, with the one that fits its neighbours first."""

    def __init__(self, language: str, dictionary: Dictionary, grammar: Mapping[str, Any]) -> None:
        self.name = f"hunspell {grammar['dictionary']}"
        self.dictionary = dictionary
        self.reader = WordReader(dictionary, grammar, closed_class(language))
        self._names = grammar["names"]
        self._rules = [
            ({key: re.compile(rule.get(key, "")) for key in ("reading", *SIDES)}, float(rule["gain"]))
            for rule in grammar["context"]
        ]
        self._candidates = lru_cache(maxsize=200_000)(self._read)
        self._fits = lru_cache(maxsize=200_000)(self._fitting_rules)

    def tag(self, words: Sequence[str]) -> list[tuple[Reading, ...]]:
        """The readings of each word of one sentence, the likeliest first."""
        candidates = [self._candidates(word, self._is_name(words, i)) for i, word in enumerate(words)]
        ahead = [describe(w, c[0].reading) for w, c in zip(words, candidates, strict=True)] + [EDGE, EDGE]
        tagged, before = [], EDGE
        for i, (word, options) in enumerate(zip(words, candidates, strict=True)):
            if len(options) > 1:
                rules = self._fits("before", before) & self._fits("after", ahead[i + 1])
                rules &= self._fits("after_next", ahead[i + 2])
                options = tuple(sorted(options, key=lambda c: c.cost - self._gain(word, c.reading, rules)))
            tagged.append(tuple(reading for _, reading in options))
            before = describe(word, options[0].reading)
        return tagged

    def _fitting_rules(self, side: str, description: str) -> frozenset[int]:
        return frozenset(i for i, (tests, _) in enumerate(self._rules) if tests[side].search(description))

    def _gain(self, word: str, reading: Reading, rules: frozenset[int]) -> float:
        return sum(self._rules[i][1] for i in rules & self._fits("reading", describe(word, reading)))

    def _is_name(self, words: Sequence[str], i: int) -> bool:
        """Whether a capital marks a name: inside the sentence it does."""
        if not words[i][:1].isupper():
            return False
        while i and words[i - 1] in self._names["transparent"]:
            i -= 1
        return i > 0 and words[i - 1] not in self._names["not_after"]

    def _read(self, word: str, is_name: bool) -> tuple[Costed, ...]:
        if not is_name:
            return self.reader.read(unicodedata.normalize("NFC", word))
        found = self._candidates(word, False)
        cost, best = found[0]
        if best.pos not in self._names["from"]:
            return found
        names = [c for c in found if c.reading.pos == "PROPN"]
        if not names:
            inflected = best.pos == "NOUN"
            lemma = best.lemma[:1].upper() + best.lemma[1:] if inflected else word
            features = best.features if inflected else self._names["features"]
            names = [Costed(cost, Reading(lemma, "PROPN", features, best.parts))]
        return (Costed(cost - 3, names[0].reading), *(c for c in found if c is not names[0]))


def preload(language: str) -> None:
    """Begins to read the language's dictionary, if it has one."""
    if tagger := load(language):
        tagger.dictionary.preload()


def load(language: str) -> Tagger | None:
    """The language's tagger; None where it has no hunspell.toml, or its dictionary is not installed."""
    path = resources.grammar_file(language, "hunspell.toml")
    return _load(language, path) if path else None


@cache
def _load(language: str, path: Path) -> Tagger | None:
    grammar = resources.read_toml(path)
    with reported(path):
        dictionary = find(grammar["dictionary"])
        return Tagger(language, dictionary, grammar) if dictionary else None
