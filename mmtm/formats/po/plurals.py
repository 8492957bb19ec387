"""A catalogue's plural forms, and the categories of CLDR that they stand for."""

import gettext
import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from mmtm.text import plurals
from mmtm.text.language import base

RULE = re.compile(r"nplurals\s*=\s*([1-9])\s*;\s*plural\s*=([^;]+)")
TWO_FORMS = "nplurals=2; plural=(n != 1);"


class Forms(NamedTuple):
    """Catalogues order their forms as they please, so forms are compared by their categories."""

    singular: int  # the form for 1
    categories: tuple[tuple[str, ...], ...]  # of each form, the commonest first


def is_declared(rule: str) -> bool:
    return bool(RULE.search(rule))


def usual_rule(language: str | None) -> str:
    from babel import Locale, UnknownLocaleError
    from babel.messages.plurals import PLURALS, get_plural
    from babel.plural import to_gettext

    try:
        locale = Locale.parse(base(language or "en"))
    except (UnknownLocaleError, ValueError):
        return TWO_FORMS
    if locale.language not in PLURALS and len(plurals.numbers(locale.language)) != 2:
        return to_gettext(locale.plural_form)
    plural = get_plural(locale)
    # Babel gives one form to Hungarian and Turkish, which have a plural where no number precedes.
    return TWO_FORMS if plural.num_plurals == 1 and "one" in locale.plural_form.tags else plural.plural_forms


@lru_cache(maxsize=64)
def forms_of(rule: str, language: str | None) -> Forms:
    """By a header's Plural-Forms or, where it has none, by the language's usual rule."""
    match = RULE.search(rule) or RULE.search(usual_rule(language))
    assert match
    count, numbers = int(match[1]), plurals.numbers(language or "en")
    try:
        form = gettext.c2py(match[2].strip())
        taken = Counter((form(n), category) for category, each in numbers.items() for n in each)
        singular = form(1)
    except (ValueError, ArithmeticError):
        return Forms(0, ((),) * count)
    categories = []
    for n in range(count):
        shares = [(category, share) for (each, category), share in taken.most_common() if each == n]
        most = [category for category, share in shares if 2 * share > len(numbers[category])]
        categories.append(tuple(most or [category for category, _ in shares[:1]] or ["other"]))
    return Forms(singular, tuple(categories))
