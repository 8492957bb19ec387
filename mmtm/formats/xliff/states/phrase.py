"""Phrase's MXLIFF: on the unit, the workflow step that confirmed it, and its origin and score."""

import time

from mmtm.formats.xliff.inline import PHRASE, inherited
from mmtm.formats.xliff.states.standing import (
    DRAFT,
    MACHINE,
    MACHINE_MADE,
    MATCHES,
    Provenance,
    Standing,
    assign,
    percent,
)
from mmtm.formats.xml_stream import Element

CONFIRMED, LOCKED, ORIGIN, EDITED = (
    PHRASE + name for name in ("confirmed", "locked", "trans-origin", "level-edited")
)


def read(unit: Element) -> Standing:
    stated = unit.get(CONFIRMED)
    if step := _step(unit) if stated == "true" else percent(stated):
        return Standing(awaits_step=step < _step(unit))
    origin = unit.get(ORIGIN, "null")
    proposed = origin not in ("", "null") and unit.get(EDITED) != "true"
    return Standing(MACHINE_MADE if proposed and MACHINE.search(origin) else DRAFT, proposed=proposed)


def write(unit: Element, new: Provenance) -> None:
    # Phrase shows a segment as confirmed only if it has the number of the file's own step.
    unit.set(CONFIRMED, str(_step(unit)) if not new.review and (new.confirmed or new.by_hand) else "0")
    if new.untouched:
        return
    unit.set(EDITED, "true" if new.by_hand else "false")
    unit.set(PHRASE + "modified-at", str(time.time_ns() // 10**6))
    assign(unit, PHRASE + "modified-by", None)
    if new.kind != "file":  # Phrase keeps the origin and score of the match that a target began as
        unit.set(ORIGIN, "tm" if new.kind in MATCHES else "mt" if new.kind == "machine" else "null")
        assign(unit, PHRASE + "trans-origin-detail", None)
        for name in ("score", "gross-score"):
            unit.set(PHRASE + name, str(new.score / 100 if new.kind in MATCHES else 0.0))


def _step(unit: Element) -> int:
    return percent(inherited(unit, PHRASE + "level")) or 1
