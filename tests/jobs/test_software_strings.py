import pytest

import mmtm
from mmtm.formats.documents import read_document

RUSSIAN = (
    "nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;"
)
FILES = {
    "ru": ["%d файл", "%d файла", "%d файлов"],
    "pl": ["%d plik", "%d pliki", "%d plików"],
    "ar": ["لا ملفات", "ملف واحد", "ملفان", "%d ملفات", "%d ملفًا", "%d ملف"],
    "sl": ["%d datoteka", "%d datoteki", "%d datoteke", "%d datoteke"],
    "ja": ["%d 個のファイル"],
}


def po(language, *entries, rule=""):
    rule = rule and f"Plural-Forms: {rule}\\n"
    return "\n".join([f'msgid ""\nmsgstr "Language: {language}\\n{rule}"\n', *entries])


def entry(context, target="", source="Open"):
    return f'msgctxt "{context}"\n' * bool(context) + f'msgid "{source}"\nmsgstr "{target}"\n'


def plural(*forms, one="%d file", many="%d files"):
    texts = "".join(f'msgstr[{n}] "{text}"\n' for n, text in enumerate(forms or ["", ""]))
    return f'#, c-format\nmsgid "{one}"\nmsgid_plural "{many}"\n{texts}'


@pytest.fixture
def translate(database, file, tmp_path):
    def run(language, old, new):
        with mmtm.open(database, source="en", target=language) as memory:
            memory.import_file(file("old.po", old))
            report = memory.translate(file("new.po", new), out := tmp_path / "out.po")
        return [p.target and p.target.text for p in read_document(out).passages], report, out.read_text()

    return run


def test_each_context_gets_its_own_translation(translate):
    old = po(
        "hu", entry("verb", "Megnyitás"), entry("state", "Nyitva"), entry("door", "Nyitva"), entry("", "Nyit")
    )
    new = po("hu", entry("door"), entry(""), entry("state"), entry("verb"))
    targets, report, _ = translate("hu", old, new)
    assert targets == ["Nyitva", "Nyit", "Nyitva", "Megnyitás"]
    assert report.to_review == 0


def test_another_context_is_no_repetition_and_needs_review(translate):
    old, new = (
        po("hu", entry("verb", "Megnyitás")),
        po("hu", entry("state", "Nyitva"), entry("verb"), entry("x")),
    )
    targets, report, text = translate("hu", old, new)
    assert targets == ["Nyitva", "Megnyitás", "Megnyitás"]
    assert (report.to_review, text.count("fuzzy")) == (1, 1)


def test_contexts_outlive_an_export(memory, file, tmp_path):
    memory.import_file(file("a.po", po("hu", entry("a", "Nyit"), entry("b", "Nyit"), entry("c", "Nyitva"))))
    memory.export(tmp_path / "b.po")
    with mmtm.open(tmp_path / "other.db", source="en", target="hu") as other:
        other.import_file(tmp_path / "b.po")
        best = [other.suggest("Open", context=context).suggestions[0] for context in "abc"]
    assert [(each.target, each.score) for each in best] == [("Nyit", 101), ("Nyit", 101), ("Nyitva", 101)]


@pytest.mark.parametrize("language", FILES)
def test_plural_forms_go_to_their_places(translate, language):
    targets, report, text = translate(
        language, po(language, plural(*FILES[language])), po(language, plural())
    )
    assert (targets, report.to_review, "fuzzy" in text) == (FILES[language], 0, False)


def test_forms_are_matched_by_category_not_by_index(translate):
    turned = RUSSIAN.replace("? 1 : 2", "? 2 : 1")
    new = po("ru", plural(), plural(one="%u file", many="%u files"), rule=turned)
    targets, _, _ = translate("ru", po("ru", plural(*FILES["ru"]), rule=RUSSIAN), new)
    assert targets == ["%d файл", "%d файлов", "%d файла", "%u файл", "%u файлов", "%u файла"]


def test_a_guessed_form_needs_review(translate):
    old = po("ru", entry("", "%d файл", "%d file"), entry("", "%d файлов", "%d files"))
    targets, report, text = translate("ru", old, po("ru", plural()))
    assert (targets, report.to_review) == (["%d файл", "%d файлов", "%d файлов"], 2)
    assert "#, fuzzy" in text


def best(memory, text, **options):
    return memory.suggest(text, **options).suggestions[0]


def test_only_the_texts_of_an_icu_message_are_translated(stored):
    memory = stored(
        *("# note | # jegyzet", "%d notes | %d jegyzet", "one | egy", "other | más", "None | Nincs"),
        "{0} left | Maradt {0}",
    )
    message = "{g, select, male {%s} other {{n,plural,offset:1 =0{%s} one{# %s}  other{# %s}}}}"
    found = best(memory, message % ("None", "None", "note", "notes") + " left")
    assert found.target == "Maradt " + message % ("Nincs", "Nincs", "jegyzet", "jegyzet")
    assert (found.kind, found.warnings) == ("composed", ())
    tagged = '{n, plural, one {<g id="1">None</g>} other {# notes}}'
    assert best(memory, tagged, markup=True).target == tagged.replace("None", "Nincs").replace(
        "notes", "jegyzet"
    )


def test_an_icu_plural_gets_the_forms_of_its_language(database, file):
    with mmtm.open(database, source="en", target="ru") as memory:
        memory.import_file(file("old.po", po("ru", plural(*FILES["ru"]))))
        found = best(memory, "{n, plural, one {# file} other {# files}}")
        assert found.target.startswith("{n, plural, one {# файл} few {# файла} many {# файлов} other {# файл")
        assert [w.message[:23] for w in found.warnings] == ["the plural form “other”"]
        days = "{%s, plural, one {# день} few {# дня} many {# дней} other {# дня}}"
        memory.add("{n, plural, one {# day} other {# days}}", days % "n")
        assert best(memory, "{n, plural, one {# day} other {# days}}").warnings == ()
        found = best(memory, "{count, plural, one {# day} other {# days}}")
        assert (found.target, found.warnings) == (days % "count", ())
        faults = memory.check("{n, plural, other {# days}}", "{m, plural, one {# день} other {# дня}}")
        assert [each.kind for each in faults] == ["placeholder", "placeholder", "plural", "plural"]


@pytest.mark.parametrize(
    ("pair", "asked", "target"),
    [
        ("Format the table | A táblázat formázása", "F&ormat the table", "&A táblázat formázása"),
        ("Format the table | A táblázat formázása", "_Format the table", "A táblázat _formázása"),
        ("F&ormat the table | A táblázat f&ormázása", "Format the table", "A táblázat formázása"),
        ("F&ormat the table | A táblázat f&ormázása", "Format the ta~ble", "A táblázat f~ormázása"),
        ("&Plan R&D | K&F &tervezése", "Plan R&D", "K&F tervezése"),
        ("Con_nect | Kap_csolódás", "_Connect", "Kap_csolódás"),
        ("_Open… | 開く(_O)…", "O&pen…", "開く(&P)…"),
        ("_Open… | 開く(_O)…", "Open…", "開く…"),
        ("_Copy my_var | my_var _másolása", "Copy my_var", "my_var másolása"),
    ],
)
def test_an_accelerator_splits_no_word(stored, pair, asked, target):
    memory = stored(pair)
    for found in (best(memory, asked), best(memory, asked, only="fuzzy")):
        assert (found.target, found.score, found.warnings) == (target, 99, ())


def test_a_stored_label_without_its_mark_is_flagged(stored):
    assert [w.kind for w in best(stored("&Open | Megnyitás"), "&Open").warnings] == ["accelerator"]


@pytest.mark.parametrize(
    ("source", "target", "warned"),
    [
        ("%s has %d items", "%d eleme van ennek: %s", True),
        ("%s has %d items", "%2$d eleme van ennek: %1$s", False),
        ("%s has %d items", "%1$d eleme van ennek: %2$s", True),
        ("%s has %d items", "%2$d eleme van ennek: %s", True),
        ("{} has {:d} items", "{:d} eleme van ennek: {}", True),
        ("{0} has {1} items", "{1} eleme van ennek: {0}", False),
        ("%(a)s has %(b)d items", "%(b)d eleme van ennek: %(a)s", False),
        ("%1 has %L2 items", "%L2 eleme van ennek: %1", False),
        ("%'d items", "elemek", True),
    ],
)
def test_unnumbered_arguments_keep_their_order(memory, source, target, warned):
    assert [each.kind for each in memory.check(source, target)] == ["placeholder"] * warned


def test_a_resource_name_chooses_among_translations(memory, file, tmp_path):
    def xliff(**targets):
        units = "".join(
            f'<trans-unit id="{name}" resname="{name}">'
            f"<source>Open</source><target>{text}</target></trans-unit>"
            for name, text in targets.items()
        )
        pair = 'source-language="en" target-language="hu"'
        return f'<xliff version="1.2"><file {pair}><body>{units}</body></file></xliff>'

    memory.import_file(file("old.xlf", xliff(verb="Megnyitás", state="Nyitva")))
    memory.translate(file("new.xlf", xliff(state="", verb="")), out := tmp_path / "out.xlf")
    assert [p.target.text for p in read_document(out).passages] == ["Nyitva", "Megnyitás"]


def test_a_job_keeps_contexts_apart(memory, file, tmp_path):
    def first(context):
        return best(memory, "Open", context=context).target

    with memory.open_job(file("a.po", po("hu", *map(entry, "abc"))), drafts=tmp_path) as job:
        for n, target in enumerate(["Nyit", "Nyit", "Nyitva"]):
            job.edit(n, target)
            assert job.confirm(n) == 0
            job.store()
        assert (job.usage(1), [*map(first, "abc")]) == (("b", None), ["Nyit", "Nyit", "Nyitva"])
        job.edit(1, "Nyitva")
        job.confirm(1)
        job.store()
        assert [*map(first, "abc")] == ["Nyit", "Nyitva", "Nyitva"]
    with memory.open_job(file("a.po", po("hu", *map(entry, "cba"))), drafts=tmp_path) as job:
        assert ([each.target for each in job.segments]) == ["Nyitva", "Nyitva", "Nyit"]
