"""What holds for every monolingual format."""

import random
from dataclasses import replace

import pytest
from made_documents import (
    cell_run,
    docx,
    drawn_para,
    drawn_run,
    field,
    odt,
    para,
    parts,
    pptx,
    run,
    saved,
    shouted,
    sources,
    span,
    translated,
    xlsx,
)

from mmtm.errors import FileError, MmtmError
from mmtm.formats.documents import Translation, paragraphs, read_document
from mmtm.text.markup import escape, parse_markup, to_markup
from mmtm.text.segment import Segment, Tag

# How each format writes bold text, italics, a link, an image and code or a field.
INLINE = {
    "txt": ["{}"],
    "html": [
        "<b>{}</b>",
        "<i>{}</i>",
        '<a href="KEPT">{}</a>',
        '{} <img src="KEPT"> a',
        "{} <code>KEPT</code> a",
    ],
    "md": ["**{}**", "_{}_", "[{}](KEPT)", "{} ![](KEPT) a", "{} `KEPT` a"],
    "docx": [
        run("{}", "<w:b/>"),
        run("{}", "<w:i/>"),
        f'<w:hyperlink w:anchor="KEPT">{run("{}", "<w:b/>")}</w:hyperlink>',
        run("{} ") + '<w:r><w:pict><v:shape id="KEPT"/></w:pict></w:r>' + run(" a"),
        run("{} ") + field("REF KEPT", "1") + run(" a"),
    ],
    "pptx": [
        drawn_run("{}", 'b="1"'),
        drawn_run("{}", 'i="1"'),
        drawn_run("{}", 'b="1"', '<a:hlinkClick r:id="KEPT"/>'),
        drawn_run("{} ") + '<a:fld id="KEPT"><a:t>1</a:t></a:fld>' + drawn_run(" a"),
    ],
    "xlsx": [cell_run("{}", "<b/>"), cell_run("{}", "<i/>")],
    "odt": [
        span("{}", "bold"),
        span(span("{}", "bold"), "italic"),
        '<text:a x:href="KEPT">{}</text:a>',
        '{} <x:frame x:name="KEPT"/> a',
        "{} <text:date>KEPT</text:date> a",
    ],
}
WORDS = ["open", "the file", "tűz", "now. Then go", "here", "well! Stop"]
AWKWARD = [*"<>&*_`[]\\\"'|#~!()", "&amp;", "<b>", "</p>", "1. ", "- ", "ő", "設", " ", "a", "](x)", "**"]


@pytest.fixture(params=INLINE)
def kind(request):
    return request.param


@pytest.fixture
def make(kind, tmp_path):
    def make(*blocks):
        path = tmp_path / f"in.{kind}"
        if kind == "docx":
            return docx(path, "".join(para(*block) for block in blocks))
        if kind == "pptx":
            return pptx(path, "".join(drawn_para(*block) for block in blocks))
        if kind == "xlsx":
            return xlsx(path, ["".join(c if c[0] == "<" else cell_run(c) for c in block) for block in blocks])
        if kind == "odt":
            return odt(path, "".join(f"<text:p>{''.join(block)}</text:p>" for block in blocks))
        layout = "<p>{}</p>\n" if kind == "html" else "{}\n\n"
        return saved(path, "".join(layout.format("".join(block)) for block in blocks))

    return make


def content(path):
    return parts(path) if path.suffix in (".docx", ".pptx", ".xlsx", ".odt") else path.read_bytes()


def random_blocks(kind, rng):
    def block():
        forms = [
            rng.choice(["{}", *INLINE[kind]]).format(rng.choice(WORDS)) for _ in range(rng.randint(1, 5))
        ]
        return ["First ", *(part for form in forms for part in (form, " and ")), "last."]

    return [block() for _ in range(rng.randint(1, 3))]


def test_sentences_come_in_order_with_their_paragraphs(make):
    passages = read_document(make(["Ask Dr. Lee. Go home."], ["Fu\u030bzfa"]), "en").passages
    assert [(p.source.text, p.paragraph) for p in passages] == [
        ("Ask Dr. Lee.", 0),
        ("Go home.", 0),
        ("Fűzfa", 1),
    ]


def test_writing_can_be_repeated_and_without_translations_changes_nothing(make, kind, tmp_path):
    path, output = make(["One. Two."], ["Three"]), tmp_path / f"out.{kind}"
    document = read_document(path, "en", "hu")
    document.write(output, shouted(document))
    document.write(output, {1: Translation(Segment("Kettő."))})
    assert sources(output) == ["One.", "Kettő.", "Three"]
    document.write(output, {})
    assert content(output) == content(path)


def test_an_empty_translation_leaves_no_gap(make):
    assert sources(translated(make(["One. Two. three."]), ["Egy, kettő", ""])) == ["Egy, kettő"]
    assert sources(translated(make(["One. Two. Three."]), ["Egy,", "", "három."])) == ["Egy, három."]


def test_sentences_from_an_unspaced_script_get_spaces(make):
    output = translated(make(["開く。閉じる。"]), ["Open.", "Close."], languages=("ja", "en"))
    assert sources(output) == ["Open.", "Close."]


def test_sentences_into_an_unspaced_script_lose_their_spaces(make):
    output = translated(make(["Open. Close."]), ["開き、", "閉じる。"], languages=("en", "ja"))
    assert sources(output) == ["開き、閉じる。"]


def test_the_number_of_a_footnote_stays_outside_its_sentence(make):
    assert sources(translated(make(["Save.[1] Open.² Use x²"]), ["Ment.", "Nyit.", "Ez x²"])) == [
        "Ment.",
        "Nyit.",
        "Ez x²",
    ]


def test_the_input_is_never_overwritten(make, tmp_path):
    path = make(["One."])
    before, alias = path.read_bytes(), tmp_path / "alias"
    alias.symlink_to(path)
    for output in (path, alias):
        with pytest.raises(FileError, match="being translated"):
            read_document(path, "en").write(output, {0: Translation(Segment("Egy."))})
    assert path.read_bytes() == before


def test_faults_are_named(make, kind, tmp_path, monkeypatch):
    with pytest.raises(FileError, match="No such file"):
        read_document(tmp_path / f"absent.{kind}", "en")
    with pytest.raises(FileError, match="cannot read this kind"):
        read_document(tmp_path / "a.pdf", "en")
    with pytest.raises(MmtmError, match="no passage 2"):
        translated(make(["One."]), ["Egy.", "Kettő."])
    monkeypatch.setattr(paragraphs, "LONGEST_PARAGRAPH", 10)
    with pytest.raises(FileError, match="longer than 10"):
        read_document(make(["A long paragraph."]), "en")


@pytest.mark.parametrize("seed", range(30))
def test_tags_survive_markup_and_translation(make, kind, seed, tmp_path):
    path, output = make(*random_blocks(kind, random.Random(seed))), tmp_path / f"out.{kind}"
    document = read_document(path, "en", "hu")
    for passage in document.passages:
        assert parse_markup(to_markup(passage.source)) == passage.source
        ids = [tag.id for tag in passage.source.tags if tag.kind != "close"]
        assert ids == [str(n + 1) for n in range(len(ids))]
    translations = shouted(document)
    document.write(output, translations)
    assert sources(output) == [to_markup(translation.segment) for translation in translations.values()]


@pytest.mark.parametrize("seed", range(40))
def test_no_tags_in_a_translation_lose_an_object_or_text(make, kind, seed, tmp_path):
    rng = random.Random(seed)
    path, output = make(*random_blocks(kind, rng)), tmp_path / f"out.{kind}"
    document = read_document(path, "en", "hu")
    translations = {}
    for n, passage in enumerate(document.passages):
        text = "Új szó (itt) áll."
        tags = [*passage.source.tags, Tag(0, "open", "99"), Tag(0, "empty", "98"), Tag(0, "close", "1")]
        tags = [
            replace(tag, position=rng.randint(0, len(text))) for tag in rng.choices(tags, k=rng.randint(0, 8))
        ]
        segment = Segment(text, tuple(sorted(tags, key=lambda tag: tag.position)))
        translations[n] = Translation(segment, review=rng.random() < 0.5)
    document.write(output, translations)
    assert str(content(output)).count("KEPT") >= str(content(path)).count("KEPT")
    found = "".join(passage.source.text for passage in read_document(output, "hu").passages)
    assert [c for c in found if c not in " ."] == list("Újszó(itt)áll" * len(translations))


@pytest.mark.parametrize("seed", range(40))
def test_text_stays_text(make, seed):
    rng = random.Random(seed)
    text = " ".join("".join(rng.choices(AWKWARD, k=8)).split()).replace("1. ", "1.a").replace("!", "!a") + "z"
    text = text.lstrip("-* ")
    assert sources(translated(make(["One"]), [escape(text)])) == [escape(text)]


def test_control_characters_become_spaces(make):
    assert sources(translated(make(["One"]), ["a\x0bb\x00c"])) == ["a b c"]
