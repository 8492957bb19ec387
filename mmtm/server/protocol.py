"""What a module gives the server in order to serve one protocol."""

from collections.abc import Callable
from typing import Annotated, NamedTuple

from fastapi import APIRouter, Depends, Request, Response

from mmtm.server.limits import Refusal
from mmtm.server.service import Service


class Protocol(NamedTuple):
    """Routes, and how their clients carry a token and expect a refusal."""

    router: APIRouter
    # Whether a request is this protocol's, by its path, method and query. The first that claims it wins.
    claims: Callable[[Request], bool]
    refuse: Callable[[Refusal], Response]
    token_field: str | None = None  # of the query or the body. A header or the path can always carry it


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Served = Annotated[Service, Depends(_service)]
