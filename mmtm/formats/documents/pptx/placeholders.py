"""What a paragraph on a slide inherits from the slide's layout and master."""

from collections.abc import Iterator, Sequence

from mmtm.formats.documents.ooxml.drawings import Place
from mmtm.formats.xml_stream import Element

FAMILIES = {"ctrTitle": "title", **{kind: kind for kind in ("title", "dt", "ftr", "hdr", "sldNum")}}


def placeholder(element: Element) -> Element | None:
    """That of the shape which holds the element."""
    shape = next(element.iterancestors("{*}sp"), None)
    return None if shape is None else shape.find("{*}nvSpPr/{*}nvPr/{*}ph")


def place_of(paragraph: Element, models: Sequence[Element]) -> Place:
    """`models` are the layout and then the master."""
    own, properties = placeholder(paragraph), paragraph.find("{*}pPr")
    level = "0" if properties is None else properties.get("lvl", "0")
    name = f"{{*}}lvl{int(level) + 1 if level in list('012345678') else 1}pPr"
    lists = [*paragraph.iterfind("../{*}lstStyle"), *(() if own is None else _inherited(own, models))]
    alignments = (found.get("algn") for styles in lists for found in styles.iterfind(name))
    return Place("" if own is None else _family(own), next(filter(None, alignments), "l"))


def _inherited(own: Element, models: Sequence[Element]) -> Iterator[Element]:
    """Lists of styles, the nearest first. A layout's placeholder is found by index, a master's by kind."""
    for model in models:
        styles = model.find("{*}txStyles")
        for other in model.iter("{*}ph"):
            same_index = other.get("idx", "0") == own.get("idx", "0")
            if same_index if styles is None else _family(other) == _family(own):
                yield from other.iterfind("../../../{*}txBody/{*}lstStyle")
        if styles is not None:
            yield from styles.iterfind(f"{{*}}{_family(own)}Style")


def _family(element: Element) -> str:
    return FAMILIES.get(element.get("type", ""), "body")
