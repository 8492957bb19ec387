import gzip

import pytest

import mmtm

TSV = (
    "en\thu\tdocument\nOpen\tMegnyitás\ta\nOpen\tNyitva\ta\nOpen\tNyitva\tb\n"
    'A 5" disk\t5"-os lemez\tb\nEmpty\t\tb\n'
)
TMX = """<tmx version="1.4"><header srclang="en"/><body><tu><note>Kept</note>
<tuv xml:lang="en-GB"><seg><bpt i="1">&lt;b&gt;</bpt>Go<ept i="1">&lt;/b&gt;</ept></seg></tuv>
<tuv xml:lang="de"><seg>Los</seg></tuv>
<tuv xml:lang="hu" creationdate="20200102T030405Z"><seg>Indulás</seg></tuv></tu></body></tmx>"""


def targets(memory, text, **options):
    return [suggestion.target for suggestion in memory.suggest(text, **options).suggestions]


def test_import_counts_and_keeps_competing_translations(memory, file):
    report = memory.import_file(file("a.tsv.gz", gzip.compress(TSV.encode())), annotate=False)
    assert (report.added, report.duplicates, report.skipped) == (3, 1, 1)
    assert targets(memory, 'A 5" disk') == ['5"-os lemez']
    found = memory.suggest("Open").suggestions
    assert [(s.target, s.score, s.competing) for s in found] == [
        ("Nyitva", 100, True),
        ("Megnyitás", 100, True),
    ]


def test_the_last_confirmed_translation_comes_first(stored):
    memory = stored("Open | Megnyitás", "Open | Nyitva")
    assert targets(memory, "Open") == ["Nyitva", "Megnyitás"]
    assert memory.add("Open", "Megnyitás") == 1
    assert targets(memory, "Open") == ["Megnyitás", "Nyitva"]


def test_a_bad_file_changes_nothing(memory, file):
    rows = "".join(f"Row {n}\t{n}. sor\n" for n in range(2500))
    with pytest.raises(mmtm.MmtmError, match=r"bad\.tsv, line 2502: "):
        memory.import_file(file("bad.tsv", f"en\thu\n{rows}a\tb\tc\n"))
    assert memory.team.memories() == []


@pytest.mark.parametrize("name", ["out.tmx", "out.tsv"])
def test_an_export_adds_nothing_when_imported_again(database, file, tmp_path, name):
    with mmtm.open(database) as memory:
        memory.import_file(file("a.tmx", TMX), annotate=False)
        memory.import_file(file("a.tsv", TSV), annotate=False)
        assert memory.export(tmp_path / name) == 4
        report = memory.import_file(tmp_path / name, annotate=False)
    assert (report.added, report.duplicates) == (0, 4)


def test_a_unit_is_stored_whole(memory, file):
    memory.import_file(file("a.tmx", TMX), annotate=False)
    unit = memory.units.get(1)
    assert [variant.language for variant in unit.variants] == ["en-GB", "de", "hu"]
    assert [tag.code for tag in unit.variants[0].segment.tags] == ["<b>", "</b>"]
    assert unit.variants[2].created.isoformat() == "2020-01-02T03:04:05+00:00"
    assert unit.attributes == (("note", "Kept"),)
    assert targets(memory, "Go") == ["Indulás"]


def test_other_tags_make_another_unit(memory):
    texts = ['<g id="1">Go</g> on', 'Go <g id="1">on</g>', "Go on"]
    assert [memory.add(text, "Tovább", markup=True) for text in texts] == [1, 2, 1]


def test_a_deleted_unit_is_gone_and_its_id_is_not_used_again(stored):
    memory = stored("Open the file. | Nyissa meg a fájlt.")
    assert targets(memory, "Open the files.", only="fuzzy")
    memory.units.delete(1)
    assert not targets(memory, "Open the files.", only="fuzzy")
    assert memory.add("Close", "Bezárás") == 2


def test_another_connection_sees_a_new_pair_at_its_next_look_up(stored, database):
    memory = stored("Open the file. | Nyissa meg a fájlt.")
    with mmtm.open(database) as other:
        assert not targets(other, "The window is very empty.", only="fuzzy")
        memory.add("The window is empty.", "Az ablak üres.")
        assert targets(other, "The window is very empty.", only="fuzzy") == ["Az ablak üres."]


def test_memories_and_their_direction(database, caplog):
    with mmtm.open(database, source="en", target="hu", memory="law") as law:
        law.team.create("law", level="reference", directional=False)
        law.add("Annex", "Melléklet")
    with mmtm.open(database) as everything:
        everything.team.create("default")
        everything.team.choose(memory="default")
        everything.add("Open", "Megnyitás")
        assert [(m.name, m.level, m.units) for m in everything.team.memories()] == [
            ("default", "personal", 1),
            ("law", "reference", 1),
        ]
    with mmtm.open(database, source="hu") as reverse:
        assert (targets(reverse, "Melléklet", only="exact"), targets(reverse, "Megnyitás", only="exact")) == (
            ["Annex"],
            [],
        )
    with mmtm.open(database, memory="law") as law:
        assert not targets(law, "Open", only="exact")
    with mmtm.open(database, memory="lwa") as typo, pytest.raises(mmtm.MmtmError, match="default, law"):
        typo.suggest("Open")


@pytest.mark.parametrize("source", ["", " ", "a\0b", "caf\udce9"])
def test_text_that_cannot_be_stored(memory, source):
    with pytest.raises(mmtm.MmtmError):
        memory.add(source, "Valami")
