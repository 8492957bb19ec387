"""A language's plural categories, from CLDR."""

from functools import lru_cache

from mmtm.text.language import base

CATEGORIES = ("zero", "one", "two", "few", "many", "other")
SAMPLE = range(200)  # whole numbers that reach every category of everyday use


@lru_cache(maxsize=64)
def numbers(language: str, ordinal: bool = False) -> dict[str, list[int]]:
    """Some numbers of each category, in CLDR's order. `other` is always there, if only for fractions."""
    from babel import Locale, UnknownLocaleError

    try:
        locale = Locale.parse(base(language))
    except (UnknownLocaleError, ValueError):
        locale = Locale("en")
    rule = locale.ordinal_form if ordinal else locale.plural_form
    found = {category: [n for n in SAMPLE if rule(n) == category] for category in CATEGORIES}
    return {category: each for category, each in found.items() if each or category == "other"}


def is_ambiguous(language: str, form: str | None) -> bool:
    """Whether the form is one of several that a source's one plural must be translated by."""
    return form is not None and form != "one" and len(numbers(language).keys() - {"one"}) > 1


def names_its_number(language: str, form: str) -> bool:
    """Whether the form serves one number alone, which a translation may then spell out."""
    return form != "other" and len(numbers(language).get(form, ())) <= 1
