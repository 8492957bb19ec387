"""Spelling, with the installed dictionaries. The sentences are model-written."""

import random

import pytest

import mmtm
from mmtm.analysis.hunspell.dictionary import load
from mmtm.analysis.hunspell.installed import own_folder, serving
from mmtm.checks.spelling import Speller
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Segment


def speller(language, *known):
    return Speller([load(file) for file in serving(language)], known)


@pytest.mark.parametrize(
    ("language", "names"),
    [
        ("hu", "hu_HU"),
        ("de", "de_DE"),
        ("de-CH", "de_CH"),
        ("fr-CA", "fr_FR"),
        ("en", "en_US en_GB"),
        ("en-GB", "en_GB"),
        ("pt-PT", "pt_PT"),
        ("es-MX", "es_MX"),
        ("es-419", "es"),
        ("sr", "sr"),
        ("sr-Latn", "sr_Latn"),
        ("sr-Latn-RS", "sr_Latn"),
        ("ca-valencia", "ca-valencia"),
        ("nb", "nb_NO"),
        ("hi-Latn", ""),
        ("ja", ""),
    ],
)
def test_a_language_gets_the_dictionary_of_its_variety(language, names, monkeypatch):
    monkeypatch.setattr("mmtm.analysis.hunspell.installed.SYSTEM_FOLDERS", ())
    assert [file.stem for file in serving(language)] == names.split()


@pytest.mark.parametrize(
    ("language", "source", "target", "wrong"),
    [
        ("hu", "", "Az ajtóó pirros, pl. itt.", "ajtóó pirros"),
        ("hu", "F&ormat", "F&ormázás", ""),
        ("hu", "F_ormat", "F_ormázzás", "F_ormázzás"),
        ("hu", "Use Zorpex", "A Zorpex, a Zorpexben és a Zorpex-szel", ""),
        ("hu", "Use Zorpex", "A Zorpexbbn", "Zorpexbbn"),
        ("hu", "", "A PDF-ekben, 5-ös, %s-ban, {nev}nek, a PDF-fájll", "fájll"),
        ("hu", "", "https://példa.test/qwzx, qwzx@pelda.test, qwzx.txt, /usr/qwzx, --qwzx, qw_zx, qwZx", ""),
        ("hu", "", 'piros<x id="1"/>vagyok <g id="2">P</g>iros <g id="3">P</g>irros', "Pirros"),
        ("hu", "{n, plural, other {# doors}}", "{n, plural, few {# ajtó} other {# ajtóó}}", "ajtóó"),
        ("hu", "", "piros\\nvagyok&nbsp;meg\u00adint", ""),
        ("fr", "Zorpex", "Lorsqu’il dit qu'Zorpex aime l’eauu", "l’eauu"),
        ("en-US", "", "The colour isn’t grey-bluue", "colour grey bluue"),
        ("en", "", "The colour or color", ""),
        ("th", "", "ฉันกินข้าวที่บ้าน", ""),
        ("th", "", "ฉันกินฃฃฃที่บ้าน", "ฃฃฃ"),
    ],
)
def test_misspellings(language, source, target, wrong):
    found = speller(language).misspellings(source, parse_markup(target))
    assert [each.word for each in found] == wrong.split()


def test_a_known_word_is_inflected_like_those_that_rhyme_with_it():
    found = speller("hu", "nagy zorpa", "flensz").misspellings(
        "", Segment("Zorpa, zorpát, zorpákban, flenszet, zorpáben, zorpáá")
    )
    assert [each.word for each in found] == ["zorpáben", "zorpáá"]


def test_corrections_keep_the_mark_and_offer_known_words():
    assert "F&ormázás" in speller("hu").corrections("F&ormázzás")
    assert speller("en-US", "zorpex").corrections("Zorpx")[0] == "Zorpex"


def test_any_text_gives_words_that_stand_in_it_in_order():
    chance, english = random.Random(1), speller("en-US", "zorp")
    pieces = [*"aqZé&_~-'’·. \n%{}5\u00ad\u0301ก字😀\\/", "zorp", "%s", "word", "<b>"]
    for _ in range(500):
        source, text = ("".join(chance.choices(pieces, k=12)) for _ in range(2))
        end = 0
        for each in english.misspellings(source, Segment(text)):
            assert end <= each.start < each.end and text[each.start : each.end] == each.word
            end = each.end


def test_the_lexicon_and_the_users_list_count_at_once(memory):
    spelling = memory.checks.spelling()

    def wrong():
        return [each.word for each in spelling.misspellings("zorpát qwibli blörgö frunx")]

    assert wrong() == ["zorpát", "qwibli", "blörgö", "frunx"]
    memory.lexicon.add("zorp", "zorpa")
    memory.lexicon.add("zorp", "frunx", status="forbidden")
    spelling.word_list.parent.mkdir(parents=True)
    spelling.word_list.write_text("# frunx\nqwibli", "utf-16")
    spelling.add("blörgö")
    assert wrong() == ["frunx"]
    with pytest.raises(mmtm.MmtmError, match="not one word"):
        spelling.add("a\nb")


def test_a_missing_dictionary_is_said_once_and_can_be_supplied(memory, caplog):
    for _ in range(2):
        assert memory.checks.spelling(("en", "eo")).misspellings("domo dommo") == []
    assert caplog.text.count("no Hunspell dictionary for eo") == 1
    own_folder().mkdir(parents=True)
    (own_folder() / "eo.aff").write_text("SET UTF-8\n")
    (own_folder() / "eo.dic").write_text("1\ndomo\n")
    assert memory.checks.spelling(("en", "eo")).misspellings("domo dommo") == [(5, 10, "dommo")]


def test_faulty_settings_do_not_keep_a_pair_out_of_the_memory(memory, file, tmp_path, caplog):
    own_folder().mkdir(parents=True)
    (own_folder().parent / "checks.toml").write_text("nonsense")
    with memory.open_job(file("a.txt", "Red door."), drafts=tmp_path) as job:
        job.edit(0, "Piros ajtó.")
        job.confirm(0)
        assert job.store() == [0]
    assert "the checks did not run" in caplog.text
