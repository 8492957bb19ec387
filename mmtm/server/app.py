"""Puts the protocols, the page and the guard together."""

from collections.abc import AsyncIterator, Callable, Collection
from contextlib import asynccontextmanager
from functools import partial
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

import mmtm
from mmtm.server import api, page
from mmtm.server.adapters import ADAPTERS
from mmtm.server.guard import Guard
from mmtm.server.limits import Refusal
from mmtm.server.log import described, discreet, log
from mmtm.server.protocol import Protocol
from mmtm.server.service import Service

PROTOCOLS: list[Protocol] = [*ADAPTERS, api.API]  # ours is last, and claims all that is left
# These need no token. Weblate sends no key when it asks LibreTranslate for its languages.
PUBLIC = ["/", "/health", "/languages"]


def create_app(
    open: Callable[..., mmtm.Memory],
    *,
    threshold: int = 70,
    writable: bool = False,
    token: str | None = None,
    hosts: Collection[str] = (),
) -> FastAPI:
    """`open` is as for `Service`. `hosts` are the server's names besides loopback; * is any."""
    app = FastAPI(
        title="mmtm",
        summary="A translation memory that assembles new translations from earlier work.",
        version=version("mmtm"),
        docs_url=None,  # these pages load scripts from elsewhere
        redoc_url=None,
        redirect_slashes=False,  # a redirect would lose the token in the path
        # FastAPI's traces would hold addresses and messages, and so tokens and texts.
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
        lifespan=_lifespan,
        exception_handlers=dict.fromkeys((HTTPException, RequestValidationError), _handle),
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = Service(open, threshold, writable)
    for protocol in PROTOCOLS:
        app.include_router(protocol.router, include_in_schema=protocol is api.API)
    app.include_router(page.router)
    app.add_middleware(
        Guard,
        token=token,
        hosts=hosts,
        public=PUBLIC,
        token_field=lambda request: _claimant(request).token_field,
        refuse=_refuse,
    )
    app.openapi = partial(_description, app.openapi, bool(token))  # type: ignore[method-assign]
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    """A worker takes no connection before it is warm, so a cold one leaves them to the others."""
    service: Service = app.state.service
    try:
        with discreet():
            await service.warm()
            yield
    finally:
        service.close()


def _description(generate: Callable[[], dict[str, Any]], guarded: bool) -> dict[str, Any]:
    found = generate()
    if guarded:
        found["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        found["security"] = [{"token": []}]
    return found


def _claimant(request: Request) -> Protocol:
    return next(protocol for protocol in PROTOCOLS if protocol.claims(request))


async def _handle(request: Request, error: Exception) -> Response:
    return _refuse(request, error)


def _refuse(request: Request, error: Exception) -> Response:
    refusal = _refusal(error)
    answer = _claimant(request).refuse(refusal)
    if isinstance(error, HTTPException):
        answer.headers.update(error.headers or {})
    if answer.status_code == 401:
        answer.headers["www-authenticate"] = "Bearer"
    return answer


def _refusal(error: Exception) -> Refusal:
    match error:
        case Refusal():
            return error
        case mmtm.DatabaseError():  # 503 would pause Weblate for half an hour
            log.error(str(error))
            return Refusal(500, "the database cannot be used just now; the server's log says why")
        case mmtm.MmtmError():
            return Refusal(400, str(error))
        case RequestValidationError():
            return Refusal(400, _fault(error.errors()[0]))
        case HTTPException():
            return Refusal(error.status_code, error.detail)
    log.error(described(error))
    return Refusal(500, "the request met a bug in mmtm; the server's log says where")


def _fault(fault: dict[str, Any]) -> str:
    if fault["type"] == "json_invalid" or tuple(fault["loc"]) == ("body",):
        return "the body must be a JSON object, sent as application/json"
    return f"{'.'.join(map(str, fault['loc'][1:]))}: {fault['msg'].removeprefix('Value error, ')}"
