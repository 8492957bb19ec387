"""Finds noun phrases by the patterns in a language's phrases.toml."""

from collections.abc import Sequence

from mmtm.analysis.pattern import Patterns
from mmtm.analysis.tela import NounPhrase, Token
from mmtm.errors import FileError
from mmtm.resources import grammar_file, read_toml


class Chunker:
    """Finds the noun phrases among one language's tokens."""

    def __init__(self, patterns: Sequence[str], names: dict[str, str | list[str]]) -> None:
        self._patterns = Patterns(["|".join(f"({pattern})" for pattern in patterns)], names)

    def chunk(self, tokens: Sequence[Token]) -> tuple[NounPhrase, ...]:
        matches = self._patterns.find(0, self._patterns.spell(tokens))
        return tuple(NounPhrase(match.start, match.end, match.marked[-1]) for match in matches)


def chunker_for(language: str, analyser: str) -> Chunker | None:
    """None where the language has no patterns, or they do not trust this analyser's parts of speech."""
    path = grammar_file(language, "phrases.toml")
    if not path:
        return None
    table = read_toml(path)
    for key, kind in {"analysers": list, "patterns": list, "define": dict}.items():
        if not isinstance(table.get(key, kind()), kind):
            raise FileError(path, f"{key} must be a {'list' if kind is list else 'table'}")
    if unknown := table.keys() - {"analysers", "patterns", "define"}:
        raise FileError(path, f"unknown key {min(unknown)!r}; use analysers, patterns and define")
    if not table.get("patterns") or analyser not in table.get("analysers", [analyser]):
        return None
    try:
        return Chunker(table["patterns"], table.get("define", {}))
    except ValueError as error:
        raise FileError(path, str(error)) from None
