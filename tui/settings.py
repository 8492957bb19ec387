"""What the workbench remembers between starts."""

import json
import logging
import os
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path

from platformdirs import user_config_path

import mmtm

log = logging.getLogger("mmtm")


def default_path() -> Path:
    return Path(os.environ.get("MMTM_CONFIG") or user_config_path("mmtm")) / "workbench.json"


@dataclass
class Settings:
    """The user's preferences, as they are saved between starts."""

    theme: str = "textual-dark"
    source: str = ""  # the languages, where the database holds no pair or several
    target: str = ""
    threshold: int = 70
    limit: int = 3  # suggestions from each stage
    fill_exact: bool = True  # an exact match fills an empty target
    complete: bool = True
    spelling: bool = True  # the editor underlines misspelt words
    engine: str = "none"  # an outside one; its key is never kept here
    engine_url: str = ""
    engine_model: str = ""
    engine_command: str = ""
    folder: str = ""  # where the file picker begins
    alignment: str = ""  # the file of an alignment that is corrected and not yet stored
    aligned_document: str = ""  # the stored document that it came from, if any
    recent: list[str] = field(default_factory=list)  # documents, the latest first

    @classmethod
    def load(cls, path: Path) -> "Settings":
        """A value that cannot be used keeps its default, with a notice."""
        settings = cls()
        try:
            stored = dict(json.loads(path.read_bytes()))
        except FileNotFoundError:
            return settings
        except (OSError, ValueError, TypeError) as error:
            log.warning(f"{path}: cannot be read ({error}); using the default settings")
            return settings
        for name in (each.name for each in fields(cls) if each.name in stored):
            if settings.accepts(name, stored[name]):
                setattr(settings, name, stored[name])
            else:
                log.warning(f"{path}: {name} cannot be {stored[name]!r}; using the default")
        return settings

    def accepts(self, name: str, value: object) -> bool:
        if type(value) is not type(getattr(self, name)):
            return False
        if isinstance(value, list):
            return all(isinstance(item, str) for item in value)
        return name not in RANGES or value in RANGES[name]

    def save(self, path: Path) -> None:
        draft = path.with_name(f"{path.name}.{os.getpid()}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_text(json.dumps(asdict(self), indent=1), "ascii")
            draft.replace(path)
        except OSError as error:
            with suppress(OSError):
                draft.unlink()
            raise mmtm.MmtmError(f"{path}: the settings cannot be saved: {error.strerror}") from None


RANGES = {"threshold": range(101), "limit": range(1, 10)}
