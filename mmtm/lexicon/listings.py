"""Finds what a lexicon says of the grammar of a word in its target language."""

from collections.abc import Iterable

from mmtm.analysis.builder import analyse
from mmtm.analysis.morphology import Listed
from mmtm.lexicon.entry import Entry, grammar_of
from mmtm.lexicon.index import key


class Listings:
    """The grammar of approved entries. Of two that disagree, the user's wins, then the earlier."""

    def __init__(self, entries: Iterable[Entry], language: str) -> None:
        self._language = language
        self._entries: dict[str, list[Entry]] = {}
        self._found: dict[str, Listed] = {}
        telling = [e for e in entries if (e.gender or e.forms or e.governs) and e.status == "approved"]
        for entry in sorted(telling, key=lambda entry: (entry.id is None, " " in entry.target)):
            for word in {entry.target, *entry.target.split()}:
                self._entries.setdefault(key(word), []).append(entry)

    def of(self, lemma: str) -> Listed:
        if lemma not in self._found:
            said = [self._said(entry, key(lemma)) for entry in self._entries.get(key(lemma), ())]
            forms: dict[str, str] = {}
            for features, word in (form for listed in said for form in listed.forms):
                forms.setdefault(features, word)
            self._found[lemma] = Listed(
                next((listed.gender for listed in said if listed.gender), ""),
                tuple(forms.items()),
                next((listed.governs for listed in said if listed.governs), ""),
            )
        return self._found[lemma]

    def _said(self, entry: Entry, word: str) -> Listed:
        """A phrase lends its gender to its first noun, and a form to that or the only word that changes."""
        if key(entry.target) == word:
            return grammar_of(entry)[1]
        words = [key(each) for each in entry.target.split()]
        tokens = analyse(entry.target, self._language).tokens
        noun = next((key(t.text) for t in tokens if t.pos in ("NOUN", "PROPN")), words[0])
        forms = []
        for features, phrase in entry.forms:
            if len(spelt := phrase.split()) == len(words):
                changed = {old: new for old, new in zip(words, spelt, strict=True) if old != key(new)}
                if word in changed and (word == noun or len(changed) == 1):
                    forms.append((features, changed[word]))
        governs = any(t.pos == "VERB" and key(t.text) == word for t in tokens)
        return Listed(entry.gender if word == noun else "", tuple(forms), entry.governs if governs else "")
