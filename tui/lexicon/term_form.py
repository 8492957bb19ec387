"""Adds or edits a lexicon entry."""

from typing import Any

import mmtm

from ..bench import workbench
from ..widgets.fields import Field, Fields, Values
from .ledger import stored_id

STATUSES = ("approved", "candidate", "forbidden")


class TermForm(Fields["mmtm.Entry"]):
    """Answers with the stored entry. `before` is what that was, if it was there already."""

    def __init__(self, source: str = "", target: str = "", *, entry: "mmtm.Entry | None" = None) -> None:
        self.before, self._edited = entry, entry
        shown = entry or mmtm.Entry(source.strip(), target.strip())
        fields = [
            Field("term", shown.source),
            Field("translation", shown.target),
            Field("part_of_speech", shown.pos, "NOUN, VERB, ADJ…"),
            Field("domain", shown.domain),
            Field("note", shown.note),
            Field("status", shown.status, options=STATUSES),
        ]
        about = "Give both in dictionary form. Inflected forms are then found too."
        super().__init__("Edit a term" if entry else "Add a term", fields, self._store, about)
        if source and not target:
            self.AUTO_FOCUS = "#translation"  # type: ignore[misc]

    def _store(self, values: Values) -> "mmtm.Entry":
        lexicon = workbench(self).memory.lexicon
        given: dict[str, Any] = {name: values[name] for name in ("domain", "note", "status")}
        given |= {"source": values["term"], "target": values["translation"], "pos": values["part_of_speech"]}
        if self._edited:
            return lexicon.edit(stored_id(workbench(self).memory, self._edited), **given)
        known = {each.id: each for word in values["term"].split()[:1] for each in lexicon.entries(word)}
        entry = lexicon.add(**given)
        self.before = known.get(entry.id)
        workbench(self).say(f"{'Updated' if self.before else 'Added'}: {entry.source} → {entry.target}")
        return entry
