"""TBX termbases, of 2008 (martif) and of 2019 (tbx), in either style of data categories.

<termEntry><descrip type="subjectField">computing</descrip>
  <langSet xml:lang="en"><tig><term>hard disk</term></tig></langSet>
  <langSet xml:lang="hu"><tig><term>merevlemez</term>
    <termNote type="administrativeStatus">preferredTerm-admn-sts</termNote></tig></langSet>
</termEntry>
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

from mmtm.analysis.morphology import Listed
from mmtm.errors import FileError
from mmtm.formats.files import write_text
from mmtm.formats.parts_of_speech import SPELLINGS, universal_tag
from mmtm.formats.reading import Entries, Options, Pair, Skipped, choose_pair, language, log
from mmtm.formats.term_grammar import GrammarReader
from mmtm.formats.term_status import StatusReader
from mmtm.formats.xml_stream import LANG, Element, elements, legal, line_of, listed, name_of
from mmtm.lexicon.entry import Entry, grammar_of, with_grammar
from mmtm.lexicon.grammar import value_of, write_grammar
from mmtm.text.language import compatible
from mmtm.text.markup import escape

SECTIONS = {"langSet", "langSec", "tig", "ntig", "termSec"}
STATUS_NOTES = {
    "approved": {"administrativeStatus": "preferredTerm-admn-sts"},
    "candidate": {"administrativeStatus": "admittedTerm-admn-sts", "processStatus": "provisionallyProcessed"},
    "forbidden": {"administrativeStatus": "deprecatedTerm-admn-sts"},
}
PARTS_OF_SPEECH = {tag: names.split(",")[0] for tag, names in SPELLINGS.items()} | {
    "NOUN": "noun",
    "VERB": "verb",
    "PROPN": "properNoun",
}
GENDER_CATEGORY = re.compile("(grammatical ?)?gender|genus", re.IGNORECASE)
NO_GENDER = ("other", "otherGender")
# TBX has no category for inflected forms and no value for the common gender, so a term's notes hold them.
FORMS_NOTE, COMMON_NOTE = "Inflected forms: ", "Gender: common"

Categories = dict[str, str]  # with the term itself under "term"


class Level(NamedTuple):
    """What a concept or a term says about itself."""

    categories: Categories  # the first value of each
    stated: list[tuple[str, str]]  # every value, and for a term those of its language too


def read_entries(path: Path, options: Options) -> Entries:
    concepts = _concepts(path, replace(options, quiet=True))
    languages = dict.fromkeys(code for _, _, terms in concepts for code in terms)
    if len(languages) < 2 and not (options.source and options.target and not languages):
        raise FileError(path, f"has terms only in {next(iter(languages))}" if languages else "holds no terms")
    pair = choose_pair(path, options, languages or options.asked)
    return pair, _entries(path, options, pair)


def _concepts(path: Path, options: Options) -> Iterator[tuple[int, Level, dict[str, list[Level]]]]:
    for concept in elements(path, options, "martif or tbx", "termEntry", "conceptEntry"):
        terms: dict[str, list[Level]] = {}
        for section in concept.iterchildren("{*}langSet", "{*}langSec"):
            code = language(path, section.get(LANG) or section.get("lang") or "", line_of(section))
            for group in section.iterchildren("{*}tig", "{*}ntig", "{*}termSec"):
                if "term" in (term := _level(group, section)).categories:
                    terms.setdefault(code, []).append(term)
        yield line_of(concept), _level(concept), terms


def _level(*elements: Element) -> Level:
    stated = [field for element in elements for field in _stated(element)]
    return Level(dict(reversed(stated)), stated)


def _stated(element: Element) -> Iterator[tuple[str, str]]:
    """What this element says, without the levels below it. Its own children come before those in groups."""
    if flags := element.get("weblate-flags"):
        yield "weblate-flags", flags
    for child in sorted(element, key=lambda child: name_of(child).endswith("Grp")):
        name = name_of(child)
        if name.endswith("Grp"):
            yield from _stated(child)
        elif name not in SECTIONS and (text := _text(child)):
            key = name if name in ("term", "note") else child.get("type", name)
            if key == "note" and name_of(element) in SECTIONS:
                key = "forms" if text.startswith(FORMS_NOTE) else text if text == COMMON_NOTE else key
            yield key, text


def _text(element: Element) -> str:
    text = " ".join("".join(map(str, element.itertext())).split()) or element.get("value", "")
    return unicodedata.normalize("NFC", text)


def _entries(path: Path, options: Options, pair: Pair) -> Iterator[Entry | Skipped]:
    unknown: dict[str, None] = {}
    reader, statuses = GrammarReader(path), StatusReader(path)
    for line, concept, terms in _concepts(path, options):
        sources, targets = (_in_language(terms, code, pair) for code in pair)
        if not (sources and targets):
            yield Skipped(line, f"has no {pair[bool(sources)]} term")
        for (source, of_source), (target, of_target) in product(sources, targets):
            levels = (target, source, concept.categories)
            spellings = [level["partOfSpeech"] for level in (source, target) if "partOfSpeech" in level]
            if not (pos := next(filter(None, map(universal_tag, spellings)), "")):
                unknown.update(dict.fromkeys(spellings))
            domain = next((level["subjectField"] for level in levels if "subjectField" in level), "")
            notes = (
                level[key] for key in ("note", "usageNote", "definition") for level in levels if key in level
            )
            note = "; ".join(dict.fromkeys(notes))
            status = statuses.read(of_source, of_target + concept.stated, line)
            entry = Entry(source["term"], target["term"], pos, domain, note, status)
            yield with_grammar(
                entry, reader.read(_grammar(source), line), reader.read(_grammar(target), line)
            )
    reader.report()
    statuses.report()
    if unknown:
        log.warning(f"{path}: left out the unknown parts of speech {', '.join(map(repr, unknown))}")


def _grammar(term: Categories) -> dict[str, str]:
    """A valency is free text, which counts only where it names a case."""
    genders = (text for key, text in term.items() if GENDER_CATEGORY.fullmatch(key) and text not in NO_GENDER)
    return {
        "gender": "common" if COMMON_NOTE in term else next(genders, ""),
        "forms": term.get("forms", "").removeprefix(FORMS_NOTE),
        "governs": value_of("Case", term.get("grammaticalValency", "").lstrip("+")) or "",
    }


def _in_language(terms: dict[str, list[Level]], wanted: str, pair: Pair) -> list[Level]:
    variants = (terms[code] for code in terms if code not in pair and compatible(code, wanted))
    return terms.get(wanted) or ([] if compatible(*pair) else next(variants, []))


def write_entries(path: Path, entries: Iterable[Entry], pair: Pair) -> int:
    count = 0
    with write_text(path) as file:
        file.write(
            f'<?xml version="1.0" encoding="UTF-8"?>\n<martif type="TBX" xml:lang="{pair[0]}">\n'
            "  <martifHeader><fileDesc><sourceDesc><p>mmtm</p></sourceDesc></fileDesc></martifHeader>\n"
            "  <text><body>\n"
        )
        for count, entry in enumerate(entries, 1):
            file.write(f'    <termEntry id="c{count}">')
            file.write(_element("descrip", entry.domain, type="subjectField") + _element("note", entry.note))
            pos = {"partOfSpeech": PARTS_OF_SPEECH.get(entry.pos, "")}
            sides = ((entry.source, pos), (entry.target, pos | STATUS_NOTES[entry.status]))
            for code, (term, categories), grammar in zip(pair, sides, grammar_of(entry), strict=True):
                notes = "".join(_element("termNote", text, type=name) for name, text in categories.items())
                notes += _grammar_notes(grammar)
                file.write(
                    f'\n      <langSet xml:lang="{code}"><tig>{_element("term", term)}{notes}</tig></langSet>'
                )
            file.write("\n    </termEntry>\n")
        file.write("  </body></text>\n</martif>\n")
    return count


def _grammar_notes(grammar: Listed) -> str:
    gender, forms, governs = write_grammar(grammar)
    common = grammar.gender == "Com"
    return (
        _element("termNote", "otherGender" if common else gender, type="grammaticalGender")
        + _element("termNote", governs, type="grammaticalValency")
        + _element("note", COMMON_NOTE if common else "")
        + _element("note", forms and FORMS_NOTE + forms)
    )


def _element(name: str, text: str, **attributes: str) -> str:
    return f"<{name}{listed(attributes)}>{escape(legal(text))}</{name}>" if text else ""
