"""The screens that have a key of their own."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """The name, key and purpose of one main screen."""

    name: str
    key: str
    purpose: str

    @property
    def title(self) -> str:
        return self.name.capitalize()


PLACES = (
    Place("translate", "f2", "Translate a document or a sentence"),
    Place("search", "f3", "See how the memory translates a phrase"),
    Place("lexicon", "f4", "Edit terms, and review mined candidates"),
    Place("memory", "f5", "Browse, correct and import units"),
    Place("alignment", "f6", "Align a document with its translation"),
)
