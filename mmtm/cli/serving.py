"""The command that serves the memory over HTTP."""

import logging
import os
import re
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Option

import mmtm
from mmtm.cli.options import Consulting, Machine, Threshold, grouped
from mmtm.cli.output import Notices, notice, show

if TYPE_CHECKING:
    from socket import socket

TOKEN = "MMTM_SERVER_TOKEN"
PORT = 8642

app = typer.Typer()


@app.command()
@grouped
def serve(
    common: Consulting,
    machine: Machine,
    host: Annotated[str, Option(metavar="ADDRESS", help="Any but loopback needs a token.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, help="0 takes any free port.")] = PORT,
    write: Annotated[bool, Option("--write", help="Let clients store pairs.")] = False,
    threshold: Threshold = 70,
    workers: Annotated[int, Option(min=1, max=64, help="Processes, each with its own models.")] = 1,
    allow_host: Annotated[
        list[str] | None, Option(metavar="NAME", help="A name by which clients reach it; repeatable.")
    ] = None,
    token: Annotated[
        str | None, Option(metavar="TEXT", help=f"What clients must give. {TOKEN} is safer.")
    ] = None,
    token_file: Annotated[Path | None, Option(help="A file that holds the token.")] = None,
) -> None:
    """Serve the memory to other translation tools, over HTTP."""
    with _stopping_quietly():
        from mmtm.server import guard, running

        token, hosts = _token(token, token_file), allow_host or []
        if not guard.is_loopback(host.lower()):
            if not token:
                raise mmtm.MmtmError(f"serving on {host!r} needs a token; set {TOKEN} or give --token-file")
            hosts = [*hosts, host] if hosts else [guard.ANY_HOST]
        if unfit := [name for name in allow_host or () if not guard.host_name(name)]:
            raise mmtm.MmtmError(f"--allow-host takes a name such as tm.example.com, not {unfit[0]!r}")
        with running.listen(host, port) as listener:
            common.open(**machine.choice).close()  # a fault is told once, and one process migrates
            url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
            show({"url": url}, common.json, f"serving on {url}")
            notice("loading the models; requests wait until they are ready")
            options = {"threshold": threshold, "writable": write, "token": token, "hosts": hosts}
            work = partial(_work, common, machine, options, listener)
            work() if workers == 1 else running.in_workers(partial(_as_worker, work), workers)


def _token(given: str | None, file: Path | None) -> str | None:
    if given is not None and file:
        raise mmtm.MmtmError("give --token or --token-file, not both")
    try:
        token = file.read_text("utf-8-sig", "replace").strip() if file else given
    except OSError as error:
        raise mmtm.MmtmError(f"{file}: {error.strerror}") from None
    token = os.environ.get(TOKEN) if token is None else token
    if token is not None and not re.fullmatch("[!-~]+", token):  # empty, as from an unset variable
        raise mmtm.MmtmError("a token must be one or more ASCII letters, digits or marks, with no spaces")
    return token


def _work(common: Consulting, machine: Machine, options: dict[str, Any], listener: "socket") -> None:
    from mmtm.server import running
    from mmtm.server.app import create_app

    engine = machine.choice
    app = create_app(lambda **languages: replace(common, **languages).open(**engine), **options)
    running.serve(app, listener)


def _as_worker(work: Callable[[], None]) -> None:
    log = logging.getLogger("mmtm")
    log.addHandler(Notices())
    log.setLevel(logging.INFO)
    try:
        with _stopping_quietly():
            work()
    except mmtm.MmtmError as error:
        notice(f"mmtm: {error}")
        sys.exit(1)


@contextmanager
def _stopping_quietly() -> Iterator[None]:
    """A signal is how a server is meant to end. Until it serves, there is nothing to finish.

    The handler raises no SystemExit: Python drops one that arrives in a finaliser or a weak reference.
    """
    before = {each: signal.signal(each, lambda *_: os._exit(0)) for each in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for each, handler in before.items():
            signal.signal(each, handler)
