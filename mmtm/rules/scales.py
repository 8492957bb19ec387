"""Words that multiply the number before them, such as million, 万 and लाख, from CLDR's compact formats."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

import regex

from mmtm.rules.values import Reading, Value

if TYPE_CHECKING:
    from babel import Locale

SHORTEST_STEM = 5  # a shorter word takes no ending: "mil" is not in "milímetros"
MYRIADS = regex.compile(r"\p{Han}+")


class Scales:
    """One language's words, each with its power of ten."""

    def __init__(self, locale: "Locale", own: Mapping[str, int]) -> None:
        self._powers = _of_cldr(locale) | dict(own)
        self._words = sorted(self._powers, key=len, reverse=True)
        words = [
            regex.escape(word) + (r"\p{Ll}*" if len(word) >= SHORTEST_STEM else r"(?!\p{Cased})")
            for word in self._words
        ]
        self._word = regex.compile(rf"(?i)\s?(?:{'|'.join(f'({word})' for word in words) or '(?!)'})")

    def read(self, text: str, values: Sequence[Value]) -> tuple[Value, ...]:
        """The values, those before such a word with the amount that they stand for as a further reading."""
        found: list[Value] = []
        run: list[int] = []  # the values of one amount, as in 3万5000
        total, last_power, last_end = Decimal(0), 0, 0
        for value in values:
            if "number" not in value.parts or value.meaning[0] != "number":
                found.append(value)
                continue
            power, end = (
                self._after(text, value.end) if value.parts["number"][1] == len(value.text) else (0, 0)
            )
            amount = Decimal(value.meaning[1]).scaleb(power)
            if not (last_power and text[last_end : value.start] in ("", " ") and amount < 10**last_power):
                run, total = [], Decimal(0)
            run.append(len(found))
            found.append(_scaled(value, power, text[value.end : end]) if power else value)
            total, last_power, last_end = total + amount, power, end
            for n in run if run[1:] else ():
                own = (reading for reading in found[n].readings if reading.number)
                found[n] = replace(found[n], readings=(*own, Reading(_meaning(total), power=1)))
        return tuple(found)

    def _after(self, text: str, end: int) -> tuple[int, int]:
        """The power of the words at a place, as in "mil milhões" or 千万, and where they end."""
        power = last = 0
        while (match := self._word.match(text, end)) and match.lastindex:
            if (own := self._powers[self._words[match.lastindex - 1]]) <= last:
                break
            power, last, end = power + own, own, match.end()
        return power, end


def _scaled(value: Value, power: int, words: str) -> Value:
    amounts = [
        reading._replace(meaning=_meaning(Decimal(reading.meaning[1]).scaleb(power)), power=power)
        for reading in value.readings
    ]
    # The bare number counts too: the word may be another (제3조, 5千米), or unknown in the other language.
    certain = power > 3 and power % 3 and MYRIADS.fullmatch(words.strip())
    return replace(value, readings=(*(() if certain else value.readings), *amounts))


def _meaning(amount: Decimal) -> tuple[str, str]:
    return "number", f"{amount.normalize():f}"


def _of_cldr(locale: "Locale") -> dict[str, int]:
    powers: dict[str, int] = {}
    for width in ("long", "short"):
        for formats in locale.compact_decimal_formats.get(width, {}).values():
            for size, form in formats.items():
                if match := regex.fullmatch(r"(0+)\s?([^0;]+)", form.pattern.replace("'", "")):
                    word = " ".join(match[2].rstrip(".").lower().split())
                    if len(word) > 1 or word == word.upper():  # a lone m or B is as often a unit
                        powers.setdefault(word, len(size) - len(match[1]))
    return powers
