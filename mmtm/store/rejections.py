"""The candidates that a user turned down. A rejection holds in both directions.

On a server, the owner's rejections hold for everyone, and another role's for that role.
"""

from sqlalchemy import Connection

from mmtm.store import settings
from mmtm.store.pairs import Scope
from mmtm.text.language import general


def load(connection: Connection, scope: Scope) -> set[tuple[str, str]]:
    source, target = general(scope.source, scope.target)
    backward = _rejected(connection, f"rejected {target} {source}")
    return _rejected(connection, f"rejected {source} {target}") | {(b, a) for a, b in backward}


def _rejected(connection: Connection, name: str) -> set[tuple[str, str]]:
    return {(a, b) for get in (settings.get, settings.get_own) for a, b in get(connection, name) or []}


def add(connection: Connection, scope: Scope, source: str, target: str) -> None:
    name = "rejected {} {}".format(*general(scope.source, scope.target))
    settings.put_own(connection, name, [*(settings.get_own(connection, name) or []), [source, target]])
