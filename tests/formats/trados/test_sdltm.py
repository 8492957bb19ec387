import sqlite3
import zipfile
from contextlib import closing
from datetime import UTC, datetime

import pytest

from mmtm.errors import FileError
from mmtm.formats import Skipped, read_entries, read_units
from mmtm.text.markup import to_markup

SCHEMA = """
CREATE TABLE translation_memories(id, source_language, target_language);
CREATE TABLE translation_units(id INTEGER PRIMARY KEY, translation_memory_id, source_segment, target_segment,
    creation_user, creation_date, change_user, change_date, last_used_date, usage_counter);
CREATE TABLE attributes(id, name);
CREATE TABLE string_attributes(translation_unit_id, attribute_id, value);
CREATE TABLE picklist_values(id, attribute_id, value);
CREATE TABLE picklist_attributes(translation_unit_id, picklist_value_id);
INSERT INTO attributes VALUES (1, 'Client'), (2, 'Kind');
INSERT INTO string_attributes VALUES (9, 1, 'Gone'), (1, 1, 'Acme'), (0, 1, 'Gone');
INSERT INTO picklist_values VALUES (5, 2, 'Manual'), (6, 2, 'Web');
INSERT INTO picklist_attributes VALUES (1, 5), (1, 6);
"""


def xml(*elements):
    """A string is text, and a tuple is a tag's type, anchor and alignment anchor."""
    tag = "<Tag><Type>{}</Type><Anchor>{}</Anchor><AlignmentAnchor>{}</AlignmentAnchor></Tag>"
    inner = [f"<Text><Value>{e}</Value></Text>" if isinstance(e, str) else tag.format(*e) for e in elements]
    return f"<Segment><Elements>{''.join(inner)}</Elements><LastElement>{inner[-1]}</LastElement></Segment>"


def sdltm(path, *pairs, target="hu-HU", journal="delete"):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(f"PRAGMA journal_mode={journal}; PRAGMA synchronous=off; {SCHEMA}")
        database.execute("INSERT INTO translation_memories VALUES (1, 'en-US', ?)", [target])
        database.executemany(
            "INSERT INTO translation_units VALUES (NULL, 1, ?, ?, 'first', '2020-01-02 03:04:05',"
            " 'second', '2021-01-02 03:04:05.1234567', NULL, 3)",
            pairs or [(xml("Open"), xml("Nyitás"))],
        )
        database.commit()
    return path


def test_a_unit_has_its_fields_users_and_dates(tmp_path):
    first, second = read_units(sdltm(tmp_path / "a.sdltm", *[(xml("Open"), xml("Nyitás"))] * 2))
    assert [(v.language, v.segment.text) for v in first.variants] == [("en-US", "Open"), ("hu-HU", "Nyitás")]
    target = first.variants[1]
    assert (target.translator, target.attributes) == ("second", (("@creationid", "first"),))
    assert (target.created, target.changed.year) == (datetime(2020, 1, 2, 3, 4, 5, tzinfo=UTC), 2021)
    assert (first.client, second.client) == ("Acme", None)
    assert {("x-Kind", "Manual"), ("x-Kind", "Web"), ("@usagecount", "3")} <= set(first.attributes)


def test_tags_correspond_by_their_alignment_anchors(tmp_path):
    source = xml(("Start", 1, 1), "Press", ("End", 1, 0), " ", ("Standalone", 2, 2))
    target = xml(("Standalone", 1, 2), " ", ("Start", 2, 1), "nyomva", ("End", 2, 0))
    (unit,) = read_units(sdltm(tmp_path / "a.sdltm", (source, target)))
    assert [to_markup(v.segment) for v in unit.variants] == [
        '<g id="1">Press</g> <x id="2"/>',
        '<x id="2"/> <g id="1">nyomva</g>',
    ]


def test_a_bad_unit_does_not_cost_the_others(tmp_path):
    pairs = [("<Segment>", xml("a")), (xml("a"), None), (xml("a&#xB;b"), xml("c"))]
    *bad, good = read_units(sdltm(tmp_path / "a.sdltm", *pairs))
    assert bad == [Skipped(1, "its text is damaged"), Skipped(2, "has no translation")]
    assert good.variants[0].segment.text == "a b"


@pytest.mark.parametrize("journal", ["delete", "wal"])
def test_the_file_and_its_folder_stay_as_they_were(tmp_path, journal):
    path = sdltm(tmp_path / "50% #1.sdltm", journal=journal)
    before = path.read_bytes()
    assert len(list(read_units(path))) == 1
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)


def test_faults_are_named(tmp_path, file):
    path = sdltm(tmp_path / "a.sdltm")
    with pytest.raises(FileError, match="has no de; it has en-US, hu-HU"):
        list(read_units(path, "en", "de"))
    with pytest.raises(FileError, match="is damaged"):
        list(read_units(file("cut.sdltm", path.read_bytes()[:5000])))
    with pytest.raises(FileError, match="is not a Trados memory"):
        list(read_units(file("text.sdltm", "Open")))
    with pytest.raises(FileError, match="export it from MultiTerm as TBX"):
        read_entries(file("a.sdltb", ""))


def test_a_package_gives_its_memories_in_the_languages_asked_for(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "job.sdlppx", "w") as archive:
        archive.writestr(
            "job.sdlproj",
            "<PackageProject><SourceLanguageCode>en-US</SourceLanguageCode>"
            '<LanguageFile LanguageCode="hu-HU"><FileVersions><FileVersion/></FileVersions></LanguageFile>'
            "</PackageProject>",
        )
        for code in ("de-DE", "hu-HU"):
            archive.write(sdltm(tmp_path / f"{code}.sdltm", target=code), f"Tm/{code}.sdltm")
    assert [unit.variants[1].language for unit in read_units(path)] == ["de-DE", "hu-HU"]
    assert [unit.variants[1].language for unit in read_units(path, target="hu")] == ["hu-HU"]
