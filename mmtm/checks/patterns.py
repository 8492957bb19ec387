"""The user's own rules: regular expressions, and lists of wrong words."""

from collections.abc import Iterator
from dataclasses import dataclass

import regex

from mmtm.checks.fault import Fault, Severity
from mmtm.errors import MmtmError

TIME_LIMIT = 1  # seconds for one pattern on one text


@dataclass(frozen=True)
class Rule:
    """Where the source matches `source`, the target must not match `target`, and must match `expect`."""

    message: str
    source: regex.Pattern[str] | None = None
    target: regex.Pattern[str] | None = None
    expect: regex.Pattern[str] | None = None
    language: str | None = None  # of the targets that it holds for
    severity: Severity | None = None

    def faults(self, source: str, target: str) -> Iterator[Fault]:
        if self.source and not self._search(self.source, source):
            return
        if self.target and (found := self._search(self.target, target)):
            yield Fault("pattern", self.message, found.span(), severity=self.severity)
        elif self.expect and not self._search(self.expect, target):
            yield Fault("pattern", self.message, severity=self.severity)

    @staticmethod
    def _search(pattern: regex.Pattern[str], text: str) -> regex.Match[str] | None:
        try:
            return pattern.search(text, timeout=TIME_LIMIT)
        except TimeoutError:
            raise MmtmError(
                f"the pattern “{pattern.pattern}” in checks.toml ran for over {TIME_LIMIT} s; simplify it"
            ) from None


def wrong_word(wrong: str, right: str, language: str | None) -> Rule:
    """A whole word or phrase. Capitals count where the wrong word has one, or they are all that is wrong."""
    exact = wrong != wrong.lower() or wrong == right.lower()
    letter = r"[\w--[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}]]"
    before, after = (bool(regex.match(letter, each, regex.V1)) for each in (wrong[0], wrong[-1]))
    pattern = f"(?<!{letter})" * before + regex.escape(wrong) + f"(?!{letter})" * after
    message = f"write “{right}” for “{wrong}”" if right else f"do not write “{wrong}”"
    flags = regex.V1 if exact else regex.V1 | regex.IGNORECASE
    return Rule(message, target=regex.compile(pattern, flags), language=language)
