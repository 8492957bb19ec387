import os
import random
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

import mmtm
from mmtm.corpus import phrase_index, sentences, snapshots
from mmtm.corpus.bitext import Bitext
from mmtm.store import alignments

ROWS = "en\thu\nOpen the old file now.\tMost nyissa meg a régi fájlt.\nThe window is empty.\tAz ablak üres.\n"


@pytest.fixture
def database(tmp_path, monkeypatch, file):
    """A SQLite memory, counted as large enough to have its indexes in files."""
    monkeypatch.setattr(sentences, "RECENT", 1)
    monkeypatch.setattr(phrase_index, "WORTH_SAVING", 1)
    with mmtm.open(tmp_path / "a.db") as memory:
        memory.import_file(file("a.tsv", ROWS))
        assert answers(memory) == (["Az ablak üres."], ["ablak"], "Most nyissa meg a régi ablakot.")
    return tmp_path / "a.db"


def answers(memory):
    return (
        [s.target for s in memory.suggest("The window is very empty.", only="fuzzy").suggestions],
        [translation.target for translation in memory.search("window").translations],
        memory.suggest("Open the old window now.").suggestions[0].target,
    )


def files(database):
    return sorted(Path(f"{database}.index").iterdir())


def test_saved_indexes_are_used_and_follow_later_changes(database):
    before = [path.stat().st_ino for path in files(database)]
    assert len(before) == 2
    with mmtm.open(database) as writer:
        writer.units.delete(2)
        writer.add("The window is quite empty.", "A kirakat egészen üres.")
    with mmtm.open(database) as memory:
        assert answers(memory)[:2] == (["A kirakat egészen üres."], ["kirakat"])
    assert [path.stat().st_ino for path in files(database)] == before


@pytest.mark.parametrize(
    "harm",
    [
        lambda data: b"",
        lambda data: bytes(4),
        lambda data: data[:-99],
        lambda data: data[:-70] + b"?" + data[-69:],
    ],
)
def test_a_damaged_index_is_rebuilt_with_a_notice(database, caplog, harm):
    for path in files(database):
        path.write_bytes(harm(path.read_bytes()))
    with mmtm.open(database) as memory:
        assert answers(memory)[:2] == (["Az ablak üres."], ["ablak"])
    assert caplog.text.count("is damaged") == 2


def test_the_index_of_another_database_is_not_trusted(database, tmp_path, file, caplog):
    with mmtm.open(tmp_path / "b.db") as other:
        other.import_file(
            file("b.tsv", "en\thu\nThe window is empty.\tA kirakat üres.\nOpen it.\tNyissa ki.\n")
        )
    with closing(sqlite3.connect(tmp_path / "b.db")) as source, closing(sqlite3.connect(database)) as target:
        source.backup(target)
    with mmtm.open(database) as memory:
        assert answers(memory)[:2] == (["A kirakat üres."], ["kirakat"])
    assert "does not fit" in caplog.text


def test_a_missing_index_is_rebuilt(database):
    shutil.rmtree(f"{database}.index")
    with mmtm.open(database) as memory:
        assert answers(memory)[0] == ["Az ablak üres."]
    assert len(files(database)) == 2


def test_units_out_of_scope_do_not_crowd_out_those_in_it(database, file):
    crowd = "".join(
        f"The window is very empty {chr(97 + n // 26)}{chr(97 + n % 26)}.\tMás {n}\n" for n in range(90)
    )
    with mmtm.open(database, memory="other") as other:
        other.import_file(file("c.tsv", f"en\thu\n{crowd}"), annotate=False)
    with mmtm.open(database, memory="default") as memory:
        assert answers(memory)[0] == ["Az ablak üres."]


@pytest.mark.parametrize("text", ["Data base colours", "Database colours"])
def test_other_spellings_are_found(database, text):
    with mmtm.open(database) as memory:
        memory.add("Database colors", "Adatbázisszínek")
        (found,) = memory.suggest(text, only="fuzzy").suggestions
    assert (found.target, 70 <= found.score < 100) == ("Adatbázisszínek", True)


def test_files_of_an_earlier_format_are_removed(database):
    folder = Path(f"{database}.index")
    for path in files(database):
        path.rename(path.with_suffix(""))
    with mmtm.open(database) as memory:
        assert answers(memory)[:2] == (["Az ablak üres."], ["ablak"])
    assert [path.suffix for path in folder.iterdir()] == [f".{snapshots.FORMAT}"] * 2


def test_an_index_has_the_permissions_of_its_database(database):
    assert {path.stat().st_mode for path in files(database)} == {database.stat().st_mode}


def test_an_import_extends_the_phrase_index(database, file, caplog):
    caplog.set_level("INFO", "mmtm")
    with mmtm.open(database) as memory:
        assert not memory.search("door").translations
        with mmtm.open(database) as writer:
            writer.import_file(file("b.tsv", "en\thu\nThe door is empty.\tAz ajtó üres.\n"))
        assert [each.target for each in memory.search("door").translations] == ["ajtó"]
    assert "indexing the en-hu phrases" not in caplog.text


def held(bitext):
    """What an index has of each live pair."""
    found = {}
    for row in np.flatnonzero(bitext.live.values).tolist():
        sides = [(side, slice(*side.starts.values[row : row + 2])) for side in (bitext.source, bitext.target)]
        assert bitext.key(row) not in found
        found[bitext.key(row)] = [(s.sentence(row, 0, 1)[0], s.low.values[at].tolist()) for s, at in sides]
    return found


@pytest.mark.parametrize("dropped", [2, 300])
def test_a_phrase_index_that_follows_changes_equals_a_fresh_one(database, file, monkeypatch, dropped):
    monkeypatch.setattr(phrase_index, "DROPPED", dropped)
    rng, ids = random.Random(dropped), [1, 2]
    nouns = [("door", "ajtó"), ("box", "doboz"), ("list", "lista"), ("cell", "cella")]

    def pair():
        (source, target), n = rng.choice(nouns), rng.randrange(10**6)
        return f"The {source} {n} is empty.", f"A {n}. {target} üres."

    with mmtm.open(database) as reader, mmtm.open(database) as writer:
        for _ in range(25):
            match rng.choice(["add", "add", "delete", "import", "retrain"]):
                case "add":
                    ids.append(writer.add(*pair()))
                case "delete" if ids:
                    writer.units.delete(ids.pop(rng.randrange(len(ids))))
                case "import":
                    writer.import_file(file("b.tsv", "en\thu\n" + "\t".join(pair()) + "\n"))
                case "retrain":
                    writer.annotate()
            with reader._workspace.corpus() as corpus, corpus.database.read() as connection:
                (fresh := Bitext()).add(alignments.linked(connection, corpus.scope))
                restored = phrase_index.PhraseIndex(corpus.database, corpus.scope).bitext
                assert held(corpus.phrases.bitext) == held(restored) == held(fresh)
                skeletons = {
                    e.pair.key: e.alignment.source_skeleton for e in corpus.pairs.examples(held(fresh))
                }
                for wanted in skeletons.values():
                    keys = sorted((key for key in skeletons if skeletons[key] == wanted), reverse=True)
                    assert corpus.phrases.bitext.with_skeleton(wanted, 3) == keys[:3]


def test_an_index_under_another_name_is_not_trusted(database, caplog):
    first, second = files(database)
    data = first.read_bytes()
    second.replace(first)
    second.write_bytes(data)
    with mmtm.open(database) as memory:
        assert answers(memory)[:2] == (["Az ablak üres."], ["ablak"])
    assert caplog.text.count("is damaged") == 2


def test_abandoned_files_go(database, file):
    abandoned, busy = (Path(f"{database}.index", name) for name in ("tmpa", "tmpb"))
    abandoned.touch(), busy.touch(), os.utime(abandoned, (0, 0))
    next(Path(f"{database}.index").glob("phrases*")).unlink()
    with mmtm.open(database) as memory:
        assert memory.search("window").occurrences == 1
    assert [path.name[:4] for path in files(database)] == ["phra", "sent", "tmpb"]


def test_filters_share_one_index_and_get_no_word_from_what_they_rule_out(database, file):
    secret = file("b.tsv", "en\thu\nThe zork is empty.\tA bigyó üres.\n")
    with mmtm.open(database, memory="secret") as writer:
        writer.import_file(secret)
    with mmtm.open(database, memory={"default": 3}) as memory, mmtm.open(database) as everything:

        def knows(memory):
            drafts = memory.suggest("Open the old zork now.", all_stages=True).suggestions
            return (
                memory.search("zork").occurrences > 0,
                "bigy" in " ".join(each.target for each in drafts),
                "yó" in memory.predict("The thing is empty.", "A big").completion,
                "yó" in memory.complete("A big"),
            )

        assert (knows(memory), knows(everything)) == ((False,) * 4, (True,) * 4)
        memory.add("The zork is full.", "A bigyó tele van.")
        assert memory.search("zork").occurrences == 1
        with mmtm.open(database, memory="secret") as writer:
            writer.add("A zork is here.", "Itt egy bigyó.")
        assert (memory.search("zork").occurrences, everything.search("zork").occurrences) == (1, 3)
    assert [path.name[:4] for path in files(database)] == ["phra", "sent"]


def test_a_direction_is_not_indexed_until_it_has_a_pair(database):
    with mmtm.open(database, source="hu", target="en") as memory:
        assert not memory.suggest("Az ajtó most üres.", only="fuzzy").suggestions
        assert len(files(database)) == 2
        memory.add("Az ajtó üres.", "The door is empty.")
        assert memory.suggest("Az ajtó most üres.", only="fuzzy").suggestions
