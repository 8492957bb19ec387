"""Saved keys. Each is for one engine at one origin, so that it is never sent to another host."""

import json
import logging
import os
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import mkstemp

from mmtm.engines.address import Secret
from mmtm.errors import FileError
from mmtm.formats.files import faults
from mmtm.resources import config_folder, read_text

log = logging.getLogger("mmtm")
FILE = "engine-keys.json"


def saved_keys() -> dict[str, Secret]:
    """By the engine's name and its origin, with a space between them."""
    if not (path := config_folder() / FILE).exists():
        return {}
    if sys.platform != "win32" and path.stat().st_mode & 0o077:
        log.warning(f"{path} holds keys, and others may read it; run chmod 600 on it")
    with suppress(ValueError, FileError):  # a decoder's error holds the file's text
        keys = json.loads(read_text(path))
        if isinstance(keys, dict) and all(isinstance(key, str) for key in keys.values()):
            return {place: Secret(key) for place, key in keys.items()}
    raise FileError(path, "cannot be read as a JSON object of keys; mend or delete it")


def write_keys(keys: dict[str, Secret]) -> None:
    path = config_folder() / FILE
    with faults(path):
        if not keys:
            path.unlink(missing_ok=True)
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, draft = mkstemp(dir=path.parent, prefix=".mmtm-")  # for its owner alone, from the start
        try:
            with open(handle, "w", encoding="utf-8") as file:
                json.dump(keys, file, indent=2)
            os.replace(draft, path)
        finally:
            Path(draft).unlink(missing_ok=True)
