import pytest

from mmtm.errors import FileError
from mmtm.rules import check_rules, rules_for

# The three rules of Gintrowicz and Jassem, with their examples.
PAPER = r"""
[[rules]]
name = "date with slashes"
to = "en"
instance = '(\d{1,2})\.(\d{1,2})\.(\d{2,4})'
source = '(\d{1,2})\.(\d{1,2})\.(\d{2,4})'
target = '\d{1,2}/\d{1,2}/\d{2,4}'
order = [{ group = 1, suffix = "/" }, { group = 2, suffix = "/" }, { group = 3 }]
[[rules.examples]]
new = "Egzamin jest zaplanowany na 18.02.2008."
source = "Egzamin jest zaplanowany na 15.01.2007."
target = "The exam is planned for 15/01/2007."
result = "The exam is planned for 18/02/2008."

[[rules]]
name = "date with a month's name"
to = "en"
instance = '(\d{1,2})\.(\d{1,2})\.(\d{2,4})'
target = '\d{1,2} {month} \d{2,4}'
order = [
    { group = 1, suffix = " ", convert = "unpadded" },
    { group = 2, suffix = " ", convert = "month_name" },
    { group = 3 },
]
examples = [{ new = "12.05.2008", source = "02.03.2007", target = "2 March 2007", result = "12 May 2008" }]

[[rules]]
name = "time"
to = "en"
instance = '([0-2]?\d):([0-5]\d)'
target = '\d\d?(?::\d\d)? [AP]M'
order = [
    { group = 1, suffix = ":", convert = "hour12" },
    { group = 2, suffix = " " },
    { group = 1, convert = "am_pm" },
]
[[rules.examples]]
new = "Egzamin jest zaplanowany na 12.05.2008, na godzinę 15:15."
source = "Egzamin jest zaplanowany na 02.03.2007, na godzinę 13:00."
target = "The exam is planned for 2 March 2007, at 1 PM."
result = "The exam is planned for 12 May 2008, at 3:15 PM."
"""
RULE = r"""
[[rules]]
name = "seat"
to = "de"
instance = 'seat (\d+)([a-f])'
target = '[A-F]/\d+'
order = [{ group = 2, suffix = "/", convert = "upper" }, { group = 1 }]
examples = [{ new = "Take seat 7c", source = "Take seat 3a", target = "Platz A/3", result = "Platz C/7" }]
"""
COLOURS = """
[[sets]]
name = "colour"
members = [{ en = "red", de = ["rot", "rote"] }, { en = "sky blue", de = ["hellblau", "hellblaue"] }]
examples = [{ to = "de", new = "It is sky blue", source = "It is red", target = "rot", result = "hellblau" }]
"""


@pytest.fixture
def write(tmp_path):
    def write(language, text):
        path = tmp_path / "config" / "grammars" / language / "rules.toml"
        path.parent.mkdir(parents=True)
        path.write_text(text, encoding="utf-8")
        return path

    return write


def test_the_shipped_rules_pass_their_examples():
    report = check_rules()
    assert report.failures == []
    assert report.examples >= report.rules > 30


def test_the_rules_of_the_paper(write):
    report = check_rules([write("pl", PAPER)])
    assert (report.rules, report.examples, report.failures) == (3, 3, [])
    adapted = rules_for("pl", "en").adapt("12.05.2008, 15:15", "02.03.2007, 13:00", "1 PM, 2 March 2007")
    assert adapted.target == "3:15 PM, 12 May 2008"


def test_text_that_a_rule_changed_is_not_touched_again(write):
    write("en", RULE)
    adapted = rules_for("en", "de").adapt("seat 7c, car 9", "seat 3a, car 7", "Wagen 7, A/3")
    assert (adapted.target, adapted.doubts) == ("Wagen 9, C/7", ())


def test_a_rule_leaves_a_target_that_does_not_correspond(write):
    write("en", RULE)
    adapted = rules_for("en", "de").adapt("seat 7c", "seat 3a", "Platz B/4")
    assert adapted.target == "Platz B/4"
    assert adapted.doubts


def test_a_difference_that_only_a_rule_sees_is_flagged(write):
    write("en", RULE)
    assert rules_for("en", "de").adapt("seat 3c", "seat 3a", "Platz 3 am Fenster").doubts


def test_a_users_set_adds_to_the_shipped_rules(write, monkeypatch, tmp_path):
    write("und", COLOURS)
    rules = rules_for("en", "de")
    assert rules.adapt("4 sky blue cars", "3 red cars", "3 rote Autos").target == "4 hellblaue Autos"
    assert rules.mask("4 sky blue cars") == "_number_ _colour_ cars"
    assert check_rules().failures == []
    monkeypatch.setenv("MMTM_CONFIG", str(tmp_path / "other"))
    assert rules_for("en", "de").version != rules.version


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("([a-f])", "([a-f]", "bad pattern"),
        ("([a-f])", "({letter})", "{letter} is not defined"),
        ("upper", "shout", "unknown conversion 'shout'"),
        ("group = 2", "group = 3", "group 3"),
        ("Platz C/7", "Platz C/8", "gives 'Platz C/7'"),
        ("[A-F]/", "[A-F]:", "does not apply"),
        ('to = "de"', "", "'to' is missing"),
        ('to = "de"', 'to = "German"', "not a language code"),
        ("examples =", "example =", "unknown key 'example'"),
        ("examples =", "# ", "no examples"),
    ],
)
def test_a_bad_rule_is_named_with_its_line(write, old, new, cause):
    path = write("en", RULE.replace('"seat"', '"good"') + RULE.replace(old, new))
    (failure,) = check_rules([path]).failures
    assert (failure.file, failure.line, failure.rule) == (path, 10, "seat")
    assert cause in failure.cause


@pytest.mark.parametrize(
    "text", ["a = = 1", "rules = 1", "rules = [1]", "[define]\nx = '('", "[names]\nx = ['a']"]
)
def test_a_bad_file_is_named(write, text):
    path = write("en", text)
    assert {failure.file for failure in check_rules([path]).failures} == {path}
    with pytest.raises(FileError, match=r"rules\.toml"):
        rules_for("en", "de")


def test_a_runaway_pattern_is_stopped(write, caplog):
    text = "a" * 60 + "!"
    path = write("en", f"[[values]]\nname = 'slow'\nkind = 'x'\npattern = '(a|aa)+$'\nexamples = ['{text}']")
    assert rules_for("en", "de").adapt(f"{text} 7", f"{text} 5", "Nr. 5").target == "Nr. 7"
    (notice,) = caplog.messages
    assert "line 1: rule 'slow'" in notice
    assert "ran for over" in check_rules([path]).failures[0].cause
