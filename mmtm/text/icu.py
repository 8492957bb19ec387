"""ICU MessageFormat, as a tree that keeps the syntax as it was written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

PLURAL, ORDINAL, SELECT = "plural", "selectordinal", "select"
CUE = re.compile(r",\s*(?:plural|selectordinal|select)\s*,")  # spares other texts the parser
QUOTED = re.compile(r"''|'([{}](?:[^']|'')*)'?")
QUOTED_IN_PLURAL = re.compile(r"''|'([{}#](?:[^']|'')*)'?")


class Branch(NamedTuple):
    """One choice of an argument, such as `one {# note}`."""

    selector: str
    opening: str  # as written, from the space before the selector to the brace
    message: "Message"


@dataclass
class Argument:
    """{name}, {name, number}, the # of a plural, or a choice among messages."""

    name: str = ""
    type: str = ""
    opening: str = ""  # as written, up to the first branch; the whole of an argument that has none
    branches: list[Branch] = field(default_factory=list)
    closing: str = ""

    @property
    def other(self) -> Branch:
        return next(branch for branch in self.branches if branch.selector == "other")


Message = list[str | Argument]  # texts are without their quoting


class Token(NamedTuple):
    """A piece of a message, as the parser names it."""

    type: str
    text: str


def parse(text: str) -> Message | None:
    """None unless the text is a sound message with a plural or a choice in it."""
    tokens = _tokens(text)
    message = _message(iter(tokens), None) if tokens else []
    return message if any(argument.branches for argument in arguments(message)) else None


def choices(text: str) -> list[tuple[int, int]]:
    """Where the outermost arguments of such a message stand."""
    spans, depth, start, at = [], 0, 0, 0
    for token in _tokens(text):
        if token == ("syntax", "{"):
            start, depth = start if depth else at, depth + 1
        at += len(token.text)
        if token == ("syntax", "}") and not (depth := depth - 1):
            spans.append((start, at))
    return spans


def arguments(message: Message) -> Iterator[Argument]:
    """At every depth."""
    for part in message:
        if isinstance(part, Argument):
            yield part
            for branch in part.branches:
                yield from arguments(branch.message)


def flattened(message: Message) -> str:
    """The words that a reader sees where every choice is `other`, without the arguments."""
    return "".join(
        part if isinstance(part, str) else flattened(part.other.message) if part.branches else " "
        for part in message
    )


def written(message: Message, counted: bool = False) -> str:
    """`counted`: it is the branch of a plural, where # stands for the number."""
    special = "{}#" if counted else "{}"

    def quoted(match: re.Match[str]) -> str:
        found = match[0].replace("'", "''")
        return f"'{found}'" if found[0] != "'" else found

    text, literal = "", ""
    for part in [*message, Argument()]:
        if isinstance(part, str):
            literal += part
            continue
        # An apostrophe is doubled only where it would start a quotation.
        text += re.sub(rf"[{special}][{special}']*|'{{2,}}|'(?=[{special}|]|\Z)", quoted, literal)
        inner = (f"{b.opening}{written(b.message, part.type != SELECT)}}}" for b in part.branches)
        text, literal = text + part.opening + "".join(inner) + part.closing, ""
    return text


def _tokens(text: str) -> list[Token]:
    if not CUE.search(text):
        return []
    from pyicumessageformat import Parser

    found: list[dict[str, str]] = []
    try:
        Parser().parse(text, found)
    except SyntaxError:
        return []
    return [Token(token["type"], token["text"]) for token in found]


def _message(tokens: Iterator[Token], parent: Argument | None) -> Message:
    message: Message = []
    quoting = QUOTED_IN_PLURAL if parent and parent.type != SELECT else QUOTED
    for kind, text in tokens:
        if kind == "text":
            message.append(quoting.sub(lambda match: (match[1] or "''").replace("''", "'"), text))
        elif kind == "hash" and parent:
            message.append(Argument(parent.name, "#", text))
        elif text == "{":
            message.append(_argument(tokens))
        else:
            break
    return message


def _argument(tokens: Iterator[Token]) -> Argument:
    argument, read, selector = Argument(), "{", ""
    for kind, text in tokens:
        if kind == "selector":
            selector = text
            if not argument.branches:
                argument.opening = read.rstrip()
                read = read[len(argument.opening) :]
        read += text
        if kind in ("name", "type"):
            setattr(argument, kind, text)
        elif (kind, text) == ("syntax", "{"):
            argument.branches.append(Branch(selector, read, _message(tokens, argument)))
            read = ""
        elif (kind, text) == ("syntax", "}"):
            break
    argument.opening, argument.closing = (argument.opening, read) if argument.branches else (read, "")
    return argument
