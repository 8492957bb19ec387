"""XML read an element at a time, with no DTD, external entity or network."""

import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from mmtm.errors import FileError
from mmtm.formats.files import read_chunks
from mmtm.formats.reading import Options, log

Element = etree._Element

FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
FORBIDDEN_REFERENCE = re.compile(
    r"&#(?:x0*(?:[0-8bcef]|1[0-9a-f]|fff[ef])|0*(?:[0-8]|1[124-9]|2[0-9]|3[01]|6553[45]));", re.IGNORECASE
)
DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")
LANG = "{http://www.w3.org/XML/1998/namespace}lang"


class _Nothing(etree.Resolver):
    """Answers every request for an outside file with nothing, whatever the parser's settings let through."""

    def resolve(self, system_url: str, public_id: str, context: object = None) -> object:
        return self.resolve_string("", context, base_url=None)


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def elements(path: Path, options: Options, root: str, *names: str) -> Iterator[Element]:
    """Each finished element of these names, in any namespace. It is freed when the next is asked for."""
    parser = etree.XMLPullParser(
        tag=[f"{{*}}{name}" for name in names],
        resolve_entities="internal",  # type: ignore[arg-type]  # the stubs predate lxml 5
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    parser.resolvers.add(_Nothing())
    ended = False
    try:
        for chunk in _mended(path, options):
            parser.feed(chunk.encode())
            for _, element in parser.read_events():
                assert isinstance(element, Element)
                yield element
                element.clear()
                while (parent := element.getparent()) is not None and element.getprevious() is not None:
                    del parent[0]
        ended = True
        found = name_of(parser.close())
    except etree.XMLSyntaxError as error:
        raise _fault(path, error, ended) from None
    if found != root:
        raise FileError(path, f"its root element is <{found}>, not <{root}>")


def _mended(path: Path, options: Options) -> Iterator[str]:
    """The text, with a space for each control character: tools write them, though XML forbids it."""
    rest, line, count, first = "", 1, 0, 0
    for number, chunk in enumerate(read_chunks(path, options, newline=None)):
        if not number:  # the text is decoded already, so the declared encoding no longer holds
            chunk = DECLARATION.sub(lambda match: "\n" * match[0].count("\n"), chunk)
        chunk = rest + chunk
        cut = chunk.rfind("&", -16)  # a reference may continue in the next chunk
        chunk, rest = (chunk[:cut], chunk[cut:]) if cut >= 0 and ";" not in chunk[cut:] else (chunk, "")
        chunk = FORBIDDEN_REFERENCE.sub("\0", chunk)
        if match := FORBIDDEN.search(chunk):
            first = first or line + chunk.count("\n", 0, match.start())
            chunk, replaced = FORBIDDEN.subn(" ", chunk)
            count += replaced
        line += chunk.count("\n")
        yield chunk
    yield rest
    if count:
        log.warning(f"{path}, line {first}: read a control character as a space ({count:,} in all)")


def _fault(path: Path, error: etree.XMLSyntaxError, ended: bool) -> FileError:
    cause = re.sub(r", line \d+, column \d+$", "", " ".join(str(error.msg).split()))
    line = error.lineno or None
    if match := re.match(r"Opening and ending tag mismatch: (\S+) line (\d+) and (\S+)", cause):
        return FileError(
            path, f"<{match[1]}> is not closed before </{match[3]}> on line {line}", int(match[2])
        )
    if re.search("Document is empty|Start tag expected|no element found", cause):
        return FileError(path, "holds no XML", line)
    if match := re.match(r"Entity '(.*)' not defined", cause):
        return FileError(path, f"unknown entity &{match[1]}; (no DTD or external entity is loaded)", line)
    if re.match("xmlParseEntityRef|EntityRef", cause):
        return FileError(path, "an & in XML must be written &amp;", line)
    cut_short = ended and not cause.startswith("Extra content")
    return FileError(
        path, f"{'the file is cut short' if cut_short else 'not well-formed XML'}: {cause}", line
    )
