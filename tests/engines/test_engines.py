import sys

import pytest

import mmtm


def machine(database, code, text="Open the door; $HOME `id`", timeout=10):
    engine = mmtm.CommandEngine([sys.executable, "-X", "utf8", "-c", code], timeout)
    with mmtm.open(database, source="en", target="hu", engine=engine) as memory:
        return memory.suggest(text, only="machine")


def test_a_command_gets_the_text_as_text(database):
    (suggestion,) = machine(database, "print(input().upper())").suggestions
    assert (suggestion.target, suggestion.kind, suggestion.score) == (
        "OPEN THE DOOR; $HOME `ID`",
        "machine",
        0,
    )


@pytest.mark.parametrize(
    ("code", "timeout", "cause"),
    [
        ("raise SystemExit('no such pair')", 10, "exit status 1: no such pair"),
        ("import time; time.sleep(60)", 0.2, "no answer in 0.2 s"),
        ("pass", 10, "returned nothing"),
        ("import os; os.write(1, b'\\xff')", 10, "not UTF-8"),
    ],
)
def test_a_failing_engine_gives_a_notice(database, caplog, code, timeout, cause):
    lookup = machine(database, code, timeout=timeout)
    assert lookup.suggestions == ()
    assert cause in lookup.stages[0].reason
    assert cause in caplog.text


def test_a_missing_program_gives_a_notice(cli):
    result = cli(
        "suggest", "Hello", "--source", "en", "--target", "es", "--engine-command", "no-such-engine -x"
    )
    assert result.status == 0
    assert "the engine no-such-engine failed" in result.err


def test_the_gloss_is_labelled_and_marks_what_it_does_not_know(database):
    with mmtm.open(database, source="en", target="hu", engine="gloss") as memory:
        (suggestion,) = memory.suggest("red zorbly window").suggestions
    assert (suggestion.target, suggestion.engine) == ("piros zorbly ablak", "lexicon gloss")
    assert [part.origin for part in suggestion.trace.parts] == ["lexicon", "untranslated", "lexicon"]


def test_an_answer_with_a_forbidden_term_is_withheld(memory, database):
    memory.lexicon.add("door", "kapu", status="forbidden")
    lookup = machine(database, "print('Nyissa ki a kaput')")
    assert (lookup.suggestions, "forbidden" in lookup.stages[0].reason) == ((), True)
