"""The .sdlproj file of a Trados package, which lists its languages, files and tasks.

<PackageProject PackageType="ProjectPackage">
  <ProjectFile Role="Translatable">
    <LanguageFile Guid="7" LanguageCode="hu-HU"><FileVersion PhysicalPath="hu-HU\\a.docx.sdlxliff"/>
  <ManualTask Status="Assigned"><TaskFile LanguageFileGuid="7" Purpose="WorkFile" Completed="false"/>
"""

from collections.abc import Collection, Iterable, Mapping
from datetime import UTC, datetime
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from mmtm.errors import FileError
from mmtm.formats.archive import Archive, xml_bytes
from mmtm.formats.reading import language
from mmtm.formats.xml_stream import Element
from mmtm.text.language import compatible

# What serves the translator, and does not go back: termbases, memories, dictionaries and analyses.
NOT_RETURNED = (
    "TermbaseConfiguration",
    "CascadeEntryItem",
    "ProjectTranslationProviderItem",
    "AutoSuggestDictionary",
    "AutomaticTask",
    "Report",
)


class Returned(NamedTuple):
    """A file as it goes back."""

    size: int  # in bytes
    segments: int
    finished: int


class Manifest:
    """A package's archive, and what its .sdlproj says. Files go by their names in the archive."""

    def __init__(self, path: Path) -> None:
        self.path, self.archive = path, Archive(path, "a Trados package")
        found = [name for name in self.members(".sdlproj") if not PureWindowsPath(name).name.startswith(".")]
        if not found:
            raise FileError(path, "is a ZIP archive, but not a Trados package: it has no .sdlproj file")
        self.name = self._inside(min(found, key=lambda name: len(PureWindowsPath(name).parts)))
        self._root = root = self.archive.parse(self.name)
        directions = (each.get("SourceLanguageCode") for each in root.iter("{*}LanguageDirection"))
        if not (source := root.findtext("{*}SourceLanguageCode") or next(directions, None)):
            raise FileError(path, f"{self.name} names no source language")
        self.source = language(path, source)
        self.targets = list(dict.fromkeys(map(self._language, self._work(root))))
        if not self.targets:
            raise FileError(path, "holds no file to work on in a target language")

    def members(self, *extensions: str) -> list[str]:
        return [name for name in self.archive.names if name.lower().endswith(extensions)]

    def target(self, asked: str | None) -> str:
        if asked in self.targets:
            return asked
        fitting = [code for code in self.targets if compatible(asked or code, code)]
        if len(fitting) != 1:
            lack = "" if fitting else f", not {asked}"
            raise FileError(self.path, f"is for {', '.join(self.targets)}{lack}; choose with `target=`")
        return fitting[0]

    def files(self, target: str) -> list[str]:
        """Those to work on in a language."""
        return [self._member(file) for file in self._work(self._root) if self._language(file) == target]

    def returned(self, files: Mapping[str, Returned], target: str) -> tuple[bytes, set[str]]:
        """The manifest of a return package, and the files that it lists: these and their sources."""
        root, now = self.archive.parse(self.name), f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%S.%f}0Z"
        root.attrib.update({"PackageType": "ReturnPackage", "PackageCreatedAt": now})
        _remove(root.iter(*(f"{{*}}{name}" for name in NOT_RETURNED)))
        work = [f for f in self._work(root) if self._language(f) == target and self._member(f) in files]
        sources = [
            other
            for file in work
            for other in (*file.itersiblings(preceding=True), *file.itersiblings())
            if self._language(other) == self.source and self._find(other)
        ]
        # An untouched copy in another language could replace a colleague's work when the agency opens it.
        _keep_only(root, {*work, *sources})
        for file in work:
            if (version := _latest(file)) is not None:
                version.attrib.update({"Size": str(files[self._member(file)].size), "FileTimeStamp": now})
        for task in root.iter("{*}ManualTask"):
            _report(task, {file.get("Guid"): files[self._member(file)] for file in work}, now)
        return xml_bytes(root), {self._member(file) for file in (*work, *sources)}

    def _work(self, root: Element) -> list[Element]:
        """The target files that the package's tasks name, or all translatable ones if it has no task."""
        sent = {each.get("TaskGuid") for each in root.iterfind("{*}PackageTasks/{*}TaskRef")}
        named = {
            file.get("LanguageFileGuid")
            for task in root.iter("{*}ManualTask")
            if not sent or task.get("Guid") in sent
            for file in _work_files(task)
        }
        return [
            file
            for file in root.iter("{*}LanguageFile")
            if _latest(file) is not None and self._language(file) != self.source
            if (file.get("Guid") in named if named else _is_translatable(file))
        ]

    def _language(self, file: Element) -> str:
        return language(self.path, code) if (code := file.get("LanguageCode")) else self.source

    def _find(self, file: Element) -> str | None:
        return self.archive.find(str(PureWindowsPath(self.name).parent / _physical_path(file)))

    def _member(self, file: Element) -> str:
        if not (name := self._find(file)):
            raise FileError(self.path, f"lists {_physical_path(file)} but does not hold it; ask for it again")
        return self._inside(name)

    def _inside(self, name: str) -> str:
        if PureWindowsPath(name).anchor or ".." in PureWindowsPath(name).parts:
            raise FileError(self.path, f"the name {name} leads out of the package")
        return name


def _latest(file: Element) -> Element | None:
    versions = file.iterfind("{*}FileVersions/{*}FileVersion")
    return max(versions, key=lambda version: version.get("VersionNumber", "").zfill(9), default=None)


def _physical_path(file: Element) -> str:
    return "" if (version := _latest(file)) is None else version.get("PhysicalPath", "")


def _is_translatable(file: Element) -> bool:
    return all(each.get("Role", "Translatable") == "Translatable" for each in file.iterancestors())


def _work_files(task: Element) -> list[Element]:
    return [file for file in task.iter("{*}TaskFile") if file.get("Purpose", "WorkFile") == "WorkFile"]


def _remove(elements: Iterable[Element]) -> None:
    for element in list(elements):
        if (parent := element.getparent()) is not None:
            parent.remove(element)


def _keep_only(root: Element, files: Collection[Element]) -> None:
    """Drops the other files, and whatever speaks of them alone."""
    guids = {None, *(file.get("Guid") for file in files)}
    _remove(file for file in root.iter("{*}LanguageFile") if file not in files)
    _remove(each for each in root.iter("{*}*") if each.get("LanguageFileGuid") not in guids)
    _remove(each for file in files for each in file.iter("{*}FileVersion") if each is not _latest(file))
    _remove(each for each in root.iter("{*}ProjectFile") if each.find(".//{*}LanguageFile") is None)
    _remove(task for task in root.iter("{*}ManualTask") if not _work_files(task))
    tasks = {task.get("Guid") for task in root.iter("{*}ManualTask")}
    _remove(each for each in root.iter("{*}TaskRef") if each.get("TaskGuid") not in tasks)


def _report(task: Element, files: Mapping[str | None, Returned], now: str) -> None:
    """A task is complete only when every segment of its files is finished."""
    segments = finished = 0
    for entry in _work_files(task):
        if file := files.get(entry.get("LanguageFileGuid")):
            entry.set("Completed", "true" if file.finished == file.segments else "false")
            segments, finished = segments + file.segments, finished + file.finished
    task.set("PercentComplete", str(100 * finished // segments if segments else 100))
    if finished == segments:
        task.attrib.update({"Status": "Completed", "CompletedAt": now})
    elif task.get("Status") == "Completed":
        task.set("Status", "Assigned")
        task.attrib.pop("CompletedAt", "")
