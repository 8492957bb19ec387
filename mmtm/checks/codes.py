"""What a translation copies letter for letter: addresses, codes such as XR-20, and trademark signs."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from mmtm.checks.fault import Fault
from mmtm.checks.prose import EMAIL, URL, prose

ADDRESS = re.compile(f"{URL}|{EMAIL}")
LOCAL = "file:"  # an example of a path, whose names are translated
CODE = re.compile(r"(?<![\w-])(?=[A-Z\d-]*[A-Z])(?=[A-Z-]*\d)[A-Z\d]+(?:-[A-Z\d]+)*(?![A-Za-z\d])")
TRANSLATABLE = re.compile(r"\d+[A-Z]{1,2}|[A-Z]{4,}\d+[A-Z]*")  # 3D, 4GB, and a function such as DAYS360
DIGITS = re.compile(r"\d+")
JOINTS = re.compile(r"[\s‐‑–_&~-]")
SIGNS = {"™": "(TM)", "®": "(R)", "©": "(C)"}


def addresses(source: str, target: str) -> Iterator[Fault]:
    """URLs and e-mail addresses. A language may join an ending to one with a hyphen."""
    ours = [each for each in ADDRESS.findall(source) if not each.startswith(LOCAL)]
    theirs = [each for each in ADDRESS.finditer(target) if not each[0].startswith(LOCAL)]
    lost = [a for a in ours if not any(_same(a, b[0]) for b in theirs)]
    added = [b for b in theirs if not any(_same(a, b[0]) for a in ours) and b[0] not in source]
    for a, b in zip(lost, added, strict=False):
        yield Fault("url", f"the translation has “{b[0]}” where the source has “{a}”", b.span())
    for a in lost[len(added) :]:
        yield Fault("url", f"the translation lacks “{a}”")
    for b in added[len(lost) :]:
        yield Fault("url", f"the translation has “{b[0]}”, which the source lacks", b.span())


def _same(ours: str, theirs: str) -> bool:
    ours, theirs = unquote(ours), unquote(theirs)
    return ours == theirs or (theirs.startswith(f"{ours}-") and theirs[len(ours) + 1 :].isalpha())


def check(source: str, target: str) -> Iterator[Fault]:
    """A code whose digits are all there, for the check of numbers reports any other."""
    theirs = JOINTS.sub("", target).upper()
    for code in CODE.findall(prose(source)):
        digits = DIGITS.findall(code)
        if JOINTS.sub("", code) in theirs or not all(run in target for run in digits):
            continue
        rivals = (m for m in CODE.finditer(target) if m[0] not in source and DIGITS.findall(m[0]) == digits)
        doubtful = bool(TRANSLATABLE.fullmatch(code))
        if rival := next(rivals, None):
            message = f"the translation has “{rival[0]}” where the source has “{code}”"
            yield Fault("code", message, rival.span(), doubtful)
        else:
            yield Fault("code", f"the translation lacks “{code}”", doubtful=doubtful)
    for sign, spelt in SIGNS.items():
        if sign in source and sign not in target and spelt not in target.upper():
            yield Fault("code", f"the translation lacks “{sign}”")
