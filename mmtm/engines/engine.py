"""What the chain asks of an engine."""

from typing import Protocol

BUILT_IN = ("phrases", "gloss")  # the first is the default


class Engine(Protocol):
    """Anything with a name that translates text. Whatever it raises becomes a notice."""

    @property
    def name(self) -> str: ...

    def translate(self, text: str, source: str, target: str) -> str: ...
