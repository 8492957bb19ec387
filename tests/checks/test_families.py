import random

import pytest

from mmtm.checks import (
    capitals,
    codes,
    completeness,
    consistency,
    order,
    punctuation,
    repetition,
    spacing,
    tags,
)
from mmtm.checks.fault import with_habits
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Segment
from mmtm.text.usage import ANYWHERE, Usage


def faults(source, target, language="hu", read=Segment):
    a, b, languages = read(source), read(target), ("en", language)
    return [
        *punctuation.check(a, b, languages),
        *spacing.check(a, b),
        *capitals.check(a, b, languages),
        *repetition.check(a, b, languages),
        *codes.addresses(a.text, b.text),
        *codes.check(a.text, b.text),
        *tags.written(a.text, b.text),
        *tags.placed(a, b),
    ]


@pytest.mark.parametrize(
    ("language", "source", "target", "kind", "place"),
    [
        ("hu", "Open it.", "Nyissa meg", "punctuation", "g"),
        ("hu", "Open it?", "Megnyitja.", "punctuation", "."),
        ("hu", "Open (all) now.", "Nyissa meg (mindet most.", "punctuation", "("),
        ("hu", 'Press "Go".', "Nyomja meg: „Indul.", "punctuation", "„"),
        ("hu", "Yes, now.", "Igen , most.", "punctuation", " ,"),
        ("hu", "Yes, now.", "Igen,, most.", "punctuation", ",,"),
        ("fr", "Ready?", "Prêt?", "punctuation", "?"),
        ("es", "Ready?", "Listo?", "punctuation", "?"),
        ("el", "Ready?", "Έτοιμοι?", "punctuation", "?"),
        ("ar", "Ready?", "هل أنت جاهز?", "punctuation", "?"),
        ("zh", "Yes, open it.", "是的,打开它。", "punctuation", ","),
        ("hu", "Open it.", "Nyissa  meg.", "spacing", "  "),
        ("hu", "Open it.", "Nyissa meg. ", "spacing", " "),
        ("hu", "Yes, now.", "Igen,most.", "spacing", "n,m"),
        ("hu", "Open it.", "Nyissa\u200b meg.", "spacing", "\u200b"),
        ("hu", "Open it.\n", "Nyissa meg.", "spacing", None),
        ("hu", "Open it.", "nyissa meg.", "capitals", "n"),
        ("hu", "Open it.", "NYissa meg.", "capitals", "NYissa"),
        ("hu", "KEEP CLOSED", "Tartsa zárva", "capitals", None),
        ("hu", "The door.", "A a kapu.", "repeated", "A a"),
        ("hu", "See www.a.org now.", "Lásd: www.b.org most.", "url", "www.b.org"),
        ("hu", "Write to a@b.org.", "Írjon nekünk.", "url", None),
        ("hu", "Use XR-20.", "Az XB-20 kell.", "code", "XB-20"),
        ("hu", "Use Foo™.", "A Foo kell.", "code", None),
        ("hu", "Press <b>Go</b>.", "Nyomja: <b>Indul.", "tag", None),
        ("hu", "Press <b>Go</b>.", "Nyomja: </b>Indul<b>.", "tag", None),
    ],
)
def test_a_fault_is_found_with_its_place(language, source, target, kind, place):
    found = faults(source, target, language)
    assert [(each.kind, each.span and target[slice(*each.span)]) for each in found] == [(kind, place)]


@pytest.mark.parametrize(
    ("language", "source", "target"),
    [
        ("fr", "Ready? Say: “go”.", "Prêt\u202f? Dites\u00a0: «\u00a0partez\u00a0»."),
        ("fr-CA", "Ready?", "Prêt?"),
        ("fr", "You wash.", "Vous vous lavez."),
        ("fr", "See point (a) too.", "Voir aussi le point a)."),
        ("es", "Well, ready?", "Bueno, ¿listo?"),
        ("el", "Ready?", "Έτοιμοι;"),
        ("ar", "Ready?", "هل أنت جاهز؟"),
        ("ja", "See https://a.org/b.", "https://a.org/bを参照。"),
        ("ja", "_Open...", "開く(_O)…"),
        ("th", "Open it.", "เปิดมัน"),
        ("de", "files", "Dateien"),
        ("hu", "Pens and so on", "Tollak stb."),
        ("hu", "Chapter 3", "Fejezet: 3."),
        ("hu", "On www.a.org now.", "A www.a.org-on most."),
        ("hu", "Use iTunes.", "iTunes kell."),
        ("hu", "Usage: cp <file>", "Használat: cp <fájl>"),
        ("hu", "Name  Size", "Név  Méret"),
    ],
)
def test_what_only_looks_like_a_fault_passes(language, source, target):
    assert faults(source, target, language) == []


def test_a_tag_may_stand_for_a_word_but_must_not_be_emptied():
    assert faults('A <x id="1"/> b.', 'Az a <x id="1"/> a b.', read=parse_markup) == []
    emptied = faults('A <g id="1">b</g>.', 'A b<g id="1"></g>.', read=parse_markup)
    assert [each.message for each in emptied] == ["tag '1' encloses nothing"]


def test_any_text_can_be_checked_and_places_lie_inside_it():
    rng, pieces = (
        random.Random(1),
        [*" .,?!:()[]«»\"'\n¿。_&", "a", "Az", "B2", "<b>", "</b>", "%s", "www.a.b"],
    )
    for _ in range(1500):
        source, target = ("".join(rng.choices(pieces, k=rng.randint(1, 7))) for _ in "st")
        for each in faults(source, target, rng.choice(["hu", "fr", "es", "ja"])):
            assert not each.span or 0 <= each.span[0] <= each.span[1] <= len(target), (source, target)


def test_a_copied_name_is_doubtful_and_a_copied_number_no_fault():
    copies = ("Close the door.", "Sierra Leone", "12 %s")
    found = [[f.doubtful for f in completeness.untranslated(text, ("en", "hu"))] for text in copies]
    assert found == [[False], [True], []]


def test_a_small_first_word_that_recurs_is_a_house_style():
    targets = ["darab egy.", "darab más.", "darab új.", "nyissa meg."]
    found = with_habits([faults("Count it.", target) for target in targets])
    assert [fault.doubtful for (fault,) in found] == [True, True, True, False]


def test_the_rarer_translation_is_inconsistent_unless_its_context_differs():
    rows = [("Open", "Nyit", ANYWHERE)] * 2 + [("Open", "Tár", ANYWHERE), ("Open", "Nyitva", Usage("state"))]
    assert [(n, other) for n, other, _ in consistency.check(rows)] == [(2, 0)]
    assert [(n, other) for n, other, _ in consistency.check(rows[1:])] == [(0, 1), (1, 0)]


def test_rows_out_of_step_are_one_stretch():
    texts = ["a" * (45, 130)[n % 2] for n in range(80)]
    pairs = [(text, text.upper()) for text in texts]
    assert not list(order.stretches(pairs))
    assert not list(order.stretches([*pairs, *((text, "B") for text in texts[:20])]))
    pairs[30:50] = [(texts[n], texts[n + 1].upper()) for n in range(30, 50)]
    assert [each.rows for each in order.stretches(pairs)] == [range(30, 50)]


def test_a_sorted_table_does_not_explain_a_mistyped_cell():
    cells = [(f"{n}.5", f"{(n + 1) % 12},5") for n in range(12)]
    cells.insert(3, ("70.1", "70,7"))
    assert [each.rows for each in order.stretches(cells)] == [[0, 1, 2, *range(4, 13)]]
    assert not list(order.stretches([("1", "2"), ("2", "1")]))
