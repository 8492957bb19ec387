"""Work grows in step with a document, and a key costs the same in any. Calls and bytes are counted."""

import cProfile
import gc
import random

import pytest
from made_documents import long_document

import mmtm
from mmtm.jobs.workbench import storing
from mmtm.jobs.workbench.drafts import PLAINLY_SOUND, Stored, read_state
from mmtm.text.markup import parse_markup


def sentences(count, name="valve"):
    return [f"Open the {name} number {n} slowly." for n in range(count)]


def calls(work):
    with cProfile.Profile() as profile:
        work()
    return sum(each.callcount for each in profile.getstats())


@pytest.mark.parametrize(
    "kind", ["txt", "xlf", "docx", "pptx", "xlsx", "odt", "html", "md", "po", "srt", "json"]
)
def test_each_further_segment_costs_the_same_to_open_resume_and_write(memory, tmp_path, kind):
    def cost(count):
        path = long_document(tmp_path / f"{count}.{kind}", sentences(count))

        def work():
            with memory.open_job(path, drafts=tmp_path) as job:
                for n, each in enumerate(job.segments):
                    job.edit(n, each.source.replace("Open", "Nyit"))
            with memory.open_job(path, drafts=tmp_path) as job:
                job.save(tmp_path / f"out.{kind}")

        return calls(work)

    _, small, middling, large = map(cost, (5, 15, 45, 135))  # the first imports the reader
    assert (large - middling) / 90 < 1.03 * (middling - small) / 30


def test_a_key_adds_a_line_to_the_drafts_whatever_the_length_of_the_job(memory, tmp_path):
    def cost(count):
        path, folder = long_document(tmp_path / f"{count}.txt", sentences(count)), tmp_path / str(count)
        with memory.open_job(path, drafts=folder) as job:
            drafts = next(folder.glob("*.jsonl"))
            before, identity = drafts.read_bytes(), drafts.stat().st_ino
            made = calls(lambda: (job.edit(1, "Ny"), job.confirm(1), setattr(job, "position", 2), job.undo()))
            assert drafts.read_bytes().startswith(before) and drafts.stat().st_ino == identity
            return drafts.stat().st_size - len(before), made

    _, short, long = map(cost, (3, 5, 500))
    assert short == long


def test_drafts_that_are_cut_at_any_byte_keep_all_earlier_work(memory, tmp_path):
    with memory.open_job(long_document(tmp_path / "a.txt", sentences(2)), drafts=tmp_path) as job:
        job.edit(0, "Első")
        kept = (drafts := next(tmp_path.glob("*.jsonl"))).stat().st_size
        job.edit(1, "Második")
    whole = drafts.read_bytes()
    for end in range(kept, len(whole)):
        drafts.write_bytes(whole[:end])
        state, damaged = read_state(drafts)
        assert ([each.target for each in state.segments], damaged) == (["Első", ""], 0)


def test_storing_many_confirmations_of_a_folder_does_not_search_the_job_for_each(
    memory, tmp_path, monkeypatch
):
    monkeypatch.setattr(storing, "store", lambda *_: Stored(None, ()))
    monkeypatch.setattr(memory.checks, "_confirmed", lambda *_: None)
    compared = []

    class Counted(str):
        def __hash__(self):
            compared.append(self)
            return super().__hash__()

    def cost(count):
        (folder := tmp_path / str(count)).mkdir()
        for name in ("valve", "tap"):
            long_document(folder / f"{name}.txt", sentences(count, name))
        with memory.open_job(folder, drafts=tmp_path / "drafts") as job:
            for n in range(2 * count):
                job.edit(n, Counted(f"Nyisd {n}."))
                job.confirm(n)
            compared.clear()
            assert len(job.store()) == 2 * count
        return len(compared)

    assert 0 < cost(30) <= 10 * cost(3)


def test_markup_that_is_let_through_unparsed_is_sound():
    parts = ['<g id="1">', "</g>", '<x id="2"/>', "&amp;", "&#0;", "&", "<", ">", "a", '<g id="">', "<b>"]
    rng = random.Random(0)
    texts = ("".join(rng.choices(parts, k=rng.randint(1, 5))) for _ in range(3000))
    assert len([parse_markup(text) for text in texts if PLAINLY_SOUND.fullmatch(text)]) > 100


def test_the_collector_is_left_as_it_was_even_by_a_fault(memory, tmp_path, file):
    with pytest.raises(mmtm.MmtmError):
        memory.open_job(file("a.docx", "no archive"), drafts=tmp_path)
    assert gc.isenabled()
