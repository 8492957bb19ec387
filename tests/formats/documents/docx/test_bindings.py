"""Fields and content controls, which Word may fill in itself."""

import zipfile

from made_documents import docx, para, parts, run, sources, translated


def control(path, content, kind="<w:text/>", store="{B}"):
    bound = (
        f"""<w:dataBinding w:prefixMappings="xmlns:n='urn:n'" w:xpath="{path}" w:storeItemID="{store}"/>"""
    )
    return f"<w:sdt><w:sdtPr>{bound}{kind}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def with_stores(path, body):
    with zipfile.ZipFile(docx(path, body), "a") as archive:
        archive.writestr("docProps/core.xml", '<core xmlns="urn:n"><title>Report</title></core>')
        archive.writestr("customXml/item3.xml", "<damaged")
        for n, id in enumerate("AB", 1):
            archive.writestr(f"customXml/item{n}.xml", '<data xmlns="urn:n" state="Draft"/>')
            archive.writestr(f"customXml/itemProps{n}.xml", f'<d:item xmlns:d="urn:d" d:itemID="{{{id}}}"/>')
    return path


def test_only_a_links_field_is_translated(tmp_path):
    link = f'<w:fldSimple w:instr=" HYPERLINK &quot;u&quot;">{run("this")}</w:fldSimple>'
    path = docx(
        tmp_path / "a.docx",
        para("See ", link, " on ", f'<w:fldSimple w:instr="DATE">{run("May")}</w:fldSimple>'),
    )
    assert sources(path) == ['See <g id="1">this</g> on <x id="2"/>']
    output = translated(path, ['<x id="2"/> <g id="1">ezt</g> nézd'])
    assert sources(output) == ['<x id="1"/> <g id="2">ezt</g> nézd']
    assert "HYPERLINK &quot;u&quot;" in parts(output)["word/document.xml"]


def test_the_bound_value_is_translated_once_for_all_its_controls(tmp_path, caplog):
    title = "/n:core[1]/n:title[1]"
    body = control(title, para("Report")) + para("See ", control(title, run("Report")))
    path = with_stores(tmp_path / "a.docx", body + para(control("/n:data/@state", run("Draft"))))
    assert sources(path) == ["Report", 'See <x id="1"/>', "Draft"]
    output = parts(translated(path, ["Jelentés", '<x id="1"/> itt', "Vázlat"]))
    assert output["word/document.xml"].count("Jelentés") == 2
    assert "<title>Jelentés</title>" in output["docProps/core.xml"]
    assert 'state="Draft"' in output["customXml/item1.xml"]
    assert 'state="Vázlat"' in output["customXml/item2.xml"]
    assert not caplog.text


def test_a_value_that_cannot_be_translated_gives_one_notice(tmp_path, caplog):
    body = control("/n:data/@state", para("Draft"), "<w:dropDownList/>") + control(
        "/n:core/n:title", para("Stale")
    )
    path = with_stores(tmp_path / "a.docx", body)
    output = parts(translated(path, ["Vázlat", "Régi"]))
    assert all(output[name] == text for name, text in parts(path).items() if name != "word/document.xml")
    assert "Word may refill 2 of" in caplog.text
