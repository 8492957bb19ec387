"""memoQ's XLIFF: `mq:status` and `mq:percent` on the unit, beside the attributes of 1.2."""

from mmtm.formats.xliff.states import version1
from mmtm.formats.xliff.states.standing import (
    DRAFT,
    MACHINE_MADE,
    MATCHES,
    Provenance,
    Standing,
    assign,
    percent,
)
from mmtm.formats.xml_stream import Element

MEMOQ = "{MQXliff}"
STATUS, PERCENT = MEMOQ + "status", MEMOQ + "percent"
PROPOSED = {
    **dict.fromkeys((*MATCHES, "repeated"), "PreTranslated"),
    "composed": "AssembledFromFragments",
    "machine": "MachineTranslated",
}
OF_TARGET = ("lastchanginguser", "commitusername", "commitmatchrate")  # the ends of attributes' names


def read(unit: Element) -> Standing:
    status = unit.get(STATUS, "")
    if "Confirmed" in status or "Proofread" in status:
        return Standing(approved="Reviewer" in status or "Proofread" in status)
    if status == "PreTranslated" and percent(unit.get(PERCENT)) >= 100:
        return Standing(version1.read(unit).doubt, proposed=True)  # a match with a warning is not finished
    doubt = MACHINE_MADE if "Machine" in status else DRAFT
    return Standing(doubt, untranslated=status == "NotStarted", proposed=status in PROPOSED.values())


def write(unit: Element, new: Provenance) -> None:
    version1.write(unit, new)
    if not new.review and (new.confirmed or new.by_hand):
        unit.set(STATUS, "Reviewer1Confirmed" if new.approved else "ManuallyConfirmed")
    else:
        unit.set(STATUS, "PartiallyEdited" if new.by_hand else PROPOSED.get(new.kind, "PartiallyEdited"))
    if new.kind != "file":  # memoQ keeps the rate of the match that a target began as
        rate = new.score if new.kind in MATCHES else 100 if new.kind == "repeated" else None
        assign(unit, PERCENT, str(rate) if rate else None)
    if not new.untouched:
        for name in [str(name) for name in unit.attrib if str(name).endswith(OF_TARGET)]:
            del unit.attrib[name]
