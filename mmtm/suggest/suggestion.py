"""What a look-up returns. The field names are those of the JSON records."""

from dataclasses import dataclass
from typing import Literal

from mmtm.checks.caution import Caution
from mmtm.compose.pieces import PartOrigin

Kind = Literal["exact", "composed", "fuzzy", "machine"]
KINDS: tuple[Kind, ...] = ("exact", "composed", "fuzzy", "machine")

Way = Literal["direct", "reverse", "indirect"]
DETOURS: dict[Way, str] = {
    "indirect": "it rests on two translations of a text in a third language",
    "reverse": "it rests on a translation in the other direction",
}


@dataclass(frozen=True)
class Stage:
    """A stage of the chain that was tried, and why it passed or failed."""

    stage: Kind
    passed: bool
    reason: str


@dataclass(frozen=True)
class UsedUnit:
    """A stored unit that a suggestion rests on."""

    id: int
    source: str
    target: str
    memory: str
    document: str | None
    translator: str | None
    origin: str
    direction: Way = "direct"


@dataclass(frozen=True)
class WordMatch:
    """A word of the new sentence beside one of the stored source. None: that side has no word here."""

    word: str | None
    stored: str | None
    layer: str | None  # the lowest on which the two agree: word, lemma or pos
    chars: tuple[int, int] | None = None
    stored_chars: tuple[int, int] | None = None

    def __str__(self) -> str:
        if self.word and self.stored:
            return f"{self.word} for {self.stored}" + (f" (same {self.layer})" if self.layer else "")
        return f"{self.word} is new" if self.word else f"{self.stored} is gone"


@dataclass(frozen=True)
class Part:
    """A stretch of the target, and where it came from."""

    text: str
    chars: tuple[int, int]
    origin: PartOrigin
    source: str = ""  # the words that it translates
    units: tuple[int, ...] = ()
    slot: int | None = None  # its number in the skeleton
    stored_as: str | None = None  # where it was inflected or mended to fit
    alternatives: tuple[str, ...] = ()
    reason: str | None = None  # why it has this form

    def __str__(self) -> str:
        details = [f"slot {self.slot}"] if self.slot else []
        details += [f"stored as {self.stored_as}"] if self.stored_as else []
        details += [self.reason] if self.reason else []
        details += [f"unit {unit}" for unit in self.units]
        text = f"{self.source} = {self.text}" if self.source and self.origin != "example" else self.text
        return f"{text} ({', '.join(details)})" if details else text


@dataclass(frozen=True)
class Trace:
    """Where a suggestion came from."""

    stages: tuple[Stage, ...] = ()
    units: tuple[UsedUnit, ...] = ()  # the example first, where there is one
    words: tuple[WordMatch, ...] = ()  # against the example
    parts: tuple[Part, ...] = ()
    distance: tuple[float, ...] = ()  # from the example, on each layer
    similarity: tuple[float, ...] = ()  # MSSM's vector, where the example holds the whole sentence
    source_skeleton: str | None = None
    target_skeleton: str | None = None
    match: int | None = None  # the example's match score
    sent: str | None = None  # to an outside engine

    def explain(self) -> list[tuple[str, str]]:
        lines = (
            [("skeleton", f"{self.source_skeleton} | {self.target_skeleton}")] if self.source_skeleton else []
        )
        if self.match is not None:
            lines.insert(0, ("match", str(self.match)))
        if changed := [word for word in self.words if word.layer != "word"]:
            lines.append(("differs", "; ".join(map(str, changed))))
        lines += [(part.origin.replace("_", " "), str(part)) for part in self.parts]
        lines += [("sent", line) for line in (self.sent or "").splitlines()]
        return lines + [(f"unit {unit.id}", f"{unit.source} | {unit.target}") for unit in self.units]


@dataclass(frozen=True)
class Suggestion:
    """One proposed translation of a sentence."""

    target: str
    kind: Kind
    score: int
    trace: Trace
    matched_source: str | None = None
    competing: bool = False  # the memory translates the same source in another way too
    engine: str | None = None
    warnings: tuple[Caution, ...] = ()
    confidence: float | None = None  # of a generated text, the share that is expected to need no edit
    direction: Way = "direct"  # of the least direct unit that it is built from
    doubts: tuple[tuple[int, int], ...] = ()  # the characters of the words that probably need an edit

    def explain(self, *, fully: bool = True) -> list[tuple[str, str]]:
        """Labelled lines for a person to read: what to beware of, then the trace."""
        lines = [("warning", warning.message) for warning in self.warnings]
        if self.direction != "direct":
            lines.append((self.direction, DETOURS[self.direction]))
        if self.competing:
            lines.append(("competing", "the memory translates this source in several ways"))
        if self.confidence is not None:
            lines.append(("confidence", f"{self.confidence:.0%}"))
        if self.engine:
            lines.append(("engine", self.engine))
        if self.matched_source and self.kind != "exact":
            lines.append(("from", self.matched_source))
        return lines + self.trace.explain() if fully else lines


@dataclass(frozen=True)
class Lookup:
    """The chain's answer for one sentence."""

    source: str
    suggestions: tuple[Suggestion, ...]  # best first
    stages: tuple[Stage, ...]
