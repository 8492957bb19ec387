r"""Text exports of Trados Translator's Workbench. A segment is a piece of RTF.

<TrU>
<CrD>20032019, 12:00:00
<CrU>ANNA
<Seg L=EN-GB>Open {\b it} \endash  now
<Seg L=HU>Nyissa {\b meg} \endash  most
</TrU>
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.bilingual import Pairs
from mmtm.formats.code_pages import usual_page
from mmtm.formats.files import read_lines
from mmtm.formats.limits import check_segment
from mmtm.formats.reading import Options, Skipped
from mmtm.text.markup import composed
from mmtm.text.segment import Segment, Tag
from mmtm.text.unit import Unit

START = re.compile("<RTF Preamble>|<TrU>")
FIELD = re.compile(r"<(Seg|Att|Txt|CrD|CrU|ChD|ChU|UsD|UsC|Quality)(?: L=([^>]*))?>(.*)", re.DOTALL)
TAG_STYLE = re.compile(r"\\cs(\d+)[^;{}]*tw4win(?:In|Ex)ternal")
TOKEN = re.compile(
    r"\\u(?P<unicode>-?\d{1,5}) ?(?:\\'[0-9a-fA-F]{2}|[^\\{}])?|(?P<bytes>(?:\\'[0-9a-fA-F]{2})+)"
    r"|\\(?P<word>[a-z]+)(?P<number>-?\d*) ?|\\(?P<symbol>.)|(?P<text>[^\\{}]+)|[{}]"
)
CHARACTERS = {
    "emdash": "—",
    "endash": "–",
    "emspace": "\u2003",
    "enspace": "\u2002",
    "bullet": "•",
    "lquote": "‘",
    "rquote": "’",
    "ldblquote": "“",
    "rdblquote": "”",
    "tab": "\t",
    "line": "\n",
    "par": "\n",
    "~": "\xa0",
    "-": "\xad",
    "_": "\u2011",
    "\\": "\\",
    "{": "{",
    "}": "}",
}

Fields = list[list[str]]  # name, label and text


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    pairs, start = Pairs(path, options), 0
    styles: set[str] = set()
    fields: Fields = []
    for number, line in enumerate(read_lines(path, options), 1):
        line = line.rstrip("\r\n")
        if line.strip() == "<TrU>":
            if start:
                break
            start, fields = number, []
        elif not start:
            if FIELD.match(line):
                raise FileError(path, "a field stands outside <TrU>", number)
            styles.update(TAG_STYLE.findall(line))
        elif line.strip() == "</TrU>":
            yield _unit(pairs, start, fields, styles or {"5", "6"})
            start = 0
        elif match := FIELD.match(line.lstrip()):
            fields.append(list(match.groups("")))
        elif fields:
            fields[-1][2] += line  # a line break means nothing in RTF
            check_segment(path, fields[-1][2], number)
    if start:
        raise FileError(path, "<TrU> is not closed", start)
    pairs.finish()


def _unit(pairs: Pairs, line: int, fields: Fields, styles: set[str]) -> Unit | Skipped:
    texts = [
        (code, _segment(text.strip(" ").removesuffix("</Seg>"), code, styles))
        for n, code, text in fields
        if n == "Seg"
    ]
    if len(texts) != 2:
        return Skipped(line, f"has {len(texts)} segments, not two")
    known = {name: text.strip() for name, _, text in fields}
    facts = [(f"{name}::{label}", text) for name, label, text in fields if name in ("Att", "Txt")]
    if user := known.get("ChU") or known.get("CrU"):
        facts.append(("x-translator", user))
    unit = pairs.unit(line, [code for code, _ in texts], texts[0][1], texts[1][1], facts)
    if isinstance(unit, Skipped):
        return unit
    created, changed = _date(known.get("CrD", "")), _date(known.get("ChD", ""))
    return replace(unit, variants=tuple(replace(v, created=created, changed=changed) for v in unit.variants))


def _date(text: str) -> datetime | None:
    try:
        return datetime.strptime(text, "%d%m%Y, %H:%M:%S").replace(tzinfo=UTC)
    except ValueError:
        return None


def _segment(rtf: str, language: str, tag_styles: set[str]) -> Segment:
    """Formatting is dropped. A group in one of the tag styles is the code of an inline tag."""
    text, code = "", ""
    tags: list[Tag] = []
    modes = ["text"]  # of each open group: text, code or hidden
    for token in TOKEN.finditer(rtf):
        piece = token["text"] or CHARACTERS.get(token["word"] or token["symbol"], "")
        if token[0] == "{":
            modes.append(modes[-1])
        elif token[0] == "}" and len(modes) > 1:
            modes.pop()
            if code and modes[-1] != "code":
                tags.append(Tag(len(text), "empty", str(len(tags) + 1), code))
                code = ""
        elif token["word"] == "cs" and token["number"] in tag_styles and len(modes) > 1:
            modes[-1] = "code"
        elif token["symbol"] == "*" and not rtf.startswith("\\cs", token.end()) and len(modes) > 1:
            modes[-1] = "hidden"
        elif token["unicode"]:
            piece = chr(int(token["unicode"]) % 0x10000)
        elif token["bytes"]:
            page = usual_page(language[:2].lower())
            piece = bytes.fromhex(token["bytes"].replace("\\'", "")).decode(page, "replace")
        if modes[-1] == "code":
            code = _joined(code, piece)
        elif modes[-1] == "text":
            text = _joined(text, piece)
    return composed(re.sub("[\ud800-\udfff]", "\ufffd", text), tags)


def _joined(text: str, piece: str) -> str:
    """RTF writes a character beyond U+FFFF as two halves."""
    if "\udc00" <= piece <= "\udfff":
        return text[:-1] + (text[-1:] + piece).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text + piece
