import pytest

import mmtm

PO = 'msgid "Yes."\nmsgstr ""\n'


@pytest.mark.parametrize("name", ["b.sdlxliff", "b.PDF", "b.tmx", "b.docx", "b.md", "b.txt.gz"])
def test_a_document_is_not_written_under_another_formats_name(memory, file, tmp_path, name):
    document = file("a.txt", "Yes.\n")
    with pytest.raises(mmtm.MmtmError, match=r"end the name in \.txt$"):
        memory.translate(document, tmp_path / name, progress=lambda *_: pytest.fail("work was spent"))
    with memory.open_job(document, drafts=tmp_path) as job, pytest.raises(mmtm.MmtmError, match="as \\."):
        job.save(tmp_path / name)
    assert not (tmp_path / name).exists()


@pytest.mark.parametrize(
    ("own", "name"), [("a.txt", "b"), ("a.txt", "b.pl"), ("a.md", "b.markdown"), ("a.pot", "b.po")]
)
def test_a_name_that_misleads_nobody_will_do(stored, file, tmp_path, own, name):
    stored("Yes. | Igen.").translate(file(own, PO if own == "a.pot" else "Yes.\n"), tmp_path / name)
    assert "Igen." in (tmp_path / name).read_text()


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        ("memory backup out.tmx", ".db"),
        ("add Yes. Igen. --source en --target hu --db out.tmx", ".db"),
        ("export out.docx", ".tmx"),
        ("export out.xlsx.gz", ".xlsx"),
        ("lexicon export out.tmx", ".tbx"),
        # The documents are missing, so the name is looked at before them.
        ("align a.txt b.txt -o out.pdf", ".tmx"),
        ("align a.txt b.txt -o out.tmx --glossary", ".tbx"),
        ("align a.txt b.txt --save out.tmx", ".json"),
    ],
)
def test_every_writer_says_which_extensions_would_do(cli, tmp_path, monkeypatch, command, advice):
    monkeypatch.chdir(tmp_path)
    with mmtm.open(source="en", target="hu") as memory:
        memory.add("Yes.", "Igen.")
    result = cli(*command.split())
    assert result.status and advice in result.err and result.err.count("\n") == 1
    assert not list(tmp_path.glob("out*"))
