"""Cells that hold a spreadsheet's error, such as #N/A, in place of text."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

NUMBERED = re.compile(r"Err:[57]\d\d")  # LibreOffice's own
SHAPED = re.compile(r"#\S+(?:\s[!?])?")


class ErrorValue(str):
    """A cell whose formula gave no text."""


UNCALCULATED = ErrorValue("a formula with no saved value")


@cache
def _errors() -> dict[str, str]:
    spellings = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {spelling: error for error, others in spellings.items() for spelling in (error, *others)}


def looks_like_error(cell: str) -> bool:
    return cell.startswith(("#", "Err:")) and (cell in _errors() or bool(NUMBERED.fullmatch(cell)))


def marked(cell: str) -> str:
    """In a text file, only its spelling tells an error."""
    return ErrorValue(cell) if looks_like_error(cell) else cell


def translate_an_error(texts: Sequence[str]) -> bool:
    """Whether these are one error's names in different languages, as a spreadsheet's manual has them.

    A name need not be a listed one: a translator may write #VALEUR ! with a space.
    """
    errors = {_errors()[text] for text in texts if text in _errors()}
    return len(set(texts)) > 1 and len(errors) == 1 and all(SHAPED.fullmatch(text) for text in texts)
