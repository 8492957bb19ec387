import json
import random

import numpy as np
import pytest

import mmtm
from mmtm.suggest.prediction import predictor
from mmtm.suggest.prediction.pointers import Pointers
from mmtm.text.markup import parse_markup

PAIRS = [
    "Press the red button. | Nyomja meg a piros gombot.",
    "Press the green button. | Nyomja meg a zöld gombot.",
    "Press the button twice. | Nyomja meg kétszer a gombot.",
    "The button is broken. | A gomb eltört.",
    "Clean the button. | Tisztítsa meg a gombot.",
    "Open the file. | Nyissa meg a fájlt.",
    "Open the door. | Nyissa ki az ajtót.",
    "Close the file. | Zárja be a fájlt.",
    "The window is empty. | Az ablak üres.",
    "Close the window. | Zárja be az ablakot.",
    "The lamp is yellow. | A lámpa sárga.",
    "Save the file and close the window. | Mentse a fájlt, és zárja be az ablakot.",
    "The tank holds 2.5 litres. | A tartály 2,5 literes.",
    "Start Writer now. | Indítsa el most a Writer programot.",
]


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("prediction") / "old.tsv"
    path.write_text("".join(f"{line.replace(' | ', chr(9))}\n" for line in ["en | hu", *PAIRS]), "utf-8")
    return path


@pytest.fixture(scope="module")
def shared(table):
    with mmtm.open(table.with_name("shared.db")) as memory:
        memory.import_file(table)
        yield memory


@pytest.fixture
def own(memory, table):
    memory.import_file(table)
    return memory


@pytest.mark.parametrize(
    ("source", "typed", "wanted"),
    [
        ("Press the yellow button.", "", "Nyomja meg a"),
        ("Press the yellow button.", "Nyomja meg a ", "sárga"),
        ("Press the yellow button.", "Nyomja meg a s", "árga"),
        ("Press the yellow button.", "Nyomja", " meg"),
        ("Press the yellow button.", "Üsse le a citromszínű ", "gombot"),  # words that nobody proposed
        ("Press the yellow button.", "Nyomja meg a sárga gombbó", "l"),  # a form that the memory lacks
        ("Save the file and close the window.", "Zárja be az ablakot, és mentse a ", "fájlt"),
        ("Close the window.", "Csukja be ", "az ablakot"),
        ("The tank holds 7.25 litres.", "A víztároló 7", ",25"),
        ("The tank holds 7.25 litres.", "A víztároló 7,", "25"),
        ("Start Zorblex now.", "Futtassa a Z", "orblex"),
    ],
)
def test_it_goes_on_from_what_is_typed(shared, source, typed, wanted):
    assert shared.predict(source, typed).completion.startswith(wanted)


def test_a_stored_sentence_is_predicted_whole_and_then_nothing(shared):
    assert shared.predict("Open the door.").likely == "Nyissa ki az ajtót."
    assert shared.predict("Open the door.", "Nyissa ki az ajtót.").completion == ""


def test_nothing_is_likely_where_nothing_is_known(shared):
    assert shared.predict("Quietly prune geraniums", "Csendben ").likely == ""


def test_a_number_from_another_sentence_is_never_proposed(shared):
    found = shared.predict("The tank holds 7 litres.", "A tartály 2")
    assert not found.completion and not found.alternatives


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("Nyomja meg a ", '<g id="1">piros</g> gombot.<x id="2"/>'),
        ('Nyomja meg a <g id="1">', 'piros</g> gombot.<x id="2"/>'),
        ('Nyomja meg a <bx id="1"/>pi', 'ros<ex id="1"/> gombot.<x id="2"/>'),
        ('Nyomja meg a <g id="1">piros</g>', ' gombot.<x id="2"/>'),
    ],
)
def test_tags_come_with_their_words(shared, typed, wanted):
    source = 'Press the <g id="1">red</g> button.<x id="2"/>'
    assert shared.predict(source, typed, markup=True).completion == wanted


def test_a_term_takes_the_form_that_its_place_needs(own):
    own.lexicon.add("button", "kapcsoló", pos="NOUN")
    assert own.predict("Press the yellow button.", "Nyomja meg a sárga ").completion.startswith("kapcsolót")
    assert own.predict("Press the red button.", "Nyomja meg a piros k").completion.startswith("apcsolót")


def test_a_forbidden_term_is_never_proposed(own):
    own.lexicon.add("button", "gomb", status="forbidden")
    for source in ("Press the red button.", "Clean the yellow button."):
        for typed in ("", "Nyomja meg a piros ", "Nyomja meg a piros g", "Tisztítsa meg a sárga gom"):
            found = own.predict(source, typed)
            assert not [each for each in (found.completion, *found.alternatives) if "gomb" in typed + each]


def test_a_corrected_word_is_predicted_in_the_next_segment(own):
    asked = "Clean the red button.", "Tisztítsa meg a piros "
    assert own.predict(*asked).completion.startswith("gombot")
    own.add("The button is yellow.", "A billentyű sárga.")
    assert own.predict(*asked).completion.startswith("billentyűt.")
    assert own.predict(asked[0], asked[1] + "g").completion.startswith("ombot")
    own.add("The button is green.", "A gomb zöld.")
    assert own.predict(*asked).completion.startswith("gombot")


def test_a_sentence_is_searched_once_for_all_its_keys(own, monkeypatch):
    calls, searched = [], predictor.searched
    monkeypatch.setattr(predictor, "searched", lambda *given: calls.append(1) or searched(*given))
    for n in range(12):
        own.predict("Open the window.", "Nyissa meg az"[:n])
    assert len(calls) == 1


def test_a_reference_document_serves_too(memory, tmp_path):
    (tmp_path / "a.txt").write_text("Oil the hinge.\nWipe the glass.\n")
    (tmp_path / "b.txt").write_text("Olajozza meg a zsanért.\nTörölje le az üveget.\n", "utf-8")
    memory.add_reference(tmp_path / "a.txt", tmp_path / "b.txt", segmented=True)
    assert memory.predict("Oil the hinge.", "Olajozza meg a ").completion == "zsanért."


def test_an_empty_memory_and_an_empty_source(memory):
    assert memory.predict("Open Zorblex.", "A Z").completion.startswith("orblex")
    assert memory.predict(" ", "a") == mmtm.Prediction(" ", "a")


def test_any_typing_gets_a_sound_answer_whatever_was_asked_before(shared, table):
    chance = random.Random(1)
    words = [word for pair in PAIRS for word in pair.split()] + ["&amp;", "İ", "設定", "%s", "-", "„", "😀"]
    sources = [
        'Open the <g id="1">red</g> file &amp; wait.',
        "Press %s<x id='2'/>twice",
        "設定",
        "5",
        "Close the win_dow now",
    ]
    typings = [" ".join(chance.choices(words, k=chance.randrange(5))) for _ in range(60)]
    asked = [(chance.choice(sources), typed + chance.choice(["", " ", " a", " gom"])) for typed in typings]
    first = [shared.predict(*each, markup=True) for each in asked]
    assert any(each.likely for each in first)
    for each in first:
        assert each.completion.startswith(each.likely)
        assert not (each.typed.endswith(" ") and each.completion.startswith(" "))
        parse_markup(each.typed + each.completion, unfinished=True)
    with mmtm.open(table.with_name("shared.db")) as again:
        assert [again.predict(*each, markup=True) for each in asked[::-1]] == first[::-1]


@pytest.mark.parametrize("seed", range(5))
def test_a_pointer_finds_its_place_after_a_stray_word_and_a_jump(seed):
    text = random.Random(seed).sample(range(1, 20), 10)
    pointers, likeness = Pointers([text]), np.eye(21)

    def next_after(typed):
        place = pointers.start
        for word in [*typed, None]:
            expected = pointers.expected(place, pointers.unused(place, np.ones(21)))
            assert expected.sum() == pytest.approx(1, abs=1e-3)
            place = word and pointers.after(place, expected, likeness[word], 0.004)
        return text[expected.argmax()]

    assert next_after(text[:3]) == text[3]
    assert next_after([text[0], 20, text[1]]) == text[2]
    assert next_after(text[5:7]) == text[7]


def test_the_command_keeps_the_last_space_of_a_line(shared, table, tmp_path, cli):
    (lines := tmp_path / "lines.tsv").write_text(
        "Open the door.\tNyissa \nOpen the door.\tNyissa\nOpen the door.\t\n"
    )
    result = cli("predict", "--db", table.with_name("shared.db"), "--input", lines, "--json")
    records = map(json.loads, result.out.splitlines())
    assert [(each["typed"], each["completion"]) for each in records] == [
        ("Nyissa ", "ki az ajtót."),
        ("Nyissa", " ki az ajtót."),
        ("", "Nyissa ki az ajtót."),
    ]


def test_workers_predict_as_one_process_does(own, hand_over):
    asked = [
        (f"Press the {word} button.", t) for word in ("big", "old", "new", "hot", "wet") for t in ("", "Ny")
    ]
    alone = [own.predict(*each) for each in asked]
    hand_over()
    assert list(own.predict_all(asked)) == alone
