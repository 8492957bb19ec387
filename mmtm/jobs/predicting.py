"""Takes a source and the beginning of its translation to prediction."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby

from mmtm.corpus import workers
from mmtm.corpus.corpus import Corpus
from mmtm.jobs.workspace import Workspace, checked, segment
from mmtm.store.pairs import Scope
from mmtm.suggest.chain import LONGEST
from mmtm.suggest.prediction.continuing import continued
from mmtm.suggest.prediction.prediction import Prediction
from mmtm.suggest.prediction.predictor import Predictor
from mmtm.suggest.tagging import parted
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Segment
from mmtm.text.words import words

KEPT = 8  # sentences

log = logging.getLogger("mmtm")


class Predictions:
    """Keeps the searches of the last few sentences, for as long as the memory stays as it is."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._kept: dict[Segment, Predictor] = {}
        self._made_from: list[tuple[Corpus, int]] = []

    def predict(self, source: str, typed: str, markup: bool, scope: Scope | None = None) -> Prediction:
        new = parted(segment(source, markup))
        begun = parted(parse_markup(checked(typed), unfinished=True) if markup else segment(typed))
        if max(len(words(new.text)), len(words(begun.text)) / 2) > LONGEST:
            log.warning(f"a segment of over {LONGEST} words has no prediction; split it")
        elif new.text.strip():
            with self._workspace.corpora(scope) as corpora:
                found = continued(self._predictor(corpora, new), new, begun, typed if markup else None)
            return Prediction(source, typed, *found)
        return Prediction(source, typed)

    def _predictor(self, corpora: Sequence[Corpus], source: Segment) -> Predictor:
        if self._made_from != (state := [(corpus, corpus.revision) for corpus in corpora]):
            self._kept, self._made_from = {}, state
        self._kept[source] = self._kept.pop(source) if source in self._kept else Predictor(corpora, source)
        if len(self._kept) > KEPT:
            del self._kept[next(iter(self._kept))]
        return self._kept[source]

    def predict_all(self, pairs: Iterable[tuple[str, str]], markup: bool) -> Iterator[Prediction]:
        """A worker is given all that is typed for a sentence, so that it searches once."""
        runs = [list(run) for _, run in groupby(pairs, key=lambda pair: pair[0])]
        for found, fault in workers.each(partial(self._run, markup), runs, not self._workspace.references):
            yield from found
            if fault:
                raise fault

    def _run(self, markup: bool, run: Sequence[tuple[str, str]]) -> tuple[list[Prediction], Exception | None]:
        return workers.until_fault(lambda pair: self.predict(*pair, markup), run)

    def __reduce__(self) -> tuple[type["Predictions"], tuple[Workspace]]:
        return Predictions, (self._workspace,)
