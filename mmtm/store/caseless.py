"""Finds text whatever its case, alike in both databases and under any locale."""

from functools import cache

from sqlalchemy import ColumnElement, Connection, LargeBinary, case, cast, func

LAST_CASED = 0x1FFFF


def fold(text: str) -> str:
    """Unicode's case folding. The dotted and the dotless i are one, since I is the capital of either."""
    return text.replace("\u0130", "i").replace("\u0131", "i").casefold()


@cache
def _foldings() -> dict[str, str]:
    return {letter: folded for letter in map(chr, range(LAST_CASED)) if (folded := fold(letter)) != letter}


def contains(connection: Connection, text: ColumnElement[str], part: str) -> ColumnElement[bool]:
    wanted = fold(part)
    if connection.dialect.name == "sqlite":  # its own lower() is far quicker, but knows ASCII alone
        is_ascii = func.length(text) == func.length(cast(text, LargeBinary))
        return func.instr(case((is_ascii, func.lower(text)), else_=func.fold(text)), wanted) > 0
    # A server's lower() goes by its locale, so it is told how to fold the letters that matter here.
    single = {}
    for letter, folded in _foldings().items():
        if len(folded) == 1 and folded in wanted:
            single[letter] = folded
        elif len(folded) > 1 and (folded in wanted or folded.isascii()):
            text = func.replace(text, letter, folded)
    return func.strpos(func.translate(text, "".join(single), "".join(single.values())), wanted) > 0
