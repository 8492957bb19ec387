"""The findings that the user has dismissed, kept as a list of their ids."""

import hashlib
import json
import re
from pathlib import Path

from mmtm import resources
from mmtm.checks.fault import Fault
from mmtm.errors import MmtmError
from mmtm.formats.files import faults
from mmtm.text.segment import Segment

DIGITS = 12
ID = re.compile(f"[0-9a-f]{{{DIGITS}}}")


def identify(fault: Fault, source: Segment, target: Segment) -> str:
    """By the texts and not their place, so that a dismissal holds in the exported file too."""
    sides = [(each.text, [(tag.position, tag.kind) for tag in each.tags]) for each in (source, target)]
    return hashlib.sha256(json.dumps([fault.kind, fault.message, sides]).encode()).hexdigest()[:DIGITS]


def dismissed() -> set[str]:
    found: set[str] = set()
    for line in resources.read_text(_path()).split() if _path().exists() else ():
        (found.discard if line.startswith("-") else found.add)(line.removeprefix("-"))
    return found


def record(id: str, dismiss: bool) -> None:
    """Only appends, so that a workbench and a command that write at once lose nothing."""
    if not ID.fullmatch(id):
        raise MmtmError(f"{id!r} is not the id of a finding, which has {DIGITS} letters and digits")
    with faults(path := _path()):
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as file:
            file.write(f"{'' if dismiss else '-'}{id}\n")


def _path() -> Path:
    return resources.config_folder() / "dismissed.txt"
