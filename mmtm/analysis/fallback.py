"""Taggers for languages that have no model: simplemma with the closed-class list, or surface forms."""

from collections.abc import Sequence
from functools import lru_cache
from importlib.metadata import version

import regex

from mmtm.analysis.analyser import Readings
from mmtm.analysis.tela import Reading
from mmtm.analysis.tokenizer import VERBATIM
from mmtm.analysis.wordlist import closed_class
from mmtm.text.casing import casing_for
from mmtm.text.language import base

SHAPES = regex.compile(
    r"(?P<NUM>\p{N}+(?:[.,:]\p{N}+)*)|(?P<PUNCT>[\p{P}--[%‰§#&@]]+)|(?P<SYM>\W[\W\p{M}\u200d]*)", regex.V1
)
SIMPLEMMA_CODES = {"bs": "hbs", "fil": "tl", "hr": "hbs", "no": "nb", "sr": "hbs"}


class SurfaceTagger:
    """Knows listed words, numbers and punctuation. Any other word is its own lemma, tagged X."""

    name = "surface"

    def __init__(self, language: str) -> None:
        self._casing = casing_for(language)
        self._listed = closed_class(language)
        self._readings = lru_cache(maxsize=200_000)(self._read)

    def tag(self, words: Sequence[str]) -> list[Readings]:
        return [self._readings(word) for word in words]

    def _read(self, word: str) -> Readings:
        form = word.replace("’", "'")
        if listed := self._listed.get(form) or self._listed.get(form.lower()):
            return listed
        if VERBATIM.fullmatch(word):
            return (Reading(word, "PROPN"),)
        if shape := SHAPES.fullmatch(word):
            return (Reading(word, shape.lastgroup or "X"),)
        return tuple(Reading(lemma, "X") for lemma in self._lemmas(word))

    def _lemmas(self, word: str) -> list[str]:
        return [word]


class SimplemmaTagger(SurfaceTagger):
    """A surface tagger that takes its lemmas from simplemma."""

    def __init__(self, language: str, code: str) -> None:
        super().__init__(language)
        self.name, self._code = f"simplemma-{version('simplemma')}", code

    def _lemmas(self, word: str) -> list[str]:
        from simplemma import is_known, lemmatize

        # A capital may only mark the start of a sentence, so the word is read both ways.
        small = self._casing.lower(word)
        forms = [word, small] if word.istitle() and is_known(small, self._code) else [word]
        if small != word.lower() and is_known(small, self._code):  # simplemma would lower it by the default
            forms = [small]
        lemmas: dict[str, str] = {}
        for form in forms:
            lemma = lemmatize(form, self._code)
            lemmas.setdefault(lemma.lower(), lemma)
        return list(lemmas.values())


def simplemma_tagger(language: str) -> SimplemmaTagger | None:
    code = _simplemma_code(language)
    return SimplemmaTagger(language, code) if code else None


def dictionary_lemma(word: str, language: str) -> str:
    """The word itself where simplemma does not know it or its language."""
    from simplemma import lemmatize

    code = _simplemma_code(language)
    return lemmatize(word, code) if code else word


def has_lemmas(language: str) -> bool:
    return _simplemma_code(language) is not None


def is_known(word: str, language: str) -> bool:
    import simplemma

    code = _simplemma_code(language)
    return bool(code and simplemma.is_known(word, code))


def _simplemma_code(language: str) -> str | None:
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    code = SIMPLEMMA_CODES.get(base(language), base(language))
    return code if code in SUPPORTED_LANGUAGES else None
