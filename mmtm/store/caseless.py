"""Finds text whatever its case, alike in both databases and under any locale."""

from functools import cache

from sqlalchemy import ColumnElement, Connection, LargeBinary, case, cast, func

LAST_CASED = 0x1FFFF
SIFTED = 100  # characters; SQLite limits the length of a pattern


def fold(text: str) -> str:
    """Unicode's case folding. The dotted and the dotless i are one, since I is the capital of either."""
    return text.replace("\u0130", "i").replace("\u0131", "i").casefold()


@cache
def _foldings() -> dict[str, str]:
    return {letter: folded for letter in map(chr, range(LAST_CASED)) if (folded := fold(letter)) != letter}


def _sieve(wanted: str) -> str:
    """A LIKE pattern that passes every text whose folding holds `wanted`, and spares folding most others.

    It has a wildcard wherever a letter beyond ASCII may stand, since LIKE does not know their cases.
    """
    foreign = {folded for letter, folded in _foldings().items() if not letter.isascii()}
    parts = ["_" if each in foreign else "\\" * (each in "\\%_") + each for each in wanted]
    for folded in (folded for folded in foreign if len(folded) > 1):  # as ss may be one letter
        for at in range(1 - len(folded), len(wanted)):
            covered = range(max(at, 0), min(at + len(folded), len(wanted)))
            if all(wanted[n] == folded[n - at] for n in covered):
                parts[covered.start : covered.stop] = "%" * len(covered)
    return f"%{''.join(parts)}%"


def contains(connection: Connection, text: ColumnElement[str], part: str) -> ColumnElement[bool]:
    wanted = fold(part)
    if connection.dialect.name == "sqlite":  # its own lower() is far quicker, but knows ASCII alone
        is_ascii = func.length(text) == func.length(cast(text, LargeBinary))
        found = func.instr(case((is_ascii, func.lower(text)), else_=func.fold(text)), wanted) > 0
        if len(wanted) > SIFTED:
            return found
        return text.like(_sieve(wanted), escape="\\") & (text.contains(wanted, autoescape=True) | found)
    # A server's lower() goes by its locale, so it is told how to fold the letters that matter here.
    single = {}
    for letter, folded in _foldings().items():
        if len(folded) == 1 and folded in wanted:
            single[letter] = folded
        elif len(folded) > 1 and not set(folded).isdisjoint(wanted):
            text = func.replace(text, letter, folded)
    return func.strpos(func.translate(text, "".join(single), "".join(single.values())), wanted) > 0
