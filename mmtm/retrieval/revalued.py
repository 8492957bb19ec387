"""A stored pair with the new sentence's values in it. Its layers and links are carried over, not made anew.

That spares a look-up the target language's analyser and the word model, which can take seconds to load.
"""

from collections.abc import Sequence
from itertools import product

from rapidfuzz.distance import Indel

from mmtm.alignment.noun_phrases.skeleton import PhrasePair, alignment_of
from mmtm.alignment.words.links import Link
from mmtm.analysis.builder import builder_for
from mmtm.analysis.fallback import SHAPES
from mmtm.analysis.tela import NounPhrase, Reading, Tela, Token
from mmtm.analysis.tokenizer import tokenize
from mmtm.corpus.pairs import Example
from mmtm.rules import Adaptation
from mmtm.text.segment import Span

Replacement = tuple[
    Span, Sequence[Token], int
]  # old tokens; new ones, placed from 0; and their text's length
Places = list[range]  # for each old token, the new ones that stand for it


def revalued_source(old: Tela, adaptation: Adaptation, new: Tela, language: str) -> Tela | None:
    """Each value has the tokens that it has in the new sentence. None where they do not fit in its place."""
    edits = sorted((*each.source, new.text[slice(*each.new)]) for each in adaptation.changes)
    spans = (new.covering(*each.new) for each in adaptation.changes)
    known = {new.phrase(*span): new.tokens[slice(*span)] for span in spans if span}
    replacements = list[Replacement]()
    for (first, last), text in _by_tokens(old, edits):
        if ours := known.get(text):
            replacements.append(((first, last), _moved(ours, -ours[0].start), len(text)))
        elif last - first == 1 and " " not in text:  # a value inside a token, as in Article 5(1)
            reading = old.tokens[first].readings[0]._replace(lemma=text)
            replacements.append(
                ((first, last), [Token(text, 0, (reading,), old.tokens[first].extra)], len(text))
            )
        else:
            return None
    tokens, text = _replaced(old, replacements)[0], adaptation.source
    whole = "".join("".join(token.text for token in tokens).split()) == "".join(text.split())
    fits = whole and all(text.startswith(token.text, token.start) for token in tokens)
    return builder_for(language).chunked(text, tokens) if fits else None


def revalued(stored: Example, adaptation: Adaptation, source: Tela, language: str) -> Example:
    """`source` has the layers of the adapted source, and `language` is the target's."""
    old = stored.target
    edits = sorted(edit for change in adaptation.changes for edit in change.edits)
    tokens, right = _replaced(old, [_retokenised(old, *each, language) for each in _by_tokens(old, edits)])
    phrases = old.noun_phrases and tuple(filter(None, (_phrase(each, right) for each in old.noun_phrases)))
    target, left = Tela(adaptation.target, tuple(tokens), phrases), _places(stored.source, source)
    links = {
        ends: strength for i, j, strength in stored.alignment.links for ends in product(left[i], right[j])
    }
    slots = {_phrase(slot.source, left): slot for slot in stored.alignment.slots if slot.target}
    pairs = [
        PhrasePair(phrase, _phrase(slot.target, right), slot.score)
        if (slot := slots.get(phrase)) and slot.target
        else PhrasePair(phrase, None, 0)
        for phrase in source.noun_phrases or ()
    ]
    linked = [Link(*ends, strength) for ends, strength in sorted(links.items())]
    return Example(stored.pair, source, target, alignment_of(source, target, linked, pairs))


def _by_tokens(old: Tela, edits: Sequence[tuple[int, int, str]]) -> list[tuple[Span, str]]:
    """Runs of tokens that edits touch, each with the text from its first to its last once they are made."""
    runs: list[tuple[int, int, list[tuple[int, int, str]]]] = []
    for start, end, text in edits:
        first = max((i for i, token in enumerate(old.tokens) if token.start <= start), default=0)
        last = next((i for i, token in enumerate(old.tokens) if token.end >= end), len(old.tokens) - 1)
        within = [(start, end, text)]
        if runs and first < runs[-1][1]:
            first, _, before = runs.pop()
            within = before + within
        runs.append((first, max(first, last) + 1, within))
    found = []
    for first, last, within in runs:
        text, at = "", old.tokens[first].start
        for start, end, written in within:
            text, at = text + old.text[at:start] + written, end
        found.append(((first, last), text + old.text[at : old.tokens[last - 1].end]))
    return found


def _retokenised(old: Tela, span: Span, text: str, language: str) -> Replacement:
    """A new word is read as the one in its place was, if they are of a kind."""
    before, words, tokens = old.tokens[slice(*span)], tokenize(text, language), []
    for n, (word, start) in enumerate(words):
        model = next((t for t in before if t.text == word), before[n * len(before) // len(words)])
        shape, reading = SHAPES.fullmatch(word), model.readings[0]
        if word != model.text:
            alike = word[0].isdigit() == model.text[0].isdigit() and word.isalpha() == model.text.isalpha()
            lemma = model.lemma if model.pos == "DET" else word
            reading = reading._replace(lemma=lemma, parts=())
            reading = reading if alike else Reading(word, (shape and shape.lastgroup) or "PROPN")
        tokens.append(Token(word, start, (reading,), model.extra))
    return span, tokens, len(text)


def _replaced(old: Tela, replacements: Sequence[Replacement]) -> tuple[list[Token], Places]:
    tokens, places, at, shift = list[Token](), Places(), 0, 0
    for (first, last), new, length in [*replacements, ((len(old.tokens),) * 2, (), 0)]:
        places += [range(n, n + 1) for n in range(len(tokens), len(tokens) + first - at)]
        tokens += _moved(old.tokens[at:first], shift)
        if first < last:
            start, end = old.chars(first, last)
            places += _shared(len(tokens), len(new), last - first)
            tokens += _moved(new, start + shift)
            at, shift = last, shift + length - (end - start)
    return tokens, places


def _places(old: Tela, new: Tela) -> Places:
    """By the words themselves, since an analyser may have cut the two texts."""
    places, i, j = Places(), 0, 0
    texts = ([token.text for token in tela.tokens] for tela in (old, new))
    for a, b, size in Indel.editops(*texts).as_matching_blocks():
        places += _shared(j, b - j, a - i) + _shared(b, size, size)
        i, j = a + size, b + size
    return places


def _shared(first: int, new: int, old: int) -> Places:
    """So many new tokens, shared out in order among so many old ones."""
    return [range(first + n * new // old, first - (-(n + 1) * new // old)) for n in range(old)]


def _phrase(phrase: NounPhrase, places: Places) -> NounPhrase | None:
    if not (head := places[phrase.head]):
        return None
    return NounPhrase(places[phrase.start].start, places[phrase.end - 1].stop, head[-1])


def _moved(tokens: Sequence[Token], shift: int) -> list[Token]:
    return [Token(text, start + shift, readings, extra) for text, start, readings, extra in tokens]
