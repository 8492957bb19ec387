"""Measures answers against their references, and sums them up."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from os import PathLike
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mmtm.errors import FileError
from mmtm.formats import files
from mmtm.jobs.bands import SCORE_BANDS
from mmtm.jobs.evaluating.figures import SYSTEMS, Bin, Case, Figures, Gain, Keystrokes, Results, Reuse, Worth
from mmtm.jobs.evaluating.keystrokes import Keys, total
from mmtm.jobs.evaluating.page import page

BANDS = {"100": (100, 101), "85-99": (85, 99), "70-84": (70, 84), "50-69": (50, 69), "0-49": (0, 49)}
BINS = 10
HARM = 5  # character edits; fewer are a matter of an ending or an article


class Answer(NamedTuple):
    """What one system suggested for a test sentence."""

    text: str
    kind: str = "none"
    confidence: float | None = None
    units: frozenset[int] = frozenset()
    score: int = 0


class Trial(NamedTuple):
    """A test sentence with its reference translation and each system's answer."""

    source: str
    reference: str
    score: int  # of the best stored match
    answers: dict[str, Answer]  # by system
    keys: Keys | None = None  # if it was typed
    without: str = ""  # where an outside engine was at hand: the first suggestion without it,
    engine_first: bool = False  # and whether its text came first

    def answer(self, system: str) -> Answer:
        return self.answers.get(system, Answer(""))

    def edits(self, system: str) -> int:
        """In characters. Where there is no suggestion, everything must be typed."""
        return Levenshtein.distance(self.answer(system).text, self.reference)

    def harmed(self, system: str) -> bool:
        """Whether it needs more edits than the fuzzy match, by `HARM` and by a tenth of the reference."""
        return self.edits(system) - self.edits("fuzzy") >= max(HARM, len(self.reference) / 10)


@dataclass(frozen=True)
class Evaluation(Results):
    """How the memory's suggestions compare with the translations in a test file."""

    def save(self, path: str | PathLike[str]) -> None:
        """Writes a self-contained HTML page."""
        if Path(path).suffix.lower() not in (".html", ".htm"):
            raise FileError(Path(path), "a report is an HTML page; end its name in .html")
        with files.write_text(Path(path)) as file:
            file.write(page(self))


class Metrics:
    """Scores answers by chrF, TER and character edits."""

    def __init__(self) -> None:
        from sacrebleu.metrics import CHRF, TER

        self._chrf, self._ter = CHRF(), TER()
        # TER is slow, and each text stands in several rows.
        self._word_edits = cache(lambda text, reference: self._ter.sentence_score(text, [reference]))

    def signatures(self) -> dict[str, str]:
        return {"chrF": str(self._chrf.get_signature()), "TER": str(self._ter.get_signature())}

    def figures(self, band: str, system: str, trials: list[Trial]) -> Figures | None:
        answered = [trial for trial in trials if system in trial.answers]
        # A translator gets the first suggestion or nothing, so its silence counts against it.
        if not (measured := trials if system == "first" else answered):
            return None
        texts, references = [t.answer(system).text for t in measured], [t.reference for t in measured]
        words = list(map(self._word_edits, texts, references))
        edits = [(t.edits(system), t.edits("fuzzy")) for t in measured]
        return Figures(
            band,
            system,
            len(measured),
            _percent(len(answered), len(trials)),
            round(self._chrf.corpus_score(texts, [references]).score, 1),
            _percent(sum(score.num_edits for score in words), sum(score.ref_length for score in words)),
            _edit_rate(system, measured),
            _edit_rate("fuzzy", measured),
            _percent(sum(own == 0 for own, _ in edits), len(edits)),
            _percent(sum(own > fuzzy for own, fuzzy in edits), len(edits)),
            _harmed(system, measured),
        )


def summarise(
    file: str,
    languages: tuple[str, str],
    replay: bool,
    trials: list[Trial],
    stored: int,
    cases: int,
    engine: str | None = None,
) -> Evaluation:
    bands = {name: [t for t in trials if low <= t.score <= high] for name, (low, high) in BANDS.items()}
    new = [trial for trial in trials if trial.score < 100]  # generating what is stored would flatter
    bands["all"] = trials
    keystrokes = [_keystrokes(band, within) for band, within in bands.items()]
    gains = [_gain(band, within) for band, within in bands.items() if within and engine is not None]
    bands["shared"] = [t for t in new if len(t.answers) == len(SYSTEMS)]
    metrics = Metrics()
    figures = [metrics.figures(band, system, within) for band, within in bands.items() for system in SYSTEMS]
    used = {system: len({unit for t in trials for unit in t.answer(system).units}) for system in SYSTEMS}
    ranked = sorted(dict.fromkeys(map(_case, trials)), key=_loss)
    return Evaluation(
        file,
        languages,
        replay,
        len(trials),
        stored,
        tuple(filter(None, figures)),
        tuple(Reuse(system, count, _percent(count, stored)) for system, count in used.items()),
        tuple(each for kind in ("composed", "machine") for each in _bins(kind, new)),
        tuple([case for case in ranked if _loss(case) < 0][:cases]),
        tuple([case for case in reversed(ranked) if _loss(case) > 0][:cases]),
        metrics.signatures(),
        tuple(_worth(new)),
        tuple(filter(None, keystrokes)),
        engine,
        tuple(gains),
    )


def _percent(part: float, whole: float) -> float:
    return round(100 * part / whole, 1) if whole else 0.0


def _harmed(system: str, trials: list[Trial]) -> float:
    return _percent(sum(trial.harmed(system) for trial in trials), len(trials))


def _edit_rate(system: str, trials: list[Trial]) -> float:
    return _percent(sum(t.edits(system) for t in trials), sum(len(t.reference) for t in trials))


def _gain(band: str, trials: list[Trial]) -> Gain:
    def without(among: list[Trial]) -> float:
        edits = sum(Levenshtein.distance(t.without, t.reference) for t in among)
        return _percent(edits, sum(len(t.reference) for t in among))

    answered = [trial for trial in trials if "machine" in trial.answers]
    return Gain(
        band,
        len(trials),
        without(trials),
        _edit_rate("first", trials),
        _percent(sum(trial.engine_first for trial in trials), len(trials)),
        _percent(len(answered), len(trials)),
        _edit_rate("machine", answered) if answered else None,
        without(answered) if answered else None,
    )


def _worth(trials: list[Trial]) -> Iterator[Worth]:
    """In the bands by which a job is priced."""

    def band_of(score: int) -> str:
        return next((name for name, floor in SCORE_BANDS.items() if score >= floor), "0-49")

    for band in (*SCORE_BANDS, "0-49"):
        first = [t for t in trials if "first" in t.answers and band_of(t.answers["first"].score) == band]
        plain = [t for t in trials if "fuzzy" in t.answers and band_of(t.score) == band]
        if first or plain:
            yield Worth(
                band,
                len(first),
                _edit_rate("first", first) if first else None,
                _harmed("first", first) if first else None,
                len(plain),
                _edit_rate("fuzzy", plain) if plain else None,
            )


def _keystrokes(band: str, trials: list[Trial]) -> Keystrokes | None:
    if not (sample := [trial.keys for trial in trials if trial.keys]):
        return None
    keys = total(sample)
    return Keystrokes(
        band,
        len(sample),
        keys.characters,
        keys.typed,
        keys.accepting,
        _percent(keys.saved, keys.characters),
        keys.shown,
        _percent(keys.right, keys.shown) if keys.shown else None,
    )


def _bins(kind: str, trials: list[Trial]) -> list[Bin]:
    bins: dict[int, list[tuple[float, float]]] = {}
    for trial in trials:
        answer = trial.answer(kind)
        if (stated := answer.confidence) is not None:
            kept = Levenshtein.normalized_similarity(answer.text, trial.reference)
            bins.setdefault(min(int(round(stated * BINS, 6)), BINS - 1), []).append((stated, kept))
    return [
        Bin(
            kind,
            100 * number // BINS,
            100 * (number + 1) // BINS,
            len(found),
            _percent(fmean(stated for stated, _ in found), 1),
            _percent(fmean(kept for _, kept in found), 1),
        )
        for number, found in sorted(bins.items())
    ]


def _case(trial: Trial) -> Case:
    first, fuzzy = trial.answer("first"), trial.answer("fuzzy")
    edits = trial.edits("first"), trial.edits("fuzzy")
    return Case(trial.source, trial.reference, first.text, first.kind, fuzzy.text, *edits)


def _loss(case: Case) -> int:
    return case.edits - case.fuzzy_edits
