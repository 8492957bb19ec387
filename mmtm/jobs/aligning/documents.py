"""Reads documents and aligns them with their translations."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from mmtm.alignment.sentences import SentenceLink, faults
from mmtm.corpus import workers
from mmtm.corpus.progress import Progress
from mmtm.errors import FileError, MmtmError
from mmtm.formats.documents import DOCUMENT_FORMATS, document_languages, read_document, txt
from mmtm.formats.documents.document import Settings
from mmtm.formats.reading import document_name
from mmtm.jobs import storing
from mmtm.jobs.aligning import files as aligning_files
from mmtm.jobs.aligning import units
from mmtm.jobs.aligning.links import Languages, link, rows_of
from mmtm.jobs.aligning.rows import Piece
from mmtm.jobs.aligning.units import Sheet
from mmtm.jobs.attributes import DocumentAttributes
from mmtm.jobs.workspace import Workspace
from mmtm.text.language import compatible

REFERENCE = "reference"  # the name of the memory, which traces show
REFERENCE_CONFIDENCE = 0.5  # nobody reviews a reference, so a link that is probably wrong stays out

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class Request:
    """How to read the documents to align, and which attributes their units get."""

    segmented: bool = False
    encoding: str | None = None
    attributes: DocumentAttributes | None = None


def align_all(
    workspace: Workspace, original: Path, translations: Sequence[Path], request: Request, progress: Progress
) -> list[Sheet]:
    """Files or folders. The sheets of one original are neighbours."""
    if not translations:
        raise MmtmError("name a translation to align with")
    tasks = []
    for translation in translations:
        tasks += _tasks(workspace, original, translation, request, several=len(translations) > 1)
    tasks.sort(key=lambda task: task[0])
    seen = set()
    for a, b, (_, target) in tasks:
        if len(translations) > 1 and (not target or (a, target) in seen):
            raise FileError(
                b, "each translation needs a language of its own in its name, as in manual_fr.docx"
            )
        seen.add((a, target))
    progress("Aligning documents", 0, len(tasks))
    sheets = []
    for sheet in workers.each(partial(_align, workspace, original, request), tasks):
        sheets.append(sheet)
        progress("Aligning documents", len(sheets), len(tasks))
    return sheets


def _tasks(
    workspace: Workspace, original: Path, translation: Path, request: Request, several: bool
) -> list[tuple[Path, Path, Languages]]:
    for path in (original, translation):
        if not path.exists():
            raise FileError(path, "no such file or folder")
    if original.is_dir() != translation.is_dir():
        raise MmtmError(f"of {original} and {translation}, one is a folder; give two files or two folders")
    source, target = workspace.source, None if several else workspace.target
    if original.is_dir():
        pairs = aligning_files.paired(original, translation, source, target, request.segmented)
    elif original.samefile(translation):
        raise FileError(translation, "is the original itself")
    else:
        pairs = [(original, translation)]
    left, right = (
        _language(original, [a for a, _ in pairs], 0),
        _language(translation, [b for _, b in pairs], 1),
    )
    if left == right:  # the names end alike for some other reason
        left = right = None
    if source and target and left and right and not compatible(source, left) and compatible(source, right):
        log.warning(f"reading {original} as {source} and {translation} as {target}, against their names")
    source, target = source or left, target or right or (workspace.target if several else None)
    pair = None if several else workspace.only_pair()
    if pair and compatible(source or pair[0], pair[0]) and compatible(target or pair[1], pair[1]):
        source, target = source or pair[0], target or pair[1]
    if source and source == target:
        raise MmtmError(f"{original} and {translation} would both be {source}; give `source=` and `target=`")
    if source and target and (source, target) != (workspace.source, workspace.target):
        log.info(f"reading {original} as {source} and {translation} as {target}")
    return [(a, b, (source, target)) for a, b in pairs]


def _language(given: Path, files: Sequence[Path], side: int) -> str | None:
    """The one that all the files name, else their folder's, else the one that a bilingual file states."""
    named = {aligning_files.named(file)[1] for file in files}
    if len(named) == 1 and None not in named:
        return named.pop()
    if given.is_dir():
        return aligning_files.named(given.resolve())[1]
    stated = document_languages(given)[side] if given.suffix.lower() in DOCUMENT_FORMATS else None
    folder, language = aligning_files.named(given.resolve().parent)
    return stated or (None if folder else language)


def _attributes(given: Path, original: Path, request: Request) -> DocumentAttributes:
    attributes, name = request.attributes or DocumentAttributes(), document_name(original)
    if not given.is_dir():
        return replace(attributes, document=attributes.document or name)
    # Positions count within a document, so each file needs a name of its own.
    parts = [attributes.document, *original.parent.relative_to(given).parts, name]
    return replace(attributes, document="/".join(filter(None, parts)))


def _align(workspace: Workspace, given: Path, request: Request, task: tuple[Path, Path, Languages]) -> Sheet:
    """`given` is the original, or the folder that holds it."""
    original, translation, languages = task
    paths, attributes = (original, translation), _attributes(given, original, request)
    sides = _read(original, languages[0], request, False), _read(translation, languages[1], request, True)
    empty = [path for path, pieces in zip(paths, sides, strict=True) if not pieces]
    if empty and not given.is_dir():
        raise FileError(empty[0], "holds no text")
    links = link(workspace, languages, *sides)
    warnings = [f"{path}: holds no text" for path in empty] or list(_warnings(paths, sides, links, request))
    for warning in warnings:
        log.warning(warning)
    rows = tuple(rows_of(links, *sides))
    return Sheet(rows, languages, attributes, tuple(str(path.absolute()) for path in paths), tuple(warnings))


def _read(path: Path, language: str | None, request: Request, translated: bool) -> list[Piece]:
    if path.suffix.lower() not in DOCUMENT_FORMATS and aligning_files.is_document(path):
        document = txt.read_document(
            path, Settings(language, None, request.encoding, None, request.segmented)
        )
    elif translated and not request.segmented and any(document_languages(path)):
        document = read_document(path, encoding=request.encoding)  # a bilingual file, which knows its own
    else:
        document = read_document(path, language, encoding=request.encoding, segmented=request.segmented)
    targets = translated and any(passage.target for passage in document.passages)
    pieces, blanks = [], 0
    for n, passage in enumerate(document.passages):
        segment = passage.target if targets else passage.source
        if segment and segment.text.strip():
            # With a sentence a line, blank lines are all that can mark paragraphs.
            pieces.append(
                Piece(segment, (n,), blanks if request.segmented else passage.paragraph, passage.style)
            )
        else:
            blanks += 1
    return pieces


def _warnings(
    paths: tuple[Path, Path],
    sides: Sequence[Sequence[Piece]],
    links: Sequence[SentenceLink],
    request: Request,
) -> Iterator[str]:
    left, right = ({piece.segment.text for piece in pieces} for pieces in sides)
    if faults.unrelated(links):
        yield f"{paths[0]} and {paths[1]} do not seem to be translations of each other"
        return
    if len(left & right) > 0.9 * max(len(left), len(right)):
        yield f"{paths[0]} and {paths[1]} hold the same text, not a translation"
    for side, span in faults.gaps(links):
        first, last = sides[side][span[0]], sides[side][span[-1]]
        where = f"{'lines' if request.segmented else 'sentences'} {first.lines[0] + 1} to {last.lines[0] + 1}"
        yield f'{paths[side]}: {where} ("{first.segment.text[:30]}...") have no counterpart; left unaligned'


def add_reference(
    workspace: Workspace, original: Path, translation: Path, request: Request, progress: Progress
) -> int:
    sheets = align_all(workspace, original, [translation], request, progress)
    source, target = sheets[0].pair
    with ExitStack() as cleanup:
        folder = cleanup.enter_context(
            TemporaryDirectory(prefix="mmtm-reference-", ignore_cleanup_errors=True)
        )
        scratch = Workspace(Path(folder) / "reference.db", source, target, REFERENCE)
        cleanup.callback(scratch.database.close)
        added = units.store(scratch, sheets, REFERENCE_CONFIDENCE).added
        storing.annotate(scratch, progress, True)
        workspace.cleanup.push(cleanup.pop_all())
    workspace.references.append(scratch)
    return added
