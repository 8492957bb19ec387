"""Units in formats that hold two languages. What has no place of its own travels as named facts."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from mmtm.errors import FileError, MmtmError
from mmtm.formats.reading import (
    Options,
    Pair,
    Positions,
    Skipped,
    document_name,
    language,
    log,
    original_language,
    require,
    served,
)
from mmtm.text.segment import Segment
from mmtm.text.unit import BY_MACHINE, Origin, Unit, Variant

FACTS = {
    *("x-document", "x-domain", "x-document-type", "x-client", "x-year", "x-translator"),
    *("x-source-language", "x-target-language", "x-original-language", "x-origin"),
}
ALIGNED = ("x-origin", "aligned")  # a program made the pair, and nobody has reviewed it
MACHINE_TRANSLATED = ("x-translator", BY_MACHINE)
UNREVIEWED = {ALIGNED, MACHINE_TRANSLATED}

Facts = list[tuple[str, str]]  # names other than those above are the unit's attributes


class Pairs:
    """Makes the units of one file."""

    def __init__(self, path: Path, options: Options) -> None:
        self._path, self._options = path, options
        self._positions, self._name = Positions(), document_name(path)
        self._languages: dict[str, None] = {}

    def unit(
        self, line: int, codes: Sequence[str | None], source: Segment, target: Segment, facts: Facts
    ) -> Unit | Skipped:
        if not target.text.strip():
            return Skipped(line, "has no translation")
        if not source.text.strip():
            return Skipped(line, "has no source text")
        known = dict(facts)
        pair = self._pair(
            line, known.get("x-source-language", codes[0]), known.get("x-target-language", codes[1])
        )
        if pair[0] == pair[1]:
            return Skipped(line, f"has {pair[0]} on both sides")
        self._languages.update(dict.fromkeys(pair))
        stated = pair[1] if known.get("x-original-language") == pair[1] else pair[0]
        document, year = known.get("x-document", self._name), known.get("x-year", "")
        origin: Origin = "aligned" if ALIGNED in facts else "imported"
        return Unit(
            (
                Variant(pair[0], source, origin=origin),
                Variant(pair[1], target, known.get("x-translator"), origin=origin),
            ),
            original_language(self._options, pair, stated),
            document,
            self._positions.next(document),
            known.get("x-domain"),
            known.get("x-document-type"),
            known.get("x-client"),
            int(year) if year.isdecimal() and len(year) <= 4 else None,
            tuple((name, value) for name, value in facts if name not in FACTS),
        )

    def _pair(self, line: int, source: str | None, target: str | None) -> Pair:
        """A language that the file does not name is the one asked for that it lacks."""
        codes = [language(self._path, code, line) if code else None for code in (source, target)]
        if None in codes:
            options = self._options
            found = served(options.asked, [code for code in codes if code])
            spare = [code if code not in found else None for code in (options.source, options.target)]
            if not options.asked and not any(codes):
                spare = list(options.fallback or spare)
            codes = [codes[n] or spare[n] or (spare[1 - n] if codes[1 - n] else None) for n in (0, 1)]
        if not codes[0] or not codes[1]:
            side = "target" if codes[0] else "source"
            raise FileError(self._path, f"does not name its {side} language; give --{side}", line)
        return codes[0], codes[1]

    def finish(self) -> None:
        if self._languages:
            require(self._path, self._options, self._languages)


def pair_of(languages: Sequence[str]) -> Pair:
    if len(languages) < 2:
        raise MmtmError("this format holds two languages; give `source=` and `target=`")
    return languages[0], languages[1]


def sides(
    path: Path, units: Iterable[Unit], pair: Pair, kept: Sequence[str] = ("note",)
) -> Iterator[tuple[Segment, Segment, Facts]]:
    """The source, target and facts of each unit that has the pair. `kept` names the attributes to write."""
    lost: dict[str, None] = {}
    lacking = 0
    for unit in units:
        variants = {variant.language: variant for variant in unit.variants}
        if len(found := served(list(pair), variants)) < 2:
            lacking += 1
            continue
        source, target = (variants.pop(found[code]) for code in pair)
        facts = {
            "x-document": unit.document,
            "x-domain": unit.domain,
            "x-document-type": unit.document_type,
            "x-client": unit.client,
            "x-year": unit.year,
            "x-translator": target.translator,
            "x-source-language": source.language != pair[0] and source.language,
            "x-target-language": target.language != pair[1] and target.language,
            "x-original-language": unit.original_language == target.language and target.language,
            "x-origin": "aligned" in (source.origin, target.origin) and "aligned",
        }
        attributes = [(name, value) for name, value in unit.attributes if name in kept]
        lost.update(dict.fromkeys(f"the texts in {code}" for code in variants))
        if any(variant.created or variant.changed for variant in (source, target)):
            lost["dates"] = None
        if len(attributes) < len(unit.attributes) or source.attributes or target.attributes:
            lost["properties"] = None
        yield source.segment, target.segment, [(k, str(v)) for k, v in facts.items() if v] + attributes
    if lacking:
        lost[f"{lacking} units that lack {pair[0]} or {pair[1]}"] = None
    if lost:
        log.warning(f"{path}: this format leaves out {', '.join(lost)}; export to TMX to keep everything")
