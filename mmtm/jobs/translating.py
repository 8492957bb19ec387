"""Whole documents: pre-translation, and counts by match band."""

import os
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from mmtm.corpus.progress import Progress
from mmtm.errors import MmtmError
from mmtm.formats.documents import (
    Document,
    Passage,
    Translation,
    chosen_target,
    document_languages,
    read_document,
)
from mmtm.formats.documents.document import Settings
from mmtm.formats.documents.folder import read_together
from mmtm.formats.review import Bilingual, asks_for_xliff
from mmtm.jobs.bands import BANDS, Match, has_target, is_open, match_all
from mmtm.jobs.enclosures import enclosed
from mmtm.jobs.storing import refuse_database
from mmtm.jobs.suggesting import Asked, Suggester
from mmtm.jobs.workspace import Workspace
from mmtm.store.pairs import Scope
from mmtm.text.words import count_words

Paths = Path | tuple[Path, ...]  # a file or a folder, or several as one document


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
    files: tuple["DocumentReport", ...] = ()  # where there are several, the share of each


def as_paths(given: str | PathLike[str] | Sequence[str | PathLike[str]]) -> Paths:
    if isinstance(given, str | PathLike):
        return Path(given)
    if not given:
        raise MmtmError("name at least one document")
    first: dict[str, Path] = {}
    for path in given:
        first.setdefault(os.path.realpath(path), Path(path))
    return tuple(first.values()) if len(first) > 1 else Path(given[0])


def named_languages(paths: Paths) -> tuple[str | None, str | None]:
    named = map(document_languages, paths if isinstance(paths, tuple) else [paths])
    return next(filter(any, named), (None, None))


def open_document(
    workspace: Workspace, path: Paths, encoding: str | None, srx: Path | None
) -> tuple[Document, Scope]:
    source, target = named_languages(path)
    usual = None if target else workspace.only_pair()  # chooses among a package's several targets
    asked = workspace.target or (usual[1] if usual else None)
    chosen = (chosen_target(each, asked) for each in (path if isinstance(path, tuple) else [path]))
    scope = workspace.scope_for(source, next(filter(None, chosen), target))
    if isinstance(path, tuple):
        return read_together(path, Settings(scope.source, scope.target, encoding, srx)), scope
    return read_document(path, scope.source, scope.target, encoding=encoding, srx=srx), scope


def translate(
    suggester: Suggester,
    path: Paths,
    out: Path,
    asked: Asked,
    encoding: str | None,
    srx: Path | None,
    progress: Progress,
) -> DocumentReport:
    """Writes a document's matches into a copy of it."""
    document, scope = open_document(suggester.workspace, path, encoding, srx)
    refuse_database(suggester.workspace, out)
    if asks_for_xliff(document, out):
        document = Bilingual(document, (scope.source, scope.target))
    document.check_output(out)
    passages = document.passages
    with enclosed(suggester.workspace, document.path, progress):
        matches = match_all(suggester, passages, replace(asked, scope=scope), document.path.name, progress)
    document.write(out, _translations(passages, matches))
    return report_on(document.path, passages, matches)


def analyze(
    suggester: Suggester,
    paths: Paths,
    asked: Asked,
    encoding: str | None,
    srx: Path | None,
    progress: Progress,
) -> DocumentReport:
    """Repetitions count across the files that have the same languages."""
    if not isinstance(paths, tuple):
        document, scope = open_document(suggester.workspace, paths, encoding, srx)
        with enclosed(suggester.workspace, paths, progress):
            matches = match_all(
                suggester, document.passages, replace(asked, scope=scope), paths.name, progress
            )
        return report_on(paths, document.passages, matches)
    scoped: dict[Scope, list[Passage]] = defaultdict(list)
    reports: dict[str, DocumentReport] = {}
    for path in paths:
        document, scope = open_document(suggester.workspace, path, encoding, srx)
        own = [replace(each, file=str(path / each.file)) for each in document.passages]
        scoped[scope] += [each for each in own if each.file not in reports]
        reports |= {
            name: _counted(name, [], []) for name in dict.fromkeys(p.file for p in own) or [str(path)]
        }
    for scope, passages in scoped.items():
        with ExitStack() as held:
            for path in paths:
                held.enter_context(enclosed(suggester.workspace, path, progress))
            matches = match_all(suggester, passages, replace(asked, scope=scope), "the files", progress)
        reports |= {each.file: each for each in _by_file(Path(), passages, matches)}
    return _total("total", list(reports.values()))


def report_on(path: Path, passages: Sequence[Passage], matches: Sequence[Match]) -> DocumentReport:
    if passages and passages[0].file:
        return _total(str(path), _by_file(path, passages, matches))
    return _counted(str(path), passages, matches)


def _by_file(folder: Path, passages: Sequence[Passage], matches: Sequence[Match]) -> list[DocumentReport]:
    shares = defaultdict(list)
    for n, passage in enumerate(passages):
        shares[passage.file].append(n)
    return [
        _counted(str(folder / name), [passages[n] for n in share], [matches[n] for n in share])
        for name, share in shares.items()
    ]


def _total(name: str, files: Sequence[DocumentReport]) -> DocumentReport:
    bands = tuple(
        Band(
            same[0].band,
            sum(b.segments for b in same),
            sum(b.words for b in same),
            sum(b.characters for b in same),
        )
        for same in zip(*(each.bands for each in files), strict=True)
    )
    counts = ((each.segments, each.words, each.to_review, each.untranslated) for each in files)
    segments, words, to_review, untranslated = map(sum, zip(*counts, strict=True))
    return DocumentReport(name, segments, words, bands, to_review, untranslated, tuple(files))


def _counted(name: str, passages: Sequence[Passage], matches: Sequence[Match]) -> DocumentReport:
    translations = _translations(passages, matches)
    drafts = sum(is_open(p) and has_target(p) and n not in translations for n, p in enumerate(passages))
    segments, words, characters = Counter[str](), Counter[str](), Counter[str]()
    for passage, match in zip(passages, matches, strict=True):
        segments[match.band] += 1
        words[match.band] += count_words(passage.source.text)
        characters[match.band] += len(passage.source.text)
    return DocumentReport(
        name,
        len(passages),
        words.total(),
        tuple(Band(band, segments[band], words[band], characters[band]) for band in BANDS),
        sum(translation.review for translation in translations.values()) + drafts,
        len(passages) - len(translations) - drafts - segments["translated"],
    )


def _translations(passages: Sequence[Passage], matches: Sequence[Match]) -> dict[int, Translation]:
    return {
        n: match.translation
        for n, match in enumerate(matches)
        if match.translation and _replaces(match.translation, passages[n])
    }


def _replaces(translation: Translation, passage: Passage) -> bool:
    """A file's fuzzy or machine-made target gives way to a sure match, and a person's draft to none."""
    return not has_target(passage) or not (translation.review or passage.in_progress)
