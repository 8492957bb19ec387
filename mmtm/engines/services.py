"""The services by name, and their keys."""

import math
import os

from mmtm.engines.address import Address, Secret, parse_key
from mmtm.engines.deepl import DeepL
from mmtm.engines.engine import Engine
from mmtm.engines.keys import saved_keys, write_keys
from mmtm.engines.libretranslate import LibreTranslate
from mmtm.engines.openai import OpenAI
from mmtm.errors import MmtmError

SERVICES: dict[str, type[OpenAI | DeepL | LibreTranslate]] = {
    "openai": OpenAI,
    "deepl": DeepL,
    "libretranslate": LibreTranslate,
}
TIMEOUT, CHAT_TIMEOUT = 60.0, 180.0  # a local model may answer slowly, and one request at a time


def engine(
    name: str,
    *,
    url: str | None = None,
    model: str | None = None,
    key: str | None = None,
    timeout: float | None = None,
) -> Engine:
    """An engine for `open`: openai, deepl or libretranslate. Nothing is sent until it is asked.

    The key defaults to MMTM_ENGINE_KEY, else to the one saved for this engine and host; "" sends none.
    The timeout is for one sentence with all its retries, by default 180 seconds for openai, else 60.
    """
    if key is None:
        key = os.environ.get("MMTM_ENGINE_KEY") or None
    key = None if key is None else parse_key(key)
    places = _places(name, url, key or "")
    if key is None:
        saved = saved_keys()
        places = {place: address for place, address in places.items() if place in saved} or places
        key = parse_key(saved.get(next(iter(places)), ""))
    address, timeout = (
        next(iter(places.values())),
        (CHAT_TIMEOUT if name == "openai" else TIMEOUT) if timeout is None else timeout,
    )
    if not 0 < timeout < math.inf:
        raise MmtmError("the engine's time limit must be a number of seconds above 0")
    if name == "openai":
        return OpenAI(address, key, timeout, (model or "").strip())
    if model:
        raise MmtmError(f"the engine {name} has no choice of model")
    return SERVICES[name](address, key, timeout)


def save_engine_key(name: str, key: str | None, *, url: str | None = None) -> None:
    """Saves a key in the user's configuration, for this engine at this URL's host alone. None removes it."""
    key = parse_key(key or "")
    replaced = _places(name, url, "")
    keys: dict[str, Secret] = {place: old for place, old in saved_keys().items() if place not in replaced}
    write_keys(keys | dict.fromkeys(_places(name, url, key) if key else (), key))


def _places(name: str, url: str | None, key: str) -> dict[str, Address]:
    """Where the service may be, by the names under which keys are saved."""
    if name not in SERVICES:
        raise MmtmError(f"{name!r} is not a service; use openai, deepl or libretranslate")
    return {f"{name} {address.origin}": address for address in SERVICES[name].addresses(url, key)}
