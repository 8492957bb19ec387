"""Says in a unit, in its own dialect, where its new targets came from and how sure they are."""

from dataclasses import replace
from pathlib import Path

from mmtm.formats.documents.document import Translation
from mmtm.formats.xliff.inline import Inline
from mmtm.formats.xliff.segments import Part, parts
from mmtm.formats.xliff.states import memoq, phrase
from mmtm.formats.xliff.states.standing import Provenance
from mmtm.formats.xliff.states.trados import SDL
from mmtm.formats.xml_stream import Element

# An attribute by which a dialect is known, and the one that locks its unit.
UNIT_LOCKS = ((memoq.STATUS, memoq.MEMOQ + "locked", "locked"), (phrase.CONFIRMED, phrase.LOCKED, "true"))


def mark(path: Path, unit: Element, translated: list[tuple[Part, Translation]]) -> None:
    """A state belongs to a segment in 2.x and SDLXLIFF; otherwise all sentences of the unit share one."""
    shared = []
    for part, new in translated:
        kind = "typed" if new.kind == "assisted" else new.kind  # no dialect has a word for that help
        provenance = Provenance(kind, new.score, new.edited, new.confirmed, new.review, bool(new.approved))
        if part.record is None:
            shared.append(provenance)
        else:
            part.mark(provenance)
    if not shared:
        return
    written = {part.source for part, _ in translated}
    others = [p for p in parts(unit) if p.source not in written and _has_text(path, p.source)]
    kept = [part for part in others if _has_text(path, part.target)]
    shared += [Provenance("file", 0, False, True, not p.standing.finished, p.standing.approved) for p in kept]
    whole = _together(shared)
    translated[0][0].mark(whole if len(kept) == len(others) else replace(whole, review=True))


def lock(unit: Element, locked: list[Part]) -> bool:
    """Trados locks a segment, and memoQ and Phrase a whole unit. Returns whether the unit has changed.

    Plain XLIFF has only translate="no", which may make the client's tool take the source.
    """
    records = [part.record for part in locked if part.record is not None and part.record.tag == SDL + "seg"]
    for record in records:
        record.set("locked", "true")
    whole = len(locked) == len(list(parts(unit)))
    said = {name: value for sign, name, value in UNIT_LOCKS if whole and sign in unit.attrib}
    for name, value in said.items():
        unit.set(name, value)
    return bool(said or records)


def _together(sentences: list[Provenance]) -> Provenance:
    """The weakest decides, and no origin is claimed that holds for only some."""
    kinds = {each.kind for each in sentences}
    return Provenance(
        kinds.pop() if len(kinds) == 1 else "mixed",
        min(each.score for each in sentences),
        any(each.edited for each in sentences),
        all(each.confirmed for each in sentences),
        any(each.review for each in sentences),
        all(each.approved for each in sentences),
    )


def _has_text(path: Path, element: Element | None) -> bool:
    return element is not None and bool(Inline(path, element, {}).segment.text.strip())
