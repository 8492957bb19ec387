"""A folder, or files that were named together, as one document: every document in it, at any depth."""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from mmtm.errors import FileError, MmtmError
from mmtm.formats import documents
from mmtm.formats.documents.bundle import Bundle
from mmtm.formats.documents.document import BECOMES, Document, Settings, Translation
from mmtm.formats.files import faults
from mmtm.formats.folder import visible_files
from mmtm.formats.reading import log
from mmtm.text.language import base, compatible, normalise

MARK = ".mmtm-translations"  # an empty file, in a folder of translations that lies among its sources
OTHER_KIND, TRANSLATION = "of another kind", "a translation"


class Folder(Bundle):
    """Members that are files of their own on disk."""

    def __init__(self, path: Path, members: Mapping[str, Document], left_out: Mapping[str, str]) -> None:
        super().__init__(path, members)
        self.left_out = left_out  # the other files, each with its reason

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        """A file that cannot be written does not hold up the others."""
        with faults(path):
            path.mkdir(exist_ok=True)
            inside = path.resolve().is_relative_to(self.path.resolve())
            if inside and not any(
                m.path.resolve().is_relative_to(path.resolve()) for m in self.members.values()
            ):
                (path / MARK).touch()
        failed = []
        for name, member, own in self.shares(translations):
            suffix = Path(name).suffix
            renamed = name.removesuffix(suffix) + BECOMES.get(suffix.lower(), suffix)
            out = path / (name if renamed in self.members else renamed)
            try:
                with faults(out):
                    out.parent.mkdir(parents=True, exist_ok=True)
                member.write(out, own)
            except MmtmError as error:
                failed.append(f"{name} ({_cause(error)})")
        if failed:
            written = f"{len(self.members) - len(failed)} of {len(self.members)}"
            raise FileError(path, f"wrote {written} files, and not {', '.join(failed)}")


def read_document(path: Path, settings: Settings) -> Document:
    return Folder(path, *read_folder(path, settings))


def read_together(paths: Sequence[Path], settings: Settings) -> Document:
    """Members are named from the folder that holds them all, so two files of one name stay apart."""
    root = common_folder(paths)
    members: dict[str, Document] = {}
    left_out: dict[str, str] = {}
    for path in paths:
        found, others = read_folder(path, settings) if path.is_dir() else ({"": _read(path, settings)}, {})
        place = Path(os.path.abspath(path)).relative_to(root)
        members |= {(place / name).as_posix(): member for name, member in found.items()}
        left_out |= {(place / name).as_posix(): reason for name, reason in others.items()}
    return Folder(root, members, {name: why for name, why in left_out.items() if name not in members})


def common_folder(paths: Sequence[Path]) -> Path:
    try:
        return Path(os.path.commonpath([os.path.dirname(os.path.abspath(path)) for path in paths]))
    except ValueError:
        raise MmtmError("the files of one job must be on one drive") from None


def document_languages(path: Path) -> tuple[str | None, str | None]:
    """Those of the first file that names any."""
    for file in filter(_is_document, visible_files(path)):
        with suppress(MmtmError):  # reading reports it
            if any(named := documents.document_languages(file)):
                return named
    return None, None


def read_folder(
    folder: Path, settings: Settings, excluded: Callable[[str], bool] = lambda _: False
) -> tuple[dict[str, Document], dict[str, str]]:
    members: dict[str, Document] = {}
    left_out: dict[str, str] = {}
    real: dict[Path, str] = {}
    for file in visible_files(folder):
        name = file.relative_to(folder).as_posix()
        if excluded(name):
            continue
        if not _is_document(file):
            left_out[name] = OTHER_KIND
        elif _is_translation(folder, Path(name), settings.target):
            left_out[name] = TRANSLATION
        elif real.setdefault(file.resolve(), name) != name:
            left_out[name] = f"is the same file as {real[file.resolve()]}"
        else:
            try:
                members[name] = _read(file, settings)
            except MmtmError as error:
                left_out[name] = _cause(error)
    if not members:
        others = [name if why == OTHER_KIND else f"{name} ({why})" for name, why in left_out.items()]
        raise FileError(folder, "holds no document" + (f", only {', '.join(others)}" if others else ""))
    for reason, what in ((OTHER_KIND, "files of other kinds"), (TRANSLATION, "earlier translations")):
        if names := [name for name, why in left_out.items() if why == reason]:
            log.warning(f"{folder}: passed over {len(names)} {what}: {', '.join(names)}")
    for name, why in left_out.items():
        if why not in (OTHER_KIND, TRANSLATION):
            log.warning(f"{folder}: left out {name}: {why}")
    return members, left_out


def _read(file: Path, settings: Settings) -> Document:
    """A file in other languages would be given the job's, and its pairs stored under them."""
    for named, wanted in zip(
        documents.document_languages(file), (settings.source, settings.target), strict=True
    ):
        if named and wanted and not compatible(normalise(named), wanted):
            raise FileError(file, f"is for {named}, and the job is for {wanted}")
    return documents.read_with(file, settings)


def _is_translation(folder: Path, name: Path, target: str | None) -> bool:
    """It lies in a marked folder, or is named as `a.hu.txt`, `a.hu/b.txt` or `hu/a.txt` beside its source."""
    if any((folder / parent / MARK).exists() for parent in name.parents[:-1]):
        return True
    for code in {target, base(target)} if target else ():
        source = folder.joinpath(*(p.removesuffix(f".{code}") for p in name.parts[:-1] if p != code))
        source /= name.stem.removesuffix(f".{code}") + name.suffix
        sources = [source, *(source.with_suffix(old) for old, new in BECOMES.items() if new == name.suffix)]
        if source != folder / name and any(map(os.path.isfile, sources)):
            return True
    return False


def _cause(error: MmtmError) -> str:
    if not isinstance(error, FileError):
        return str(error)
    return f"line {error.line}: {error.cause}" if error.line else error.cause


def _is_document(path: Path) -> bool:
    return path.suffix.lower() in documents.DOCUMENT_FORMATS
