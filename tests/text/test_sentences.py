import random
import unicodedata

import pytest

from mmtm.errors import FileError
from mmtm.text import srx
from mmtm.text.sentences import split


def cut(text, language, rules=None):
    return "|".join(text[start:end] for start, end in split(text, language, rules))


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "Ask Dr. Lee, e.g. Monday.|Is it 3.5?|Yes!"),
        ("en-GB", "Take pens, ink etc.|The U.S. Army has No. 5.|I said no.|Go."),
        ("en", 'J. R. Smith said "Go."|"Why?" she asked.|Use plan B.|It works.'),
        (
            "en",
            "Save the file.[1]|Open it.²|Go.[2][3]|Say “so.”[a]|Then (go.)*|Shut the door.12|See Fig.1 Here",
        ),
        ("zh", "保存。[1]|打开。|[提示]好。"),
        (
            "cs",
            "Žije např. v Brně, ul. Masarykova 5.|Pracuje tam.|Má psy atd.|To řekl Ing. Novák 5. 3. 2021.",
        ),
        ("uk", "Живе на вул. Шевченка у м. Київ.|Див. рис. 5 тут.|Немає %s.|Далі 5 м.|Кінець."),
        ("el", "Ο κ. Παππάς ήρθε.|Έφυγε;|Ναι."),
        ("tr", "Doç. Dr. Can geldi.|Gitti."),
        ("ro", "Dl. Popescu stă pe str. Mare nr. 5.|Da."),
        ("ar", "جاء د. أحمد.|ثم ذهب."),
        ("hi", "डॉ. शर्मा आए।|यह है.|ठीक"),
        ("ka", "ეს არის.|ის არის."),
        ("en", "1.2. Scope of a.txt [...] Here"),
        ("hu", "2019. március 20. napján kelt.|A határidő 2019. 03. 20.|Ez a 3. Magyar Napok éve."),
        ("hu", "Itt élt II. Rákóczi Ferenc, ún. Nagyságos.|Lásd pl. Pécset stb.|Az ára 10.|Kattintson ide."),
        ("de", "Am 3. Oktober kam z. B. Dr. Roth.|Das war 1990.|Siehe Seite 3.|Klicken Sie im 2. Fenster."),
        ("fr", "M. Roy dit : « Viens ! »|Voir l'art. 5.|Pourquoi ?|« Non. »"),
        ("es", "Vino el Sr. Ruiz.|¿Por qué?|¡No sé!"),
        ("pl", "Zob. art. 5 ust. 2.|Było to w 2019 r.|Na ul. Długiej, w 3. Dywizji."),
        ("hi", "यह घर है।|वह पेड़ है।"),
        ("rhg-MM", "One here.|Two by A. Writer."),
        (None, "One.|Two."),
    ],
)
def test_sentences(language, expected, form):
    expected = unicodedata.normalize(form, expected)
    assert cut(expected.replace("|", " "), language) == expected


def test_full_width_stops_need_no_space():
    assert cut("設定を開く。「はい！」次へ", "ja") == "設定を開く。|「はい！」|次へ"


@pytest.mark.parametrize("seed", range(30))
def test_only_white_space_is_left_out(seed):
    rng = random.Random(seed)
    text = "".join(rng.choices([*' .!?"»(。\n', "A", "b", "3", "Dr.", " The", "II"], k=60))
    spans = split(text, rng.choice(["en", "hu", "de"]))
    assert all(text[a:b] == text[a:b].strip() != "" for a, b in spans)
    assert "".join("".join(text[a:b] for a, b in spans).split()) == "".join(text.split())


def test_a_users_grammar(tmp_path):
    for language, text in {"it": 'never_end = ["sig."]', "nl": "never = []"}.items():
        folder = tmp_path / "config" / "grammars" / language
        folder.mkdir(parents=True)
        (folder / "sentences.toml").write_text(text)
    assert cut("Ecco il Sig. Neri. Bene.", "it") == "Ecco il Sig. Neri.|Bene."
    with pytest.raises(FileError, match="unknown key 'never'"):
        split("", "nl")


def rule(breaks, before, after=r"\s"):
    return (
        f'<rule break="{breaks}"><beforebreak>{before}</beforebreak><afterbreak>{after}</afterbreak></rule>'
    )


@pytest.fixture
def rules(tmp_path):
    def write(english, header='<header cascade="yes"/>', wrap="{}", others=".*"):
        maps = (
            '<languagemap languagepattern="EN.*" languagerulename="en"/>'
            f'<languagemap languagepattern="{others}" languagerulename="any"/>'
        )
        path = tmp_path / "rules.srx"
        path.write_text(
            f'<srx xmlns="http://www.lisa.org/srx20">{header}<body><languagerules>\n'
            f'<languagerule languagerulename="en">{english}</languagerule>'
            f'<languagerule languagerulename="any">{rule("yes", "[.;]")}</languagerule>'
            f"</languagerules><maprules>{wrap.format(maps)}</maprules></body></srx>"
        )
        return path

    return write


def test_the_first_srx_rule_that_matches_decides(rules):
    path = rules(rule("yes", r"\.", " Now") + rule("no", r"\b\QMr.\E") + rule("yes", r"\x{2022}", ""))
    assert cut("Mr. A; b•c Mr. Now", "en-GB", path) == "Mr. A;|b•|c Mr.|Now"
    assert cut("Mr. A", "hu", path) == "Mr.|A"


def test_srx_1_does_not_cascade(rules):
    path = rules(rule("yes", ":"), "<header/>", '<maprule maprulename="a">{}</maprule>')
    assert cut("A: b. C", "en", path) == "A:|b. C"


def test_srx_may_amend_the_built_in_rules(rules):
    path = rules(rule("no", "Yahoo!"), '<header><options useIcu4jBreakRules="yes"/></header>')
    assert cut("Use Yahoo! Mail! Now.", "en", path) == "Use Yahoo! Mail!|Now."


def test_faulty_srx(rules, monkeypatch):
    with pytest.raises(FileError, match="line 2: not a regular expression"):
        split("", "en", rules(rule("yes", "[a")))
    with pytest.raises(FileError, match="no rules for hu"):
        split("", "hu", rules("", others="de"))
    with pytest.raises(FileError, match="not well-formed"):
        split("", "en", rules("<rule>"))
    monkeypatch.setattr(srx, "PATIENCE", 0.05)
    with pytest.raises(FileError, match="line 2: this rule takes too long"):
        split("a" * 80, "en", rules(rule("yes", "(a|aa)+", "[^a]")))
