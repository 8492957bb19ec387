import numpy as np
import pytest

import mmtm
from mmtm.jobs import searching

ROWS = [
    "Open the file.\tNyissa meg a fájlt.",
    "Save the file.\tMentse a fájlt.",
    "The file is empty.\tA fájl üres.",
    "Delete the files.\tTörölje a fájlokat.",
    "Check the hard disk.\tEllenőrizze a merevlemezt.",
    "Send an e-mail.\tKüldjön egy e-mailt.",
]


@pytest.fixture
def filled(memory, file):
    memory.import_file(file("a.tsv", "\n".join(["en\thu", *ROWS])))
    return memory


def counts(found):
    return [(translation.target, translation.count) for translation in found.translations]


@pytest.mark.parametrize(
    ("phrase", "options", "expected"),
    [
        ("FILE", {}, [("fájlt", 2), ("fájl", 1)]),
        ("file", {"by_lemma": True, "grouped": True}, [("fájl", 4)]),
        ("fil*", {"grouped": True}, [("fájl", 4)]),
        ("hard *", {}, [("merevlemezt", 1)]),
        ("hard disk", {}, [("merevlemezt", 1)]),
        ("e-mail", {}, [("e-mailt", 1)]),
        ("file . Save", {}, []),
        ("zorble", {}, []),
        ("", {}, []),
    ],
)
def test_search(filled, phrase, options, expected):
    assert counts(filled.search(phrase, **options)) == expected


def test_examples_are_highlighted_on_both_sides(filled):
    first, _ = filled.search("file", examples=0).translations
    assert first.probability == pytest.approx(2 / 3, abs=1e-3)
    assert [
        (e.unit, e.source[slice(*e.source_chars)], e.target[slice(*e.target_chars)]) for e in first.examples
    ] == [
        (1, "file", "fájlt"),
        (2, "file", "fájlt"),
    ]


def test_search_runs_the_other_way_too(filled, database):
    with mmtm.open(database, source="hu", target="en") as reverse:
        assert counts(reverse.search("merevlemezt")) == [("hard disk", 1)]


def test_the_target_side_is_searched_on_request(filled):
    assert not filled.search("merevlemezt").occurrences
    assert not filled.search("file", in_target=True).occurrences
    filled.lexicon.add("file", "fájlt")
    (found,) = filled.search("fájlt", in_target=True).translations
    example = found.examples[0]
    assert (found.target, found.count, found.status) == ("file", 2, "approved")
    assert example.source[slice(*example.source_chars)] == "fájlt"
    assert example.target[slice(*example.target_chars)] == "file"


def test_the_target_side_has_reversed_and_unannotated_units_too(filled, database, file):
    with mmtm.open(database, source="hu", target="en") as reverse:
        reverse.add("Mentse a fájlt.", "Save the file.")
    filled.import_file(file("more.tsv", "en\thu\nCopy the file.\tMásolja a fájlt.\n"), annotate=False)
    found = filled.search("fájlt", in_target=True)
    assert found.occurrences == 4
    assert "Másolja a fájlt." in [each.source for each in found.unlinked_examples]


def test_search_follows_changes(filled):
    filled.search("file")
    filled.units.delete(1)
    filled.add("The file is new.", "A fájl új.")
    assert counts(filled.search("file")) == [("fájl", 2), ("fájlt", 1)]


def test_an_approved_translation_comes_first(filled):
    filled.add("Close the file.", "Zárja be az állományt.")
    filled.lexicon.add("file", "állomány")
    first = filled.search("file").translations[0]
    assert (first.target, first.status) == ("állományt", "approved")


def test_a_common_phrase_is_sampled_and_says_so(filled, monkeypatch):
    monkeypatch.setattr(searching, "SAMPLE", 2)
    sample, everything = filled.search("the"), filled.search("the", examples=0)
    assert (sample.sampled, sample.read, sample.occurrences) == (True, 2, 5)
    assert (everything.sampled, everything.read) == (False, 5)


def test_a_search_says_when_part_of_the_memory_is_not_annotated(memory, file, caplog):
    memory.import_file(file("a.tsv", "en\thu\nOpen the file.\tNyissa meg a fájlt.\n"), annotate=False)
    memory.add("The file is empty.", "A fájl üres.")
    assert (memory.search("file").occurrences, memory.search("file").unlinked) == (2, 1)
    assert memory.search("empty").occurrences == 1
    assert caplog.text.count("annotated units alone") == 1
    caplog.clear()
    memory.annotate()
    assert (memory.search("file").occurrences, memory.search("door").occurrences, caplog.text) == (2, 0, "")


def test_a_sample_stays_within_the_places():
    for count in range(searching.SAMPLE, 6000):
        sample = searching._sample(np.arange(count), count / searching.SAMPLE)
        assert len(set(sample.tolist())) == searching.SAMPLE


def places(found):
    examples = [e for each in found.translations for e in each.examples] + list(found.unlinked_examples)
    assert len(examples) == found.read == found.occurrences
    return sorted((e.source, e.source_chars, e.target) for e in examples)


@pytest.mark.parametrize("languages", [("en", "hu"), ("hu", "en")])
def test_the_same_places_are_shown_before_and_after_annotation(memory, database, file, languages):
    memory.import_file(file("a.tsv", "\n".join(["en\thu", *ROWS])), annotate=False)
    phrases = ["the", "FILE", "file.", "fil*", "the * disk", "e-mail", "fil", "a", "f?jl*", "meg a", "(", " "]
    with mmtm.open(database, source=languages[0], target=languages[1]) as asked:
        before = [places(asked.search(phrase, examples=0)) for phrase in phrases]
        memory.annotate()
        assert before == [places(asked.search(phrase, examples=0)) for phrase in phrases]
    assert sum(map(len, before)) > 8


def test_a_hit_with_no_link_is_shown_unmarked(stored, cli, database):
    stored("Open the door. | Nyissa ki az ajtót.").units.correct(1, (1, 3), None)
    (found,) = cli("search", "door", "--db", database, "--json").records
    assert (found["occurrences"], found["translations"], found["unlinked"]) == (1, [], 1)
    assert found["unlinked_examples"][0]["target_chars"] == [0, 0]
    lines = [line.strip() for line in cli("search", "door", "--db", database).out.splitlines()]
    assert lines[-2:] == ["Open the ⟦door⟧.", "Nyissa ki az ajtót."]
