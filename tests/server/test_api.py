import json
import logging
import sqlite3
from functools import partial
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

import mmtm
from mmtm.server import limits
from mmtm.server.app import create_app
from mmtm.server.log import discreet
from mmtm.store import waiting
from mmtm.suggest import chain

SAMPLE = Path(__file__).parents[2] / "docs/sample/old.tmx"
LOCAL = "http://127.0.0.1"


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    with mmtm.open(path := tmp_path_factory.mktemp("api") / "memory.db") as memory:
        memory.import_file(SAMPLE)
        memory.lexicon.add("cable", "kábel", pos="NOUN")
    return path


@pytest.fixture(scope="module")
def client(sample):
    with TestClient(create_app(partial(mmtm.open, sample)), LOCAL) as running:
        yield running


@pytest.fixture
def writer(database):
    with TestClient(create_app(partial(mmtm.open, database), writable=True), LOCAL) as running:
        yield running


@pytest.mark.parametrize(
    ("route", "body", "command"),
    [
        ("suggest", {"text": "Check the settings."}, ["suggest"]),
        ("suggest", {"text": "Check the power cable.", "source": "eng", "target": "hu_HU"}, ["suggest"]),
        ("suggest", {"text": "Check the settings.", "all_stages": True, "limit": 5.0}, ["suggest", "--all"]),
        ("suggest", {"text": "Zebras graze.", "only": "exact"}, ["suggest", "--only", "exact"]),
        ("suggest", {"text": 'Check the <g id="1">settings</g>.', "markup": True}, ["suggest", "--markup"]),
        ("predict", {"text": "Check the power cable."}, ["predict"]),
        ("search", {"text": "cable", "by_lemma": True}, ["search", "--lemma"]),
    ],
)
def test_records_are_those_of_the_command_line(client, sample, cli, route, body, command):
    expected = cli(*command, body["text"], "--db", sample, "--json").records
    assert [client.post(f"/api/v1/{route}", json=body).json()] == expected


def test_terms_checks_and_languages(client, sample, cli):
    terms = client.post("/api/v1/terms", json={"text": "Two cables"}).json()
    assert terms == cli("lexicon", "lookup", "Two cables", "--db", sample, "--json").records != []
    found = client.post("/api/v1/check", json={"text": "Wait 5 days.", "translation": "Várjon 6 napot."})
    assert {each["kind"] for each in found.json()} == {"number"}
    assert client.get("/api/v1/languages").json() == [{"source": "en", "target": "hu"}]


def test_a_batch_keeps_its_order(client):
    texts = ["Zebras graze.", "", "Check the settings."]
    found = client.post("/api/v1/suggest/batch", json={"texts": texts, "only": "exact"}).json()
    assert [(each["source"], len(each["suggestions"])) for each in found] == list(
        zip(texts, (0, 0, 1), strict=True)
    )


@pytest.mark.parametrize(
    ("route", "body", "status", "cause"),
    [
        ("suggest", {}, 400, "text: Field required"),
        ("suggest", [], 400, "JSON object"),
        ("suggest", {"text": 5}, 400, "text:"),
        ("suggest", {"text": "a", "treshold": 5}, 400, "treshold"),
        ("suggest", {"text": "a", "\ud800": 5}, 400, ""),
        ("suggest", {"text": "a\0"}, 400, "NUL"),
        ("suggest", {"text": "a\ud800"}, 400, "nicode"),
        ("suggest", {"text": "a", "source": "\0"}, 400, "NUL"),
        ("suggest", {"text": "a", "source": "no such tongue"}, 404, "no such tongue"),
        ("suggest", {"text": "a", "source": "en", "target": "de"}, 404, "en to de"),
        ("suggest", {"text": "a" * (limits.TEXT + 1)}, 400, "characters"),
        ("suggest/batch", {"texts": ["a"] * (limits.BATCH + 1)}, 400, "texts"),
        ("units", {"text": "a", "translation": "b"}, 405, "--write"),
        ("languages", {}, 405, "Method"),
        ("nothing", {}, 404, "Not Found"),
    ],
)
def test_refusals(client, route, body, status, cause):
    answer = client.post(
        f"/api/v1/{route}", content=json.dumps(body), headers={"content-type": "application/json"}
    )
    assert answer.status_code == status
    assert cause in answer.json()["error"]


def test_the_description_has_the_true_statuses_and_no_page_from_elsewhere(client):
    responses = client.get("/openapi.json").json()["paths"]["/api/v1/suggest"]["post"]["responses"]
    assert "400" in responses and "422" not in responses
    assert responses["200"]["content"]["application/json"]["schema"]["$ref"].endswith("/Lookup")
    assert client.get("/docs").status_code == client.get("/redoc").status_code == 404


def test_a_first_pair_is_stored_and_found(writer):
    pair = {"text": "Open it.", "translation": "Nyissa ki."}
    assert writer.post("/api/v1/units", json=pair).status_code == 404
    assert writer.post("/api/v1/units", json=pair | {"source": "en", "target": "en"}).status_code == 400
    stored = writer.post("/api/v1/units", json=pair | {"source": "eng", "target": "HU"})
    (found,) = writer.post("/api/v1/suggest", json={"text": "Open it."}).json()["suggestions"]
    assert (stored.status_code, stored.json()) == (201, {"unit": found["trace"]["units"][0]["id"]})
    writer.post("/api/v1/units", json=pair | {"source": "en", "target": "zu"})
    assert "several" in writer.post("/api/v1/suggest", json={"text": "Open it."}).json()["error"]


def test_a_new_pair_keeps_to_the_languages_that_are_served(memory):
    assert memory.language_pairs() == []
    assert memory.language_pairs(new=True) == [("en", "hu")]
    assert memory.language_pairs("en", "de", new=True) == []


def test_a_locked_database_is_the_servers_fault(writer, database, monkeypatch):
    monkeypatch.setattr(waiting, "WAIT", 0)
    other = sqlite3.connect(database)
    other.execute("BEGIN IMMEDIATE")
    answer = writer.post(
        "/api/v1/units", json={"text": "a", "translation": "b", "source": "en", "target": "hu"}
    )
    other.close()
    assert answer.status_code == 500
    assert "database" in answer.json()["error"] and database not in answer.text


@pytest.mark.parametrize(("where", "status"), [((chain, "exact"), 200), ((mmtm.Memory, "suggest"), 500)])
def test_a_bug_is_logged_without_the_text(client, monkeypatch, caplog, where, status):
    monkeypatch.setattr(*where, lambda _, asked, **options: {}[str(asked)])
    answer = client.post("/api/v1/suggest", json={"text": "The merger is secret.", "only": "exact"})
    logged = caplog.text
    caplog.clear()
    assert answer.status_code == status
    assert "KeyError" in logged and "merger" not in logged


def test_a_notice_is_logged_without_the_text(stored, database, caplog):
    stored("The merger. | Az egyesülés.")
    with mmtm.open(database, source="hu", target="en") as other, discreet():
        other.add("Igen.", "Yes.")
        other.suggest("Az egyesülés.", only="exact")
        logging.getLogger("mmtm").warning("about %s", "the merger")
    assert "--direction" in caplog.text and "a notice from" in caplog.text
    assert "merger" not in caplog.text and "egyesülés" not in caplog.text


def test_an_outside_engine_is_not_called_to_warm_up(sample, caplog):
    asked = []

    class Failing:
        name = "failing"

        def translate(self, text, source, target):
            asked.append(text)
            raise ValueError(text)

    with TestClient(create_app(partial(mmtm.open, sample, engine=Failing())), LOCAL) as client:
        assert not asked
        assert client.post("/api/v1/suggest", json={"text": "The merger is off."}).status_code == 200
    assert asked and "the outside engine failed" in caplog.text and "merger" not in caplog.text
