# ruff: noqa: E501
import random
import re
from itertools import pairwise

import pytest

from mmtm.rules import rules_for
from mmtm.rules.junctions import apply
from mmtm.text.segment import Segment


def rows(table):
    return [[cell.strip() for cell in line.split("|")] for line in table.strip().splitlines()]


def adapt(pair, *texts):
    return rules_for(*pair.split(">")).adapt(*texts)


# pair | stored source | stored target | new sentence | its translation
WHOLE = """
pl>en | Egzamin jest zaplanowany na 02.03.2007, na godzinę 13:00. | The exam is planned for 2 March 2007, at 1 PM. | Egzamin jest zaplanowany na 12.05.2008, na godzinę 15:15. | The exam is planned for 12 May 2008, at 3:15 PM.
pl>en | Egzamin jest zaplanowany na 15.01.2007. | The exam is planned for 15/01/2007. | Egzamin jest zaplanowany na 18.02.2008. | The exam is planned for 18/02/2008.
pl>en | O 13:00 | At 1 p.m. | O 15:15 | At 3:15 p.m.
en>hu | OJ L 40, 9.2.2011, p. 7. | HL L 40., 2011.2.9., 7. o. | OJ L 212, 30.11.2016, p. 15. | HL L 212., 2016.11.30., 15. o.
en>fr | Directive 77/93/EEC is hereby amended as indicated in the Annex to this Directive. | La directive 77/93/CEE est modifiée. | Directive 83/107/EEC is hereby amended as indicated in the Annex to this Directive. | La directive 83/107/CEE est modifiée.
en>fr | reference: 4-0111/96 | référence : 4-0111/96 | reference: 4-0999/96 | référence : 4-0999/96
fr>en | Le règlement (CE) n° 1626/94 du Conseil du 27 juin 1994 fixant... | Council Regulation (EC) No 1626/94 of 27 June 1994 laying down... | Le règlement (CE) n° 3295/94 du Conseil du 22 décembre 1994 fixant... | Council Regulation (EC) No 3295/94 of 22 December 1994 laying down...
en>hu | Open room 3. | Nyissa ki a 3-as szobát. | Open room 5. | Nyissa ki az 5-ös szobát.
hu>en | Nyissa ki a 3-as szobát. | Open room 3. | Nyissa ki az 5-ös szobát. | Open room 5.
en>hu | On 2 March 2007 | 2007. március 2-án | On 4 May 2010 | 2010. május 4-én
en>hu | On 2 March 2007 | 2007. március 2-án | On 1 May 2010 | 2010. május 1-jén
en>hu | It ends in March. | Márciusban ér véget. | It ends in October. | Októberben ér véget.
en>hu | in March 2019 | 2019 márciusában | in December 2020 | 2020 decemberében
en>hu | Come on Monday. | Jöjjön hétfőn. | Come on Wednesday. | Jöjjön szerdán.
en>hu | Up by 1.1% in 2019 | 2019-ben 1,1 %-kal nő | Up by 12.25% in 2020 | 2020-ban 12,25 %-kal nő
en>hu | Page 3 of 7 | 7 oldalból a 3. | Page 7 of 3 | 3 oldalból a 7.
en>hu | Press 3. | A 3 gomb: nyomja meg a 3-at. | Press 5. | Az 5 gomb: nyomja meg az 5-öt.
en>hu | 5% of 5 km | 5 km 5%-a | 7% of 9 km | 9 km 7%-a
en>hu | Save the PDF file. | Mentse a PDF-fájlt. | Save the XML file. | Mentse az XML-fájlt.
en>hu | See Annex I. | Lásd az I. mellékletet. | See Annex IV. | Lásd a IV. mellékletet.
en>hu | Select cell A1. | Jelölje ki az A1-es cellát. | Select cell B3. | Jelölje ki a B3-as cellát.
en>hu | Due 12/30/1899 | Határidő: 1899.12.30. | Due 01/02/1900 | Határidő: 1900.01.02.
en>hu | Total: 61,6 | Összesen: 61,6 | Total: 18.735,49 | Összesen: 18\u00a0735,49
en>hu | Total: 61,6 | Összesen: 61,6 | Total: 9,058 | Összesen: 9,058
en>de | Pay EUR 1,200.50. | Zahle 1.200,50 EUR. | Pay EUR 3,456,789.10. | Zahle 3.456.789,10 EUR.
en>de | Set it to 5. | Auf 5 setzen. | Set it to -0.5. | Auf -0,5 setzen.
en>de | See section 2. | Siehe Abschnitt 2. | See section 14. | Siehe Abschnitt 14.
en>de | Use Writer 7.1. | Writer 7.1 nutzen. | Use Writer 7.4. | Writer 7.4 nutzen.
en>de | At 1 PM | Um 13 Uhr | At 12:30 AM | Um 0:30 Uhr
en>de | Mail a@example.org or call +36 1 234 5678. | +36 1 234 5678 oder a@example.org | Mail b.c@example.com or call +44 20 7946 0000. | +44 20 7946 0000 oder b.c@example.com
en>de | Hello %s, see www.example.org. | Hallo %s, siehe www.example.org. | Hello {name}, see https://example.com/a. | Hallo {name}, siehe https://example.com/a.
en>fr | On 2 March | Le 2 mars | On 1 April | Le 1er avril
en>fr | On 1 March | Le 1er mars | On 21 April | Le 21 avril
en>fr | the end of March | la fin de mars | the end of April | la fin d'avril
en>fr | the end of April | la fin d'avril | the end of June | la fin de juin
en>fr | At 1 PM | À 13 h | At 9:05 AM | À 9 h 05
en>fr | the 20th century | le XXe siècle | the 19th century | le XIXe siècle
en>fr | Ask the EU now. | Voir avec l'UE. | Ask the UN now. | Voir avec l'ONU.
de>en | der 1. Versuch | the 1st try | der 22. Versuch | the 22nd try
de>en | ein Bus mit 16 Bit | a 16-bit bus | ein Bus mit 8 Bit | an 8-bit bus
de>en | am 2. März 2007 | on March 2nd, 2007 | am 13. Mai 2008 | on May 13th, 2008
en>pl | on 2 March 2007 | 2 marca 2007 r. | on 9 September 2010 | 9 września 2010 r.
en>pl | It ends in March. | Koniec w marcu. | It ends in September. | Koniec we wrześniu.
en>pl | 2 files | 2 pliki | 23 files | 23 pliki
en>es | on 2 March 2007 | el 2 de marzo de 2007 | on 9 July 2010 | el 9 de julio de 2010
en>it | on 2 March 2007 | il 2 marzo 2007 | on 9 July 2010 | il 9 luglio 2010
en>rhg | Room 12 | Kamra 12 | Room 40 | Kamra 40
"""

# pair | stored source | stored target | new sentence | the target as it is left | a part of the doubt
DOUBTFUL = """
en>fr | See Directive 2015/1535. | Voir la directive 2015/1535. | See Directive\u00a02003/87/EC. | Voir la directive 2015/1535. | suffix differs
en>hu | 5 of 5 | 5 / 5 | 3 of 7 | 5 / 5 | more than once
en>hu | 5 of 5 | 5 / 5 | 5 of 7 | 5 / 5 | more than once
en>hu | Wait 2 days. | Várjon két napot. | Wait 9 days. | Várjon két napot. | does not have
en>hu | Add one row to 1. | 1 sort ad az 1-hez. | Add one row to 4. | 1 sort ad az 1-hez. | as a word
en>de | Row 1 of Sheet1 | Zeile 1 in Tabelle 1 | Row 4 of Sheet1 | Zeile 1 in Tabelle 1 | in a word
en>hu | Due 01/01/2007 | 2007.01.01. | Due 02/03/2008 | 2007.01.01. | more than one way
en>hu | Use ABS here. | Itt az ABS kell. | Use SUM here. | Itt az ABS kell. | ordinary word
en>hu | Use LOG10 here. | Itt a LOG10 kell. | Use DAYS360 here. | Itt a LOG10 kell. | ordinary word
en>de | Run 5 km. | Laufe 5 Kilometer. | Run 7 m. | Laufe 5 Kilometer. | unit
en>fr | the 2nd time | la 2e fois | the 1st time | la 2e fois | gender
en>fr | the 2nd term | le 2nd trimestre | the 3rd term | le 2nd trimestre | irregular
en>fr | Files: 1 left | Il reste 1 fichier | Files: 2 left | Il reste 2 fichier | agree
en>pl | 2 files | 2 pliki | 5 files | 5 pliki | agree
en>pl | next Saturday | w przyszłą sobotę | next Friday | w przyszłą piątek | agree
en>de | Wait 5 days. | 5 Tage warten. | Wait some days. | 5 Tage warten. | no counterpart
en>de | Wait some days. | Etwas warten. | Wait 5 days. | Etwas warten. | no counterpart
en>de | Annex 2 | Anhang II | Annex 0 | Anhang II | no Roman numeral
"""


@pytest.mark.parametrize(("pair", "source", "target", "new", "result"), rows(WHOLE))
def test_a_match_is_made_whole(pair, source, target, new, result):
    adapted = adapt(pair, new, source, target)
    assert (adapted.target, adapted.source, adapted.doubts) == (result, new, ())
    assert apply(target, [edit for change in adapted.changes for edit in change.edits]) == result


@pytest.mark.parametrize(("pair", "source", "target", "new", "result", "cause"), rows(DOUBTFUL))
def test_what_is_unclear_is_flagged(pair, source, target, new, result, cause):
    adapted = adapt(pair, new, source, target)
    assert adapted.target == result
    assert cause in adapted.doubts[0].message


def test_a_change_has_its_places():
    (change,) = adapt("en>hu", "Open room 15.", "Open the room 1.", "Az 1-es szoba").changes
    assert (change.kind, change.new, change.source) == ("number", (10, 12), (14, 15))
    assert change.edits == ((0, 2, "A"), (3, 4, "15"), (5, 7, "ös"))


def test_values_are_replaced_while_other_differences_remain():
    adapted = adapt("en>de", "Add 4 columns and 9 rows", "Insert 5 rows and 3 columns", "5 Zeilen, 3 Spalten")
    assert (adapted.source, adapted.target) == ("Insert 9 rows and 4 columns", "9 Zeilen, 4 Spalten")


def test_equal_values_leave_the_pair_alone():
    adapted = adapt("en>de", "Stop at 5", "Start at 5", "Bei fünf")
    assert (adapted.source, adapted.target, adapted.changes, adapted.doubts) == (
        "Start at 5",
        "Bei fünf",
        (),
        (),
    )


def random_value(rng, kind):
    """A value as English and German write it. Small ranges make values collide."""
    a, b = rng.randint(1, 12), rng.randint(1, 12)
    month = rng.choice([("June", "Juni", 6), ("March", "März", 3), ("October", "Oktober", 10)])
    return {
        "count": (f"{a}", f"{a}"),
        "decimal": (f"{a}.{b}", f"{a},{b}"),
        "large": (f"{a},{b:03}", f"{a}.{b:03}"),
        "percent": (f"{a}%", f"{a} %"),
        "date": (f"{a} {month[0]} {2000 + b}", f"{a:02}.{month[2]:02}.{2000 + b}"),
        "time": (f"{a}:{b:02} PM", f"{a % 12 + 12}:{b:02}"),
        "reference": (f"{a}/{b}/EC", f"{a}/{b}/EG"),
        "code": (f"XR-{a}", f"XR-{a}"),
    }[kind]


def test_an_old_value_never_comes_back_without_a_warning():
    rng, rules, whole = random.Random(1), rules_for("en", "de"), 0
    kinds = ["count", "count", "decimal", "large", "percent", "date", "time", "reference", "code"]
    for _ in range(1500):
        slots = rng.choices(kinds, k=rng.randint(1, 4))
        old = [random_value(rng, kind) for kind in slots]
        new = [random_value(rng, k) if rng.random() < 0.7 else v for k, v in zip(slots, old, strict=True)]
        order = rng.sample(range(len(slots)), len(slots)) + [0] * (rng.random() < 0.2)
        english = ["; ".join(f"{'abcd'[n]} {v[0]}" for n, v in enumerate(each)) for each in (old, new)]
        german = ["; ".join(f"{'wxyz'[n]} {each[n][1]}" for n in order) for each in (old, new)]
        if len(slots) > 1 and rng.random() < 0.2:  # a value that the translator wrote in a way of their own
            german[0] = german[0].replace(f"x {old[1][1]}", "x etliche")
            if old[1] == new[1]:
                german[1] = german[1].replace(f"x {old[1][1]}", "x etliche")
        adapted = rules.adapt(english[1], english[0], german[0])
        if not adapted.doubts:
            whole += 1
            unpadded = [re.sub(r"\b0(?=\d\.)", "", text) for text in (adapted.target, german[1])]
            assert unpadded[0] == unpadded[1], (english, german)
    assert whole > 1100


def test_odd_text_raises_nothing():
    rng = random.Random(2)
    pieces = re.findall(r"\S+", "0 1 5 12 007 2007 . , : / - % { } $ € I XIV A1 EU May március h PM er -án a")
    pieces += [" ", " ", "9" * 40, "\0", "\n", "٣", "²"]
    for pair in ("en>hu", "hu>fr", "fr>pl", "de>ja"):
        rules = rules_for(*pair.split(">"))
        for _ in range(400):
            source = rng.choices(pieces, k=8)
            new = "".join(rng.choice(pieces) if rng.random() < 0.2 else piece for piece in source)
            target = "".join(source)
            adapted = rules.adapt(new, target, target)
            edits = sorted(edit for change in adapted.changes for edit in change.edits)
            assert all(a[1] <= b[0] for a, b in pairwise(edits))
            assert all(rules.convert(value) for value in rules.values(new))
            assert all("\n" not in text for _, text in rules.check(Segment(new), Segment(adapted.target)))


@pytest.mark.parametrize("pair", ["en>hu", "en>fr", "de>en", "en>ja"])
def test_any_value_may_stand_for_any_other(pair):
    """Whichever parts it lacks, and whatever space or sign stands inside it."""
    rng, rules = random.Random(2), rules_for(*pair.split(">"))
    kinds = [["15/1535", "3/87/EC", "3/87/XY"], ["5", "5 km", "5 kg", "$5", "5 EUR", "5%", "XIV", "3rd"], ["1 PM", "24:00", "2 March", "31/2/99", "May 2007"]]  # fmt: skip
    for _ in range(400):
        space = rng.choice([" ", " ", "\u00a0", "\u202f", "\u200b", "", "×"])
        old, new = (f"See {value.replace(' ', space)} now" for value in rng.choices(rng.choice(kinds), k=2))
        adapted = rules.adapt(new, old, old)
        assert adapted.target == apply(old, (edit for change in adapted.changes for edit in change.edits))
        assert all(rules.convert(value) for value in rules.values(new))
        assert rules.check(Segment(old), Segment("")) or not rules.values(old)
