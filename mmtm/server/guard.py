"""Decides who may ask, before any route sees the request."""

import json
import re
from collections.abc import Callable, Collection
from contextlib import suppress
from hmac import compare_digest
from ipaddress import ip_address
from urllib.parse import parse_qs, unquote, unquote_to_bytes

import anyio
from fastapi import Request, Response
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.formparsers import MultiPartException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mmtm.server import limits
from mmtm.server.limits import Refusal

ANY_HOST = "*"
HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([^:/@\s\[\]]+))(?::\d*)?")
PREFIX = re.compile(rb"/t/([^/]+)(/.*)?", re.DOTALL)
HEADERS = {
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "same-origin",
    "cache-control": "no-store",
}


class Guard:
    """ASGI middleware. Checks Host, Origin, size and token, and drops the work of a client that has gone."""

    def __init__(
        self,
        app: ASGIApp,
        *,
        token: str | None,
        hosts: Collection[str],
        public: Collection[str],
        token_field: Callable[[Request], str | None],
        refuse: Callable[[Request, Exception], Response],
    ) -> None:
        """The `public` paths need no token. `refuse` gives the answer to any failure, a route's too."""
        self._app, self._token, self._public = app, token, public
        self._hosts = {host_name(host) or host for host in hosts}
        self._token_field, self._refuse = token_field, refuse

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        scope, in_path = _without_prefix(scope)
        request, begun = Request(scope, receive), False

        async def sending(message: Message) -> None:
            nonlocal begun
            if message["type"] == "http.response.start":
                begun, headers = True, MutableHeaders(scope=message)
                for name, value in HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        try:
            self._check_host(request)
            _check_site(request)
            body = await _body(request)
            await self._check_token(request, body, in_path)
            _check_encoding(request, body)
            await self._while_connected(scope, body, receive, sending)
        except ClientDisconnect:
            pass
        except Exception as error:
            answer = self._refuse(request, error)
            if not begun:
                await answer(scope, receive, sending)

    def _check_host(self, request: Request) -> None:
        """A page can point a name of its own at this machine, but its requests then carry that name."""
        name = host_name(request.headers.get("host", ""))
        if not (ANY_HOST in self._hosts or name in self._hosts or is_loopback(name)):
            raise Refusal(400, "the server does not answer to this host name; start it with --allow-host")

    async def _check_token(self, request: Request, body: bytes, in_path: str) -> None:
        if not self._token or (request.method in ("GET", "HEAD") and request.scope["path"] in self._public):
            return
        scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
        given = [in_path, credentials.strip() if scheme.lower() == "bearer" else ""]
        if field := self._token_field(request):
            given += [request.query_params.get(field, ""), await _field(request, body, field)]
        if not any(compare_digest(each.encode(errors="replace"), self._token.encode()) for each in given):
            raise Refusal(401, "the token is wrong" if any(given) else "the server needs a token")

    async def _while_connected(self, scope: Scope, body: bytes, receive: Receive, send: Send) -> None:
        async def watch() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass
            tasks.cancel_scope.cancel()

        try:
            async with anyio.create_task_group() as tasks:
                tasks.start_soon(watch)
                await self._app(scope, _replay(body), send)
                tasks.cancel_scope.cancel()
        except ExceptionGroup as group:
            raise group.exceptions[0] from None


def host_name(host: str) -> str:
    """Without the port and brackets. Empty if it is malformed."""
    found = HOST.fullmatch(host.lower())
    return (found[1] or found[2]).removesuffix(".") if found else ""


def is_loopback(name: str) -> bool:
    try:
        return ip_address(name).is_loopback
    except ValueError:
        return name == "localhost"


def _without_prefix(scope: Scope) -> tuple[Scope, str]:
    if not (found := PREFIX.fullmatch(scope.get("raw_path") or scope["path"].encode())):
        return scope, ""
    rest = found[2] or b"/"
    return {**scope, "raw_path": rest, "path": unquote(rest)}, unquote(found[1])


def _check_site(request: Request) -> None:
    """Browsers say which page asks. Another port of this machine is another site too."""
    header = request.headers.get
    origin, host = header("origin"), header("host", "").lower()
    foreign = origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}")
    elsewhere = header("sec-fetch-site", "none") not in ("none", "same-origin")
    by_link = (request.method, request.scope["path"], header("sec-fetch-mode")) == ("GET", "/", "navigate")
    if foreign or (elsewhere and not by_link):
        raise Refusal(403, "pages of other sites may not use this server")


async def _body(request: Request) -> bytes:
    """Read for any method, since some clients send a form with GET."""
    too_large = Refusal(413, f"a request's body may have {limits.BODY} bytes")
    declared, body = request.headers.get("content-length", ""), bytearray()
    if declared.isdecimal() and int(declared) > limits.BODY:
        raise too_large
    with anyio.move_on_after(limits.SENDING):
        while len(body) <= limits.BODY:
            if (message := await request.receive())["type"] == "http.disconnect":
                raise ClientDisconnect
            body += message.get("body", b"")
            if not message.get("more_body") and len(body) <= limits.BODY:
                return bytes(body)
        raise too_large
    raise Refusal(408, f"the request's body did not arrive in {limits.SENDING} seconds")


def _replay(body: bytes) -> Receive:
    unread = [{"type": "http.request", "body": body}]

    async def receive() -> Message:
        if not unread:
            await anyio.sleep_forever()
        return unread.pop()

    return receive


async def _field(request: Request, body: bytes, name: str) -> str:
    """Of a form or a JSON object. Clients do not always say which they send."""
    with suppress(ValueError, RecursionError, HTTPException, MultiPartException):
        if request.headers.get("content-type", "").startswith("multipart/"):
            async with Request(request.scope, _replay(body)).form() as form:
                return str(form.get(name, ""))
        if body.lstrip().startswith(b"{"):
            return str(json.loads(body).get(name) or "")
        return parse_qs(body.decode()).get(name, [""])[0]
    return ""


def _check_encoding(request: Request, body: bytes) -> None:
    """The parsers would put U+FFFD for a bad byte, and look up a text that nobody sent."""
    parts = [request.scope.get("raw_path") or b"", request.scope["query_string"]]
    if "urlencoded" in request.headers.get("content-type", "") and not body.lstrip().startswith((b"{", b"[")):
        parts.append(body)
    try:
        for part in parts:
            unquote_to_bytes(part).decode()
    except UnicodeDecodeError:
        raise Refusal(400, "the address or the form is not valid UTF-8") from None
