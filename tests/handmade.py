"""Builds TELA structures by hand, so that tests of algorithms need no model."""

from mmtm.analysis.tela import NounPhrase, Reading, Tela, Token


def tela(notation, chunked=True):
    """Read `word/lemma/POS/features` tokens; [ and ] mark noun phrases, whose last token is the head."""
    tokens, phrases, offset, opened = [], [], 0, 0
    for item in notation.split():
        if item == "[":
            opened = len(tokens)
        elif item == "]":
            phrases.append(NounPhrase(opened, len(tokens), len(tokens) - 1))
        else:
            word, lemma, pos, features = (*item.split("/"), "", "", "")[:4]
            tokens.append(Token(word, offset, (Reading(lemma or word.lower(), pos or "X", features),)))
            offset += len(word) + 1
    return Tela(" ".join(t.text for t in tokens), tuple(tokens), tuple(phrases) if chunked else None)
