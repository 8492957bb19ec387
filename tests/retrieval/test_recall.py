"""Whatever a scan by plain word similarity finds, the fuzzy stage finds too, or something better."""

import random

import pytest

import mmtm
from mmtm.matching.score import plain_similarity

# Words that the index cuts alike, and values of one token and of many.
WORDS = [
    "the",
    "open",
    "file",
    "now",
    "interval",
    "interface",
    "internal",
    "interest",
    "5",
    "12",
    "cm",
    "PDF",
]
WORDS += ["7.4.12.1", "2 March 2007", "May", "www.example.org/a/b", "D1:H11", "1,200.50", "."]


def best_score(memory, text, threshold):
    found = memory.suggest(text, only="fuzzy", threshold=threshold, limit=1).suggestions
    return found[0].score if found else 0


def test_no_match_of_a_scan_is_missed(memory, file):
    rng, matched = random.Random(1), 0

    def varied(sentence):
        changes = [rng.choice([[word]] * 5 + [[], rng.choices(WORDS), [word, "new"]]) for word in sentence]
        return [word for change in changes for word in change] or ["new"]

    stored = [rng.choices(WORDS, k=rng.randint(2, 7)) for _ in range(30)]
    stored += [varied(rng.choice(stored)) for _ in range(300)]
    texts = [" ".join(sentence) for sentence in stored]
    memory.import_file(file("a.tsv", "en\thu\n" + "".join(f"{t}\t{t} is\n" for t in texts)), annotate=False)
    for _ in range(300):
        text, threshold = " ".join(varied(rng.choice(stored))), rng.choice([50, 70, 85])
        scan = max(int(100 * s) for other in texts if (s := plain_similarity(text, other)) < 1)
        if scan >= threshold:
            assert best_score(memory, text, threshold) >= scan, text
            matched += 1
    assert matched > 150


@pytest.mark.parametrize(
    ("text", "sources", "score"),
    [
        ("1,200.50 cm 2 March 2007", ["1,200.50 12 cm 2 March 2007"], 90),
        ('=COMPLEX( 3; 4; "j" ) returns 3 + 4j.', ['=COMPLEX(3;4;"j") returns 3+4j.'], 90),
        ("USING SCENARIOS", ["Using Scenarios"], 90),
        ("See www.example.org/a/b today", ["Open www.example.org/a/b first"], 81),
        (
            "Print internal interval values",
            ["Print internal other values", *(f"Printer interest inter{c}ity valuers" for c in "bdfg")],
            75,
        ),
    ],
)
def test_values_and_crowds_of_like_stems_hide_no_match(stored, text, sources, score):
    assert best_score(stored(*(f"{source} | {source} is" for source in sources)), text, 70) >= score


def rows(pairs):
    return "en\thu\n" + "".join(f"{source}\t{target}\n" for source, target in pairs)


def first(memory, text):
    return memory.suggest(text, only="fuzzy").suggestions[0].target


NAMES = [a + b for a in "bdfg" for b in ("ola", "ina", "era", "uma", "ata")]


@pytest.mark.parametrize("penalty", [15, 25])
def test_a_penalised_memory_does_not_crowd_out_a_better_match(database, file, penalty):
    near = [(f"Open the {name} window and close the file now.", name) for name in NAMES]
    with mmtm.open(database, source="en", target="hu", memory="anna") as memory:
        memory.add("Open the green window and close the door now.", "Saját.")
    with mmtm.open(database, memory="reference") as memory:
        memory.import_file(file("a.tsv", rows(near)), annotate=False)
    with mmtm.open(database, memory={"anna": 0, "reference": penalty}) as memory:
        assert first(memory, "Open the purple window and close the file now.") == "Saját."


def test_of_many_translations_the_one_confirmed_last_comes_first(memory, file):
    memory.import_file(file("a.tsv", rows(("Not for this product.", name) for name in NAMES)), annotate=False)
    memory.add("Not for this product.", NAMES[1])
    assert first(memory, "Not for this new product.") == NAMES[1]


def test_of_sentences_that_differ_in_a_number_the_same_number_comes_first(memory, file):
    articles = [
        (f"Article {n} shall apply to all ships.", f"{n}. cikk {name}") for n, name in enumerate(NAMES)
    ]
    memory.import_file(file("a.tsv", rows(articles)), annotate=False)
    assert first(memory, "Article 7 shall apply to all vessels.") == f"7. cikk {NAMES[7]}"
