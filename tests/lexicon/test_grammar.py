import random

import pytest

import mmtm
from mmtm import MmtmError
from mmtm.analysis.morphology import Listed, Morphology
from mmtm.analysis.tela import Reading, Token
from mmtm.analysis.words import Word
from mmtm.lexicon.entry import Entry, reverse
from mmtm.lexicon.grammar import NAMES, name_of, read_case, read_features, read_forms, read_gender
from mmtm.lexicon.index import Lexicon
from mmtm.lexicon.listings import Listings

PLURAL = "Number=Plur"


def test_what_people_type_is_understood():
    assert {read_gender(text) for text in ("f", "F.", "feminine", " Fem")} == {"Fem"}
    assert {read_case(text) for text in ("accusative", "Acc", "acc.")} == {"Acc"}
    for text in (
        "accusative plural: a",
        "Number=Plur|Case=Acc: a;",
        "pl. acc.=a",
        {"Plural, accusative": "a"},
    ):
        assert read_forms(text) == (("Case=Acc|Number=Plur", "a"),)
    assert (
        read_features("past participle") == read_features("Tense=Past|VerbForm=Part") == "VerbForm=PartPast"
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lovak", "is not a form"),
        ("Case=Acc", "is not a form"),
        ("plural:", "cannot be the plural"),
        (": lovak", "needs a name"),
        ("plurl: lovak", "'plurl' names no form"),
        ("Case=Plur: lovak", "names no form"),
        ("dative accusative: x", "both dative and accusative"),
        ("sup: x", "superlative or superessive"),
        ("plural: a; nominative plural: b", "given twice"),
        ("plural: a, dative: b", "cannot be the plural"),
    ],
)
def test_nonsense_is_refused(text, cause):
    with pytest.raises(MmtmError, match=cause):
        read_forms(text)


def test_the_name_of_any_form_reads_back():
    rng = random.Random(1)
    for _ in range(300):
        features = read_features("|".join(map("=".join, dict(rng.sample(list(NAMES), 4)).items())))
        assert read_features(name_of(features)) == features


def test_the_users_approved_entries_come_first_field_by_field():
    entries = [
        Entry("a", "Joghurt", gender="Masc", forms=((PLURAL, "Joghurts"),)),
        Entry("b", "Joghurt", gender="Fem", status="candidate", id=1),
        Entry("c", "Joghurt", gender="Neut", id=2),
    ]
    assert Listings(entries, "de").of("Joghurt") == Listed("Neut", ((PLURAL, "Joghurts"),))
    assert Listings(map(reverse, entries), "de").of("Joghurt") == Listed()


def test_a_listed_form_is_spelt_first_and_a_phrase_lends_it_to_its_head():
    listings = Listings([Entry("a", "kényelmes fotel", forms=(("Case=Acc", "kényelmes fotelt"),))], "hu")
    assert listings.of("kényelmes") == Listed()
    morphology = Morphology("hu", lambda form: form == "fotelet", lambda word: None, listings.of)
    word = Word("fotel", " ", Reading("fotel", "NOUN", "Case=Nom|Number=Sing"))
    assert [morphology.inflected(word, {"Case": case}).text for case in ("Acc", "Ine")] == [
        "fotelt",
        "fotelben",
    ]


def test_a_term_stands_in_its_listed_form_on_either_side():
    entry, plain = Entry("cactus", "Kaktus", forms=((PLURAL, "Kakteen"),)), Entry("cacti", "Kaktus")
    tokens = [Token("Kakteen", 0, (Reading("Kakteen", "X"),))]
    assert not Lexicon([plain]).occurrences(plain, tokens)
    assert Lexicon([entry, plain]).occurrences(plain, tokens) == [(0, 1)]
    assert Lexicon([reverse(entry)]).matches(tokens) == [(0, 1, (reverse(entry),))]


def test_a_corrected_form_is_in_the_next_suggestion(stored):
    memory = stored("Clean the filter. | Tisztítsa meg a szűrőt.")
    entry = memory.lexicon.add("armchair", "fotel")
    for forms, word in (("", "fotelt"), ("accusative: fotőjt", "fotőjt")):
        memory.lexicon.edit(entry.id, forms=forms)
        best = memory.suggest("Clean the armchair.").suggestions[0]
        assert best.target == f"Tisztítsa meg a {word}."
        assert not [warning for warning in best.warnings if "term" in warning.kind]


def test_a_listed_plural_is_declined_where_the_language_has_cases(database):
    with mmtm.open(database, source="en", target="de") as memory:
        entry = memory.lexicon.add("word", "Wort", gender="n", forms="plural: Wörter")
        forms = {form.name: (form.text, form.listed) for form in memory.lexicon.forms(entry)}
    assert (forms["plural"], forms["dative plural"]) == (("Wörter", True), ("Wörtern", False))


def test_a_verbs_forms_are_shown_and_a_correction_is_conjugated(memory):
    entry = memory.lexicon.add("open", "megnyit")
    assert {form.name: form.text for form in memory.lexicon.forms(entry)}[
        "imperative definite"
    ] == "megnyissa"
    entry = memory.lexicon.edit(entry.id, forms="imperative definite: megnyitsa; past participle: megnyitt")
    other = {form.text for form in memory.lexicon.forms(Entry("unlock", "megnyit"))}
    assert {"megnyitsa", "megnyitt", "megnyitni"} <= other
