"""Attaches endings by the rules of a language's endings.toml. grammars/hu/endings.toml explains its keys."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

LOW = "*"  # before a spoken form: it takes the low linking vowel, as every inflected form does

Rules = list[tuple[re.Pattern[str], str]]


class Stem(NamedTuple):
    """A word, or a value such as 2000, that may take a further ending."""

    written: str
    spoken: str
    hyphen: bool = False  # whether a hyphen comes before the ending


class Slot(NamedTuple):
    """Endings that exclude one another, such as the cases."""

    features: tuple[str, ...]
    endings: dict[str, Rules]
    only: dict[str, re.Pattern[str]]


class Endings:
    """One language's endings, and the rules for joining them to a stem."""

    def __init__(self, grammar: Mapping[str, Any]) -> None:
        self._names: dict[str, str] = grammar.get("define", {})
        self.slots = [
            Slot(
                tuple(slot.get("features", ())),
                {name: self._rules(rules) for name, rules in slot["endings"].items()},
                {name: re.compile(pattern) for name, pattern in slot.get("only", {}).items()},
            )
            for slot in grammar["slots"]
        ]
        self._joins = self._rules(grammar.get("joins", ()))
        self._stems = self._rules(grammar.get("stems", ()))
        self._principal_part = re.compile(grammar.get("principal_part", "(?!)"))
        self._rare = re.compile(grammar.get("rare", "(?!)"))
        harmony = grammar.get("harmony", {})
        self._vowels = {name: str.maketrans(vowels) for name, vowels in harmony.get("vowels", {}).items()}
        self._harmony = self._rules(harmony.get("classes", ()))
        if unknown := {name for _, name in self._harmony} - self._vowels.keys():
            raise KeyError(f"harmony.vowels.{min(unknown)}")
        speech = grammar.get("speech", {})
        self._silent = re.compile(speech.get("silent", "(?!)"))
        self._values = self._rules(speech.get("values", ()))
        self._other_values = self._rules(speech.get("other_values", ()))
        self._foreign = self._rules(speech.get("foreign", ()))
        self._hyphenated = re.compile(speech.get("hyphenated", "(?!)"))
        self.value = lru_cache(maxsize=2000)(self._value)

    def _rules(self, pairs: Iterable[Sequence[str]]) -> Rules:
        def expand(match: re.Match[str]) -> str:
            return f"(?:{self._names[match[1]]})"

        return [(re.compile(re.sub(r"\{([a-z_]+)\}", expand, pattern)), text) for pattern, text in pairs]

    def _value(self, text: str, other_way: bool = False) -> Stem | None:
        """A number, symbol, acronym or code as a stem; None for an ordinary word."""
        heard = self._silent.sub("", text)
        for pattern, spoken in self._other_values + self._values if other_way else self._values:
            if match := pattern.search(heard):
                return Stem(text, match.expand(spoken).lower(), hyphen=True)
        return None

    def foreign(self, word: str, respelling: str | None = None) -> Stem:
        spoken = word.lower()
        for pattern, sound in self._foreign:
            spoken = pattern.sub(sound, spoken)
        return Stem(word, respelling or spoken, bool(self._hyphenated.search(word)))

    def forms(self, stem: Stem, rules: Rules) -> Iterator[Stem]:
        """The stem with an ending: first the regular form, then those that other words like it take."""
        regular = [name for pattern, name in self._harmony if pattern.search(stem.spoken)][:1]
        templates = [
            match.expand(text) if "\\" in text else text
            for pattern, text in rules
            if (match := pattern.search(stem.spoken))
        ]
        harmonies = [self._vowels[name] for name in dict.fromkeys([*regular, *self._vowels])] or [{}]
        heard = stem.spoken.lstrip(LOW)
        for ending in dict.fromkeys(each.translate(vowels) for vowels in harmonies for each in templates):
            joined = self._join(heard, ending)
            if stem.hyphen:
                yield Stem(f"{stem.written}-{ending}", LOW + joined[0])
            else:
                for written in joined if stem.written == heard else self._join(stem.written, ending):
                    yield Stem(written, LOW + joined[0])

    def _join(self, stem: str, ending: str) -> list[str]:
        seam = f"{stem}+{ending}"
        joined = [pattern.sub(text, seam, 1) for pattern, text in self._joins if pattern.search(seam)]
        return joined or [stem + ending]

    def follows(self, form: Stem, allomorphs: Iterable[str]) -> bool:
        """Whether the form is built like an irregular one that the dictionary lists: lovat like lovak."""
        parts = filter(None, map(self._principal_part.match, allomorphs))
        return any(part[0] in form.spoken for part in parts) and not self._rare.search(form.spoken)

    def changed(self, stem: Stem) -> Iterator[Stem]:
        """The shapes that the stem would take if it were irregular: tükr, kez, lov."""
        for pattern, text in self._stems:
            if pattern.search(stem.written):
                written = pattern.sub(text, stem.written, 1)
                yield Stem(written, written.lower())
