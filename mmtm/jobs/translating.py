"""Whole documents: pre-translation, and counts by match band."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from mmtm.corpus.progress import Progress
from mmtm.formats.documents import (
    Document,
    Passage,
    Translation,
    chosen_target,
    document_languages,
    read_document,
)
from mmtm.jobs.enclosures import enclosed
from mmtm.jobs.storing import refuse_database
from mmtm.jobs.suggesting import Asked, Request, Suggester
from mmtm.jobs.workspace import Workspace
from mmtm.rules import Rules, rules_for
from mmtm.store.pairs import Scope
from mmtm.suggest.suggestion import Lookup, Suggestion
from mmtm.text.joining import join
from mmtm.text.markup import parse_markup, to_markup
from mmtm.text.segment import Segment
from mmtm.text.sentences import split
from mmtm.text.words import count_words

JOINED = 3  # the most sentences in a row that are looked up as one unit
SCORE_BANDS = {"95-99": 95, "85-94": 85, "75-84": 75, "50-74": 50}
BANDS = ("translated", "101", "100", "repetitions", "composed", *SCORE_BANDS, "no match")

Key = tuple[str, str | None, str | None]  # a source, its context and its plural form

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class Band:
    """The amount of a document's text that falls in one match band."""

    band: str
    segments: int
    words: int
    characters: int


@dataclass(frozen=True)
class DocumentReport:
    """A document's segments and words, counted by match band."""

    file: str
    segments: int
    words: int
    bands: tuple[Band, ...]
    to_review: int  # segments whose translation is marked for review
    untranslated: int


@dataclass(frozen=True)
class Match:
    """The band of one passage, and the translation that it gets."""

    band: str
    translation: Translation | None = None


def open_document(
    workspace: Workspace, path: Path, encoding: str | None, srx: Path | None
) -> tuple[Document, Scope]:
    source, target = document_languages(path)
    scope = workspace.scope_for(source, chosen_target(path, workspace.target) or target)
    return read_document(path, scope.source, scope.target, encoding=encoding, srx=srx), scope


def process(
    suggester: Suggester,
    path: Path,
    out: Path | None,
    asked: Asked,
    encoding: str | None,
    srx: Path | None,
    progress: Progress,
) -> DocumentReport:
    """Counts a document's matches, and with `out` writes them into a copy of it."""
    document, scope = open_document(suggester.workspace, path, encoding, srx)
    if out:
        refuse_database(suggester.workspace, out)
        document.check_output(out)
    passages, matches = document.passages, list[Match]()
    asked = replace(asked, markup=True, limit=1, scope=scope)
    with enclosed(suggester.workspace, path, progress):
        for match in _Matcher(suggester, passages, asked, rules_for(scope.source, scope.target)).matches():
            matches.append(match)
            progress(f"Matching {path.name}", len(matches), len(passages))
    translations = {
        n: match.translation
        for n, match in enumerate(matches)
        if match.translation and _replaces(match.translation, passages[n])
    }
    drafts = sum(_is_open(p) and _has_target(p) and n not in translations for n, p in enumerate(passages))
    if out:
        document.write(out, translations)

    segments, words, characters = Counter[str](), Counter[str](), Counter[str]()
    for passage, match in zip(passages, matches, strict=True):
        segments[match.band] += 1
        words[match.band] += count_words(passage.source.text)
        characters[match.band] += len(passage.source.text)
    return DocumentReport(
        str(path),
        len(passages),
        words.total(),
        tuple(Band(band, segments[band], words[band], characters[band]) for band in BANDS),
        sum(translation.review for translation in translations.values()) + drafts,
        len(passages) - len(translations) - drafts - segments["translated"],
    )


def _has_target(passage: Passage) -> bool:
    return bool(passage.target and passage.target.text.strip())


def _is_open(passage: Passage) -> bool:
    return not passage.locked and not (passage.reviewed and _has_target(passage))


def _replaces(translation: Translation, passage: Passage) -> bool:
    """A file's fuzzy or machine-made target gives way to a sure match, and a person's draft to none."""
    return not _has_target(passage) or not (translation.review or passage.in_progress)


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
            if passage.target and passage.reviewed and _has_target(passage)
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
            if not _is_open(self._passages[n]):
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
        before, after = (self._sources[k] if 0 <= k < len(self._sources) else None for k in (n - 1, n + 1))
        return self._sources[n], before, after, self._passages[n].usage

    def _best(self, text: str, asked: Asked) -> Suggestion | None:
        return _first(self._suggester.suggest(text, asked))

    def _joined(self, n: int) -> list[Match]:
        """A unit that holds this sentence and the next, where they are not all stored alone."""
        exact = replace(self._asked, only="exact", markup=False)
        for end in range(n + 2, min(n + JOINED, len(self._passages)) + 1):
            run = self._passages[n:end]
            if any(p.locked or _has_target(p) or any(p.usage) for p in run):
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
