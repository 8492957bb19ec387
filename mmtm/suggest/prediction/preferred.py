"""Where the translator wants another word than the memory's usual one: a term, or a fresh correction."""

from collections.abc import Iterator

import numpy as np

from mmtm.analysis.morphology import NOMINAL, Morphology, form_of, number_of
from mmtm.analysis.tela import Token
from mmtm.analysis.words import Word, tokens_of
from mmtm.compose.gloss import from_entries
from mmtm.corpus.bitext import Bitext
from mmtm.corpus.corpus import Corpus
from mmtm.decoding.occurrences import CONTENT
from mmtm.decoding.tokens import kind
from mmtm.lexicon.terminology import Terminology
from mmtm.suggest.prediction.pool import KIND, STEM
from mmtm.suggest.prediction.search import BY_LEMMA, Search

RECENT = 300  # pairs
RIVAL = 0.5  # the least chance that a word stands for the source word


def preferences(corpus: Corpus, search: Search, terms: Terminology) -> dict[int, Word | None]:
    """For each word that gives way, what is written in its place, in its form. None for a longer term."""
    pool, found = search.pool, dict[int, Word | None]()

    def rivals(span: range) -> list[int]:
        content = pool.traits[: pool.size, KIND] == CONTENT
        return list(np.flatnonzero(content & (search.sources[:, span].sum(axis=1) > RIVAL)).tolist())

    for i, word in _corrections(corpus, search):
        for n in rivals(range(i, i + 1)):
            if _alike(word, pool.words[n]) and _lemma(pool.words[n]) != _lemma(word):
                found[n] = _in_form_of(word, pool.words[n], corpus.morphology)
    for term in terms.required:
        wanted = [from_entries([entry], 0, 0, pool.language).words for entry in term.entries]
        for n in rivals(term.span):
            rival, single = pool.words[n], len(wanted[0]) == len(term.span) == 1
            found.pop(n, None)
            if not terms.present(term, tokens_of([rival])) and all(
                _lemma(rival) != _lemma(word) and rival.text != word.text for each in wanted for word in each
            ):
                fits = single and _alike(wanted[0][0], rival)
                found[n] = _in_form_of(wanted[0][0], rival, corpus.morphology) if fits else None
    return found


def _lemma(word: Word) -> str:
    return word.reading.lemma.lower()


def _alike(first: Word, second: Word) -> bool:
    classes = {first.reading.pos, second.reading.pos}
    return len(classes - {"X"}) <= 1 or classes <= set(NOMINAL)


def _in_form_of(word: Word, model: Word, morphology: Morphology) -> Word:
    form = {**dict(form_of(model.reading)), "Number": number_of(model.reading)}
    if word.reading.pos == "VERB":
        old, new = (dict(f.split("=") for f in w.reading.features.split("|") if f) for w in (word, model))
        form = {**dict.fromkeys(old), **new}
    return morphology.inflected(word, form) or word


def _corrections(corpus: Corpus, search: Search) -> Iterator[tuple[int, Word]]:
    """Source words that the translator, when last they came up, did not give their usual translation."""
    bitext, pool = corpus.phrases.bitext, search.pool
    source, places = bitext.source, dict[int, list[int]]()
    first = source.starts.values[max(0, bitext.size - RECENT)]
    for i in np.flatnonzero(search.order.content).tolist():
        found = first + np.flatnonzero(source.lemma[first:] == source.id(search.source.tokens[i].lemma))
        places[i] = found[bitext.live.values[source.row.values[found]]][-1:].tolist()
    keys = {at: bitext.key(source.row.values.item(at)) for each in places.values() for at in each}
    typed = {pair.key: pair for pair in corpus.pairs.by_key({*keys.values()}) if pair.origin == "typed"}
    for i, at in ((i, at) for i, each in places.items() for at in each if keys[at] in typed):
        usual, token = pool.words[search.ties[BY_LEMMA, :, i].argmax()], search.source.tokens[i]
        stem = _lemma(usual)[: max(STEM, len(_lemma(usual)) - 1)]
        word = _translation(bitext, at, token, usual)
        if word and (_lemma(word) == _lemma(usual) or stem not in typed[keys[at]].target.text.lower()):
            yield i, word


def _translation(bitext: Bitext, at: int, token: Token, usual: Word) -> Word | None:
    """The one word of its class that stands for a stored source word alone. A new one may lack a link."""
    source, target, row = bitext.source, bitext.target, bitext.source.row.values.item(at)
    start, end = target.starts.values[row : row + 2].tolist()
    theirs, own = source.words(*source.starts.values[row : row + 2].tolist()), at - source.starts.values[row]
    if theirs[own].reading.pos != token.pos:
        return None
    linked, spare = [], []
    for position, word in enumerate(target.words(start, end), start):
        if kind(word.text, word.reading) == CONTENT and _alike(word, usual) and word.text.isalpha():
            ends = {target.low.values.item(position), target.high.values.item(position)}
            major = {
                i for i in ends if 0 <= i < len(theirs) and kind(theirs[i].text, theirs[i].reading) == CONTENT
            }
            linked += [word] * (major == {own})
            spare += [word] * (not major)
    found = linked or spare * (source.high.values.item(at) < 0)
    return found[0].lowered() if len(found) == 1 else None
