"""A Trados package as a memory: the memories that it holds, or else its finished translations."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats import folder
from mmtm.formats.reading import EXPORT_TERMBASE, Options, Skipped, log, served
from mmtm.formats.trados import memory
from mmtm.formats.trados.manifest import Manifest
from mmtm.formats.xliff import units as xliff
from mmtm.text.unit import Unit


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    manifest = Manifest(path)
    tell_of_termbases(manifest)
    with folder.unpacked(path) as scratch:
        if names := manifest.members(".sdltm"):
            files = [scratch.joinpath(*folder.member_parts(name)) for name in names]
            files = [
                f for f in files if len(served(options.asked, memory.languages(f))) == len(options.asked)
            ]
            if not files:
                raise FileError(path, f"has no memory with {' and '.join(options.asked)}")
        else:
            targets = [manifest.target(options.target)] if options.target else manifest.targets
            names = [n for code in targets for n in manifest.files(code) if n.lower().endswith(".sdlxliff")]
            files = [scratch.joinpath(*folder.member_parts(name)) for name in names]
        for file in files:
            reader = memory if file.suffix.lower() == ".sdltm" else xliff
            for item in reader.read_units(file, options):
                yield (
                    replace(item, file=str(path / file.relative_to(scratch)))
                    if isinstance(item, Skipped)
                    else item
                )


def tell_of_termbases(manifest: Manifest) -> None:
    for name in manifest.members(".sdltb"):
        log.warning(f"{manifest.path} holds the termbase {name}, which mmtm cannot read; {EXPORT_TERMBASE}")
