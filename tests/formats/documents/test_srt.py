"""Subtitles: only the words change."""

import random

import pytest
from made_documents import saved, shouted, sources, translated

from mmtm.errors import FileError
from mmtm.formats.documents import read_document
from mmtm.text.markup import escape

TIMES = "00:00:01,000 --> 00:00:02,500"


def cues(*texts, end="\n"):
    return "\n".join(f"{n}\n{TIMES} X1:10 Y1:5\n{text}\n" for n, text in enumerate(texts, 1)).replace(
        "\n", end
    )


@pytest.mark.parametrize(
    ("text", "found", "targets", "written"),
    [
        (
            "We left the\nhouse.",
            ["We left the house."],
            ["El is mentünk hazulról."],
            "El is mentünk\nhazulról.",
        ),
        ("Ask Dr.\nLee.", ["Ask Dr. Lee."], ["Kérdezz!"], "Kérdezz!"),
        ("Go.\nI will stay.", ["Go.", "I will stay."], ["Menj csak el.", "Jó."], "Menj csak el.\nJó."),
        ("- Who\n-Me, I\nthink", ["Who", "Me, I think"], ["Ki", None], "- Ki\n-Me, I\nthink"),
        ("<i>- Who?</i>\n<i>- Me.</i>", ["Who?", "Me."], ["Ki?", "Én."], "<i>- Ki?</i>\n<i>- Én.</i>"),
        (r"{\an8}<i>Far</i>" "\n<i>away</i>", ["Far away"], ["Jó messze"], r"{\an8}<i>Jó" "\nmessze</i>"),
        (
            'A <font color="red">red</font>\ncar',
            ['A <g id="1">red</g> car'],
            ['Egy <g id="1">piros</g> versenyautó'],
            'Egy <font color="red">piros</font>\nversenyautó',
        ),
        ("[door slams]\nwho is it", ["[door slams]", "who is it"], ["[ajtó]", "ki az"], "[ajtó]\nki az"),
        ("Yes", ["Yes"], ["Igen, ez bizony így van, és ezen nem változtatunk"], None),
        ("We left\nit.", ["We left it."], ["ここを出た、もう戻らない。"], "ここを出た、\nもう戻らない。"),
        ("Yes", ["Yes"], [f"a\n\n2\n{TIMES}\nb"], "a\n2\n00:00:01,000 → 00:00:02,500\nb"),
        ("-5 degrees", ["-5 degrees"], ["Mínusz 5"], "Mínusz 5"),
    ],
)
def test_a_cue_is_translated_whole_and_broken_again(tmp_path, text, found, targets, written):
    path = saved(tmp_path / "a.srt", cues(text, "42"))
    assert sources(path)[:-1] == found
    written = written or "Igen, ez bizony így van,\nés ezen nem változtatunk"
    assert translated(path, targets).read_text() == cues(written, "42")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_the_form_of_the_file_stays(tmp_path, encoding, end):
    path = saved(tmp_path / "a.srt", cues("One  \ntwo", "Three", end=end), encoding)
    assert translated(path, []).read_bytes() == path.read_bytes()
    assert translated(path, ["One two", "Three"]).read_bytes() == path.read_bytes()
    assert translated(path, ["Egy kettő"]).read_bytes() == cues("Egy\nkettő", "Three", end=end).encode(
        encoding
    )


def test_cues_need_no_number_or_blank_line_and_doubts_are_listed(tmp_path, caplog):
    path = saved(tmp_path / "a.srt", f"{TIMES}\nOne\n7\n{TIMES}\nTwo\n\nMore\n\n8\n{TIMES}\n\n")
    assert read_document(path, "en").passages[1].notes == ("00:00:01,000 to 00:00:02,500",)
    output = translated(path, [None, "Kettő", "Még"], review=True)
    assert output.read_text() == path.read_text().replace("Two", "Kettő").replace("More", "Még")
    assert caplog.messages[-1].endswith("check cue 7")


@pytest.mark.parametrize(
    ("text", "line"), [("Just text\n", 1), (cues("a") + "\n2\n00:00:03,000 --> x\nb", 6)]
)
def test_a_broken_timing_is_named(tmp_path, text, line):
    with pytest.raises(FileError, match=f"line {line}: expected a cue's times"):
        sources(saved(tmp_path / "a.srt", text))


@pytest.mark.parametrize("seed", range(40))
def test_no_translation_changes_the_cues(tmp_path, seed):
    rng = random.Random(seed)
    bits = ["one ", "Two. ", "\nx ", "\n- y ", "<i>", "</i>", "</i>\n<i>z", r"{\an8}", "<b>b</b> "]
    path = saved(tmp_path / "a.srt", cues(*("A " + "".join(rng.choices(bits, k=6)) for _ in range(3))))
    document, output = read_document(path, "en", "hu"), tmp_path / "b.srt"
    document.write(output, shouted(document))
    words = [" ".join(p.source.text for p in read_document(f, "en").passages).split() for f in (path, output)]
    assert [word.upper() for word in words[0]] == words[1]
    awkward = ["\n", "\r\n", " ", "a", "9", TIMES, "\x00"]
    text = translated(
        path, [escape("".join(rng.choices(awkward, k=7))) for _ in document.passages]
    ).read_text()
    assert (text.count("-->"), text.count("\n\n")) == (3, 2)
