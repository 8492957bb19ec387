"""The rules of a language pair."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path

from mmtm import resources
from mmtm.rules import checks
from mmtm.rules.adaptation import Adaptation, Adapter, Doubt, Scanned, quoted
from mmtm.rules.files import RuleFile, files_for
from mmtm.rules.language import Language
from mmtm.rules.patterns import Match, Pattern
from mmtm.rules.rendering import Renderer
from mmtm.rules.scanner import TAKEN, Scanner, hide
from mmtm.rules.transfer import TransferRule, gist, target_of
from mmtm.rules.values import Reading, Value
from mmtm.text.language import compatible
from mmtm.text.segment import Segment, Span

MASK_FORMAT = 2  # raise it when the code changes what `mask` gives


class Rules:
    """Finds, replaces and checks values for one language pair."""

    def __init__(
        self, source: str, target: str, source_files: Sequence[RuleFile], target_files: Sequence[RuleFile]
    ) -> None:
        self.source, self.target = Language(source, source_files), Language(target, target_files)
        self._ours = Scanner(self.source)
        self._renderer = Renderer(self.source, self.target)
        self._transfers = [
            TransferRule(entry, self.source, self.target)
            for entry in self.source.entries
            if entry.table == "rules" and compatible(target_of(entry), target)
        ]
        # Shipped transfer rules refine values that the classes find anyway, so they add nothing to a mask.
        self._masking = [
            (pattern, rule.kind)
            for rule in self._transfers
            if not rule.instance.entry.shipped
            for pattern in ([rule.instance] if rule.source is rule.instance else [rule.instance, rule.source])
        ]
        masked = [(pattern.compiled.pattern, kind) for pattern, kind in self._masking]
        self.version = hashlib.sha256(repr((MASK_FORMAT, self._ours.signature, masked)).encode()).hexdigest()[
            :16
        ]

    @cached_property
    def _theirs(self) -> Scanner:
        return Scanner(self.target)

    @property
    def patterns(self) -> list[Pattern]:
        """The source side's and the transfer rules' patterns that run under the time limit."""
        transfers = [
            pattern for rule in self._transfers for pattern in (rule.instance, rule.source, rule.target)
        ]
        return [pattern for pattern, _ in self._ours.own] + transfers

    def values(self, text: str) -> list[Value]:
        """The values of a source text, in order. They do not overlap."""
        return list(self._scan(self._ours, text, self._taken(text)).values)

    def mask(self, text: str) -> str:
        """The text with one token, such as _number_, for each value and its hyphenated ending."""
        return self._ours.mask(text, self._taken(text) if self._masking else ())

    def _taken(self, text: str) -> list[Value]:
        taken = []
        for pattern, kind in self._masking:
            for match in _free(pattern, text):
                taken.append(Value(*match.span(), kind, match[0], readings=(Reading(("text", match[0])),)))
                text = hide(text, *match.span())
        return taken

    def adapt(self, new: str, stored_source: str, stored_target: str) -> Adaptation:
        """The stored pair with the new sentence's values, as far as they can be put in with certainty."""
        texts = (new, stored_source, stored_target)
        taken, transferred = self._transfer(*texts)
        ours, theirs = (self._scan(self._ours, texts[n], taken[n]) for n in (0, 1))
        if [value.text for value in ours.values] == [value.text for value in theirs.values]:
            adapted = Adaptation(stored_source, stored_target)
        else:
            target = self._scan(self._theirs, stored_target, taken[2])
            adapted = Adapter(self._renderer, ours, theirs, target, transferred).adapt()
        if self._masking and not adapted.doubts:
            # A user's rule may see a difference where it fits no translation, and where no class sees one.
            kept = {value.text for value in self._taken(adapted.source)}
            left = [value for value in self._taken(new) if value.text not in kept]
            cause = "was not put in: no rule fits the stored translation"
            return replace(adapted, doubts=tuple(Doubt(f"{quoted(v)} {cause}", v.span) for v in left))
        return adapted

    def applies(self, name: str, new: str, stored_source: str, stored_target: str) -> bool:
        """Whether the transfer rule of that name takes part in adapting this pair."""
        taken, _ = self._transfer(new, stored_source, stored_target)
        return any(self._transfers[value.meaning[1]].instance.entry.name == name for value in taken[0])

    @staticmethod
    def _scan(scanner: Scanner, text: str, taken: list[Value]) -> Scanned:
        return Scanned(text, scanner.scan(text, taken) if taken else scanner.values(text))

    def _transfer(self, *texts: str) -> tuple[list[list[Value]], dict[Span, str]]:
        """The values that transfer rules take in the three texts, and what they make of the new ones."""
        taken: list[list[Value]] = [[], [], []]
        transferred: dict[Span, str] = {}
        rest = list(texts)
        for n, rule in enumerate(self._transfers):
            if not (new := {m: made for m in _free(rule.instance, rest[0]) if (made := rule.transfer(m))}):
                continue
            old = {m: self._gist(made) for m in _free(rule.source, rest[1]) if (made := rule.transfer(m))}
            models = {
                m: key for m in _free(rule.target, rest[2]) if (key := self._gist(m[0])) in old.values()
            }
            if not models or set(models.values()) != set(old.values()):
                continue  # the rule does not account for this translation; a later rule or a class may
            transferred |= {match.span(): made for match, made in new.items()}
            sides: list[Mapping[Match, object]] = [new, old, models]
            for side, found in enumerate(sides):
                for match, key in found.items():
                    reading = Reading(("transfer", n, key))
                    taken[side].append(self._claimed(side, match, rule.kind, reading))
                    rest[side] = hide(rest[side], *match.span())
        return taken, transferred

    def _claimed(self, side: int, match: Match, kind: str, reading: Reading) -> Value:
        ending = (self._theirs if side == 2 else self._ours).ending_at(match.string, match.end())
        return Value(*match.span(), kind, match[0], readings=(reading,), ending=ending)

    def _gist(self, text: str) -> object:
        """What a piece of a translation says, so that 1 PM answers to 1:00 PM."""
        values = self._theirs.values(text)
        if len(values) == 1 and values[0].text == text and values[0].meaning[0] == "time":
            return values[0].meaning
        return gist(text)

    def convert(self, value: Value, context: str = "") -> str:
        """A source value in the target locale's default form, in the digits that `context` has, if any."""
        return self._renderer.convert(value, context)

    def check(self, source: Segment, target: Segment) -> list[tuple[str, str]]:
        """Warnings, each with its kind: number, placeholder or tag."""
        return checks.check(source, target, self._ours, self._theirs)


def _free(pattern: Pattern, text: str) -> list[Match]:
    return [match for match in pattern.matches(text) if TAKEN not in match[0]]


def rules_for(source: str, target: str) -> Rules:
    return _rules(source, target, resources.config_folder())


@lru_cache(maxsize=64)
def _rules(source: str, target: str, folder: Path) -> Rules:
    return Rules(source, target, files_for(source), files_for(target))
