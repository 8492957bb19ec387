"""How good an engine has proved on stored pairs that it was not shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

UNTRIED = 0.4  # the edit rate that is expected of an engine where the memory allows no trial
HOPELESS = 0.8  # and of one that gave too few usable answers in its trial, or of a spoilt answer
FEWEST = 4  # answers from which anything is concluded
PRIOR = 0.5  # how many answers that expectation is worth


class Attempt(NamedTuple):
    """An engine's answer for a stored source."""

    answer: str | None  # None: it was withheld
    reference: str
    match: str | None  # the translation of a near match that the engine was shown


@dataclass(frozen=True)
class EngineTrial:
    """What came of trying an engine. Its figures speak only of answers that passed the checks."""

    engine: str
    pairs: int = 0
    usable: int = 0
    edit_rate: float | None = None  # character edits over the reference's length, with no near match to help
    repair: float | None = None  # given a near match: its edits over those of that match

    def __str__(self) -> str:
        if not self.pairs:
            return f"{self.engine} answers; the memory has too few pairs to judge it by"
        passed = f"{self.usable} of {self.pairs} answers of {self.engine} passed the checks"
        if self.edit_rate is None:
            return passed
        return f"{passed}; with no near match, {self.edit_rate:.0%} of the characters need an edit"

    def expected(self, plain: float | None) -> float:
        """The edit rate of its answer, given that of the near match which it is shown, if any."""
        alone = self.edit_rate or (HOPELESS if self.pairs else UNTRIED)
        return alone if plain is None or self.repair is None else min(alone, self.repair * plain)


def summarise(engine: str, attempts: Sequence[Attempt]) -> EngineTrial:
    usable = [(each.answer, each.reference, each.match) for each in attempts if each.answer is not None]
    alone = [_rate(answer, reference) for answer, reference, match in usable if match is None]
    helped = [
        (_rate(answer, reference), _rate(match, reference)) for answer, reference, match in usable if match
    ]
    rate = repair = None
    if len(alone) >= FEWEST:
        rate = round((sum(alone) + PRIOR * UNTRIED) / (len(alone) + PRIOR), 3)
    if len(helped) >= FEWEST:
        ours, plain = (sum(each) + PRIOR * UNTRIED for each in zip(*helped, strict=True))
        repair = round(ours / plain, 3)
    return EngineTrial(engine, len(attempts), len(usable), rate, repair)


def _rate(text: str, reference: str) -> float:
    return min(1.2, Levenshtein.distance(text, reference) / len(reference))
