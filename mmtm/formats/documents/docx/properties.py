"""The properties of translated runs and paragraphs: language, script, direction and the mark for review."""

from collections.abc import Collection, Iterator

from lxml import etree

from mmtm.formats.documents.docx.runs import attribute, is_on
from mmtm.formats.documents.scripts import complex_script, east_asian, right_to_left, stretches, with_region
from mmtm.formats.xml_stream import Element, name_of

# The orders that the schema gives properties, which Word insists on. A paragraph's is needed from bidi on.
ORDER = {
    "rPr": (
        "rStyle", "rFonts", "b", "bCs", "i", "iCs", "caps", "smallCaps", "strike", "dstrike", "outline",
        "shadow", "emboss", "imprint", "noProof", "snapToGrid", "vanish", "webHidden", "color", "spacing",
        "w", "kern", "position", "sz", "szCs", "highlight", "u", "effect", "bdr", "shd", "fitText",
        "vertAlign", "rtl", "cs", "em", "lang", "eastAsianLayout", "specVanish", "oMath", "rPrChange",
    ),
    "pPr": (
        "bidi", "adjustRightInd", "snapToGrid", "spacing", "ind", "contextualSpacing", "mirrorIndents",
        "suppressOverlap", "jc", "textDirection", "textAlignment", "textboxTightWrap", "outlineLvl",
        "divId", "cnfStyle", "rPr", "sectPr", "pPrChange",
    ),
}  # fmt: skip
TWINS = {"b": "bCs", "i": "iCs", "sz": "szCs"}  # complex scripts have these of their own
SWITCHES = ("bidi", "rtl", "cs")
# A draft gets the first of these that hides nothing of the author's.
REVIEW_MARKS = {
    "highlight": {"val": "yellow"},
    "bdr": {"val": "single", "sz": "12", "space": "0", "color": "FF8C00"},
    "u": {"val": "wavyHeavy", "color": "FF8C00"},
    "em": {"val": "dot"},
}


class Script:
    """Fits properties to the target's script. `inherited` has the switches that some style turns on."""

    def __init__(self, source: str | None, target: str, inherited: Collection[str]) -> None:
        self._language, self._inherited = with_region(target), inherited
        self._rtl, self._complex = right_to_left(target), complex_script(target)
        self._east_asian = east_asian(target)
        self._was_complex = bool(source and complex_script(source))

    def stretches(self, text: str, sentence: str) -> Iterator[tuple[str, bool]]:
        """Each with whether it is foreign. Word would reverse Latin words in a right-to-left run."""
        return stretches(text, sentence, self._rtl)

    def fit_paragraph(self, paragraph: Element) -> None:
        if (properties := paragraph.find("{*}pPr")) is None:
            properties = etree.Element(_named(paragraph, "pPr"))
            paragraph.insert(0, properties)
        self._switch(properties, "bidi", self._rtl)
        if not len(properties):
            paragraph.remove(properties)

    def fit_run(self, properties: Element, foreign: bool) -> None:
        # Word goes by these switches alone. Other writers leave them out, and go by the letters.
        switched = any(is_on(properties.find("{*}" + name)) for name in ("rtl", "cs"))
        if switched or self._complex or self._was_complex:
            _match_twins(properties, switched, exactly=switched or not self._was_complex)
        self._fit_fonts(properties, switched)
        self._switch(properties, "rtl", self._rtl and not foreign)
        self._switch(properties, "cs", self._complex and not self._rtl)
        if not foreign:
            slot = "bidi" if self._complex else "eastAsia" if self._east_asian else "val"
            _set(properties, "lang", {slot: self._language})

    def fit_styles(self, styles: Element) -> bool:
        """Gives the target's script the weight, slant and size that the source's had. True if it did."""
        if self._complex == self._was_complex:
            return False
        for properties in styles.iter("{*}rPr"):
            _match_twins(properties, self._was_complex, exactly=self._complex)
        return True

    def _fit_fonts(self, properties: Element, was_complex: bool) -> None:
        """A font that the author chose for one script serves the other, unless that has its own."""
        old = properties.find("{*}rFonts")
        fonts = {} if old is None else {str(key).rpartition("}")[2]: str(v) for key, v in old.items()}
        if self._complex and "ascii" in fonts and "cstheme" not in fonts:
            fonts.setdefault("cs", fonts["ascii"])
        if was_complex and not self._complex and "cs" in fonts and not {"ascii", "asciiTheme"} & set(fonts):
            fonts |= {"ascii": fonts["cs"], "hAnsi": fonts["cs"]}
        # The hint decides the font of what scripts share, such as quotation marks and accented letters.
        if self._east_asian:
            fonts["hint"] = "eastAsia"
        elif not (self._complex and fonts.get("hint") == "cs"):
            fonts.pop("hint", None)
        _set(properties, "rFonts", fonts or None)

    def _switch(self, properties: Element, name: str, on: bool) -> None:
        _set(properties, name, {} if on else {"val": "0"} if name in self._inherited else None)


def switched_on(styles: Element) -> set[str]:
    return {name for name in SWITCHES if any(map(is_on, styles.iter("{*}" + name)))}


def mark_for_review(properties: Element) -> None:
    taken = {name_of(p) for p in properties if is_on(p) and attribute(p) != "nil"}
    shading = properties.find("{*}shd")
    filled = attribute(shading, "fill").upper() not in ("", "AUTO", "FFFFFF")
    if filled or attribute(shading) not in ("", "clear", "nil"):  # a highlight would cover it
        taken.add("highlight")
    name = next((name for name in REVIEW_MARKS if name not in taken), "em")
    _set(properties, name, REVIEW_MARKS[name])


def _match_twins(properties: Element, from_complex: bool, exactly: bool) -> None:
    """Copies what showed to its twin. With `exactly`, a twin that did not show goes; else it is copied."""
    for pair in TWINS.items():
        shown, hidden = reversed(pair) if from_complex else pair
        model = properties.find("{*}" + shown)
        if model is None and not exactly:
            model, hidden = properties.find("{*}" + hidden), shown
        values = None if model is None else {"val": value} if (value := attribute(model)) else {}
        _set(properties, hidden, values)


def _named(beside: Element, name: str) -> str:
    return beside.tag.removesuffix(name_of(beside)) + name


def _set(properties: Element, name: str, values: dict[str, str] | None) -> None:
    """Puts the property in its place, or with None removes it."""
    w = _named(properties, "")
    for old in properties.findall(w + name):
        properties.remove(old)
    if values is not None:
        order = ORDER[name_of(properties)]
        later = order[order.index(name) :]
        places = (n for n, p in enumerate(properties) if name_of(p) in later or not p.tag.startswith(w))
        new = etree.Element(w + name, {w + key: value for key, value in values.items()})
        properties.insert(next(places, len(properties)), new)
