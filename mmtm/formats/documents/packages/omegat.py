"""An OmegaT project: its source folder, with the translations that the project has already."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mmtm.errors import FileError
from mmtm.formats.documents.document import Document, Passage, Settings, Translation
from mmtm.formats.documents.folder import Folder, read_folder
from mmtm.formats.files import faults
from mmtm.formats.omegat.project import Project
from mmtm.formats.omegat.units import read_memory, tagged
from mmtm.formats.reading import Options, log
from mmtm.text.language import compatible
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit

FILLING = ("enforce", "working", "auto")  # the memories that fill segments, the strongest first


class Known(NamedTuple):
    """The project's translation of a passage."""

    target: Segment
    enforced: bool


def read_document(path: Path, settings: Settings) -> Document:
    return ProjectFolder(path, settings)


def document_languages(path: Path) -> tuple[str | None, str | None]:
    project = Project(path)
    return project.source, project.target


def offered_output(path: Path) -> Path:
    return Project(path).folder("target")


class Filled(Document):
    """A source file with the project's translations, which are written wherever no newer ones are."""

    def __init__(self, plain: Document, known: Mapping[int, Known]) -> None:
        self._plain = plain
        self._held = {
            n: Translation(each.target, score=100, kind="exact", confirmed=True) for n, each in known.items()
        }
        passages = list(plain.passages)
        for n, (target, locked) in known.items():
            passages[n] = replace(passages[n], target=target, reviewed=True, in_progress=False, locked=locked)
        super().__init__(plain.path, passages)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        new = {n: each for n, each in translations.items() if not self.passages[n].locked}
        self._plain.write(path, self._held | new)


class ProjectFolder(Folder):
    """An OmegaT project as a document to translate. It is written as a folder of translated files."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._project = project = Project(path)
        for asked, own in ((settings.source, project.source), (settings.target, project.target)):
            if asked and not compatible(asked, own):
                raise FileError(path, f"is a project from {project.source} to {project.target}, not {asked}")
        if not (sources := project.folder("source")).is_dir():
            raise FileError(sources, "is the project's source folder, and does not exist")
        plain = Folder(sources, *read_folder(sources, settings, project.is_excluded))
        shares = plain.shares(_known(project, plain.passages))
        filled = {name: Filled(member, known) for name, member, known in shares}
        super().__init__(project.root, filled, plain.left_out)

    def check_output(self, path: Path) -> None:
        """The project's own target folder is made with whatever folders lead to it."""
        if path.exists() or path.resolve() != self._project.folder("target").resolve():
            super().check_output(path)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        with faults(path):
            path.mkdir(parents=True, exist_ok=True)
        Folder(self._project.folder("source"), self.members, self.left_out).write(path, translations)
        if any(each.kind != "file" or each.edited for each in translations.values()):
            log.warning(
                f"{self.path}: project_save.tmx is not changed, so OmegaT does not know the new "
                "translations; to hand them over, `mmtm export` them to a .tmx file in tm/auto"
            )


def _known(project: Project, passages: Sequence[Passage]) -> dict[int, Known]:
    """The passages that the project has translated, by index."""
    places: dict[str, list[int]] = {}
    for n, passage in enumerate(passages):
        if not passage.locked and not passage.usage.form:  # OmegaT numbers plural forms in its own way
            places.setdefault(passage.source.text.strip(), []).append(n)
    best: dict[int, tuple[tuple[int, bool], Segment]] = {}
    for file in project.memories():
        for unit in read_memory(project, file, Options()) if file.role in FILLING else ():
            if not isinstance(unit, Unit):
                continue
            source, target = (variant.segment for variant in unit.variants[:2])
            found, place = places.get(source.text.strip(), []), dict(unit.attributes)
            rank = FILLING.index(file.role), "file" not in place  # an alternative outranks the default
            for n in _meant(place, found, passages) if "file" in place else found:
                fitted = _with_tags(passages[n].source, source, target)
                if fitted and (n not in best or rank < best[n][0]):
                    best[n] = rank, fitted
    return {n: Known(target, FILLING[role] == "enforce") for n, ((role, _), target) in best.items()}


def _meant(place: Mapping[str, str], found: Sequence[int], passages: Sequence[Passage]) -> list[int]:
    """Which of the passages with its source an alternative translation is for."""

    def neighbours(n: int) -> list[str]:
        return [
            passages[k].source.text.strip() if 0 <= k < len(passages) and passages[k].file == name else ""
            for k in (n - 1, n + 1)
        ]

    name = place["file"].replace("\\", "/")
    found = [n for n in found if passages[n].file == name]
    keys = {place.get("id"), place.get("path")} - {None, ""}
    if keyed := [n for n in found if keys.intersection(passages[n].usage)]:
        return keyed
    if "prev" in place or "next" in place:
        around = [tagged(Segment(place.get(side, ""))).text.strip() for side in ("prev", "next")]
        return [n for n in found if neighbours(n) == around]
    return found if len(found) == 1 else []


def _with_tags(own: Segment, source: Segment, target: Segment) -> Segment | None:
    """The target with the tags of `own`, if OmegaT found the same ones in the sentence."""
    if not own.tags:
        return Segment(target.text)
    if [(tag.position, tag.kind) for tag in own.tags] != [(tag.position, tag.kind) for tag in source.tags]:
        return None
    ours = {(tag.kind, tag.id): mine for tag, mine in zip(source.tags, own.tags, strict=True)}
    if sorted((tag.kind, tag.id) for tag in target.tags) != sorted(ours):
        return None
    return Segment(target.text, tuple(replace(ours[t.kind, t.id], position=t.position) for t in target.tags))
