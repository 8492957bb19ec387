"""Listens on an address, in one process or several, until a signal comes."""

import gc
import multiprocessing
import os
import signal
import socket
import sys
from collections.abc import Callable
from multiprocessing.connection import wait
from types import FrameType

import uvicorn
from starlette.types import ASGIApp

import mmtm
from mmtm.server import limits
from mmtm.server.log import log

GRACE = 60  # seconds for the requests in flight, after a signal
GC_THRESHOLD = 10_000
# Seconds. After each query, an exact match waits this long for a composition to yield the interpreter.
SWITCH_INTERVAL = 0.0005


class Server(uvicorn.Server):
    """Does not finish warming up once it is told to stop, and does not outlive its parent."""

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        if not self.started:
            os._exit(0)  # no request is in flight, and a thread that compiles cannot be interrupted
        self.should_exit = True

    async def main_loop(self) -> None:
        gc.freeze()  # the models stay, and a collection that went over them would stall every request
        gc.set_threshold(GC_THRESHOLD)
        sys.setswitchinterval(SWITCH_INTERVAL)
        log.info("ready")
        await super().main_loop()

    async def on_tick(self, counter: int) -> bool:
        parent = multiprocessing.parent_process()
        return await super().on_tick(counter) or bool(parent and not parent.is_alive())


def listen(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, kind, protocol, _, address = min(found, key=lambda each: each[0])  # IPv4 first
        # asyncio turns off Nagle's delay only on a socket that names its protocol.
        return socket.socket(family, kind, protocol, socket.create_server(address, family=family).detach())
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", "") or "not a host name").partition(" (while")[0]
        raise mmtm.MmtmError(f"cannot listen on {host}, port {port}: {cause}") from None


def serve(app: ASGIApp, listener: socket.socket) -> None:
    config = uvicorn.Config(
        app,
        http="h11",
        ws="none",
        lifespan="on",
        log_config=None,
        log_level="error",
        access_log=False,  # paths and queries hold texts and tokens
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=GRACE,
        h11_max_incomplete_event_size=limits.HEAD,
    )
    (server := Server(config)).run([listener])
    if not server.started:
        sys.exit(1)


def in_workers(work: Callable[[], None], count: int) -> None:
    """If one worker ends, all do. Starting again is left to whatever started the server."""
    workers = [multiprocessing.get_context("spawn").Process(target=work) for _ in range(count)]
    try:
        for worker in workers:
            worker.start()
        for each in (signal.SIGINT, signal.SIGTERM):
            signal.signal(each, lambda *_: workers[0].terminate())
        wait([worker.sentinel for worker in workers])
    finally:
        started = [worker for worker in workers if worker.pid]
        for worker in started:
            worker.terminate()
        for worker in started:
            worker.join()
    if failed := [worker.exitcode for worker in workers if worker.exitcode not in (0, -signal.SIGTERM)]:
        raise mmtm.MmtmError(f"a worker ended with status {failed[0]}, so the server has stopped")
