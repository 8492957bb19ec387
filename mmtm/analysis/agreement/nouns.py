"""The gender and the forms of a noun: from the lexicon, the memory, the analyser or its ending."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from mmtm.analysis.agreement.paradigms import NUMBERS, Agreement, Cell
from mmtm.analysis.agreement.phrases import cells_of, phrase_at
from mmtm.analysis.tela import Reading
from mmtm.analysis.words import Word

OUTVOTED = 4  # a gender is ruled out by this many sightings against it for each in its favour
SHORTEST_HEAD = 4  # letters in the last part of a compound


class Sighting(NamedTuple):
    """A word in a stored translation, last of a few words, and the number of the noun that it translates."""

    words: tuple[Word, ...]
    opens: bool  # the words begin their sentence
    number: str | None


class Nouns:
    """`listed` gives a lemma's gender and irregular forms, and `spell` its regular form for some features."""

    def __init__(
        self,
        grammar: Agreement,
        sightings: Callable[[str], Sequence[Sighting]],
        listed: Callable[[str], tuple[str, Iterable[tuple[str, str]]]],
        spell: Callable[[str, str], str | None],
    ) -> None:
        self.grammar, self._listed, self._spell = grammar, listed, spell
        self._sightings = lru_cache(maxsize=256)(sightings)
        remembered = lru_cache(maxsize=20_000)
        self.lemma, self.form = remembered(self._lemma), remembered(self._form)
        self.recorded, self.genders = remembered(self._recorded), remembered(self._genders)
        self.numbers = remembered(self._numbers)

    def _lemma(self, text: str, lemma: str) -> str:
        """A lemmatiser may take a noun for a verb (ajuda, ajudar), or not know a compound."""
        if not self.grammar.compounds and lemma.lower() != text.lower():
            plurals = (
                (self._plural(base, gender) or "", base)
                for base in (lemma, text[:-1], text[:-2])
                for gender in self.grammar.genders
            )
            return next((base for plural, base in plurals if plural.lower() == text.lower()), text)
        if self.grammar.compounds and lemma == text:
            for n in range(3, len(text) - SHORTEST_HEAD + 1):
                for head in (each.words[-1] for each in self._sightings(text[n:].lower())):
                    if head.reading.pos == "NOUN" and head.text.lower() == text[n:].lower():
                        return text[: n + 1] + head.reading.lemma[1:]
        return lemma

    def _recorded(self, word: str) -> frozenset[str]:
        """The genders that the lexicon, or else the determiners in the memory, leave open."""
        grammar = self.grammar
        if (listed := self._listed(word)[0]) in grammar.genders:
            return frozenset([listed])
        votes = []
        for words, opens, number in self._sightings(word):
            phrase = phrase_at(words, len(words) - 1, grammar)
            before = " ".join(
                each.text.lower() for each in words[: phrase.modifiers[0].at + 1 if phrase.modifiers else 0]
            )
            if not phrase.determiner or grammar.doubtful_determiner.search(before):
                continue
            cells = cells_of(phrase, words, grammar)
            if opens and not phrase.start and not phrase.preposition:
                cells = {cell for cell in cells if cell.case == grammar.roles.get("subject")} or cells
            number = number or ("Sing" if words[-1].text.lower() == words[-1].reading.lemma.lower() else None)
            votes.append({cell.gender for cell in {each for each in cells if each.number == number} or cells})

        def beats(one: str, other: str) -> bool:
            lead = sum(one in vote and other not in vote for vote in votes)
            return lead > 0 and lead >= OUTVOTED * sum(other in vote and one not in vote for vote in votes)

        return frozenset(g for g in grammar.genders if not any(beats(other, g) for other in grammar.genders))

    def _genders(self, text: str, reading: Reading) -> frozenset[str]:
        """Each source chooses among the genders that the better ones leave open."""
        lemma, left = reading.lemma, frozenset(self.grammar.genders)
        heads = [lemma.rpartition("-")[2]] if self.grammar.compounds else []
        heads += [head[n:] for head in heads for n in range(3, len(head) - SHORTEST_HEAD + 1)]
        for word in (lemma, text, *heads):
            if len(left := left & self.recorded(word) or left) == 1:
                return left
        by_ending = next(
            (g for g, ending in self.grammar.gender_endings if ending.search(lemma.lower())), None
        )
        guesses = left & {by_ending, reading.feature("Gender")}  # where they differ, neither is trusted
        return guesses or left

    def _numbers(self, text: str, reading: Reading, gender: str) -> frozenset[str]:
        """The numbers that this form can have."""
        found = {
            cell.number
            for cell in self.grammar.cells
            if cell.gender == gender and (self.form(reading.lemma, cell) or "").lower() == text.lower()
        }
        if reading.feature("Number") == "Plur" or (not found and text.lower() != reading.lemma.lower()):
            found.add("Plur")
        return frozenset(found or NUMBERS)

    def stands_for(self, text: str, number: str) -> bool:
        """Whether this form mostly translates nouns of that number, as données does data."""
        seen = [
            s.number for s in self._sightings(text) if s.number and s.words[-1].text.lower() == text.lower()
        ]
        return seen.count(number) > len(seen) / 2

    def _form(self, lemma: str, cell: Cell) -> str | None:
        if listed := self._irregular(lemma, cell.number, cell.case):
            return listed
        base = lemma if cell.number == "Sing" else self._plural(lemma, cell.gender)
        return base and self.declined(base, cell)

    def declined(self, base: str, cell: Cell) -> str:
        """The singular or plural with the ending of a case."""
        return self._respelt(base, cell, cell.case) or base

    def _irregular(self, lemma: str, number: str, case: str) -> str | None:
        unmarked = {"Number": "Sing", "Case": self.grammar.cases[0]}
        for features, form in self._listed(lemma)[1]:
            given = unmarked | dict(feature.partition("=")[::2] for feature in features.split("|"))
            if given == {"Number": number, "Case": case}:
                return form
        return None

    def _plural(self, lemma: str, gender: str) -> str | None:
        unmarked = self.grammar.cases[0]
        if listed := self._irregular(lemma, "Plur", unmarked):
            return listed
        if not self.grammar.noun_endings:
            return self._spell(lemma, "Number=Plur")
        seen = {each.words[-1].text for each in self._sightings(lemma) if each.number == "Plur"}
        others = sorted((form for form in seen if form.lower() != lemma.lower()), key=lambda f: (len(f), f))
        return self._respelt(lemma, Cell(gender, "Plur", ""), "Plur") or next(iter(others), None)

    def _respelt(self, word: str, cell: Cell, feature: str) -> str | None:
        """By the first ending for this feature that fits the word and the rest of the cell."""
        for features, pattern, becomes in self.grammar.noun_endings:
            if feature in features and features <= set(cell) and pattern.search(word):
                return pattern.sub(becomes, word, count=1)
        return None
