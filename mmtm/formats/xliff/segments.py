"""The segments of an XLIFF unit, each with the dialect that keeps its state."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from mmtm.formats.xliff.inline import inherited
from mmtm.formats.xliff.states import memoq, phrase, trados, version1, version2
from mmtm.formats.xliff.states.memoq import MEMOQ
from mmtm.formats.xliff.states.standing import Provenance, Standing
from mmtm.formats.xliff.states.trados import SDL
from mmtm.formats.xml_stream import LANG, Element, child, name_of

UNITS = ("trans-unit", "unit")


class Dialect(Protocol):
    """A module of `states`. Its functions take the element that holds a segment's state."""

    def read(self, holder: Element, /) -> Standing: ...

    def write(self, holder: Element, new: Provenance, /) -> None: ...


class Part(NamedTuple):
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
            or self.unit.get(phrase.LOCKED) == "true"
            or (self.record is not None and self.record.get("locked") == "true")
        )

    @property
    def standing(self) -> Standing:
        dialect, holder = self._dialect()
        return dialect.read(holder)

    def mark(self, new: Provenance) -> None:
        dialect, holder = self._dialect()
        dialect.write(holder, new)

    def _dialect(self) -> tuple[Dialect, Element]:
        if self.unit.get(phrase.CONFIRMED) is not None:
            return phrase, self.unit
        if self.record is None:
            return memoq if self.unit.get(memoq.STATUS) else version1, self.unit
        return trados if self.record.tag == SDL + "seg" else version2, self.record


def sentences(element: Element | None) -> dict[str | None, Element]:
    marks = () if element is None else element.iter("{*}mrk")
    return {mark.get("mid"): mark for mark in marks if mark.get("mtype") == "seg"}


def parts(unit: Element) -> Iterator[Part]:
    if name_of(unit) == "unit":
        for segment in unit.iterchildren("{*}segment"):
            if (source := child(segment, "{*}source")) is not None:
                yield Part(unit, source, child(segment, "{*}target"), segment)
        return
    children = {name_of(each): each for each in reversed(unit) if isinstance(each.tag, str)}
    source, target = children.get("source"), children.get("target")
    sources = sentences(children["seg-source"]) if "seg-source" in children else {}
    targets = sentences(target) if sources else {}
    # A target that was written without the sentence marks translates the whole source.
    whole = sources and target is not None and not targets and "".join(map(str, target.itertext())).strip()
    if sources and not whole:
        records = {record.get("id"): record for record in unit.iter(SDL + "seg")}
        for mid, mark in sources.items():  # Trados writes the id "1 a" of a split segment as "1_x0020_a"
            record = records.get(mid, records.get((mid or "").replace("_x0020_", " ")))
            yield Part(unit, mark, targets.get(mid), record)
    elif source is not None:
        yield Part(
            unit, source, target, next(unit.iter(SDL + "seg"), None) if "seg-defs" in children else None
        )


def languages(unit: Element) -> tuple[str | None, str | None]:
    def named(side: str, short: str) -> str | None:
        if stated := inherited(unit, f"{side}-language") or inherited(unit, short):
            return stated
        own = child(unit, f"{{*}}{side}")
        return None if own is None else own.get(LANG)

    return named("source", "srcLang"), named("target", "trgLang")


def resource_name(unit: Element) -> str | None:
    return unit.get("resname") or unit.get("name")


def original_data(unit: Element) -> dict[str, str]:
    found = [data for each in unit.iterchildren("{*}originalData") for data in each.iterchildren("{*}data")]
    return {data.get("id", ""): "".join(map(str, data.itertext())) for data in found}
