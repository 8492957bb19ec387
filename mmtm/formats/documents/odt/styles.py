"""The styles of an ODT part: what they make text look like, and new ones for translated text."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from itertools import count

from lxml import etree

from mmtm.formats.documents.scripts import complex_script, east_asian, right_to_left, with_region
from mmtm.formats.xml_stream import Element, name_of

OFFICE, STYLE, TEXT, TABLE, FO = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "text", "table", "xsl-fo-compatible")
)
NAME, STYLE_NAME = f"{STYLE}name", f"{TEXT}style-name"
TWINS = ("font-weight", "font-style", "font-size")  # each kind of script has these of its own
OFF = ("none", "normal", "transparent", "0% 100%", "false")
# A draft gets the first of these that hides nothing of the author's.
REVIEW_MARKS = {
    "background-color": {f"{FO}background-color": "#ffff00"},
    "border": {f"{FO}border": "1.5pt solid #ff8c00"},
    "text-underline-style": {
        f"{STYLE}text-underline-style": "wave",
        f"{STYLE}text-underline-color": "#ff8c00",
    },
    "text-emphasize": {f"{STYLE}text-emphasize": "dot above"},
}

Look = dict[str, str]  # properties of text, by their names without a prefix


class Styles:
    """Those that a part can use: the document's `common` ones, and its own automatic ones."""

    def __init__(self, root: Element, common: Element | None) -> None:
        self.automatic = _by_name(root.iterfind(f"{OFFICE}automatic-styles/{STYLE}style"))
        self.all = _by_name(() if common is None else common.iterfind(f"{OFFICE}styles/{STYLE}style"))
        self.all |= self.automatic
        self._looks: dict[tuple[str, str], Look] = {}

    def look(self, elements: Iterable[Element]) -> Look:
        """What paragraphs and spans, the outermost first, give the text in them."""
        found: Look = {}
        for element in elements:
            key = "text" if name_of(element) == "span" else "paragraph", element.get(STYLE_NAME, "")
            if key not in self._looks:
                self._looks[key] = {
                    str(name).rpartition("}")[2]: str(value)
                    for style in reversed(self.lineage(*key))
                    for properties in style.iterfind(f"{STYLE}text-properties")
                    for name, value in properties.items()
                }
            found |= self._looks[key]
        return found

    def lineage(self, family: str, name: str) -> list[Element]:
        """A style, and then those that it inherits from."""
        found: list[Element] = []
        while (style := self.all.get((family, name))) is not None and style not in found:
            found.append(style)
            name = style.get(f"{STYLE}parent-style-name", "")
        return found

    def common(self, family: str, name: str) -> str:
        """The name that the author sees: an automatic style's is that of its parent."""
        style = self.automatic.get((family, name))
        return name if style is None else style.get(f"{STYLE}parent-style-name", "")


class NewStyles:
    """Makes the automatic styles that give translations their language, direction and mark for review."""

    def __init__(self, styles: Styles, source: str | None, target: str | None) -> None:
        self.made: dict[object, Element] = {}
        self._styles = styles
        self._from, self._to = _script(source), _script(target)
        self._rtl, self._was_rtl = (bool(code and right_to_left(code)) for code in (target, source))
        self._language = _language(with_region(target), self._to) if target else {}
        taken = {name for _, name in styles.all}
        self._names = (name for n in count(1) if (name := f"mmtm{n}") not in taken)

    def for_text(self, around: Iterable[Element], review: bool) -> str | None:
        look, properties = self._styles.look(around), dict(self._language)
        for name in TWINS if self._language and self._from != self._to else ():
            if (value := look.get(name + self._from)) and not value.endswith("%"):
                properties[_named(name, self._to)] = value
        if review:
            free = (mark for name, mark in REVIEW_MARKS.items() if look.get(name, "none") in OFF)
            properties |= next(free, {})
        key = tuple(properties.items())
        if properties and key not in self.made:
            self.made[key] = etree.Element(
                f"{STYLE}style", {NAME: next(self._names), f"{STYLE}family": "text"}
            )
            etree.SubElement(self.made[key], f"{STYLE}text-properties", properties)
        return self.made[key].get(NAME) if properties else None

    def for_paragraph(self, name: str) -> str:
        """A style like the named one, in the target's direction."""
        if not self._language or self._rtl == self._was_rtl:
            return name
        if name not in self.made:
            if (own := self._styles.automatic.get(("paragraph", name))) is not None:
                style = deepcopy(own)  # an automatic style cannot be a parent
            else:
                parent = {f"{STYLE}parent-style-name": name} if name else {}
                style = etree.Element(f"{STYLE}style", {f"{STYLE}family": "paragraph", **parent})
            style.set(NAME, next(self._names))
            if (properties := style.find(f"{STYLE}paragraph-properties")) is None:
                style.insert(0, properties := etree.Element(f"{STYLE}paragraph-properties"))
            properties.set(f"{STYLE}writing-mode", "rl-tb" if self._rtl else "lr-tb")
            if side := self._other_side(name):
                properties.set(f"{FO}text-align", side)
            self.made[name] = style
        return self.made[name].get(NAME, "")

    def _other_side(self, name: str) -> str | None:
        """LibreOffice has long taken "start" for left in either direction, so the side is spelt out."""
        lineage = self._styles.lineage("paragraph", name)
        given = (
            p.get(f"{FO}text-align") for s in lineage for p in s.iterfind(f"{STYLE}paragraph-properties")
        )
        alignment = next(filter(None, given), "start")
        if alignment in ("center", "justify"):
            return None
        on_left = alignment == "left" or (alignment == "start" and not self._was_rtl)
        return "right" if on_left else "left"


def _by_name(styles: Iterable[Element]) -> dict[tuple[str, str], Element]:
    return {(style.get(f"{STYLE}family", ""), style.get(NAME, "")): style for style in styles}


def _script(code: str | None) -> str:
    """The ending of the properties that apply to the language."""
    return "-complex" if code and complex_script(code) else "-asian" if code and east_asian(code) else ""


def _named(name: str, script: str) -> str:
    return f"{STYLE if script else FO}{name}{script}"


def _language(code: str, script: str) -> Mapping[str, str]:
    language, *rest = code.split("-")
    values = {"language": language, "country": next((part for part in rest if len(part) == 2), "none")}
    if rest and len(rest[0]) == 4:
        values["script"] = rest[0]
    return {_named(name, script): value for name, value in values.items()}
