"""What the builder asks of an analyser."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Protocol

import regex

from mmtm.analysis.tela import Reading, Token
from mmtm.analysis.tokenizer import VERBATIM, tokenize
from mmtm.text.words import UNSPACED

Readings = tuple[Reading, ...]
UNREADABLE = re.compile("[\x00-\x08\x0e-\x1b\ud800-\udfff]")
# spaCy's tokenizer takes quadratic time on a long run without spaces.
LONG_RUN = regex.compile(rf"(?<![^\s\x1c-\x1f{UNSPACED}])[^\s\x1c-\x1f{UNSPACED}]{{500,}}")


class Analyser(Protocol):
    """Splits texts into tokens, and gives each token its readings."""

    name: str  # with versions, and known without loading a model

    def analyse(self, texts: Sequence[str]) -> list[list[Token]]: ...

    def tag(self, sentences: Sequence[Sequence[str]]) -> list[list[Readings]]:
        """The readings of words that are already split and clean."""


class Tagger(Protocol):
    """An analyser that has no tokenizer. It is given clean words."""

    @property
    def name(self) -> str: ...

    def tag(self, words: Sequence[str]) -> list[Readings]: ...


class TaggingAnalyser:
    """A tagger behind the common tokenizer."""

    def __init__(self, tagger: Tagger, language: str) -> None:
        self.name, self._tagger, self._language = tagger.name, tagger, language

    def analyse(self, texts: Sequence[str]) -> list[list[Token]]:
        return tag_words(self, [tokenize(text, self._language) for text in texts])

    def tag(self, sentences: Sequence[Sequence[str]]) -> list[list[Readings]]:
        return [self._tagger.tag(words) if words else [] for words in sentences]


def tag_words(analyser: Analyser, sentences: Sequence[Sequence[tuple[str, int]]]) -> list[list[Token]]:
    """Tokens for words with their offsets."""
    tagged = analyser.tag([[clean(word) for word, _ in words] for words in sentences])
    return [
        [Token(word, start, found) for (word, start), found in zip(words, readings, strict=True)]
        for words, readings in zip(sentences, tagged, strict=True)
    ]


def readable(text: str) -> str:
    """The text, at the same length, without the characters that C libraries choke on."""
    return UNREADABLE.sub("\ufffd", text)


def masked(text: str) -> str:
    """The text, at the same length, with plain letters in place of what a tokenizer must keep whole."""
    text = readable(text)
    for pattern in (LONG_RUN, VERBATIM):
        text = pattern.sub(lambda found: "x" * len(found[0]), text)
    return text


def clean(word: str) -> str:
    """A word as models and dictionaries know it: composed, without soft hyphens, and never blank."""
    return unicodedata.normalize("NFC", readable(word)).replace("\u00ad", "").strip() or "_"
