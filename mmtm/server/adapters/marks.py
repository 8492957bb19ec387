"""A client's tags as mmtm's markup, and back. All else is text."""

import html
import re
from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

Role = Literal["open", "close", "empty"]

WEBLATE_MARK = r"\[X[0-9]+X\]"
_OMEGAT_TAG = r"</?[A-Za-z]+[0-9]+/?>"
_OPUS_WORD = r" ?\b(?:PLACEHOLDER|TAGPAIRSTART|TAGPAIREND)\b ?"  # with the spaces that pad it
_HTML_TAG = (
    r"(?is:<!--.*?-->|<script\b.*?</script>|<style\b.*?</style>)"
    r"""|<[/!?]?[A-Za-z](?>(?:"[^"<]*"|'[^'<]*'|[^<>])*)>"""
)
_OURS = re.compile(r'<(/?)(g|x|bx|ex)\b(?: id="([^"]*)")?[^>]*>')


class Dialect(NamedTuple):
    """How a client writes its tags, and the text between them."""

    tags: str  # a pattern without groups
    read: Callable[[str], str] = str
    write: Callable[[str], str] = str


def escape(text: str) -> str:
    return html.escape(text, quote=False)


WEBLATE = Dialect(WEBLATE_MARK)
OMEGAT = Dialect(f"{WEBLATE_MARK}|{_OMEGAT_TAG}")  # both clients speak APy
OPUS_CAT = Dialect(f"{_OPUS_WORD}|{_OMEGAT_TAG}")
HTML = Dialect(f"{WEBLATE_MARK}|{_HTML_TAG}", html.unescape, escape)


class Marked:
    """A client's text as `markup`, with what it takes to put a translation in the client's form."""

    def __init__(self, text: str, dialect: Dialect, codes: Mapping[str, str] | None = None) -> None:
        """The marks in `codes` are no tags: each stands for the text given there, such as %s."""
        self._dialect, codes = dialect, codes or {}
        self._tags: dict[tuple[str, Role], str] = {}  # the client's spelling, by our id
        self._marks: dict[str, list[str]] = {}  # by the code that they stand for
        pieces = re.split(f"({dialect.tags})", text)
        written = [escape(dialect.read(piece)) for piece in pieces]
        unclosed: list[tuple[str, int]] = []
        for n in range(1, len(pieces), 2):
            if code := codes.get(pieces[n]):
                self._marks.setdefault(code, []).append(pieces[n])
                written[n] = escape(code)
                continue
            role, name = _role(pieces[n])
            self._tags[str(n), "empty"], written[n] = pieces[n], f'<x id="{n}"/>'
            if role == "open":
                unclosed.append((name, n))
            elif role == "close" and name in dict(unclosed):
                while (opened := unclosed.pop())[0] != name:
                    pass  # it stays a lone tag, like <br>
                start = opened[1]
                self._tags[str(start), "open"], written[start] = pieces[start], f'<g id="{start}">'
                self._tags[str(start), "close"], written[n] = pieces[n], "</g>"
        self.markup = "".join(written)

    def restore(self, markup: str) -> str:
        """A tag that the client did not send is left out."""
        waiting = {code: list(marks) for code, marks in self._marks.items()}
        codes = "|".join(map(re.escape, sorted(waiting, key=len, reverse=True))) or "(?!)"

        def text(piece: str) -> str:
            parts = re.split(f"({codes})", html.unescape(piece))
            return "".join(
                _next(waiting[part]) if n % 2 else self._dialect.write(part) for n, part in enumerate(parts)
            )

        pieces, end = [], 0
        unclosed: list[str] = []
        for tag in _OURS.finditer(markup):
            closing, element, id = tag.groups()
            if closing:
                id = unclosed.pop()
            elif element == "g":
                unclosed.append(id)
            role: Role = "empty" if element == "x" else "close" if closing or element == "ex" else "open"
            pieces += [text(markup[end : tag.start()]), self._tags.get((id, role), "")]
            end = tag.end()
        return "".join(pieces) + text(markup[end:])


def untagged(markup: str) -> str:
    return html.unescape(_OURS.sub("", markup))


def _next(marks: list[str]) -> str:
    """Marks for the same code come in order, and the last serves for any more."""
    return marks.pop(0) if len(marks) > 1 else marks[0]


def _role(tag: str) -> tuple[Role, str]:
    """What a tag does, and the name that pairs it with another."""
    if "TAGPAIR" in tag and tag[0] != "<":
        return "open" if "START" in tag else "close", ""
    if (named := re.match(r"<(/?)([^\s/>]+)", tag)) and not tag.endswith("/>"):
        return "close" if named[1] else "open", named[2].lower()
    return "empty", ""
