"""The figures of an evaluation. The field names are those of its JSON record; shares are percentages."""

from dataclasses import dataclass

SYSTEMS = ("first", "composed", "fuzzy", "machine")


@dataclass(frozen=True)
class Figures:
    """The scores of one system in one match band."""

    band: str
    system: str
    segments: int  # those measured
    coverage: float  # of the band's segments, those that it answers
    chrf: float
    ter: float
    edit_rate: float
    fuzzy_edit_rate: float  # on the same segments
    perfect: float
    worse: float  # than fuzzy
    harmed: float = 0.0  # worse by enough to notice


@dataclass(frozen=True)
class Gain:
    """The edits left in one match band without an outside engine, with it, and by its answers alone."""

    band: str
    segments: int
    without_edit_rate: float  # of the first suggestion
    with_edit_rate: float
    first: float  # of the segments, those where the engine's text came first
    answered: float  # those where it gave an answer that was not withheld
    alone_edit_rate: float | None  # of those answers; None where there is none
    without_there: float | None  # of the first suggestion without it, on the same segments


@dataclass(frozen=True)
class Worth:
    """The edits left by the first suggestions in one band of scores, and by plain matches in that band."""

    band: str
    suggestions: int
    edit_rate: float | None  # None where there is no segment to measure
    harmed: float | None
    matches: int
    match_edit_rate: float | None


@dataclass(frozen=True)
class Keystrokes:
    """The keys that a simulated translator pressed in one match band, with the help of predictions."""

    band: str
    segments: int  # those typed
    characters: int  # of their references
    typed: int
    accepting: int
    saved: float  # of the characters, those that cost no key
    shown: int  # predictions
    right: float | None  # of those, the wholly right; None where none was shown


@dataclass(frozen=True)
class Reuse:
    """How much of the memory one system drew on."""

    system: str
    units: int  # distinct ones that its suggestions drew on
    share: float  # of the stored pairs


@dataclass(frozen=True)
class Bin:
    """The suggestions in one range of confidence, and how much of their text was kept."""

    kind: str
    low: int
    high: int
    suggestions: int
    stated: float  # the mean confidence
    actual: float  # the mean share of the text that was kept


@dataclass(frozen=True)
class Case:
    """A test sentence with the first suggestion and the fuzzy match, and the edits that each needs."""

    source: str
    reference: str
    first: str
    kind: str
    fuzzy: str
    edits: int
    fuzzy_edits: int


@dataclass(frozen=True)
class Results:
    """All the figures of one evaluation."""

    file: str
    languages: tuple[str, str]
    replay: bool
    segments: int
    stored: int
    figures: tuple[Figures, ...]
    reuse: tuple[Reuse, ...]
    calibration: tuple[Bin, ...]
    best: tuple[Case, ...]
    worst: tuple[Case, ...]
    signatures: dict[str, str]
    scores: tuple[Worth, ...] = ()
    keystrokes: tuple[Keystrokes, ...] = ()  # the last row is of all bands
    engine: str | None = None  # an outside one
    gains: tuple[Gain, ...] = ()  # from that engine
