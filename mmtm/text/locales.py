"""A language's data in CLDR."""

from contextlib import suppress
from typing import TYPE_CHECKING

from mmtm.text.language import base

if TYPE_CHECKING:
    from babel import Locale


def locale_of(code: str) -> "Locale":
    """That of the code, or else of its base, or else the root."""
    from babel import Locale, UnknownLocaleError

    for candidate in (code, base(code)) if code != "und" else ():
        with suppress(UnknownLocaleError, ValueError):
            return Locale.parse(candidate, sep="-")
    return Locale("root")
