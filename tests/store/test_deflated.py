import random
import sqlite3
from hashlib import sha256
from pathlib import Path
from shutil import copy

import mmtm
from mmtm.store.deflated import PRIMER, deflate, inflate

RELEASED = Path(__file__).parents[1] / "released/stored/0.1.0/memory.db"


def test_the_primer_never_changes():
    assert sha256(PRIMER).hexdigest()[:16] == "f47ca3939f4bae68"


def test_any_text_comes_back():
    rng = random.Random(1)
    pieces = ['"', "\n", "NOUN", "ű", "語", "\U0001f600", PRIMER.decode()[:300], "\0"]
    for length in [*range(20), 5000]:
        text = "".join(rng.choices(pieces, k=length))
        assert inflate(deflate(text)) == text


def test_a_released_database_shrinks_and_answers_as_before(tmp_path):
    path = Path(copy(RELEASED, tmp_path))
    with sqlite3.connect(path) as old:  # its tokens are made long enough to outweigh the empty tables
        old.execute("UPDATE analyses SET tokens = replace(tokens, '[[', printf('[%5000s[', ''))")
        unit, *skeletons = old.execute(
            "SELECT unit_id, source_skeleton, target_skeleton FROM alignments"
            " JOIN variants ON id = target_id AND language = 'hu'"
        ).fetchone()
    old.close()
    before = path.stat().st_size
    with mmtm.open(path, source="en", target="hu") as memory:
        links = memory.units.links(unit)
    assert [links.source_skeleton, links.target_skeleton] == skeletons
    assert path.stat().st_size < before / 2
