import socket
from functools import partial
from threading import Event, Thread

import httpx
import pytest
import uvicorn

import mmtm
from mmtm.server.app import create_app

PAIRS = [
    ("Press the red button.", "Nyomja meg a piros gombot."),
    ("Wait 5 minutes.", "Várjon 5 percet."),
    ("Wait 5 minutes before you open the lid.", "Várjon 5 percet, mielőtt kinyitja a fedelet."),
    ("Delete %s?", "%s törlése?"),
    ("Copy %(file)s to %(folder)s.", "%(folder)s mappába másolja ezt: %(file)s."),
    ("Move %s to %s.", "%2$s mappába helyezi ezt: %1$s."),
    ("Click <b>Save</b> now.", "Most a <b>Mentés</b> gombra kattintson."),
    ("Salt & pepper < 2 g", "Só & bors < 2 g"),
    ("On/off?\n100%25 #1", "Be/ki?\n100%25 #1"),
    ("Close", "Bezár"),
    ("Close", "Bezárás"),
]


@pytest.fixture(scope="package")
def served(tmp_path_factory):
    """The app, and its address on loopback. Clients' oddities must pass a real HTTP parser."""
    folder = tmp_path_factory.mktemp("adapters")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MMTM_CONFIG", str(folder / "config"))
        patch.setenv("XDG_CACHE_HOME", str(folder / "cache"))
        opened = partial(mmtm.open, folder / "memory.db")
        with opened(source="en-US", target="hu") as memory:
            for pair in PAIRS:
                memory.add(*pair)
    app, ready = create_app(opened, token="secret"), Event()

    class Server(uvicorn.Server):
        async def startup(self, sockets=None):
            await super().startup(sockets)
            ready.set()

    server = Server(uvicorn.Config(app, log_config=None, access_log=False, lifespan="off"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        assert ready.wait(60)
        yield app, f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()
    app.state.service.close()


@pytest.fixture(scope="package")
def address(served):
    return served[1]


@pytest.fixture
def service(served):
    return served[0].state.service


@pytest.fixture(scope="package")
def client(address):
    with httpx.Client(base_url=f"{address}/t/secret", timeout=120, trust_env=False) as opened:
        yield opened
