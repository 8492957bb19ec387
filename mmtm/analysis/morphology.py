"""The grammatical form of a word, and how to give it another."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from mmtm.analysis.agreement.nouns import Nouns, Sighting
from mmtm.analysis.agreement.paradigms import agreement_for
from mmtm.analysis.tela import Reading
from mmtm.analysis.words import Word

if TYPE_CHECKING:
    from mmtm.analysis.inflection.conjugator import Conjugated

# What a phrase's place in the sentence decides: its case, and the ending for a possessor.
Form = tuple[tuple[str, str | None], ...]

POSSESSOR = ("Number[psor]", "Person[psor]")
UNMARKED = {"Case": "Nom", "Number": "Sing"}
VERBAL = frozenset({"Definite", "Mood", "Person", "Tense", "VerbForm"})
NOMINAL = ("NOUN", "PROPN", "NUM", "X")


def value(reading: Reading, name: str) -> str | None:
    return reading.feature(name) or UNMARKED.get(name)


def number_of(reading: Reading) -> str | None:
    return value(reading, "Number")


@lru_cache(maxsize=1 << 16)
def form_of(reading: Reading) -> Form:
    return tuple((name, value(reading, name)) for name in ("Case", *POSSESSOR))


@lru_cache(maxsize=1 << 16)
def has_form(reading: Reading, form: Form) -> bool:
    return all(value(reading, name) == wanted for name, wanted in form)


class Listed(NamedTuple):
    """What a linguist has said of a word in the lexicon. It outranks every other source."""

    gender: str = ""  # Masc, Fem or Neut
    forms: tuple[
        tuple[str, str], ...
    ] = ()  # features, as in Case=Acc|Number=Plur, and the word that has them
    governs: str = ""  # the case of a verb's object

    def form(self, features: str) -> str | None:
        """The form with just these features. The nominative and the singular go without saying."""
        return next((word for own, word in self.forms if _marked(own) == _marked(features)), None)


def _marked(features: str) -> set[str]:
    return set(features.split("|")) - {"", *map("=".join, UNMARKED.items())}


class Morphology:
    """The forms and genders of a language's words, as its grammar and one memory's translations give them.

    `attested` counts a lower-cased form in those translations, `sightings` finds a word in them, and
    `listed` looks a lemma up in the lexicon.
    """

    def __init__(
        self,
        language: str,
        attested: Callable[[str], int],
        sightings: Callable[[str], list[Sighting]],
        listed: Callable[[str], Listed],
    ) -> None:
        self.listed = listed
        self.language, self.attested = language, attested
        self._spelt = lru_cache(maxsize=20_000)(self._spell)
        self.conjugated = lru_cache(maxsize=20_000)(self._conjugate)
        grammar = agreement_for(language)
        self.nouns = grammar and Nouns(grammar, sightings, lambda lemma: listed(lemma)[:2], self._spelt)

    def gender(self, word: str) -> str | None:
        """Of a noun, where the lexicon or the memory shows it."""
        if not self.nouns or word.lower() in self.nouns.grammar.before_noun:
            return None
        return min(genders) if len(genders := self.nouns.recorded(word)) == 1 else None

    def _conjugate(self, lemma: str, features: str) -> "Conjugated | None":
        """A form of a verb, or a participle or noun that is made from it."""
        from mmtm.analysis.inflection.conjugator import conjugator_for

        if not (conjugator := conjugator_for(self.language)):
            return None
        made = conjugator.conjugate(lemma, features, self.attested, self.listed(lemma).forms)
        if made and "VerbForm=Vnoun" in features:
            made = made._replace(rest=(self._spelt(made.text, features) or made.text)[len(made.prefix) :])
        return made

    def _reconjugated(self, word: Word, form: Mapping[str, str | None]) -> Word | None:
        old = dict(feature.partition("=")[::2] for feature in word.reading.features.split("|") if feature)
        features = "|".join(f"{name}={new}" for name, new in sorted({**old, **form}.items()) if new)
        made = self.conjugated(word.reading.lemma.lower(), features)
        if not made or made.text == word.text.lower():
            return None
        text = made.text.capitalize() if word.text[0].isupper() else made.text
        return word._replace(text=text, reading=word.reading._replace(features=features))

    def _spell(self, lemma: str, features: str) -> str | None:
        from mmtm.analysis.inflection.inflector import inflector_for  # it loads Hunspell

        listed, inflector = self.listed(lemma), inflector_for(self.language)
        if word := listed.form(features):
            return word
        regular = inflector.inflect(lemma, features, self.attested)
        # A listed plural also serves each case that adds no ending to the plural.
        caseless = "|".join(each for each in features.split("|") if not each.startswith("Case="))
        if regular and (word := listed.form(caseless)):
            return word if regular == inflector.inflect(lemma, caseless, self.attested) else regular
        return regular

    def reattached(self, old: str, ending: str, new: str) -> str | None:
        """An ending that was written after one word and a hyphen, as it must be after another."""
        from mmtm.analysis.inflection.inflector import inflector_for

        return inflector_for(self.language).reattach(old, ending, new)

    def inflected(self, word: Word, form: Mapping[str, str | None], foreign: bool = False) -> Word | None:
        """The word with these features changed; None where that makes no new word.

        A `foreign` word is copied from the source, and its reading is in that language.
        """
        if word.reading.pos == "VERB" and not foreign and not VERBAL.isdisjoint(form):
            return self._reconjugated(word, form)
        old = Reading(word.text, word.reading.pos) if foreign else word.reading
        changes = {name: new for name, new in form.items() if (new or UNMARKED.get(name)) != value(old, name)}
        if not changes or old.pos not in NOMINAL or (foreign and changes.keys() == {"Number"}):
            return None
        merged = {name: value(old, name) for name in ("Case", "Number", *POSSESSOR)} | changes
        features = "|".join(f"{name}={new}" for name, new in merged.items() if new)
        if not (text := self._spelt(old.lemma, features)):
            return None
        text = text[0].upper() + text[1:] if word.text[0].isupper() else text[0].lower() + text[1:]
        if text == word.text:
            return None
        if not old.feature("Case") and "Case" not in changes:  # a language without cases keeps the rest
            features = old.features.replace(f"Number={number_of(old)}", f"Number={merged['Number']}")
        return word._replace(text=text, reading=old._replace(features=features))
