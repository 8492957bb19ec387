"""What all screens share: the open memory, the settings, and what one screen hands to another."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, cast

from textual.dom import DOMNode

import mmtm

from . import tasks
from .annotation import Annotation
from .settings import Settings, default_path

Documents = Path | tuple[Path, ...]  # a file or a folder, or several as one job


def as_recent(documents: Documents) -> str:
    """Several are joined by the one character that no path has."""
    paths = documents if isinstance(documents, tuple) else (documents,)
    return "\0".join(str(path.absolute()) for path in paths)


def from_recent(entry: str) -> Documents:
    return tuple(map(Path, entry.split("\0"))) if "\0" in entry else Path(entry)


class Bench(tasks.TaskApp):
    """The application as a screen sees it, which knows none of the screens."""

    def __init__(
        self,
        memory: "mmtm.Memory",
        file: Documents | None,
        opened: dict[str, Any] | None,
        home: Path | None,
        reading: dict[str, Any] | None,
        alignment: "mmtm.DocumentAlignment | Path | None",
    ) -> None:
        super().__init__()
        self.memory, self.file, self.opened, self.home = memory, file, opened or {}, home
        self.reading = {file: reading or {}}  # more arguments of `open_job`, for that file alone
        self.settings = Settings()
        self.revision = 0  # rises with every change to the memory
        self.languages: tuple[str, str] | None = None
        self.own_languages: tuple[str, str] | None = None  # the user's, while a file's may be in use
        self._fixed = [bool(self.opened.get(side)) for side in ("source", "target")]
        self.phrase: str | None = None  # on its way to the search
        self.phrase_is_target = False
        self.insertion = ""  # on its way back
        # On its way to the alignment editor: at hand, in a file, or a stored document's name.
        self.alignment: mmtm.DocumentAlignment | Path | str | None = alignment
        self.annotation = Annotation(self, lambda: self.memory, self.memory_changed)
        self._given = memory
        self._settings_path = home / "workbench.json" if home else default_path()

    def remember(self, **settings: object) -> None:
        if any(getattr(self.settings, name) != value for name, value in settings.items()):
            vars(self.settings).update(settings)
            try:
                self.settings.save(self._settings_path)
            except mmtm.MmtmError as error:
                self.fail(str(error))

    def memory_changed(self) -> None:
        """Makes every page reload."""
        self.revision += 1

    def use_engine(self, engine: "mmtm.Engine | str") -> None:
        """Also after the memory is opened again. It loads models, so call it in a thread."""
        self.opened = self.opened | {"engine": engine}
        self.memory.engine = engine

    def reopen(
        self, then: Callable[[], object] | None = None, *, borrowed: bool = False, **changes: Any
    ) -> None:
        """Opens the memory again with other arguments of `mmtm.open`. On a fault, the old one stays."""
        chosen, arguments = self.memory.team.choices, self.opened | changes
        kept: dict[str, Any] = {
            "memory": dict(chosen.memories),
            "filters": chosen.filters,
            "direction": chosen.direction,
        }

        def work() -> tuple["mmtm.Memory", tuple[str, str] | None]:
            memory = mmtm.open(**arguments | kept | changes)
            return memory, memory.languages

        def done(result: tuple["mmtm.Memory", tuple[str, str] | None]) -> None:
            old, (self.memory, self.languages), self.opened = self.memory, result, arguments
            if old is not self._given:
                old.close()
            if "source" in changes and not borrowed:
                self.own_languages = self.languages
            self.memory_changed()
            if then:
                then()

        tasks.run(self, work, done, doing="Opening")

    def better_languages(self, named: tuple[str | None, str | None]) -> tuple[str, str] | None:
        """Those that a file names, unless they are in use or the command line has named others."""
        if not self.own_languages:
            return None
        sides = zip(self._fixed, named, self.own_languages, strict=True)
        source, target = (own if fixed or not name else name for fixed, name, own in sides)
        in_use = (self.languages, (self.opened.get("source"), self.opened.get("target")))
        return None if (source, target) in in_use else (source, target)

    def suit(self, named: tuple[str | None, str | None]) -> None:
        if better := self.better_languages(named):
            self.reopen(borrowed=True, source=better[0], target=better[1])

    def action_go(self, place: str) -> None:
        self.switch_mode(place)

    @property
    def pair(self) -> str:
        return "→".join(self.languages or ()) + " filtered" * (self.memory.team.choices != mmtm.Choices())


def workbench(node: DOMNode) -> Bench:
    return cast(Bench, node.app)
