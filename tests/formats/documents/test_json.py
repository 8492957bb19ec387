"""JSON string files: only the values that are text change."""

import json
import random

import pytest
from made_documents import saved, shouted, sources, translated

from mmtm.errors import FileError
from mmtm.formats.documents import Translation, read_document
from mmtm.text.segment import Segment

NESTED = """{ // menu
\t"menu" : {"open":"Open. Now.", "n": 1.50e3, "list": [" One\\n", [true, "Two"],]},
  "url": "https://example.com/a", "mail": "a@example.com", "colour": "#fff", "icon": "img/a.png",
  "only": "{{count}} / %s", "link": "@:menu.open", "empty": "", "slash": "On\\/off \\u003cb>"
}"""
PLURAL = "{n, plural, one {# file} other {# files}}"


def notes(path):
    return [(p.source.text, *p.notes) for p in read_document(path, "en").passages]


def test_values_are_translated_and_all_else_stays(tmp_path):
    path = saved(tmp_path / "a.json", NESTED.replace("\n", "\r\n"), "utf-8-sig")
    assert notes(path) == [
        ("Open. Now.", "menu.open"),
        ("One", "menu.list[0]"),
        ("Two", "menu.list[1][1]"),
        ("On/off <b>", "slash"),
    ]
    assert translated(path, sources(path)).read_bytes() == path.read_bytes()
    output = translated(path, ['Nyisd "ki"', "Első", "", "Be/ki &lt;b>"])
    changes = {"Open. Now.": 'Nyisd \\"ki\\"', "One": "Első", "On\\/off": "Be\\/ki"}
    expected = path.read_bytes()
    for old, new in changes.items():
        expected = expected.replace(old.encode(), new.encode())
    assert output.read_bytes() == expected


def test_a_file_in_ascii_stays_so(tmp_path):
    path = saved(tmp_path / "a.json", json.dumps(["Café", "Tea"]))
    assert translated(path, [None, "Tű 🍵"]).read_text() == json.dumps(["Café", "Tű 🍵"])


def test_only_the_message_of_a_chrome_entry_is_text(tmp_path):
    entry = {"message": "Hi $USER$", "description": "Greets", "placeholders": {"user": {"example": "Ann"}}}
    assert notes(saved(tmp_path / "a.json", json.dumps({"hi": entry}))) == [("Hi $USER$", "hi", "Greets")]
    other = {"error": {"title": "Oh", "message": "Failed"}}
    assert sources(saved(tmp_path / "b.json", json.dumps(other))) == ["Oh", "Failed"]


def test_arb_metadata_is_a_note_and_the_locale_follows(tmp_path):
    data = {
        "@@locale": "en",
        "n": PLURAL,
        "@n": {"description": "Count", "placeholders": {"n": {"type": "int"}}},
    }
    path, target = saved(tmp_path / "a.arb", json.dumps(data)), "{n, plural, other {# arquivos}}"
    assert notes(path) == [(PLURAL, "n", "Count")]
    output = translated(path, [target], languages=("en", "pt-BR"))
    assert json.loads(output.read_text()) == data | {"@@locale": "pt_BR", "n": target}


@pytest.mark.parametrize(
    "source", ["Hi {{name}}", "Hi {{- a, number}}", "Hi $USER$", "See $t(a.b)", "Hi %s", "Hi {0}", PLURAL]
)
def test_a_draft_that_would_break_the_program_is_kept_out(tmp_path, caplog, source):
    path, output = saved(tmp_path / "a.json", json.dumps({"hi": source})), tmp_path / "b.json"
    assert translated(path, ["Szia"], review=True).read_bytes() == path.read_bytes()
    assert caplog.messages[-1].endswith("is not written: hi")
    read_document(path, "en").write(output, {0: Translation(Segment("Szia"), confirmed=True)})
    assert sources(output) == ["Szia"]
    assert caplog.messages[-1].endswith("not those of the source in hi")


def test_a_plural_form_may_do_without_its_count(tmp_path):
    path = saved(tmp_path / "a.json", '{"file_one": "{{count}} file"}')
    assert sources(translated(path, ["Egy fájl"])) == ["Egy fájl"]


@pytest.mark.parametrize(
    ("text", "fault"),
    [('{\n"a" "b"}', "line 2: not valid JSON"), ("", "not valid JSON"), ("[" * 200_000, "nested too deeply")],
    ids=["colon", "empty", "deep"],
)
def test_faults_are_named(tmp_path, text, fault):
    with pytest.raises(FileError, match=fault):
        sources(saved(tmp_path / "a.json", text))


@pytest.mark.parametrize("seed", range(30))
def test_any_tree_keeps_its_shape(tmp_path, seed):
    def tree(rng, case, depth=0):
        text = "a" + "".join(rng.choices([*'"\\/,:[]ő\n\t *', "//", ",]"], k=5)) + "z"
        match rng.randrange(4 if depth < 3 else 2) if depth else 3:
            case 0:
                return case(text)
            case 1:
                return rng.choice([1, None, True, 2.5])
            case 2:
                return [tree(rng, case, depth + 1) for _ in range(rng.randrange(4))]
        return {f"{text}{n}": tree(rng, case, depth + 1) for n in range(4)}

    before, after = (
        json.dumps(tree(random.Random(seed), case), indent=seed % 3 or None, ensure_ascii=False)
        for case in (str.lower, str.upper)
    )
    document = read_document(saved(tmp_path / "a.json", before), "en")
    document.write(tmp_path / "b.json", shouted(document))
    assert (tmp_path / "b.json").read_text() == after
