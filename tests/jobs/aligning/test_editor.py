import json
import random
from pathlib import Path

import pytest

import mmtm
from mmtm.jobs.aligning.rows import SIDES, cell_of, segment_of
from mmtm.text.markup import pairs, to_markup

EN = "<p>Open <b>file 12 now</b>. Press <i>key 34</i>.</p><p>Wait 56 seconds.</p><p>Close window 78.</p>"
HU = (
    "<p>Nyissa meg a <b>12. fájlt</b>. Nyomja le a <i>34-es gombot</i>.</p>"
    "<p>Várjon 56 másodpercet.</p><p>Zárja be a 78. ablakot.</p>"
)


@pytest.fixture
def alignment(memory, file):
    return memory.align(file("a.html", EN), file("b.html", HU))


def markup(alignment, side="source"):
    return [to_markup(segment_of(cell_of(row, side))) for row in alignment.rows]


def letters(alignment, side):
    return "".join("".join(getattr(row, side) for row in alignment.rows).split())


def origins(memory, count):
    return [memory.units.get(n).variants[1].origin for n in range(1, count + 1)]


@pytest.mark.parametrize("seed", range(25))
def test_operations_lose_no_text_and_undo_restores(alignment, memory, tmp_path, seed):
    chance, history, moved = random.Random(seed), [alignment.rows], False
    before = {side: letters(alignment, side) for side in SIDES}
    for _ in range(25):
        row, side = chance.randrange(len(alignment.rows)), chance.choice(SIDES)
        name, *arguments = chance.choice(
            [("merge", row, side), ("confirm", row, chance.random() < 0.3)]
            + [("split", row, side, chance.randrange(-2, 25))] * 2
            + [("move", row, side, row + chance.choice([-1, 1])) if seed % 2 else ("realign", row)]
        )
        try:
            getattr(alignment, name)(*arguments)
        except mmtm.MmtmError:
            assert alignment.rows == history[-1]
        moved |= name == "move"
        if alignment.rows != history[-1]:
            history.append(alignment.rows)
        for side in SIDES:
            order = sorted if moved else str
            assert order(letters(alignment, side)) == order(before[side])
            for segment in (segment_of(cell_of(row, side)) for row in alignment.rows):
                positions = [0, *(tag.position for tag in segment.tags), len(segment.text)]
                assert positions == sorted(positions) and 2 * len(pairs(segment.tags)) == len(segment.tags)
    alignment.save(tmp_path / "work.json")
    assert memory.open_alignment(tmp_path / "work.json").rows == alignment.rows
    for rows in reversed(history[:-1]):
        assert alignment.undo() and alignment.rows == rows
    assert not alignment.undo()
    for rows in history[1:]:
        assert alignment.redo() and alignment.rows == rows


def test_merging_renumbers_tags_and_leaves_the_rest_in_place(alignment):
    alignment.merge(0, "source")
    assert markup(alignment)[:2] == ['Open <g id="1">file 12 now</g>. Press <g id="2">key 34</g>.', ""]
    assert alignment.next_doubtful() == 1
    alignment.merge(0, "target")
    assert [(row.source_lines, row.target_lines) for row in alignment.rows] == [
        ([0, 1],) * 2,
        ([2],) * 2,
        ([3],) * 2,
    ]
    assert [row.confirmed for row in alignment.rows] == [True, False, False]


def test_splitting_and_editing_keep_tags(alignment):
    alignment.split(0, "source", 9)
    assert markup(alignment)[:2] == ['Open <g id="1">file</g>', '<g id="1">12 now</g>.']
    alignment.edit(2, "source", "Then press key 35.")
    assert markup(alignment)[2] == 'Then press <g id="1">key 35</g>.'


def test_replacing_is_literal_and_one_step(alignment):
    rows = alignment.rows
    assert alignment.find("WAIT") == [(2, "source", 0, 4)] and not alignment.find("WAIT", match_case=True)
    assert alignment.replace(".", r"\1", "source") == 4
    assert (alignment.rows[2].source, alignment.rows[2].confirmed) == (r"Wait 56 seconds\1", False)
    assert alignment.modified and alignment.undo() and alignment.rows == rows and not alignment.modified


def test_realigning_mends_what_follows(alignment):
    texts = [(row.source, row.target) for row in alignment.rows]
    alignment.move(3, "target", 2)
    alignment.move(3, "target", 2)
    alignment.merge(2, "target")
    alignment.confirm(2, False)
    alignment.realign(0)
    assert [(row.source, row.target) for row in alignment.rows] == texts


def test_deleting(alignment):
    alignment.delete(0)
    alignment.delete(0, "target")
    assert (len(alignment.rows), alignment.rows[0].target) == (3, "")
    assert alignment.store().skipped == 1
    with pytest.raises(mmtm.MmtmError, match="no row 3"):
        alignment.delete(3)


def test_reviewed_rows_lose_the_mark_even_if_stored_before(alignment, memory):
    alignment.attributes = mmtm.DocumentAttributes(document="manual", client="Acme", year=2020)
    alignment.confirm(1)
    alignment.store()
    assert origins(memory, 4) == ["aligned", "imported", "aligned", "aligned"]
    again = memory.open_alignment([memory.units.get(n) for n in range(1, 5)])
    assert (markup(again), again.attributes) == (markup(alignment), alignment.attributes)
    again.confirm(2)
    assert again.store().added == 0
    assert origins(memory, 4) == ["aligned", "imported", "imported", "aligned"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "newer release"),
        ({"rows": [{"source": 1}]}, "damaged"),
        ({"format": "x"}, "not a saved"),
    ],
)
def test_a_strange_file_is_refused(alignment, memory, tmp_path, change, cause):
    alignment.save(path := tmp_path / "work.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(mmtm.MmtmError, match=cause):
        memory.open_alignment(path)


def test_a_reference_is_annotated_and_leaves_nothing(memory, file):
    assert memory.add_reference(file("a.html", EN), file("b.html", HU)) == 4
    (reference,) = memory._workspace.references
    with reference.corpus() as corpus:
        assert [pair.target.text for pair in corpus.pairs.exact("Wait 56 seconds.")] == [
            "Várjon 56 másodpercet."
        ]
    assert mmtm.Memory(reference, "").annotate(retrain=False).analysed == 0
    assert memory.languages == ("en", "hu") and not memory.team.memories()
    memory.close()
    assert not Path(reference.database.name).parent.exists()
