"""What holds for any text, over the whole chain. conftest.py fails a test in which a stage broke."""

import random

import pytest

import mmtm

# English | Hungarian | German | Japanese
ROWS = """
Open the file. | Nyissa meg a fájlt. | Öffnen Sie die Datei. | ファイルを開きます。
Close the file. | Zárja be a fájlt. | Schließen Sie die Datei. | ファイルを閉じます。
Open the new window. | Nyissa meg az új ablakot. | Öffnen Sie das neue Fenster. | 新しいウィンドウを開きます。
Do not delete the window. | Ne törölje az ablakot. | Löschen Sie das Fenster nicht. | ウィンドウを削除しません。
Delete 3 files (5%). | Töröljön 3 fájlt (5%). | Löschen Sie 3 Dateien (5 %). | 3 個のファイルを削除します (5%)。
Card (4 × 6 in.) | Kártya (4 × 6 hüvelyk) | Karte (4 × 6 Zoll) | カード (4 × 6 インチ)
_Save “%s” as PDF… | „%s” _mentése PDF-ként… | „%s“ als PDF _speichern… | “%s”をPDFで保存(_S)…
Amendment to Directive 2015/1535 | A 2015/1535 irányelv módosítása | Änderung der Richtlinie 2015/1535 | 指令2015/1535の改正
It ends on 2 March 2007. | 2007. március 2-án ér véget. | Es endet am 2. März 2007. | 2007年3月2日に終了します。
file | fájl | Datei | ファイル
"""  # noqa: E501
TABLE = [line.split(" | ") for line in ROWS.strip().splitlines()]
LANGUAGES = ["en", "hu", "de", "ja"]
SPACES = ["\u00a0", "\u202f", "\u3000", "\t", "\n", "  ", "\u200b", ""]
SIGNS = "×½²()[“'-–…/%&<_😀\u0301\u00adー0٣İß"
VALUES = ["-1,5", "1/2/3", "25:61", "77/93/EEC", "XIV", "%1$s", "{0}", "a@b.example"]
ODD = [*SIGNS, *VALUES, "NOT", "zorble", "設定", "ไม่", "e.g.", "x" * 80]
FIXED = ["Wallet (2 × 3 in.)", "Amendment to Directive\u00a02003/87/EC", "zorble", "", "\u00a0", "×", "()"]


def odd_texts(column, count=40):
    chance = random.Random(column)
    sentences = [row[column].split() for row in TABLE]
    yield from FIXED
    for _ in range(count):
        words = list(chance.choice(sentences))
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(words) + 1)
            new = chance.choice([[], [chance.choice(ODD)], [chance.choice(chance.choice(sentences))]])
            words[at : at + chance.randrange(2)] = new
        yield "".join(word + (chance.choice(SPACES) if chance.random() < 0.2 else " ") for word in words)


@pytest.fixture(scope="module", params=["en-hu", "en-de", "en-ja", "ja-en"])
def answers(request, tmp_path_factory):
    """Each text with its look-up, and with a second one from the memory opened anew and asked backwards."""
    source, target = request.param.split("-")
    ours, theirs = LANGUAGES.index(source), LANGUAGES.index(target)
    home, texts = tmp_path_factory.mktemp("properties"), list(dict.fromkeys(odd_texts(ours)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MMTM_CONFIG", str(home / "config"))
        patch.setenv("XDG_CACHE_HOME", str(home / "cache"))
        with mmtm.open(home / "m.db", source=source, target=target) as memory:
            for row in TABLE:
                memory.add(row[ours], row[theirs])
            memory.annotate()
            first = {text: memory.suggest(text, all_stages=True, threshold=40) for text in texts}
        with mmtm.open(home / "m.db", source=source, target=target) as memory:
            again = {text: memory.suggest(text, all_stages=True, threshold=40) for text in texts[::-1]}
    return [(text, first[text], again[text]) for text in texts]


def suggestions(answers):
    found = [each for _, lookup, _ in answers for each in lookup.suggestions]
    assert {"composed", "fuzzy", "machine"} <= {each.kind for each in found}
    return found


def test_no_stage_breaks(answers):
    assert not [s.reason for _, lookup, _ in answers for s in lookup.stages if "is a bug" in s.reason]


def test_a_text_with_a_word_gets_a_suggestion(answers):
    assert not [text for text, lookup, _ in answers if any(map(str.isalpha, text)) and not lookup.suggestions]


def test_parts_and_doubts_lie_inside_the_target(answers):
    for each in suggestions(answers):
        assert each.target.strip()
        for spans in [part.chars for part in each.trace.parts], each.doubts:
            assert all(0 <= start < end <= len(each.target) for start, end in spans), each
        assert all(each.target[slice(*part.chars)] == part.text for part in each.trace.parts), each


def test_scores_are_in_range(answers):
    for each in suggestions(answers):
        assert isinstance(each.score, int) and 0 <= each.score <= (101 if each.kind == "exact" else 99), each
        assert each.confidence is None or 0 <= each.confidence <= 1, each


def test_the_same_question_gets_the_same_answer(answers):
    for _, first, again in answers:
        assert first == again
