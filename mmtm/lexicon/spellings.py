"""Which words of the user's terms a token may stand for, beyond those that its analyser says."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable

import regex
from rapidfuzz.distance import Prefix

from mmtm.analysis.fallback import dictionary_lemma, has_lemmas, is_known
from mmtm.analysis.tela import Token
from mmtm.text.casing import casing_for

SHORTEST_STEM = 3
LONGEST_ENDING = 4
LONGEST_SUFFIXES = 6  # in a language without lemmas
WORD = regex.compile(r"[\p{L}\p{M}]+")
CAPITALS = regex.compile(r"(?<!\p{L})\p{Lu}{2,}|^\P{L}*\K\p{Lu}(?=\P{Ll}*$)")


def keeps_capitals(term: str, text: str) -> bool:
    """Whether what the term has in capitals is so in the text: IT is not it. An ending may differ."""
    return all(word[: max(2, len(word) - LONGEST_ENDING)] in text for word in CAPITALS.findall(term))


class Spellings:
    """The words of some terms in one language. Answers are in the default lower case, as keys are."""

    def __init__(self, terms: Iterable[str], language: str) -> None:
        self._language, self._casing = language, casing_for(language)
        self._recased: dict[str, set[str]] = defaultdict(set)
        self._by_start: dict[str, set[str]] = defaultdict(set)
        self._in_phrases: set[str] = set()
        for term in terms:
            words = WORD.findall(unicodedata.normalize("NFC", term))
            for word in words:
                small = self._casing.lower(word)
                self._recased[small].add(word.lower())
                self._recased[self._casing.upper(word)].add(word.lower())
                self._by_start[_letters(small)[:SHORTEST_STEM]].add(small)
                if words[1:]:
                    self._in_phrases.add(small)

    def stems(self, token: Token) -> tuple[set[str], set[str]]:
        """The words that the token is a form of, and those that it stands for only inside a phrase."""
        small, stems = self._casing.lower(token.text), set(token.stems)
        if small != token.text.lower():  # KIR is kır, and not kir
            stems = stems - {token.text.lower()} | {small}
        forms = {small, token.text, *(self._casing.lower(reading.lemma) for reading in token.readings)}
        near = self._by_start.get(_letters(small)[:SHORTEST_STEM], set()) - forms
        if near and self._language != "und" and not has_lemmas(self._language):
            forms.update(word for word in near if _suffixed(small, word))
        # "Save files" is no form of "saved file".
        agreeing = near & self._in_phrases if token.pos not in ("VERB", "AUX") else set()
        siblings = {word for word in agreeing if self._inflects_as(small, word)}
        return stems | self._keys(forms), self._keys(siblings)

    def _keys(self, forms: Iterable[str]) -> set[str]:
        return {key for form in forms for key in self._recased.get(form, ())}

    def _inflects_as(self, form: str, word: str) -> bool:
        """Whether the two differ in their endings alone. A term's adjective is no lemma: сетевая, сетевую."""
        stem = Prefix.similarity(form, word)
        ending = max(len(form), len(word)) - stem
        if stem < SHORTEST_STEM or ending > LONGEST_ENDING or self._language == "und":
            return False
        if is_known(form, self._language) and is_known(word, self._language):
            lemmas = [{each, dictionary_lemma(each, self._language).lower()} for each in (form, word)]
            return bool(lemmas[0] & lemmas[1])
        return stem > ending + 1


def _letters(word: str) -> str:
    """A Korean syllable is two or three."""
    return unicodedata.normalize("NFD", word)


def _suffixed(form: str, word: str) -> bool:
    return (
        len(_letters(word)) > SHORTEST_STEM
        and form.startswith(word)
        and len(form) - len(word) <= LONGEST_SUFFIXES
    )
