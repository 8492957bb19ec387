"""Setting an engine up. An engine at a default or outside URL is only looked at here, never asked."""

import sys

import pytest
from mock_engines import MOCKS, OpenAI

import mmtm


@pytest.fixture(autouse=True)
def no_key(monkeypatch):
    monkeypatch.delenv("MMTM_ENGINE_KEY", raising=False)


def key_sent(mock, **settings):
    mmtm.engine("openai", url=mock.url, **settings).translate("a", "en", "hu")
    return mock.requests[-1].headers.get("authorization")


def test_default_addresses():
    assert mmtm.engine("deepl", key="abc:fx").address == "https://api-free.deepl.com"
    assert mmtm.engine("deepl", key="abc").address == "https://api.deepl.com"
    assert mmtm.engine("libretranslate").address == "http://127.0.0.1:5000"


def test_a_saved_key_goes_to_its_own_engine_and_origin_alone(monkeypatch):
    with OpenAI() as mock, OpenAI() as other:
        mmtm.save_engine_key("openai", " saved\n", url=f"{mock.url}/elsewhere")
        mmtm.save_engine_key("deepl", "another", url=other.url)
        assert (key_sent(mock), key_sent(other), key_sent(mock, key="")) == ("Bearer saved", None, None)
        monkeypatch.setenv("MMTM_ENGINE_KEY", "set")
        assert (key_sent(mock), key_sent(mock, key="given")) == ("Bearer set", "Bearer given")
        monkeypatch.setenv("MMTM_ENGINE_KEY", "")
        mmtm.save_engine_key("openai", None, url=mock.url)
        assert key_sent(mock) is None


def test_a_saved_deepl_key_chooses_the_address():
    for key, host in (("abc", "api"), ("abc:fx", "api-free")):
        mmtm.save_engine_key("deepl", key)
        assert mmtm.engine("deepl").address == f"https://{host}.deepl.com"
    mmtm.save_engine_key("deepl", None)
    with pytest.raises(mmtm.MmtmError, match="needs a key"):
        mmtm.engine("deepl")


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such permissions")
def test_the_file_of_keys_is_its_owners(tmp_path, caplog):
    mmtm.save_engine_key("libretranslate", "abc")
    (path,) = (tmp_path / "config").iterdir()
    assert path.stat().st_mode & 0o777 == 0o600 and not caplog.text
    path.chmod(0o644)
    path.write_text('{"a": "secret')
    with pytest.raises(mmtm.MmtmError, match="mend or delete it") as caught:
        mmtm.engine("libretranslate")
    assert "others may read it" in caplog.text and caught.value.__context__ is None


MALFORMED = ["localhost:80", "secret", "ftp://a", "http://", "http://a:secret", "http://a b", "http://[a"]
MALFORMED += ["http://a..b", "http://a:99999", "http://a\n/b", "http://ann:1/secret@a", "http://a/#secret"]


@pytest.mark.parametrize(
    ("name", "settings", "fault"),
    [
        *(("openai", {"url": url}, "URL is malformed") for url in MALFORMED),
        *(("deepl", {"key": key}, "printable ASCII") for key in ("secret\r\nX: y", "secret é")),
        ("openai", {}, "needs a URL"),
        ("openai", {"url": "http://ann:secret@a.invalid", "key": "b"}, "only one can be sent"),
        ("google", {}, "use openai, deepl or libretranslate"),
        ("libretranslate", {"model": "a"}, "no choice of model"),
        ("libretranslate", {"timeout": float("nan")}, "time limit"),
    ],
)
def test_a_wrong_setting_is_one_line(name, settings, fault):
    with pytest.raises(mmtm.MmtmError, match=fault) as caught:
        mmtm.engine(name, **settings)
    assert "secret" not in str(caught.value) and caught.value.__context__ is None


def test_open_points_to_the_factory():
    with pytest.raises(mmtm.MmtmError, match=r"mmtm\.engine\("):
        mmtm.open(engine="openai")


@pytest.mark.parametrize("name", MOCKS)
def test_the_command_line_reaches_a_service(name, cli, monkeypatch):
    monkeypatch.setenv("MMTM_ENGINE_KEY", "abc")
    monkeypatch.setenv("MMTM_ENGINE_COMMAND", "never-run")
    with MOCKS[name](lambda _: "Mentse a fájlt.", key="abc") as mock:
        flags = ["--source", "en", "--target", "hu", "--engine", name, "--engine-url", mock.url]
        (record,) = cli("suggest", "Save the file.", "--json", *flags).records
    assert (name, "Mentse a fájlt.") in [(each["engine"], each["target"]) for each in record["suggestions"]]


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        ("--engine openai", "needs a URL in --engine-url"),
        ("--engine-url http://a.invalid", "--engine-url needs --engine"),
        ("--engine gloss --engine-model a", "--engine-model needs --engine openai"),
        ("--engine deepl --engine-command cat", "not both"),
        ("--engine google", "or a service (openai"),
    ],
)
def test_flags_that_do_not_go_together(flags, fault, cli):
    result = cli("suggest", "a", *flags.split())
    assert result.status and fault in result.err and len(result.err.splitlines()) == 1
