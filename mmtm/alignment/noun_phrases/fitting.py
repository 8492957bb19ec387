"""Fits the noun phrase aligner's coefficients to corrected alignments.

Hodász and Pohl (section 3.1.1) guess the coefficients, and leave their training for later.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from typing import NamedTuple

from mmtm.alignment.noun_phrases.aligner import PAPER, WITH_LINKS, Coefficients, choose
from mmtm.alignment.noun_phrases.candidates import Candidate, candidates
from mmtm.alignment.noun_phrases.evidence import Evidence
from mmtm.alignment.words.links import Link
from mmtm.alignment.words.model import WordModel
from mmtm.analysis.tela import Tela
from mmtm.errors import MmtmError
from mmtm.lexicon.index import Lexicon
from mmtm.text.segment import Span

# The smallest come first, and so win ties.
CHANGES = [sign * step for step in (0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.35, 0.5, 0.8) for sign in (1, -1)]


class Example(NamedTuple):
    """A sentence pair whose right noun phrase pairs are known."""

    source: Tela
    target: Tela
    # The right target span of each source span, or None. Phrases that are not listed are not judged.
    pairs: Mapping[Span, Span | None]
    links: Sequence[Link] | None = None  # None for the dictionary method


class Quality(NamedTuple):
    """How well the aligner's noun phrase pairs agree with the right ones."""

    precision: float
    recall: float

    @property
    def merit(self) -> float:
        """F0.5: a wrong pair spoils suggestions, while a missing one only withholds them."""
        return 1.25 * self.precision * self.recall / (0.25 * self.precision + self.recall or 1)


class Fit(NamedTuple):
    """Fitted coefficients, with the aligner's quality before and after."""

    coefficients: Coefficients
    before: Quality  # both on the examples themselves
    after: Quality


def fit_coefficients(examples: Iterable[Example], lexicon: Lexicon, model: WordModel | None = None) -> Fit:
    """Climb from the method's default coefficients, one at a time, for as long as the examples gain."""
    examples = list(examples)
    if not any(span for example in examples for span in example.pairs.values()):
        raise MmtmError("there is no corrected noun phrase pair to fit the coefficients to")
    if len({example.links is None for example in examples}) > 1:
        raise MmtmError("coefficients are fitted to one method: give links with every example or with none")
    found = [list(candidates(Evidence(e.source, e.target, lexicon, e.links, model))) for e in examples]
    best = PAPER if examples[0].links is None else WITH_LINKS
    before = after = _quality(examples, found, best)
    start = None
    while start != best:
        start = best
        for field in fields(best):
            now = getattr(best, field.name)
            for change in CHANGES:
                trial = replace(best, **{field.name: max(round(now + change, 3), 0.0)})
                if (quality := _quality(examples, found, trial)).merit > after.merit:
                    best, after = trial, quality
    return Fit(best, before, after)


def _quality(examples: list[Example], found: list[list[Candidate]], coefficients: Coefficients) -> Quality:
    right = given = wanted = 0
    for example, options in zip(examples, found, strict=True):
        wanted += sum(span is not None for span in example.pairs.values())
        for source, target, _ in choose(options, coefficients).values():
            if target and source[:2] in example.pairs:
                given += 1
                right += example.pairs[source[:2]] == target[:2]
    return Quality(right / max(given, 1), right / wanted)
