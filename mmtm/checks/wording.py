"""The words that turn a sentence's meaning, from a language's meaning.toml."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import accumulate, product
from pathlib import Path
from typing import Any

import regex

from mmtm import resources
from mmtm.analysis.grammar_faults import reported
from mmtm.analysis.tela import Token
from mmtm.text.patterns import compile_kept

SHORTEST_STEM = 3  # letters after a prefix: "unit" does not negate "it"
ACCESS_KEYS = str.maketrans("", "", "_&~")  # a menu marks one inside a word: _Disable


def stems(token: Token) -> frozenset[str]:
    return token.stems | {stem.translate(ACCESS_KEYS) or stem for stem in token.stems}


class Wording:
    """One language's negations, modals, number words and opposites."""

    def __init__(self, grammar: Mapping[str, Any]) -> None:
        self._negations = frozenset(grammar.get("negations", ()))
        self._modals = frozenset(grammar.get("modals", ()))
        self._numbers = frozenset(grammar.get("numbers", ()))
        self._lookalikes = _any_of(grammar.get("lookalikes", ()))
        self._idioms = _any_of(grammar.get("idioms", ()))
        self._implied = _any_of(grammar.get("implied_negations", ()))
        self._antonyms = _opposed(grammar.get("antonyms", ()))
        self.negating_prefixes = frozenset(grammar.get("negating_prefixes", ()))
        self._prefixes = _opposed(grammar.get("opposed_prefixes", ()))
        for prefix in self.negating_prefixes:
            self._prefixes.setdefault(prefix, set()).add("")
            self._prefixes.setdefault("", set()).add(prefix)

    @property
    def knows_negations(self) -> bool:
        return bool(self._negations)

    def negations(self, tokens: Sequence[Token]) -> list[int]:
        """Less what only looks like one, as in "No 123"."""
        return _outside(self._lookalikes, tokens, _listed(tokens, self._negations))

    def denials(self, tokens: Sequence[Token]) -> list[int]:
        """The negations that a translation must have too. That of "not only" is none."""
        return _outside(self._idioms, tokens, self.negations(tokens))

    def implied_negations(self, tokens: Sequence[Token]) -> list[int]:
        """Words that another language may put as a negation: "unable", "invalid"."""
        plain = _listed(tokens, self._negations)
        return [
            i for i, t in enumerate(tokens) if i not in plain and any(map(self._implied.fullmatch, stems(t)))
        ]

    def modals(self, tokens: Sequence[Token]) -> list[int]:
        return _listed(tokens, self._modals)

    def numbers(self, tokens: Sequence[Token]) -> list[int]:
        """Number words, and signs such as ½ and ². Digits are left to the rules, which replace them."""
        listed = _listed(tokens, self._numbers)
        return [
            i for i, token in enumerate(tokens) if i in listed or regex.search(r"[\p{No}\p{Nl}]", token.text)
        ]

    def opposites(self, word: str) -> set[str]:
        """The listed ones, and whatever a change of prefix makes, be it a word or not."""
        found = set(self._antonyms.get(word, ()))
        for prefix, others in self._prefixes.items():
            if word.startswith(prefix) and len(stem := word[len(prefix) :].lstrip("-")) >= SHORTEST_STEM:
                found.update(other + joint + stem for other in others for joint in ("", "-"))
        return found


def _listed(tokens: Sequence[Token], words: frozenset[str]) -> list[int]:
    return [i for i, token in enumerate(tokens) if not words.isdisjoint(stems(token))]


def _outside(pattern: regex.Pattern[str], tokens: Sequence[Token], found: list[int]) -> list[int]:
    """Those of the found tokens that no match of the pattern covers."""
    if not found:
        return []
    starts = list(accumulate((len(token.text) + 1 for token in tokens), initial=0))
    spans = [match.span() for match in pattern.finditer(" ".join(token.text for token in tokens))]
    return [i for i in found if not any(start <= starts[i] < end for start, end in spans)]


def _any_of(patterns: Iterable[str]) -> regex.Pattern[str]:
    return compile_kept(rf"(?<!\S)(?:{'|'.join(patterns) or '(?!)'})(?!\S)", regex.IGNORECASE)


def _opposed(lines: Iterable[str]) -> dict[str, set[str]]:
    opposed: dict[str, set[str]] = {}
    for line in lines:
        if line.count("|") != 1:
            raise ValueError(f"{line!r} must have two sides, as in 'show display | hide'")
        for one, other in product(*map(str.split, line.split("|"))):
            opposed.setdefault(one, set()).add(other)
            opposed.setdefault(other, set()).add(one)
    return opposed


def wording_for(language: str) -> Wording:
    return _wording(language, resources.config_folder())


@cache
def _wording(language: str, _config: Path) -> Wording:
    path = resources.grammar_file(language, "meaning.toml")
    if not path:
        return Wording({})
    with reported(path):
        return Wording(resources.read_toml(path))
