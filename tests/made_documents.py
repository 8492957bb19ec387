"""Small documents made for tests, and translations of them."""

import json
import zipfile
from dataclasses import replace

from mmtm.formats.documents import Translation, read_document
from mmtm.text.markup import escape, parse_markup, to_markup

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
R = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
NAMESPACES = (
    f'xmlns:w="{W}" xmlns:r="{R}" xmlns:v="urn:schemas-microsoft-com:vml" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
DRAWN = (
    f'xmlns:r="{R}" xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" '
    'xmlns:p="http://schemas.openxmlformats.org/presentationml/2006/main" xmlns:x="urn:other"'
)
SHEET = f'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="{R}"'
ODF = (
    'xmlns:x="urn:other" xmlns:fo="urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0" '
    + " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "style", "text", "table")
    )
)
ODT_STYLES = {
    "bold": 'fo:font-weight="bold"',
    "italic": 'fo:font-style="italic"',
    "green": 'fo:background-color="#00ff00"',
    "hidden": 'text:display="none"',
    "revised": 'x:rsid="1" fo:language="en"',
}
ROOTS = {
    "document": "document",
    "footnotes": "footnotes",
    "header": "hdr",
    "footer": "ftr",
    "styles": "styles",
}


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def para(*content):
    return "<w:p>" + "".join(c if c.startswith("<") else run(c) for c in content) + "</w:p>"


def field(code, result):
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{k}"/></w:r>' for k in ("begin", "separate", "end")
    )
    return f"{begin}<w:r><w:instrText>{code}</w:instrText></w:r>{separate}{run(result)}{end}"


def docx(path, body, **others):
    parts = {"document": f"<w:body>{body}</w:body>", **others}
    types = "".join(
        f'<Override PartName="/word/{name}.xml" ContentType="application/vnd.openxmlformats-officedocument.'
        f'wordprocessingml.{"document.main" if name == "document" else name}+xml"/>'
        for name in parts
    )

    def relations(targets):
        listed = "".join(f'<Relationship Id="{k}" Type="{R}/{k}" Target="{v}"/>' for k, v in targets.items())
        return f'<Relationships xmlns="{PACKAGE}/relationships">{listed}</Relationships>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "[Content_Types].xml",
            f'<Types xmlns="{PACKAGE}/content-types"><Default Extension="rels" '
            f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>',
        )
        archive.writestr("_rels/.rels", relations({"officeDocument": "word/document.xml"}))
        archive.writestr("word/_rels/document.xml.rels", relations({name: f"{name}.xml" for name in others}))
        for name, content in parts.items():
            archive.writestr(f"word/{name}.xml", f"<w:{ROOTS[name]} {NAMESPACES}>{content}</w:{ROOTS[name]}>")
    return path


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def saved(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return path


def sources(path, language="en", **options):
    return [to_markup(passage.source) for passage in read_document(path, language, **options).passages]


def translated(path, markups, *, review=False, languages=("en", "hu"), **options):
    """The path of a translation. `markups` go by passage; None leaves one as it is."""
    output = path.with_name(f"out{path.suffix}")
    translations = {
        n: Translation(parse_markup(markup), review, 80, "fuzzy")
        for n, markup in enumerate(markups)
        if markup is not None
    }
    read_document(path, *languages, **options).write(output, translations)
    return output


def shouted(document, review=False):
    """A translation of every passage into capitals."""
    return {
        n: Translation(replace(passage.source, text=passage.source.text.upper()), review)
        for n, passage in enumerate(document.passages)
    }


def packed(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def office(path, main, members, links):
    """`links` has each part's relationships, as the kind and the target by id."""
    members = {
        "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types"><Override PartName="/{main}" '
        'ContentType="application/vnd.made.main+xml"/></Types>',
        **members,
    }
    for part, targets in links.items():
        folder, _, name = part.rpartition("/")
        listed = "".join(
            f'<Relationship Id="{id}" Type="{R}/{kind}" Target="{target}"/>'
            for id, (kind, target) in targets.items()
        )
        members[f"{folder}/_rels/{name}.rels"] = (
            f'<Relationships xmlns="{PACKAGE}/relationships">{listed}</Relationships>'
        )
    return packed(path, members)


def drawn_run(text, attributes="", inside=""):
    return f"<a:r><a:rPr {attributes}>{inside}</a:rPr><a:t>{text}</a:t></a:r>"


def drawn_para(*content):
    return "<a:p>" + "".join(c if c.startswith("<") else drawn_run(c) for c in content) + "</a:p>"


def pptx(path, shapes, members=None, links=None):
    """With one slide, whose relationships are `links`."""
    slides = '<p:sldIdLst><p:sldId id="256" r:id="s"/></p:sldIdLst>'
    members = {
        "ppt/presentation.xml": f"<p:presentation {DRAWN}>{slides}</p:presentation>",
        "ppt/slide.xml": f"<p:sld {DRAWN}><p:cSld><p:spTree>{shapes}</p:spTree></p:cSld></p:sld>",
        **(members or {}),
    }
    links = {"ppt/presentation.xml": {"s": ("slide", "slide.xml")}, "ppt/slide.xml": links or {}}
    return office(path, "ppt/presentation.xml", members, links)


def cell_run(text, properties=""):
    return f"<r><rPr>{properties}</rPr><t>{text}</t></r>"


def xlsx(path, strings, rows=None, members=None, links=None):
    """With one sheet, whose relationships are `links`. Without `rows`, each shared string has a row."""
    rows = rows or "".join(f'<row><c t="s"><v>{n}</v></c></row>' for n in range(len(strings)))
    sheets = '<sheets><sheet name="Parts" r:id="s"/></sheets><calcPr calcId="1"/>'
    members = {
        "xl/workbook.xml": f"<workbook {SHEET}>{sheets}</workbook>",
        "xl/sheet.xml": f"<worksheet {SHEET}><sheetData>{rows}</sheetData></worksheet>",
        "xl/strings.xml": f"<sst {SHEET}>{''.join(f'<si>{string}</si>' for string in strings)}</sst>",
        **(members or {}),
    }
    book = {"s": ("worksheet", "sheet.xml"), "t": ("sharedStrings", "/xl/strings.xml")}
    return office(path, "xl/workbook.xml", members, {"xl/workbook.xml": book, "xl/sheet.xml": links or {}})


def odt(path, body, header=""):
    styles = "".join(
        f'<style:style style:name="{name}" style:family="text"><style:text-properties {look}/></style:style>'
        for name, look in ODT_STYLES.items()
    )
    page = f"<style:master-page><style:header>{header}</style:header></style:master-page>"
    members = {
        "content.xml": f"<office:document-content {ODF}>"
        f"<office:automatic-styles>{styles}</office:automatic-styles>"
        f"<office:body><office:text>{body}</office:text></office:body></office:document-content>",
        "styles.xml": f"<office:document-styles {ODF}><office:master-styles>{page}</office:master-styles>"
        "</office:document-styles>",
        "mimetype": "application/vnd.oasis.opendocument.text",
    }
    return packed(path, members)


def span(text, style):
    return f'<text:span text:style-name="{style}">{text}</text:span>'


def long_document(path, sentences):
    """In the format of its extension. A paragraph has three sentences, and every fifth has a word in bold."""

    def marked(plain, bold):
        parts = (escape(each).partition(" ") for each in sentences)
        return [
            plain(f"{first} {rest} ") if n % 5 else bold(first) + plain(f" {rest} ")
            for n, (first, _, rest) in enumerate(parts)
        ]

    def paragraphs(layout, parts):
        return [layout.format("".join(parts[n : n + 3])) for n in range(0, len(parts), 3)]

    def runs(layout, make, bold):
        return paragraphs(layout, marked(make, lambda text: make(text, bold)))

    def clock(seconds):
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02},000"

    numbered = list(enumerate(sentences, 1))
    match path.suffix[1:]:
        case "docx":
            docx(path, "".join(runs("<w:p>{}</w:p>", run, "<w:b/>")))
        case "pptx":
            pptx(path, "".join(runs("<a:p>{}</a:p>", drawn_run, 'b="1"')))
        case "xlsx":
            xlsx(path, runs("{}", cell_run, "<b/>"))
        case "odt":
            parts = marked(str, lambda text: span(text, "bold"))
            odt(path, "".join(paragraphs("<text:p>{}</text:p>", parts)))
        case "txt":
            saved(path, "".join(paragraphs("{}\n\n", [f"{each} " for each in sentences])))
        case "html":
            saved(path, "".join(paragraphs("<p>{}</p>\n", marked(str, "<b>{}</b>".format))))
        case "md":
            saved(path, "".join(paragraphs("{}\n\n", marked(str, "**{}**".format))))
        case "xlf":
            units = "".join(
                f'<trans-unit id="{n}"><source>{each.strip()}</source></trans-unit>\n'
                for n, each in enumerate(marked(str, '<g id="1">{}</g>'.format))
            )
            saved(
                path,
                '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2"><file original="a" '
                'datatype="html" source-language="en" target-language="hu">'
                f"<body>{units}</body></file></xliff>",
            )
        case "po":
            quoted = ((n, json.dumps(each, ensure_ascii=False)) for n, each in numbered)
            saved(path, "".join(f'msgctxt "{n}"\nmsgid {each}\nmsgstr ""\n\n' for n, each in quoted))
        case "srt":
            saved(path, "".join(f"{n}\n{clock(n)} --> {clock(n + 1)}\n{s}\n\n" for n, s in numbered))
        case "json":
            saved(path, json.dumps({f"key{n}": each for n, each in numbered}, indent=1))
    return path
