import random
from contextlib import closing

import pytest
from sqlalchemy import literal, select

import mmtm
from mmtm.store.caseless import contains, fold
from mmtm.store.database import Database

FOUND = {
    "ÁRVÍZTŰRŐ": "árvíztűrő",
    "привет": "ПРИВЕТ",
    "ΟΔΟΣ": "οδος",
    "Straße": "STRASSE",
    "İSTANBUL": "istanbul",
    "ılık": "ILIK",
    "100%_": "%_",
}


@pytest.fixture
def database(backend, request, tmp_path):
    if backend == "sqlite":
        yield tmp_path / "memory.db"
    else:
        with request.getfixturevalue("server").database("TEMPLATE template0 LOCALE 'C'") as url:
            yield url


def test_units_and_terms_are_found_in_any_case(database, file):
    table = file("a.tsv", "xx\tyy\n" + "".join(f"{text}\t{n}\n" for n, text in enumerate(FOUND)))
    with mmtm.open(database, source="xx", target="yy") as memory:
        memory.import_file(table, annotate=False)
        memory.lexicon.import_file(table)
        for text, part in FOUND.items():
            assert [row.source for row in memory.units.browse(part).rows] == [text]
            assert [entry.source for entry in memory.lexicon.entries(part)] == [text]


def test_the_database_folds_as_python_does(database):
    rng, letters = random.Random(1), "sSßẞiIİıőŐσςΣ\\%_fﬁﬃK\u212aaẚ"
    with closing(Database(database)) as opened, opened.read() as connection:
        for _ in range(400):
            text, part = ("".join(rng.choices(letters, k=k)) for k in (8, rng.randint(1, 2)))
            part = rng.choice([part, fold(text)[rng.randint(0, 4) :][: rng.randint(1, 5)]])
            found = connection.scalar(select(contains(connection, literal(text), part)))
            assert found == (fold(part) in fold(text)), (text, part)
