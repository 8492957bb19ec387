"""One HTTP request and its response. It runs as a task, so that giving up on it closes the connection,
and a server stops working on an answer that nobody wants."""

import asyncio
import logging
import os
import ssl
import time
from collections.abc import Mapping
from concurrent.futures import wait
from dataclasses import dataclass, field
from functools import cache
from threading import Event, Thread, current_thread

import httpx

from mmtm.engines.engine import Cancelled

THREAD = "mmtm-http"
LARGEST = 2**20  # bytes of a response
POLL = 0.02  # seconds between looks at `cancel`

# These would log the URL's query and the response's headers. A program's own use of httpx is left alone.
for _name in ("httpx", "httpcore.connection", "httpcore.http11", "httpcore.proxy", "httpcore.socks"):
    logging.getLogger(_name).addFilter(lambda _: current_thread().name != THREAD)


@dataclass(frozen=True)
class Response:
    """What a server answered."""

    status: int
    headers: Mapping[str, str] = field(repr=False)
    body: bytes = field(repr=False)


@dataclass(frozen=True)
class Failure:
    """Why there is no response. It is a value, as httpx's exceptions hold the request with its key."""

    cause: str = field(repr=False)
    passing: bool = False  # another try may succeed


def exchange(
    url: str, headers: Mapping[str, str], body: bytes | None, direct: bool, cancel: Event, deadline: float
) -> Response | Failure | None:
    """A POST, or a GET if there is no body. None if the deadline passes. `direct` goes by no proxy."""
    call = asyncio.run_coroutine_threadsafe(_send(url, headers, body, direct), _loop())
    try:
        while not wait([call], POLL).done:
            if cancel.is_set():
                raise Cancelled
            if time.monotonic() >= deadline:
                return None
        return call.result()
    finally:
        call.cancel()


async def _send(url: str, headers: Mapping[str, str], body: bytes | None, direct: bool) -> Response | Failure:
    method = "GET" if body is None else "POST"
    headers = {**headers, "Accept-Encoding": "identity"}  # so that the size limit holds
    try:
        # A plain request meets no certificate, and loading the authorities takes a while.
        verify = _authorities() if url.startswith("https:") else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        async with (
            httpx.AsyncClient(verify=verify, trust_env=not direct, timeout=None) as client,
            client.stream(method, url, headers=headers, content=body, follow_redirects=False) as response,
        ):
            received = bytearray()
            async for chunk in response.aiter_raw():
                received += chunk
                if len(received) > LARGEST:
                    return Failure(f"the answer is larger than {LARGEST // 2**20} MB")
            return Response(response.status_code, response.headers, bytes(received))
    except httpx.ConnectError as error:
        root = _root(error)
        lasting = direct or isinstance(root, ssl.SSLError)
        refused = isinstance(root, ConnectionError) and root.errno
        return Failure(f"cannot connect: {os.strerror(refused) if refused else root}", not lasting)
    except (httpx.NetworkError, httpx.RemoteProtocolError) as error:
        return Failure(f"the connection broke: {str(error) or type(error).__name__}", passing=True)
    except (httpx.HTTPError, httpx.InvalidURL, OSError, ValueError, ImportError) as error:  # a proxy's, too
        return Failure(f"cannot send the request: {error}")


def _root(error: BaseException) -> BaseException:
    while not isinstance(error, ssl.SSLError):
        inner = error.exceptions[0] if isinstance(error, BaseExceptionGroup) else None
        if (inner := inner or error.__cause__ or error.__context__) is None:
            break
        error = inner
    return error


@cache
def _authorities() -> ssl.SSLContext:
    return httpx.create_ssl_context()


@cache
def _loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    Thread(target=loop.run_forever, name=THREAD, daemon=True).start()
    return loop
