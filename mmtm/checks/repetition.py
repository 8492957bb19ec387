"""Words that were typed twice."""

from collections.abc import Iterator

import regex

from mmtm.checks.conventions import conventions_for
from mmtm.checks.fault import Fault
from mmtm.checks.prose import prose, unbroken
from mmtm.text.segment import Segment

TWICE = regex.compile(r"(?<![\w'’.&~/-])(\p{L}[\p{L}\p{M}]*+)[ \u00a0]+((?i:\1))(?![\w'’/-]|\.\w)")


def check(source: Segment, target: Segment, languages: tuple[str, str]) -> Iterator[Fault]:
    conventions = conventions_for(languages[1])
    found = list(TWICE.finditer(prose(target.text)))
    meant = conventions_for(languages[0]).doubled
    if not found or any(each[1].lower() not in meant for each in TWICE.finditer(source.text)):
        return
    for each in found:
        if each[1].lower() not in conventions.doubled and unbroken(target, each.span()):
            # In "the button Button", or "a A column", the second is a name.
            doubtful = conventions.reduplicates or (each[2] != each[1] and not each[2].islower())
            yield Fault("repeated", f"“{each[1]}” is repeated", each.span(), doubtful)
