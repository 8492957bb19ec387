"""The outside engine that the workbench remembers. Its key is kept apart, by the library."""

from contextlib import suppress
from typing import NamedTuple

import mmtm

from .settings import Settings

OWN = "phrases"  # the built-in engine that serves where none is named
FIELDS = {
    "none": (),
    "openai": ("url", "model", "key"),
    "deepl": ("url", "key"),
    "libretranslate": ("url", "key"),
    "command": ("command",),
}


class EngineChoice(NamedTuple):
    """An engine as the user has named it."""

    engine: str
    url: str = ""
    model: str = ""
    command: str = ""

    @classmethod
    def of(cls, settings: Settings) -> "EngineChoice":
        return cls(settings.engine, settings.engine_url, settings.engine_model, settings.engine_command)

    def as_settings(self) -> dict[str, str]:
        return dict(zip(("engine", "engine_url", "engine_model", "engine_command"), self, strict=True))

    @property
    def address(self) -> str:
        with suppress(mmtm.MmtmError):
            return self.url or getattr(self.build(), "address", "")
        return ""

    def build(self, key: str = "") -> "mmtm.Engine | str":
        """Sends nothing."""
        if self.engine == "none":
            return OWN
        if self.engine == "command":
            return mmtm.CommandEngine(self.command)
        if "@" in self.url or "?" in self.url:  # either may hold a secret
            raise mmtm.MmtmError("the URL is saved as plain text, so it takes no login or query; use Key")
        return mmtm.engine(self.engine, url=self.url or None, model=self.model or None, key=key or None)

    def save_key(self, key: str) -> None:
        mmtm.save_engine_key(self.engine, key, url=self.url or None)
