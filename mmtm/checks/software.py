"""What a software string's translation must keep: its accelerator, and the syntax of an ICU message."""

from mmtm.checks.caution import Caution
from mmtm.text import accelerators, icu, placeholders, plurals


def accelerator(source: str, target: str, language: str) -> list[Caution]:
    if not (mark := accelerators.find(source, language)):
        return []
    count = sum(each.sign == mark.sign for each in accelerators.in_translation(source, target))
    if count > 1:
        return [Caution("accelerator", f"the translation has {count} accelerator marks “{mark.sign}”")]
    lacking = not count and mark.sign not in target
    return [Caution("accelerator", f"the translation lacks the accelerator mark “{mark.sign}”")] * lacking


def number_may_differ(source: str, target: str, form: str, language: str) -> bool:
    """A form for one number may spell it out, and a singular that also serves 21 must show it."""
    ours, theirs = ([*map(placeholders.unnumbered, placeholders.found(text))] for text in (source, target))
    more, fewer = sorted((ours, theirs), key=len, reverse=True)
    allowed = plurals.names_its_number(language, form) if more is ours else form == "one"
    return allowed and any(
        sorted(more[:n] + more[n + 1 :]) == sorted(fewer) and each[-1] not in "s@"
        for n, each in enumerate(more)
    )


def message(source: icu.Message, target: icu.Message | None, language: str) -> list[Caution]:
    if target is None:
        return [Caution("placeholder", "the translation is no sound ICU message, as the source is")]
    ours, theirs = _syntax(source), _syntax(target)
    faults = [f"the translation lacks {each}" for each in ours if each not in theirs]
    faults += [f"the translation has {each}, which the source lacks" for each in theirs if each not in ours]
    cautions = [Caution("placeholder", fault) for fault in faults]
    for argument in icu.arguments(target):
        if argument.type in (icu.PLURAL, icu.ORDINAL):
            given = {branch.selector for branch in argument.branches}
            for form, numbers in plurals.numbers(language, argument.type == icu.ORDINAL).items():
                if form not in given and form != "one" and not {f"={n}" for n in numbers} <= given:
                    cautions.append(Caution("plural", f"“{argument.name}” lacks the plural form “{form}”"))
    return cautions


def _syntax(message: icu.Message) -> list[str]:
    """Its arguments and the choices that a program makes, by name. Plural forms are each language's own."""
    found = []
    for argument in icu.arguments(message):
        found.append(f"the argument “{argument.name}”")
        found += [
            f"the choice “{branch.selector}” of “{argument.name}”"
            for branch in argument.branches
            if argument.type == icu.SELECT and branch.selector != "other"
        ]
    return list(dict.fromkeys(found))
