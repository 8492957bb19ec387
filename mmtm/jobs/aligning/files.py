"""Which files translate which, and what languages their names give."""

import logging
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.documents import DOCUMENT_FORMATS
from mmtm.formats.files import faults
from mmtm.formats.language_names import language_of
from mmtm.text.language import base, compatible, shortest

CODES = (r"[A-Za-z]{2,3}[-_](?:[A-Z]{2}|[A-Z][a-z]{3})|(?:en-us|en-gb|pt-br|zh-cn|zh-tw)", r"[A-Za-z]{2,3}")
SUFFIXES = [re.compile(rf"(?:(.*?)[ ._(-]+)??({code})\)?") for code in CODES]
# These end names far more often as words than as language codes.
WORDS = {"an", "as", "my", "or", "so", "to", "ben", "cat", "fin", "mar", "may", "per", "run", "sun"}

log = logging.getLogger("mmtm")


def named(path: Path) -> tuple[str, str | None]:
    """The name less its extension and language, and that language: a_en.docx, a.pt-BR.html, a.hu, en/."""
    name = _stem(path)
    for match in filter(None, (suffix.fullmatch(name) for suffix in SUFFIXES)):
        code = language_of(match[2])
        if code and re.split("[-_]", match[2])[0].lower() not in WORDS and len(shortest(base(code))) == 2:
            return match[1] or "", shortest(base(code)) + code.removeprefix(base(code))
    return name, None


def _stem(path: Path) -> str:
    return unicodedata.normalize("NFC", path.stem if path.suffix.lower() in DOCUMENT_FORMATS else path.name)


def is_document(path: Path) -> bool:
    """A file named as manual.hu is plain text."""
    if path.name.endswith(".alignment.json"):  # the editor saves one beside its documents
        return False
    return path.suffix.lower() in DOCUMENT_FORMATS or bool(path.suffix and named(Path(path.suffix[1:]))[1])


def paired(
    originals: Path, translations: Path, source: str | None, target: str | None, segmented: bool
) -> list[tuple[Path, Path]]:
    """Files pair by their path in the folder: as it is, then less the extension, then less the language."""
    left, right = _files(originals, translations), _files(translations, originals)
    if originals.samefile(translations):
        if not source or not target:
            raise FileError(originals, "holds both languages; name them with `source=` and `target=`")
        left, right = (
            [f for f in left if compatible(named(f)[1] or source, code)] for code in (source, target)
        )
    if others := sorted({file for file in (*left, *right) if not segmented and not is_document(file)}):
        log.warning(f"not documents, so left out: {', '.join(map(str, others))}")
        left, right = ([file for file in files if file not in others] for files in (left, right))
    found: dict[Path, Path] = {}
    keys: list[Callable[[Path], str]] = [lambda file: file.name, _stem, lambda file: named(file)[0]]
    for a, b in ((0, 0), (1, 1), (1, 2), (2, 2), (2, 1)):
        taken = set(found.values())
        here = _by_key(originals, [file for file in left if file not in found], keys[a])
        there = _by_key(translations, [file for file in right if file not in taken], keys[b])
        found |= {here[key][0]: there[key][0] for key in here if len(here[key]) == len(there[key]) == 1}
    if not found:
        raise FileError(originals, f"no document has a namesake in {translations}")
    for file in sorted({*left, *right} - {*found, *found.values()}):
        log.warning(f"{file}: left out, since no one file of the other language has this name")
    return sorted(found.items())


def _files(folder: Path, other: Path) -> list[Path]:
    return sorted(_walk(folder, other.resolve()))


def _walk(folder: Path, other: Path) -> Iterator[Path]:
    """Hidden files and Word's lock files are no documents. One folder may lie inside the other."""
    with faults(folder):
        entries = [entry for entry in folder.iterdir() if not entry.name.startswith((".", "~$"))]
    for entry in entries:
        if entry.is_file():
            yield entry
        elif entry.is_dir() and not entry.is_symlink() and entry.resolve() != other:
            yield from _walk(entry, other)


def _by_key(folder: Path, files: list[Path], key: Callable[[Path], str]) -> dict[str, list[Path]]:
    groups = defaultdict(list)
    for file in files:
        name = (file.parent.relative_to(folder) / f"_{key(file)}").as_posix()
        groups[unicodedata.normalize("NFC", name).casefold()].append(file)
    return groups
