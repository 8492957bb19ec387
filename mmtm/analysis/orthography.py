"""Spelling where two words meet: a or az, elision, contraction and spaces, from orthography.toml."""

import re
from collections.abc import Callable, Container, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import regex

from mmtm import resources
from mmtm.analysis.grammar_faults import reported
from mmtm.text.words import UNSPACED

Gender = Callable[[str], str | None]  # Masc or Fem, as in Universal Dependencies

# For a language that does not say otherwise. A straight quote may open or close, so neither lists it.
NO_SPACE_BEFORE = r"[.,;:!?…%)\]}”’»。、，！？：；）」』]+"
NO_SPACE_AFTER = r"[(\[{“‘„«¿¡。、，！？：；（「『]"
UNSPACED_LETTER = regex.compile(f"[{UNSPACED}]", regex.V1)


class Rule(NamedTuple):
    """How a word is respelt before certain other words."""

    before: re.Pattern[str]
    becomes: str
    gender: str | None
    swallows: bool
    unless_then: re.Pattern[str] | None


class Orthography:
    """One language's rules for spelling and spacing between words."""

    def __init__(self, grammar: Mapping[str, Any]) -> None:
        def compiled(pattern: str) -> re.Pattern[str]:
            return re.compile(re.sub(r"\{([a-z_]+)\}", lambda m: f"(?:{grammar['define'][m[1]]})", pattern))

        self.rules: dict[str, list[Rule]] = {}
        for entry in grammar.get("rules", ()):
            then = compiled(entry["unless_then"]) if "unless_then" in entry else None
            for word, becomes in entry["change"].items():
                rule = Rule(
                    compiled(entry["before"]),
                    becomes,
                    entry.get("gender"),
                    entry.get("swallows", False),
                    then,
                )
                self.rules.setdefault(word, []).append(rule)
        self.compounds: Mapping[str, str] = grammar.get("compounds", {})
        self.silent: str = grammar.get("silent", "")
        self.letters = frozenset(grammar.get("letters", ()))
        self.no_space_before = compiled(grammar.get("no_space_before", NO_SPACE_BEFORE))
        self.no_space_after = compiled(grammar.get("no_space_after", NO_SPACE_AFTER))


@cache
def _orthography(language: str) -> Orthography:
    path = resources.grammar_file(language, "orthography.toml")
    if not path:
        return Orthography({})
    with reported(path):
        return Orthography(resources.read_toml(path))


def mend(
    words: Sequence[str], language: str, *, at: Container[int] | None = None, gender: Gender | None = None
) -> list[str]:
    """The words as they are spelt side by side, one for one; a word swallowed by a contraction becomes "".

    `at` holds each i whose junction with word i + 1 may change. A word that changes is also fitted to the one
    before it, so that de l' becomes du, never de le. `gender` gives the gender of a noun, where it is known.
    """
    orthography, mended = _orthography(language), list(words)
    changed = False
    for i in range(len(mended) - 2, -1, -1):
        word = mended[i]
        if not word:
            continue
        rules = orthography.rules.get(word.lower().replace("’", "'"))
        is_letter = word in orthography.letters and i > 0 and mended[i - 1][-1:] not in '.!?:"“(•'
        if rules and not is_letter and (changed or at is None or i in at):
            _apply(rules, mended, i, orthography.silent, gender)
        changed = mended[i] != word
    return mended


def _apply(rules: list[Rule], words: list[str], i: int, silent: str, gender: Gender | None) -> None:
    heard = (j for j in range(i + 1, len(words)) if words[j].strip(silent))
    if (j := next(heard, None)) is None:
        return
    following = words[j].lstrip(silent)
    for rule in rules:
        if not rule.before.match(following):
            continue
        if rule.gender and not (gender and gender(following) == rule.gender):
            continue
        if rule.unless_then and (k := next(heard, None)) and rule.unless_then.match(words[k]):
            continue
        if rule.swallows:
            words[j] = words[j].partition(" ")[2]
        old, new = words[i], rule.becomes
        if "'" in new and any("’" in word for word in words):
            new = new.replace("'", "’")
        if old[0].isupper():
            new = new.upper() if old[1:].isupper() else new.capitalize()
        words[i] = new
        return


@lru_cache(maxsize=100_000)
def glued(left: str, right: str, language: str) -> bool:
    """Whether no space comes between two neighbouring tokens."""
    orthography = _orthography(language)
    return bool(
        orthography.no_space_before.fullmatch(right)
        or orthography.no_space_after.fullmatch(left)
        or (UNSPACED_LETTER.match(left[-1:]) and UNSPACED_LETTER.match(right))
    )


@cache
def spellings(language: str) -> dict[str, str]:
    """One name for words that differ only by the sound after them, such as a and az."""
    changes = {(word, rule.becomes) for word, rules in _orthography(language).rules.items() for rule in rules}
    return {max(pair): min(pair) for pair in changes if pair[::-1] in changes and "'" not in "".join(pair)}


def compound(modifier: str, head: str, language: str, foreign: bool = False) -> str | None:
    """Two nouns as one word, if the language joins them. A foreign modifier is a name or code."""
    joints = _orthography(language).compounds
    joint = joints.get("foreign" if foreign or not (modifier[1:] + head[1:]).islower() else "native")
    if joint is None:
        return None
    keeps_capital = joint and joints.get("after_hyphen") == "capital"
    return modifier + joint + (head if keeps_capital or not head[1:].islower() else head.lower())
