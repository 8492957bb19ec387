"""A bilingual XLIFF 1.2 of any job. A row's key is the id of its unit."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from lxml import etree

from mmtm.formats.files import write_text
from mmtm.formats.reading import Options
from mmtm.formats.review.rows import Key, Returned, Row, State, origin
from mmtm.formats.xliff.inline import Inline
from mmtm.formats.xliff.segments import UNITS, Part, parts
from mmtm.formats.xliff.states import version1
from mmtm.formats.xliff.states.standing import Provenance
from mmtm.formats.xliff.units import inline_xml
from mmtm.formats.xml_stream import elements, legal, listed
from mmtm.text.markup import escape
from mmtm.text.segment import Segment


def write_rows(path: Path, rows: Sequence[Row], name: str, languages: tuple[str, str]) -> None:
    pair = {"source-language": languages[0], "target-language": languages[1]}
    with write_text(path) as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        file.write('<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n')
        for own, group in groupby(rows, lambda row: row.passage.file):
            file.write(f"  <file{listed({'original': own or name, 'datatype': 'plaintext', **pair})}>\n")
            file.writelines(["    <body>\n", *(f"      {_unit(row)}\n" for row in group), "    </body>\n"])
            file.write("  </file>\n")
        file.write("</xliff>\n")


def _unit(row: Row) -> str:
    new, passage = row.translation, row.passage
    attributes = {"id": str(row.key), "xml:space": "preserve"}
    attributes |= {"resname": passage.usage.resource} if passage.usage.resource else {}
    attributes |= {"maxwidth": str(passage.limit), "size-unit": "char"} if passage.limit else {}
    attributes |= {"translate": "no"} if new.locked else {}
    lines = [f"<source>{_inline(row.source)}</source>"]
    if row.key.state != "new":
        lines += [
            f"<target>{_inline(new.segment)}</target>",
            '<context-group purpose="information">'
            f'<context context-type="x-origin">{escape(origin(new))}</context></context-group>',
        ]
    lines += [f"<note>{escape(note)}</note>" for note in row.notes]
    inner = "".join(f"\n        {line}" for line in lines)
    unit = etree.fromstring(f"<trans-unit{listed(attributes)}>{inner}\n      </trans-unit>")
    if row.key.state != "new":
        approved = bool(new.approved)
        version1.write(unit, Provenance(new.kind, new.score, new.edited, new.confirmed, new.review, approved))
    return etree.tostring(unit, encoding="unicode")


def _inline(segment: Segment) -> str:
    return inline_xml(Segment(legal(segment.text), segment.tags))


def read_rows(path: Path) -> Iterator[Returned]:
    for unit in elements(path, Options(), "xliff", *UNITS, huge=True):
        if not (found := list(parts(unit))):
            continue
        # Where another tool has divided the unit into sentences, they are read together.
        own = unit.find("{*}source")
        sides = (found[0].source, found[0].target) if own is None else (own, unit.find("{*}target"))
        source, target = (Segment("") if side is None else Inline(path, side, {}).segment for side in sides)
        notes = ["".join(map(str, note.itertext())) for note in unit.iter("{*}note")]
        made = unit.findtext(".//{*}context[@context-type='x-origin']") or ""
        yield Returned(Key.find(unit.get("id", "")), source, target, _state(found), notes, made)


def _state(found: list[Part]) -> State | None:
    standings = [part.standing for part in found]
    if not all(each.finished for each in standings):
        return "draft"
    if all(each.approved for each in standings):
        return "reviewed"
    return "translated" if all(each.stated for each in standings) else None
