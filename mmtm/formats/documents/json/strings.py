"""The string values of a JSON text with their places, and new values spelled as the old ones were."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from mmtm.errors import FileError

STRING = r'"(?>(?:[^"\\]|\\.)*)"'
COMMENT = r"//[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z)"  # browsers and editors allow them, and a last comma too
ESCAPE = re.compile(r"\\u[0-9A-Fa-f]{4}|\\.")

Keys = tuple[str | int, ...]


class Value(NamedTuple):
    """A string that is no key."""

    keys: Keys  # the way to it from the top
    text: str
    start: int  # of its opening quote
    end: int


def parse(path: Path, text: str) -> tuple[Any, list[Value]]:
    """The data, and its strings in the order of the file."""
    for extra in (COMMENT, r",(?=\s*[\]}])"):
        text = re.sub(f"({STRING})|{extra}", lambda m: m[1] or re.sub(r"[^\r\n]", " ", m[0]), text)
    try:
        # Numbers are never needed, and Python refuses very long ones.
        data = json.loads(re.sub(r"\r(?!\n)", "\n", text), strict=False, parse_int=float)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise FileError(path, f"not valid JSON: {cause} at column {error.colno}", error.lineno) from None
    except RecursionError:
        raise FileError(path, "is nested too deeply") from None
    return data, list(_values(text))


def _values(text: str) -> Iterator[Value]:
    keys: list[str | int] = []
    for token in re.finditer(rf"({STRING})(\s*:)?|[\[\]{{}},]", text):
        if token[2]:
            keys[-1] = json.loads(token[1], strict=False)
        elif token[1]:
            yield Value(tuple(keys), json.loads(token[1], strict=False), *token.span())
        elif token[0] in "[{":
            keys.append(0 if token[0] == "[" else "")
        elif token[0] != ",":
            keys.pop()
        elif isinstance(keys[-1], int):
            keys[-1] += 1


def escapes_letters(text: str) -> bool:
    """Whether the file keeps to ASCII on purpose."""
    return text.isascii() and any(json.loads(f'"{e}"') > "\x7f" for e in ESCAPE.findall(text) if len(e) == 6)


def spelled(text: str, old: str, ascii_only: bool) -> str:
    """As a JSON string. A character that was escaped in the `old` one, such as / or <, is so again."""
    escapes = {json.loads(f'"{escape}"'): escape for escape in ESCAPE.findall(old)}
    inner = (escapes.get(c) or json.dumps(c, ensure_ascii=ascii_only)[1:-1] for c in text)
    return f'"{"".join(inner)}"'
