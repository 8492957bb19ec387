import pytest

import mmtm
from mmtm.suggest.suggestion import Lookup, Suggestion, Trace


@pytest.mark.parametrize(
    ("target", "doubts", "flags", "below"),
    [
        ("Nyissa meg.", (), [], []),
        ("設定を開く <b>&amp;", ((0, 2), (2, 3), (6, 9)), [], ["⟦設定⟧⟦を⟧開く ⟦<b>⟧&amp;"]),
        ('R&amp;D <g id="1">&lt;új</g> ajtó<x id="2"/>', ((5, 12),), ["--markup"], ["R&D <⟦új ajtó⟧"]),
    ],
)
def test_doubts_are_marked_below_the_untouched_suggestion(cli, monkeypatch, target, doubts, flags, below):
    found = Lookup("Open.", (Suggestion(target, "composed", 45, Trace(), doubts=doubts),), ())
    monkeypatch.setattr(mmtm.Memory, "suggest_all", lambda *_, **__: iter([found]))
    lines = cli("suggest", "Open.", "--source", "en", "--target", "hu", *flags).out.splitlines()
    assert lines == ["Open.", f"  composed  45  {target}", *(f"{'':16}doubts: {each}" for each in below)]
