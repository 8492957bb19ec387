import zipfile

import pytest

from mmtm.errors import FileError
from mmtm.formats.documents import Translation, document_languages, read_document
from mmtm.text.segment import Segment

XLIFF = """<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2" xmlns:mq="MQXliff" version="1.2">
<file source-language="en" target-language="hu"><body>
<trans-unit id="1" mq:status="NotStarted"><source>Open it.</source><target/></trans-unit>
<trans-unit id="2" mq:status="NotStarted" mq:locked="locked"><source>Acme</source><target/></trans-unit>
</body></file></xliff>"""


def packed(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def test_the_xliff_is_translated_and_the_skeleton_kept(tmp_path):
    path = packed(tmp_path / "a.mqxlz", {"document.mqxliff": XLIFF, "skeleton.xml": b"\xff\0"})
    assert document_languages(path) == ("en", "hu")
    new = Translation(Segment("Nyissa ki."), confirmed=True)
    read_document(path).write(out := tmp_path / "b.mqxlz", {0: new, 1: new})
    assert [(p.target, p.locked) for p in read_document(out).passages] == [(new.segment, False), (None, True)]
    with zipfile.ZipFile(out) as archive:
        assert archive.read("skeleton.xml") == b"\xff\0"
        assert archive.read("document.mqxliff").count(b"ManuallyConfirmed") == 1


def test_an_archive_without_xliff_is_refused(tmp_path):
    with pytest.raises(FileError, match=r"holds 0 \.mqxliff files"):
        read_document(packed(tmp_path / "a.mqxlz", {"skeleton.xml": ""}))
