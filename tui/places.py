"""The screens that have a key of their own. Each is imported at its first visit."""

from dataclasses import dataclass
from importlib import import_module

from textual.screen import Screen


@dataclass(frozen=True)
class Place:
    name: str
    key: str
    purpose: str
    module: str
    screen: str

    @property
    def title(self) -> str:
        return self.name.capitalize()

    def load(self) -> type[Screen[None]]:
        screen: type[Screen[None]] = getattr(import_module(self.module, __package__), self.screen)
        return screen

    def build(self) -> Screen[None]:
        return self.load()()


PLACES = (
    Place("translate", "f2", "Translate a document or a sentence", ".translate.screen", "TranslateScreen"),
    Place("search", "f3", "See how the memory translates a phrase", ".search.screen", "SearchScreen"),
    Place("lexicon", "f4", "Edit terms, and review mined candidates", ".lexicon.screen", "LexiconScreen"),
    Place("memory", "f5", "Browse, correct and import units", ".memory.screen", "MemoryScreen"),
    Place("alignment", "f6", "Align a document with its translation", ".alignment.screen", "AlignmentScreen"),
)
