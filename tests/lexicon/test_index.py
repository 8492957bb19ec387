import random
import unicodedata

import pytest
from handmade import tela

from mmtm.analysis.tela import Reading, Token
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon


def cut(text):
    """Tokens of a text that is cut at spaces and at |."""
    tokens, offset = [], 0
    for chunk in text.split():
        for word in chunk.split("|"):
            tokens.append(Token(word, offset, (Reading(word, "X"),)))
            offset += len(word)
        offset += 1
    return tokens


def spans(matches):
    return [(match.start, match.end) for match in matches]


@pytest.mark.parametrize(
    ("term", "text", "expected"),
    [
        ("e-mail", "Send an e-mail|.", [(2, 3)]),
        ("e-mail", "Send an e|-|mail|.", [(2, 5)]),
        ("e-mail", "Send an e - mail .", [(2, 5)]),
        ("設定", "設|定|を|開|く", [(0, 2)]),
        ("設定", "設 定 を 開 く", [(0, 2)]),
        ("設定", "設定|を|開く", [(0, 1)]),
        ("設定", "設定を開く", [(0, 1)]),
        ("don't save", "Do|n’t save", [(0, 3)]),
        ("Hard  Disk", "a hard disk", [(1, 3)]),
        (unicodedata.normalize("NFD", "fűzfa"), "Fűzfa", [(0, 1)]),
        ("apart", "a part", []),
        ("a part", "apart", []),
        ("mail", "mailbox", []),
        ("", "a part", []),
    ],
)
def test_tokenisation_does_not_matter(term, text, expected):
    assert spans(Lexicon([Entry(term, "x")]).matches(cut(text))) == expected
    assert Lexicon().occurrences(Entry("x", term), cut(text)) == expected


def test_entries_keep_their_order_and_status_across_stems():
    entries = (Entry("windows", "a"), Entry("window", "b", status="forbidden"), Entry("Windows", "c"))
    assert Lexicon(entries).matches(tela("Windows/window").tokens) == [(0, 1, entries)]


def test_the_longest_match_hides_the_shorter():
    lexicon = Lexicon(Entry(s, "x") for s in ("the hard", "hard", "disk drive", "hard disk drive", "the"))
    assert spans(lexicon.longest(tela("the hard disk drives/drive").tokens)) == [(0, 1), (1, 4)]


@pytest.mark.parametrize(
    ("statuses", "evidence"),
    [
        (["approved"], True),
        (["candidate"], False),
        (["forbidden"], False),
        (["forbidden", "approved"], False),
    ],
)
def test_only_approved_entries_are_evidence(statuses, evidence):
    lexicon = Lexicon(Entry("hard disk", "merevlemez", status=status) for status in statuses)
    found = lexicon.translated(tela("hard disks/disk").tokens, tela("a merevlemezek/merevlemez").tokens)
    assert found == ([((0, 2), (1, 2))] if evidence else [])


@pytest.mark.parametrize("seed", range(20))
def test_matches_equal_a_plain_scan(seed):
    rng = random.Random(seed)
    words = ["a", "b", "ab", "ba"]
    terms = [rng.choices(words, k=rng.randint(1, 3)) for _ in range(12)]
    tokens = tela(" ".join(f"{rng.choice(words)}/{rng.choice(words)}" for _ in range(12))).tokens
    expected = {
        (start, start + len(term))
        for term in terms
        for start in range(len(tokens) - len(term) + 1)
        if all(word in tokens[start + at].stems for at, word in enumerate(term))
    }
    assert spans(Lexicon(Entry(" ".join(term), "x") for term in terms).matches(tokens)) == sorted(expected)
