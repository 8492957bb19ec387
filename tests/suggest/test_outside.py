import threading
from itertools import product

import pytest

import mmtm
from mmtm.engines.engine import Cancelled, EngineError, Reply
from mmtm.text.markup import to_markup

NOUNS = {"valve": "szelepet", "pump": "szivattyút", "filter": "szűrőt", "tank": "tartályt", "hose": "tömlőt"}
FRAMES = {
    "Check the {} every morning.": "Minden reggel ellenőrizze a {}.",
    "Never paint the {} with a brush.": "Soha ne fesse ecsettel a {}.",
    "When the motor stops, replace the {} at once.": "Ha a motor leáll, azonnal cserélje ki a {}.",
    "The driver carries the {} to the garage.": "A sofőr a garázsba viszi a {}.",
    "You may wash the {} in warm water.": "Meleg vízben moshatja a {}.",
}
STORED = {en.format(noun): hu.format(NOUNS[noun]) for (en, hu), noun in product(FRAMES.items(), NOUNS)}
NEW, TRANSLATED = (
    "The driver must wash the garage with a warm brush.",
    "A sofőrnek meleg ecsettel kell lemosnia a garázst.",
)
NEAR = "Check the gasket every morning."
RIGHT = STORED | {NEW: TRANSLATED, NEAR: "Minden reggel ellenőrizze a tömítést."}


class Model:
    """A service that answers by a function of the brief."""

    name = identity = "model"
    address, learns = "http://127.0.0.1:1", True

    def __init__(self, answer):
        self.answer, self.briefs = answer, []

    def translate(self, text, source, target):
        raise AssertionError("a service takes a brief")

    def ask(self, brief, cancel):
        self.briefs.append(brief)
        answer = self.answer(brief)
        return answer if isinstance(answer, Reply) else Reply(answer, f"translate: {to_markup(brief.text)}")


def knowing(**others):
    return lambda brief: (
        others.get("new", TRANSLATED) if brief.text.text == NEW else RIGHT.get(brief.text.text, "?")
    )


@pytest.fixture
def using(memory, tmp_path):
    (tmp_path / "old.tsv").write_text("en\thu\n" + "".join(f"{s}\t{t}\n" for s, t in STORED.items()), "utf-8")
    memory.import_file(tmp_path / "old.tsv")

    def use(answer):
        memory.engine = model = Model(answer)
        return model

    return use


def test_a_good_engine_leads_with_a_score_and_is_tried_once(memory, using, database):
    model = using(knowing())
    for source in (NEW, NEAR):
        first = memory.suggest(source).suggestions[0]
        assert (first.target, first.kind, first.engine, first.doubts) == (
            RIGHT[source],
            "machine",
            "model",
            (),
        )
        assert 85 <= first.score < 100
    assert ("sent", f"translate: {NEAR}") in first.explain()
    trial = [brief for brief in model.briefs if brief.text.text in STORED]
    assert len(trial) >= 12
    assert not [brief for brief in trial if STORED[brief.text.text] in dict(brief.examples).values()]

    model.briefs.clear()
    with mmtm.open(database, engine=model) as again:
        assert again.suggest(NEW).suggestions[0].score >= 85
    assert model.briefs == []


def test_a_clumsy_engine_comes_after_a_repair(memory, using):
    using(lambda brief: " ".join(reversed(RIGHT[brief.text.text].rstrip(".").lower().split())) + ".")
    first, *_, last = memory.suggest(NEAR).suggestions
    assert first.kind != "machine" and last.engine == "model"
    assert last.score < 70 and last.doubts
    assert memory.try_engine().edit_rate > 0.5


def test_an_exact_match_calls_no_engine(memory, using):
    model = using(knowing())
    assert memory.suggest("Check the pump every morning.", all_stages=True).suggestions[0].kind == "exact"
    assert memory.suggest(NEW, ask_engine=False).suggestions
    assert model.briefs == []


@pytest.mark.parametrize(
    "answer",
    [
        NEW,
        "I am sorry, but I cannot help you with that request.",
        "Der Fahrer muss die Garage mit einer warmen Bürste waschen.",
        Reply("A sofőrnek meleg", cut_off=True),
        "&lt;think&gt;The user wants a translation, so",
    ],
)
def test_what_is_no_translation_is_withheld(memory, using, answer):
    own = [each.target for each in memory.suggest(NEW).suggestions]
    using(knowing(new=answer))
    lookup = memory.suggest(NEW)
    assert [each.target for each in lookup.suggestions] == own
    assert "withheld" in lookup.stages[-1].reason


def test_a_fluent_sentence_about_something_else_does_not_lead_even_from_a_good_engine(memory, using):
    using(knowing(new="Holnap délután együtt megyünk a piacra gyümölcsért."))
    _, *others = memory.suggest(NEW).suggestions
    (answer,) = [each for each in others if each.engine == "model"]
    assert "unrelated" in {warning.kind for warning in answer.warnings} and answer.score < 50


def test_an_answer_that_loses_a_number_does_not_lead(memory, using):
    using(lambda brief: RIGHT.get(brief.text.text, "Minden reggel ellenőrizze a tömítést."))
    first, *_, last = memory.suggest("Check the 25 gaskets every morning.").suggestions
    assert "25" in first.target and "number" in {warning.kind for warning in last.warnings}


def test_the_brief_covers_the_sentence_and_has_terms_and_context(memory, using):
    memory.lexicon.add("garage", "garázs")
    memory.lexicon.add("brush", "kefe", status="forbidden")
    model = using(knowing())
    memory.suggest(NEW, before="Check the pump every morning.")
    brief = model.briefs[0]
    assert all(any(word in source for source, _ in brief.examples) for word in ("driver", "wash", "brush"))
    assert (brief.terms, brief.forbidden, brief.near) == (
        (("garage", "garázs"),),
        (("brush", "kefe"),),
        False,
    )
    assert brief.previous == (("Check the pump every morning.", "Minden reggel ellenőrizze a szivattyút."),)
    memory.suggest(NEAR)
    assert model.briefs[-1].near and model.briefs[-1].examples[-1][0].startswith("Check the")


def test_a_missing_term_is_asked_for_once_more(memory, using):
    memory.lexicon.add("gasket", "tömítés")
    wrong = "Minden reggel ellenőrizze a gyűrűt."
    model = using(lambda brief: RIGHT[brief.text.text] if brief.lacking or brief.text.text != NEAR else wrong)
    assert memory.suggest(NEAR, only="machine").suggestions[0].target == RIGHT[NEAR]
    _, second = (brief for brief in model.briefs if brief.text.text == NEAR)
    assert second.answered == wrong and "tömítés" in second.lacking[0]


@pytest.mark.parametrize(
    ("answer", "wanted"),
    [
        (
            'Minden reggel <g id="1">ellenőrizze</g> a csövet.',
            'Minden reggel <g id="1">ellenőrizze</g> a csövet.',
        ),
        ("Minden reggel ellenőrizze a csövet.", '<g id="1">Minden reggel</g> ellenőrizze a csövet.'),
    ],
)
def test_tags_come_back_or_are_placed_by_links(memory, using, answer, wanted):
    using(lambda brief: RIGHT.get(brief.text.text, answer))
    lookup = memory.suggest('Check the pipe <g id="1">every morning</g>.', only="machine", markup=True)
    assert lookup.suggestions[0].target == wanted


def test_a_failure_is_one_notice_and_the_chain_still_answers(memory, using, caplog):
    def fail(brief):
        raise EngineError("it is out of order")

    using(fail)
    lookups = list(memory.suggest_all([f"Check the {word} every morning." for word in "abcdef"]))
    assert all(lookup.suggestions for lookup in lookups)
    assert caplog.text.count("out of order") == 1


def test_the_memory_answers_during_a_call_which_can_be_cancelled(memory, using):
    calling, cancel, found = threading.Event(), threading.Event(), []

    def wait(brief):
        calling.set()
        cancel.wait(30)
        raise Cancelled("cancelled")

    using(wait)
    thread = threading.Thread(target=lambda: found.append(memory.suggest(NEAR, cancel=cancel)))
    thread.start()
    assert calling.wait(60)
    memory.add("Open the gate.", "Nyissa ki a kaput.")
    assert memory.suggest("Open the gate.").suggestions and not found
    cancel.set()
    thread.join()
    assert found[0].suggestions[0].kind != "machine"


def test_a_private_memorys_units_are_never_sent(memory, using):
    memory.team.change("default", private=True)
    model = using(knowing())
    before = "Check the pump every morning."
    assert memory.suggest(NEAR, previous=[(before, STORED[before])]).suggestions
    assert memory.try_engine().pairs == 0
    assert model.briefs
    assert not any(b.examples or b.phrases or any(dict(b.previous).values()) for b in model.briefs)
    assert STORED.keys().isdisjoint(brief.text.text for brief in model.briefs)


def test_the_texts_of_a_plural_message_are_asked_one_by_one(memory, using):
    model = using(lambda brief: RIGHT.get(brief.text.text, "Kenje meg a csapágyat."))
    found = memory.suggest("{n, plural, one {Grease the bearing.} other {Grease the bearings.}}").suggestions[
        0
    ]
    assert found.target.startswith("{n, plural,") and "Kenje meg a csapágyat." in found.target
    assert not [brief for brief in model.briefs if "plural" in brief.text.text]


@pytest.mark.parametrize("in_trial", [lambda brief: brief.text.text, lambda brief: 1 / 0])
def test_an_engine_that_has_not_passed_its_trial_does_not_lead(memory, using, in_trial):
    using(lambda brief: TRANSLATED if brief.text.text == NEW else in_trial(brief))
    first, *others = memory.suggest(NEW).suggestions
    assert first.engine == "memory phrases"
    assert [each.score for each in others if each.engine == "model"] == [0]
