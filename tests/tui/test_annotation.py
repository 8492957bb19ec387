"""The workbench says how far annotation is, and can be used meanwhile."""

import threading
import time
from dataclasses import replace

from at_the_keys import working
from mmtm_tui import annotation

import mmtm


async def test_the_work_of_another_process_is_counted_off_the_ui_thread(memory, tmp_path, monkeypatch):
    counts, threads = replace(memory.units.statistics(), units=50_000, annotated=18_999), set()

    def statistics():
        threads.add(threading.current_thread())
        return counts

    monkeypatch.setattr(memory.units, "statistics", statistics)
    monkeypatch.setattr(annotation, "FIRST", 0.01)
    async with working(memory, tmp_path, start="memory") as user:
        await user.sees("37% of the memory is annotated")
        revision, counts = user.app.revision, replace(counts, annotated=50_000)
        await user.app.annotation.count()
        await user.until(lambda: "annotated" not in user.screen, 20)
        assert user.app.revision == revision + 1
    assert threading.main_thread() not in threads


async def test_own_annotation_leaves_the_keys_free_and_can_be_stopped(memory, tmp_path, monkeypatch):
    def endless(retrain, progress):
        while True:
            progress("Aligning (3 of 20)", 45, 100)
            time.sleep(0.01)

    monkeypatch.setattr(memory, "annotate", endless)
    async with working(memory, tmp_path, start="memory") as user:
        await user.press("a", "f3", settle=False)
        await user.sees("Aligning (3 of 20) 45%")
        assert user.app.current_mode == "search"
        await user.press("f5", "a", settle=False)
        await user.sees("Stop annotating?")
        await user.press("y")
        assert "Annotation has stopped" in user.messages
        assert not user.app.annotation.label


async def test_units_that_come_during_annotation_get_a_run_of_their_own(memory, tmp_path, monkeypatch):
    runs, finish = [], threading.Event()

    def annotate(retrain, progress):
        runs.append(finish.wait(30))
        return mmtm.AnnotationReport(0, 0)

    monkeypatch.setattr(memory, "annotate", annotate)
    async with working(memory, tmp_path, start="memory") as user:
        for _ in range(3):
            user.app.annotation.start()
        finish.set()
        await user.press("shift")
    assert runs == [True, True]
