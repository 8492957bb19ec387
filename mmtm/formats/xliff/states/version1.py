"""XLIFF 1.2: `state` and `state-qualifier` on the target, and `approved` on the unit."""

from functools import lru_cache

from mmtm.formats.xliff.states.standing import (
    DRAFT,
    MACHINE,
    MACHINE_MADE,
    NEEDS_REVIEW,
    UNSURE,
    Provenance,
    Standing,
    assign,
)
from mmtm.formats.xml_stream import Element, child

QUALIFIERS = {
    "exact": "exact-match",
    "fuzzy": "fuzzy-match",
    "machine": "mt-suggestion",
    "repeated": "leveraged-inherited",
    "composed": "x-composed",
    "mixed": "x-mixed",
}
KINDS = {qualifier: kind for kind, qualifier in QUALIFIERS.items()} | {"leveraged-mt": "machine"}
EDITED = "x-edited-"


def read(unit: Element) -> Standing:
    target = child(unit, "{*}target")
    said = ("", "") if target is None else (target.get("state", ""), target.get("state-qualifier", ""))
    return _standing(*said, unit.get("approved") == "yes")


@lru_cache(64)  # a file has few of these, and many units
def _standing(state: str, qualifier: str, approved: bool) -> Standing:
    state, qualifier = state.strip().lower(), qualifier.strip().lower()
    untranslated = state in ("new", "needs-translation")
    approved = approved and not untranslated and not UNSURE.search(state)
    if approved or state in ("final", "signed-off", "reviewed"):
        return Standing(approved=state != "translated")  # many tools set `approved` on confirming
    origin = "" if qualifier.startswith((EDITED, QUALIFIERS["mixed"])) else qualifier
    said = f"{state} {origin}"
    if MACHINE.search(said):
        confirmed = state == "translated" and not UNSURE.search(said)
        return Standing(MACHINE_MADE, untranslated, proposed=not confirmed, confirmed=confirmed)
    if untranslated:
        return Standing(DRAFT, untranslated)
    if UNSURE.search(said):
        return Standing(NEEDS_REVIEW, proposed=bool(origin or "fuzzy" in state) and "rejected" not in said)
    return Standing(stated=bool(state or qualifier))


def write(unit: Element, new: Provenance) -> None:
    target = unit.find("{*}target")
    assert target is not None
    finished = "signed-off" if new.approved else "translated"
    target.set("state", "needs-review-translation" if new.review else finished)
    assign(target, "state-qualifier", _qualifier(new, target.get("state-qualifier", "")))
    if new.confirmed and not new.review:
        unit.set("approved", "yes")
    elif unit.get("approved") == "yes":
        unit.set("approved", "no")


def _qualifier(new: Provenance, old: str) -> str | None:
    if new.untouched:
        return None if old.startswith("rejected") and not new.review else old
    kind = KINDS.get(old, old.removeprefix(EDITED)) if new.kind == "file" else new.kind
    if kind not in QUALIFIERS:
        return None
    return EDITED + kind if new.edited else QUALIFIERS[kind]
