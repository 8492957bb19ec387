"""The most characters that a unit allows its target. Limits in pixels, lines or bytes are not read."""

from mmtm.formats.xliff.inline import inherited
from mmtm.formats.xliff.states.memoq import MEMOQ
from mmtm.formats.xml_stream import Element

SIZES = "{urn:oasis:names:tc:xliff:sizerestriction:2.0}"


def limit(unit: Element) -> int | None:
    if restriction := unit.get(SIZES + "sizeRestriction"):  # "25,100" is from 25 to 100, and * is no end
        file = next(unit.iterancestors("{*}file"), unit)
        # They stand before the units, all of which a search for them alone would go through each time.
        first = next(file.iterchildren(SIZES + "profiles", "{*}unit", "{*}group"), None)
        profiles = first if first is not None and first.tag == SIZES + "profiles" else None
        counts = profiles is None or profiles.get("generalProfile", "") in ("", "xliff:codepoints")
        given = restriction.rpartition(",")[2] if counts else ""
    elif inherited(unit, "size-unit") == "char":  # the default is pixel
        given = inherited(unit, "maxwidth") or ""
    else:
        given = unit.get(MEMOQ + "maxlengthchars", "")
    return (int(given) or None) if given.strip().isdecimal() and len(given) < 10 else None
