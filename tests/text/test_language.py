import pytest

import mmtm
from mmtm.formats.language_names import code_of
from mmtm.text.language import compatible, distinct, general


@pytest.mark.parametrize(
    ("name", "code"),
    [
        (" ENGLISH ", "en"),
        ("magyar", "hu"),
        ("ger_at", "de-AT"),
        ("Brazilian Portuguese", "pt-BR"),
        ("Portuguese (Brazil)", "pt-BR"),
        ("português (Brasil)", "pt-BR"),
        ("UK English", "en-GB"),
        ("Chinese (Traditional, Taiwan)", "zh-Hant-TW"),
        ("日本語", "ja"),
        ("cestina", "cs"),
        ("qaa", "qaa"),
    ],
)
def test_a_language_is_known_by_its_names(name, code):
    assert code_of(name) == code


@pytest.mark.parametrize(("name", "near"), [("Hungarain", "Hungarian"), ("Portuguese (Mars)", "Portuguese")])
def test_an_unknown_name_gets_the_nearest(name, near):
    with pytest.raises(mmtm.MmtmError, match=f"did you mean {near}"):
        code_of(name)


def test_a_region_implies_its_script():
    alike = "zh-CN zh-Hans", "zh-HK zh-TW", "zh zh-TW", "sr-ME sr-Latn", "en-US en-GB", "eng en-GB"
    apart = "zh-CN zh-TW", "zh-Hans zh-HK", "sr-RS sr-Latn", "pa-IN pa-PK", "uz-UZ uz-AF", "hi-IN hi-Latn"
    assert [pair for pair in alike + apart if compatible(*pair.split())] == list(alike)
    assert distinct([("en", "zh-CN"), ("en-US", "zh-Hans")]) == [("en", "zh")]
    assert distinct([("en", "zh-CN"), ("en", "zh-TW")]) == [("en", "zh-CN"), ("en", "zh-TW")]


def test_stored_work_keeps_its_key():
    assert general("en-US", "zh-TW") == ("en", "zh")
    assert general("zh-CN", "zh-TW") == ("zh-CN", "zh-TW")


def test_one_script_is_not_offered_for_another(file):
    with mmtm.open(source="en", target="zh-CN") as memory:
        memory.import_file(file("a.tsv", "en\tzh-CN\nOpen the software.\t打开软件。\n"))
        memory.lexicon.add("software", "软件")
    for target, count in (("zh-TW", 0), ("Simplified Chinese", 1), ("zh", 1)):
        with mmtm.open(source="English", target=target) as memory:
            assert len(memory.suggest("Open the software.", only="exact").suggestions) == count
            assert len(memory.lexicon.entries()) == memory.search("software").occurrences == count
            if not count:
                found = memory.suggest("Open the software now.", all_stages=True).suggestions
                assert not [each for each in found if "软" in each.target]


def test_work_under_three_letter_codes_is_found_by_either_code(file):
    sides = ("eng", "Open the red door."), ("hun", "Nyissa ki a piros ajtót.")
    unit = "".join(f'<tuv xml:lang="{code}"><seg>{text}</seg></tuv>' for code, text in sides)
    with mmtm.open(source="eng", target="hun") as memory:
        memory.import_file(file("a.tmx", f'<tmx><header srclang="eng"/><body><tu>{unit}</tu></body></tmx>'))
    for source, target in (("eng", "hun"), ("en", "hu")):
        with mmtm.open(source=source, target=target) as memory:
            assert memory.languages == (source, target)
            assert memory.suggest("Open the big door.", only="fuzzy").suggestions[0].target == sides[1][1]


def test_each_script_has_its_own_job_and_an_older_one_resumes(file, tmp_path):
    def reopened(target, text):
        document = tmp_path / "a.txt"
        with (
            mmtm.open(source="en", target=target) as memory,
            memory.open_job(document, drafts=tmp_path) as job,
        ):
            found = job.segments[0].target
            job.edit(0, text)
            return found

    file("a.txt", "Software\n")
    assert [reopened("zh-CN", "软件"), reopened("zh-TW", "軟體"), reopened("zh-HK", "軟件")] == [
        "",
        "",
        "軟體",
    ]
    for path in tmp_path.glob("*-Hant.jsonl"):  # as the first release named it
        path.rename(path.with_stem(path.stem.removesuffix("-Hant")))
    assert reopened("zh-TW", "") == "軟件"
