"""SDLXLIFF: the confirmation level and origin on <sdl:seg>, and earlier origins nested inside it."""

from lxml import etree

from mmtm.formats.xliff.states.standing import (
    DRAFT,
    MACHINE,
    MACHINE_MADE,
    MATCHES,
    NEEDS_REVIEW,
    Provenance,
    Standing,
    percent,
)
from mmtm.formats.xml_stream import Element

SDL = "{http://sdl.com/FileTypes/SdlXliff/1.0}"
ORIGIN = ("origin", "origin-system", "percent", "struct-match", "text-match")
# The values that describe a target. The others describe the source, and stay.
OF_TARGET = ("created_by", "created_on", "last_modified_by", "modified_on", "SDL:OriginalTranslationHash")


def read(record: Element) -> Standing:
    level, origin = record.get("conf", "Unspecified"), record.get("origin", "")
    if level.startswith("Approved"):
        return Standing(approved=True)
    rejected = level.startswith("Rejected")
    untranslated = level == "Unspecified" and percent(record.get("percent")) < 100  # "Not Translated"
    if MACHINE.search(origin):
        return Standing(
            MACHINE_MADE, untranslated, proposed=level == "Draft", confirmed=level == "Translated"
        )
    if rejected:
        return Standing(NEEDS_REVIEW)
    if untranslated or level == "Draft":
        return Standing(DRAFT, untranslated, proposed=origin not in ("", "interactive"))
    return Standing()


def write(record: Element, new: Provenance) -> None:
    record.set("conf", "Draft" if new.review else "ApprovedTranslation" if new.approved else "Translated")
    if new.untouched:
        return
    old = {name: str(record.attrib.pop(name)) for name in ORIGIN if name in record.attrib}
    earlier = record.findall(SDL + "prev-origin")
    for child in [*earlier, *(v for v in record.findall(SDL + "value") if v.get("key") in OF_TARGET)]:
        record.remove(child)
    began, earlier = (old, earlier) if new.kind == "file" else (_origin(new), [])
    for name, value in ({"origin": "interactive"} if new.by_hand else began).items():
        record.set(name, value)
    if new.by_hand and began.get("origin", "interactive") != "interactive":
        previous = etree.SubElement(record, SDL + "prev-origin", began)
        previous.extend(earlier)
        earlier = [previous]
    record[:0] = earlier


def _origin(new: Provenance) -> dict[str, str]:
    if new.kind in MATCHES:
        found = {"origin": "tm", "origin-system": "mmtm", "percent": str(min(new.score, 100))}
        return found | ({"text-match": "SourceAndTarget"} if new.score > 100 else {})
    return {
        "machine": {"origin": "mt", "origin-system": "mmtm"},
        "repeated": {"origin": "auto-propagated", "origin-system": "mmtm", "percent": "100"},
        # Trados has no word for it, and "tm" or a percentage would be billed as a stored match.
        "composed": {"origin": "unknown", "origin-system": "mmtm composed"},
    }.get(new.kind, {})
