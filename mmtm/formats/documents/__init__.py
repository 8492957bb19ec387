"""Documents to translate. A format is a module, found by the file's extension and imported when first used.

A module has `read_document(path, settings) -> Document`, and `document_languages(path)` if its files name
their languages. A package may have `chosen_target(path, asked)` and `offered_output(path)` too.
"""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import ModuleType

from mmtm.errors import FileError
from mmtm.formats.documents.collector import uncollected
from mmtm.formats.documents.document import BECOMES, Document, Passage, Settings, Translation
from mmtm.formats.omegat.project import is_project
from mmtm.text.language import normalise

__all__ = ["DOCUMENT_FORMATS", "Document", "Passage", "Translation", "document_languages", "read_document"]

Languages = tuple[str | None, str | None]

DOCUMENT_FORMATS = {
    ".txt": "txt",
    ".docx": "docx.document",
    ".pptx": "pptx.document",
    ".xlsx": "xlsx.document",
    ".odt": "odt.document",
    **dict.fromkeys((".html", ".htm", ".xhtml"), "html.document"),
    **dict.fromkeys((".md", ".markdown"), "markdown.document"),
    **dict.fromkeys((".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff"), "xliff.document"),
    **dict.fromkeys((".sdlppx", ".sdlrpx"), "packages.trados"),
    ".mqxlz": "packages.memoq",
    **dict.fromkeys((".po", ".pot"), "po"),
    ".srt": "srt",
    **dict.fromkeys((".json", ".arb"), "json.document"),
}


def read_document(
    path: Path,
    source: str | None = None,
    target: str | None = None,
    *,
    encoding: str | None = None,
    srx: Path | None = None,
    segmented: bool = False,
) -> Document:
    """With `segmented`, the file is text with a sentence a line, whatever its name: passage n is line n."""
    source, target = (normalise(code) if code else None for code in (source, target))
    return read_with(path, Settings(source, target, encoding, srx, segmented))


def read_with(path: Path, settings: Settings) -> Document:
    module = import_module(f"{__name__}.txt") if settings.segmented else _format(path)
    read: Callable[[Path, Settings], Document] = module.read_document
    with uncollected():
        return read(path, settings)


def document_languages(path: Path) -> Languages:
    """The source and target language, where the file names them."""
    named: Callable[[Path], Languages] | None = getattr(_format(path), "document_languages", None)
    return named(path) if named else (None, None)


def chosen_target(path: Path, asked: str | None) -> str | None:
    """Of a package's target languages, the one asked for or the only one. None for other documents."""
    choose: Callable[[Path, str | None], str] | None = getattr(_format(path), "chosen_target", None)
    return choose(path, asked) if choose else None


def offered_output(path: Path, language: str) -> Path:
    """Where a translation goes unless the user says otherwise."""
    own: Callable[[Path], Path] | None = getattr(_format(path), "offered_output", None)
    path = path.absolute()
    stem, suffix = (path.name, "") if path.is_dir() else (path.stem, path.suffix)
    return own(path) if own else path.with_name(f"{stem}.{language}{BECOMES.get(suffix.lower(), suffix)}")


def _format(path: Path) -> ModuleType:
    if is_project(path):
        return import_module(f"{__name__}.packages.omegat")
    if path.is_dir():
        return import_module(f"{__name__}.folder")
    if module := DOCUMENT_FORMATS.get(path.suffix.lower()):
        return import_module(f"{__name__}.{module}")
    if path.suffix.lower() in (".docm", ".pptm", ".xlsm"):
        raise FileError(path, f"is macro-enabled; save a copy as {path.suffix[:-1].lower()}x")
    raise FileError(path, f"cannot read this kind of document; use {', '.join(DOCUMENT_FORMATS)}")
