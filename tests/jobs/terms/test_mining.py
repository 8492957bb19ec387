import random

import pytest

import mmtm

PAIRS = """\
Open the data fields.\tNyissa meg az adatmezőket.
The data fields are empty.\tAz adatmezők üresek.
Delete the Data Fields.\tTörölje az Adatmezőket.
Open the file.\tNyissa meg a fájlt.
The file is empty.\tA fájl üres.
Delete the file.\tTörölje a fájlt.
Open the Zorblax.\tNyissa meg a Zorblaxot.
The Zorblax is empty.\tA Zorblax üres.
Delete the Zorblax.\tTörölje a Zorblaxot.
Open the 3 polygons.\tNyissa meg a 3 sokszöget.
The 3 polygons are empty.\tA 3 sokszög üres.
Delete the 3 polygons.\tTörölje a 3 sokszöget.
Confirm the file.\tErősítse meg a fájlt.
Confirm the window.\tErősítse meg az ablakot.
Confirm the table.\tErősítse meg a táblázatot.
"""


@pytest.fixture
def lexicon(memory, file):
    memory.import_file(file("pairs.tsv", f"en\thu\n{PAIRS}"))
    return memory.lexicon


def mined(lexicon, **options):
    return {(c.entry.source, c.entry.target): c for c in lexicon.mine(**options)}


def test_new_terms_come_in_dictionary_form_with_evidence(lexicon):
    found = mined(lexicon, dry_run=True)
    assert set(found) == {("data field", "adatmező"), ("polygon", "sokszög")}
    term = found["data field", "adatmező"]
    assert (term.count, term.probability, term.reverse_probability) == (3, 1, 1)
    assert sorted(term.units) == [1, 2, 3]
    assert lexicon.entries() == []
    assert mined(lexicon, min_count=4) == {}


def test_a_candidate_is_proposed_once_and_a_rejected_one_never(lexicon, database):
    (best,) = lexicon.mine(limit=1)
    assert lexicon.entries(status="candidate") == [best.entry]
    pair = best.entry.source, best.entry.target
    assert pair not in mined(lexicon, dry_run=True)
    lexicon.remove(best.entry.id)
    lexicon.reject(mined(lexicon, limit=1)[pair].entry.id)
    assert lexicon.entries() == []
    with mmtm.open(database) as again:
        assert pair not in mined(again.lexicon)


def test_only_a_candidate_can_be_rejected(memory):
    entry = memory.lexicon.add("polygon", "sokszög")
    with pytest.raises(mmtm.MmtmError, match="is approved, not a candidate"):
        memory.lexicon.reject(entry.id)
    assert memory.lexicon.entries() == [entry]


def test_pages_are_slices_of_the_list_in_either_direction(memory, database):
    rng = random.Random(1)
    with mmtm.open(database, source="hu", target="en") as reverse:
        made = []
        for n in range(12):
            source, target, status = (
                f"word {n}",
                rng.choice(["Űr", "szó"]),
                rng.choice(["approved", "candidate"]),
            )
            if n % 2:
                memory.lexicon.add(source, target, status=status)
            else:
                reverse.lexicon.add(target, source, status=status)
            made.append((source, target, status))
    for _ in range(40):
        text, status = rng.choice(["", "űr", "%"]), rng.choice([None, "candidate"])
        offset, limit = rng.randrange(6), rng.randrange(6)
        wanted = [row for row in made if text in row[1].lower() and status in (None, row[2])]
        page = memory.lexicon.entries(text, status=status, offset=offset, limit=limit)
        assert [(e.source, e.target, e.status) for e in page] == wanted[offset : offset + limit]
    assert memory.lexicon.add(*made[0][:2]).id == 1


def test_review_from_the_command_line(cli, file):
    cli("import", file("pairs.tsv", f"en\thu\n{PAIRS}"))
    first, second = (r["entry"]["id"] for r in cli("lexicon", "mine", "--limit", 2, "--json").records)
    assert [r["status"] for r in cli("lexicon", "forbid", first, "--json").records] == ["forbidden"]
    assert cli("lexicon", "reject", second).status == 0
    cli("lexicon", "approve", first)
    assert [(r["id"], r["status"]) for r in cli("lexicon", "list", "--json").records] == [(first, "approved")]
    assert cli("lexicon", "approve", 99).status == 1


def test_a_separated_prefix_joins_its_verb(memory, file):
    rows = [
        f"Flatten the {en}.\tLapítsa ki a {hu}.\n" for en, hu in [("file", "fájlt"), ("table", "táblázatot")]
    ]
    memory.import_file(file("verbs.tsv", "en\thu\n" + "".join(rows)))
    assert list(mined(memory.lexicon, min_count=2)) == [("flatten", "kilapít")]
