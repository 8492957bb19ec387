"""The segments of an XLIFF unit, and what each dialect says about their state."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from mmtm.formats.xliff.inline import inherited
from mmtm.formats.xml_stream import LANG, Element, name_of

UNITS = ("trans-unit", "unit")
SDL = "{http://sdl.com/FileTypes/SdlXliff/1.0}"
MEMOQ = "{MQXliff}"
MACHINE = re.compile(r"(?<![a-z])(n?mt|machine|automated-translation)(?![a-z])", re.IGNORECASE)
UNSURE = re.compile("fuzzy|rejected|needs|draft", re.IGNORECASE)
MACHINE_MADE, DRAFT, NEEDS_REVIEW = "is machine-made", "is a draft", "needs review"


@dataclass(frozen=True, slots=True)
class Part:
    """A segment: a whole trans-unit, one of its marked sentences, or a <segment> of 2.x."""

    unit: Element
    source: Element
    target: Element | None
    record: Element | None = None  # where its state is kept, if not on the unit: <sdl:seg> or <segment>

    @property
    def locked(self) -> bool:
        return (
            inherited(self.unit, "translate") == "no"
            or self.unit.get(MEMOQ + "locked", "false") != "false"
            or (self.record is not None and self.record.get("locked") == "true")
        )

    @property
    def state(self) -> str:
        return _state(self.record if name_of(self.unit) == "unit" else self.unit.find("{*}target"))

    @property
    def doubt(self) -> str | None:
        """Why the target is no finished translation, if the file says so. An approval settles it."""
        if self.record is not None and self.record.tag == SDL + "seg":
            return _trados_doubt(self.record)
        if status := self.unit.get(MEMOQ + "status"):
            exact = status == "PreTranslated" and _percent(self.unit.get(MEMOQ + "percent")) >= 100
            if exact or "Confirmed" in status or "Proofread" in status:
                return None
            return MACHINE_MADE if "Machine" in status else DRAFT
        if self.state in ("final", "signed-off", "reviewed"):
            return None
        if self.unit.get("approved") == "yes" and not UNSURE.search(self.state):
            return None
        holder = self.unit.find("{*}target") if self.record is None else self.record
        detail = "" if holder is None else holder.get("state-qualifier") or holder.get("subState", "")
        if MACHINE.search(said := f"{self.state} {detail}"):
            return MACHINE_MADE
        if self.state in ("new", "initial", "needs-translation"):
            return NEEDS_REVIEW if "review" in detail else DRAFT
        return NEEDS_REVIEW if UNSURE.search(said) else None


def _state(element: Element | None) -> str:
    return "" if element is None else element.get("state", "")


def _percent(text: str | None) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 4 else 0


def _trados_doubt(record: Element) -> str | None:
    level, origin = record.get("conf", ""), record.get("origin", "")
    if level.startswith("Approved"):
        return None
    if MACHINE.search(origin):
        return MACHINE_MADE
    if level.startswith("Rejected"):
        return NEEDS_REVIEW
    unconfirmed = not level and (origin == "source" or 0 < _percent(record.get("percent")) < 100)
    return DRAFT if level == "Draft" or unconfirmed else None


def sentences(element: Element | None) -> dict[str | None, Element]:
    marks = () if element is None else element.iter("{*}mrk")
    return {mark.get("mid"): mark for mark in marks if mark.get("mtype") == "seg"}


def parts(unit: Element) -> Iterator[Part]:
    if name_of(unit) == "unit":
        for segment in unit.iterchildren("{*}segment"):
            if (source := segment.find("{*}source")) is not None:
                yield Part(unit, source, segment.find("{*}target"), segment)
        return
    source, target = unit.find("{*}source"), unit.find("{*}target")
    sources, targets = sentences(unit.find("{*}seg-source")), sentences(target)
    # A target that was written without the sentence marks translates the whole source.
    whole = target is not None and not targets and "".join(map(str, target.itertext())).strip()
    if sources and not whole:
        records = {record.get("id"): record for record in unit.iter(SDL + "seg")}
        for mid, mark in sources.items():  # Trados writes the id "1 a" of a split segment as "1_x0020_a"
            record = records.get(mid, records.get((mid or "").replace("_x0020_", " ")))
            yield Part(unit, mark, targets.get(mid), record)
    elif source is not None:
        yield Part(unit, source, target, next(unit.iter(SDL + "seg"), None))


def languages(unit: Element) -> tuple[str | None, str | None]:
    def named(side: str, short: str) -> str | None:
        own = unit.find(f"{{*}}{side}")
        stated = inherited(unit, f"{side}-language") or inherited(unit, short)
        return stated or (None if own is None else own.get(LANG))

    return named("source", "srcLang"), named("target", "trgLang")


def original_data(unit: Element) -> dict[str, str]:
    found = unit.findall("{*}originalData/{*}data")
    return {data.get("id", ""): "".join(map(str, data.itertext())) for data in found}
