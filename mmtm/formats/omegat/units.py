"""An OmegaT project as a memory: project_save.tmx, and the TMX files in tm/."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Literal

from mmtm.errors import FileError
from mmtm.formats.omegat.project import MemoryFile, Project
from mmtm.formats.reading import Options, Skipped, log, original_language, require, served
from mmtm.formats.tmx import units as tmx
from mmtm.text.segment import Segment, Tag
from mmtm.text.unit import BY_MACHINE, Unit

SHORTCUT = re.compile(r"<(/?)[a-zA-Z]+(\d+)(/?)>")  # OmegaT keeps a tag as text: <f0>, </f0>, <br1/>


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    project = Project(path)
    require(path, options, [project.source, project.target])
    if not (files := list(project.memories())):
        raise FileError(path, "is an OmegaT project that has no memory yet")
    for file in files:
        if file.penalty:
            log.warning(
                f"{file.path}: its penalty of {file.penalty} is not imported; "
                "to keep one, import the file into a memory of its own"
            )
        yield from read_memory(project, file, options)
    for glossary in project.glossaries():
        log.warning(f"{glossary}: holds terms, which `mmtm lexicon import` stores")


def read_memory(project: Project, file: MemoryFile, options: Options) -> Iterator[Unit | Skipped]:
    """The units that have the project's languages, with those two as their first variants."""
    pair = [project.source, project.target]
    for unit in tmx.read_units(file.path, replace(options, source=None, target=None)):
        if isinstance(unit, Skipped):
            yield replace(unit, file=str(file.path))
            continue
        variants = {variant.language: variant for variant in unit.variants}
        if len(found := served(pair, variants)) < 2:
            yield Skipped(0, f"lacks {' or '.join(pair)}", str(file.path))
            continue
        source, target = (variants.pop(found[code]) for code in pair)
        if file.role == "mt":
            target = replace(target, translator=BY_MACHINE)
        sides = (replace(each, segment=tagged(each.segment)) for each in (source, target, *variants.values()))
        original = original_language(options, list(found.values()), source.language)
        yield replace(unit, variants=tuple(sides), original_language=original)


def tagged(segment: Segment) -> Segment:
    """With tags for OmegaT's shortcuts."""
    if segment.tags:
        return segment
    text, *rest = SHORTCUT.split(segment.text)
    tags = []
    for closing, number, empty, after in zip(*[iter(rest)] * 4, strict=True):
        kind: Literal["open", "close", "empty"] = "close" if closing else "empty" if empty else "open"
        tags.append(Tag(len(text), kind, str(int(number) + 1)))
        text += after
    return Segment(text, tuple(tags))
