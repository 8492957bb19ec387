"""TMX, versions 1.1 to 1.4b, level 2.

    <tmx version="1.4"><header srclang="en" .../><body>
      <tu tuid="7">
        <prop type="x-domain">computing</prop>
        <tuv xml:lang="en"><seg>Open the file.</seg></tuv>
        <tuv xml:lang="hu" creationid="anna"><seg>Nyissa meg a fájlt.</seg></tuv>
      </tu>
    </body></tmx>

What has no field of its own becomes an attribute: a note under "note", a property under its type,
and an XML attribute under "@" and its name. The header's notes and properties go with the first unit.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import lru_cache
from importlib.metadata import version
from itertools import chain
from pathlib import Path

from mmtm.errors import FileError, MmtmError
from mmtm.formats.bilingual import ALIGNED
from mmtm.formats.files import write_text
from mmtm.formats.reading import (
    Options,
    Positions,
    Skipped,
    closest,
    document_name,
    language,
    log,
    original_language,
    require,
)
from mmtm.formats.tmx.inline import numbering, read_segment, write_segment
from mmtm.formats.xml_stream import LANG, Element, elements, legal, line_of, listed, name_of
from mmtm.text.language import normalise
from mmtm.text.markup import escape
from mmtm.text.segment import Attributes, Segment
from mmtm.text.unit import BY_ALIGNER, Unit, Variant

ANY_SOURCE = "*all*"
OWN_PROPERTIES = ("x-document", "x-domain", "x-client", "x-document-type", "x-year")
# Other tools' names for the same, less their wrapping: Txt::Doc. No., x-Customer:MultiplePicklist.
FOREIGN_PROPERTIES = {name[2:]: name for name in OWN_PROPERTIES} | {
    **dict.fromkeys(("file", "filename", "doc. no."), "x-document"),
    "customer": "x-client",
    "subject": "x-domain",
}
WRAPPING = re.compile(r"^(x-|txt::|att::)|:\w+$")
IN_HEADER = "header:"
IN_LANGUAGE = " xml:lang="  # joins the name of a note or property to its language
XML_NAME = re.compile(r"@(?!xml|lang$|srclang$)[A-Za-z_][A-Za-z0-9_.-]*")


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    languages: dict[str, None] = {}
    positions, name = Positions(), document_name(path)
    srclang, odd_dates = None, False
    header: Attributes = ()
    for tu in elements(path, options, "tmx", "header", "tu"):
        if name_of(tu) == "header":
            srclang = tu.get("srclang")
            header = tuple((IN_HEADER + key, value) for key, value in _attributes(tu, ()) if key[:1] != "@")
            continue
        line = line_of(tu)
        variants: dict[str, list[Variant]] = {}
        for tuv in tu.iterchildren("{*}tuv"):
            variant = _variant(path, tuv, tu)
            if variant.segment.text.strip() or options.whole:
                variants.setdefault(variant.language, []).append(variant)
            if not odd_dates and any(
                key in ("@creationdate", "@changedate") for key, _ in variant.attributes
            ):
                odd_dates = True
                log.warning(
                    f"{path}, line {line}: dates not of the form 20190320T120000Z are kept only as text"
                )
        languages.update(dict.fromkeys(variants))
        if len(variants) < (1 if options.whole else 2):
            yield Skipped(line, f"has text only in {next(iter(variants))}" if variants else "has no text")
            continue
        original = original_language(options, variants, _source_language(tu.get("srclang", srclang)))
        fields, attributes = unit_fields(_attributes(tu, ("srclang",)))
        document, year = fields.get("x-document", name), fields.get("x-year")
        # Several texts in one language are competing translations, and each gets a unit.
        for n in range(max(map(len, variants.values()))):
            yield Unit(
                tuple([texts[n] if n < len(texts) else texts[0] for texts in variants.values()]),
                original,
                document,
                positions.next(document),
                fields.get("x-domain"),
                fields.get("x-document-type"),
                fields.get("x-client"),
                int(year) if year else None,
                header + attributes,
            )
            header = ()
    if languages:
        require(path, options, languages)
    else:
        log.warning(f"{path}: holds no text")


def _source_language(srclang: str | None) -> str | None:
    try:
        return normalise(srclang) if srclang else None
    except MmtmError:  # *all*
        return None


def _variant(path: Path, tuv: Element, tu: Element) -> Variant:
    code = tuv.get(LANG) or tuv.get("lang")
    segs = list(tuv.iterchildren("{*}seg"))
    if not code:
        raise FileError(path, "a <tuv> has no xml:lang", line_of(tuv))
    if len(segs) > 1:
        raise FileError(path, "a <tuv> has more than one <seg>", line_of(segs[1]))
    attributes = _attributes(tuv, ("lang", "creationid", "changeid", "creationdate", "changedate"))
    users = tuv if tuv.get("creationid") or tuv.get("changeid") else tu
    creator = users.get("creationid")
    translator = users.get("changeid") or creator or None
    if creator and creator != translator:
        attributes.append(("@creationid", creator))
    dates: dict[str, datetime] = {}
    for key in ("creationdate", "changedate"):
        if text := tuv.get(key) or tu.get(key):
            try:
                dates[key] = _utc(datetime.fromisoformat(text.strip()))
            except (ValueError, OverflowError):
                attributes.append((f"@{key}", text))
    return Variant(
        language(path, code, line_of(tuv)),
        read_segment(segs[0]) if segs else Segment(""),
        translator,
        dates.get("creationdate"),
        dates.get("changedate"),
        "aligned" if ALIGNED in attributes or translator == BY_ALIGNER else "imported",
        tuple(pair for pair in attributes if pair != ALIGNED),
    )


def _utc(date: datetime) -> datetime:
    return date.astimezone(UTC) if date.tzinfo else date.replace(tzinfo=UTC)


def _attributes(element: Element, handled: tuple[str, ...]) -> list[tuple[str, str]]:
    found = [
        (f"@{key!s}", str(value)) for key, value in element.items() if key not in handled and key[0] != "{"
    ]
    for child in element.iterchildren("{*}note", "{*}prop"):
        name = child.get("type", "")
        if name_of(child) == "note":
            name = "note"
        elif name == "note" or name.startswith(("@", "prop:")):
            name = f"prop:{name}"
        if code := child.get(LANG) or child.get("lang"):
            name += IN_LANGUAGE + code
        found.append((name, unicodedata.normalize("NFC", "".join(map(str, child.itertext())))))
    return found


def unit_fields(attributes: list[tuple[str, str]]) -> tuple[dict[str, str], Attributes]:
    """The unit's fields, by our property names. Another tool's property fills a field, and stays as well."""
    own: dict[str, str] = {}
    foreign: dict[str, str] = {}
    kept = []
    for name, value in attributes:
        field, text = _field(name), value.strip()
        usable = text and (field != "x-year" or (text.isdecimal() and len(text) <= 4))
        if usable and name == field and name not in own:
            own[name] = value
            continue
        if usable and field:
            foreign.setdefault(field, text)
        kept.append((name, value))
    return foreign | own, tuple(kept)


@lru_cache(maxsize=1024)
def _field(name: str) -> str | None:
    return FOREIGN_PROPERTIES.get(WRAPPING.sub("", name.lower()))


def write_units(path: Path, units: Iterable[Unit], languages: Sequence[str], markup: bool) -> int:
    header = {
        "creationtool": "mmtm",
        "creationtoolversion": version("mmtm"),
        "segtype": "sentence",
        "o-tmf": "mmtm",
        "adminlang": "en",
        "srclang": languages[0] if languages else ANY_SOURCE,
        "datatype": "unknown",
    }
    count = 0
    with write_text(path) as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n')
        notes, units = _header_notes(iter(units))
        file.writelines(_opening("  ", "header", header, notes))
        file.write("  </header>\n  <body>\n")
        for unit in units:
            file.writelines(_tu(unit, languages, header["srclang"]))
            count += 1
        file.write("  </body>\n</tmx>\n")
    return count


def _header_notes(units: Iterator[Unit]) -> tuple[Attributes, Iterator[Unit]]:
    """What the first unit carries for the header, and the units without it."""
    if (first := next(units, None)) is None:
        return (), units
    notes = tuple((k.removeprefix(IN_HEADER), v) for k, v in first.attributes if k.startswith(IN_HEADER))
    own = tuple((k, v) for k, v in first.attributes if not k.startswith(IN_HEADER))
    return notes, chain([replace(first, attributes=own)], units)


def _tu(unit: Unit, languages: Sequence[str], srclang: str) -> Iterator[str]:
    original = unit.original_language or ANY_SOURCE
    values = (unit.document, unit.domain, unit.client, unit.document_type, unit.year)
    fields = [(name, str(value)) for name, value in zip(OWN_PROPERTIES, values, strict=True) if value]
    own = {"srclang": original if original != srclang else None}
    yield from _opening("    ", "tu", own, (*fields, *unit.attributes))
    numbers = numbering(variant.segment for variant in unit.variants)
    rank = {code: n for n, code in enumerate(languages)}
    for variant in sorted(unit.variants, key=lambda v: rank.get(closest(v.language, rank) or "", len(rank))):
        other_creator = any(name == "@creationid" for name, _ in variant.attributes)
        own = {
            "xml:lang": variant.language,
            "creationdate": _date(variant.created),
            "creationid": None if other_creator else variant.translator,
            "changedate": _date(variant.changed),
            "changeid": variant.translator if other_creator or variant.changed else None,
        }
        origin = [ALIGNED] if variant.origin == "aligned" else []
        yield from _opening("      ", "tuv", own, (*origin, *variant.attributes))
        yield f"        <seg>{write_segment(variant.segment, numbers)}</seg>\n      </tuv>\n"
    yield "    </tu>\n"


def _opening(
    indent: str, element: str, own: Mapping[str, str | None], attributes: Attributes
) -> Iterator[str]:
    """A start tag, with its notes and properties."""
    given = {name: value for name, value in own.items() if value}
    children = []
    for name, value in attributes:
        if XML_NAME.fullmatch(name):
            given.setdefault(name[1:], value)
            continue
        name, _, code = name.partition(IN_LANGUAGE)
        child, details = ("note", {}) if name == "note" else ("prop", {"type": name.removeprefix("prop:")})
        if code:
            details["xml:lang"] = code
        children.append(f"{indent}  <{child}{listed(details)}>{escape(legal(value))}</{child}>\n")
    yield f"{indent}<{element}{listed(given)}>\n"
    yield from children


def _date(date: datetime | None) -> str | None:
    return f"{(date := _utc(date)).year:04}{date:%m%dT%H%M%SZ}" if date else None
