"""Inflects nouns and adjectives, and moves a hyphenated ending from one value to another."""

import unicodedata
from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import islice, product
from typing import Any

from mmtm import resources
from mmtm.analysis.grammar_faults import reported
from mmtm.analysis.hunspell import tagger as hunspell
from mmtm.analysis.hunspell.dictionary import LONGEST_WORD, Analysis
from mmtm.analysis.hunspell.words import SHORTEST_MEMBER, WordReader
from mmtm.analysis.inflection.endings import Endings, Slot, Stem
from mmtm.analysis.tela import Reading

Attested = Callable[[str], int]
Features = dict[str, str]
Steps = tuple[tuple[Slot, str], ...]  # endings by name, from the stem outward


class Inflector:
    """Makes the inflected forms of one language's nouns and adjectives."""

    def __init__(self, grammar: Mapping[str, Any], reader: WordReader | None = None) -> None:
        self._endings = Endings(grammar or {"slots": []})
        self._reader = reader
        self._unmarked = frozenset(grammar.get("unmarked", ()))
        self._same: dict[str, str] = dict(grammar.get("same", {}))
        self.head_last = bool(grammar.get("head_last"))
        self._names = {name for slot in self._endings.slots for name in slot.features}
        self._readings = lru_cache(maxsize=50_000)(self._look_up)
        self._stem = lru_cache(maxsize=2000)(self._as_stem)
        self._split = lru_cache(maxsize=2000)(self._in_two)
        self._marked = cache(self._calling_for_endings)
        self._reattached = lru_cache(maxsize=10_000)(self._reattach)
        self._unattested = lru_cache(maxsize=50_000)(self._inflect)

    def inflect(self, lemma: str, features: str, attested: Attested | None = None) -> str | None:
        """The form with these features, or None where the grammar has no ending for them.

        Features that the grammar does not inflect for are ignored. `attested` counts a lower-cased form in
        the user's memory, and decides between the possible forms.
        """
        return self._inflect(lemma, features, attested) if attested else self._unattested(lemma, features)

    def reattach(self, old: str, ending: str, new: str) -> str | None:
        """The ending written after `old` and a hyphen, as it must be after `new`: 3-as, 5-ös."""
        return self._reattached(old, ending, new)

    def _reattach(self, old: str, ending: str, new: str) -> str | None:
        # The old ending may be misspelt, or follow a pronunciation that the grammar does not expect.
        for regular, other_way in product((True, False), (False, True)):
            before, after = (self._before_hyphen(value, other_way) for value in (old, new))
            if not before or not after:
                return None
            for steps in self._parse(before, f"{old}-{ending.lower()}", self._endings.slots, regular):
                if all(
                    slot.only[name].fullmatch(v)
                    for slot, name in steps
                    if name in slot.only
                    for v in (old, new)
                ):
                    for slot, name in steps:
                        after = next(self._endings.forms(after, slot.endings[name]))
                    result = after.written[len(new) + 1 :]
                    return result.upper() if ending.isupper() else result
        return None

    def _before_hyphen(self, text: str, other_way: bool) -> Stem | None:
        if stem := self._endings.value(text, other_way):
            return stem
        return self._stem(text)._replace(hyphen=True) if text[-1:].isalpha() else None

    def _parse(self, stem: Stem, goal: str, slots: list[Slot], regular: bool) -> Iterator[Steps]:
        """The series of endings that turn the stem into the goal; a single ending before a longer series."""
        begun = []
        for i, slot in enumerate(slots):
            for name, rules in slot.endings.items():
                for form in dict.fromkeys(islice(self._endings.forms(stem, rules), 1 if regular else None)):
                    # The next ending may change the last letter.
                    if form.written == goal or (
                        len(form.written) < len(goal) and goal.startswith(form.written[:-1])
                    ):
                        begun.append((form, slot, name, slots[i + 1 :]))
        for form, slot, name, later in sorted(
            begun, key=lambda b: (b[2] not in b[1].only, b[0].written != goal)
        ):
            for rest in [()] if form.written == goal else self._parse(form, goal, later, regular):
                yield ((slot, name), *rest)

    def _calling_for_endings(self, features: str) -> Features:
        pairs = (self._same.get(f, f).partition("=") for f in features.split("|") if f not in self._unmarked)
        return {name: value for name, _, value in pairs if name in self._names}

    def _look_up(self, word: str) -> list[Reading]:
        found = sorted(self._reader.known(word)) if self._reader else []
        return [reading for _, reading in found if reading.feature("Case")]

    def _inflect(self, lemma: str, features: str, attested: Attested | None = None) -> str | None:
        lemma = unicodedata.normalize("NFC", lemma)
        if not self._endings.slots or not lemma or lemma != lemma.strip():
            return None
        wanted = self._marked(features)
        if not wanted:
            return lemma
        if (" " in lemma and not self.head_last) or not (lemma[-1].isalnum() or self._endings.value(lemma)):
            return None
        front, word = self._split(lemma)
        word, wanted, done = self._uninflected(word, wanted)
        stem: Stem | None = self._stem(word)
        count = (lambda form: attested((front.rpartition(" ")[2] + form).lower())) if attested else None
        for slot in self._endings.slots:
            if stem and (step := {name: wanted[name] for name in slot.features if name in wanted}):
                name = "|".join(map("=".join, step.items()))
                if name not in slot.endings:
                    return None
                done = done | step
                stem = self._choose(word, stem, slot, name, done, count)
        return front + stem.written if stem else None

    def _uninflected(self, word: str, wanted: Features) -> tuple[str, Features, Features]:
        """Allows for a word that has an ending already. Gives the stem, the features to add, and its own."""
        readings = self._readings(word)
        own = [self._marked(reading.features) for reading in readings]
        if not own or not all(own) or "Case" in own[0]:
            return word, wanted, {}
        if readings[0].lemma.lower() != word.lower():  # a caption: Beállítások
            return word[0] + readings[0].lemma[1:], own[0] | wanted, {}
        return word, dict(wanted.items() - own[0].items()), own[0]  # listed with its ending: eleje

    def _in_two(self, lemma: str) -> tuple[str, str]:
        """What stays as it is, and the last word or member, which decides the ending."""
        if self._endings.value(lemma):
            return "", lemma
        start = lemma.rfind(" ") + 1
        word = lemma[start:]
        if self._reader and len(word) <= LONGEST_WORD and not self._readings(word):
            if "-" in word[:-1]:
                start += word.rfind("-", 0, -1) + 1
            elif word.islower():
                members = range(2, len(word) - SHORTEST_MEMBER + 1)
                start += next(
                    (i for i in members if any(r.lemma == word[i:] for r in self._readings(word[i:]))), 0
                )
        return lemma[:start], lemma[start:]

    def _as_stem(self, word: str) -> Stem:
        if value := self._endings.value(word):
            return value
        # For common words, the dictionary's respellings are frequent mistakes, not sounds.
        names = (entry for entry in self._entries(word) if entry.stem == word and not word.islower())
        respelling = next((entry.spoken for entry in names if entry.spoken), None)
        if respelling or not self._readings(word):
            return self._endings.foreign(word, respelling)
        return Stem(word, word.lower())

    def _choose(
        self, lemma: str, stem: Stem, slot: Slot, name: str, features: Features, count: Attested | None
    ) -> Stem | None:
        """A form that the dictionary confirms, else one from the memory, else the regular one."""

        def forms(stems: list[Stem]) -> list[Stem]:
            return [form for each in stems for form in self._endings.forms(each, slot.endings[name])]

        if self._endings.value(lemma):  # read aloud by rule, so there is no doubt to settle
            return next(iter(forms([stem])), None)
        bare, spellings = stem.written == lemma, [stem]
        if self._reader and bare and (stem.hyphen or not lemma.islower()):
            spellings.append(stem._replace(hyphen=not stem.hyphen))
        uses = cache(count) if count else lambda form: 0
        if self._readings(lemma) and not stem.hyphen:
            # The dictionary also allows archaic regular forms (lót), so listed irregular ones go first.
            allomorphs = {form for entry in self._entries(lemma) for form in entry.allomorphs}
            candidates = dict.fromkeys(
                forms([*spellings, *self._endings.changed(stem)] if bare else spellings)
            )
            for form in sorted(
                candidates, key=lambda f: (-uses(f.written), not self._endings.follows(f, allomorphs))
            ):
                for reading in self._readings(form.written):
                    if reading.lemma.lower() == lemma.lower() and self._marked(reading.features) == features:
                        return form
        return max(forms(spellings), key=lambda form: uses(form.written), default=None)

    def _entries(self, word: str) -> tuple[Analysis, ...]:
        return self._reader.dictionary.analyses(word) if self._reader else ()


@cache
def inflector_for(language: str) -> Inflector:
    """The language's inflector. Without an endings.toml, it answers None to everything."""
    path = resources.grammar_file(language, "endings.toml")
    if not path:
        return Inflector({})
    grammar, tagger = resources.read_toml(path), hunspell.load(language)
    with reported(path):
        return Inflector(grammar, tagger.reader if tagger else None)
