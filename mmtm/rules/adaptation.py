"""Adapts a stored translation to the values of a new sentence, where that is safe.

The conditions are those of automatic replacement in EURAMIS (Blatt, section 4).
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from mmtm.rules import digits
from mmtm.rules.junctions import Edit, apply, edits_for
from mmtm.rules.pairing import pair
from mmtm.rules.rendering import Renderer, Unclear
from mmtm.rules.values import Value
from mmtm.text.segment import Span

DIGITS = re.compile(r"[0-9]+")
NEXT_WORD = re.compile(r"\s+([^\W\d_]+)")
YEAR = re.compile(r"(?:19|20)\d\d")


@dataclass(frozen=True, slots=True)
class Change:
    """A value that was replaced, with the edits that this made in the translation."""

    kind: str
    new: Span  # in the new sentence
    source: Span  # in the stored source
    edits: tuple[Edit, ...]  # in the stored target, as it was


@dataclass(frozen=True, slots=True)
class Doubt:
    """A value that differs, and that the translator has to look at."""

    message: str
    new: Span  # in the new sentence; (0, 0) for a stored value that it lacks


@dataclass(frozen=True, slots=True)
class Adaptation:
    """A stored pair after its values were replaced by those of a new sentence."""

    source: str
    target: str
    changes: tuple[Change, ...] = ()
    doubts: tuple[Doubt, ...] = ()


class Scanned(NamedTuple):
    """A text with the values that were found in it."""

    text: str
    values: Sequence[Value]


def quoted(value: Value) -> str:
    return "“" + " ".join(value.text.split()) + "”"


class Adapter:
    """The work on one stored pair. `transferred` is what transfer rules made of the new values, by span."""

    def __init__(
        self,
        renderer: Renderer,
        new: Scanned,
        source: Scanned,
        target: Scanned,
        transferred: Mapping[Span, str],
    ) -> None:
        self.renderer, self.transferred = renderer, transferred
        self.new, self.source, self.target = new, source, target
        pairs = pair(*new, *source)
        self.successor = {source.values[j]: new.values[i] for j, i in sorted(pairs.items())}

    def adapt(self) -> Adaptation:
        changes: list[Change] = []
        doubts = self._unpaired()
        source_edits: list[Edit] = []
        done: set[Value] = set()
        for old, new in self.successor.items():
            if old.text == new.text or old in done:
                continue
            try:
                twins, models = self._counterparts(old)
                edits = [self._edits(new, old, model) for model in models]
                made = [edit for change in changes for edit in change.edits]
                if any(a[0] < b[1] and b[0] < a[1] for each in edits for a in each for b in made):
                    raise Unclear("its place in the translation was changed for another value")
            except Unclear as cause:
                doubts.append(Doubt(f"{quoted(new)} was not put in for {quoted(old)}: {cause}", new.span))
                continue
            for n, twin in enumerate(twins):
                own = edits[n:] if twin is twins[-1] else edits[n : n + 1]
                successor = self.successor[twin]
                changes.append(
                    Change(new.kind, successor.span, twin.span, tuple(e for es in own for e in es))
                )
                source_edits += self._source_edits(twin, successor)
            done.update(twins)
            if any(self._disagrees(new, old, model) for model in models):
                doubts.append(Doubt(f"the words around {quoted(new)} may need to agree with it", new.span))
        return Adaptation(
            apply(self.source.text, source_edits),
            apply(self.target.text, (edit for change in changes for edit in change.edits)),
            tuple(sorted(changes, key=lambda change: change.new)),
            tuple(sorted(doubts, key=lambda doubt: doubt.new)),
        )

    def _unpaired(self) -> list[Doubt]:
        """Values that one sentence has more often than the other. An acronym is then just another word."""
        paired = set(self.successor.values())
        ours = [value for value in self.new.values if value not in paired and value.kind != "acronym"]
        theirs = [v for v in self.source.values if v not in self.successor and v.kind != "acronym"]
        a, b = Counter(value.text for value in ours), Counter(value.text for value in theirs)
        return [
            Doubt(f"{quoted(value)} has no counterpart in the stored sentence", value.span)
            for value in ours
            if a[value.text] > b[value.text]
        ] + [
            Doubt(f"{quoted(value)} of the stored sentence has no counterpart in the new one", (0, 0))
            for value in theirs
            if b[value.text] > a[value.text]
        ]

    def _counterparts(self, old: Value) -> tuple[list[Value], list[Value]]:
        """The stored source's values that are the same as `old`, and the target's that translate them."""
        models = [value for value in self.target.values if value.means(old)]
        if not models:
            raise Unclear("the stored translation does not have that value")
        twins = [value for value in self.source.values if value is old or any(map(value.means, models))]
        if not self._change_alike(twins):
            # 5% and 5 km can be told apart; 5 and 5 cannot, for the translation may have turned them round.
            told_apart = Counter(value.kind for value in twins) == Counter(value.kind for value in models)
            twins, models = ([value for value in each if value.kind == old.kind] for each in (twins, models))
            if not told_apart or not self._change_alike(twins):
                raise Unclear("the stored sentence has that value more than once")
        if len(models) < len(twins):
            raise Unclear("the stored translation has that value less often than its source")
        if len(models) > len(twins) and len({model.kind for model in models}) > 1:
            raise Unclear("the stored translation has that value in more than one sense")
        self._rule_out_others(old, len(models) > len(twins))
        return twins, models

    def _change_alike(self, twins: list[Value]) -> bool:
        successors = [self.successor.get(twin) for twin in twins]
        return len({value and value.text for value in successors}) == 1

    def _rule_out_others(self, old: Value, surplus: bool) -> None:
        """The value found may translate something else: a word, or a piece of a value that was rewritten."""
        spelt = old.meaning[0] == "number" and self.renderer.source.spells(old.meaning[1], self.source.text)
        if spelt and (surplus or self.renderer.target.spells(old.meaning[1], self.target.text)):
            raise Unclear("the stored sentence also has that number as a word")
        runs = _runs(old.text)
        for ours, theirs in ((self.source, self.target), (self.target, self.source)):
            for value in ours.values:
                if runs and runs <= _runs(value.text) and not any(map(value.means, theirs.values)):
                    raise Unclear(f"it is also a part of {quoted(value)}")
        if surplus and runs and old.kind not in self.renderer.source.sets:
            rest = apply(self.source.text, ((*value.span, " ") for value in self.source.values))
            if runs <= _runs(rest):
                raise Unclear("the stored sentence also has that number in a word")

    def _edits(self, new: Value, old: Value, model: Value) -> list[Edit]:
        if old.meaning[0] == "transfer" or new.span in self.transferred:
            if old.meaning[0] != "transfer" or new.span not in self.transferred:
                raise Unclear("a transfer rule fits only one of the two")
            text = self.transferred[new.span]
        else:
            text = self.renderer.render(new, old, model)
        if old.kind == "ordinal" and self.target.text[model.end : model.end + 1].islower():
            raise Unclear("the stored ordinal mark is irregular")
        return edits_for(self.target.text, model, text, self.renderer.target.code)

    def _source_edits(self, old: Value, new: Value) -> list[Edit]:
        with suppress(Unclear):
            edits = edits_for(self.source.text, old, new.text, self.renderer.source.code)
            if not any(
                v is not old and v.start <= edits[0][0] < v.end + len(v.ending) for v in self.source.values
            ):
                return edits
        return [(*old.span, new.text)]

    def _disagrees(self, new: Value, old: Value, model: Value) -> bool:
        """Whether the new value may call for other forms of words that nothing else marks as changed."""
        source, target = self.renderer.source, self.renderer.target
        if (genders := target.genders.get(old.kind)) and old.meaning[0] == new.meaning[0] == old.kind:
            gendered = genders[old.meaning[1] - 1] != genders[new.meaning[1] - 1]
            return gendered and " " not in model.text and model.start > 0
        a, b = old.readings[0].number, new.readings[0].number
        if not (a and b) or model.kind != "number" or old.kind == "roman":
            return False
        if target.plural(a.plain) == target.plural(b.plain) or (
            YEAR.fullmatch(old.text) and YEAR.fullmatch(new.text)
        ):
            return False
        if source.label.match(self.source.text, 0, old.start):  # page 1, page 2
            return False
        ours, theirs = NEXT_WORD.match(self.new.text, new.end), NEXT_WORD.match(self.source.text, old.end)
        unchanged = (ours and ours[1]) == (theirs and theirs[1])
        return unchanged and bool(NEXT_WORD.match(self.target.text, model.end))


def _runs(text: str) -> set[str]:
    return {run.lstrip("0") for run in DIGITS.findall(digits.plain(text))}
