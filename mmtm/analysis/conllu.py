"""Writes a TELA as CoNLL-U, with each token's likeliest reading and no syntax.

1	the	the	DET	_	Definite=Def	_	_	_	NP=B
2	file	file	NOUN	_	Number=Sing	_	_	_	NP=I|NPHead=Yes|SpaceAfter=No
"""

import re

from mmtm.analysis.analyser import readable
from mmtm.analysis.tela import Tela


def conllu(tela: Tela) -> str:
    """One sentence block, with the blank line that ends it."""
    notes: list[list[str]] = [[] for _ in tela.tokens]
    for start, end, head in tela.noun_phrases or ():
        for i in range(start, end):
            notes[i].append("NP=B" if i == start else "NP=I")
        notes[head].append("NPHead=Yes")
    lines = [f"# text = {_one_line(tela.text)}"]
    for number, (token, misc) in enumerate(zip(tela.tokens, notes, strict=True), 1):
        if number < len(tela.tokens) and tela.tokens[number].start == token.end:
            misc.append("SpaceAfter=No")
        features = "|".join(sorted(token.readings[0].features.split("|"), key=str.lower))
        cells = [str(number), token.text, token.lemma, token.pos, "", features, "", "", "", "|".join(misc)]
        lines.append("\t".join(_one_line(cell) or "_" for cell in cells))
    return "\n".join(lines) + "\n\n"


def _one_line(text: str) -> str:
    return re.sub(r"\s+", " ", readable(text)).strip()
