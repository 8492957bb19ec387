"""XLIFF markup as the editor holds it: <g id="1">OK</g><x id="2"/> is ⌜¹OK¹⌝⌜²⌝.

A mark consists of noncharacters until it is drawn, so no text can pass for a tag. A character that a
terminal would obey is held in the same way, as ⌜U+001B⌝, and so is a corner in the user's own text.
"""

import html
import re
import unicodedata
from collections.abc import Iterable, Sequence

from textual.content import Content

import mmtm

from .text import plain

OPEN, CLOSE, PAIR_CLOSE = "\ufdd0", "\ufdd1", "\ufdd2"
DIGITS, CORNERS = "0123456789", "⌜⌝"
# A closing tag has digits of its own, so that an empty pair is not read as one number.
FIRST, LAST = ("".join(chr(zero + n) for n in range(10)) for zero in (0xFDD6, 0xFDE0))
RESERVED = OPEN + CLOSE + PAIR_CLOSE + FIRST + LAST
DRAWN = str.maketrans(RESERVED, "⌜⌝⌝" + "⁰¹²³⁴⁵⁶⁷⁸⁹" * 2)
TOKEN = re.compile(
    f"{OPEN}U\\+(?P<code>(?!0000|D[89A-F])[0-9A-F]{{4}}){CLOSE}"
    f"|(?P<tag>{OPEN}[{FIRST}]+{CLOSE}?|[{LAST}]+{PAIR_CLOSE})"
)
LABELS = str.maketrans(FIRST + LAST + CLOSE, DIGITS * 2 + "/", OPEN + PAIR_CLOSE)
CHARACTER = re.compile(f"{TOKEN.pattern}|.", re.DOTALL)
MARKUP = re.compile(r'</g>|<(g|x|bx|ex) id="([^"]*)"[^>]*?>')
STYLE = "not bold $text-secondary"
DOUBT = "bold $text-warning"


def parse(markup: str) -> tuple[str, list[tuple[int, str]]]:
    """The text, and each tag's place and label."""
    text, end, tags, unclosed = "", 0, [], []
    for match in MARKUP.finditer(markup):
        text += _unescaped(markup[end : match.start()])
        end, (name, id) = match.end(), match.groups()
        if name == "g":
            unclosed.append(id)
        label = f"/{unclosed.pop()}" if not name else {"x": f"{id}/", "ex": f"/{id}"}.get(name, id)
        tags.append((len(text), label))
    return text + _unescaped(markup[end:]), tags


def _unescaped(text: str) -> str:
    return re.sub("&(?:amp|lt|gt|#13);", lambda entity: html.unescape(entity[0]), text)


def text_of(markup: str) -> str:
    return parse(markup)[0]


def token(label: str) -> str:
    """For a label of `parse`: 1 opens a pair, /1 closes it, and 2/ stands alone."""
    if label.startswith("/"):
        return label[1:].translate(str.maketrans(DIGITS, LAST)) + PAIR_CLOSE
    return OPEN + label.translate(str.maketrans(DIGITS + "/", FIRST + CLOSE))


def label_of(tag: str) -> str:
    return "/" * tag.endswith(PAIR_CLOSE) + tag.translate(LABELS)


def _coded(char: str) -> str:
    return f"{OPEN}U+{ord(char):04X}{CLOSE}"


def _mark(token: str) -> Content:
    return plain(token.translate(DRAWN), STYLE)


def held(text: str) -> str:
    """Plain text for the editor."""
    return "".join(
        _coded(char) if char in RESERVED + CORNERS or (char != sign and char != "\n") else char
        for char, sign in zip(text, mmtm.printable(text), strict=True)
        if char != "\0" and not "\ud800" <= char <= "\udfff"
    )


def pasted(text: str) -> str:
    """The same for text that may have been cut from the editor, tags and all."""
    text, pieces, end = re.sub("\r\n?", "\n", text), [], 0
    for match in TOKEN.finditer(text):
        pieces += [held(text[end : match.start()]), match[0]]
        end = match.end()
    return "".join(pieces) + held(text[end:])


def to_editor(markup: str) -> str:
    (text, tags), pieces, end = parse(markup), [], 0
    for at, label in tags:
        pieces += [held(text[end:at]), token(label)]
        end = at
    return "".join(pieces) + held(text[end:])


def to_markup(edited: str) -> str:
    """Half of a pair, as stands there while one is being moved, becomes <bx/> or <ex/>."""
    pieces: list[str] = []
    unclosed: list[tuple[str, int]] = []
    end = 0
    for match in TOKEN.finditer(edited):
        pieces.append(_escaped(edited[end : match.start()]))
        end, label = match.end(), label_of(match["tag"] or "")
        if not label:
            pieces.append(_escaped(chr(int(match["code"], 16))))
        elif label.endswith("/"):
            pieces.append(f'<x id="{label[:-1]}"/>')
        elif not label.startswith("/"):
            unclosed.append((label, len(pieces)))
            pieces.append(f'<bx id="{label}"/>')
        elif unclosed and unclosed[-1][0] == label[1:]:
            pieces[unclosed.pop()[1]] = f'<g id="{label[1:]}">'
            pieces.append("</g>")
        else:
            pieces.append(f'<ex id="{label[1:]}"/>')
    return "".join(pieces) + _escaped(edited[end:])


def _escaped(text: str) -> str:
    return unicodedata.normalize("NFC", html.escape(text, quote=False)).replace("\r", "&#13;")


def without_tags(edited: str) -> str:
    return TOKEN.sub(lambda match: chr(int(match["code"], 16)) if match["code"] else "", edited)


def places(edited: str) -> list[tuple[int, int]]:
    """Where each character of the text without tags stands in the editor's."""
    return [match.span() for match in CHARACTER.finditer(edited) if not match["tag"]]


def literal(text: str, style: str = "") -> Content:
    """Text that has no tags, for a place where tags might be expected."""
    return shown(html.escape(text, quote=False)).stylize_before(style)


def shown(
    markup: str,
    spans: Iterable[tuple[int, int, str, Content]] = (),
    doubts: Sequence[tuple[int, int]] = (),
) -> Content:
    """A segment on one line. A span of its text gets a style, and a mark after it; a doubt gets brackets."""
    text, tags = parse(markup)
    content, inserts = plain(text), [(end, plain("⟧", DOUBT)) for _, end in doubts]
    for start, end, style, mark in spans:
        content = content.stylize(style, start, end)
        inserts.append((end, mark))
    inserts += [(at, _mark(token(label))) for at, label in tags]
    for start, end in doubts:
        content = content.stylize(DOUBT, start, end)
        inserts.append((start, plain("⟦", DOUBT)))
    changes = [(at, at, insert) for at, insert in inserts]
    changes += [(*corner.span(), _mark(_coded(corner[0]))) for corner in re.finditer(f"[{CORNERS}]", text)]
    pieces, end = [], 0
    for start, stop, insert in sorted(changes, key=lambda each: each[0]):
        pieces += [content[end:start], insert] if start > end else [insert]
        end = stop
    return Content("").join([*pieces, content[end:]]) if changes else content
