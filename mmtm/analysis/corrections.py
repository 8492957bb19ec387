"""Mends an analyser's readings by the rules in a language's corrections.toml."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from mmtm.analysis.analyser import clean
from mmtm.analysis.fallback import dictionary_lemma
from mmtm.analysis.pattern import Patterns
from mmtm.analysis.tela import Reading, Token
from mmtm.analysis.wordlist import FEATURES, UPOS
from mmtm.errors import FileError
from mmtm.resources import grammar_file, read_toml

LEMMAS = ("same", "word", "lower", "dictionary")


class Rule(NamedTuple):
    """A pattern over tokens, and the reading that it gives to those it marks."""

    match: str
    pos: str
    features: str = ""
    lemma: str | dict[str, str] = "same"  # one of LEMMAS, or a table of endings to replace
    place: str = "only"  # only, first or last among the token's readings

    def apply(self, token: Token, language: str) -> Token:
        new = Reading(self._lemma(token, language), self.pos, self.features)
        others = tuple(r for r in token.readings if r.pos not in ("X", self.pos))
        if self.place == "last":
            known = any(reading[:2] == new[:2] for reading in token.readings)
            return token if known else token._replace(readings=(*token.readings, new))
        return token._replace(readings=(new, *others) if self.place == "first" else (new,))

    def _lemma(self, token: Token, language: str) -> str:
        word = clean(token.text)
        if self.lemma == "dictionary":
            return dictionary_lemma(word.lower(), language)
        if isinstance(self.lemma, str):
            return {"same": token.lemma, "word": word, "lower": word.lower()}[self.lemma]
        word = word.lower()
        ending = max((e for e in self.lemma if word[1:].endswith(e)), key=len, default="")
        return word.removesuffix(ending) + self.lemma.get(ending, "")


class Corrector:
    """Applies one language's correction rules to an analyser's tokens."""

    def __init__(self, language: str, rules: Sequence[Rule], names: dict[str, str | list[str]]) -> None:
        self._language, self._rules = language, rules
        self._patterns = Patterns([rule.match for rule in rules], names)

    def correct(self, tokens: Sequence[Token]) -> list[Token]:
        """Applies the rules in order; each sees what those before it did."""
        tokens = list(tokens)
        spelling = self._patterns.spell(tokens)
        for index, rule in enumerate(self._rules):
            marked = [i for match in self._patterns.find(index, spelling) for i in match.marked]
            for i in marked:
                tokens[i] = rule.apply(tokens[i], self._language)
            if marked:
                spelling = self._patterns.spell(tokens)
        return tokens


def corrector_for(language: str, analyser: str) -> Corrector | None:
    path = grammar_file(language, "corrections.toml")
    if not path:
        return None
    table = read_toml(path)
    entries, names = table.pop("rule", []), table.pop("define", {})
    analysers = table.pop("analysers", [analyser])
    if table or not (isinstance(entries, list) and isinstance(names, dict) and isinstance(analysers, list)):
        raise FileError(path, "expected only a list of analysers, a [define] table and [[rule]] tables")
    try:
        rules = [_rule(number, entry) for number, entry in enumerate(entries, 1)]
        return Corrector(language, rules, names) if analyser in analysers else None
    except ValueError as error:
        raise FileError(path, str(error)) from None


def _rule(number: int, entry: Any) -> Rule:
    if not isinstance(entry, dict) or not {"match", "pos"} <= entry.keys() <= set(Rule._fields):
        raise ValueError(f"rule {number} needs match and pos, and may have features, lemma and place")
    rule = Rule(**entry)
    endings = isinstance(rule.lemma, dict) and all(isinstance(e, str) for e in rule.lemma.values())
    valid = {
        "pos": str(rule.pos) in UPOS,
        "features": isinstance(rule.features, str) and FEATURES.fullmatch(rule.features),
        "lemma": endings or rule.lemma in LEMMAS,
        "place": rule.place in ("only", "first", "last"),
    }
    for key, good in valid.items():
        if not good:
            raise ValueError(f"rule {number}: {key} cannot be {entry[key]!r}")
    return rule
