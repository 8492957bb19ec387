from urllib.error import HTTPError

import pytest
from libretranslatepy import LibreTranslateAPI


@pytest.fixture
def translate(client):
    return lambda q, **more: client.post("/translate", json={"q": q, "source": "en", "target": "hu"} | more)


def test_libretranslatepy(address):
    api = LibreTranslateAPI(address, "secret")
    assert {"code": "en", "name": "English", "targets": ["hu"]} in api.languages()
    assert api.translate("Wait 7 minutes.", "en", "hu") == "Várjon 7 percet."
    assert api.translate("Wait 7 minutes.", "auto", "HU") == "Várjon 7 percet."
    assert api.detect("Várjon öt percet, mielőtt kinyitja a fedelet.")[0]["language"] == "hu"
    with pytest.raises(HTTPError, match="403") as refused:
        LibreTranslateAPI(address, "wrong").translate("Close", "en", "hu")
    refused.value.close()


def test_a_list_gets_a_list_with_nothing_for_what_is_not_trusted(translate):
    texts = ["Delete [X7X]?", "The red dog sleeps under a table", "", " Wait 7 minutes.\n"]
    assert translate(texts).json() == {"translatedText": ["[X7X] törlése?", "", "", " Várjon 7 percet.\n"]}


def test_the_threshold_holds(translate, service, monkeypatch):
    monkeypatch.setattr(service, "threshold", 100)
    assert translate(["Wait 7 minutes.", "Wait 5 minutes."]).json()["translatedText"] == [
        "",
        "Várjon 5 percet.",
    ]


def test_marks_around_a_word_are_tags(translate):
    found = translate("Press the [X10X]red[X16X] button.").json()["translatedText"]
    assert found == "Nyomja meg a [X10X]piros[X16X] gombot."


def test_alternatives_and_detection(translate):
    reply = translate(["Close"], source="auto", alternatives=2).json()
    assert (reply["translatedText"], reply["alternatives"]) == (["Bezárás"], [["Bezár"]])
    assert reply["detectedLanguage"][0]["language"] == "en"


def test_html(translate):
    texts = ['Press the <a href="?a&amp;b">r&#101;d</a> button.', "Salt &amp; pepper &lt; 2 g"]
    assert translate(texts, format="html").json()["translatedText"] == [
        'Nyomja meg a <a href="?a&amp;b">piros</a> gombot.',
        "Só &amp; bors &lt; 2 g",
    ]


def test_a_multipart_form(client):
    parts = {name: (None, value) for name, value in {"q": "Close", "source": "en", "target": "hu"}.items()}
    assert client.post("/translate", files=parts).json() == {"translatedText": "Bezárás"}


def test_weblate_can_save_the_service(address, translate):
    assert LibreTranslateAPI(address).languages()  # which it asks for without its key
    assert translate(["test"], target="de").json() == {"translatedText": [""]}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"target": "de"}, "no translations from en to de"),
        ({"target": "zt"}, "to zh-Hant"),
        ({"target": ""}, "target is empty"),
        ({"q": None}, "q is missing"),
        ({"q": [1]}, "q must be"),
        ({"q": "a" * 10_001}, "10000 characters"),
        ({"format": "pdf"}, "text or html"),
    ],
)
def test_a_fault_is_named(translate, given, cause):
    response = translate(**{"q": "Close"} | given)
    assert response.status_code == 400
    assert cause in response.json()["error"]


@pytest.mark.parametrize("text", ["Wait [X5X] minutes.", "[X0X] minutes", "[X0X]: Press the red button."])
def test_a_placeholder_that_no_stored_sentence_has_comes_back(translate, service, monkeypatch, text):
    monkeypatch.setattr(service, "threshold", 30)
    found = translate(text, alternatives=5).json()
    everything = " ".join([found["translatedText"], *found["alternatives"]])
    assert "[X" in everything
    assert "{" not in everything
