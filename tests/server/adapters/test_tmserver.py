from urllib.parse import quote

import pytest


@pytest.fixture
def matches(client):
    def ask(text, pair="en/hu", **query):
        response = client.get(f"/tmserver/{pair}/unit/{quote(text, '')}", params=query)
        assert response.status_code == 200, response.text
        return [(each["source"], each["target"], each["quality"]) for each in response.json()]

    return ask


def test_languages_are_spelled_as_weblate_does(client):
    listed = {"sourceLanguages": ["en", "en_us"], "targetLanguages": ["hu"]}
    assert client.get("/tmserver/languages/").json() == listed
    assert client.get("/tmserver//languages").json() == listed


@pytest.mark.parametrize(
    ("text", "target"),
    [
        ("On/off?\n100%25 #1", "Be/ki?\n100%25 #1"),
        ("Salt & pepper < 2 g", "Só & bors < 2 g"),
        ("Delete [X7X]?", "[X7X] törlése?"),
        ("Copy [X5X] to [X17X].", "[X17X] mappába másolja ezt: [X5X]."),
        ("Click [X6X]Save[X13X] now.", "Most a [X6X]Mentés[X13X] gombra kattintson."),
    ],
)
def test_a_stored_sentence_is_found(matches, text, target):
    assert matches(text, "/en_us/hu") == [(text, target, 100)]


def test_numbered_arguments_stay_as_stored(matches):
    """Weblate would put %s for each mark, and the arguments would change places."""
    assert matches("Move [X5X] to [X11X].")[0][1:] == ("%2$s mappába helyezi ezt: %1$s.", 99)


def test_the_text_may_be_in_the_query_and_there_is_no_jsonp(matches):
    assert matches("", source="Wait 5 minutes.", jsoncallback="f")[0][1] == "Várjon 5 percet."


def test_weblate_is_not_left_to_choose_among_equals(matches):
    assert matches("Close") == [("Close", "Bezárás", 100), ("Close", "Bezár", 99)]
    assert len(matches("Close", max_candidates=1)) == 1


def test_what_is_composed_says_so(matches):
    assert matches("Wait 7 minutes.")[0] == (
        "[composed by mmtm from] Wait 5 minutes.",
        "Várjon 7 percet.",
        99,
    )


def test_a_match_has_a_stored_source_only_with_its_stored_target(matches):
    long = "Wait 5 minutes before you open the lid.", "Várjon 5 percet, mielőtt kinyitja a fedelet."
    assert long in [match[:2] for match in matches("Wait 5 minutes before you open the door.")]
    found = matches("Wait 7 minutes before you open the door.")
    assert long[1].replace("5", "7") in [target for _, target, _ in found]
    assert all(source.startswith("[composed") and quality < 100 for source, _, quality in found)
    assert found == sorted(found, key=lambda match: -match[2])


def test_nothing_is_composed_for_a_text_that_weblate_cut(matches):
    assert matches("Wait 7 minutes.".ljust(499))
    assert not matches("Wait 7 minutes.".ljust(500))


def test_no_match_is_an_empty_list(matches):
    assert matches("test", "en/de") == []
    assert matches("Dogs sleep", min_similarity=0) == matches("") == []


def test_writing_needs_leave(client, service, matches, monkeypatch):
    unit = {"source": "Open a/b", "target": "a/b megnyitása"}
    refused = client.put("/tmserver/en/hu/unit/Open", json=unit)
    assert (refused.status_code, "only reads" in refused.json()["message"]) == (405, True)
    monkeypatch.setattr(service, "writable", True)
    assert client.post("/tmserver/en/hu/store/a.po", json=[unit, {"source": "x"}]).status_code == 400
    assert not matches("Open a/b")
    assert client.put("/tmserver/en/hu/unit/Open", json=unit).status_code == 200
    assert client.post("/tmserver/en/hu/store/a.po", json=[{"source": "Quit", "target": "Kilép"}]).is_success
    assert [matches(text)[0][1] for text in ("Open a/b", "Quit")] == ["a/b megnyitása", "Kilép"]


@pytest.mark.parametrize(
    ("path", "status"), [("en", 404), ("en/h u/unit/a", 400), ("en/hu/unit/a?max_candidates=x", 400)]
)
def test_a_fault_is_named(client, path, status):
    response = client.get(f"/tmserver/{path}")
    assert (response.status_code, list(response.json())) == (status, ["message"])
