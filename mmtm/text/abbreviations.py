"""What libraries know of a language's abbreviations: sentencex, spaCy and CLDR."""

from contextlib import suppress
from functools import cached_property, lru_cache
from importlib import import_module
from typing import Any

import regex

from mmtm.text.language import base
from mmtm.text.locales import locale_of

LONGEST = 7  # letters; the lists have some whole words too
LONGEST_OPENER = 3  # a longer stop word may be a name: ul. Nová
# No word: a lone letter of an alphabet, or a title without a vowel.
UNSPEAKABLE = regex.compile(r"[\p{Cased}\p{Arabic}\p{Hebrew}]|[B-DF-HJ-NP-TV-XZ][b-df-hj-np-tv-xz]")
SHORTENED = regex.compile(r"[\p{L}\p{M}.]+\.")


class Abbreviations:
    """Each library is loaded when it is first asked."""

    def __init__(self, language: str) -> None:
        self._code, self._locale = base(language), locale_of(language)
        self.has = lru_cache(maxsize=10_000)(self._has)

    def _has(self, word: str) -> bool:
        """Whether the word, given without its full stop, is one."""
        if len(word) > LONGEST or not word[:1].isalpha():
            return False
        if not self._listed.isdisjoint((f"{word}.", f"{word[0].lower()}{word[1:]}.")):
            return True
        import sentencex

        # It does not publish its lists, but shows what is on them.
        return (
            bool(UNSPEAKABLE.fullmatch(word))
            or len(sentencex.segment(self._code, f"Xxx {word}. Xxx xxx.")) == 1
        )

    def opens(self, word: str) -> bool:
        """Whether it is a function word with a capital, which is no name and so begins a sentence."""
        return word.istitle() and len(word) <= LONGEST_OPENER and word.lower() in self._stop_words

    @property
    def ordinals(self) -> bool:
        """Whether a full stop makes an ordinal, as the day of a date shows."""
        return "d." in self._locale.date_formats["long"].pattern

    @cached_property
    def _listed(self) -> set[str]:
        locale = self._locale
        names = [table["format"]["abbreviated"] for table in (locale.months, locale.days)]
        texts = [name for table in names for name in table.values()]
        texts += self._of_spacy("tokenizer_exceptions")
        return {text for text in texts if SHORTENED.fullmatch(text)}

    @cached_property
    def _stop_words(self) -> frozenset[str]:
        return frozenset(self._of_spacy("stop_words"))

    def _of_spacy(self, name: str) -> Any:
        with suppress(ImportError, AttributeError):
            return getattr(import_module(f"spacy.lang.{self._code}.{name}"), name.upper())
        return ()
