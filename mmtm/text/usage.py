"""What tells apart the translations of one software string: its context and its plural form."""

from typing import NamedTuple

from mmtm.text.segment import Attributes

CONTEXT, FORM, RESOURCE = NAMES = "msgctxt", "x-plural-form", "resname"  # attributes of a unit


class Usage(NamedTuple):
    """Where a string is to be used. None: nothing is known, so any translation serves."""

    context: str | None = None  # gettext's msgctxt; "" for an entry that has none
    form: str | None = None  # a plural category of CLDR, such as few
    resource: str | None = None  # XLIFF's resname. Most strings have their own, so another is no fault

    @property
    def attributes(self) -> Attributes:
        return tuple((name, value) for name, value in zip(NAMES, self, strict=True) if value)


ANYWHERE = Usage()


def values(attributes: Attributes, name: str) -> list[str]:
    return [value for each, value in attributes if each == name]


def contexts(attributes: Attributes) -> list[str]:
    return values(attributes, CONTEXT) or [""]


def merged(stored: Attributes, duplicate: Attributes) -> Attributes:
    """A unit serves wherever its duplicates did. An empty context says that it also stood without one."""
    new = [each for each in duplicate if each[0] in (FORM, RESOURCE)]
    if not set(contexts(duplicate)) <= set(contexts(stored)):
        new += [(CONTEXT, context) for context in (*contexts(stored), *contexts(duplicate))]
    return (*stored, *(each for each in dict.fromkeys(new) if each not in stored))
