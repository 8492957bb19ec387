"""Which file keeps the drafts of a job, and which its translation."""

import hashlib
import os
from pathlib import Path

from mmtm.formats.documents import offered_output
from mmtm.formats.documents.folder import common_folder
from mmtm.formats.files import faults, write_bytes
from mmtm.text.language import general, regional_script


def real_paths(given: Path | tuple[Path, ...] | None) -> str | list[str] | None:
    """The same for the same job, however its files were named."""
    if isinstance(given, tuple):
        return sorted(map(os.path.realpath, given))
    return os.path.realpath(given) if given else None


def file_for(folder: Path, document: Path | tuple[Path, ...] | None, languages: tuple[str, str]) -> Path:
    """Regional variants share one, unless their scripts differ, as those of zh-CN and zh-TW do."""
    key = repr((real_paths(document), general(*languages)))
    shared = folder / f"{hashlib.sha256(key.encode()).hexdigest()[:24]}.jsonl"
    own = shared.with_stem("-".join(filter(None, [shared.stem, *map(regional_script, languages)])))
    with faults(shared):
        if shared.exists() and not own.exists():  # the first release kept every script's drafts there
            with write_bytes(own) as file:
                file.write(shared.read_bytes())
    return own


def output_for(given: Path | tuple[Path, ...], language: str) -> Path:
    if isinstance(given, tuple):
        return common_folder(given) / language
    return offered_output(given, language)
