import pytest

from mmtm.formats import read_entries

PLACES = ("term", "language", "concept")


def statuses(path, *languages):
    return [entry.status for entry in read_entries(path, *languages)[1]]


def note(name, value, element="termNote"):
    return f'<{element} type="{name}">{value}</{element}>'


def tbx(term="", language="", concept="", source="", attributes=""):
    return f"""<martif xmlns:min="min"><text><body><termEntry {attributes}>{concept}
    <langSet xml:lang="en"><tig><term>file</term>{source}</tig></langSet>
    <langSet xml:lang="hu">{language}<ntig><termGrp><term>akta</term>{term}</termGrp></ntig></langSet>
    </termEntry></body></text></martif>"""


@pytest.mark.parametrize(
    ("said", "status"),
    [
        (note("forbidden", "true") + note("status", "Approved"), "forbidden"),
        (note("forbidden", "false") + note("preferred", "false") + note("status", "Approved"), "approved"),
        (note("Forbidden term", "Yes", "descrip"), "forbidden"),
        (note("forbidden", "perhaps"), "candidate"),
        (note("approved", "false"), "candidate"),
        (note("status", "New"), "candidate"),
        (note("administrativeStatus", "notRecommendedTerm-admn-sts"), "forbidden"),
        (note("administrativeStatus", "admittedTerm-admn-sts"), "approved"),
        (note("normativeAuthorization", "deprecatedTerm"), "forbidden"),
        ('<termNote type="normativeAuthorization" value="supersededTerm"/>', "forbidden"),
        (note("usageStatus", "NOT_RECOMMENDED"), "forbidden"),
        (f"<descripGrp>{note('Status', 'Do not use', 'descrip')}</descripGrp>", "forbidden"),
        (note("Status", "verboten", "descrip"), "forbidden"),
        (note("Status", "approved") + note("Status", "deprecated since 2019"), "forbidden"),
        (note("Term status", "not approved"), "candidate"),
        ("<min:administrativeStatus>deprecatedTerm-admn-sts</min:administrativeStatus>", "forbidden"),
        (note("usageNote", "Avoid the plural") + note("termType", "fullForm"), "approved"),
    ],
)
def test_tbx_status_at_any_level(save, said, status):
    assert [statuses(save("l.tbx", tbx(**{place: said}))) for place in PLACES] == [[status]] * 3


def test_a_term_cannot_lift_the_ban_on_its_language(save):
    content = tbx(term=note("status", "preferred"), language=note("status", "forbidden"))
    assert statuses(save("l.tbx", content)) == ["forbidden"]


def test_weblate_flags(save):
    assert statuses(save("l.tbx", tbx(attributes='weblate-flags="terminology, forbidden"'))) == ["forbidden"]
    assert statuses(save("l.tbx", tbx(attributes='weblate-flags="terminology"'))) == ["approved"]


def test_a_forbidden_source_term_is_not_approved(save):
    assert statuses(save("l.tbx", tbx(source=note("forbidden", "true")))) == ["candidate"]


def test_an_unknown_status_is_named(save, caplog):
    assert statuses(save("l.tbx", tbx(note("Status", "amber")))) == ["candidate"]
    assert "line 1: terms are candidates, not approved" in caplog.text and "Status 'amber'" in caplog.text


@pytest.mark.parametrize(
    ("header", "row", "status"),
    [
        ("en,hu,status", "a,b,Deprecated", "forbidden"),
        ("en,hu,status", "a,b,ＰＲＥＦＥＲＲＥＤ", "approved"),
        ("en,hu,Forbidden", "a,b,TRUE", "forbidden"),
        ("en,hu,Forbidden", "a,b,", "approved"),
        ("en,hu,Term status", "a,b,amber", "candidate"),
        ("en,hu,hu_status", "a,b,rejected", "forbidden"),
        ("Term [en],Status [en],Term [hu],Status [hu]", "a,OBSOLETE,b,PREFERRED", "candidate"),
        ("Term [en],Status [en],Term [hu],Status [hu]", "a,PREFERRED,b,OBSOLETE", "forbidden"),
        (
            "en,note,forbidden,status,hu,note,forbidden,status",
            "a,,false,Approved,b,,true,Approved",
            "forbidden",
        ),
        ("status,en,status,hu", "approved,a,obsolete,b", "forbidden"),
        ("en,status,hu,status,de,status", "a,approved,b,approved,c,forbidden", "approved"),
        ("English,Term_Info,Hungarian,Term_Info", "a,HalfPrefix,b,CasePermissive;NonTerm", "forbidden"),
        ("source,target,flags", "a,b,forbidden", "forbidden"),
    ],
)
def test_status_columns(save, header, row, status):
    assert statuses(save("l.csv", f"{header}\n{row}\n"), "en", "hu") == [status]


def test_each_synonym_has_its_own_status(save):
    header = "Entry_ID,English_United_States_Def,English_United_States,Term_Info" + ",Hungarian,Term_Info" * 3
    pair, entries = read_entries(save("l.csv", f"{header}\n0,,file,HalfPrefix,fájl,,akta,NonTerm,,\n"))
    assert pair == ("en-US", "hu")
    assert [(e.target, e.status) for e in entries] == [("fájl", "approved"), ("akta", "forbidden")]
