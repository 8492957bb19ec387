"""Which file keeps the drafts of a job."""

import hashlib
import os
from pathlib import Path

from mmtm.formats.files import faults, write_bytes
from mmtm.text.language import general, regional_script


def file_for(folder: Path, document: Path | None, languages: tuple[str, str]) -> Path:
    """Regional variants share one, unless their scripts differ, as those of zh-CN and zh-TW do."""
    key = repr((document and os.path.realpath(document), general(*languages)))
    shared = folder / f"{hashlib.sha256(key.encode()).hexdigest()[:24]}.jsonl"
    own = shared.with_stem("-".join(filter(None, [shared.stem, *map(regional_script, languages)])))
    with faults(shared):
        if shared.exists() and not own.exists():  # the first release kept every script's drafts there
            with write_bytes(own) as file:
                file.write(shared.read_bytes())
    return own
