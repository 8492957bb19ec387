"""XLIFF as a memory. Reads 1.1, 1.2, 2.x, SDLXLIFF and memoQ XLIFF, and writes 1.2.

<xliff version="1.2"><file source-language="en" target-language="hu" ...><body>
  <trans-unit id="1">
    <source>Press <g id="1">OK</g></source>
    <target state="translated">Nyomja meg az <g id="1">OK</g> gombot</target>
  </trans-unit>
</body></file></xliff>
"""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path, PureWindowsPath

from mmtm.formats.bilingual import FACTS, MACHINE_TRANSLATED, UNREVIEWED, Facts, Pairs, pair_of, sides
from mmtm.formats.files import write_text
from mmtm.formats.reading import Options, Skipped, log
from mmtm.formats.xliff.inline import Inline, inherited, pieces, unique_ids
from mmtm.formats.xliff.segments import UNITS, Part, languages, original_data, parts, resource_name
from mmtm.formats.xliff.states.memoq import MEMOQ
from mmtm.formats.xliff.states.standing import MACHINE_MADE, NEEDS_REVIEW
from mmtm.formats.xliff.states.trados import SDL
from mmtm.formats.xml_stream import Element, elements, legal, line_of, listed
from mmtm.text.markup import escape
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit
from mmtm.text.usage import RESOURCE

NO_ORIGINAL = "mmtm"  # an export's `original`, which is required and names no document


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    pairs, seen = Pairs(path, options), False
    for unit in elements(path, options, "xliff", *UNITS, frames=("group", "header", "file"), huge=True):
        if unit.find(".//{*}source") is None:
            yield Skipped(line_of(unit), "has no source text")
        data, codes, facts = original_data(unit), languages(unit), _facts(unit)
        for part in parts(unit):
            line, seen = line_of(part.source), True
            source = Inline(path, part.source, data).segment
            target = Segment("") if part.target is None else Inline(path, part.target, data).segment
            if not source.text.strip():
                yield Skipped(line, "has no source text")
            elif inherited(unit, "translate") == "no" and target.text in ("", source.text):
                yield Skipped(line, "is marked as not to be translated")
            elif UNREVIEWED.intersection(facts) and part.standing.doubt in (NEEDS_REVIEW, MACHINE_MADE):
                yield pairs.unit(line, codes, source, target, [*_translator(part), *facts])
            elif target.text.strip() and (doubt := part.standing.doubt):
                yield Skipped(line, f"its state says that it {doubt}")
            else:  # an aligned or machine-made pair that another tool has since confirmed is reviewed
                kept = [fact for fact in facts if fact not in UNREVIEWED]
                yield pairs.unit(line, codes, source, target, [*_translator(part), *kept])
    pairs.finish()
    if not seen:
        log.warning(f"{path}: holds no text")


def _facts(unit: Element) -> Facts:
    facts = [(RESOURCE, resource_name(unit) or "")]
    if (original := inherited(unit, "original")) and original != NO_ORIGINAL:
        facts.append(("x-document", PureWindowsPath(original).name or original))
    for context in unit.findall("{*}context-group/{*}context"):
        if (name := context.get("context-type", "")) in FACTS:
            facts.append((name, context.text or ""))
    for note in (*unit.findall("{*}note"), *unit.findall("{*}notes/{*}note")):
        name = note.get("category", "")
        facts.append((name if name in FACTS else "note", "".join(map(str, note.itertext()))))
    return [(name, unicodedata.normalize("NFC", text)) for name, text in facts if text]


def _translator(part: Part) -> Facts:
    values = () if part.record is None else part.record.iterchildren(SDL + "value")
    users = {value.get("key"): value.text for value in values}
    user = (
        users.get("last_modified_by") or users.get("created_by") or part.unit.get(MEMOQ + "lastchanginguser")
    )
    return [("x-translator", user)] if user else []


def write_units(path: Path, units: Iterable[Unit], languages: Sequence[str], markup: bool) -> int:
    pair, count = pair_of(languages), 0
    with write_text(path) as file:
        file.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n'
            f'  <file original="{NO_ORIGINAL}" datatype="plaintext"'
            f' source-language="{pair[0]}" target-language="{pair[1]}">\n    <body>\n'
        )
        for count, (source, target, facts) in enumerate(sides(path, units, pair), 1):
            approved, state = (
                ("no", "needs-review-translation")
                if UNREVIEWED.intersection(facts)
                else ("yes", "translated")
            )
            origin = ' state-qualifier="mt-suggestion"' if MACHINE_TRANSLATED in facts else ""
            lines = [f"<source>{inline_xml(source)}</source>"]
            lines.append(f'<target state="{state}"{origin}>{inline_xml(target)}</target>')
            lines += [f"<note>{escape(legal(text))}</note>" for name, text in facts if name == "note"]
            if contexts := "".join(
                f'<context context-type="{name}">{escape(legal(text))}</context>'
                for name, text in facts
                if name in FACTS
            ):
                lines.append(f'<context-group purpose="information">{contexts}</context-group>')
            file.write(f'      <trans-unit id="{count}" approved="{approved}" xml:space="preserve">\n')
            file.writelines(f"        {line}\n" for line in lines)
            file.write("      </trans-unit>\n")
        file.write("    </body>\n  </file>\n</xliff>\n")
    return count


def inline_xml(segment: Segment) -> str:
    xml, coded = "", {tag.id for tag in segment.tags if tag.code}
    ids = unique_ids(segment.tags)
    for n, (text, tag, role) in enumerate(pieces(segment, '<x id="c{1}" ctype="x-control-{0:04X}"/>')):
        xml += text
        if tag is None:
            break
        id = listed({"id": ids[n]})
        if tag.id in coded:
            name = (
                "ph"
                if tag.kind == "empty"
                else "it"
                if role == "lone"
                else "bpt"
                if tag.kind == "open"
                else "ept"
            )
            side = f' pos="{tag.kind}"' if name == "it" else ""
            xml += f"<{name}{id}{side}>{escape(legal(tag.code))}</{name}>"
        elif role in ("start", "end"):
            xml += f"<g{id}>" if role == "start" else "</g>"
        else:
            xml += f"<{ {'open': 'bx', 'close': 'ex', 'empty': 'x'}[tag.kind] }{id}/>"
    return xml
