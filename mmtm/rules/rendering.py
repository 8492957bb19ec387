"""Writes a new value in the target language: after a stored model, or in the locale's default form."""

import datetime
import re
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from mmtm.rules import digits, numbers
from mmtm.rules.language import Language, Member
from mmtm.rules.numbers import Number
from mmtm.rules.values import Reading, Value

LONGEST_ACRONYM = 5
NAME_WITH_DIGITS = re.compile("[A-Z]{4,}(?=[0-9])")  # may be translated, as DAYS360 is
VERBATIM = ("url", "email", "placeholder")
MOST_DECIMALS = 2  # before a word such as million
NUMBER_ALONE = re.compile(r"(?<![A-Za-z%{$\d])\d")  # not that of a code or placeholder
VOWEL = re.compile("[AEIOUY]")


class Unclear(Exception):
    """The new value cannot be written with certainty. The message says why."""


def only(texts: set[str], cause: str) -> str:
    if len(texts) != 1:
        raise Unclear(cause)
    return next(iter(texts))


class Renderer:
    """Writes a source language's values as the target language does."""

    def __init__(self, source: Language, target: Language) -> None:
        self.source, self.target = source, target

    def render(self, new: Value, old: Value, model: Value) -> str:
        """`new` as the translator wrote `old`, which is `model`."""
        if new.kind in VERBATIM:
            return new.text
        return digits.like(self._render(_plain(new), _plain(old), _plain(model)), model.text)

    def _render(self, new: Value, old: Value, model: Value) -> str:
        agreed = old.agreements(model)
        sort = agreed[0][0].meaning[0]
        if old.kind == "acronym":
            return self._acronym(new)
        if new.kind == "code" and (letters := NAME_WITH_DIGITS.match(new.text)):
            self._rule_out_word(letters[0])
        if sort == "text":
            if new.meaning[0] != "text" and old.kind == "date":
                raise Unclear("the stored date cannot be read")
            if "code" not in model.parts or "code" not in new.parts:
                return new.text
            return model.with_parts({"code": new.part("code")} | self._unit(new, old, model))
        fitting = [reading for reading in new.readings if reading.meaning[0] == sort]
        if not fitting:
            raise Unclear("it is not of the same sort as the stored value")
        if sort == "number":
            return model.with_parts(self._number(new, old, model, *agreed[0]) | self._unit(new, old, model))
        if sort not in ("date", "time"):
            texts = {self._name(sort, reading.meaning[1], model.text) for reading in fitting}
            return only(texts, "it has more than one translation")
        shape = re.compile(r"\d+")
        if old.text == model.text and shape.sub("0", old.text) == shape.sub("0", new.text):
            return new.text
        if sort == "time":
            return self._time(new, model)
        texts = set()
        for ours, theirs in agreed:
            # The stored pair shows whether the source puts the day or the month first.
            alike = [
                each for each in fitting if "first" in old.parts and each.month_first == ours.month_first
            ]
            texts |= {self._date(new, reading, model, theirs) for reading in alike or fitting}
        return only(texts, "the date can be read in more than one way")

    def _number(self, new: Value, old: Value, model: Value, ours: Reading, theirs: Reading) -> dict[str, str]:
        stored, written = ours.number, theirs.number
        if not stored or not written:
            raise Unclear("the stored amount is written in several parts")
        candidates = list(dict.fromkeys(reading.number for reading in new.readings if reading.number))
        # The stored source shows what its comma or dot means.
        alike = (
            n for n in candidates if (n.point and n.point == stored.point) or n.group == stored.group != ""
        )
        shown = next(alike, None)
        number = shown or candidates[0]
        if shift := ours.power - theirs.power:
            if new.power != old.power:
                raise Unclear("the two languages count it in different units")
            number = _shifted(number, shift)
            stored = _shifted(stored, shift)
        marks = self._mark("ordinal", model, written.whole, number.whole)
        if "roman" in model.parts:
            if number.sign or number.fraction or len(number.whole) > 4 or not 0 < int(number.whole) < 4000:
                raise Unclear("it has no Roman numeral")
            return {"roman": numbers.to_roman(int(number.whole))} | marks
        copied = old.part("number") == model.part("number")
        open_to_doubt = not _native(stored, self.source) and not shown and len(candidates) > 1
        if copied and (open_to_doubt or not _native(written, self.target)):
            return {"number": new.part("number")} | marks  # as in a formula or a version number
        if open_to_doubt:
            raise Unclear("its comma or dot can be read in two ways")
        point = written.point or self.target.point
        group = written.group or self.target.group
        if number.group:
            grouped = bool(written.group) or not stored.group or len(number.whole) > len(written.whole)
        else:
            grouped = bool(written.group) and not stored.group
        if group == point:
            point, group = (point, "\u00a0") if written.point else ("," if point == "." else ".", group)
        whole = number.whole or ("0" if written.whole else "")
        if written.whole != stored.whole and written.whole and stored.whole:  # the translator pads, or unpads
            whole = (whole.lstrip("0") or "0").zfill(len(written.whole) if written.whole[0] == "0" else 0)
        sign = (written.sign or number.sign) if number.sign else ""
        lakhs = written.lakhs or (self.target.lakhs and len(written.whole) < 6)
        text = str(Number(sign, whole, number.fraction, group if grouped else "", point, lakhs))
        return {"number": text, "hour": text} | marks

    def _mark(self, name: str, model: Value, old: str, new: str) -> dict[str, str]:
        """The ordinal mark, from each series of marks that accounts for the model's."""
        if "mark" not in model.parts:
            return {}
        found = [
            marks[1]
            for series in self.target.marks.get(name, ())
            if (marks := [next((m for when, m in series if when.search(n)), "?") for n in (old, new)])
            and marks[0] == model.part("mark")
        ]
        if not found and model.part("mark") and name in self.target.marks:
            raise Unclear("the stored ordinal mark is irregular")
        if "?" in found or (len(set(found)) > 1 and name == "ordinal"):
            raise Unclear("its ordinal mark depends on the gender of the noun")
        return {"mark": found[0]} if found else {}

    def _unit(self, new: Value, old: Value, model: Value) -> dict[str, str]:
        name = old.unit_part
        if new.part(new.unit_part) == old.part(name):
            return {}
        stored = {member for member, _ in self.source.members(name, old.part(name))}
        found = any(member in stored for member, _ in self.target.members(name, model.part(name)))
        if not found or not (translation := self._translated(name, new.part(name))):
            raise Unclear("its unit or suffix differs, and the translation of that is not known")
        return {name: translation}

    def _translated(self, name: str, text: str) -> str | None:
        """A member of a set, in the target's first spelling."""
        members, series = self.source.members(name, text), self.target.sets.get(name)
        return series[0].names.get(members[0][0]) if members and series else None

    def _name(self, name: str, member: Member, model: str, dated: bool = False) -> str:
        uses = [series for _, series in self.target.members(name, model)]
        uses = [series for series in uses if not series.short] or uses[:1]
        uses = uses[:1] if dated else uses  # the first is the form that follows a day
        texts = {series.names[member] for series in uses if member in series.names}
        text = only(texts, "its form in the translation is not known")
        capitalised = model not in uses[0].names.values()
        return text[0].upper() + text[1:] if capitalised else text

    def _acronym(self, new: Value) -> str:
        if new.meaning[0] == "acronym":
            if known := self._translated("acronym", new.text):
                return known
            raise Unclear("its translation is not known")
        self._rule_out_word(new.text)
        return new.text

    def _rule_out_word(self, letters: str) -> None:
        if VOWEL.search(letters) and (len(letters) > LONGEST_ACRONYM or self._is_word(letters.lower())):
            raise Unclear("it may be an ordinary word in capitals")

    def _is_word(self, word: str) -> bool:
        import simplemma

        try:
            return bool(simplemma.is_known(word, self.source.code.split("-")[0], low_memory=True))
        except ValueError:  # no word list for the language
            return True

    def _time(self, new: Value, model: Value) -> str:
        _, hour, minute, second = new.meaning
        parts = {"minute": f"{minute:02}", "second": f"{second:02}"}
        if second and "second" not in model.parts:
            raise Unclear("the stored time has no place for seconds")
        if minute and "minute" not in model.parts:
            if not model.minutes or "gap" not in model.parts:
                raise Unclear("the stored time has no place for minutes")
            parts["gap"] = model.minutes.replace("{}", parts["minute"])
        written = model.part("hour")
        if period := model.part("period"):
            letter = "p" if 12 <= hour < 24 else "a"
            parts["period"] = (letter.upper() if period[0].isupper() else letter) + period[1:]
            hour, padded = hour % 12 or 12, written[0] == "0"
        else:
            padded = written[0] == "0" if int(written) < 10 and written != "0" else new.text[0] == "0"
        return model.with_parts(parts | {"hour": str(hour).zfill(2 if padded else 1)})

    def _date(self, new: Value, reading: Reading, model: Value, theirs: Reading) -> str:
        _, year, month, day = reading.meaning
        if [n is None for n in reading.meaning] != [n is None for n in theirs.meaning]:
            raise Unclear("the stored date has other parts")
        names = ("month", "day") if "month" in model.parts else ("first", "next")
        month_part, day_part = names[::-1] if "first" in names and not theirs.month_first else names
        named = not model.part(month_part).isdigit()

        def padded(number: int, own: str, other: str) -> str:
            # 11 does not show whether 9 would be padded; the other part may, or else the new date.
            shown = [model.part(own), model.part(other)]
            if not named:
                shown += ["00"] if "-" in model.text else re.findall(r"\d+", new.text)
            telling = next((n for n in shown if re.fullmatch(r"0?\d", n)), "")
            return str(number).zfill(len(telling))

        if len(model.part("year")) == 4:  # in the model's era
            year += int(model.part("year")) - theirs.meaning[1]
        parts = {"year": str(year)[-len(model.part("year")) :]}
        if named:
            parts["month"] = self._name("month", month, model.part("month"), day is not None)
        else:
            parts[month_part] = padded(month, month_part, day_part)
        if day is not None:
            parts[day_part] = padded(day, day_part, month_part)
            parts |= self._mark("day", model, str(theirs.meaning[3]), str(day))
        return model.with_parts(parts)

    def convert(self, value: Value, context: str) -> str:
        """The locale's default form. What can be read in two ways, or not at all, stays as it is."""
        with suppress(Unclear, ValueError):
            text = self._convert(_plain(value))
            if value.meaning[0] == "text":
                return value.text if value.kind in VERBATIM else text
            if shown := NUMBER_ALONE.search(context):
                return digits.like(text, shown[0])
            return digits.in_system(text, self.target.locale.default_numbering_system)
        return value.text

    def _convert(self, value: Value) -> str:
        from babel import dates

        sort, *fields = value.meaning
        locale = self.target.locale
        parts = {}
        if name := value.unit_part:
            parts[name] = self._translated(name, value.part(name)) or value.part(name)
        if sort == "text" or value.kind == "roman":
            return value.with_parts(parts)
        if number := value.readings[0].number:
            group = number.group and self.target.group
            text = str(number._replace(point=self.target.point, group=group, lakhs=self.target.lakhs))
            if value.kind == "ordinal":
                return self.target.as_ordinal(text)
            if value.kind in ("percent", "money"):
                form = (
                    locale.percent_formats[None]
                    if value.kind == "percent"
                    else locale.currency_formats["standard"]
                )
                symbol = parts.get(name, "")
                before, after = form.prefix[0], form.suffix[0]
                if before == "¤" and symbol.isalpha():
                    before += "\u00a0"
                return f"{before}{text}{after}".replace("¤", symbol)
            return value.with_parts(parts | {"number": text})
        if sort == "time":
            style = "medium" if "second" in value.parts else "short"
            return str(dates.format_time(datetime.time(*fields), style, locale=locale))
        if sort == "date":
            only({str(reading.meaning) for reading in value.readings}, "ambiguous")
            year, month, day = fields
            date = datetime.date(year or 2000, month, day or 1)
            named = value.part("month")[:1].isalpha()
            if year and day and named:
                return str(dates.format_date(date, "long", locale=locale))
            skeleton = ("y" if year else "") + ("MMMM" if named else "M") + ("d" if day else "")
            if skeleton not in locale.datetime_skeletons:
                raise Unclear("no format")
            return str(dates.format_skeleton(skeleton, date, locale=locale))
        series = self.target.sets.get(sort, [])
        alone = series[1:2] if sort in ("month", "weekday") else series[:1]
        return alone[0].names.get(fields[0], value.text) if alone else value.text


def _plain(value: Value) -> Value:
    return replace(value, text=digits.plain(value.text))


def _shifted(number: Number, places: int) -> Number:
    """Multiplied by a power of ten: 30,000 is 3 before 万."""
    whole, _, fraction = f"{Decimal(number.plain).scaleb(places).normalize():f}".partition(".")
    if places < 0 and (whole == "0" or len(whole) > 4 or len(fraction) > MOST_DECIMALS):
        raise Unclear("it does not suit the word that the stored translation counts in")
    return Number(number.sign, whole, fraction)


def _native(number: Number, language: Language) -> bool:
    return number.point in ("", language.point) and number.group != language.point
