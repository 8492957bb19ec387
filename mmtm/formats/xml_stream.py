"""XML read an element at a time, with no DTD, external entity or network."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from lxml import etree

from mmtm.errors import FileError
from mmtm.formats.files import read_chunks
from mmtm.formats.limits import DEEPEST
from mmtm.formats.reading import Options, log
from mmtm.text.markup import quote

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


def child(parent: Element | None, tag: str) -> Element | None:
    """As `find` with a plain tag, which is slow for reading it as a path."""
    return None if parent is None else next(parent.iterchildren(tag), None)


def line_of(element: Element) -> int:
    return element.sourceline if isinstance(element.sourceline, int) else 0


def legal(text: str) -> str:
    return FORBIDDEN.sub(" ", text)


def listed(attributes: Mapping[str, str]) -> str:
    return "".join(f" {name}={quote(legal(value))}" for name, value in attributes.items())


def parse(path: Path, text: str) -> Element:
    """A whole document, with its comments and CDATA sections. `text` has no XML declaration."""
    parser = etree.XMLParser(
        resolve_entities="internal",  # type: ignore[arg-type]
        load_dtd=False,
        no_network=True,
        strip_cdata=False,
        huge_tree=True,
    )
    parser.resolvers.add(_Nothing())
    try:
        return etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise _fault(path, error, "Premature end" in str(error)) from None


def elements(
    path: Path, options: Options, root: str, *names: str, frames: Sequence[str] = (), huge: bool = False
) -> Iterator[Element]:
    """Each finished element of these names, in any namespace. It is freed when the next is asked for.

    `root` may list names with " or ". `frames` are other elements that pile up, and are only freed.
    `huge` admits a text of over 10 MB, such as an embedded file.
    """
    parser = etree.XMLPullParser(
        tag=[f"{{*}}{name}" for name in (*names, *frames)],
        resolve_entities="internal",  # type: ignore[arg-type]  # the stubs predate lxml 5
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        huge_tree=huge,
    )
    parser.resolvers.add(_Nothing())
    ended = False
    try:
        for chunk in _mended(path, options):
            parser.feed(chunk.encode())
            for _, element in parser.read_events():
                assert isinstance(element, Element)
                if not frames or name_of(element) in names:
                    yield element
                elif any(name_of(ancestor) in names for ancestor in element.iterancestors()):
                    continue
                element.clear()
                while (parent := element.getparent()) is not None and element.getprevious() is not None:
                    del parent[0]
        ended = True
        found = name_of(parser.close())
    except etree.XMLSyntaxError as error:
        raise _fault(path, error, ended) from None
    if found not in root.split(" or "):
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
    if count and not options.quiet:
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
    if cause.startswith("Excessive depth"):
        return FileError(path, f"elements are nested more than {DEEPEST} deep", line)
    if "XML_PARSE_HUGE" in cause:
        return FileError(path, "a text or attribute is longer than 10,000,000 bytes", line)
    if "amplification" in cause:
        return FileError(path, "its entities expand to many times its size", line)
    cut_short = ended and not cause.startswith("Extra content")
    return FileError(
        path, f"{'the file is cut short' if cut_short else 'not well-formed XML'}: {cause}", line
    )
