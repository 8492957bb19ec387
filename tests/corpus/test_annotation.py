import pytest

from mmtm.corpus import annotation

ROWS = "en\thu\n" + "".join(f"Open the file {n}.\tNyissa meg a(z) {n} fájlt.\n" for n in range(30))


class Interrupted(Exception):
    pass


def test_annotation_resumes_where_it_stopped(memory, file, monkeypatch):
    monkeypatch.setattr(annotation, "BATCH", 10)

    def interrupt(task, done, total):
        if task == "Analysing hu" and done:
            raise Interrupted

    with pytest.raises(Interrupted):
        memory.import_file(file("a.tsv", ROWS), progress=interrupt)
    first, second = memory.annotate(), memory.annotate()
    assert (first.analysed, first.aligned, second.analysed, second.aligned) == (20, 30, 0, 0)


def test_workers_give_what_one_process_gives(memory, file, monkeypatch):
    monkeypatch.setattr(annotation, "BATCH", 10)
    monkeypatch.setattr(annotation, "WORTH_WORKERS", 10)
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
