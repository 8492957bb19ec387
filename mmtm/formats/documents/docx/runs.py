"""A WordprocessingML paragraph as pieces. Raw parts are elements: a run's children, or those beside runs."""

import re
from collections.abc import Generator, Iterator

from mmtm.formats.documents.pieces import Edge, Mark, Piece, Role, nest, smoothed
from mmtm.formats.xml_stream import Element, child, name_of

CONTAINERS = {"hyperlink", "ins", "moveTo", "smartTag", "customXml", "sdt", "dir", "bdo", "fldSimple"}
PROPERTIES = {"pPr", "rPr", "smartTagPr", "customXmlPr", "sdtPr", "sdtEndPr", "fldData"}
ROLES: dict[str, Role] = {
    **dict.fromkeys(("proofErr", "lastRenderedPageBreak", "softHyphen"), "noise"),
    **dict.fromkeys(("tab", "ptab", "br", "cr", "fldChar", "instrText"), "break"),
    **dict.fromkeys(("fldSimple", "sym", "oMath", "pgNum", "ruby", "sdt"), "word"),
    **dict.fromkeys(("commentRangeStart", "permStart", "moveFromRangeStart", "moveToRangeStart"), "start"),
    **dict.fromkeys(("commentRangeEnd", "permEnd", "moveFromRangeEnd", "moveToRangeEnd"), "end"),
    **dict.fromkeys(("commentReference", "del", "moveFrom"), "end"),
}
COMPUTED = {"dataBinding", "date", "checkbox", "dropDownList", "citation", "picture", "showingPlcHdr"}
LINK = re.compile(r"\s*HYPERLINK\b", re.IGNORECASE)  # the one field whose text is the author's
UNSEEN = {"lang", "noProof", "webHidden", "rPrChange"}  # properties that do not change how text looks
EMPHATIC = {"b", "i", "u", "strike", "dstrike", "vertAlign", "highlight", "rStyle", "caps", "smallCaps"}


def attribute(element: Element | None, name: str = "val") -> str:
    return "" if element is None else element.get(element.tag.removesuffix(name_of(element)) + name, "")


def run_properties(element: Element) -> Element | None:
    """Those of the run that holds the element."""
    run = element.getparent()
    return None if run is None else child(run, "{*}rPr")


def is_on(element: Element | None) -> bool:
    return element is not None and attribute(element) not in ("0", "false", "off", "none", "baseline")


class Runs:
    """Turns the runs of a Word paragraph into pieces."""

    def __init__(self) -> None:
        self._formats: dict[object, Mark] = {}  # by how they look
        # By a run's properties as they are written, of which even a long document has few.
        self._hidden: dict[object, bool] = {}
        self._marks: dict[object, tuple[Mark]] = {}

    def pieces(self, paragraph: Element) -> list[Piece]:
        return smoothed(nest(list(self._events(_content(paragraph)))))

    def _events(self, elements: list[Element]) -> Iterator[Piece | Edge]:
        n = 0
        while n < len(elements):
            element, name = elements[n], name_of(elements[n])
            if name == "fldChar" and attribute(element, "fldCharType") == "begin":
                n = yield from self._field(elements, n)
                continue
            n += 1
            if name in ("t", "noBreakHyphen"):
                yield self._text(element)
            elif name in ("bookmarkStart", "bookmarkEnd"):
                yield _bookmark(element)
            elif name in CONTAINERS and not _is_computed(element) and (inner := _content(element)):
                yield Edge(True, name, (element,), essential=name in ("hyperlink", "sdt", "fldSimple"))
                yield from self._events(inner)
                yield Edge(False, name, ())
            else:
                yield Piece(ROLES.get(name, "object"), raw=(element,))

    def _field(self, elements: list[Element], start: int) -> Generator[Piece | Edge, None, int]:
        """A field is computed, so it is one tag; but a link's text is the author's. Returns where it ends."""
        depth, result = 0, None
        for end in range(start, len(elements)):
            kind = attribute(elements[end], "fldCharType")
            depth += (kind == "begin") - (kind == "end")
            if kind == "separate" and depth == 1:
                result = end + 1
            if not depth:
                break
        code = tuple(elements[start:result])
        if depth:  # it goes on in later paragraphs, as a table of contents does
            yield Piece("break", raw=code)
            return start + len(code)
        instruction = "".join(
            e.text or "" for e in elements[start : result or end] if name_of(e) == "instrText"
        )
        if result and LINK.match(instruction):
            yield Edge(True, "field", code, essential=True)
            yield from self._events(elements[result:end])
            yield Edge(False, "field", (elements[end],))
        else:
            yield Piece("word" if result else "object", raw=tuple(elements[start : end + 1]))
        return end + 1

    def _text(self, element: Element) -> Piece:
        properties = run_properties(element)
        written = () if properties is None else tuple((p.tag, *p.items()) for p in properties)
        if written not in self._hidden:
            self._hidden[written] = properties is not None and is_on(properties.find("{*}vanish"))
        if self._hidden[written]:
            return Piece("end", raw=(element,))
        text = (element.text or "") if name_of(element) == "t" else "\u2011"
        if not text:
            return Piece("noise", raw=(element,))
        if written not in self._marks:
            self._marks[written] = (self._format(properties),)
        return Piece("text", text.replace("\n", " "), (element,), self._marks[written])

    def _format(self, properties: Element | None) -> Mark:
        seen = [] if properties is None else [p for p in properties if name_of(p) not in UNSEEN]
        looks = [(name_of(p), sorted(a for a in p.items() if not str(a[0]).endswith("}hint"))) for p in seen]
        key = repr(sorted(look for look in looks if look != ("rFonts", [])))
        if key not in self._formats:
            emphasis = sum(name_of(p) in EMPHATIC and is_on(p) for p in seen)
            self._formats[key] = Mark("run", (properties,), emphasis=emphasis)
        return self._formats[key]


def _content(parent: Element) -> list[Element]:
    """Its children, with each run's own children in the run's place."""
    holder = parent.find("{*}sdtContent") if name_of(parent) == "sdt" else parent
    return [
        element
        for each in (() if holder is None else holder)
        for element in (each if name_of(each) == "r" else [each])
        if name_of(element) not in PROPERTIES
    ]


def _is_computed(element: Element) -> bool:
    """Whether it is a field or a content control that Word fills in itself."""
    if name_of(element) == "fldSimple":
        return not LINK.match(attribute(element, "instr"))
    return any(name_of(each) in COMPUTED for each in element.iterfind("{*}sdtPr/*"))


def _bookmark(element: Element) -> Piece | Edge:
    """A cross-reference quotes the text of its bookmark. Word's other bookmarks may grow to the sentence."""
    name, key = attribute(element, "name"), f"bookmark {attribute(element, 'id')}"
    if name_of(element) == "bookmarkEnd":
        return Edge(False, key, (element,), alone="end", firm=False)
    if name.startswith(("_GoBack", "_Hlk", "_Toc", "OLE_LINK")):
        return Piece("start", raw=(element,))
    return Edge(True, key, (element,), essential=True, alone="start")
