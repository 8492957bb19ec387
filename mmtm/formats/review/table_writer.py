"""A job as a Word table of two columns. A source cell has a label with the key, the source, and the notes."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from mmtm.formats.documents.scripts import right_to_left, with_region
from mmtm.formats.files import write_bytes
from mmtm.formats.review.rows import TOKEN, Row, origin, shown
from mmtm.formats.xml_stream import legal
from mmtm.text.markup import escape

SEPARATOR, NOTE, TARGET = " · ", "Note: ", "Target"
ADVICE = (
    "Edit the right column, and add comments where you like. Keep the tags, such as ‹1› and ‹/1›, and the "
    "grey line that begins each row. To approve a row, change the state in that line to “reviewed”."
)
SCHEMAS = "http://schemas.openxmlformats.org"
W = f'xmlns:w="{SCHEMAS}/wordprocessingml/2006/main"'
LINKS = '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
WIDTH = 7200  # of a column, in twentieths of a point
BOLD, UNCHECKED = "<w:b/>", "<w:noProof/>"
QUIET = f'{UNCHECKED}<w:color w:val="666666"/><w:sz w:val="15"/>'
TAG = f'{UNCHECKED}<w:color w:val="7030A0"/>'
WHOLE = "<w:trPr><w:cantSplit/></w:trPr>"  # on one page
HEADING = '<w:pPr><w:keepNext/><w:spacing w:before="240" w:after="80"/></w:pPr>'
BREAKS = {"\n": "<w:br/>", "\t": "<w:tab/>"}
PAGE = (
    '<w:sectPr><w:pgSz w:w="16838" w:h="11906" w:orient="landscape"/><w:pgMar w:top="1000" w:right="1200" '
    'w:bottom="1000" w:left="1200" w:header="500" w:footer="500" w:gutter="0"/></w:sectPr>'
)


def write_rows(path: Path, rows: Sequence[Row], name: str, languages: tuple[str, str]) -> None:
    body = _paragraph(_run(name, BOLD)) + _paragraph(_run(ADVICE))
    for file, group in groupby(rows, lambda row: row.passage.file):
        body += _paragraph(HEADING + _run(file, BOLD)) + "".join(_table(list(group), languages))
    parts = {
        "document": f"<w:body>{body}<w:p/>{PAGE}</w:body>",
        "settings": "<w:trackRevisions/><w:compat><w:compatSetting w:name="
        '"compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>',
    }
    types = LINKS + "".join(
        f'<Override PartName="/word/{part}.xml" ContentType="application/vnd.openxmlformats-'
        f'officedocument.wordprocessingml.{kind}+xml"/>'
        for part, kind in zip(parts, ("document.main", "settings"), strict=True)
    )
    members = {
        "[Content_Types].xml": f'<Types xmlns="{SCHEMAS}/package/2006/content-types">{types}</Types>',
        "_rels/.rels": _relation("officeDocument", "word/document.xml"),
        "word/_rels/document.xml.rels": _relation("settings", "settings.xml"),
        **{f"word/{part}.xml": f"<w:{part} {W}>{inner}</w:{part}>" for part, inner in parts.items()},
    }
    with write_bytes(path) as out, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, xml in members.items():
            archive.writestr(member, f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}')


def _relation(kind: str, target: str) -> str:
    return (
        f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships"><Relationship Id="rId1" '
        f'Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>'
    )


def _table(rows: Sequence[Row], languages: tuple[str, str]) -> Iterator[str]:
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="BBBBBB"/>' for side in sides)
    margins = "".join(f'<w:{side} w:w="80" w:type="dxa"/>' for side in sides[:4])
    column = f'<w:gridCol w:w="{WIDTH}"/>'
    yield f'<w:tbl><w:tblPr><w:tblW w:w="{2 * WIDTH}" w:type="dxa"/><w:tblBorders>{borders}</w:tblBorders>'
    yield f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
    yield f"<w:tblGrid>{column * 2}</w:tblGrid><w:tr><w:trPr><w:tblHeader/></w:trPr>"
    for title, language in zip(("Source", TARGET), languages, strict=True):
        yield _cell(_paragraph(_run(f"{title} ({language})", BOLD)), shaded=True)
    yield "</w:tr>"
    for row in rows:
        new = row.translation
        label = [str(row.key), row.key.state, origin(new) * (row.key.state != "new"), "locked" * new.locked]
        label.append(f"at most {row.passage.limit} characters" if row.passage.limit else "")
        source = [
            _paragraph(_run(SEPARATOR.join(filter(None, label)), QUIET)),
            _text(shown(row.source), languages[0]),
            *(_paragraph(_run(NOTE + note, QUIET)) for note in row.notes),
        ]
        target = _text(shown(new.segment), languages[1])
        yield f"<w:tr>{WHOLE}{_cell(''.join(source), new.locked)}{_cell(target, new.locked)}</w:tr>"
    yield "</w:tbl>"


def _cell(content: str, shaded: bool) -> str:
    shading = '<w:shd w:val="clear" w:color="auto" w:fill="E7E6E6"/>' * shaded
    return f'<w:tc><w:tcPr><w:tcW w:w="{WIDTH}" w:type="dxa"/>{shading}</w:tcPr>{content}</w:tc>'


def _text(text: str, language: str) -> str:
    """In its own language and direction, so that the reviewer's spelling checker works."""
    code, reverse = with_region(language), right_to_left(language)
    own = "<w:rtl/>" * reverse + f'<w:lang w:val="{code}" w:eastAsia="{code}" w:bidi="{code}"/>'
    runs = (_run(f"‹{part}›", TAG) if n % 2 else _run(part, own) for n, part in enumerate(TOKEN.split(text)))
    return _paragraph(f"<w:pPr>{'<w:bidi/>' * reverse}<w:rPr>{own}</w:rPr></w:pPr>{''.join(runs)}")


def _paragraph(content: str) -> str:
    return f"<w:p>{content}</w:p>"


def _run(text: str, properties: str = "") -> str:
    parts = filter(None, re.split(r"([\n\t])", legal(text)))
    inner = "".join(BREAKS.get(part) or f'<w:t xml:space="preserve">{escape(part)}</w:t>' for part in parts)
    return f"<w:r><w:rPr>{properties}</w:rPr>{inner}</w:r>" if inner else ""
