import pytest

from mmtm.text.joining import join


@pytest.mark.parametrize(
    ("language", "sentences", "text"),
    [
        ("ja", ["保存します。", "閉じます。"], "保存します。閉じます。"),
        ("ja", ["「はい。」", "PDF を開く。"], "「はい。」PDF を開く。"),
        ("ja", ["保存します。[1]", "閉じます。"], "保存します。[1]閉じます。"),
        ("ja", ["Save it.", "閉じます。"], "Save it. 閉じます。"),
        ("zh-TW", ["他說：“好。”", "走了。"], "他說：“好。”走了。"),
        ("ko", ["제목은 大學", "닫으세요."], "제목은 大學 닫으세요."),
        ("th", ["บันทึกไฟล์", "ปิดหน้าต่าง"], "บันทึกไฟล์ ปิดหน้าต่าง"),
        ("en", ["It is called 東京", "", "Go there."], "It is called 東京 Go there."),
        (None, ["開く。", "閉じる。"], "開く。閉じる。"),
    ],
)
def test_the_language_decides_what_joins_sentences(language, sentences, text):
    assert join(sentences, language) == text
