"""Writes XLIFF 2.0, which `xliff` reads.

<unit id="u1"><segment state="translated">
  <source>Press <pc id="1">OK</pc></source><target>Nyomja meg az <pc id="1">OK</pc> gombot</target>
</segment></unit>
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from mmtm.formats.bilingual import FACTS, MACHINE_TRANSLATED, UNREVIEWED, pair_of, sides
from mmtm.formats.files import write_text
from mmtm.formats.xliff.inline import pieces, unique_ids
from mmtm.formats.xml_stream import legal, listed
from mmtm.text.markup import escape, pairs
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit


def write_units(path: Path, units: Iterable[Unit], languages: Sequence[str], markup: bool) -> int:
    pair, count = pair_of(languages), 0
    with write_text(path) as file:
        file.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            '<xliff version="2.0" xmlns="urn:oasis:names:tc:xliff:document:2.0"'
            f' srcLang="{pair[0]}" trgLang="{pair[1]}">\n  <file id="f1">\n'
        )
        for count, (source, target, facts) in enumerate(sides(path, units, pair), 1):
            data: dict[str, str] = {}
            texts = f"<source>{_inline(source, data)}</source><target>{_inline(target, data)}</target>"
            notes = "".join(
                f"<note{listed({'category': name} if name in FACTS else {})}>{escape(legal(text))}</note>"
                for name, text in facts
            )
            codes = "".join(f'<data id="{id}">{escape(legal(code))}</data>' for code, id in data.items())
            file.write(f'    <unit id="u{count}" xml:space="preserve">\n')
            file.write(f"      <notes>{notes}</notes>\n" if notes else "")
            file.write(f"      <originalData>{codes}</originalData>\n" if codes else "")
            origin = "machine-" if MACHINE_TRANSLATED in facts else ""
            review = f'state="initial" subState="mmtm:{origin}needs-review"'
            state = review if UNREVIEWED.intersection(facts) else 'state="translated"'
            file.write(f"      <segment {state}>{texts}</segment>\n    </unit>\n")
        file.write("  </file>\n</xliff>\n" if count else '    <group id="g1"/>\n  </file>\n</xliff>\n')
    return count


def _inline(segment: Segment, data: dict[str, str]) -> str:
    """`data` gathers the unit's codes, each with its id."""

    def reference(attribute: str, code: str) -> dict[str, str]:
        return {attribute: data.setdefault(code, f"d{len(data) + 1}")} if code else {}

    xml, closing, ids = "", pairs(segment.tags), unique_ids(segment.tags)
    bases: dict[str, tuple[str, str, bool]] = {}
    for n, (text, tag, role) in enumerate(pieces(segment, '<cp hex="{:04X}"/>')):
        xml += text
        if tag is None:
            break
        own = {"id": ids[n]}
        if role not in ("end", "last"):
            # A copy names its base when, and only when, there is no original data to share.
            coded = bool(tag.code or (n in closing and segment.tags[closing[n]].code))
            if bases.setdefault(tag.id, (tag.kind, role, coded)) == (tag.kind, role, False) and not coded:
                own |= {"copyOf": tag.id} if ids[n] != tag.id else {}
        if role == "start":
            ends = reference("dataRefStart", tag.code) | reference(
                "dataRefEnd", segment.tags[closing[n]].code
            )
            xml += f"<pc{listed(own | ends)}>"
        elif role == "end":
            xml += "</pc>"
        else:
            name = {"open": "sc", "close": "ec", "empty": "ph"}[tag.kind]
            attributes = ({"startRef": ids[n]} if role == "last" else own) | reference("dataRef", tag.code)
            isolated = ' isolated="yes"' if role == "lone" and name != "ph" else ""
            xml += f"<{name}{listed(attributes)}{isolated}/>"
    return xml
