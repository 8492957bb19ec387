"""Picks the pairs that may break a term, since analysing every pair of a long job would take minutes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

import regex

from mmtm.analysis.fallback import dictionary_lemma
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon
from mmtm.lexicon.terminology import Terminology
from mmtm.text.casing import casing_for
from mmtm.text.words import UNSPACED, letters

WORD = regex.compile(rf"[[\p{{L}}\p{{M}}]--[{UNSPACED}]]+|[{UNSPACED}]|\d+", regex.V1)
SHORTEST_STEM = 3
ENDING = 2  # letters of a term's word that inflection may change


class Vocabulary:
    """The words of some terms in one language."""

    def __init__(self, terms: Iterable[str], language: str) -> None:
        self._language, self._lower = language, casing_for(language).lower
        self._by_stem: dict[str, set[str]] = defaultdict(set)
        for word in {word for term in terms for word in self.words(term)}:
            bare = letters(word) or word
            self._by_stem[bare[: max(SHORTEST_STEM, len(bare) - ENDING)]].add(word)
        self._lemma, self._possible = cache(self._find_lemma), cache(self._find_possible)

    def words(self, text: str) -> list[str]:
        return WORD.findall(self._lower(text))

    def _find_lemma(self, word: str) -> str:
        return self._lower(dictionary_lemma(word, self._language))

    def _find_possible(self, word: str) -> set[str]:
        forms = {letters(form) or form for form in (word, self._lemma(word))}
        stems = {form[:n] for form in forms for n in range(min(SHORTEST_STEM - 1, len(form)), len(form) + 1)}
        return {each for stem in stems for each in self._by_stem.get(stem, ())}

    def possible(self, text: str) -> set[str]:
        """The terms' words that the text may hold in some form. It errs towards too many."""
        return {each for word in self.words(text) for each in self._possible(word)}

    def surely_has(self, text: str, term: str) -> bool:
        """Whether the term's words stand in a row, as they are or as the lemmas of the text's."""
        wanted, words = self.words(term), self.words(text)
        return bool(wanted) and any(
            all(each in (words[n], self._lemma(words[n])) for n, each in enumerate(wanted, at))
            for at in range(len(words) - len(wanted) + 1)
        )


class Screen:
    """Passes the pairs in which the check of terms could find nothing."""

    def __init__(self, entries: Sequence[Entry], languages: tuple[str, str]) -> None:
        spellings = [(e, text) for e in entries for text in (e.source, *(f for _, f in e.source_forms))]
        self._sources = Vocabulary((text for _, text in spellings), languages[0])
        self._targets = Vocabulary((text for e in entries for text in _targets(e)), languages[1])
        self._by_word: dict[str, list[tuple[set[str], Entry]]] = defaultdict(list)
        for entry, text in spellings:
            words = self._sources.words(text)
            self._by_word[max(words, key=len, default="")].append((set(words), entry))

    def suspects(self, source: str, target: str) -> bool:
        held = self._sources.possible(source)
        entries = [e for word in ("", *held) for words, e in self._by_word.get(word, ()) if words <= held]
        approved: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            if entry.status != "forbidden":
                approved[entry.source].append(entry)
        return self._in_doubt(approved.values(), (e for e in entries if e.status == "forbidden"), target)

    def doubts(self, terms: Terminology, target: str) -> bool:
        """The same, once the source has been analysed and its terms are known."""
        forbidden = (entry for term in terms.forbidden for entry in term.entries)
        return self._in_doubt((term.entries for term in terms.required), forbidden, target)

    def _in_doubt(self, required: Iterable[Sequence[Entry]], forbidden: Iterable[Entry], target: str) -> bool:
        words = self._targets
        return any(
            words.possible(target).issuperset(words.words(text)) for e in forbidden for text in _targets(e)
        ) or not all(
            any(words.surely_has(target, text) for entry in entries for text in _targets(entry))
            for entries in required
        )


@lru_cache(maxsize=2)
def screen_for(terms: Lexicon, languages: tuple[str, str]) -> Screen:
    return Screen(terms.entries, languages)


def _targets(entry: Entry) -> list[str]:
    return [entry.target, *(form for _, form in entry.forms)]
