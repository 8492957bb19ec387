import random

import pytest

from mmtm.errors import FileError
from mmtm.formats import read_units, write_units
from mmtm.formats.documents import Translation, document_languages, read_document
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit, Variant

TWO = "nplurals=2; plural=(n != 1);"
PLURAL = '#, c-format\nmsgid "%d file"\nmsgid_plural "%d files"\n'


def po(body, language="hu", forms=TWO, charset="UTF-8"):
    fields = f"Language: {language}\\nContent-Type: text/plain; charset={charset}\\nPlural-Forms: {forms}\\n"
    return f'msgid ""\nmsgstr "{fields}"\n\n{body}'


def forms(*texts):
    return PLURAL + "".join(f'msgstr[{n}] "{text}"\n' for n, text in enumerate(texts))


def test_messages(save, pairs):
    body = (
        '#. a verb\nmsgctxt "menu"\nmsgid ""\n"Say \\"hi\\"\\n"\n"now"\nmsgstr "K\\303\\266szönj"\n'
        '#, c-format, fuzzy\nmsgid "Go"\nmsgstr "Állj"\n\n#, fuzzy\n#~ msgid "Old"\n#~ msgstr "Régi"\n'
        'msgid "New"\nmsgstr "Új"\nmsgid "None"\nmsgstr ""'
    )
    path = save("m.po", po(body))
    assert pairs(path) == [
        ('Say "hi"\nnow', "Köszönj"),
        "is marked fuzzy",
        "an obsolete entry (#~) follows",
        ("New", "Új"),
        "has no translation",
    ]
    first = next(read_units(path, "de", "hu"))
    assert (first.original_language, first.attributes) == ("de", (("msgctxt", "menu"), ("note", "a verb")))


@pytest.mark.parametrize(
    ("rule", "texts", "sources"),
    [
        (TWO, ["%d a", "%d b"], ["%d file", "%d files"]),
        ("nplurals=1; plural=0;", ["%d a"], ["%d file", "%d files"]),
        ("nplurals=3; plural=n>2 ? 2 : n>0;", ["%d a", "%d b", "%d c"], ["%d files", "%d file", "%d files"]),
    ],
)
def test_a_pair_for_each_plural_form(save, pairs, rule, texts, sources):
    assert pairs(save("m.po", po(forms(*texts), forms=rule))) == list(zip(sources, texts * 2, strict=False))


@pytest.mark.parametrize("order", ["little", "big"])
def test_mo_gives_what_its_po_gives(save, pairs, msgfmt, order):
    body = forms("%d fájl", "%d fájlok") + 'msgctxt "c"\nmsgid "Tree"\nmsgstr "Fűzfa"\n'
    path = save("m.po", po(body, charset="ISO-8859-2"), "iso-8859-2")
    expected = [("%d file", "%d fájl"), ("%d files", "%d fájlok"), ("Tree", "Fűzfa")]
    assert pairs(msgfmt(path, f"--endianness={order}")) == pairs(path) == expected


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('msgid "a\nmsgstr "b"', "line 4: .*quote is missing"),
        ('msgid "a"', "line 4: .*cut short"),
        ('msgid "a"\nmsgid "b"\nmsgstr "c"', "line 5: msgid is out of place"),
        ('msgctxt "a"', "cut short"),
    ],
)
def test_faults(save, pairs, body, cause):
    with pytest.raises(FileError, match=cause):
        pairs(save("m.po", po(body)))


def test_gettext_accepts_any_export(tmp_path, msgfmt):
    rng = random.Random(1)

    def variant(code):
        return Variant(code, Segment("".join(rng.sample(["a", *rng.choices('\n"\\%\tő', k=2)], 3))))

    units = [Unit((variant("en"), variant("hu")), attributes=(("note", "a\nb"),)) for _ in range(300)]
    write_units(tmp_path / "m.po", units, ["en", "hu"])
    assert sum(1 for _ in read_units(msgfmt(tmp_path / "m.po"))) == 300


def translated(path, translations, target="hu"):
    out = path.with_name("out.po")
    read_document(path, "en", target).write(out, translations)
    return out


def test_a_document_changes_only_where_it_is_translated(save):
    body = (
        '#: a.c:1\nmsgid   "Go"\nmsgstr "Me" "het"\n\n#: a.c:2\n#, c-format\nmsgid "Stop\\n"\nmsgstr ""\n\n'
        '#, fuzzy\n#| msgid "Ends"\nmsgid "End"\nmsgstr "Végek"\n\n#~ msgid "Old"\n#~ msgstr "Régi"\n'
    )
    path = save("d.po", po(body).replace("\n", "\r\n"))
    assert document_languages(path) == (None, "hu")
    assert [(bool(p.target), p.reviewed) for p in read_document(path).passages] == [
        (True, True),
        (False, False),
        (True, False),
    ]
    assert translated(path, {}).read_bytes() == path.read_bytes()
    out = translated(path, {1: Translation(Segment("Állj"), review=True), 2: Translation(Segment("Vége"))})
    body = body.replace("#, c-", "#, fuzzy, c-").replace('msgstr ""', 'msgstr "Állj\\n"')
    body = body.replace('#, fuzzy\n#| msgid "Ends"\n', "").replace("Végek", "Vége")
    assert out.read_bytes().decode() == po(body).replace("\n", "\r\n")


@pytest.mark.parametrize(("target", "count"), [("ja", 1), ("hu", 2), ("pl", 3)])
def test_a_template_gets_the_plural_forms_of_its_language(save, msgfmt, target, count):
    path = save("d.pot", po(forms("", ""), "", "nplurals=INTEGER; plural=EXPRESSION;", "CHARSET"))
    passages = read_document(path, "en", target).passages
    assert [p.source.text for p in passages] == ["%d file"] * (count > 1) + ["%d files"] * max(count - 1, 1)
    out = translated(path, dict.fromkeys(range(count), Translation(Segment("%d x"))), target)
    assert out.read_text().count('] "%d x"') == count
    assert "fuzzy" not in out.read_text()
    assert document_languages(out) == (None, target)
    msgfmt(out, "--use-fuzzy")


def test_a_lost_placeholder_needs_review(save, msgfmt):
    path = save("d.po", po('#, c-format\nmsgid "Open %s"\nmsgstr ""\n'))
    out = translated(path, {0: Translation(Segment("Megnyitás"))})
    assert "#, fuzzy, c-format" in out.read_text()
    msgfmt(out)


def test_a_comment_gives_the_origin_of_what_no_person_wrote(save, msgfmt):
    path = save("d.po", po('# mine\n#: a.c:1\nmsgid "Go"\nmsgstr ""\n'))
    for translation, above in [
        (Translation(Segment("a"), True, 40, "machine"), "# mmtm: machine translation\n#: a.c:1\n#, fuzzy"),
        (
            Translation(Segment("b"), False, 80, "composed", True, True),
            "# mmtm: composed from the memory, 80%, edited, confirmed\n#: a.c:1",
        ),
        (Translation(Segment("c"), confirmed=True), "#: a.c:1"),
    ]:
        path.write_text(text := translated(path, {0: translation}).read_text())
        assert f'# mine\n{above}\nmsgid "Go"' in text
        msgfmt(path)
