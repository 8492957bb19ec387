"""The numbers, placeholders, accelerators and tags that a translation must carry over."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mmtm.checks import software
from mmtm.checks.caution import Caution
from mmtm.checks.fault import Fault
from mmtm.checks.prose import EMAIL
from mmtm.rules import Rules
from mmtm.text import icu
from mmtm.text.segment import Segment

EXCESS = re.compile("the translation has “(.*?)”")
QUOTED = re.compile("“(.*?)”")


def comparable(source: Segment, target: Segment) -> tuple[Segment, Segment]:
    """Each language has its own branches of an ICU message, so only the one that all have is compared."""
    if not (original := icu.parse(source.text)) or not (translation := icu.parse(target.text)):
        return source, target
    ours, theirs = (
        Segment(icu.flattened(m), tuple(dict.fromkeys(replace(t, position=0) for t in s.tags)))
        for m, s in ((original, source), (translation, target))
    )
    return ours, theirs


def cautions(
    rules: Rules, source: Segment, target: Segment, languages: tuple[str, str], form: str | None
) -> list[Caution]:
    """`form` is the target's plural category."""
    if original := icu.parse(source.text):
        translation = icu.parse(target.text)
        found = software.message(original, translation, languages[1])
        if not translation:
            return found
        source, target = comparable(source, target)
    else:
        found = software.accelerator(source.text, target.text, languages[0])
    found += [Caution(kind, message) for kind, message in rules.check(source, target)]
    if form and software.number_may_differ(source.text, target.text, form, languages[1]):
        return [each for each in found if each.kind != "placeholder"]
    return found


def faults(
    rules: Rules, source: Segment, target: Segment, languages: tuple[str, str], form: str | None
) -> Iterator[Fault]:
    """The cautions, less those about e-mail addresses, which are reported with URLs."""
    found = cautions(rules, source, target, languages, form)
    lacks_number = any(each.kind == "number" and not each.message.endswith("lacks") for each in found)
    for each in found:
        quoted = match[1] if (match := QUOTED.search(each.message)) else ""
        if each.kind == "placeholder" and re.fullmatch(EMAIL, quoted):
            continue
        place = (
            re.search(rf"(?<!\d){re.escape(quoted)}(?!\d)", target.text)
            if EXCESS.match(each.message)
            else None
        )
        # A number that only the translation has often stands for a word: "second", "a dozen".
        doubtful = each.kind == "number" and not lacks_number
        yield Fault(each.kind, each.message, place.span() if place else None, doubtful)
