import random

import pytest

from mmtm.errors import FileError
from mmtm.formats import read_entries, write_entries
from mmtm.formats.parts_of_speech import SPELLINGS
from mmtm.lexicon.entry import Entry


def read(path, *languages):
    pair, entries = read_entries(path, *languages)
    return pair, list(entries)


@pytest.mark.parametrize("name", ["l.tbx", "l.tsv", "l.csv", "l.xlsx"])
def test_any_entries_come_back(tmp_path, name):
    rng = random.Random(1)

    def text():
        return "".join(rng.choices([*"aő設\"'=+#<&,;\\", "a b"], k=rng.randint(1, 4)))

    statuses = ["approved", "candidate", "forbidden"]
    entries = [
        Entry(text(), text(), rng.choice(["", *SPELLINGS]), text(), text(), rng.choice(statuses))
        for _ in range(200)
    ]
    assert write_entries(tmp_path / name, entries, ("de", "hu")) == 200
    assert read(tmp_path / name) == (("de", "hu"), entries)


def test_tbx_of_2019_with_synonyms_and_statuses(save):
    path = save(
        "l.tbx",
        """<tbx xmlns="urn:iso:std:iso:30042:ed-2" xmlns:min="min"><text><body><conceptEntry>
        <min:subjectField>computing</min:subjectField>
        <langSec xml:lang="en"><termSec><term>file</term>
          <min:partOfSpeech>noun</min:partOfSpeech></termSec></langSec>
        <langSec xml:lang="de"><termSec><term>Datei</term></termSec></langSec>
        <langSec xml:lang="hu-HU"><termSec><term>fájl</term></termSec><termSec><term>akta</term>
          <termNote type="administrativeStatus">supersededTerm-admn-sts</termNote></termSec></langSec>
        </conceptEntry></body></text></tbx>""",
    )
    assert read(path, "en", "hu")[1] == [
        Entry("file", "fájl", "NOUN", "computing"),
        Entry("file", "akta", "NOUN", "computing", status="forbidden"),
    ]
    assert [entry.status for entry in read(path, "hu", "en")[1]] == ["approved", "candidate"]
    with pytest.raises(FileError, match="has en, de, hu-HU; choose two"):
        read(path)


def test_omegat_glossary(tmp_path, caplog):
    entries = [
        Entry("tree", "fa", note="a plant"),
        Entry("go", "megy"),
        Entry("file", "akta", status="forbidden"),
    ]
    assert write_entries(path := tmp_path / "glossary.txt", entries, ("en", "hu")) == 2
    assert path.read_text().splitlines()[1:] == ["tree\tfa\ta plant", "go\tmegy"]
    assert "left out 1 entries that are not approved" in caplog.text
    assert read(path, "en", "hu")[1] == entries[:2]
