"""Saves an alignment after every change."""

import hashlib
import threading
from pathlib import Path

from platformdirs import user_data_path

import mmtm


def draft_of(alignment: "mmtm.DocumentAlignment", home: Path | None) -> Path:
    """Named by the documents and their text, so the same two find it again however they are aligned."""
    sides = ("".join(getattr(row, side) for row in alignment.rows) for side in ("source", "target"))
    key = ascii((alignment.files, ["".join(text.split()) for text in sides]))
    name = f"{hashlib.sha256(key.encode()).hexdigest()[:24]}.alignment.json"
    return (home or user_data_path("mmtm")) / "alignments" / name


class Keeper:
    """Writes in other threads, one at a time, so that the newest state is the last to reach the disk."""

    def __init__(self) -> None:
        self._lock = threading.Lock()

    def write(self, alignment: "mmtm.DocumentAlignment", path: Path) -> None:
        with self._lock:
            if alignment.modified:
                path.parent.mkdir(parents=True, exist_ok=True)
                alignment.save(path)

    def move(self, alignment: "mmtm.DocumentAlignment", path: Path, draft: Path | None) -> None:
        """Saves to the user's own file. The draft goes, or it would later be resumed in an older state."""
        with self._lock:
            alignment.save(path)
            if draft and draft != path:
                draft.unlink(missing_ok=True)
