"""What the memory and the lexicon know of a sentence's words, to brief an engine and to check its answer."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mmtm.analysis.tela import Tela
from mmtm.compose.gloss import copy
from mmtm.corpus.corpus import Corpus
from mmtm.decoding.occurrences import CONTENT
from mmtm.decoding.tokens import kind
from mmtm.lexicon.terminology import usable
from mmtm.retrieval.phrases import StoredPhrase, find_phrases
from mmtm.text.words import words


class Glossary(NamedTuple):
    """A sentence, and the known translations of its words."""

    source: Tela
    phrases: Sequence[StoredPhrase]  # best first
    translations: Mapping[int, set[str]]  # of each content word that has any: forms and lemmas, in lower case
    expansion: float | None  # letters of translation for a letter of source, where the memory shows it


def glossary(corpus: Corpus, text: str) -> Glossary:
    source, found = corpus.layers.of(text, corpus.scope.source), defaultdict[int, set[str]](set)
    stored = (
        find_phrases(corpus.phrases.table, corpus.morphology, source) if corpus.phrases.bitext.pairs else None
    )
    for phrase in stored.pairs if stored else ():
        for i, at in phrase.heads:
            found[i] |= {phrase.words[at].text.lower(), phrase.words[at].reading.lemma.lower()}
    for match in corpus.lexicons.whole.matches(source.tokens):
        for entry in usable(match, source.tokens):
            found[match.end - 1].update(words(entry.target.lower()))
    for i, token in enumerate(source.tokens):
        if i and copy(source, i).origin == "copied":
            found[i].add(token.text.lower())
    known = {i: found[i] for i in content_words(source) if found[i]}
    return Glossary(
        source, stored.pairs if stored else (), known, stored.models.expansion if stored else None
    )


def content_words(tela: Tela) -> list[int]:
    return [i for i, token in enumerate(tela.tokens) if kind(token.text, token.readings[0]) == CONTENT]
