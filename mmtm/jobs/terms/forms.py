"""Puts a mined term into dictionary form. Captions and titles mislead taggers, so running text decides."""

import re
from collections import Counter, defaultdict

from mmtm.analysis.inflection.inflector import inflector_for
from mmtm.analysis.tela import Tela
from mmtm.jobs.terms.sightings import Phrase

POSSESSOR = ("Number[psor]", "Person[psor]")
ESTABLISHED = 30  # uses of a form, with none of its lemma, that make it a word in its own right: data
LETTERS = re.compile(r"[^\W\d_]+")


class Usage:
    """How one side of the memory spells its words."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._lemmas: defaultdict[str, Counter[str]] = defaultdict(Counter)  # of words met in lower case
        self._capitals: Counter[bool] = Counter()  # of nouns inside a sentence

    def add(self, tela: Tela) -> None:
        for i, token in enumerate(tela.tokens):
            if token.text.islower():
                self._lemmas[token.text][token.lemma] += 1
            if i and token.pos == "NOUN":
                self._capitals[token.text[0].isupper()] += 1

    def names_something(self, phrase: Phrase) -> bool:
        return any(r.pos == "PROPN" and text.lower() not in self._lemmas for _, text, r in phrase.words)

    def lemma(self, phrase: Phrase) -> str:
        _, text, reading = phrase.words[phrase.head]
        lemma, votes = reading.lemma, self._lemmas.get(text.lower())
        if not votes or reading.feature("Case") or (reading.pos == "VERB" and lemma.lower() != text.lower()):
            return lemma
        if not text.islower() and lemma.lower() == text.lower():
            lemma = votes.most_common(1)[0][0]
        return text if votes.total() >= ESTABLISHED and lemma not in self._lemmas else lemma

    def uninflected(self, forms: Counter[Phrase]) -> Phrase:
        """A form that the memory has, else one made from the commonest."""
        ranked = [phrase for phrase, _ in forms.most_common()]
        if plain := [p for p in ranked if p.words[p.head][1].lower() == self.lemma(p).lower()]:
            return plain[0]
        words, head = ranked[0]
        if any(r.pos in ("ADJ", "VERB") and r.feature("Gender") for _, _, r in words) and len(words) > 1:
            return ranked[0]  # a modifier agrees with the head, which cannot change alone
        space, text, reading = words[head]
        lemma = self.lemma(ranked[0])
        if len(words) > 1 and all(phrase.reading.feature(POSSESSOR[0]) for phrase in ranked):
            # The possessor is within the term, so its ending stays: sorok száma.
            features = "|".join(f"{name}={reading.feature(name)}" for name in POSSESSOR)
            lemma = inflector_for(self._language).inflect(lemma, features) or text
        return Phrase((*words[:head], (space, lemma, reading), *words[head + 1 :]), head)

    def spelt(self, phrase: Phrase, names: set[str]) -> str:
        """Without the capitals of a title. Names keep theirs, as do acronyms, and nouns in German."""
        capital_nouns = self._capitals[True] > 4 * self._capitals[False]

        def word(text: str, pos: str) -> str:
            if capital_nouns and pos in ("NOUN", "PROPN", "X"):
                return text
            if pos == "ADJ" and len(phrase.words) == 1 and text.lower() not in self._lemmas:
                return text  # Korean
            if text.isupper() and text.lower() in self._lemmas and text.lower() not in names:
                return text.lower()
            return LETTERS.sub(
                lambda m: m[0].lower() if m[0].istitle() and m[0].lower() not in names else m[0], text
            )

        return "".join(space + word(text, reading.pos) for space, text, reading in phrase.words)


def dictionary_forms(
    forms: tuple[Counter[Phrase], Counter[Phrase]], usage: tuple[Usage, Usage]
) -> tuple[str, str]:
    source, target = usage[0].uninflected(forms[0]), usage[1].uninflected(forms[1])
    left, right = (
        {part for _, text, _ in phrase.words for part in LETTERS.findall(text.lower())}
        for phrase in (source, target)
    )
    named = usage[0].names_something(source) and usage[1].names_something(target)
    names = left | right if named else left & right  # a word that is not translated is a name
    return usage[0].spelt(source, names), usage[1].spelt(target, names)
