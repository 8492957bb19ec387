"""Reads a language's analysis.toml."""

from typing import NamedTuple

from mmtm.errors import FileError
from mmtm.resources import grammar_file, read_toml


class Settings(NamedTuple):
    """How one language is tokenized and analysed."""

    analysers: tuple[str, ...] = ("spacy", "stanza", "simplemma")  # the first one installed serves
    layers: tuple[str, ...] = ()  # above the part of speech
    abbreviations: tuple[str, ...] = ()  # keep their full stop
    elisions: tuple[str, ...] = ()  # split from the start of a word: l'
    unsplit: tuple[str, ...] = ()  # words that only look elided: d'abord
    clitics: tuple[str, ...] = ()  # split from the end of a word: n't
    segmenter: tuple[str, ...] = ()  # the one that cuts scripts without spaces; none takes them by character
    prefixes: tuple[str, ...] = ()  # kanji that stand alone before a word of a compound: 再
    suffixes: tuple[str, ...] = ()  # and after one: 的


def settings(language: str) -> Settings:
    path = grammar_file(language, "analysis.toml")
    if not path:
        return Settings()
    table = read_toml(path)
    for key, value in table.items():
        if key not in Settings._fields:
            raise FileError(path, f"unknown key {key!r}; use {', '.join(Settings._fields)}")
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise FileError(path, f"{key} must be a list of strings")
    return Settings(**{key: tuple(value) for key, value in table.items()})
