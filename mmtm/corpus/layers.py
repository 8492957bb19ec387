"""The TELA layers of texts, from the database where it has them."""

from collections.abc import Collection, Mapping

from mmtm.analysis.builder import analyse, builder_for
from mmtm.analysis.tela import Tela
from mmtm.store import analyses
from mmtm.store.database import Database

REMEMBERED = 2500


class Layers:
    """Gives a text's layers without loading an analyser where it can. Source texts are remembered."""

    def __init__(self, database: Database, source: str) -> None:
        self._database, self._source = database, source
        self._known: dict[str, Tela] = {}

    def forget(self) -> None:
        """After annotation: stored links count the stored tokens."""
        self._known.clear()

    def of(self, text: str, language: str) -> Tela:
        if language == self._source and text in self._known:
            return self._known[text]
        with self._database.read() as connection:
            stored = analyses.of_text(connection, text, language)
        return stored or analyse(text, language)

    def of_sources(self, texts: Collection[str], stored: Mapping[str, int] = {}) -> dict[str, Tela]:
        """`stored` names the variants of some. What is not at hand takes one batch, which is quicker."""
        if variant_ids := [stored[text] for text in stored if text not in self._known]:
            with self._database.read() as connection:
                self._known.update((t.text, t) for t in analyses.load(connection, variant_ids).values())
        found = {text: self._known[text] for text in texts if text in self._known}
        if missing := [text for text in dict.fromkeys(texts) if text not in found]:
            found.update(zip(missing, builder_for(self._source).build(missing), strict=True))
        if len(self._known) > REMEMBERED:
            self._known.clear()
        self._known.update(found)
        return found
