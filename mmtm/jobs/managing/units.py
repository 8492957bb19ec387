"""Stored units, one by one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from mmtm.analysis.tela import Tela
from mmtm.corpus import annotation
from mmtm.corpus.progress import Progress, silent
from mmtm.errors import MmtmError
from mmtm.jobs.attributes import DocumentAttributes, relabelled
from mmtm.jobs.linking.pairs import Linkage, Spans, correct, corrections_of, example_of, linkage
from mmtm.jobs.workspace import Workspace, segment
from mmtm.store import browsing, history, memories, pairs, units
from mmtm.store.browsing import Statistics
from mmtm.store.database import Connection
from mmtm.store.history import Revision
from mmtm.store.records import Record
from mmtm.text.markup import to_markup
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit, Variant


@dataclass(frozen=True)
class UnitRow:
    """A stored pair as one row of a list."""

    id: int
    source: str
    target: str
    memory: str
    document: str | None
    translator: str | None
    origin: str


@dataclass(frozen=True)
class UnitPage:
    """One page of a list of stored pairs."""

    rows: tuple[UnitRow, ...]
    total: int  # on all pages


@dataclass(frozen=True)
class TokenLayers:
    """A token with its likeliest lemma, part of speech and features."""

    text: str
    chars: tuple[int, int]
    lemma: str
    pos: str
    features: str


@dataclass(frozen=True)
class Layers:
    """The analysed tokens of both sides of a pair."""

    source: tuple[TokenLayers, ...]
    target: tuple[TokenLayers, ...]


class Units:
    """`Memory.units`. Lists keep to the languages, memories, filters and direction in use."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def browse(
        self,
        containing: str = "",
        document: str | None = None,
        offset: int = 0,
        limit: int = 100,
        *,
        markup: bool = False,
    ) -> UnitPage:
        """Units with this text on either side, in any case, in the order of storing or of the document."""
        if not (0 <= offset < 2**31 and 0 < limit < 2**31):
            raise MmtmError("the offset runs from 0, and the limit from 1")
        scope, part = self._workspace.scope, segment(containing).text
        with self._workspace.database.read() as connection:
            name = document and segment(document).text
            found, total = browsing.page(connection, scope, part, name, offset, limit)
        return UnitPage(tuple(row_of(pair, markup) for pair in found), total)

    def statistics(self) -> Statistics:
        if not self._workspace.known_pairs():
            return Statistics(0, 0, 0, 0, 0)
        scope = self._workspace.scope
        with self._workspace.database.read() as connection:
            return browsing.statistics(connection, scope)

    def get(self, unit_id: int) -> Unit:
        with self._workspace.database.read() as connection:
            return units.get(connection, unit_id)

    def row(self, unit_id: int, *, markup: bool = False) -> UnitRow:
        """The unit as `browse` would list it, whatever the filters and the direction."""
        scope = replace(self._workspace.scope.whole, direction="any")
        with self._workspace.database.read() as connection:
            return row_of(_pair(connection, scope, unit_id), markup)

    def edit(
        self,
        unit_id: int,
        source: str | None = None,
        target: str | None = None,
        *,
        markup: bool = False,
        attributes: DocumentAttributes | None = None,
    ) -> Unit:
        """Changes what is given, and marks the pair as reviewed. An attribute of "" is cleared."""
        scope = replace(self._workspace.scope.whole, direction="any")
        texts = [None if text is None else segment(text, markup) for text in (source, target)]
        if any(text and not text.text.strip() for text in texts):
            raise MmtmError("a pair needs text on both sides")
        with self._workspace.database.write() as connection:
            pair = _pair(connection, scope, unit_id)
            sides = dict(zip((pair.source_language, pair.target_language), texts, strict=True))
            user = memories.user(connection) or None

            def change(record: Record) -> Record:
                return relabelled(_retyped(record, sides, markup, user), attributes or DocumentAttributes())

            history.revise(connection, [unit_id], "edited", change)
        self._annotate(unit_id)
        return self.get(unit_id)

    def delete(self, unit_id: int) -> Unit:
        """Returns what it was."""
        with self._workspace.database.write() as connection:
            unit = units.get(connection, unit_id)
            history.revise(connection, [unit_id], "deleted", lambda _: None)
        return unit

    def undo(self, *, annotate: bool = True, progress: Progress = silent) -> list[int]:
        """Takes back your last edit or deletion, of one unit or of many. Returns their ids, if any."""
        with self._workspace.database.write() as connection:
            restored = history.undo(connection)
        if annotate and len(restored) == 1:
            self._annotate(restored[0])
        elif annotate and restored:
            annotation.annotate(self._workspace.database, None, progress)
        return restored

    def history(self, unit_id: int) -> list[Revision]:
        """Oldest first. It outlives the unit."""
        with self._workspace.database.read() as connection:
            found = history.of_unit(connection, unit_id) if 0 < unit_id < 2**31 else []
            if not found:
                units.get(connection, unit_id)
        return found

    def layers(self, unit_id: int) -> Layers:
        with self._workspace.corpus() as corpus:
            example = example_of(corpus, unit_id)
        return layers_of(example.source, example.target)

    def links(self, unit_id: int) -> Linkage:
        with self._workspace.corpus() as corpus:
            return linkage(*example_of(corpus, unit_id)[1:])

    def correct(self, unit_id: int, source: tuple[int, int], target: tuple[int, int] | None) -> None:
        """Says which tokens translate a noun phrase, or that none do. This outlives any re-annotation."""
        with self._workspace.corpus() as corpus:
            correct(corpus, unit_id, [(source, target)])

    def corrections(self, unit_id: int) -> list[Spans]:
        """The source and target tokens of each correction that holds for the unit."""
        with self._workspace.corpus() as corpus:
            return corrections_of(corpus, unit_id)

    def set_corrections(self, unit_id: int, corrections: Iterable[Spans]) -> None:
        """Replaces them all. With none, the unit is linked automatically again."""
        with self._workspace.corpus() as corpus:
            correct(corpus, unit_id, corrections, afresh=True)

    def _annotate(self, unit_id: int) -> None:
        for pair in units.directions(self.get(unit_id)):
            with self._workspace.corpus(pairs.Scope(*pair)) as corpus:
                annotation.annotate_unit(corpus, unit_id)


def layers_of(source: Tela, target: Tela) -> Layers:
    return Layers(_layers(source), _layers(target))


def row_of(pair: pairs.Pair, markup: bool = False) -> UnitRow:
    source, target = (to_markup(side) if markup else side.text for side in (pair.source, pair.target))
    return UnitRow(pair.unit_id, source, target, pair.memory, pair.document, pair.translator, pair.origin)


def _pair(connection: Connection, scope: pairs.Scope, unit_id: int) -> pairs.Pair:
    units.get(connection, unit_id)
    if not (found := pairs.of_unit(connection, scope, unit_id)):
        raise MmtmError(f"unit {unit_id} does not have both {scope.source} and {scope.target}")
    return found[0]


def _with_codes(new: Segment, old: Segment) -> Segment:
    """Markup does not hold a tag's native code, so a tag that stays takes it from the old text."""
    known = {(tag.id, tag.kind): tag for tag in old.tags}
    tags = (
        replace(was, position=tag.position, attributes=tag.attributes or was.attributes)
        for tag in new.tags
        for was in [known.get((tag.id, tag.kind), tag)]
    )
    return replace(new, tags=tuple(tags))


def _retyped(record: Record, sides: dict[str, Segment | None], markup: bool, user: str | None) -> Record:
    def revised(old: Variant) -> Variant:
        new = sides.get(old.language)
        new = new and _with_codes(new, old.segment)
        # Plain text that is as it was says nothing of the tags.
        if new and (new != old.segment if markup else new.text != old.segment.text):
            return replace(old, segment=new, translator=user, changed=datetime.now(UTC), origin="typed")
        return replace(old, origin="imported") if old.origin == "aligned" and old.language in sides else old

    before, after = record.unit.variants, tuple(map(revised, record.unit.variants))
    moved = {a.language for a, b in zip(before, after, strict=True) if a.segment.text != b.segment.text}
    kept = tuple(correction for correction in record.corrections if moved.isdisjoint(correction[:2]))
    return replace(record, unit=replace(record.unit, variants=after), corrections=kept)


def _layers(tela: Tela) -> tuple[TokenLayers, ...]:
    return tuple(TokenLayers(t.text, (t.start, t.end), *t.readings[0][:3]) for t in tela.tokens)
