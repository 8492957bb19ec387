"""Trados packages (.sdlppx, .sdlrpx): the files to work on in one language, written as a return package."""

from collections.abc import Mapping
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.documents.bundle import Bundle
from mmtm.formats.documents.document import Document, Passage, Settings, Translation
from mmtm.formats.documents.packages.members import label, read_members, written
from mmtm.formats.extensions import check_extension
from mmtm.formats.reading import log
from mmtm.formats.trados.manifest import Manifest, Returned
from mmtm.formats.trados.package import tell_of_termbases
from mmtm.text.language import compatible


def read_document(path: Path, settings: Settings) -> Document:
    return Package(path, settings)


def document_languages(path: Path) -> tuple[str | None, str | None]:
    manifest = Manifest(path)
    return manifest.source, manifest.targets[0] if len(manifest.targets) == 1 else None


def chosen_target(path: Path, asked: str | None) -> str:
    return Manifest(path).target(asked)


class Package(Document):
    """A project or return package as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._manifest = manifest = Manifest(path)
        if settings.source and not compatible(settings.source, manifest.source):
            raise FileError(path, f"is from {manifest.source}, not {settings.source}")
        self._target = manifest.target(settings.target)
        names = manifest.files(self._target)
        bilingual = [name for name in names if name.lower().endswith(".sdlxliff")]
        if others := ", ".join(label(name) for name in names if name not in bilingual):
            if not bilingual:
                raise FileError(path, f"has no SDLXLIFF file to work on, only {others}")
            log.warning(f"{path}: not SDLXLIFF, and so left out of the job and the return package: {others}")
        if memories := ", ".join(map(label, manifest.members(".sdltm"))):
            log.warning(f"{path} holds {memories}; to use that, `mmtm import` the package")
        tell_of_termbases(manifest)
        self._members = read_members(manifest.archive, bilingual, settings)
        self._bundle = Bundle(path, {label(name): member for name, member in self._members.items()})
        if len(self._bundle.members) < len(self._members):
            raise FileError(path, "holds two files of the same name")
        super().__init__(path, self._bundle.passages)

    def check_output(self, path: Path) -> None:
        check_extension(path, "a return package", [".sdlrpx"])
        super().check_output(path)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        changed: dict[str, bytes | None] = {}
        files = {}
        shares = zip(self._members.items(), self._bundle.shares(translations), strict=True)
        for (name, member), (_, _, own) in shares:
            changed[name] = data = written(member, own)
            finished = sum(_is_finished(passage, own.get(n)) for n, passage in enumerate(member.passages))
            files[name] = Returned(len(data), len(member.passages), finished)
        changed[self._manifest.name], listed = self._manifest.returned(files, self._target)
        archive = self._manifest.archive
        left_out = [name for name in (*archive.names, *archive.folders) if name not in listed]
        archive.write(path, dict.fromkeys(left_out) | changed)


def _is_finished(passage: Passage, translation: Translation | None) -> bool:
    if translation and translation.segment.text and not passage.locked:
        return not translation.review
    return passage.locked or passage.reviewed
