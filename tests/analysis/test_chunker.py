import pytest

from mmtm.analysis.chunker import Chunker, chunker_for
from mmtm.analysis.tela import Reading, Token


def tokens(tagged):
    """From 'word/POS' or 'word/POS+POS', with :Feature=Value after a tag."""
    built, start = [], 0
    for item in tagged.split():
        word, tags = item.split("/")
        readings = tuple(Reading(word.lower(), *tag.split(":")) for tag in tags.split("+"))
        built.append(Token(word, start, readings))
        start += len(word) + 1
    return built


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("DET ADJ* NOUN", [(0, 3, 2)]),
        ("<NOUN> VERB", [(2, 4, 2)]),
        ("NOUN", [(2, 3, 2), (4, 5, 4)]),
        ("~NOUN{2}", [(2, 4, 3)]),
        ("NOUN[Number=Plur]", [(4, 5, 4)]),
        ('NOUN&!"cat dog"', [(4, 5, 4)]),
        ("^ any | !DET $", [(0, 1, 0), (4, 5, 4)]),
        ("(?<= ADJ) any", [(2, 3, 2)]),
        ("any (?= lemma:cat|mice)", [(1, 2, 1), (3, 4, 3)]),
        (r"/\p{Lu}.*/ size", [(0, 2, 1)]),
        ("glued", []),
        ("ADV*", []),
    ],
)
def test_notation(pattern, expected):
    sentence = tokens("The/DET big/ADJ cat/NOUN hunts/VERB+NOUN mice/NOUN:Number=Plur")
    assert list(Chunker([pattern], {"size": ["small big"]}).chunk(sentence)) == expected


@pytest.mark.parametrize(
    ("language", "tagged", "expected"),
    [
        (
            "fr",
            "Ouvrez/VERB les/DET nouveaux/ADJ disques/NOUN durs/ADJ de/ADP Paul/PROPN",
            [(1, 5, 3), (6, 7, 6)],
        ),
        (
            "es",
            "Abra/VERB el/DET disco/NOUN muy/ADV duro/ADJ y/CCONJ dos/NUM hojas/NOUN",
            [(1, 5, 2), (6, 8, 7)],
        ),
        ("pl", "Otwórz/VERB ten/DET nowy/ADJ dysk/NOUN twardy/ADJ", [(1, 5, 3)]),
    ],
)
def test_shipped_patterns(language, tagged, expected):
    assert list(chunker_for(language, "stanza").chunk(tokens(tagged))) == expected
    assert chunker_for(language, "simplemma") is None
