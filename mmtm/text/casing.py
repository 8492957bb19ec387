"""Capitals by a language's own rules, where its casing.toml says that they differ from Unicode's default."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from mmtm.errors import FileError
from mmtm.resources import config_folder, grammar_file, read_toml

ACUTE = "\u0301"


@dataclass(frozen=True)
class Casing:
    """Changes the case of one language's words."""

    capitals: Mapping[str, str] = field(default_factory=dict)  # by small letter
    unaccented: bool = False  # whether a word in capitals drops its accent

    def lower(self, text: str) -> str:
        for small, capital in self.capitals.items():
            text = text.replace(capital, small)
        return text.lower()

    def upper(self, text: str) -> str:
        for small, capital in self.capitals.items():
            text = text.replace(small, capital)
        if self.unaccented:
            text = unicodedata.normalize("NFD", text).replace(ACUTE, "")
        return unicodedata.normalize("NFC", text.upper())

    def capitalise(self, text: str) -> str:
        """With a capital first letter, and the rest as it is."""
        for small, capital in self.capitals.items():
            if text.startswith(small):
                return capital + text.removeprefix(small)
        return text[:1].title() + text[1:]


def casing_for(language: str) -> Casing:
    return _casing(language, config_folder())


@cache
def _casing(language: str, _config: Path) -> Casing:
    if not (path := grammar_file(language, "casing.toml")):
        return Casing()
    table = read_toml(path)
    capitals, unaccented = table.pop("capitals", {}), table.pop("unaccented", False)
    if table:
        raise FileError(path, f"unknown key {next(iter(table))!r}; the keys are capitals, unaccented")
    if not isinstance(capitals, dict) or not all(a and b and isinstance(b, str) for a, b in capitals.items()):
        raise FileError(path, 'write capitals as { i = "İ" }')
    return Casing(capitals, bool(unaccented))
