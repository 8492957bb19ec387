"""The encoding that a page declares, understood as browsers do: by the WHATWG Encoding Standard."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

import webencodings

from mmtm.formats.documents.html.tokens import Token, tokens
from mmtm.formats.reading import log

CHARSET = re.compile(r"""charset\s*=\s*["']?\s*([\w.:-]+)""", re.IGNORECASE)
XML_ENCODING = re.compile(r"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
HEAD = 1 << 16  # the bytes in which a page is expected to name its encoding
MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
# Where the standard's decoder knows more than Python's of the same name.
WIDER = {"gbk": "gb18030", "iso-2022-jp": "iso2022_jp_ext", "x-user-defined": "cp1252"}
# Characters that vendors added are found in a related codec.
RELATED = {"euc_jp": "euc_jis_2004", "big5hkscs": "cp950"}
MULTIBYTE = ("gb", "big5", "euc", "cp932", "cp949", "iso2022")
AS_BROWSERS = "mmtm.browser"  # the name of an error handler


def charset(token: Token) -> re.Match[str] | None:
    """The label in a <meta> that declares an encoding."""
    attributes = token.attributes() if token.name == "meta" else {}
    is_type = "http-equiv" in attributes and attributes["http-equiv"].value.lower() == "content-type"
    if token.written and (is_type or "charset" in attributes):
        return CHARSET.search(token.written.string, token.span.start, token.span.stop)
    return None


def declared(path: Path, data: bytes) -> str | None:
    """Python's codec for the first label that means anything. None leaves it to the bytes."""
    if data.startswith(MARKS):
        return None
    head = data[:HEAD].decode("latin-1")
    labels = [match[1] for match in (*map(charset, tokens(head)), XML_ENCODING.match(head)) if match]
    codec = next(filter(None, map(_codec, labels)), None)
    if not codec or codec.startswith("utf"):  # what could be read byte by byte is not UTF-16
        return None
    if not data.isascii() and not codec.startswith(MULTIBYTE):
        with suppress(UnicodeDecodeError):
            data.decode()
            log.warning(f"{path} declares {labels[0]} but is UTF-8, and is read so (or give `encoding=`)")
            return "utf-8"
    return codec


def _codec(label: str) -> str | None:
    known = webencodings.lookup(label)
    if known and known.name != "replacement":
        return WIDER.get(known.name) or str(known.codec_info.name)
    try:
        b"a".decode(label, "ignore")  # refuses codecs that are not for text
    except (LookupError, UnicodeError):
        return None
    name = codecs.lookup(label).name
    return "cp1252" if name in ("iso8859-1", "ascii") else name


def _fill_gap(error: UnicodeError) -> tuple[str, int]:
    """Reads the bytes that the standard gives a meaning and Python does not."""
    assert isinstance(error, UnicodeDecodeError)
    start, byte = error.start, error.object[error.start]
    if error.encoding == "charmap" and 0x80 <= byte < 0xA0:
        return chr(byte), start + 1
    if error.encoding == "gb18030" and byte == 0x80:
        return "€", start + 1
    if error.encoding in RELATED:
        return error.object[start : start + 2].decode(RELATED[error.encoding]), start + 2
    raise error


codecs.register_error(AS_BROWSERS, _fill_gap)
