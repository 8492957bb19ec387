"""A language's way with punctuation and doubled words, from its punctuation.toml."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cache
from pathlib import Path

from mmtm.errors import FileError
from mmtm.resources import config_folder, grammar_file, read_toml


@dataclass(frozen=True)
class Conventions:
    """docs/translator/checking.md describes the keys."""

    marks: Mapping[str, str] = field(default_factory=dict)  # the language's own, by their Latin equivalents
    opening: Mapping[str, str] = field(default_factory=dict)  # by the mark that closes
    space_before: str = ""
    space_allowed_before: str = ""
    optional_marks: str = ""  # that a sentence may end without
    capital_nouns: bool = False
    doubled: Sequence[str] = ()
    reduplicates: bool = False


def conventions_for(language: str) -> Conventions:
    return _conventions(language, config_folder())


@cache
def _conventions(language: str, _config: Path) -> Conventions:
    if not (path := grammar_file(language, "punctuation.toml")):
        return Conventions()
    table, usual = read_toml(path), Conventions()
    keys = [each.name for each in fields(usual)]
    for key, value in table.items():
        if key not in keys:
            raise FileError(path, f"unknown key {key!r}; the keys are {', '.join(keys)}")
        expected = list if key == "doubled" else type(getattr(usual, key))
        parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        if type(value) is not expected or not all(isinstance(part, str) and part for part in parts):
            raise FileError(path, f"{key} has a value of the wrong kind")
    return Conventions(**table)
