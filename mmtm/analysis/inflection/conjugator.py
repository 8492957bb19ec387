"""Conjugates verbs by a language's verbs.toml. grammars/hu/verbs.toml explains its keys."""

import re
from collections.abc import Collection, Iterable, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from mmtm import resources
from mmtm.analysis.grammar_faults import reported
from mmtm.analysis.hunspell import tagger as hunspell
from mmtm.analysis.hunspell.words import WordReader
from mmtm.analysis.inflection.endings import Endings, Stem
from mmtm.analysis.inflection.inflector import Attested
from mmtm.analysis.tela import Reading

POTENTIAL = "Pot"
FINITE = {"Mood": "Ind", "Tense": "Pres", "Definite": "Ind", "Person": "3", "Number": "Sing"}  # unless stated


class Conjugated(NamedTuple):
    """A form of a verb, with its separable prefix apart."""

    prefix: str
    rest: str
    confirmed: bool  # by the lexicon, the dictionary or the memory

    @property
    def text(self) -> str:
        return self.prefix + self.rest


def parsed(features: str) -> dict[str, str]:
    return {name: value for name, _, value in (f.partition("=") for f in features.split("|") if f)}


@lru_cache(maxsize=1 << 12)
def endings_of(features: str) -> tuple[str, ...]:
    """The names of the endings that these features call for, from the stem outward."""
    given = parsed(features)
    moods = given.get("Mood", "").split(",")
    if (form := given.get("VerbForm", "Fin")) == "Fin":
        given = FINITE | given | {"Mood": next((m for m in moods if m and m != POTENTIAL), FINITE["Mood"])}
        values = [given[name] for name in FINITE]
    else:
        values = [form, *([given["Person"], given.get("Number", "Sing")] if "Person" in given else [])]
    return (POTENTIAL,) * (POTENTIAL in moods) + (" ".join(values),)


class Conjugator:
    """Makes the forms of one language's verbs, and the participles and nouns that come from them."""

    def __init__(
        self, grammar: Mapping[str, Any], prefixes: Collection[str], reader: WordReader | None = None
    ) -> None:
        self._endings = Endings(grammar or {"slots": []})
        self._rules = {name: rules for slot in self._endings.slots for name, rules in slot.endings.items()}
        self._citation = grammar.get("citation")
        self._citation_ending = re.compile(grammar.get("citation_ending", "(?!)"))
        self._inseparable = frozenset(grammar.get("inseparable", ()))
        self._derived = {form: re.compile(pattern) for form, pattern in grammar.get("derived", {}).items()}
        self._prefixes = sorted(prefixes, key=len, reverse=True)
        self._reader = reader
        self._readings = lru_cache(maxsize=50_000)(self._look_up)
        self.derivatives = lru_cache(maxsize=10_000)(self._derivatives)
        self.split = lru_cache(maxsize=10_000)(self._split)

    def _look_up(self, word: str) -> list[Reading]:
        return [reading for _, reading in self._reader.known(word)] if self._reader else []

    def is_verb(self, lemma: str) -> bool:
        return any(r.pos == "VERB" and r.lemma == lemma for r in self._readings(lemma))

    def _split(self, lemma: str) -> tuple[str, str]:
        """The separable prefix, which may be empty, and the rest."""
        for prefix in () if lemma in self._inseparable else self._prefixes:
            if lemma.startswith(prefix) and self.is_verb(rest := lemma.removeprefix(prefix)):
                return prefix, rest
        return "", lemma

    def derivation(self, reading: Reading) -> str | None:
        """The features of a word that looks made from a verb."""
        line = f"{reading.pos} {reading.lemma.lower()}"
        return next((form for form, pattern in self._derived.items() if pattern.fullmatch(line)), None)

    def _derivatives(self, lemma: str) -> set[str]:
        """The verb's participles and nouns."""
        return {made.text for form in self._derived if (made := self.conjugate(lemma, form))}

    def conjugate(
        self,
        lemma: str,
        features: str,
        attested: Attested | None = None,
        listed: Iterable[tuple[str, str]] = (),
    ) -> Conjugated | None:
        """A `listed` form, else one that the dictionary confirms, else the memory's, else the regular one.

        None where the grammar has no ending for the features.
        """
        names, (prefix, verb) = endings_of(features), self.split(lemma)
        for text in (text for form, text in listed if endings_of(form) == names):
            return Conjugated(prefix, text.removesuffix(f" {prefix}").removeprefix(prefix), True)
        if names == (self._citation,):
            return Conjugated(prefix, verb, True)
        if not verb.isalpha() or not all(name in self._rules or name == self._citation for name in names):
            return None
        bare = self._citation_ending.sub("", verb)
        stem = Stem(bare, bare)
        regular = self._forms([stem], names)
        # The dictionary also allows the full stem where the short one is usual: töröli beside törli.
        shorter = [each for each in self._endings.changed(stem) if len(each.written) < len(bare)]
        possible = self._forms([*shorter, stem, *self._endings.changed(stem)], names)
        confirmed = [form for form in possible if self._confirms(form, verb, names)]

        def uses(form: str) -> int:
            return sum(attested(each + form) for each in ("", *self._prefixes)) if attested else 0

        best = max(confirmed or regular, key=uses)
        return Conjugated(prefix, best, bool(confirmed or uses(best)))

    def _forms(self, stems: list[Stem], names: Iterable[str]) -> list[str]:
        for name in names:
            if name != self._citation:
                stems = [form for stem in stems for form in self._endings.forms(stem, self._rules[name])]
        return list(dict.fromkeys(stem.written for stem in stems))

    def _confirms(self, form: str, lemma: str, names: tuple[str, ...]) -> bool:
        return any(
            reading.lemma == lemma and endings_of(reading.features) == names
            if reading.pos == "VERB"
            # A derived word that the dictionary lists whole does not name its verb.
            else reading.lemma == form
            and reading.parts in ((), (lemma,))
            and endings_of(self.derivation(reading) or "VerbForm=") == names
            for reading in self._readings(form)
        )


@cache
def separable_prefixes(language: str) -> frozenset[str]:
    return frozenset(resources.grammar(language, "terms.toml").get("separable", ()))


@cache
def conjugator_for(language: str) -> Conjugator | None:
    if not (path := resources.grammar_file(language, "verbs.toml")):
        return None
    grammar, tagger = resources.read_toml(path), hunspell.load(language)
    with reported(path):
        return Conjugator(grammar, separable_prefixes(language), tagger.reader if tagger else None)
