"""Reads the grammar of terms from a file."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from mmtm.analysis.morphology import Listed
from mmtm.errors import MmtmError
from mmtm.formats.reading import log
from mmtm.lexicon.grammar import read_case, read_forms, read_gender

T = TypeVar("T")


class GrammarReader:
    """Other tools keep free text under the same names, so what is not understood does not stop an import."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._faults: list[str] = []

    def read(self, texts: Mapping[str, str], line: int) -> Listed:
        """From any of gender, forms, plural and governs."""

        def tried(read: Callable[[str], T], text: str) -> T:
            try:
                return read(text)
            except MmtmError as error:
                self._faults.append(f"line {line}: {error}")
                return read("")

        if not texts:
            return Listed()
        forms = texts.get("forms", "") + (f"; plural: {texts['plural']}" if texts.get("plural") else "")
        return Listed(
            tried(read_gender, texts.get("gender", "")),
            tried(read_forms, forms),
            tried(read_case, texts.get("governs", "")),
        )

    def report(self) -> None:
        if self._faults:
            more = f", as are {len(self._faults) - 1} more" if self._faults[1:] else ""
            log.warning(f"{self._path}, {self._faults[0]} (it is left out{more})")
