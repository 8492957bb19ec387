"""The texts of one language, for the index. Ids only grow, so what is new lies past the last one seen."""

from sqlalchemy import Connection, func, or_, select

from mmtm.store.pairs import Scope, selection, source
from mmtm.store.schema import variants
from mmtm.text.language import spellings


def last_id(connection: Connection) -> int:
    return connection.scalar(select(func.max(variants.c.id))) or 0


def between(connection: Connection, language: str, after: int, last: int) -> list[tuple[int, str]]:
    """Ids and texts in a language and its regional variants."""
    query = select(variants.c.id, variants.c.text).where(
        variants.c.id > after,
        variants.c.id <= last,
        or_(*((variants.c.language + "-").startswith(f"{code}-") for code in spellings(language))),
    )
    return [(variant_id, text) for variant_id, text in connection.execute(query)]


def of_unit(connection: Connection, unit_id: int) -> list[int]:
    return list(connection.scalars(select(variants.c.id).where(variants.c.unit_id == unit_id)))


def sources(connection: Connection, scope: Scope) -> list[int]:
    return list(connection.scalars(selection(connection, scope, source.c.id)))
