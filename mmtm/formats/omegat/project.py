"""What omegat.project says, and the memories and glossaries in the folders that it names."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.folder import visible_files
from mmtm.formats.reading import Options, language
from mmtm.formats.xml_stream import elements

SETTINGS = "omegat.project"
GLOSSARIES = (".txt", ".tab", ".utf8", ".csv", ".tsv", ".tbx")
PENALTY = re.compile(r"penalty-(\d+)")
WILDCARDS = {"**/": "(.*/)?", "/**": "(/.*)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}


@dataclass(frozen=True, slots=True)
class MemoryFile:
    """A TMX file of a project, and what its folder says of it."""

    path: Path
    name: str  # as in tm/auto/old.tmx
    role: str = ""  # "working" for project_save.tmx, or the folder in tm/ that holds it, such as "enforce"
    penalty: int = 0


def is_project(path: Path) -> bool:
    """The folder, or its omegat.project."""
    return os.path.isfile(path if path.name == SETTINGS else path / SETTINGS)


class Project:
    """An OmegaT project's languages and folders."""

    def __init__(self, path: Path) -> None:
        self.root = path.parent if path.name == SETTINGS else path
        self._settings: dict[str, str] = {}
        self._excluded: list[re.Pattern[str]] = []
        file = self.root / SETTINGS
        for project in elements(file, Options(), "omegat", "project"):
            self._settings = {each.tag: (each.text or "").strip() for each in project}
            self._excluded = [_pattern(mask.text or "") for mask in project.iterfind("*/mask")]
        if not all(codes := [self._settings.get(name, "") for name in ("source_lang", "target_lang")]):
            raise FileError(file, "does not name its source and target language")
        self.source, self.target = (language(file, code) for code in codes)

    def folder(self, kind: str) -> Path:
        """That for source, target, tm or glossary."""
        return self._place(f"{kind}_dir") or self.root / kind

    def is_excluded(self, name: str) -> bool:
        """For a path within the source folder."""
        return any(pattern.fullmatch(name) for pattern in self._excluded)

    def memories(self) -> Iterator[MemoryFile]:
        if (working := self.root / "omegat" / "project_save.tmx").is_file():
            yield MemoryFile(working, "omegat/project_save.tmx", "working")
        for file in visible_files(self.folder("tm")):
            name = file.relative_to(self.folder("tm"))
            role = name.parts[0] if len(name.parts) > 1 else ""
            # tmx2source shows the source in a third language, and is no memory.
            if name.name.lower().endswith((".tmx", ".tmx.gz")) and role != "tmx2source":
                points = [int(match[1]) for part in name.parts[:-1] if (match := PENALTY.fullmatch(part))]
                yield MemoryFile(file, f"tm/{name.as_posix()}", role, min(points[-1], 100) if points else 0)

    def glossaries(self) -> list[Path]:
        own = self._place("glossary_file")
        files = [*visible_files(self.folder("glossary")), *([own] if own and own.is_file() else [])]
        distinct = {os.path.realpath(file): file for file in files if file.suffix.lower() in GLOSSARIES}
        return [file for file in distinct.values() if file.stat().st_size]

    def _place(self, setting: str) -> Path | None:
        value = self._settings.get(setting, "")
        return None if value in ("", "__DEFAULT__") else self.root / value.replace("\\", "/")


def _pattern(mask: str) -> re.Pattern[str]:
    """A mask that does not begin with a slash holds at any depth."""
    mask = mask.strip().replace("\\", "/")
    mask = mask[1:] if mask.startswith("/") else "**/" + mask.removeprefix("**/")
    pieces = re.split(r"(\*\*/|/\*\*|\*\*|\*|\?)", mask + "**" * mask.endswith("/"))
    return re.compile("".join(WILDCARDS.get(piece) or re.escape(piece) for piece in pieces))
