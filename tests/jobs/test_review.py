import pytest
from lxml import etree

import mmtm

NAMES = 'xmlns="urn:oasis:names:tc:xliff:document:1.2" xmlns:mq="MQXliff"'
SDL = "http://sdl.com/FileTypes/SdlXliff/1.0"


def one(unit, head=""):
    file = f'<file source-language="en" target-language="hu"><body>{unit}</body></file>'
    return f'<xliff {NAMES} xmlns:sdl="{SDL}" version="1.2">{head}{file}</xliff>'


def plain(state="", target="Mehet", unit="", more=""):
    texts = f"<source>Go</source><target {state}>{target}</target>"
    return one(f'<trans-unit id="1" {unit}>{texts}{more}</trans-unit>')


def two(state="", target="Mehet", more=""):
    start = '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en" trgLang="hu">'
    segment = f"<segment {state}><source>Go</source><target>{target}</target></segment>"
    return f'{start}<file id="f"><unit id="u">{more}{segment}</unit></file></xliff>'


def trados(state="", target="Mehet", head=""):
    source, target = (f'<mrk mtype="seg" mid="1">{text}</mrk>' for text in ("Go", target))
    texts = f"<source>Go</source><seg-source>{source}</seg-source><target>{target}</target>"
    record = f'<sdl:seg-defs><sdl:seg id="1" {state}/></sdl:seg-defs>'
    return one(f'<trans-unit id="1">{texts}{record}</trans-unit>', head)


def memoq(status, target="Mehet", more=""):
    return plain(target=target, unit=f'mq:status="{status}"', more=more)


def po(target="Mehet", comments=""):
    return f'msgid ""\nmsgstr "Language: hu\\n"\n\n{comments}msgid "Go"\nmsgstr "{target}"\n'


COMMENTED = trados(
    'conf="Translated"',
    '<mrk mtype="x-sdl-comment" sdl:cid="c">Mehet</mrk>',
    f'<doc-info xmlns="{SDL}"><cmt-defs><cmt-def id="c"><Comments><Comment>A verb</Comment></Comments>'
    "</cmt-def></cmt-defs></doc-info>",
)
TRANSLATED = [
    plain('state="translated"', unit='approved="yes"'),
    plain('state="translated" state-qualifier="mt-suggestion"'),
    two('state="translated"'),
    two('state="translated" subState="x:mt"'),
    trados('conf="Translated" origin="nmt"'),
    memoq("ManuallyConfirmed"),
]
REVIEWED = [
    plain('state="signed-off"'),
    plain(unit='approved="yes"'),
    two('state="final"'),
    trados('conf="ApprovedSignOff"'),
    memoq("Proofread"),
]
NOTED = [
    plain(more="<note>A verb</note>"),
    two(more="<notes><note>A verb</note></notes>"),
    COMMENTED,
    memoq(
        "ManuallyConfirmed",
        more='<mq:comments><mq:comment>A verb</mq:comment><mq:comment deleted="true">No</mq:comment>'
        "</mq:comments>",
    ),
    po(comments="#. A verb\n#: a.c:1\n"),
]
EMPTY = [plain(target=""), two(target=""), trados(target=""), memoq("NotStarted", ""), po("")]


def short(text):
    return text[-60:]


@pytest.fixture
def job(memory, tmp_path, file):
    def opened(text):
        name = "a.xlf" if text[0] == "<" else "a.po" if "msgid" in text else "a.txt"
        return memory.open_job(file(name, text), drafts=tmp_path / "drafts")

    return opened


@pytest.fixture
def delivered(memory, tmp_path):
    """The saved file's first segment, its notes and the file's text."""

    def read(job):
        job.save(out := tmp_path / f"out{job.path.suffix}")
        with memory.open_job(out, drafts=tmp_path / "drafts") as again:
            return again.segments[0], again.notes(0), out.read_text()

    return read


def test_states_notes_and_locks_are_kept_and_a_lock_gives_the_state_back(job):
    with job("One. Two. Three.") as first:
        for n in range(3):
            first.edit(n, "Egy.")
        first.review(0)
        first.confirm(0)
        first.review(1)
        first.edit(1, "Kettő.")
        first.annotate(1, " Ask the client ")
        first.lock(0)
        with pytest.raises(mmtm.MmtmError, match=r"segment 1 is locked$"):
            first.edit(0, "x")
    with job("One. Two. Three.") as again:
        assert [(s.status, s.note) for s in again.segments[:2]] == [
            ("locked", ""),
            ("draft", "Ask the client"),
        ]
        again.lock(0, False)
        assert again.segments[0].state == "reviewed"
        again.join(1)
        assert again.segments[1].note == "Ask the client"


def test_the_files_lock_stays_and_takes_a_note(job, delivered, caplog):
    text = trados('conf="Draft" locked="true"')
    with job(text) as first:
        with pytest.raises(mmtm.MmtmError, match="locked in the file"):
            first.lock(0, False)
        first.annotate(0, "A typo")
    with job(text) as again:
        _, notes, written = delivered(again)
    assert notes == ("A typo",) and 'conf="Draft" locked="true"' in written and not caplog.text


@pytest.mark.parametrize("text", TRANSLATED, ids=short)
def test_a_review_alone_is_written(job, delivered, text):
    with job(text) as opened:
        assert opened.segments[0].status == "confirmed"
        opened.review(0)
        assert delivered(opened)[0].state == "reviewed"


@pytest.mark.parametrize("text", REVIEWED, ids=short)
def test_an_approval_stays_until_it_is_taken_back(job, delivered, text):
    with job(text) as opened:
        assert opened.segments[0].status == "confirmed"  # as programs have always seen it
        opened.confirm(0)
        assert opened.segments[0].state == "reviewed" and delivered(opened)[2] == text
        opened.review(0, False)
        assert delivered(opened)[0].state == "confirmed"
        opened.edit(0, "Indulj")
        assert delivered(opened)[0].status == "draft"


@pytest.mark.parametrize("text", NOTED, ids=short)
def test_notes_are_added_to_the_files_own_which_outlast_an_edit(job, delivered, text):
    with job(text) as opened:
        assert opened.notes(0) == ("A verb",)
        opened.annotate(0, "Or <go> & see?")
        segment, notes, _ = delivered(opened)
        assert (segment.target, segment.status) == ("Mehet", "confirmed")
        assert sorted(notes) == ["A verb", "Or <go> & see?"]
        opened.edit(0, "Indulj")
        segment, later, _ = delivered(opened)
        assert (segment.target, later) == ("Indulj", notes)


@pytest.mark.parametrize("text", EMPTY, ids=short)
def test_a_note_needs_no_target(job, delivered, text):
    with job(text) as opened:
        opened.annotate(0, "Unclear")
        segment, notes, _ = delivered(opened)
    assert (segment.pair, segment.status, notes) == (("Go", ""), "new", ("Unclear",))


def test_a_note_or_lock_takes_no_text_out_of_a_plain_document(job, delivered):
    with job("One. Two.") as opened:
        opened.annotate(0, "Unclear")
        opened.lock(1)
        assert delivered(opened)[2] == "One. Two."


def test_notes_stand_where_the_schemas_want_them(job, delivered):
    def children(text, path):
        with job(text) as opened:
            opened.annotate(0, "x")
            return [etree.QName(e).localname for e in etree.fromstring(delivered(opened)[2]).find(path)]

    assert children(two(more="<originalData/>"), ".//{*}unit") == ["notes", "originalData", "segment"]
    assert children(trados(), ".") == ["doc-info", "file"]


@pytest.mark.parametrize(
    ("text", "said"),
    [(trados('conf="Draft"'), 'conf="Draft" locked="true"'), (memoq("Proofread"), 'mq:locked="locked"')],
    ids=short,
)
def test_a_lock_is_written_beside_the_state(job, delivered, text, said):
    with job(text) as opened:
        opened.lock(0)
        segment, _, written = delivered(opened)
    assert segment.status == "locked" and said in written


def test_a_note_keeps_what_a_catalogue_says_of_the_origin(job, delivered):
    comments = "# mmtm: machine translation\n"
    with job(po(comments=f'{comments}#, fuzzy\nmsgctxt "menu"\n')) as opened:
        assert (opened.notes(0), opened.context(0)) == ((), "menu")
        opened.annotate(0, "One\nTwo")
        assert f"{comments}# One\n# Two\n#, fuzzy\n" in delivered(opened)[2]
