"""Reads and writes numbers: digits with separators, and Roman numerals."""

import re
from typing import NamedTuple

MINUS = "-−–"
ROMAN = {
    "M": 1000,
    "CM": 900,
    "D": 500,
    "CD": 400,
    "C": 100,
    "XC": 90,
    "L": 50,
    "XL": 40,
    "X": 10,
    "IX": 9,
    "V": 5,
    "IV": 4,
    "I": 1,
}
SEPARATOR = re.compile(r"(\D)")
GROUPED = re.compile(r"[1-9]\d{0,2}(?: \d{3})+|[1-9]\d?(?: \d\d)+ \d{3}")


class Number(NamedTuple):
    """Digits stay text, so that nothing is rounded."""

    sign: str
    whole: str
    fraction: str = ""
    group: str = ""
    point: str = ""
    lakhs: bool = False  # grouped as in India: 12,34,567

    @property
    def plain(self) -> str:
        return f"{self.whole or 0}.{self.fraction}".rstrip(".")

    def __str__(self) -> str:
        places = r"\B(?=(?:\d\d)*\d{3}$)" if self.lakhs else r"\B(?=(?:\d{3})+$)"
        whole = re.sub(places, self.group, self.whole) if self.group else self.whole
        return self.sign + whole + (self.point + self.fraction if self.fraction else "")


def parse(text: str, point: str) -> list[Number]:
    """The ways to read a number. Of 1,234 there are two; the locale's, by its decimal point, is first."""
    sign = text[0] if text[0] in MINUS else ""
    pieces = SEPARATOR.split(text[len(sign) :])
    runs, marks = pieces[::2], pieces[1::2]
    if not marks:
        return [Number(sign, runs[0])]

    def grouped(runs: list[str], marks: list[str]) -> bool:
        return len(set(marks)) == 1 and GROUPED.fullmatch(" ".join(runs)) is not None

    lakhs = len(runs) > 2 and len(runs[1]) == 2

    found = [Number(sign, "".join(runs), group=marks[0], lakhs=lakhs)] if grouped(runs, marks) else []
    *groups, last = marks
    if last in ".," and last not in groups and (not groups or grouped(runs[:-1], groups)):
        decimal = Number(sign, "".join(runs[:-1]), runs[-1], "".join(groups[:1]), last, lakhs)
        found.insert(0 if last == point else len(found), decimal)
    return found


def to_roman(number: int) -> str:
    if not 0 < number < 4000:
        raise ValueError(f"{number} has no Roman numeral")
    letters = ""
    for letter, worth in ROMAN.items():
        times, number = divmod(number, worth)
        letters += letter * times
    return letters


def from_roman(text: str) -> int:
    number = sum(ROMAN[letter] for letter in re.findall("|".join(ROMAN), text.upper()))
    if to_roman(number) != text.upper():
        raise ValueError(f"{text} is no Roman numeral")
    return number
