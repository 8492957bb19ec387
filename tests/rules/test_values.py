import random

import pytest
import regex

from mmtm.rules import rules_for
from mmtm.rules.language import _any
from mmtm.text.markup import parse_markup


def test_a_mask_has_one_token_a_value():
    mask = rules_for("en", "hu").mask
    assert mask("On 2 March 2007 pay EUR 1,200.50 (3%).") == "On _date_ pay _money_ (_percent_)."
    assert mask("On 30.11.2016 pay $7 (12.5 %).") == "On _date_ pay _money_ (_percent_)."
    assert rules_for("hu", "en").mask("hétfőn a 3-as") == "_weekday_ a _number_"


@pytest.mark.parametrize(
    "text", ["May I go?", "March on.", "A plan", "SAVE ALL", "=SUM(x)", "T.DIST", "Mayor"]
)
def test_ordinary_words_are_not_values(text):
    assert rules_for("en", "hu").values(text) == []


@pytest.mark.parametrize(
    ("target", "text", "converted"),
    [
        ("hu", "0.5", "0,5"),
        ("de", "1,234.50", "1.234,50"),
        ("de", "2019", "2019"),
        ("hu", "2 March 2007", "2007. március 2."),
        ("pl", "March 2, 2007", "2 marca 2007"),
        ("de", "30/11/2016", "30.11.2016"),
        ("de", "02/03/2016", "02/03/2016"),
        ("de", "3:15 PM", "15:15"),
        ("de", "$5.50", "5,50\u00a0$"),
        ("de", "1.5%", "1,5\u00a0%"),
        ("fr", "1.5 MB", "1,5 Mo"),
        ("fr", "21st", "21e"),
        ("pl", "in March", "marzec"),
        ("hu", "section 2.1", "2.1"),
        ("hu", "7.4.12", "7.4.12"),
        ("hu", "4410-0021", "4410-0021"),
        ("hu", "77/93/EEC", "77/93/EGK"),
        ("hu", "XIV", "XIV"),
    ],
)
def test_convert(target, text, converted):
    rules = rules_for("en", target)
    assert [rules.convert(value) for value in rules.values(text)] == [converted]


def check(source, target):
    return rules_for("en", "hu").check(parse_markup(source), parse_markup(target))


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("1,234.5 m on 2 March 2007 at 1 PM", "2007. március 2-án 13:00-kor 1 234,5 m"),
        ("Wait 2 days or one week", "Várjon két napot vagy 1 hetet"),
        ("2 to 5 March 2007", "2007. március 2. és 5. között"),
        ("f(1,2) in Sheet1", "f(1;2) a Munkalap 1 lapon"),
        ("%s of %d", "%2$d / %1$s"),
        ("a 3D chart", "térbeli diagram"),
        ('<g id="1">a</g><x id="2"/>', '<x id="2"/><g id="1">a</g>'),
    ],
)
def test_a_right_translation_has_no_warning(source, target):
    assert check(source, target) == []


@pytest.mark.parametrize(
    ("source", "target", "kind", "named"),
    [
        ("15 days", "51 nap", "number", "15"),
        ("1.5 days", "15 nap", "number", "1.5"),
        ("Set -5", "Legyen 5", "number", "-5"),
        ("5 km", "5 kg", "number", "5 km"),
        ("2 March 2007", "2007. május 2.", "number", "2 March 2007"),
        ("1 PM", "1:00", "number", "1:00"),
        ("Act 77/93", "93/77 törvény", "number", "77/93"),
        ("cell A1", "B1 cella", "number", "A1"),
        ("Annex II", "III. melléklet", "number", "II"),
        ("on Monday", "kedden", "number", "Monday"),
        ("Open Sheet2", "Munkalap3 megnyitása", "number", "Sheet2"),
        ("Some days", "30 nap", "number", "30"),
        ("%s and %s", "%s", "placeholder", "%s"),
        ("{name}", "{név}", "placeholder", "{name}"),
        ('<g id="1">a</g>', "a", "tag", "'1'"),
        ('<bx id="1"/>a<ex id="1"/>', '<ex id="1"/>a<bx id="1"/>', "tag", "before they open"),
    ],
)
def test_a_difference_is_named(source, target, kind, named):
    found = check(source, target)
    assert found[0][0] == kind
    assert named in found[0][1]


def test_a_pattern_for_names_takes_the_longest_and_no_other():
    rng = random.Random(1)

    def word(longest):
        return "".join(rng.choices("ab.|", k=rng.randint(1, longest)))

    for _ in range(300):
        names = {word(4) for _ in range(rng.randrange(12))}
        pattern = regex.compile(_any(names))
        for text in (word(5) for _ in range(20)):
            match = pattern.match(text)
            assert (match and match[0]) == max(filter(text.startswith, names), key=len, default=None)
            assert bool(pattern.fullmatch(text)) == (text in names)
