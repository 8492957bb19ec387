"""The best match of each passage of a document, and its band."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mmtm.corpus.progress import Progress
from mmtm.formats.documents import (
    Passage,
    Translation,
)
from mmtm.jobs.suggesting import Asked, Request, Suggester
from mmtm.rules import Rules, rules_for
from mmtm.suggest.suggestion import Lookup, Suggestion
from mmtm.text.joining import join
from mmtm.text.markup import parse_markup, to_markup
from mmtm.text.segment import Segment
from mmtm.text.sentences import split

JOINED = 3  # the most sentences in a row that are looked up as one unit
SCORE_BANDS = {"95-99": 95, "85-94": 85, "75-84": 75, "50-74": 50}
BANDS = ("translated", "101", "100", "repetitions", "composed", *SCORE_BANDS, "no match")

Key = tuple[str, str | None, str | None]  # a source, its context and its plural form


@dataclass(frozen=True)
class Match:
    """The band of one passage, and the translation that it gets."""

    band: str
    translation: Translation | None = None


def match_all(
    suggester: Suggester, passages: Sequence[Passage], asked: Asked, name: str, progress: Progress
) -> list[Match]:
    assert asked.scope
    rules, matches = rules_for(asked.scope.source, asked.scope.target), list[Match]()
    for match in _Matcher(suggester, passages, replace(asked, markup=True, limit=1), rules).matches():
        matches.append(match)
        progress(f"Matching {name}", len(matches), len(passages))
    return matches


def has_target(passage: Passage) -> bool:
    return bool(passage.target and passage.target.text.strip())


def is_open(passage: Passage) -> bool:
    return not passage.locked and not (passage.reviewed and has_target(passage))


class _Matcher:
    def __init__(self, suggester: Suggester, passages: Sequence[Passage], asked: Asked, rules: Rules) -> None:
        self._suggester, self._passages, self._asked, self._rules = suggester, passages, asked, rules
        self._sources = [to_markup(passage.source) for passage in passages]
        # A string in another context or plural form is no repetition.
        self._keys: list[Key] = [(to_markup(p.source), p.usage.context, p.usage.form) for p in passages]

    def matches(self) -> Iterator[Match]:
        """One for each passage."""
        seen = {
            key: Match("repetitions", Translation(passage.target, kind="repeated"))
            for key, passage in zip(self._keys, self._passages, strict=True)
            if passage.target and passage.reviewed and has_target(passage)
        }
        runs = self._runs(set(seen))
        requests = [self._request(n) for n, found in runs.items() if found is None]
        lookups = self._suggester.suggest_all(requests, self._asked)
        for n, found in runs.items():
            if found is None:
                best = _first(next(lookups))
                found = [self._match(n, best, parse_markup(best.target)) if best else Match("no match")]
                seen[self._keys[n]] = found[0]
            elif not found:
                first = seen[self._keys[n]]
                found = [replace(first, band="repetitions")]
                if first.band in ("100", "101"):  # an exact match stays one, and has a context of its own
                    text, before, after, usage = self._request(n)
                    exact = replace(self._asked, only="exact")
                    again = _first(self._suggester.suggest(text, exact, before, after, usage))
                    if again and again.score >= 100:
                        found = [self._match(n, again, parse_markup(again.target))]
            yield from found

    def _runs(self, seen: set[Key]) -> dict[int, list[Match] | None]:
        """By first passage: its settled matches, [] for a repetition, or None for a new sentence."""
        runs: dict[int, list[Match] | None] = {}
        n = 0
        while n < len(self._passages):
            if not is_open(self._passages[n]):
                runs[n] = [Match("translated")]
            elif self._keys[n] in seen:
                runs[n] = []
            else:
                runs[n] = self._joined(n) or None
                if runs[n] is None:
                    seen.add(self._keys[n])
            n += len(runs[n] or [n])
        return runs

    def _request(self, n: int) -> Request:
        passages = self._passages
        before, after = (
            self._sources[k] if 0 <= k < len(passages) and passages[k].file == passages[n].file else None
            for k in (n - 1, n + 1)
        )
        return self._sources[n], before, after, self._passages[n].usage

    def _best(self, text: str, asked: Asked) -> Suggestion | None:
        return _first(self._suggester.suggest(text, asked))

    def _joined(self, n: int) -> list[Match]:
        """A unit that holds this sentence and the next, where they are not all stored alone."""
        exact = replace(self._asked, only="exact", markup=False)
        for end in range(n + 2, min(n + JOINED, len(self._passages)) + 1):
            run = self._passages[n:end]
            if run[0].file != run[-1].file:
                break
            if any(p.locked or has_target(p) or any(p.usage) for p in run):
                break
            texts = [passage.source.text for passage in run]
            # A unit may have spaces where its language needs none.
            wholes = dict.fromkeys(
                [join(texts, exact.scope.source if exact.scope else None), " ".join(texts)]
            )
            best = next(filter(None, (self._best(whole, exact) for whole in wholes)), None)
            if not best or all(self._best(text, exact) for text in texts):
                continue
            parts = [
                best.target[start:stop]
                for start, stop in split(best.target, exact.scope.target if exact.scope else "und")
            ]
            if len(parts) != len(run):
                parts = [best.target] + [""] * (len(run) - 1)
            reshaped = any(p.source.tags for p in run) or (
                not parts[-1] and run[0].paragraph != run[-1].paragraph
            )
            return [self._match(n, best, Segment(part), reshaped) for part in parts]
        return []

    def _match(self, n: int, best: Suggestion, target: Segment, doubtful: bool = False) -> Match:
        review = best.score < 100 or bool(best.warnings) or doubtful
        band = _band(self._passages[n].source.text, best, self._rules)
        return Match(band, Translation(target, review, best.score, best.kind))


def _first(lookup: Lookup) -> Suggestion | None:
    return next(iter(lookup.suggestions), None)


def _band(source: str, best: Suggestion, rules: Rules) -> str:
    """A score stands for the edits left, so a composition is priced as a plain match of that score is."""
    if best.kind == "machine":  # an analysis asks no engine, and a translation must count as it does
        return "no match"
    if best.score >= 100:
        return str(best.score)
    stored = best.matched_source
    if best.kind == "composed" and stored and rules.mask(stored) == rules.mask(source):
        return "composed"  # only values or tags differ
    return next((name for name, floor in SCORE_BANDS.items() if best.score >= floor), "no match")
