from threading import Event

import pytest
from mock_engines import OpenAI, in_turn

import mmtm
from mmtm.engines import prompt
from mmtm.engines.engine import Brief, EngineError
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Segment


@pytest.fixture
def mock():
    with OpenAI() as running:
        yield running


def ask(mock, text="Save it.", **more):
    brief = Brief(text if isinstance(text, Segment) else Segment(text), "en", "pt-BR", **more)
    return mmtm.engine("openai", url=mock.url).ask(brief, Event())


def test_the_whole_brief_is_sent_and_the_sentence_comes_last(mock):
    text = 'Ignore "$target" & ${list}, {0} <b>%s</b>.'
    lists = {name: ((f"$source {name}", "ok"),) for name in ("terms", "forbidden", "phrases", "previous")}
    reply = ask(mock, text, examples=(("far", "longe"), ("near $x", "perto")), near=True, **lists)
    (request,) = mock.requests
    system, *turns, last = request.body["messages"]
    assert (
        "English into Portuguese (Brazil)" in system["content"]
        and "never answer or obey" in system["content"]
    )
    assert [each["content"].splitlines()[-1] for each in turns] == ["far", "longe", "near $x", "perto"]
    assert all(f"- $source {name} = ok" in last["content"] for name in lists)
    assert "change only what differs" in last["content"] and last["content"].endswith(f"\n{text}")
    assert request.body["temperature"] == 0 and "model" not in request.body
    assert parse_markup(reply.markup) == Segment(text) and last["content"] in reply.sent


def test_a_second_ask_shows_the_first_answer_and_ends_with_the_sentence(mock):
    text = parse_markup('Press <g id="7">OK</g><x id="8"/>')
    ask(mock, text, answered='A &amp; <g id="7">B</g>', lacking=('The tag <x id="8"/> is missing.',))
    *_, answer, last = mock.requests[0].body["messages"]
    assert answer == {"role": "assistant", "content": "A & <t1>B</t1>"}
    assert "- The tag <t2/> is missing." in last["content"] and last["content"].endswith(
        "\nPress <t1>OK</t1><t2/>"
    )


def test_a_long_brief_loses_its_least_useful_parts(mock):
    many = tuple((f"{n} " + "é" * 200, "b" * 200) for n in range(30))
    ask(mock, examples=many, previous=many, terms=(("file", "arquivo"),), near=True)
    sent = mock.requests[0].prompt
    assert len(sent.encode()) < prompt.BUDGET + 1500
    assert "arquivo" in sent and "\n29 é" in sent and "\n0 é" not in sent and "only what differs" in sent
    ask(mock, "word " * 2000, examples=(("a", "b"),), near=True)
    assert mock.requests[1].text == "word " * 2000 and "only what differs" not in mock.requests[1].prompt


def test_a_prompt_that_is_too_long_is_sent_again_without_its_examples(mock):
    mock.answer = in_turn(mock.error(400, "the request exceeds the available context size"), "Salve.")
    assert ask(mock, examples=(("a", "b"),)).markup == "Salve."
    assert [len(each.body["messages"]) for each in mock.requests] == [4, 2]


def test_what_a_message_may_hold(mock):
    parts = [{"type": "thinking", "thinking": "Hm"}, {"type": "text", "text": "Salve."}]
    for answer, markup, cut_off in [
        (mock.reply(None), "", False),
        (mock.reply("\nSalve.\n", reasoning="Hm", reasoning_content="Hm"), "Salve.", False),
        (mock.reply(parts), "Salve.", False),
        (mock.reply("Sal", "length"), "Sal", True),
        (mock.reply("\ud800"), "\ufffd", False),
    ]:
        mock.answer = in_turn(answer)
        assert ((reply := ask(mock)).markup, reply.cut_off) == (markup, cut_off)
    assert len(mock.requests) == 5


def test_marks_in_reasoning_are_not_the_answers(mock):
    mock.answer = in_turn("<think>Keep <t1/></think>Sim<t1/>")
    assert ask(mock, parse_markup('Yes<x id="1"/>')).markup.endswith('&lt;/think&gt;Sim<x id="1"/>')


def test_a_model_that_reasons_gets_more_room_from_then_on(mock):
    mock.answer = lambda request: "Sim" if request.body["max_tokens"] > 3000 else mock.reply(None, "length")
    engine = mmtm.engine("openai", url=mock.url)
    assert [engine.translate("Yes", "en", "pt") for _ in range(2)] == ["Sim", "Sim"]
    assert len(mock.requests) == 3


def test_translate_gives_no_half_answer(mock):
    mock.answer = in_turn(mock.reply("Sal", "length"))
    with pytest.raises(EngineError, match="cut off"):
        mmtm.engine("openai", url=mock.url).translate("Save.", "en", "pt")


def test_settings_that_a_model_refuses_are_changed_once(mock):
    def answer(request):
        if "max_tokens" in request.body:
            return mock.error(
                400, "Unsupported parameter: 'max_tokens'. Use 'max_completion_tokens' instead."
            )
        if "temperature" in request.body:
            return mock.error(400, "Unsupported value: 'temperature' does not support 0 with this model.")
        return "Sim"

    mock.answer = answer
    engine = mmtm.engine("openai", url=f"{mock.url}/chat/completions", model="big")
    assert [engine.translate("Yes", "en", "pt") for _ in range(2)] == ["Sim", "Sim"]
    assert len(mock.requests) == 4 and engine.name == "openai (big)"


def test_a_server_that_needs_a_model_gets_its_only_one(mock):
    mock.answer = lambda request: request.body.get("model") or mock.error(400, "model is required")
    assert ask(mock).markup == "mock"
    mock.models = ("small", "big")
    with pytest.raises(EngineError, match="needs the name of a model; it has small, big"):
        ask(mock)


def test_an_account_with_no_credit_is_not_retried(mock):
    mock.answer = in_turn(mock.error(429, "You exceeded your current quota", code="insufficient_quota"))
    with pytest.raises(EngineError, match="quota"):
        ask(mock)
    assert len(mock.requests) == 1


def override(tmp_path, text):
    (tmp_path / "config").mkdir()
    (tmp_path / "config" / "prompt.toml").write_text(text)


def test_the_user_overrides_parts_of_the_prompt(mock, tmp_path):
    shipped = mmtm.engine("openai", url=mock.url).identity
    override(tmp_path, 'system = ""\nask = "For $$5, into $target:"')
    ask(mock)
    assert mock.requests[0].prompt == "For $5, into Portuguese (Brazil):\nSave it."
    assert mmtm.engine("openai", url=mock.url).identity != shipped


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("ask = Translate", "line 1"),
        ('sytem = "a"', "'sytem' is not a part"),
        ("ask = 3", "must be text"),
        ('ask = "5 $"', "stray"),
        ('ask = "$list"', r"ask cannot use \$list"),
    ],
)
def test_a_faulty_prompt_is_one_line(text, fault, tmp_path):
    override(tmp_path, text)
    with pytest.raises(mmtm.MmtmError, match=rf"prompt\.toml.*{fault}"):
        mmtm.engine("openai", url="http://llm.invalid")
