"""The attributes of units, in a form."""

from typing import Any

import mmtm

from .fields import Field, Values, number

NAMES = ("document", "client", "domain", "document_type", "year", "translator")


def attribute_fields(values: dict[str, Any]) -> list[Field]:
    return [Field(name, values.get(name)) for name in NAMES]


def typed(values: Values) -> "mmtm.DocumentAttributes":
    given: dict[str, Any] = {name: values[name].strip() or None for name in NAMES}
    given["year"] = number(values["year"], "year")
    return mmtm.DocumentAttributes(**given)


def changes(fields: list[Field], values: Values) -> "mmtm.DocumentAttributes":
    """Only what the user has altered. An emptied field clears its attribute."""
    given: dict[str, Any] = {f.name: values[f.name].strip() for f in fields if values[f.name] != f.text}
    if given.get("year"):
        given["year"] = number(given["year"], "year")
    return mmtm.DocumentAttributes(**given)
