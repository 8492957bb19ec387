"""The column that holds a text's tokens, deflated to about a fifth of their size."""

import zlib
from collections.abc import Callable
from typing import Any

from sqlalchemy import Dialect, LargeBinary, TypeDecorator

# A sentence is too short to teach zlib its own tags, so it starts from these. The commonest come last.
# Stored rows cannot be read without this very text: it must never change.
_READINGS = """
    INTJ: SYM: X: SCONJ: PART:Polarity=Neg ADV:PronType=Dem CCONJ:ConjType=Cmp NUM:NumType=Card
    NOUN:Case=Gen|Number=Plur NOUN:Case=Dat|Number=Sing NOUN:Case=Ins|Number=Sing NOUN:Case=Ine|Number=Sing
    ADJ:Gender=Fem|Number=Plur NOUN:Gender=Masc|Number=Sing NOUN:Gender=Fem|Number=Sing PRON:PronType=Rel
    DET:Definite=Def|Gender=Masc|Number=Sing|PronType=Art PRON:Person=2|Poss=Yes|PronType=Prs
    PRON:Case=Nom|Number=Sing|Person=3|PronType=Dem NUM:Case=Nom|Number=Sing|NumType=Card
    VERB:Definite=Ind|Mood=Imp|Number=Plur|Person=1|Tense=Past|VerbForm=Fin|Voice=Act
    VERB:Definite=Def|Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin|Voice=Act
    ADJ:Case=Nom|Degree=Pos|Number=Sing|VerbForm=PartPres ADJ:Case=Nom|Degree=Pos|Number=Sing
    NOUN:Case=Nom|Number=Sing|Number[psor]=Sing|Person[psor]=3 NOUN:Case=Acc|Number=Sing
    VERB:Aspect=Prog|Tense=Pres|VerbForm=Part VERB:Aspect=Perf|Tense=Past|VerbForm=Part VERB:VerbForm=Inf
    AUX:Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin PUNCT:PunctSide=Ini|PunctType=Brck
    PUNCT:PunctSide=Fin|PunctType=Quot PUNCT:PunctType=Comm PUNCT:PunctType=Peri PUNCT: ADV: ADP:
    ADJ:Degree=Pos PROPN:Case=Nom|Number=Sing PROPN:Number=Sing NOUN:Case=Nom|Number=Sing NOUN:Number=Plur
    DET:Definite=Ind|PronType=Art DET:Definite=Def|PronType=Art NOUN:Number=Sing
"""
PRIMER = "".join('","{}","{}",[]]],[]]\n[" ","'.format(*tag.split(":")) for tag in _READINGS.split()).encode()
BARE = -13  # no header, and a window of 8 kB


def deflate(text: str) -> bytes:
    stream = zlib.compressobj(wbits=BARE, memLevel=6, zdict=PRIMER)
    return stream.compress(text.encode()) + stream.flush()


def inflate(stored: bytes | str) -> str:
    """Up to schema 0004 the text stood as it is."""
    return stored if isinstance(stored, str) else zlib.decompressobj(BARE, PRIMER).decompress(stored).decode()


class Deflated(TypeDecorator[str]):
    """Text that is stored deflated."""

    impl, cache_ok = LargeBinary, True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> bytes | None:
        return None if value is None else deflate(value)

    def result_processor(self, dialect: Dialect, coltype: Any) -> Callable[[Any], str]:
        return inflate
