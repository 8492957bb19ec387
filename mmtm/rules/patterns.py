"""Patterns from rule files, run under a time limit."""

import logging
from dataclasses import dataclass

import regex

from mmtm.rules.files import Entry

TIME_LIMIT = 0.2  # seconds for one pattern on one text
Match = regex.Match[str]


@dataclass
class Pattern:
    """A regular expression from a rules file, which is stopped if it runs too long."""

    compiled: regex.Pattern[str]
    entry: Entry
    stopped: bool = False

    def matches(self, text: str) -> list[Match]:
        """A pattern that has run away once is not run again: a million sentences may be waiting."""
        if self.stopped:
            return []
        try:
            return [match for match in self.compiled.finditer(text, timeout=TIME_LIMIT) if match[0]]
        except TimeoutError:
            self.stopped = True
            logging.getLogger("mmtm").warning(
                "%s, line %s: rule %r ran for over %s s and is skipped from here on; simplify its pattern",
                self.entry.path,
                self.entry.line,
                self.entry.name,
                TIME_LIMIT,
            )
            return []
