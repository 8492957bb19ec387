# ruff: noqa: E501
"""Digits, dates and amounts in languages that have only what CLDR says of them."""

import datetime
import random

import pytest
from babel.dates import format_date

from mmtm.rules import digits, rules_for
from mmtm.text.segment import Segment


def rows(table):
    return [[cell.strip() for cell in line.split("|")] for line in table.strip().splitlines()]


# pair | stored source | stored target | new sentence | its translation, or ? for a doubt
ADAPTED = """
en>ja | Chapter 3 | 第３章 | Chapter 5 | 第５章
ja>en | 第３章 | Chapter 3 | 第１５章 | Chapter 15
en>fa | Page 12 of the book | صفحه ۱۲ کتاب | Page 34 of the book | صفحه ۳۴ کتاب
en>fa | Up 12% | ۱۲٪ بیشتر | Up 3.5% | ۳٫۵٪ بیشتر
en>ar | Pay 1,200 now | ادفع ١٬٢٠٠ الآن | Pay 34,500 now | ادفع ٣٤٬٥٠٠ الآن
en>hi | Pay 120,000 now | १,२०,००० दें | Pay 3,450,000 now | ३४,५०,००० दें
en>ja | Due on 4 March 2021. | 期限は2021年3月4日です。 | Due on 9 May 2022. | 期限は2022年5月9日です。
en>ja | Due on 4 March 2021. | 期限は2021年３月４日です。 | Due on 9 May 2022. | 期限は2022年５月９日です。
ja>en | 期限は2021年3月4日です。 | Due on 4 March 2021. | 期限は2022年12月9日です。 | Due on 9 December 2022.
en>zh | Due in March 2021. | 2021 年 3 月到期。 | Due in May 2022. | 2022 年 5 月到期。
en>ko | Due on March 4. | 3월 4일에 마감 | Due on May 19. | 5월 19일에 마감
en>th | Due on 4 March 2021. | ครบวันที่ 4 มีนาคม พ.ศ. 2564 | Due on 9 May 2022. | ครบวันที่ 9 พฤษภาคม พ.ศ. 2565
en>uk | Due on 4 March 2021. | До 4 березня 2021 року. | Due on 9 May 2022. | До 9 травня 2022 року.
en>cs | Due on 4 September 2021. | Do 4. září 2021. | Due on 9 May 2022. | Do 9. května 2022.
en>vi | Due on 4 March 2021. | Hạn ngày 4 tháng 3 năm 2021. | Due on 9 December 2022. | Hạn ngày 9 tháng 12 năm 2022.
en>ja | It costs 30,000 yen. | 3万円です。 | It costs 55,000 yen. | 5.5万円です。
en>ja | It costs 30,000 yen. | 3万円です。 | It costs 1,234 yen. | ?
en>ja | It costs 35,000 yen. | 3万5000円です。 | It costs 46,000 yen. | ?
ja>en | 3万円です。 | It costs 30,000 yen. | 12万円です。 | It costs 120,000 yen.
en>zh | It has 3 million users. | 有300万用户。 | It has 4.5 million users. | 有450万用户。
en>zh | It has 3 million users. | 有300万用户。 | It has 4 billion users. | ?
en>ko | See Article 3. | 제3조 참조 | See Article 5. | 제5조 참조
en>hu | It has 3 million users. | 3 millió felhasználó | It has 4.5 million users. | 4,5 millió felhasználó
"""


@pytest.mark.parametrize(("pair", "source", "target", "new", "expected"), rows(ADAPTED))
def test_a_value_is_written_as_the_one_that_it_replaces(pair, source, target, new, expected):
    rules = rules_for(*pair.split(">"))
    adapted = rules.adapt(new, source, target)
    if expected == "?":
        assert adapted.target == target and adapted.doubts
    else:
        assert (adapted.target, adapted.doubts) == (expected, ())
        assert rules.check(Segment(new), Segment(expected)) == []
        assert rules.mask(new) == rules.mask(source)


AMOUNTS = """
ja | 30,000 yen | 3万円 | same
ja | 120 million yen | 1億2000万円 | same
ja | 30 million yen | 3千万円 | same
ko | 35,000 won | 3만 5천 원 | same
zh | 5 km | 5千米 | same
hi | 300,000 people | 3 लाख लोग | same
hi | 2 crore people | 2 करोड़ लोग | same
uk | 2,500,000 people | 2,5 млн людей | same
pt | 3 billion euros | 3 mil milhões de euros | same
hu | by 3 million | 3 millióval | same
ja | 3 yen | 3万円 | other
ja | 3,000 yen | 3万円 | other
ja | 3 million yen | 3万円 | other
de | 3 billion euros | 3 Billionen Euro | other
fa | page 12 | صفحه ۱۳ | other
"""


@pytest.mark.parametrize(("language", "source", "target", "verdict"), rows(AMOUNTS))
def test_amounts_are_compared_by_their_worth(language, source, target, verdict):
    warnings = rules_for("en", language).check(Segment(source), Segment(target))
    assert {kind for kind, _ in warnings} == (set() if verdict == "same" else {"number"})


@pytest.mark.parametrize("language", ["ar", "ca", "fa", "he", "hi", "lt", "pt"])
def test_long_dates_of_cldr_are_adapted(language):
    rng = random.Random(language)
    for _ in range(5):
        days = [datetime.date(2000, 1, 1) + datetime.timedelta(rng.randrange(9000)) for _ in range(2)]
        (old, new), (model, wanted) = (
            [format_date(d, "long", code) for d in days] for code in ("en", language)
        )
        assert rules_for("en", language).adapt(new, old, model).target == wanted


def test_a_number_with_no_model_takes_the_digits_of_the_locale():
    for source, target, text, expected in (
        ("en", "fa", "3.5", "۳٫۵"),
        ("en", "mr", "35", "३५"),
        ("fa", "en", "۳۵", "35"),
    ):
        rules = rules_for(source, target)
        assert rules.convert(rules.values(text)[0]) == expected


def test_a_number_with_no_model_takes_the_digits_of_similar_translations():
    for target, context, expected in ("fa", "صفحه 12", "35"), ("ja", "%1 の第３章", "３５"):
        rules = rules_for("en", target)
        assert rules.convert(rules.values("35")[0], context) == expected


def test_any_digits_are_read_and_written_back():
    rng = random.Random(1)
    for zero in "٠۰०০๐０၀":
        number = f"{rng.randrange(10**7):,}.{rng.randrange(100)}"
        written = digits.like(number, zero)
        assert not set(written) & set("0123456789")
        assert digits.plain(written) == number
