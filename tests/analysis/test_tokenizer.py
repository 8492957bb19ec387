import pytest

from mmtm.analysis.tokenizer import tokenize


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("fi", "PDF-et, 3-as e-mail: 0,5.", "PDF-et , 3-as e-mail : 0,5 ."),
        (
            "fi",
            "(https://example.org/a?b=1). me@example.org,",
            "( https://example.org/a?b=1 ) . me@example.org ,",
        ),
        ("fi", "%s, %1$d {name} {0} %NAME %s-t 5%", "%s , %1$d {name} {0} %NAME %s-t 5 %"),
        ("fi", "a,b - c... 1,", "a , b - c ... 1 ,"),
        ("fi", "設定をPDFで", "設 定 を PDF で"),
        ("ja", "設定をPDFで", "設定 を PDF で"),
        ("ja", "新しいサーバーに接続できません。", "新しい サーバー に 接続 できません 。"),
        ("ja", "再起動時に電源設定画面を開きます", "再 起動 時 に 電源 設定 画面 を 開き ます"),
        ("zh-CN", "删除所有文件。", "删除 所有 文件 。"),
        ("zh-TW", "請檢查網路設定", "請 檢查 網路 設定"),
        ("th", "ไม่สามารถเปิดแฟ้ม", "ไม่ สามารถ เปิด แฟ้ม"),
        ("fi", "cafe\u0301 👨\u200d👩\u200d👧🇭🇺", "cafe\u0301 👨\u200d👩\u200d👧 🇭🇺"),
        ("fr", "L’option qu'il a aujourd'hui, d'abord", "L’ option qu' il a aujourd'hui , d'abord"),
        ("fr", "Voulez-vous l'arrière-plan ?", "Voulez -vous l' arrière-plan ?"),
        ("en", "Don't use the user's, e.g. this.", "Do n't use the user 's , e.g. this ."),
        ("de-AT", "Vgl. z.B. Nr.5 im Abbild.", "Vgl. z.B. Nr. 5 im Abbild ."),
    ],
)
def test_tokens(language, text, expected):
    tokens = tokenize(text, language)
    assert [word for word, _ in tokens] == expected.split()
    assert all(text.startswith(word, start) for word, start in tokens)
