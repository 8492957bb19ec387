"""The candidates that a user turned down. A rejection holds in both directions."""

from sqlalchemy import Connection

from mmtm.store import settings
from mmtm.store.pairs import Scope
from mmtm.text.language import general


def load(connection: Connection, scope: Scope) -> set[tuple[str, str]]:
    source, target = general(scope.source, scope.target)
    forward = settings.get(connection, f"rejected {source} {target}") or []
    backward = settings.get(connection, f"rejected {target} {source}") or []
    return {(a, b) for a, b in forward} | {(b, a) for a, b in backward}


def add(connection: Connection, scope: Scope, source: str, target: str) -> None:
    name = "rejected {} {}".format(*general(scope.source, scope.target))
    settings.put(connection, name, [*(settings.get(connection, name) or []), [source, target]])
