"""Reads requests as loosely as other tools write them."""

import json
from email import message_from_bytes
from typing import Any
from urllib.parse import parse_qsl

from fastapi import Request
from starlette.convertors import Convertor, register_url_convertor

from mmtm.server.limits import Refusal

Fields = dict[str, Any]


class _Stretch(Convertor[str]):
    """A stretch of a route's path, by a pattern."""

    def __init__(self, regex: str) -> None:
        self.regex = regex  # type: ignore[misc]

    def convert(self, value: str) -> str:
        return value

    def to_string(self, value: str) -> str:
        return value


register_url_convertor("slashes", _Stretch("/*"))  # an address that was typed with a final slash gives //
register_url_convertor("lines", _Stretch("(?s:.*)"))  # Starlette's own "path" stops at a line break
register_url_convertor("opuscat", _Stretch("(?i:MtRestService)"))


def steps(request: Request) -> list[str]:
    """The parts of the path, however many slashes lie between them."""
    return [step for step in request.scope["path"].split("/") if step]


async def fields(request: Request) -> Fields:
    """Those of the query and of the body, which is JSON or a form, on GET too."""
    found, body = query(request), await request.body()
    kind = request.headers.get("content-type", "").lower()
    if kind.startswith("multipart/"):
        return found | _parts(request.headers["content-type"], body)
    if not body or not ("json" in kind or body.lstrip().startswith(b"{")):
        return found | _form(body)
    if not isinstance(given := await json_body(request), dict):
        raise Refusal(400, "the body must be a JSON object")
    return found | given


def query(request: Request) -> Fields:
    return _form(request.scope["query_string"])


async def json_body(request: Request) -> Any:
    try:
        return json.loads(await request.body())
    except (ValueError, RecursionError):
        raise Refusal(400, "the body is not valid JSON") from None


def text(given: Fields, name: str, default: str | None = None) -> str:
    value = default if given.get(name) is None else given[name]
    if not isinstance(value, str):
        raise Refusal(400, f"{name} is missing" if value is None else f"{name} must be a string")
    return value


def code(given: Fields, name: str) -> str:
    """A language. An empty one would mean any."""
    if not (value := text(given, name).strip()):
        raise Refusal(400, f"{name} is empty")
    return value


def number(given: Fields, name: str, default: int, least: int, most: int) -> int:
    value = str(default if given.get(name) in (None, "") else given[name])
    if not (value.isdecimal() and len(value) < 9 and least <= int(value) <= most):
        raise Refusal(400, f"{name} must be a whole number from {least} to {most}")
    return int(value)


def _form(encoded: bytes) -> Fields:
    try:
        return dict(parse_qsl(encoded.decode(), keep_blank_values=True, errors="strict"))
    except UnicodeDecodeError:
        raise Refusal(400, "the fields are not in UTF-8") from None


def _parts(content_type: str, body: bytes) -> Fields:
    message = message_from_bytes(f"Content-Type: {content_type}\r\n\r\n".encode() + body)
    try:
        return {
            str(part.get_param("name", header="content-disposition")): value.decode()
            for part in message.walk()
            if isinstance(value := part.get_payload(decode=True), bytes)
        }
    except UnicodeDecodeError:
        raise Refusal(400, "the fields are not in UTF-8") from None
