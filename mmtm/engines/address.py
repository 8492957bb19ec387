"""Where a service is, and the secrets that open it."""

import ipaddress
import json
import re
from base64 import b64encode
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from mmtm.errors import MmtmError

PORTS = {"http": 80, "https": 443}
HOST = re.compile(r"[\w.-]+|\[[0-9a-f:.]+\]")
HIDDEN = "[hidden]"
TELLING = 8  # characters, from which on a secret is not taken for a part of some word


class Secret(str):
    """Text that stays out of a repr, and so out of a traceback that shows local variables."""

    def __repr__(self) -> str:
        return HIDDEN


@dataclass(frozen=True)
class Address:
    """A service's URL. Its user, password and query are sent, but never shown."""

    origin: str
    path: str
    query: Secret
    login: Secret  # user:password
    loopback: bool

    def __str__(self) -> str:
        return self.origin + self.path

    @property
    def basic(self) -> Secret:
        return Secret(b64encode(self.login.encode()).decode())

    @property
    def secrets(self) -> list[str]:
        user, _, password = self.login.partition(":")
        values = (value or name for name, value in parse_qsl(self.query, keep_blank_values=True))
        return [password or user, self.basic, self.query, *(each for each in values if len(each) > 3)]


def parse_url(url: str, *routes: str) -> Address:
    """A URL that ends in one of the service's own `routes` is taken without it."""
    url = Secret(url.strip())
    with suppress(ValueError):
        parts = urlsplit(url)
        name = (parts.hostname or "").encode("idna").decode()
        host = f"[{name}]" if ":" in name else name
        # An @ after the host is the sign of a password with a / or ? in it, which must not pass for a path.
        whole = url.isprintable() and not re.search(r"[ #]", url) and "@" not in parts.path + parts.query
        if whole and parts.scheme in PORTS and HOST.fullmatch(host) and parts.port != 0:
            port = "" if parts.port in (None, PORTS[parts.scheme]) else f":{parts.port}"
            path = parts.path.rstrip("/")
            for route in routes:
                path = path.removesuffix(route)
            login = unquote(f"{parts.username}:{parts.password or ''}") if "@" in parts.netloc else ""
            origin = f"{parts.scheme}://{host}{port}"
            return Address(origin, path, Secret(parts.query), Secret(login), _is_loopback(name))
    # The URL is not quoted: a key may be in it, or in its place.
    raise MmtmError("the engine's URL is malformed; write it like http://localhost:8080/v1")


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.rstrip(".") == "localhost"


def parse_key(key: str) -> Secret:
    key = Secret(key.strip())
    if not re.fullmatch(r"[!-~]{0,8192}", key):
        raise MmtmError("the engine's key must be one word of printable ASCII; copy it again")
    return key


def scrubbed(text: str, secrets: Iterable[str]) -> str:
    """The text without the secrets, which a service may echo escaped, or cut short and starred."""
    forms = {form for each in secrets for form in (each, quote(each, safe=""), json.dumps(each)[1:-1])}
    for form in sorted(filter(None, forms), key=len, reverse=True):
        text = re.sub(
            re.escape(form) if len(form) >= TELLING else rf"(?<!\w){re.escape(form)}(?!\w)", HIDDEN, text
        )
    for start in sorted(form[:TELLING] for form in forms if len(form) > TELLING):
        text = re.sub(rf"{re.escape(start)}[^\s,;\"']*", HIDDEN, text)
    return text
