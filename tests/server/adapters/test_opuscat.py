import httpx
import pytest

PAIR = {"srcLangCode": "en-US", "trgLangCode": "hun", "modelTag": '""'}


@pytest.mark.parametrize(
    ("text", "translation"),
    [
        (
            "Press the  TAGPAIRSTART red TAGPAIREND  button. PLACEHOLDER ",
            "Nyomja meg a TAGPAIRSTART piros TAGPAIREND gombot.PLACEHOLDER",
        ),
        (
            " PLACEHOLDER  TAGPAIRSTART Close TAGPAIREND ",
            "PLACEHOLDER TAGPAIRSTART Bezárás TAGPAIREND",
        ),
        ("Press the <b0>red</b0> button.", "Nyomja meg a <b0>piros</b0> gombot."),
        ("The red dog sleeps under a table", ""),
    ],
)
def test_tags_come_back_as_the_plug_ins_read_them(client, text, translation):
    reply = client.get("/MTRestService/TranslateJson", params=PAIR | {"input": text}).json()
    assert reply["translation"] == reply["Translation"] == translation
    assert reply["AlignmentString"] is None


def test_wordfast_posts_with_the_fields_in_the_query(address):
    query = PAIR | {"input": "Close", "tokenCode": "secret"}
    reply = httpx.post(f"{address}//mtrestservice/translatepost", params=query, trust_env=False).json()
    assert reply["translation"] == "Bezárás"


def test_what_trados_asks_besides(client):
    def ask(action):
        return client.get(f"/MtRestService/{action}", params=PAIR)

    assert ask("ListSupportedLanguagePairs").json() == ["en-hu"]
    assert ask("GetLanguagePairModelTags").json() == []
    assert ask("CheckModelStatus").json() == "mmtm translates from en-US to hu"
    assert client.post("/MtRestService/PreOrderBatch", params=PAIR, json=["Close"]).status_code == 200
    assert [ask(action).status_code for action in ("Customize", "TranslateJson", "Other")] == [400, 400, 404]
