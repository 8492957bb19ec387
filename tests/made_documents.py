"""Small documents made for tests, and translations of them."""

import zipfile
from dataclasses import replace

from mmtm.formats.documents import Translation, read_document
from mmtm.text.markup import parse_markup, to_markup

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
R = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
NAMESPACES = (
    f'xmlns:w="{W}" xmlns:r="{R}" xmlns:v="urn:schemas-microsoft-com:vml" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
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
