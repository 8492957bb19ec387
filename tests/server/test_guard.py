from functools import partial

import pytest
from fastapi import APIRouter, Response
from fastapi.testclient import TestClient

import mmtm
from mmtm.server import app, limits
from mmtm.server.protocol import Protocol

TOKEN = "s3cr/t+"
LANGUAGES = "/api/v1/languages"
BEARER = {"authorization": f"Bearer {TOKEN}"}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    router = APIRouter()
    router.add_api_route("/other", lambda: "served", methods=["GET", "POST"])
    other = Protocol(
        router,
        lambda request: request.url.path == "/other",
        lambda refusal: Response(f"other: {refusal.message}", refusal.status),
        "key",
    )
    open = partial(mmtm.open, tmp_path_factory.mktemp("guard") / "memory.db")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(app, "PROTOCOLS", [other, *app.PROTOCOLS])
        with TestClient(
            app.create_app(open, token=TOKEN, hosts=["TM.test"]), "http://localhost:81"
        ) as running:
            yield running


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        *(({"host": host}, 200) for host in ("127.0.0.1:9", "[::1]:9", "LOCALHOST.", "tm.test:443")),
        *(
            ({"host": host}, 400)
            for host in ("", "other.test", "localhost.other.test", "a@localhost", "[::1")
        ),
        ({"origin": "http://localhost:81", "sec-fetch-site": "same-origin"}, 200),
        *(({"origin": origin}, 403) for origin in ("null", "http://other.test", "http://localhost:82")),
        ({"sec-fetch-site": "none"}, 200),
        ({"sec-fetch-site": "same-site"}, 403),
        ({"sec-fetch-site": "cross-site", "sec-fetch-mode": "navigate"}, 403),
    ],
)
def test_hosts_and_sites(client, headers, status):
    answer = client.get(LANGUAGES, headers=BEARER | headers)
    assert answer.status_code == status
    assert answer.headers["x-content-type-options"] == "nosniff"
    assert not [name for name in answer.headers if name.startswith("access-control")]


def test_a_link_may_lead_to_the_page(client):
    assert (
        client.get("/", headers={"sec-fetch-site": "cross-site", "sec-fetch-mode": "navigate"}).status_code
        != 403
    )
    assert (
        client.get("/", headers={"sec-fetch-site": "cross-site", "sec-fetch-mode": "cors"}).status_code == 403
    )


@pytest.mark.parametrize("token", [TOKEN, TOKEN[:-1], "é"])
def test_each_way_to_give_the_token(client, token):
    answers = [
        client.get("/other", headers={"authorization": f"bearer {token}".encode()}),
        client.get(f"/t/{token.replace('/', '%2F')}/other"),
        client.get("/other", params={"key": token}),
        client.post("/other", json={"key": token}),
        client.post("/other", data={"key": token}),
        client.post("/other", files={"key": (None, token)}),
        client.request("GET", "/other", data={"key": token}),
    ]
    expected = (200, '"served"') if token == TOKEN else (401, "other: the token is wrong")
    assert [(answer.status_code, answer.text) for answer in answers] == [expected] * len(answers)


def test_only_health_needs_no_token(client):
    assert client.get("/health").json() == {"status": "ok"}
    for path in (LANGUAGES, "/openapi.json", f"{LANGUAGES}?key={TOKEN}", "/t/", "/health/x"):
        assert client.get(path).status_code == 401
    for body in (b"{", b"\xff", b'{"key":' + b"[" * 100_000, b'{"key": "\\ud800"}'):
        assert client.post("/other", content=body).status_code == 401


def test_the_body_limit_holds_with_or_without_a_length(client):
    for size, status in ((limits.BODY, 200), (limits.BODY + 1, 413)):
        for content in (b"a" * size, iter([b"a" * size])):
            assert client.post("/other", content=content, headers=BEARER).status_code == status


def test_refusals_take_the_protocols_form(client):
    assert client.put("/other", headers=BEARER).text == "other: Method Not Allowed"
    assert (
        client.get("/other?q=%E9", headers=BEARER).text == "other: the address or the form is not valid UTF-8"
    )
