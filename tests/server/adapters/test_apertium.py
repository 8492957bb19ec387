import json
from urllib.parse import quote_plus
from urllib.request import urlopen

import pytest


@pytest.fixture
def omegat(address):
    def ask(text, pair):
        query = f"q={quote_plus(text)}&markUnknown=no&langpair={pair}&key=secret"
        with urlopen(f"{address}/translate?{query}") as response:
            return json.load(response)

    return ask


def test_omegat_gets_its_tags_back(omegat):
    assert omegat("Press the <g0>red</g0> button.<x1/>", "en_US|hu") == {
        "responseData": {"translatedText": "Nyomja meg a <g0>piros</g0> gombot.<x1/>"},
        "responseDetails": None,
        "responseStatus": 200,
    }
    assert omegat("Salt & pepper < 2 g", "en|hu")["responseData"]["translatedText"] == "Só & bors < 2 g"


def test_omegat_is_told_the_cause(omegat):
    reply = omegat("Close", "en|de")
    assert (reply["responseStatus"], "from en to de" in reply["responseDetails"]) == (400, True)


def test_weblate_finds_its_own_codes_listed(client):
    assert {"sourceLanguage": "en", "targetLanguage": "hu"} in client.get("/listPairs").json()["responseData"]


@pytest.mark.parametrize("way", ["params", "data", "json"])
@pytest.mark.parametrize(("pair", "status"), [("eng|hun", 200), ("eng|spa", 400), ("eng", 400), ("e|?", 400)])
def test_langpair_marks_a_request_wherever_it_is(client, way, pair, status):
    response = client.post("/translate", **{way: {"q": "Delete [X7X]?", "langpair": pair}})
    assert response.status_code == response.json()["responseStatus"] == status
    if status == 200:
        assert response.json()["responseData"] == {"translatedText": "[X7X] törlése?"}
    else:
        assert response.json()["status"] == "error"
