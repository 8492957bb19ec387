from threading import Event

import pytest
from mock_engines import MOCKS, DeepL, LibreTranslate, in_turn

import mmtm
from mmtm.engines import deepl, libretranslate
from mmtm.engines.engine import Brief
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Segment

TAGGED = '<bx id="1"/>Copy <g id="2">%s</g> &amp; &lt;b&gt;<x id="3"/>'


def ask(name, mock, text, target="de", **more):
    return mmtm.engine(name, url=mock.url).ask(Brief(parse_markup(text), "en-GB", target, **more), Event())


@pytest.mark.parametrize(("name", "field"), [("deepl", "tag_handling"), ("libretranslate", "format")])
def test_only_tags_and_placeholders_call_for_markup(name, field):
    with MOCKS[name]() as mock:
        for text in (TAGGED, "Copy {name}", "a &lt; b &amp;amp; c"):
            assert ask(name, mock, text).markup == text
    assert [each.body.get(field, "text") != "text" for each in mock.requests] == [True, True, False]
    assert mock.requests[1].text == 'Copy <code translate="no">{name}</code>'
    assert mock.requests[2].text == "a < b &amp; c"


def test_html_entities_are_read():
    with LibreTranslate(in_turn("<code translate='no'>%s</code>&nbsp;l&#x27;a")) as mock:
        assert ask("libretranslate", mock, "%s has it").markup == "%s\xa0l'a"


def test_a_character_that_xml_cannot_hold_goes_as_text():
    with DeepL() as mock:
        brief = Brief(Segment("\x07%s"), "en", "de")
        assert mmtm.engine("deepl", url=f"{mock.url}/v2").ask(brief, Event()).markup == "\x07%s"


@pytest.mark.parametrize(
    ("language", "source", "target", "libre"),
    [
        ("en", "EN", "EN-US", "en"),
        ("en-GB", "EN", "EN-GB", "en"),
        ("pt", "PT", "PT-PT", "pt"),
        ("pt-BR", "PT", "PT-BR", "pt-BR"),
        ("zh-CN", "ZH", "ZH-HANS", "zh-Hans"),
        ("zh-TW", "ZH", "ZH-HANT", "zh-Hant"),
        ("es-MX", "ES", "ES-419", "es"),
        ("hun-HU", "HU", "HU", "hu"),
        ("no", "NB", "NB", "nb"),
    ],
)
def test_language_codes(language, source, target, libre):
    assert (deepl.source_code(language), deepl.target_code(language)) == (source, target)
    assert libretranslate.code(language) == libre


def test_deepl_gets_context_and_terms_within_its_limits():
    terms = (("file", "Datei"), ("file", "Akte"), *((f"term {n}", f"Wort {n}") for n in range(20)))
    more = {"examples": (("Open it.", "Öffnen."),), "previous": (("Before.", ""),), "terms": terms}
    with DeepL() as mock:
        reply = ask("deepl", mock, "Save the file.", **more)
        ask("deepl", mock, "Save the file.", "hu", **more)
    german, hungarian = (each.body for each in mock.requests)
    assert german["context"] == "Open it.\nBefore." and "context: Open it." in reply.sent
    rules = german["custom_instructions"]
    assert len(rules) <= 10 and max(map(len, rules)) <= 300
    assert '"file" as "Datei" or "Akte"' in rules[0] and "Wort 19" in rules[-1]
    assert "custom_instructions" not in hungarian


def test_deepl_does_without_instructions_that_it_refuses():
    with DeepL(in_turn(DeepL.error(400, "custom_instructions are not supported"), "Datei")) as mock:
        reply = ask("deepl", mock, "File", terms=(("file", "Datei"),))
    assert reply.markup == "Datei" and "instructions" not in reply.sent
