"""Shows and corrects the grammar of an entry's translation."""

from collections.abc import Sequence

from textual.content import Content

import mmtm

from ..bench import workbench
from ..text import MUTED, plain
from ..widgets.fields import Field, Fields, Values
from .ledger import stored_id


def grammar(memory: "mmtm.Memory", entry: "mmtm.Entry") -> Content:
    """What the entry says comes first, and stands out."""
    forms = memory.lexicon.forms(entry)
    cells = [("gender", entry.gender, True), ("governs", entry.governs, True)]
    cells += [(form.name, form.text, form.listed) for form in sorted(forms, key=lambda form: not form.listed)]
    return Content("  ").join(
        plain(f"{name} ", MUTED) + (plain(f"{text}*", "bold $text-accent") if listed else plain(text))
        for name, text, listed in cells
        if text
    )


class GrammarForm(Fields["mmtm.Entry"]):
    """Answers with the stored entry. A form is listed in it only once it has been changed."""

    DEFAULT_CSS = "GrammarForm VerticalScroll { max-height: 13; }"

    def __init__(self, entry: "mmtm.Entry", forms: Sequence["mmtm.WordForm"]) -> None:
        self.before, self._forms = entry, {form.name.replace(" ", "_"): form for form in forms}
        fields = [
            Field("gender", entry.gender, "masculine, feminine, neuter"),
            Field("governs", entry.governs, "the case of its object: dative…"),
            Field("add_a_form", "", "past participle: …"),
            *(Field(name, form.text, "as generated") for name, form in self._forms.items()),
        ]
        about = "Type over a wrong form. Empty it to have it generated again."
        super().__init__(f"Grammar of {entry.target}", fields, self._store, about)

    def _store(self, values: Values) -> "mmtm.Entry":
        memory = workbench(self).memory
        forms = [
            f"{form.name}: {text}"
            for name, form in self._forms.items()
            if (text := values[name].strip()) and (form.listed or text != form.text)
        ]
        return memory.lexicon.edit(
            stored_id(memory, self.before),
            gender=values["gender"],
            forms="; ".join([*forms, values["add_a_form"]]),
            governs=values["governs"],
        )
