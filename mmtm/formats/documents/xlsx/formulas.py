"""What formulas have to do with text: the strings that they compare, and the columns that they name."""

import re
from collections.abc import Iterator, Mapping

from mmtm.formats.documents.xlsx.strings import escaped, unescaped
from mmtm.formats.xml_stream import Element, name_of

FORMULAS = tuple(
    "{*}" + name
    for name in ("f", "formula", "formula1", "formula2", "definedName",
                 "calculatedColumnFormula", "totalsRowFormula")
)  # fmt: skip
COLUMN = r"(?>(?:'.|[^\[\]'])*)"  # an apostrophe escapes the next character
TOKEN = re.compile(
    rf""""(?P<string>(?>(?:[^"]|"")*))"|'(?>(?:[^']|'')*)'"""
    rf"|(?P<book>\[\d+\]!)?(?<![\w.\\])(?P<table>[\w.\\]*+)\[(?P<inside>(?>(?:'.|[^\[\]']|\[{COLUMN}\])*))\]",
    re.DOTALL,
)
BRACKETED = re.compile(rf"\[({COLUMN})\]", re.DOTALL)

Renames = Mapping[str, Mapping[str, str]]  # new names of columns, by table and old name, both in folded case


def compared(root: Element) -> Iterator[str]:
    """The strings in a part's formulas, validation lists and filters, in folded case."""
    for element in root.iter(*FORMULAS):
        for token in TOKEN.finditer(element.text or ""):
            if token["string"]:
                text = unescaped(token["string"]).replace('""', '"').casefold()
                items = text.split(",") if name_of(element) == "formula1" else [text]
                yield from (item.lstrip("<>=").strip("* ") for item in items)
    for element in root.iter("{*}filter", "{*}customFilter"):
        yield element.get("val", "").strip("* ").casefold()


def rename(element: Element, renames: Renames, home: str) -> bool:
    """Mends a formula's structured references, and says if it did. `home` is the table that it stands in."""

    def reference(token: re.Match[str]) -> str:
        columns = renames.get((token["table"] or home).casefold())
        if token["inside"] is None or token["book"] or not columns:
            return token[0]
        inside = token["inside"]
        if BRACKETED.match(inside.lstrip("@ ")):
            inside = BRACKETED.sub(lambda match: f"[{_column(match[1], columns)}]", inside)
        else:
            this_row, old = ("@", inside[1:]) if inside.startswith("@") else ("", inside)
            new = _column(old, columns)
            bare = new == old or re.fullmatch(r"\w+" if this_row else r"\w+( \w+)*", new)
            inside = this_row + (new if bare else f"[{new}]")
        return f"{token['table']}[{inside}]"

    old = unescaped(element.text or "")
    if (new := TOKEN.sub(reference, old)) != old:
        element.text = escaped(new)
    return new != old


def _column(written: str, columns: Mapping[str, str]) -> str:
    new = None if written.startswith("#") else columns.get(re.sub("'(.)", r"\1", written).casefold())
    return written if new is None else re.sub(r"[\[\]#'@]", r"'\g<0>", new)
