"""XLIFF 2.x: `state` on the segment, and the origin in `subState`, as in "mmtm:edited-fuzzy-85".

The module for translation candidates describes proposals beside a target, and not the target itself.
"""

from mmtm.formats.xliff.states.standing import (
    DRAFT,
    MACHINE,
    MACHINE_MADE,
    MATCHES,
    NEEDS_REVIEW,
    UNSURE,
    Provenance,
    Standing,
    assign,
)
from mmtm.formats.xml_stream import Element

OURS, EDITED, REVIEW = "mmtm:", "edited-", "needs-review"


def read(segment: Element) -> Standing:
    state, detail = (segment.get(name, "").strip().lower() for name in ("state", "subState"))
    if state in ("reviewed", "final") or (state == "translated" and _is_settled(detail)):
        return Standing(approved=state != "translated")
    origin = _origin(detail) if detail.startswith(OURS) else ""
    proposed = bool(origin or "fuzzy" in detail) and EDITED not in detail
    untranslated = state == "initial" and "review" not in detail
    if MACHINE.search(detail) and EDITED not in detail:
        confirmed = state == "translated" and not UNSURE.search(detail)
        return Standing(MACHINE_MADE, untranslated, proposed=not confirmed, confirmed=confirmed)
    if untranslated:
        return Standing(DRAFT, untranslated)
    if state == "initial" or UNSURE.search(f"{state} {detail}"):
        return Standing(NEEDS_REVIEW, proposed=proposed)
    return Standing(stated=bool(state))


def write(segment: Element, new: Provenance) -> None:
    old = segment.get("subState", "")
    if new.kind == "file":  # another tool's subState must go with the state that it refines
        origin = _origin(old) if old.startswith(OURS) else ""
    elif new.kind in (*MATCHES, "composed"):
        origin = f"{new.kind}-{new.score}"
    else:
        origin = "" if new.kind == "typed" else new.kind
    if origin and new.edited:
        origin = EDITED + origin.removeprefix(EDITED)
    detail = "-".join(filter(None, (origin, REVIEW if new.review else "")))
    segment.set("state", "initial" if new.review else "reviewed" if new.approved else "translated")
    assign(segment, "subState", detail and OURS + detail)


def _origin(detail: str) -> str:
    return detail.removeprefix(OURS).removesuffix(REVIEW).rstrip("-")


def _is_settled(detail: str) -> bool:
    return detail.startswith(OURS) and not detail.endswith(REVIEW)
