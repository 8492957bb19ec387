"""Reads a language's agreement.toml: the paradigms of the words that agree with a noun."""

import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from mmtm import resources
from mmtm.analysis.grammar_faults import reported

NUMBERS = ("Sing", "Plur")
PLAIN = "plain"  # the adjectives' declension, unless a determiner asks for another
NEVER = "(?!)"


class Cell(NamedTuple):
    """A place in a paradigm. The case is empty in a language without cases."""

    gender: str
    number: str
    case: str


class Variant(NamedTuple):
    """A form, and the words before which it is used."""

    text: str
    before: re.Pattern[str] | None


class Paradigm(NamedTuple):
    """A word's forms, or its endings after a stem."""

    forms: Mapping[Cell, tuple[Variant, ...]]  # the usual variant comes last
    stem: str = ""
    declension: str = PLAIN  # of the adjectives after a determiner

    def form(self, cell: Cell, following: str = "") -> str | None:
        fitting = (v for v in self.forms.get(cell, ()) if not v.before or v.before.match(following))
        return next((self.stem + variant.text for variant in fitting), None)

    def cells(self, word: str) -> set[Cell]:
        return {cell for cell, forms in self.forms.items() if any(self.stem + v.text == word for v in forms)}


class Ending(NamedTuple):
    """How a noun is respelt for some features."""

    features: frozenset[str]
    pattern: re.Pattern[str]
    becomes: str


class Agreement:
    """One language's paradigms. docs/linguist/agreement.md describes the keys."""

    def __init__(self, table: Mapping[str, Any], sounds: Mapping[str, str]) -> None:
        def words(key: str) -> frozenset[str]:
            return frozenset(table.get(key, "").split())

        self._sounds = {name: re.compile(pattern) for name, pattern in sounds.items()}
        self.genders: list[str] = table["genders"].split()
        self.cases: list[str] = table.get("cases", "").split() or [""]
        self._columns = [
            [Cell(g, number, case) for g in gender or self.genders]
            for case in self.cases
            for *gender, number in map(str.split, table["columns"])
        ]
        self.cells = frozenset(cell for column in self._columns for cell in column)
        self.determiners: dict[str, Paradigm] = {}
        for declension, rows in table["determiners"].items():
            self.determiners = self._by_form(rows, declension) | self.determiners
        self.predeterminers = self._by_form(table.get("predeterminers", ()))
        self.before_noun = self._by_form(table.get("before_noun", ()))
        self.copulas = self._by_form(table.get("copulas", ()))
        self._adjectives = {
            name: [self._paradigm(row) for row in table["adjectives"][name]]
            for name in {PLAIN, *table["determiners"]}
        }
        self.adjectives_follow: bool = table.get("adjectives_follow", False)
        self.adverbs, self.complements = words("adverbs"), words("complements")
        self.conjunctions = words("conjunctions")
        self.adjective_like = re.compile(table.get("adjective_like", NEVER))
        self.undeclined = re.compile(table.get("undeclined", NEVER))
        self.invariable = re.compile(table.get("invariable", NEVER))
        self.doubtful_determiner = re.compile(table.get("doubtful_determiner", NEVER))
        self.compounds: bool = table.get("compounds", False)
        self.roles: Mapping[str, str] = table.get("roles", {})
        self.prepositions = {
            word: frozenset(cases.split())
            for cases, listed in table.get("prepositions", {}).items()
            for word in listed.split()
        }
        self.expanded = {word: tuple(parts.split()) for word, parts in table.get("contractions", {}).items()}
        self.contracted = {(first, second): word for word, (first, second) in self.expanded.items()}
        self.gender_endings = [(gender, re.compile(p)) for gender, p in table.get("gender_endings", ())]
        self.noun_endings = [
            Ending(frozenset(features.split()), re.compile(pattern), becomes)
            for features, pattern, becomes in table.get("noun_endings", ())
        ]
        if unknown := {gender for gender, _ in self.gender_endings} - {*self.genders, "?"}:
            raise ValueError(f"{min(unknown)} is not among the genders")
        self.adjective = lru_cache(maxsize=1 << 14)(self._adjective)

    def _paradigm(self, row: str, declension: str = PLAIN) -> Paradigm:
        slots = row.replace("/", " ").split()
        if len(slots) != len(self._columns):
            raise ValueError(f"{row!r} has {len(slots)} forms, not {len(self._columns)}")
        forms: dict[Cell, tuple[Variant, ...]] = {}
        for column, slot in zip(self._columns, slots, strict=True):
            parts = [variant.partition("@") for variant in reversed(slot.split("|"))]
            variants = tuple(
                Variant(text.lstrip("-"), self._sounds[sound] if sound else None) for text, _, sound in parts
            )
            forms |= dict.fromkeys(column if slot != "?" else (), variants)
        return Paradigm(forms, declension=declension)

    def _by_form(self, rows: Iterable[str], declension: str = PLAIN) -> dict[str, Paradigm]:
        """A form that two paradigms share belongs to the first."""
        paradigms = [self._paradigm(row, declension) for row in rows]
        return {v.text: each for each in reversed(paradigms) for forms in each.forms.values() for v in forms}

    def _adjective(self, word: str, lemma: str, declension: str) -> Paradigm | None:
        """The paradigm that leads back to the lemma, or else the one with the longest ending."""
        if self.invariable.fullmatch(word):
            return None
        if word in self.before_noun:
            return self.before_noun[word]
        if self.undeclined.fullmatch(word):
            return self._adjectives[declension][0]._replace(stem=word)
        fitting = [
            paradigm._replace(stem=word.removesuffix(ending))
            for n, paradigm in enumerate(self._adjectives[declension])
            for ending in {v.text for each in self._adjectives.values() for v in _variants(each[n])}
            if word.endswith(ending)
        ]
        first = self._columns[0][0]
        return min(fitting, key=lambda each: (each.form(first) != lemma, len(each.stem)), default=None)


def _variants(paradigm: Paradigm) -> list[Variant]:
    return [variant for forms in paradigm.forms.values() for variant in forms]


@cache
def agreement_for(language: str) -> Agreement | None:
    if not (path := resources.grammar_file(language, "agreement.toml")):
        return None
    orthography = resources.grammar_file(language, "orthography.toml")
    sounds = resources.read_toml(orthography).get("define", {}) if orthography else {}
    with reported(path):
        return Agreement(resources.read_toml(path), sounds)
