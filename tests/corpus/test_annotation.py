import pytest

import mmtm
from mmtm.corpus import annotation, batches

ROWS = "en\thu\n" + "".join(f"Open the file {n}.\tNyissa meg a(z) {n} fájlt.\n" for n in range(30))


class Interrupted(Exception):
    pass


def test_annotation_resumes_where_it_stopped(memory, file, monkeypatch):
    monkeypatch.setattr(batches, "BATCH", 10)

    def interrupt(task, done, total):
        if task == "Analysing hu" and done:
            raise Interrupted

    with pytest.raises(Interrupted):
        memory.import_file(file("a.tsv", ROWS), progress=interrupt)
    first, second = memory.annotate(), memory.annotate()
    assert (first.analysed, first.aligned, second.analysed, second.aligned) == (20, 30, 0, 0)


def test_workers_give_what_one_process_gives(memory, file, monkeypatch):
    monkeypatch.setattr(batches, "BATCH", 10)
    monkeypatch.setattr(batches, "WORTH_WORKERS", 10)
    memory.import_file(file("a.tsv", ROWS))
    assert memory.annotate().aligned == 0
    assert memory.units.links(30) == memory.link("Open the file 29.", "Nyissa meg a(z) 29 fájlt.")


def test_a_unit_that_is_not_annotated_serves_all_the_same(memory, file):
    rows = "en\thu\nOpen the file.\tNyissa meg a fájlt.\n"
    memory.import_file(file("a.tsv", rows), annotate=False)
    assert memory.suggest("Open the window.").suggestions[0].target == "Nyissa meg az ablakot."


def test_a_correction_survives_retraining(stored):
    memory = stored("Open the file. | Nyissa meg a fájlt.")
    assert memory.units.links(1).noun_phrases[0].target_text == "a fájlt"
    memory.units.correct(1, (1, 3), (3, 4))
    memory.add("The window is empty.", "Az ablak üres.")
    assert memory.annotate().aligned == 2
    assert memory.units.links(1).noun_phrases[0].target_text == "fájlt"
    memory.units.correct(1, (1, 3), None)
    assert memory.units.links(1).noun_phrases[0].target is None


def test_a_change_to_the_lexicon_marks_only_the_units_that_it_affects(stored):
    memory = stored("Open the gizmo. | Nyissa meg a bigyót.", "The window is empty. | Az ablak üres.")
    memory.annotate()
    memory.lexicon.add("gizmo", "bigyó", status="candidate")
    assert memory.annotate().aligned == 0
    entry = memory.lexicon.add("gizmo", "bigyó")
    assert memory.annotate().aligned == 1
    memory.lexicon.remove(entry.id)
    assert memory.annotate().aligned == 1


def test_a_large_memory_is_linked_round_by_round_and_never_again(memory, file, monkeypatch):
    monkeypatch.setattr(annotation, "ROUND", 10)
    memory.import_file(file("a.tsv", ROWS), annotate=False)

    def interrupt(task, done, total):
        if task == "Analysing en (3 of 3)":
            raise Interrupted

    with pytest.raises(Interrupted):
        memory.annotate(progress=interrupt)
    assert memory.annotate() == mmtm.AnnotationReport(20, 10)
    memory.units.delete(1)
    memory.add("The window is empty.", "Az ablak üres.")
    assert memory.annotate() == mmtm.AnnotationReport(0, 0)
    with memory._workspace.corpus() as corpus:
        assert corpus.phrases.bitext.live.values.sum() == 30
        first, later = (corpus.pairs.examples([corpus.phrases.bitext.key(row)])[0] for row in (3, 25))
        assert first.alignment.slots[0].target == later.alignment.slots[0].target is not None


def test_before_any_annotation_a_distant_sentence_is_followed_rather_than_glossed(memory, file):
    rows = "en\thu\nOpen the file in a new tab.\tNyissa meg a fájlt egy új lapon.\n"
    memory.import_file(file("a.tsv", rows), annotate=False)
    first = memory.suggest("Open the window in a new tab now.", only="machine", threshold=95).suggestions[0]
    assert (first.engine, "egy új lapon" in first.target) == ("memory phrases", True)
