import random

import pytest

from mmtm.checks.answers import cleaned, suspect, unusable

EN_HU = ("en", "hu")
SOURCE, TARGET = "Close the window before you leave.", "Távozás előtt zárja be az ablakot."


def nothing(word):
    return False


@pytest.mark.parametrize(
    "answer",
    [
        "{}",
        " {}\n",
        "&lt;think&gt;The user wants\nHungarian.&lt;/think&gt;\n\n{}",
        "The user wants Hungarian.&lt;/think&gt;{}",
        "{}&lt;think&gt;Was that right?&lt;/think&gt;",
        "{}&lt;end_of_turn&gt;",
        "```text\n{}\n```",
        "Here it is:\n```\n{}\n```\nAnything else?",
        "&lt;translation&gt;{}&lt;/translation&gt;",
        '"{}"',
        "„{}”",
        '**"{}"**',
        "Hungarian: {}",
        "**Hungarian:** {}",
        "Translation: {}",
        "Fordítás: {}",
        "Here is the translation: “{}”",
        "Here is the translation:\n\n{}",
        "Íme a mondat: {}",
        "Íme a fordítás:\n{}",
        "Sure!\n\n{}",
        "Of course, I can help you with that.\n\n{}",
        SOURCE + "\n{}",
        "English: " + SOURCE + "\nHungarian: {}",
        "{}\n\nNote: this is the formal way to say it.",
        "{}\n\nMegjegyzés: ez a magázó alak.",
        "{} (Literally: before leaving, close the window.)",
        "{} Let me know if you need anything else.",
        "{} / Csukja be az ablakot, mielőtt elmegy.",
        "Here are two options:\n\n1. {}\n2. Csukja be az ablakot, mielőtt elmegy.",
    ],
)
def test_what_surrounds_a_translation_is_removed(answer):
    assert cleaned(SOURCE, answer.format(TARGET), EN_HU) == TARGET


@pytest.mark.parametrize("answer", ["", " \n", "&lt;think&gt;First I should", "```\n```"])
def test_nothing_may_be_left(answer):
    assert cleaned(SOURCE, answer, EN_HU) == ""


@pytest.mark.parametrize(
    ("source", "answer"),
    [
        ('"Close the window."', "„Zárja be az ablakot.”"),
        ("Save follows Open", "„Mentés” követi ezt: „Megnyitás”"),
        ("**Close the window.**", "**Zárja be az ablakot.**"),
        ("Note: Close the window.", "Megjegyzés: Zárja be az ablakot."),
        ("Cannot open %s", "Nem nyitható meg: %s"),
        ("For example, close it.", "Példa: Zárja be az ablakot."),
        ("Hungarian is the default", "Alapértelmezés: magyar"),
        ("Remove the &lt;think&gt; tag.", "Törölje a &lt;think&gt; címkét."),
        ("Type ```ls``` here.", "Írja ide: ```ls```."),
        ("Close it. (See below.)", "Zárja be. (Lásd lent.)"),
        ("Steps:\nClose it.\n\nLeave.", "Lépések:\nZárja be.\n\nTávozzon."),
        ("Close the window. Then leave the room.", "Zárja be az ablakot.\nAztán hagyja el a szobát."),
        ('Press <g id="1">OK</g>.', 'Nyomja meg: <g id="1">OK</g>.'),
        ("Redo Create Link", "Újra: Hivatkozás létrehozása"),
        ("Translation failed", "Fordítás: sikertelen"),
        ("Warning! Close it.", "Figyelem: Zárja be az ablakot."),
        ("Close the window\nand leave.", "Zárja be az ablakot,\nmajd hagyja el\na szobát."),
        ("Run this\nls -l", "Futtassa le\nezt a parancsot\nls -l"),
        ("Name: ", "Név: "),
        (SOURCE, SOURCE),
    ],
)
def test_what_the_source_has_stays(source, answer):
    assert cleaned(source, answer, EN_HU) == answer


@pytest.mark.parametrize(
    ("answer", "kind"),
    [
        (SOURCE, "echo"),
        ("Close  the window before you leave", "echo"),
        ("I'm sorry, but I can't help with that request.", "refusal"),
        ("Please provide the text that you would like me to translate.", "refusal"),
        ("Schließen Sie das Fenster, bevor Sie das Haus verlassen.", "language"),
        ("Закройте окно перед уходом.", "language"),
        ("Zárja be az ablakot, " + "az ablakot, " * 9, "repetition"),
    ],
)
def test_what_is_no_translation_is_withheld(answer, kind):
    assert unusable(SOURCE, answer, EN_HU, nothing).kind == kind


@pytest.mark.parametrize("target", ["hu", "ru", "ja", "tlh"])
@pytest.mark.parametrize("answer", [SOURCE.upper(), SOURCE[::-1], "machine made text"])
def test_a_toy_answer_is_not_withheld(answer, target):
    assert unusable(SOURCE, answer, ("en", target), nothing) is None


@pytest.mark.parametrize(
    ("source", "answer", "languages"),
    [
        (SOURCE, TARGET, EN_HU),
        ("max(a, b)", "max(a, b)", EN_HU),
        (SOURCE, SOURCE, ("en-US", "en-GB")),
        (SOURCE, "Zatvorite prozor prije nego što odete iz kuće.", ("en", "bs")),
        (SOURCE, "Zatvorite prozor pre nego što odete iz kuće.", ("en", "sr")),
        (SOURCE, "出かける前に窓を閉めてください。", ("en", "ja")),
        (TARGET, SOURCE, ("hu", "en")),
        ("No, no, no, no, no, no, no!", "Nem, nem, nem, nem, nem, nem, nem, nem, nem!", EN_HU),
    ],
)
def test_a_translation_passes(source, answer, languages):
    assert unusable(source, answer, languages, nothing) is None
    assert suspect(source, answer, languages, nothing) == []


def test_a_copied_title_or_name_is_doubted_unless_the_memory_keeps_it():
    copy = ("Palette Map", "Palette Map", EN_HU)
    assert unusable(*copy, nothing) is None
    assert [each.kind for each in suspect(*copy, nothing)] == ["untranslated"]
    assert suspect(*copy, {"palette", "map"}.__contains__) == []


def test_words_that_the_memory_knows_are_in_its_language():
    assert unusable(SOURCE, "Schließen Sie das Fenster, bevor Sie gehen.", EN_HU, lambda word: True) is None


@pytest.mark.parametrize(
    ("answer", "kinds"),
    [
        (SOURCE.upper(), ["untranslated"]),
        ("Close az window before you leave.", ["untranslated"]),
        ("Távozás előtt", ["cut_off"]),
        (
            f"{TARGET} Utána kapcsolja le a villanyt, és ellenőrizze, hogy minden ajtó zárva van-e.",
            ["length"],
        ),
        (f"I hope that this is what they wanted. {TARGET}", ["commentary"]),
    ],
)
def test_a_doubtful_answer_gets_a_warning(answer, kinds):
    assert [each.kind for each in suspect(SOURCE, answer, EN_HU, nothing)] == kinds


@pytest.mark.parametrize("answer", ["Translation: Bezárás", "Magyarul:\nBezárás", "Bezárás\nLezárás"])
def test_a_single_word_is_found_too(answer):
    assert cleaned("Close", answer, EN_HU) == "Bezárás"


def test_cleaning_only_removes_and_leaves_an_echo_whole():
    pieces = [
        SOURCE,
        TARGET,
        "Hungarian",
        "&lt;think&gt;",
        "&lt;/think&gt;",
        '<x id="1"/>',
        "```",
        "**",
        "---",
    ]
    pieces += list('\n\n\n  :."„”()/-窓')
    generator = random.Random(1)
    for _ in range(500):
        source, answer = ("".join(generator.choices(pieces, k=generator.randrange(9))) for _ in range(2))
        left = iter(answer)
        assert all(character in left for character in cleaned(source, answer, EN_HU))
        assert cleaned(source, source, EN_HU).strip() == source.strip()
        unusable(source, answer, EN_HU, nothing)
        suspect(source, answer, EN_HU, nothing)
