"""Gives the spelling check its words: the dictionaries, the lexicon and the user's own list."""

import logging
from functools import lru_cache
from pathlib import Path

from mmtm import resources
from mmtm.analysis.hunspell import dictionary, installed
from mmtm.checks.fault import Fault
from mmtm.checks.spelling import Misspelling, Speller, plain
from mmtm.errors import MmtmError
from mmtm.formats.files import faults
from mmtm.jobs.workspace import Workspace, checked, segment
from mmtm.lexicon.index import Lexicon
from mmtm.text.language import base
from mmtm.text.segment import Segment

log = logging.getLogger("mmtm")


class Spelling:
    """The spelling of one target language. It follows changes to the lexicon and to the word list."""

    def __init__(self, workspace: Workspace, languages: tuple[str, str] | None) -> None:
        self._workspace = workspace
        self._scope = workspace.scope_of(*languages) if languages else workspace.scope
        self._files = tuple(installed.serving(self._scope.target))
        self.word_list = installed.own_folder() / f"{base(self._scope.target)}.txt"

    @property
    def available(self) -> bool:
        """Whether the language has a dictionary."""
        return bool(self._files)

    def misspellings(self, target: str, source: str = "", *, markup: bool = False) -> list[Misspelling]:
        speller = self._speller()
        return speller.misspellings(segment(source, markup).text, segment(target, markup)) if speller else []

    def corrections(self, word: str) -> list[str]:
        """The likeliest first."""
        return speller.corrections(checked(word)) if (speller := self._speller()) else []

    def add(self, word: str) -> None:
        """Adds a word to the user's list, which holds for every memory."""
        if len(checked(word).split()) != 1:
            raise MmtmError(f"{word!r} is not one word")
        old = self._listed()
        with faults(self.word_list):
            self.word_list.parent.mkdir(parents=True, exist_ok=True)
            with self.word_list.open("ab+") as file:
                file.seek(0)
                wide = {b"\xff\xfe": "utf-16-le", b"\xfe\xff": "utf-16-be"}.get(file.read(2))
                line = "\n" * bool(old and not old.endswith("\n")) + f"{plain(word.strip())}\n"
                file.write(line.encode(wide or "utf-8"))

    def _listed(self) -> str:
        return resources.read_text(self.word_list) if self.word_list.exists() else ""

    def _speller(self) -> Speller | None:
        workspace, language = self._workspace, self._scope.target
        if self._files:
            with workspace.corpus(self._scope) as corpus:
                lexicon = corpus.lexicons.whole
            return _speller(self._files, lexicon, self._listed())
        if language not in workspace.told_of_spelling:
            workspace.told_of_spelling |= {language}
            log.warning(
                f"spelling is not checked: there is no Hunspell dictionary for {language}; "
                f"one can be put in {installed.own_folder()}"
            )
        return None


def speller_for(workspace: Workspace, languages: tuple[str, str]) -> Speller | None:
    """For a run over many segments, during which the words do not change."""
    return Spelling(workspace, languages)._speller()


def spelling_faults(speller: Speller, source: Segment, target: Segment) -> list[Fault]:
    return [
        Fault("spelling", f"“{each.word}” is not in the dictionary", (each.start, each.end))
        for each in speller.misspellings(source.text, target)
    ]


@lru_cache(maxsize=2)
def _speller(files: tuple[Path, ...], lexicon: Lexicon, listed: str) -> Speller:
    """A mined candidate may itself be a misspelling, and so may a forbidden term."""
    entries = [entry for entry in lexicon.entries if entry.status == "approved"]
    words = [text for entry in entries for text in (entry.target, *(form for _, form in entry.forms))]
    words += [line for line in listed.splitlines() if not line.lstrip().startswith("#")]
    return Speller([dictionary.load(file) for file in files], words)
