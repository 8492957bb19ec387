"""Content controls that Word refills, on opening, from a document property or a part of custom XML."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from lxml import etree

from mmtm.errors import FileError
from mmtm.formats.documents.docx.runs import COMPUTED, attribute
from mmtm.formats.xml_stream import Element, name_of

STORE = re.compile(r"docProps/(?:core|app)\.xml|customXml/item\d*\.xml", re.IGNORECASE)
PREFIX = re.compile(r"""xmlns:([\w.-]+)\s*=\s*["']([^"']+)["']""")
# Steps with positions or attribute values, as Word writes them. Any other XPath could run for hours.
PLAIN_PATH = re.compile(r"""(?:/@?[\w.:-]+(?:\[(?:\d+|@[\w.:-]+=(?:'[^']*'|"[^"]*"))\])*)+""")
SPACES = {"br": "\n", "cr": "\n", "tab": "\t", "noBreakHyphen": "\u2011"}


class Binding(NamedTuple):
    """Where a control's value is kept."""

    store: str
    path: str
    prefixes: str


def binding(control: Element | None) -> Binding | None:
    found = None if control is None else control.find("{*}sdtPr/{*}dataBinding")
    if control is None or found is None or control.find("{*}sdtPr/{*}repeatingSection") is not None:
        return None
    values = {str(key).rpartition("}")[2]: str(value) for key, value in found.items()}
    return Binding(*(values.get(name, "") for name in ("storeItemID", "xpath", "prefixMappings")))


def holds_text(control: Element) -> bool:
    """Whether it is bound to free text, and not to a date, a choice or the like."""
    kinds = {name_of(child) for child in control.iterfind("{*}sdtPr/*")}
    return binding(control) is not None and not kinds & (COMPUTED - {"dataBinding"})


def changes(old: Element, new: Element) -> Iterator[tuple[Binding, str, str | None]]:
    """The bindings whose text differs between two versions of a part. None where text is not their value."""
    before = {binding(control): _text(control) for control in old.iter("{*}sdt") if binding(control)}
    for control in new.iter("{*}sdt"):
        if (bound := binding(control)) and (text := _text(control)) != before[bound]:
            yield bound, before[bound], text if holds_text(control) else None


class Stores:
    """The parts that controls are bound to. `parse` gives a part by its name."""

    def __init__(self, names: Iterable[str], parse: Callable[[str], Element]) -> None:
        self.changed: dict[str, Element] = {}
        self._roots: dict[str, Element] = {}
        self._ids: dict[str, str] = {}
        names = list(names)
        for name in filter(STORE.fullmatch, names):
            with suppress(FileError):  # a damaged part holds no value, and must not cost the translation
                self._roots[name] = parse(name)
                if (described := name.replace("/item", "/itemProps")) != name and described in names:
                    self._ids[name] = attribute(parse(described), "itemID").upper()

    def replace(self, bound: Binding, old: str, new: str) -> bool:
        """False if the value is not found, or is not the text that the control showed."""
        if not PLAIN_PATH.fullmatch(bound.path):
            return False
        for name in sorted(self._roots, key=lambda name: self._ids.get(name) != bound.store.upper()):
            try:
                found = self._roots[name].xpath(bound.path, namespaces=dict(PREFIX.findall(bound.prefixes)))
            except etree.XPathError:
                return False
            if not isinstance(found, list) or not found:
                continue
            node = found[0]
            value = "".join(map(str, node.itertext())) if isinstance(node, etree._Element) else str(node)
            if value.split() not in (old.split(), new.split()):
                return False
            if not isinstance(node, etree._Element):
                node.getparent().set(node.attrname, new)  # type: ignore[union-attr]
            elif len(node):
                return False
            else:
                node.text = new
            self.changed[name] = self._roots[name]
            return True
        return False


def _text(control: Element) -> str:
    lines = list(control.iter("{*}p")) or [control]
    return "\n".join(
        "".join(
            (child.text or "") if name_of(child) == "t" else SPACES.get(name_of(child), "")
            for child in line.iterfind(".//{*}r/*")
        )
        for line in lines
    )
